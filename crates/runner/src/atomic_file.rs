//! Writing files that are never seen in part.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::error::{AtPath, Result};

/// Replaces the file at `path` in one step, so that nobody ever sees a part of it.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<()> {
    let attempt = || {
        let folder = path.parent().unwrap_or(path);
        // Unlike a temporary file's, the usual permissions let colleagues read results.
        let file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
        write(&mut out)?;
        out.flush()?;
        drop(out);
        // NFS may tell of a full quota only now, while the old file is still there.
        file.as_file().sync_all()?;
        file.persist(path)?;
        Ok(())
    };
    attempt().at(path)
}
