//! The building of tables that serve all queries on a graph.

use std::any::Any;
use std::ops::Deref;
use std::sync::Mutex;
use std::time::Duration;

use halfway_algorithms::Reads;
use halfway_heuristics::{BuildOptions, Preprocessing};

use crate::catalogue::Catalogue;

/// What a heuristic or a [`Specialist`](crate::Specialist) has at hand while it builds its tables.
///
/// It dereferences to [`BuildOptions`], so it has their seed, cache, budget, progress, cancel token
/// and threads, and can be given to the builders of `halfway-heuristics`. Reserve what is large on
/// the budget before allocating it; the harness then accounts for what has stayed.
#[non_exhaustive]
pub struct Preparation<'a> {
    options: BuildOptions<'a>,
    /// The directions in which the runs that are left ask for estimates.
    pub reads: Reads,
    catalogue: &'a Catalogue,
    built: Mutex<Option<Built>>,
}

impl<'a> Deref for Preparation<'a> {
    type Target = BuildOptions<'a>;

    fn deref(&self) -> &BuildOptions<'a> {
        &self.options
    }
}

/// What tables cost. It becomes a result of the experiment.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Built {
    /// Their size.
    pub bytes: u64,
    /// The time of the first building, for tables from a cache. Otherwise the harness measures it.
    pub time: Option<Duration>,
    /// Facts for the report, such as the error bound that the tables prove.
    pub notes: Vec<String>,
}

impl Built {
    /// Tables of this size.
    pub fn of_bytes(bytes: u64) -> Self {
        Self {
            bytes,
            ..Self::default()
        }
    }

    /// Adds a sentence for the report.
    #[must_use]
    pub fn with_note(mut self, note: String) -> Self {
        self.notes.push(note);
        self
    }
}

impl From<Preprocessing> for Built {
    fn from(took: Preprocessing) -> Self {
        Self {
            time: Some(took.time),
            ..Self::of_bytes(took.bytes)
        }
    }
}

impl<'a> Preparation<'a> {
    pub(crate) fn new(options: BuildOptions<'a>, reads: Reads, catalogue: &'a Catalogue) -> Self {
        Self {
            options,
            reads,
            catalogue,
            built: Mutex::default(),
        }
    }

    /// What [`Catalogue::with_context`] was given, if that is a `T`.
    pub fn context<T: Any>(&self) -> Option<&T> {
        self.catalogue.context.as_ref()?.downcast_ref()
    }

    /// States what was built, and adds it to what was stated before. Whatever has no tables states nothing.
    pub fn built(&self, mut built: Built) {
        if let Ok(mut stated) = self.built.lock() {
            if let Some(before) = stated.take() {
                built.bytes += before.bytes;
                built.time = before
                    .time
                    .into_iter()
                    .chain(built.time)
                    .reduce(Duration::saturating_add);
                built.notes.splice(..0, before.notes);
            }
            *stated = Some(built);
        }
    }

    pub(crate) fn finish(self) -> Option<Built> {
        self.built.into_inner().ok().flatten()
    }
}
