//! A data folder: finding files in it, and putting them there.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::bufread::MultiGzDecoder;
use flate2::write::GzEncoder;

use super::checksum::{Contents, is_gzip};
use super::sets::{self, PublicFile};
use crate::error::{AtPath, Error, Result, write_file};

/// Where the sets are kept unless `--data` says otherwise.
pub(crate) fn user_folder() -> PathBuf {
    dirs::data_local_dir().map_or_else(|| "halfway-data".into(), |user| user.join("halfway"))
}

/// The path of a public file in `folder`, gzipped or not, once it has passed its test.
///
/// If it is missing, the error calls for a stand-in. If it is damaged, the error is final.
pub(crate) fn locate(folder: &Path, name: &str) -> Result<PathBuf> {
    let file = sets::file(name);
    let file = file.ok_or_else(|| Error::input(format!("{name} is in no public set")))?;
    match inspect(folder, file) {
        Condition::Sound(path) => Ok(path),
        Condition::Missing => Err(Error::MissingData {
            set: file.set.clone(),
            file: folder.join(name),
        }),
        Condition::Damaged(path, cause) => Err(Error::input(format!(
            "{} is not the file of the set `{set}`: {cause}\n`halfway data fetch {set}` sets it aside and fetches the real one",
            path.display(),
            set = file.set
        ))),
    }
}

/// What a folder has of a file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    Sound(PathBuf),
    Missing,
    Damaged(PathBuf, String),
}

/// Where the file is in `folder`, whatever it holds.
pub(crate) fn find(folder: &Path, file: &PublicFile) -> Option<PathBuf> {
    let mut paths = file.names().into_iter().map(|name| folder.join(name));
    paths.find(|path| path.is_file())
}

pub(crate) fn inspect(folder: &Path, file: &PublicFile) -> Condition {
    let Some(path) = find(folder, file) else {
        return Condition::Missing;
    };
    let opened = File::open(&path).map_err(|cause| cause.to_string());
    match opened.and_then(|opened| file.check(&mut BufReader::with_capacity(1 << 16, opened))) {
        Ok(()) => Condition::Sound(path),
        Err(cause) => Condition::Damaged(path, cause),
    }
}

pub(super) fn load(path: &Path, file: &PublicFile) -> Result<Contents, String> {
    let stored = File::open(path).and_then(|opened| file.read(opened));
    file.accept(stored.map_err(|cause| cause.to_string())?)
}

/// Writes the file in the form that its name promises. It appears whole or not at all. Returns where
/// the file that was in its place is set aside, if there was one.
pub(super) fn store(
    folder: &Path,
    file: &PublicFile,
    contents: Contents,
) -> Result<Option<PathBuf>> {
    let path = folder.join(&file.name);
    let parent = path.parent().unwrap_or(folder);
    fs::create_dir_all(parent).at(parent)?;
    halfway_report::remove_abandoned_files(parent);
    let moved = path
        .exists()
        .then(|| halfway_report::set_aside(folder, &file.name));
    let moved = moved.transpose().at(&path)?;
    let is_packed = path.extension().is_some_and(|end| end == "gz");
    let mut bytes = BufReader::with_capacity(1 << 16, contents.0);
    write_file(&path, |out| match (is_gzip(&mut bytes)?, is_packed) {
        (true, false) => io::copy(&mut MultiGzDecoder::new(bytes), out).map(drop),
        (false, true) => {
            let mut encoder = GzEncoder::new(out, Compression::default());
            io::copy(&mut bytes, &mut encoder)?;
            encoder.try_finish()
        }
        _ => io::copy(&mut bytes, out).map(drop),
    })?;
    Ok(moved)
}
