//! The labels of benchmarks and algorithms.

use halfway_text::suggestion;

use crate::catalogue::Arguments;
use crate::error::Result;
use crate::syntax::{Item, Place};

/// The label, with each character that would steer a terminal replaced by a picture of it.
pub(super) fn read_label(item: &Item) -> Result<String> {
    let shown = |c: char| match c {
        '\n' | '\t' => c,
        '\0'..' ' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(c),
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    match item.text()? {
        label if label.trim().is_empty() => Err(item.place.error("a label cannot be blank")),
        label => Ok(label.chars().map(shown).collect()),
    }
}

/// The label with a parameter's default in place of `{key}` or `{part.key}`. `parts` are named
/// entries, of which the first to have a key gives it.
///
/// # Errors
/// If a name in braces has no value. Braces of LaTeX, as in `A_{max}`, stay as they are.
pub(super) fn with_defaults(
    mut label: String,
    parts: &[(&str, &Arguments)],
    place: &Place,
) -> Result<String> {
    let mut known = Vec::new();
    for (part, arguments) in parts {
        let component = arguments.component();
        let values = component
            .parameters
            .into_iter()
            .map(|(key, level)| (key, level.to_string()));
        for (key, value) in values.chain([("name".to_owned(), component.name)]) {
            label = label
                .replace(&format!("{{{key}}}"), &value)
                .replace(&format!("{{{part}.{key}}}"), &value);
            known.push(key);
        }
    }
    let braces = label.match_indices('{').map(|(at, _)| label.split_at(at));
    let braces =
        braces.filter(|(before, _)| !before.ends_with(['_', '^']) && !before.contains('\\'));
    let is_name =
        |name: &&str| name.len() > 2 && name.chars().all(|c| matches!(c, 'a'..='z' | '_' | '.'));
    match braces
        .filter_map(|(_, rest)| Some(rest[1..].split_once('}')?.0))
        .find(is_name)
    {
        Some(name) => {
            let hint = suggestion(name, known.iter().map(String::as_str));
            Err(place.error(format!("`{{{name}}}` in this label has no value; {hint}")))
        }
        None => Ok(label),
    }
}
