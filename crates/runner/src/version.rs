//! What tells one build of halfway from another, and one version of a user's data from another.

use std::path::Path;

use halfway_source_digest::digest_crate;
use walkdir::{DirEntry, WalkDir};

use crate::digest::{Digest, file_checksum};

/// The version, with a digest of all of halfway's crates and of their dependencies' versions.
pub(crate) const BUILD: &str = concat!(env!("CARGO_PKG_VERSION"), "+", digest_crate!());

/// The digest of a crate as it was `compiled`, joined to one of the `named` files and folders in its
/// `folder` as they are now. Cargo builds nothing again when a file is added to a folder of data.
#[doc(hidden)]
pub fn with_present_files(compiled: &str, folder: &str, named: &[&str]) -> String {
    let is_transient = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        matches!(&*name, ".git" | ".DS_Store")
            || name.ends_with(['~', '#'])
            || name.starts_with('.') && name.contains(".sw")
            || entry.path().join("CACHEDIR.TAG").exists()
    };
    let mut files = Vec::new();
    for root in named.iter().map(|name| Path::new(folder).join(name)) {
        let entries = WalkDir::new(&root).follow_links(true).sort_by_file_name();
        let entries = entries
            .into_iter()
            .filter_entry(|entry| !is_transient(entry));
        for entry in entries
            .flatten()
            .filter(|entry| entry.file_type().is_file())
        {
            let parts = entry.path().strip_prefix(&root).into_iter().flatten();
            let name: Vec<String> = parts.map(|part| part.display().to_string()).collect();
            files.push((name, file_checksum(entry.path()).ok()));
        }
    }
    Digest::of(&(compiled, files)).to_string()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::with_present_files;

    #[test]
    fn any_change_in_a_named_folder_is_seen_without_a_build() {
        let folder = tempfile::tempdir().unwrap();
        let data = folder.path().join("data");
        fs::create_dir_all(data.join("inner")).unwrap();
        let digest = || with_present_files("code", folder.path().to_str().unwrap(), &["data"]);
        let mut seen = vec![digest()];
        for (name, text) in [("a", "1"), ("a", "1\r"), ("inner/b", ""), (".weights", "2")] {
            fs::write(data.join(name), text).unwrap();
            assert!(!seen.contains(&digest()), "{name}");
            seen.push(digest());
        }
        fs::write(data.join(".a.swp"), "an editor's").unwrap();
        assert_eq!(seen.last(), Some(&digest()));
        fs::remove_file(data.join("a")).unwrap();
        assert!(!seen.contains(&digest()));
    }
}
