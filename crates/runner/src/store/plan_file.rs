//! The stored plan, and those of earlier builds.

use std::fs;
use std::path::PathBuf;

use serde::Deserialize;

use super::{EARLIER_BUILDS, PLAN, Store, format, seal};
use crate::error::{AtPath, Error, Result, write_file};
use crate::plan::Plan;
use crate::terminal;

/// What can be read of a plan of any format.
#[derive(Deserialize)]
struct Outline {
    format: u32,
    #[serde(default)]
    manifest: Build,
}

#[derive(Default, Deserialize)]
struct Build {
    #[serde(default)]
    version: String,
}

impl Store {
    pub(crate) fn has_plan(&self) -> bool {
        self.folder.join(PLAN).is_file()
    }

    /// Stores `plan`. If another build wrote the one before, that is kept.
    pub(crate) fn write_plan(&self, plan: &Plan) -> Result<()> {
        let (path, new) = (self.folder.join(PLAN), seal::sealed_line(plan));
        let old = fs::read(&path).unwrap_or_default();
        if old == new {
            return Ok(());
        }
        if let Ok(Outline { format, manifest }) = serde_json::from_slice(&old) {
            format::check_format(format, &path)?;
            if manifest.version != plan.manifest.version && !self.files()?.is_empty() {
                self.keep_earlier(&manifest.version, &old)?;
            }
        }
        write_file(&path, |out| out.write_all(&new))
    }

    /// Shards that start together all do this, with the same result.
    fn keep_earlier(&self, build: &str, plan: &[u8]) -> Result<()> {
        let is_odd = |c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c);
        let name: String = build.replace(is_odd, "-").chars().take(100).collect();
        let name = Some(name.trim_matches('.')).filter(|name| !name.is_empty());
        let folder = (self.folder.join(EARLIER_BUILDS)).join(name.unwrap_or("unknown"));
        fs::create_dir_all(&folder).at(&folder)?;
        write_file(&folder.join(PLAN), |out| out.write_all(plan))?;
        terminal::note(format_args!(
            "note: another build made the runs in this folder; `halfway report {}` still reports them",
            folder.display()
        ));
        Ok(())
    }

    /// The experiment's folder, if this one holds the plan of an earlier build of it.
    pub(super) fn present_folder(&self) -> Option<PathBuf> {
        let folder = fs::canonicalize(&self.folder).ok()?;
        let parent = folder.parent().filter(|up| up.ends_with(EARLIER_BUILDS))?;
        Some(parent.parent()?.to_owned())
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
