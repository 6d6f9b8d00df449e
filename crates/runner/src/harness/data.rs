//! Downloading the public data sets that the built-in experiments use.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Harness;
use crate::data::fetch::{Fetched, MIRROR, Origin, Outcome, fetch};
use crate::data::folder;
use crate::data::sets::{PublicFile, SETS, Set};
use crate::error::Result;
use crate::listener::{Event, Listener};

impl Harness {
    /// Fills the user's own data folder as far as the network allows, and says in a note what is
    /// left. It replaces no file, and does nothing if a data folder was named.
    ///
    /// # Errors
    /// If `HALFWAY_MIRROR` names no mirror.
    pub fn fetch_data(&self) -> Result<()> {
        if !self.may_fetch {
            return Ok(());
        }
        let mirror = std::env::var_os(MIRROR).filter(|mirror| !mirror.is_empty());
        let Some(origin) = self.origin(mirror.as_deref().map(Path::new))? else {
            return Ok(());
        };
        let (folder, listener) = (&self.environment.data, &self.environment.listener);
        let usual = SETS.iter().filter(|set| set.is_usual);
        let mut files: Vec<_> = usual.flat_map(Set::files).collect();
        files.retain(|file| folder::find(folder, file).is_none());
        match self.fetch(&files, &origin) {
            Ok(fetched) => summarise(folder, &files, &fetched, listener),
            Err(error) => listener.note(format_args!("going on without more data ({error})")),
        }
        Ok(())
    }

    /// Where to fetch from, or `None` if that takes the network and the harness is offline.
    pub(crate) fn origin(&self, mirror: Option<&Path>) -> Result<Option<Origin>> {
        let origin = mirror.map_or(Ok(Origin::Published), Origin::mirror)?;
        Ok((!self.is_offline || matches!(origin, Origin::Folder(_))).then_some(origin))
    }

    pub(crate) fn fetch(&self, files: &[&PublicFile], origin: &Origin) -> Result<Fetched> {
        let (environment, done) = (&self.environment, AtomicU64::new(0));
        let fetched = fetch(&environment.data, files, origin, &|| {
            environment.listener.tell(Event::Fetching {
                done: done.fetch_add(1, Relaxed) + 1,
                files: files.len() as u64,
            });
        });
        environment.listener.tell(Event::Finished);
        fetched
    }
}

fn summarise(folder: &Path, files: &[&PublicFile], fetched: &Fetched, listener: &Listener) {
    if fetched.outcomes.contains(&Outcome::Fetched) {
        listener.note(format_args!(
            "fetched public data into {}",
            folder.display()
        ));
    }
    let outcomes = files.iter().zip(&fetched.outcomes);
    let missed = outcomes.filter(|(_, outcome)| matches!(outcome, Outcome::Missed(_)));
    let mut sets: Vec<&str> = missed.map(|(file, _)| file.set.as_str()).collect();
    sets.dedup();
    if !sets.is_empty() {
        let cause =
            (fetched.host_faults()).unwrap_or_else(|| "`halfway data fetch` says why".into());
        listener.note(format_args!(
            "could not fetch {}, so labelled stand-ins take their place: {cause}",
            sets.join(", ")
        ));
    }
}
