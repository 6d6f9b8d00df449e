//! Taking files out of use without losing them.

use std::fs;
use std::path::PathBuf;

use super::{PLAN, RECORDS, SET_ASIDE, Store, create_next, tag};
use crate::error::{AtPath, Result};
use crate::listener::Listener;
use crate::plan::Shard;

impl Store {
    /// Moves all records, or those of one shard, out of use. Returns where they went, if any did.
    pub(crate) fn set_aside(&self, shard: Option<Shard>) -> Result<Option<PathBuf>> {
        let ending = shard.map_or(String::new(), |shard| format!("-{}.jsonl", tag(shard)));
        let mut files = self.files()?;
        files.retain(|file| file.to_string_lossy().ends_with(&ending));
        if files.is_empty() {
            return Ok(None);
        }
        let folder = self.new_place_aside()?;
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

    /// Keeps a copy of `runs.csv` if it has more than `rows`, since records may have been lost.
    pub(crate) fn keep_lost_rows(&self, rows: usize, listener: &Listener) -> Result<()> {
        let file = csv::Reader::from_path(self.folder.join("runs.csv"));
        if file.is_ok_and(|file| file.into_byte_records().count() > rows) {
            self.copy_aside("runs.csv", "has runs that are no longer stored", listener)?;
        }
        Ok(())
    }

    /// Keeps a copy of a file that is about to be replaced, and says `why`.
    pub(super) fn copy_aside(&self, name: &str, why: &str, listener: &Listener) -> Result<()> {
        let copy = self.new_place_aside()?.join(name);
        fs::copy(self.folder.join(name), &copy).at(&copy)?;
        listener.note(format_args!(
            "{name} {why}, and is set aside as {}",
            copy.display()
        ));
        Ok(())
    }

    fn new_place_aside(&self) -> Result<PathBuf> {
        let parent = self.folder.join(SET_ASIDE);
        fs::create_dir_all(&parent).at(&parent)?;
        Ok(create_next(0, |n| parent.join(n.to_string()), fs::create_dir)?.0)
    }
}
