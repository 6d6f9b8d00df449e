//! Where a checkout in cargo's cache came from. The build script uses this too, since the cache may
//! be emptied once halfway is installed.

use std::fs;
use std::path::Path;

/// Whether cargo made this checkout, and so may delete it.
pub(crate) fn is_in_cache(root: &Path) -> bool {
    root.join(".cargo-ok").exists()
}

/// The address and the revision of the checkout `git/checkouts/NAME/REVISION`.
pub(crate) fn git_origin(root: &Path) -> Option<(String, String)> {
    let name = root.parent().filter(|_| is_in_cache(root))?;
    let clone = name.parent()?.with_file_name("db").join(name.file_name()?);
    let fetched = fs::read_to_string(clone.join("FETCH_HEAD")).ok()?;
    let mut address = fetched
        .lines()
        .next()?
        .split_whitespace()
        .last()?
        .to_owned();
    let (scheme, rest) = address.split_once("://")?;
    // The user of an HTTP address is often a token.
    if let Some((user, place)) = rest.split_once('@')
        && scheme.starts_with("http")
        && !user.contains('/')
    {
        address = format!("{scheme}://{place}");
    }
    let read = |name: &str| {
        Some(
            fs::read_to_string(root.join(".git").join(name))
                .ok()?
                .trim()
                .to_owned(),
        )
    };
    let head =
        read("HEAD").and_then(|head| head.strip_prefix("ref: ").map_or(Some(head.clone()), read));
    // The folder's name is the start of the revision.
    let revision = head.or_else(|| Some(root.file_name()?.to_str()?.to_owned()))?;
    Some((address, revision))
}
