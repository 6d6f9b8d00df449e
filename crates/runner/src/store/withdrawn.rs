//! Taking stored runs out of use without changing any record.
//!
//! A file of withdrawals lists keys. It is numbered like a file of records, and hides the runs with
//! those keys in all files before it.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{RECORDS, Store, create_next, sequence, tag};
use crate::digest::Digest;
use crate::error::{AtPath, Result};
use crate::plan::ShardPlan;

const MARK: &str = "-withdrawn";

impl Store {
    /// Hides the stored runs with these `keys`, so that they are made again.
    pub(crate) fn withdraw(&self, shard_plan: Option<&ShardPlan>, keys: &[Digest]) -> Result<()> {
        let Some(last) = self.files()?.iter().map(|file| sequence(file)).max() else {
            return Ok(());
        };
        let shard = shard_plan.map_or(String::new(), |own| format!("-{}", tag(own.shard)));
        let folder = self.folder.join(RECORDS);
        let name = |number: u32| folder.join(format!("{number:06}{MARK}{shard}.jsonl"));
        let (path, mut file) = create_next(last, name, File::create_new)?;
        let lines: Vec<String> = keys.iter().map(|key| format!("\"{key}\"\n")).collect();
        let written = file.write_all(lines.concat().as_bytes());
        written.and_then(|()| halfway_report::sync(&file)).at(&path)
    }
}

/// The position of the last file that withdraws each key.
pub(super) struct Withdrawals(HashMap<Digest, usize>);

impl Withdrawals {
    /// Reads those among `files`, which are the oldest first.
    pub(super) fn among(files: &[PathBuf]) -> Result<Self> {
        let mut last = HashMap::new();
        for (position, file) in files.iter().enumerate() {
            if Self::are_in(file) {
                let text = fs::read_to_string(file).at(file)?;
                let keys = text.lines().flat_map(serde_json::from_str::<Digest>);
                last.extend(keys.map(|key| (key, position)));
            }
        }
        Ok(Self(last))
    }

    pub(super) fn are_in(file: &Path) -> bool {
        (file.file_name()).is_some_and(|name| name.to_string_lossy().contains(MARK))
    }

    /// Whether the run with this `key`, in the file at this `position`, is out of use.
    pub(super) fn hide(&self, key: Digest, position: usize) -> bool {
        self.0.get(&key).is_some_and(|&last| position < last)
    }
}
