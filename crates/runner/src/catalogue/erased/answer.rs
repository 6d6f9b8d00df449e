//! Searches, instances and answers without their types, as the rest of the program sees them.

use std::any::Any;
use std::time::Duration;

use halfway_algorithms::{Guarantee, Limit, Limits, Reads, Ties};
use halfway_graphs::Cost;
use halfway_report::{Artefacts, Counts, Playback, Wanted};

use super::type_name::Type;
use crate::catalogue::entries::refusal::Refusal;

/// An algorithm with its parameters, built for one run.
pub(crate) struct AnySearch {
    pub(crate) value: Box<dyn Any + Send + Sync>,
    pub(crate) kind: Type,
    /// What it needs, where it is not compiled.
    pub(crate) made_for: &'static str,
    /// The directions in which it asks the heuristic for estimates.
    pub(crate) reads: Reads,
    pub(crate) ties: Ties,
    /// How many threads it may use.
    pub(crate) threads: usize,
}

impl AnySearch {
    pub(crate) fn downcast<A: 'static>(&self) -> &A {
        (self.value.downcast_ref()).expect("a search is filed under its own type")
    }
}

/// A graph with the tables of one heuristic, or of one specialist.
pub(crate) trait WithTables: Sync {
    /// The instance at `index` of its set, with the tables that these searches read.
    fn instance(&self, index: usize, reads: &[Reads]) -> Box<dyn RunnableInstance + '_>;

    /// The memory that [`instance`](Self::instance) takes.
    fn instance_bytes(&self, _index: usize, _reads: &[Reads]) -> u64 {
        0
    }
}

/// An instance with all its tables.
pub(crate) trait RunnableInstance: Sync {
    /// Searches, and replays the path that is found.
    fn solve(&self, search: &AnySearch, limits: &Limits, detail: Detail)
    -> Result<Answer, Refusal>;

    /// Whether a search shows its bounds, and where it goes.
    fn can_be_watched(&self) -> bool {
        true
    }
}

/// What is wanted of a search besides its cost and counts. Bounds and pictures slow it down.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Detail {
    pub(crate) path: bool,
    pub(crate) playback: bool,
    pub(crate) wanted: Wanted,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Solved(Cost),
    Unreachable,
    Stopped(Limit),
    /// What is wrong with the answer.
    Faulty(String),
}

/// An [`Outcome`](halfway_algorithms::Outcome) without its type of state.
#[derive(Debug)]
pub(crate) struct Answer {
    pub(crate) ending: Ending,
    /// How many units of cost make one of the domain's own.
    pub(crate) scale: Cost,
    pub(crate) guarantee: Guarantee,
    pub(crate) counts: Counts,
    /// The cost of the first path found.
    pub(crate) first_incumbent: Option<Cost>,
    pub(crate) elapsed: Duration,
    /// Of all its threads, where that is known.
    pub(crate) processor_time: Option<Duration>,
    pub(crate) peak_bytes: Option<u64>,
    /// The states as users write them, if that was asked for.
    pub(crate) path: Vec<String>,
    pub(crate) artefacts: Artefacts,
    pub(crate) playback: Option<Box<Playback>>,
}

/// A search's counts, as a record holds them.
pub(crate) fn recorded(counts: &halfway_algorithms::Counts) -> Counts {
    Counts {
        expanded: Some(counts.expanded),
        expanded_backward: Some(counts.expanded_backward),
        necessary: counts.necessary,
        generated: Some(counts.generated),
        reopened: Some(counts.reopened),
        heuristic_calls: Some(counts.heuristic_calls),
        stored: Some(counts.stored),
        rejected_by_own_bound: Some(counts.rejected_by_own_bound),
        rejected_by_opposite_bound: Some(counts.rejected_by_opposite_bound),
        incumbents: Some(counts.incumbents),
        expanded_at_first_incumbent: counts.expanded_at_first_incumbent,
    }
}
