//! An experiment's folder: its plan, its stored runs and the locks on them.
//!
//! Each process appends to a new file of its own, so a torn record is always the last of its file,
//! and shards never contend. No record is ever changed or deleted. Of two with one key, the one
//! in the later file counts.

mod format;
mod journal;

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;

pub(crate) use format::{Line, StoredPreprocessing, StoredRun};
pub(crate) use journal::Journal;

use crate::atomic_file::write_atomically;
use crate::error::{AtPath, Error, Result};
use crate::plan::{FORMAT, Plan, Shard};
use crate::{BUILD, terminal};

const PLAN: &str = "plan.json";
const RECORDS: &str = "records";
const SET_ASIDE: &str = "set-aside";
const LOCKS: &str = ".locks";

/// The folder of one experiment.
#[derive(Debug)]
pub(crate) struct Store {
    folder: PathBuf,
}

/// Locks, which the system releases when this is dropped or the process dies.
#[must_use]
pub(crate) struct Claim {
    _files: Vec<File>,
}

impl Store {
    pub(crate) fn at(folder: PathBuf) -> Self {
        Self { folder }
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn has_plan(&self) -> bool {
        self.folder.join(PLAN).is_file()
    }

    /// Claims the right to run the whole experiment, or one shard beside the others.
    pub(crate) fn claim(&self, shard: Option<Shard>) -> Result<Claim> {
        let mut files = vec![self.lock_file("folder")?];
        let locked = match shard {
            None => files[0].try_lock(),
            Some(shard) => {
                files.push(self.lock_file(&tag(shard))?);
                (files[0].try_lock_shared()).and_then(|()| files[1].try_lock())
            }
        };
        if let Err(TryLockError::WouldBlock) = locked {
            return Err(Error::input(format!(
                "{} is in use: another halfway is making these runs; wait for it, or use another --out",
                self.folder.display()
            )));
        }
        // Some cluster file systems have no locks. Work may then be done twice, but not spoilt.
        Ok(Claim { _files: files })
    }

    /// Waits for the right to write the outputs, so that they all come from one process.
    pub(crate) fn claim_outputs(&self) -> Result<Claim> {
        let file = self.lock_file("outputs")?;
        let _ = file.lock();
        Ok(Claim { _files: vec![file] })
    }

    fn lock_file(&self, name: &str) -> Result<File> {
        let folder = self.folder.join(LOCKS);
        fs::create_dir_all(&folder).at(&self.folder)?;
        let path = folder.join(name);
        let mut options = File::options();
        options.read(true).append(true).create(true);
        options.open(&path).at(&path)
    }

    pub(crate) fn write_plan(&self, plan: &Plan) -> Result<()> {
        write_atomically(&self.folder.join(PLAN), |out| {
            Ok(serde_json::to_writer(out, plan)?)
        })
    }

    pub(crate) fn read_plan(&self) -> Result<Plan> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }

