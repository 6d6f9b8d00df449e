//! Filling a data folder.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::checksum::Contents;
use super::folder::{self, Condition};
use super::sets::PublicFile;
use super::transport::{Client, Miss, RETRY_DELAYS};
use crate::error::{Error, Result};
use crate::redact::without_passwords;

/// The variable that names a mirror.
pub(crate) const MIRROR: &str = "HALFWAY_MIRROR";

/// Most files are small, so the time goes in waiting for answers.
const CONNECTIONS: usize = 6;

/// Where files come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Each file's own addresses.
    Published,
    /// A server laid out like a data folder.
    Server(String),
    /// Another data folder.
    Folder(PathBuf),
}

impl Origin {
    /// The mirror that `--from` names.
    pub(crate) fn mirror(from: &Path) -> Result<Self> {
        let text = from.to_string_lossy();
        let folder = match text.split_once("://") {
            Some((scheme, rest)) => match scheme.to_ascii_lowercase().as_str() {
                scheme @ ("http" | "https") => {
                    return Ok(Self::Server(format!(
                        "{scheme}://{}",
                        rest.trim_end_matches('/')
                    )));
                }
                "file" => Path::new(rest),
                _ => from,
            },
            None => from,
        };
        if folder.is_dir() {
            Ok(Self::Folder(folder.to_owned()))
        } else {
            Err(Error::input(format!(
                "the mirror {} is neither a folder nor an http(s) address",
                without_passwords(&text)
            )))
        }
    }

    /// The file from the first address that has it, or else what was wrong with each.
    fn get(
        &self,
        file: &PublicFile,
        client: &Client,
    ) -> Result<Result<Contents, Vec<(String, Miss)>>> {
        let urls: Vec<String> = match self {
            Self::Published => file.urls.split(' ').map(str::to_owned).collect(),
            Self::Server(base) => file.names().map(|name| format!("{base}/{name}")).into(),
            Self::Folder(mirror) => {
                let miss = |path: &Path, miss| vec![(path.display().to_string(), miss)];
                return Ok(match folder::find(mirror, file) {
                    Some(path) => {
                        folder::load(&path, file).map_err(|cause| miss(&path, Miss::Faulty(cause)))
                    }
                    None => Err(miss(&mirror.join(&file.name), Miss::Absent)),
                });
            }
        };
        let mut misses = Vec::new();
        for url in urls {
            match client.get(&url, file).map_err(Error::input)? {
                Ok(contents) => return Ok(Ok(contents)),
                Err(miss) => misses.push((without_passwords(&url), miss)),
            }
        }
        Ok(Err(misses))
    }
}

/// What became of one file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    AlreadyThere,
    Fetched,
    /// Fetched in place of a file that failed its checksum, which is now at this path.
    Replaced(PathBuf),
    /// With each address that was tried.
    Missed(Vec<(String, Miss)>),
}

pub(crate) struct Fetched {
    /// In the order of the files.
    pub(crate) outcomes: Vec<Outcome>,
    /// A sentence on each host that was given up.
    pub(crate) given_up: Vec<String>,
}

/// Fetches those of `files` that `folder` lacks. A file that fails its checksum is set aside once
/// the real one has come. `on_file` is called as each is done.
///
/// It fails only if the folder cannot be written, or the proxy variables cannot be followed.
pub(crate) fn fetch(
    folder: &Path,
    files: &[&PublicFile],
    origin: &Origin,
    on_file: &(dyn Fn() + Sync),
) -> Result<Fetched> {
    fetch_with(
        &Client::new(RETRY_DELAYS, |name| std::env::var(name).ok()),
        folder,
        files,
        origin,
        on_file,
    )
}

impl Fetched {
    /// Why hosts were given up, if any were.
    pub(crate) fn host_faults(&self) -> Option<String> {
        (!self.given_up.is_empty()).then(|| self.given_up.join("; "))
    }
}

fn fetch_with(
    client: &Client,
    folder: &Path,
    files: &[&PublicFile],
    origin: &Origin,
    on_file: &(dyn Fn() + Sync),
) -> Result<Fetched> {
    let fetch_one = |file: &&PublicFile| {
        let outcome = match folder::inspect(folder, file) {
            Condition::Sound(_) => Outcome::AlreadyThere,
            _ => match origin.get(file, client)? {
                Ok(contents) => folder::store(folder, file, contents)?
                    .map_or(Outcome::Fetched, Outcome::Replaced),
                Err(misses) => Outcome::Missed(misses),
            },
        };
        on_file();
        Ok(outcome)
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(CONNECTIONS)
        .build();
    let pool = pool.map_err(|cause| Error::input(format!("cannot start threads: {cause}")))?;
    let outcomes = pool.install(|| {
        files
            .par_iter()
            .with_max_len(1)
            .map(fetch_one)
            .collect::<Result<_>>()
    })?;
    Ok(Fetched {
        outcomes,
        given_up: client.given_up(),
    })
}

#[cfg(test)]
mod tests;
