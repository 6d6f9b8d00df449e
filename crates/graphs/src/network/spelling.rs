//! Unicode normalisation of names, and finding those that differ only in case or spacing.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// `name` with each accent joined to its letter. macOS often writes the two apart.
#[inline]
pub(super) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || unicode_normalization::is_nfc(name) {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(name.nfc().collect())
    }
}

/// What names share that differ only in case, spaces, the width of letters or a last full stop.
pub(super) fn folded(name: &str) -> String {
    let mut folded = if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        name.nfkc().flat_map(char::to_lowercase).collect()
    };
    folded.retain(|letter| !letter.is_whitespace());
    folded.truncate(folded.trim_end_matches('.').len());
    folded
}
