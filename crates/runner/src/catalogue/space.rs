//! What a domain tells the runner about its graph and heuristics.

use std::sync::Mutex;
use std::time::Duration;

use halfway_graphs::{Graph, Query, Seed};
use halfway_heuristics::{Cache, Heuristic, Preprocessing};
use halfway_report::{Backdrop, Point};

use super::Arguments;
use crate::error::Result;

pub(crate) type StateOf<S> = <<S as Space>::Graph as Graph>::State;

/// A graph with its heuristics. Every algorithm is compiled once for each implementation.
pub(crate) trait Space: Send + Sync + 'static {
    type Graph: Graph + Sync;

    /// The chosen heuristic, with whatever serves all its queries.
    type Tables: Send + Sync;

    fn graph(&self) -> &Self::Graph;

    /// Refuses a heuristic whose arguments do not fit this graph, before anything is run.
    fn check(&self, _heuristic: &Arguments) -> Result<()> {
        Ok(())
    }

    /// Builds what all queries share. It is called only if some run is left to do.
    fn preprocess(&self, heuristic: &Arguments, work: &Preparation<'_>) -> Result<Self::Tables>;

    /// The heuristic of one query, for all its runs; join several types with `Either`. Unless
    /// `backward`, no run will ask it for a backward estimate.
    fn heuristic<'a>(
        &'a self,
        tables: &'a Self::Tables,
        query: Query<StateOf<Self>>,
        backward: bool,
    ) -> impl Heuristic<StateOf<Self>> + Sync + 'a;

    /// A state as users write it.
    fn show(&self, state: StateOf<Self>) -> String {
        format!("{state:?}")
    }

    /// The graph as a picture shows it, if it lies in a plane.
    fn backdrop(&self) -> Option<Backdrop> {
        None
    }

    /// Where a state lies. Only called if there is a backdrop.
    fn point(&self, _state: StateOf<Self>) -> Point {
        Point::default()
    }
}

/// The building of a heuristic's shared tables.
pub(crate) struct Preparation<'a> {
    /// For random choices, such as that of landmarks.
    pub(crate) seed: Seed,
    /// Shows that so many steps, of so many, are done.
    pub(crate) progress: &'a (dyn Fn(u64, u64) + Sync),
    pub(crate) cache: &'a Cache,
    /// The memory of the whole process, in bytes.
    pub(crate) budget: u64,
    built: Mutex<Option<Built>>,
}

/// What the tables cost. It becomes a result of the experiment.
#[derive(Debug, Default)]
pub(crate) struct Built {
    pub(crate) bytes: u64,
    /// The time of the first building, for tables from a cache. Otherwise the runner measures it.
    pub(crate) time: Option<Duration>,
    /// Facts for the report, such as the error bound that the tables prove.
    pub(crate) notes: Vec<String>,
}

impl From<Preprocessing> for Built {
    fn from(took: Preprocessing) -> Self {
        Self {
            bytes: took.bytes,
            time: Some(took.time),
            notes: Vec::new(),
        }
    }
}

impl<'a> Preparation<'a> {
    pub(crate) fn new(
        seed: Seed,
        cache: &'a Cache,
        budget: u64,
        progress: &'a (dyn Fn(u64, u64) + Sync),
    ) -> Self {
        Self {
            seed,
            progress,
            cache,
            budget,
            built: Mutex::default(),
        }
    }

    /// States what was built. A heuristic without tables states nothing.
    pub(crate) fn built(&self, built: Built) {
        *self.built.lock().expect("nothing panics under this lock") = Some(built);
    }

    pub(crate) fn finish(self) -> Option<Built> {
        self.built.into_inner().ok().flatten()
    }
}
