//! Writing into a folder without destroying a file that halfway did not write.
//!
//! A folder keeps a list of the files that were written there, with their SHA-256. A file that is
//! not as listed is set aside before it is replaced or removed. In a folder that has no such list,
//! nothing is replaced.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, Write};
use std::path::{Component, Path, PathBuf};

use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::model::number::listed;

/// Replaces the file at `path` in one step, so that nobody ever sees a part of it.
///
/// # Errors
/// If `fill` fails, or the file cannot be written. The old file is then still there.
pub fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    draft(path, fill)?.persist(path)?;
    Ok(())
}

/// Sends a file's contents to its disk or server.
///
/// # Errors
/// If a write was lost. NFS may tell of a full quota only now.
pub fn sync(file: &File) -> io::Result<()> {
    // On macOS the standard library asks for a full sync, which network disks refuse.
    #[cfg(unix)]
    return Ok(rustix::fs::fsync(file)?);
    #[cfg(not(unix))]
    file.sync_all()
}

/// How the name of a file begins while it is written.
const DRAFT: &str = ".halfway-unfinished-";

/// Removes the unfinished files that killed processes have left in `folder`. A living writer holds
/// a lock on its own.
pub fn remove_abandoned_files(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(DRAFT)
            && let Ok(file) = File::open(entry.path())
            && file.try_lock_shared().is_ok()
        {
            // The lock is still held, so a writer that is about to take it finds its file gone.
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// A complete temporary file beside `path`.
fn draft(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<NamedTempFile> {
    // Unlike a temporary file's, the usual permissions let colleagues read results.
    let folder = path.parent().unwrap_or(path);
    let file = loop {
        let file = tempfile::Builder::new()
            .prefix(DRAFT)
            .make_in(folder, |path| File::create_new(path))?;
        // Before it is locked, another process may take it for abandoned. Some disks have no locks.
        if file.as_file().lock().is_err() || file.path().exists() {
            break file;
        }
    };
    let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
    fill(&mut out)?;
    out.flush()?;
    drop(out);
    sync(file.as_file())?;
    Ok(file)
}

/// The files that one command writes into a folder. Call [`check`](Self::check) before any work,
/// [`write`](Self::write) for each file, and then [`finish`](Self::finish).
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let mut out = halfway_report::OutputFolder::open(folder.path(), "export")?;
/// out.check(["towns/graph.gr"])?;
/// out.write("towns/graph.gr", |file| file.write_all(b"p sp 0 0\n"))?;
/// assert_eq!(out.finish()?, None);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct OutputFolder {
    folder: PathBuf,
    list: PathBuf,
    is_ours: bool,
    /// By name, the digests that earlier calls wrote. An interrupted call leaves two.
    earlier: BTreeMap<String, BTreeSet<String>>,
    written: BTreeMap<String, String>,
    /// Where files were set aside, and their names.
    set_aside: Option<(PathBuf, Vec<String>)>,
}

impl OutputFolder {
    /// Reads the list of the files that `command` wrote in `folder`. It changes nothing, and the
    /// folder need not exist.
    ///
    /// # Errors
    /// If the list is there and cannot be read.
    pub fn open(folder: &Path, command: &str) -> io::Result<Self> {
        let list = folder.join(format!(".halfway-{command}"));
        let text = match fs::read(&list) {
            Ok(bytes) => Some(String::from_utf8_lossy(&bytes).into_owned()),
            Err(error) if is_absence(&error) => None,
            Err(error) => return Err(failure("read", &list, &error)),
        };
        let mut earlier: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        let lines = text.iter().flat_map(|text| text.lines());
        for (digest, name) in lines.filter_map(|line| line.split_once("  ")) {
            if is_inside(name) {
                let digests = earlier.entry(name.to_owned()).or_default();
                digests.insert(digest.to_owned());
            }
        }
        Ok(Self {
            folder: folder.to_owned(),
            list,
            is_ours: text.is_some(),
            earlier,
            written: BTreeMap::new(),
            set_aside: None,
        })
    }

    /// Takes the folder for ours though it has no list, as when an earlier release wrote it. Those
    /// of its `files` that are not written again are set aside.
    pub fn adopt<'a>(&mut self, files: impl IntoIterator<Item = &'a str>) {
        self.is_ours = true;
        for name in files.into_iter().filter(|name| is_inside(name)) {
            self.earlier.entry(name.to_owned()).or_default();
        }
    }

    /// Checks that files of these names, relative to the folder, may be written.
    ///
    /// # Errors
    /// If the folder is not ours and has one of them.
    pub fn check(&self, names: impl IntoIterator<Item: AsRef<Path>>) -> io::Result<()> {
        let mut paths = names.into_iter().map(|name| self.folder.join(name));
        match paths.find(|path| !self.is_ours && path.symlink_metadata().is_ok()) {
            Some(path) => Err(io::Error::new(
                ErrorKind::AlreadyExists,
                format!(
                    "{} would be replaced, and halfway did not write it; move it, or name another folder",
                    path.display()
                ),
            )),
            None => Ok(()),
        }
    }

    /// Writes one file in one step. `name` is relative to the folder, and may have folders in it.
    ///
    /// # Errors
    /// As for [`check`](Self::check), or if it cannot be written. The message names the file.
    pub fn write(
        &mut self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        self.check([name])?;
        let path = self.folder.join(name);
        let write = || {
            fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
            let file = draft(&path, fill)?;
            // On Windows, only the holder of the lock can read it.
            let digest = digest_of(file.as_file())?;
            // Listed first, so that a call that is interrupted leaves no file unaccounted for.
            let mut list = File::options().create(true).append(true).open(&self.list)?;
            list.write_all(format!("{digest}  {name}\n").as_bytes())?;
            self.written.insert(name.to_owned(), digest);
            self.set_aside_if_edited(name)?;
            file.persist(&path)?;
            Ok(())
        };
        write().map_err(|error| failure("write", &path, &error))
    }

    /// Removes what earlier calls wrote and this one did not. If any file was set aside, it returns
    /// a line for the user that says where.
    ///
    /// # Errors
    /// If a file cannot be removed, or the list cannot be written.
    pub fn finish(mut self) -> io::Result<Option<String>> {
        let folders = self
            .written
            .keys()
            .filter_map(|name| Path::new(name).parent());
        for folder in folders.collect::<BTreeSet<_>>() {
            remove_abandoned_files(&self.folder.join(folder));
        }
        let names = self.earlier.keys().cloned();
        let stale: Vec<_> = names
            .filter(|name| !self.written.contains_key(name))
            .collect();
        for name in stale {
            let path = self.folder.join(&name);
            let removed = (self.set_aside_if_edited(&name)).and_then(|()| fs::remove_file(&path));
            if let Some(error) = removed.err().filter(|error| !is_absence(error)) {
                return Err(failure("remove", &path, &error));
            }
            let parents = Path::new(&name).ancestors().skip(1);
            for parent in parents.filter(|parent| parent.file_name().is_some()) {
                // It fails, as it should, if anything is left in there.
                let _ = fs::remove_dir(self.folder.join(parent));
            }
        }
        if self.list.exists() {
            let mut lines = self.written.iter();
            write_atomically(&self.list, |out| {
                lines.try_for_each(|(name, digest)| writeln!(out, "{digest}  {name}"))
            })
            .map_err(|error| failure("write", &self.list, &error))?;
        }
        Ok(self.set_aside.map(|(folder, names)| {
            format!(
                "set aside in {}, as edited or not known to be halfway's: {}",
                folder.display(),
                listed(&names, "file")
            )
        }))
    }

    fn set_aside_if_edited(&mut self, name: &str) -> io::Result<()> {
        let path = self.folder.join(name);
        let is_file = match path.symlink_metadata() {
            Err(error) if is_absence(&error) => return Ok(()),
            other => other?.is_file(),
        };
        let earlier = self.earlier.get(name).into_iter().flatten();
        let mut ours = earlier.chain(self.written.get(name));
        if is_file
            && File::open(&path)
                .and_then(|file| digest_of(&file))
                .is_ok_and(|found| ours.any(|digest| *digest == found))
        {
            return Ok(());
        }
        let (folder, names) = match &mut self.set_aside {
            Some(begun) => begun,
            none => none.insert((new_folder(&self.folder)?, Vec::new())),
        };
        move_to(folder, name, &path)?;
        names.push(name.to_owned());
        Ok(())
    }
}

/// Moves the file `name` of `folder` out of the way, as an [`OutputFolder`] does with an edited one.
/// Returns where it is now.
///
/// # Errors
/// If it cannot be moved.
pub fn set_aside(folder: &Path, name: &str) -> io::Result<PathBuf> {
    move_to(&new_folder(folder)?, name, &folder.join(name))
}

fn move_to(folder: &Path, name: &str, file: &Path) -> io::Result<PathBuf> {
    let target = folder.join(name);
    fs::create_dir_all(target.parent().unwrap_or(folder))?;
    fs::rename(file, &target)?;
    Ok(target)
}

/// Makes the first of `set-aside/files-1`, `set-aside/files-2`, … that `folder` lacks.
fn new_folder(folder: &Path) -> io::Result<PathBuf> {
    let parent = folder.join("set-aside");
    fs::create_dir_all(&parent)?;
    let mut number = 0_u64;
    loop {
        number += 1;
        let folder = parent.join(format!("files-{number}"));
        match fs::create_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            other => return other.map(|()| folder),
        }
    }
}

