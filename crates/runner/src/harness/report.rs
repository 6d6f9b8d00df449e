//! Reports from stored runs alone.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::Harness;
use crate::error::{AtPath, Error, Result};
use crate::results::Results;
use crate::store::Store;

impl Harness {
    /// Reads and checks the stored runs in an experiment's folder, all shards together. It writes
    /// nothing, and needs neither the config nor the data.
    ///
    /// # Errors
    /// If the folder holds no experiment or none of its runs, or a later version wrote it.
    pub fn open(&self, folder: impl AsRef<Path>) -> Result<Results> {
        let store = Store::at(folder.as_ref().to_owned());
        self.call(|loader| {
            Results::gather(store.read_plan()?, &store, None, &loader.environment)?.unless_empty()
        })
    }

    /// As [`open`](Self::open), and writes the tables, plots and pages in that folder again.
    ///
    /// # Errors
    /// As for `open`, or if a file cannot be written.
    pub fn report(&self, folder: impl AsRef<Path>) -> Result<Results> {
        self.report_to(&folder, &folder)
    }

    /// As [`report`](Self::report), but it only reads `folder`, and writes to `target`.
    ///
    /// # Errors
    /// As for `report`.
    pub fn report_to(&self, folder: impl AsRef<Path>, target: impl AsRef<Path>) -> Result<Results> {
        let [store, target] = [folder.as_ref(), target.as_ref()].map(|at| Store::at(at.to_owned()));
        self.call(|loader| Results::rewrite(&store, &target, &loader.environment))
    }

    /// `folder` itself if it is an experiment's, and otherwise those in it that are.
    ///
    /// # Errors
    /// If there is none, or two hold the same experiment, whose claims would then count twice.
    pub fn experiments_in(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
        let folder = folder.as_ref();
        let has_plan = |folder: &Path| Store::at(folder.to_owned()).has_plan();
        if has_plan(folder) {
            return Ok(vec![folder.to_owned()]);
        }
        let entries = fs::read_dir(folder).at(folder)?.flatten();
        let mut found: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        found.retain(|each| has_plan(each));
        found.sort();
        if found.is_empty() {
            return Err(Error::input(format!(
                "{} holds no experiment: neither it nor a folder in it has a plan.json",
                folder.display()
            )));
        }
        let mut by_name = HashMap::new();
        for each in &found {
            let name = Store::at(each.clone()).experiment_name()?;
            if let Some(twin) = by_name.insert(name.clone(), each) {
                return Err(Error::input(format!(
                    "{} and {} both hold the experiment `{name}`; report each by itself, or move one",
                    twin.display(),
                    each.display()
                )));
            }
        }
        Ok(found)
    }
}