        let path = self.folder.join(PLAN);
        let bytes = fs::read(&path).at(&path)?;
        let damaged = |cause: &dyn std::fmt::Display| {
            let path = path.display();
            Error::input(format!(
                "{path} is damaged ({cause}); `halfway run` writes it again"
            ))
        };
        let Versioned { format } = serde_json::from_slice(&bytes).map_err(|e| damaged(&e))?;
        format::check_format(format, &path)?;
        let plan: Plan = serde_json::from_slice(&bytes).map_err(|e| damaged(&e))?;
        let mut columns = plan.benchmarks.iter().flat_map(|each| &each.columns);
        let is_whole = plan.benchmarks.len() == plan.manifest.benchmarks.len()
            && plan.shards != Some(0)
            && columns.all(|column| (column.algorithm as usize) < plan.manifest.algorithms.len());
        is_whole
            .then_some(plan)
            .ok_or_else(|| damaged(&"its parts do not agree"))
    }

    /// Visits every stored line, oldest first. Returns a warning for each damaged file.
    pub(crate) fn read(&self, mut visit: impl FnMut(Line<'_>)) -> Result<Vec<String>> {
        let mut warnings = Vec::new();
        for file in self.files()? {
            let damaged = match format::read(&file, &mut visit) {
                // Another shard has just set it aside.
                Err(Error::File { cause, .. }) if cause.kind() == ErrorKind::NotFound => 0,
                other => other?,
            };
            if damaged > 0 {
                let lines = terminal::counted(damaged, "damaged line");
                warnings.push(format!("{}: skipped {lines}", file.display()));
            }
        }
        Ok(warnings)
    }

    /// Starts a file for this process's records.
    pub(crate) fn start_journal(&self, shard: Option<Shard>, host: &str) -> Result<Journal> {
        let folder = self.folder.join(RECORDS);
        fs::create_dir_all(&folder).at(&folder)?;
        let last = self.files()?.iter().map(|file| sequence(file)).max();
        let suffix = shard.map_or(String::new(), |shard| format!("-{}", tag(shard)));
        let name = |number: u32| folder.join(format!("{number:06}{suffix}.jsonl"));
        let (path, mut file) = create_next(last.unwrap_or(0), name, File::create_new)?;
        let header = format::Header {
            format: FORMAT,
            build: BUILD.to_owned(),
            host: host.to_owned(),
        };
        let header = serde_json::to_string(&header).expect("it is plain data") + "\n";
        file.write_all(header.as_bytes()).at(&path)?;
        Ok(Journal::new(path, file))
    }

    /// Moves all records, or those of one shard, out of use. Returns where they went, if any did.
    pub(crate) fn set_aside(&self, shard: Option<Shard>) -> Result<Option<PathBuf>> {
        let ending = shard.map_or(String::new(), |shard| format!("-{}.jsonl", tag(shard)));
        let mut files = self.files()?;
        files.retain(|file| file.to_string_lossy().ends_with(&ending));
        if files.is_empty() {
            return Ok(None);
        }
        let parent = self.folder.join(SET_ASIDE);
        fs::create_dir_all(&parent).at(&parent)?;
        let (folder, ()) = create_next(0, |n| parent.join(n.to_string()), fs::create_dir)?;
        // With its plan, the folder is one that `halfway report` reads.
        if self.has_plan() {
            fs::copy(self.folder.join(PLAN), folder.join(PLAN)).at(&folder)?;
        }
        let records = folder.join(RECORDS);
        fs::create_dir(&records).at(&records)?;
        for file in files {
            let target = records.join(file.file_name().unwrap_or_default());
            fs::rename(&file, target).at(&file)?;
        }
        Ok(Some(folder))
    }

    /// The files of records, oldest first.
    fn files(&self) -> Result<Vec<PathBuf>> {
        let folder = self.folder.join(RECORDS);
        let entries = match fs::read_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            other => other.at(&folder)?,
        };
        let paths = entries.map(|entry| Ok(entry?.path()));
        let mut files = paths.collect::<io::Result<Vec<_>>>().at(&folder)?;
        files.retain(|file| file.extension().is_some_and(|found| found == "jsonl"));
        files.sort_by_cached_key(|file| (sequence(file), file.clone()));
        Ok(files)
    }
}

fn tag(shard: Shard) -> String {
    format!("shard-{}-of-{}", shard.index, shard.count)
}

/// The number with which a file's name begins.
fn sequence(file: &Path) -> u32 {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let digits = name.split(['-', '.']).next().unwrap_or_default();
    digits.parse().unwrap_or(0)
}

/// Creates the first path after number `last` that nobody else has taken.
fn create_next<T>(
    mut last: u32,
    name: impl Fn(u32) -> PathBuf,
    create: impl Fn(PathBuf) -> io::Result<T>,
) -> Result<(PathBuf, T)> {
    loop {
        last = last.wrapping_add(1);
        let path = name(last);
        match create(path.clone()) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            other => return other.at(&path).map(|created| (path, created)),
        }
    }
}
