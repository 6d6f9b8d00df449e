//! The plans of earlier builds, by which their runs can still be reported.

use std::fs;
use std::path::{Path, PathBuf};

use super::plan_file::Outline;
use super::{PLAN, SET_ASIDE, Store, numbered_entries};
use crate::error::{AtPath, Result, write_file};
use crate::listener::Listener;

const EARLIER_BUILDS: &str = "earlier-builds";

impl Store {
    /// Keeps the `plan` of another `build`. Shards that start together all do, with the same result.
    pub(super) fn keep_earlier(&self, build: &str, plan: &[u8], listener: &Listener) -> Result<()> {
        let folder = self.folder.join(EARLIER_BUILDS).join(folder_name(build));
        fs::create_dir_all(&folder).at(&folder)?;
        write_file(&folder.join(PLAN), |out| out.write_all(plan))?;
        listener.note(format_args!(
            "another build made the runs in this folder; `halfway report {}` still reports them",
            folder.display()
        ));
        Ok(())
    }

    /// The folders whose `records` hold this one's runs, oldest first. An earlier build's lie in the
    /// experiment's folder, or wherever a later build's `--force` has moved them.
    pub(super) fn record_holders(&self) -> Result<Vec<PathBuf>> {
        let Some((build, experiment)) = self.as_earlier_build() else {
            return Ok(vec![self.folder.clone()]);
        };
        let mut folders = numbered_entries(&experiment.join(SET_ASIDE))?;
        // What the build itself set aside stays out of use.
        folders.retain(|folder| build_of(folder).is_some_and(|other| other != build));
        folders.push(experiment);
        Ok(folders)
    }

    /// The build and its experiment's folder, if [`keep_earlier`](Self::keep_earlier) made this one.
    fn as_earlier_build(&self) -> Option<(String, PathBuf)> {
        let folder = fs::canonicalize(&self.folder).ok()?;
        let parent = folder.parent().filter(|up| up.ends_with(EARLIER_BUILDS))?;
        let build = build_of(&folder).filter(|build| folder.ends_with(folder_name(build)))?;
        Some((build, parent.parent()?.to_owned()))
    }
}

fn build_of(folder: &Path) -> Option<String> {
    Some(
        Outline::of(&fs::read(folder.join(PLAN)).ok()?)?
            .manifest
            .version,
    )
}

fn folder_name(build: &str) -> String {
    let is_odd = |c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c);
    let name: String = build.replace(is_odd, "-").chars().take(100).collect();
    let name = Some(name.trim_matches('.')).filter(|name| !name.is_empty());
    name.unwrap_or("unknown").to_owned()
}