fn digest_of(mut file: &File) -> io::Result<String> {
    file.rewind()?;
    let (mut hasher, mut buffer) = (Sha256::new(), vec![0; 1 << 16]);
    while let length @ 1.. = file.read(&mut buffer)? {
        hasher.update(&buffer[..length]);
    }
    let bytes = hasher.finalize();
    Ok(bytes
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect::<Vec<_>>()
        .concat())
}

/// Whether a name from a list, which anyone may have written, stays within its folder.
fn is_inside(name: &str) -> bool {
    let mut parts = Path::new(name).components();
    !name.is_empty() && parts.all(|part| matches!(part, Component::Normal(_)))
}

fn is_absence(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn failure(verb: &str, path: &Path, error: &io::Error) -> io::Error {
    let message = format!("cannot {verb} {}: {error}", path.display());
    io::Error::new(error.kind(), message)
}

#[test]
fn a_sweep_never_removes_the_file_of_a_living_writer() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    std::thread::scope(|scope| {
        for writer in 0..8 {
            scope.spawn(move || {
                for _ in 0..150 {
                    remove_abandoned_files(folder);
                    write_atomically(&folder.join(writer.to_string()), |_| Ok(())).unwrap();
                }
            });
        }
    });
    assert_eq!(fs::read_dir(folder).unwrap().count(), 8);
}
