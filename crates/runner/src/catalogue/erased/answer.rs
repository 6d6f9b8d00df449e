//! Searches, instances and answers without their types, as the rest of the program sees them.

use std::any::Any;

use halfway_algorithms::{Guarantee, Limit, Limits, Reads, Ties};
use halfway_graphs::Cost;
use halfway_report::{Counts, Playback, Record, Status, Wanted};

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

/// How a search ended, once its path has been replayed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Solved(Cost),
    Unreachable,
    GaveUp,
    Stopped(Limit),
    /// What is wrong with the answer.
    Faulty(String),
}

/// A run's record, and what is not stored with it.
#[derive(Debug, Default)]
pub(crate) struct Answer {
    pub(crate) record: Record,
    /// The limit that stopped it, if one did.
    pub(crate) limit: Option<Limit>,
    /// The states as users write them, if that was asked for.
    pub(crate) path: Vec<String>,
    pub(crate) start: String,
    pub(crate) goal: String,
    pub(crate) playback: Option<Box<Playback>>,
}

impl Answer {
    /// An answer with no measurements yet. `scale` units of cost make one of the domain's own.
    pub(super) fn new(ending: Ending, scale: Cost, guarantee: Guarantee) -> Self {
        let mut answer = Self::default();
        let record = &mut answer.record;
        record.scale = scale;
        record.guarantee = (!guarantee.is_optimal()).then(|| halfway_report::Guarantee {
            alpha: guarantee.alpha(),
            beta: guarantee.beta(),
        });
        match ending {
            Ending::Solved(cost) => (record.status, record.cost) = (Status::Solved, Some(cost)),
            Ending::Unreachable => record.status = Status::Unreachable,
            Ending::GaveUp => record.status = Status::GaveUp,
            Ending::Faulty(fault) => {
                (record.status, record.message) = (Status::Error, Some(fault.into()));
            }
            Ending::Stopped(limit) => {
                let message = Some(limit.to_string().into());
                (record.status, record.message) = match limit {
                    Limit::Expansions => (Status::ExpansionLimit, None),
                    Limit::Time => (Status::Timeout, None),
                    Limit::KeyWidth => (Status::NotApplicable, message),
                    _ => (Status::OutOfMemory, message),
                };
                answer.limit = Some(limit);
            }
        }
        answer
    }

    /// Whether others held memory that it needed, so that alone it would have gone on.
    pub(crate) fn is_crowded(&self) -> bool {
        self.limit == Some(Limit::SharedMemory)
    }
}

impl From<Record> for Answer {
    fn from(record: Record) -> Self {
        Self {
            record,
            ..Self::default()
        }
    }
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
