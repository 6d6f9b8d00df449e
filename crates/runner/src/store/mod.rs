//! An experiment's folder: its plan, its stored runs and the locks on them.
//!
//! Each process appends to a new file of its own, so a torn record is always the last of its file,
//! and shards never contend. No record is ever changed or deleted. Of two with one key, the one
//! in the later file counts.

#[cfg_attr(not(target_os = "linux"), path = "crash_unseen.rs")]
mod crash;
mod earlier_builds;
mod format;
mod journal;
mod plan_file;
mod seal;
mod set_aside;
mod withdrawn;

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

pub(crate) use crash::record_crashes;
pub(crate) use format::{Crash, Line, Origin, StoredPreprocessing, StoredRun};
pub(crate) use journal::{AfterCrash, Journal};
use withdrawn::Withdrawals;

use crate::environment::{Environment, Process};
use crate::error::{AtPath, Error, Result};
use crate::host;
use crate::plan::{FORMAT, Shard, ShardPlan};
use crate::version::BUILD;
use crate::wording::counted;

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
        let file = self.lock_file("outputs").map_err(|error| match error {
            Error::File { path, cause } => Error::input(format!(
                "cannot write to {}: {cause}; --out names another folder",
                path.display()
            )),
            other => other,
        })?;
        let _ = file.lock();
        Ok(Claim { _files: vec![file] })
    }

    /// Notes that a shard has no run left. Returns whether that is news, and true of all shards now.
    pub(crate) fn finish(&self, shard_plan: &ShardPlan, has_made_runs: bool) -> Result<bool> {
        let folder = (self.folder.join(LOCKS)).join(format!("finished-{}", shard_plan.division));
        fs::create_dir_all(&folder).at(&folder)?;
        let mark = folder.join(shard_plan.shard.index.to_string());
        if !has_made_runs && mark.exists() {
            return Ok(false);
        }
        File::create(&mark).at(&mark)?;
        Ok(fs::read_dir(&folder).at(&folder)?.count() >= shard_plan.shard.count as usize)
    }

    fn lock_file(&self, name: &str) -> Result<File> {
        let folder = self.folder.join(LOCKS);
        fs::create_dir_all(&folder).at(&self.folder)?;
        let path = folder.join(name);
        let mut options = File::options();
        options.read(true).append(true).create(true);
        options.open(&path).at(&path)
    }

    /// Visits every stored line, oldest first, or all that a `shard_plan` needs. Returns a warning for
    /// each damaged file.
    pub(crate) fn read(
        &self,
        shard_plan: Option<&ShardPlan>,
        mut visit: impl FnMut(Line<'_>),
    ) -> Result<Vec<String>> {
        let mut warnings = Vec::new();
        let files = self.files()?;
        let withdrawals = Withdrawals::among(&files)?;
        for (position, file) in files.iter().enumerate() {
            if Withdrawals::are_in(file) {
                continue;
            }
            let mut visit = |line: Line<'_>| match &line {
                Line::Run(run) if withdrawals.hide(run.key, position) => {}
                _ => visit(line),
            };
            let damaged = match format::read(file, shard_plan, &mut visit) {
                // Another shard has just set it aside.
                Err(Error::File { cause, .. }) if cause.kind() == ErrorKind::NotFound => 0,
                other => other?,
            };
            if damaged > 0 {
                let lines = counted(damaged, "damaged line");
                warnings.push(format!("{}: skipped {lines}", file.display()));
            }
        }
        Ok(warnings)
    }

    /// Starts a file for this process's records.
    pub(crate) fn start_journal(
        &self,
        shard_plan: Option<&ShardPlan>,
        environment: &Environment,
        after_crash: AfterCrash,
    ) -> Result<Journal> {
        let folder = self.folder.join(RECORDS);
        fs::create_dir_all(&folder).at(&folder)?;
        let last = self.files()?.iter().map(|file| sequence(file)).max();
        let suffix = shard_plan.map_or(String::new(), |own| format!("-{}", tag(own.shard)));
        let name = |number: u32| folder.join(format!("{number:06}{suffix}.jsonl"));
        let (path, mut file) = create_next(last.unwrap_or(0), name, File::create_new)?;
        let header = format::Header {
            format: FORMAT,
            build: BUILD.to_owned(),
            origin: Some(Origin {
                machine: host::describe(),
                jobs: environment.jobs,
                started: UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs()),
            }),
            shard_plan: shard_plan.map(|own| (own.division, own.shard.index)),
        };
        let header = serde_json::to_string(&header).expect("it is plain data") + "\n";
        file.write_all(header.as_bytes()).at(&path)?;
        let after_crash = (environment.process == Process::Own).then_some(after_crash);
        Ok(Journal::new(path, file, after_crash))
    }

    /// The files of records, oldest first.
    fn files(&self) -> Result<Vec<PathBuf>> {
        let folders = self.record_holders()?;
        let files = folders.iter().map(|folder| record_files(folder));
        Ok(files.collect::<Result<Vec<_>>>()?.concat())
    }
}

fn record_files(experiment: &Path) -> Result<Vec<PathBuf>> {
    let mut files = numbered_entries(&experiment.join(RECORDS))?;
    files.retain(|file| file.extension().is_some_and(|found| found == "jsonl"));
    Ok(files)
}

/// What `folder` holds, if it is there, by the numbers with which the names begin.
fn numbered_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        other => other.at(folder)?,
    };
    let paths = entries.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>().at(folder)?;
    paths.sort_by_cached_key(|path| (sequence(path), path.clone()));
    Ok(paths)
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
