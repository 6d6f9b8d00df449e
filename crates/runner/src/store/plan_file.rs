//! The stored plan.

use std::fs;

use serde::Deserialize;

use super::{PLAN, Store, format, seal};
use crate::error::{AtPath, Error, Result, write_file};
use crate::listener::Listener;
use crate::plan::Plan;

/// What can be read of a plan of any format.
#[derive(Deserialize)]
pub(super) struct Outline {
    format: u32,
    #[serde(default)]
    pub(super) manifest: Names,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Names {
    name: String,
    pub(super) version: String,
}

impl Outline {
    pub(super) fn of(plan: &[u8]) -> Option<Self> {
        serde_json::from_slice(plan).ok()
    }
}

impl Store {
    pub(crate) fn has_plan(&self) -> bool {
        self.folder.join(PLAN).is_file()
    }

    pub(crate) fn experiment_name(&self) -> Result<String> {
        Ok(self.read_plan()?.manifest.name)
    }

    /// Refuses a folder in which a later version of the program has run.
    pub(crate) fn check_format(&self) -> Result<()> {
        let path = self.folder.join(PLAN);
        if let Some(outline) = Outline::of(&fs::read(&path).unwrap_or_default()) {
            format::check_format(outline.format, &path)?;
        }
        (self.files()?.iter()).try_for_each(|file| format::check_header(file))
    }

    /// Stores `plan`. The one before is kept if another build wrote it, or it is not as written.
    pub(crate) fn write_plan(&self, plan: &Plan, listener: &Listener) -> Result<()> {
        let (path, new) = (self.folder.join(PLAN), seal::sealed_line(plan));
        let old = fs::read(&path).unwrap_or_default();
        if old == new {
            return Ok(());
        }
        match seal::unseal(&mut old.clone()).and_then(Outline::of) {
            Some(Outline { manifest, .. }) => {
                if manifest.version != plan.manifest.version && !self.files()?.is_empty() {
                    self.keep_earlier(&manifest.version, &old, listener)?;
                }
            }
            None if old.is_empty() => {}
            None => self.copy_aside(PLAN, "was edited or damaged", listener)?,
        }
        write_file(&path, |out| out.write_all(&new))
    }

    pub(crate) fn read_plan(&self) -> Result<Plan> {
        let path = self.folder.join(PLAN);
        let mut bytes = fs::read(&path).at(&path)?;
        let damaged = |cause: &dyn std::fmt::Display| {
            let path = path.display();
            Error::input(format!(
                "{path} is damaged ({cause}); `halfway run` writes it again"
            ))
        };
        let Outline { format, .. } = serde_json::from_slice(&bytes).map_err(|e| damaged(&e))?;
        format::check_format(format, &path)?;
        let text = seal::unseal(&mut bytes).ok_or_else(|| damaged(&"it fails its checksum"))?;
        let plan: Plan = serde_json::from_slice(text).map_err(|e| damaged(&e))?;
        let mut columns = plan.benchmarks.iter().flat_map(|each| &each.columns);
        let is_whole = plan.benchmarks.len() == plan.manifest.benchmarks.len()
            && plan.shards != Some(0)
            && columns.all(|column| (column.algorithm as usize) < plan.manifest.algorithms.len());
        is_whole
            .then_some(plan)
            .ok_or_else(|| damaged(&"its parts do not agree"))
    }
}
