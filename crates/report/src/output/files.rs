//! Writing a report's files: each at once, under a safe name, with none left from the last report.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Lists the tables and plots of the last report, so that only files of ours are ever removed.
const LIST: &str = ".report-files";
const LISTED_EXTENSIONS: [&str; 4] = ["md", "tex", "svg", "pdf"];
const LISTED_NAMES: [&str; 2] = ["claims.csv", "comparisons.csv"];

/// Replaces a file, so that a reader sees all of the old one or all of the new.
pub(crate) fn replace(
    folder: &Path,
    name: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let path = folder.join(name);
    let write = || {
        fs::create_dir_all(folder)?;
        // Created like any file, since a temporary one would be for its owner's eyes only.
        let mut file =
            tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        let mut out = BufWriter::with_capacity(1 << 16, file.as_file_mut());
        fill(&mut out)?;
        out.flush()?;
        drop(out);
        // NFS may tell of a full quota only now, while the old file is still there.
        file.as_file().sync_all()?;
        file.persist(&path)?;
        Ok(())
    };
    write().map_err(|error: io::Error| {
        io::Error::new(
            error.kind(),
            format!("cannot write {}: {error}", path.display()),
        )
    })
}

pub(crate) fn replace_text(folder: &Path, name: &str, text: &str) -> io::Result<()> {
    replace(folder, name, |out| out.write_all(text.as_bytes()))
}

/// Writes the tables and plots, and removes those of the last report that are not among them.
pub(crate) fn replace_listed(folder: &Path, files: &[(String, Vec<u8>)]) -> io::Result<()> {
    let old = fs::read_to_string(folder.join(LIST)).unwrap_or_default();
    let new: BTreeSet<_> = files.iter().map(|(name, _)| name.as_str()).collect();
    for stale in old
        .lines()
        .filter(|name| !new.contains(name) && could_be_listed(name))
    {
        let path = folder.join(stale);
        if let Err(error) = fs::remove_file(&path)
            && error.kind() != io::ErrorKind::NotFound
        {
            return Err(io::Error::new(
                error.kind(),
                format!("cannot remove {}: {error}", path.display()),
            ));
        }
    }
    replace(folder, LIST, |out| {
        new.iter().try_for_each(|name| writeln!(out, "{name}"))
    })?;
    files
        .iter()
        .try_for_each(|(name, bytes)| replace(folder, name, |out| out.write_all(bytes)))
}

fn could_be_listed(name: &str) -> bool {
    LISTED_NAMES.contains(&name)
        || name.split_once('.').is_some_and(|(stem, extension)| {
            stem.chars()
                .all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
                && LISTED_EXTENSIONS.contains(&extension)
        })
}
