//! What one run of one algorithm on one instance leaves behind.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};

use crate::{BoundTrace, Counts, Picture};

/// A [`Record`] and its place in the experiment.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// An index into [`Manifest::benchmarks`](crate::Manifest::benchmarks).
    pub benchmark: u32,
    /// The instance's position in its benchmark, from 0.
    pub instance: u32,
    /// An index into [`Manifest::algorithms`](crate::Manifest::algorithms).
    pub algorithm: u32,
    /// What the run measured.
    pub record: Record,
}

impl Run {
    /// The instance's id, or else its position.
    pub fn instance_name(&self) -> String {
        let id = self.record.id.as_deref();
        id.map_or_else(|| self.instance.to_string(), str::to_owned)
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// A path was found, or a lower bound computed.
    #[default]
    Solved,
    /// It was proved that there is no path.
    Unreachable,
    /// An incomplete search found no path. There may be one.
    GaveUp,
    /// The time limit was met.
    Timeout,
    /// The memory limit was met.
    OutOfMemory,
    /// The expansion limit was met.
    ExpansionLimit,
    /// The algorithm needs something that the graph or the heuristic lacks.
    NotApplicable,
    /// The run panicked or gave a wrong answer.
    Error,
}

impl Status {
    /// The name in `runs.csv`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Unreachable => "unreachable",
            Self::GaveUp => "gave_up",
            Self::Timeout => "timeout",
            Self::OutOfMemory => "out_of_memory",
            Self::ExpansionLimit => "expansion_limit",
            Self::NotApplicable => "not_applicable",
            Self::Error => "error",
        }
    }

    /// Whether the run answered its query, with a path or with a proof that there is none.
    pub fn is_finished(self) -> bool {
        matches!(self, Self::Solved | Self::Unreachable)
    }
}

/// The measurements of one run. Costs are integers, in units of 1 / `scale`.
///
/// Fields at their default are left out when it is stored. Start from [`Record::default`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    /// The instance's id, if it has one other than its position.
    #[serde(skip_serializing_if = "is_default")]
    pub id: Option<Box<str>>,
    /// How the run ended.
    pub status: Status,
    /// Why the algorithm does not apply, or what went wrong.
    #[serde(skip_serializing_if = "is_default")]
    pub message: Option<Box<str>>,
    /// The cost of the path returned.
    #[serde(skip_serializing_if = "is_default")]
    pub cost: Option<u64>,
    /// The optimal cost, where known. Without it, reports take the cost that an optimal algorithm
    /// found on the same instance of the same benchmark.
    #[serde(skip_serializing_if = "is_default")]
    pub optimal_cost: Option<u64>,
    /// The least cost that any run found on the instance. A report works it out, and it is not stored.
    #[serde(skip)]
    pub best_known_cost: Option<u64>,
    /// How many units of cost make one of the domain's own. 0 is read as 1.
    pub scale: u64,
    /// How far above the optimum the path can be; `None` for a shortest path.
    #[serde(skip_serializing_if = "is_default")]
    pub guarantee: Option<Guarantee>,
    /// Whether the search was told the optimal cost, and stored no node above it.
    #[serde(skip_serializing_if = "is_default")]
    pub ceiling: bool,
    /// What the search counted.
    #[serde(flatten)]
    pub counts: Counts,
    /// The cost of the first path found.
    #[serde(skip_serializing_if = "is_default")]
    pub first_incumbent: Option<u64>,
    /// The paths that it reported on its way, each cheaper than the one before, and all replayed.
    #[serde(skip_serializing_if = "is_default")]
    pub improvements: Box<[Improvement]>,
    /// The algorithm's own counters, by name.
    #[serde(skip_serializing_if = "is_default")]
    pub counters: BTreeMap<Box<str>, f64>,
    /// The time of the search alone.
    pub nanoseconds: u64,
    /// The processor time of the search, over all its threads.
    #[serde(skip_serializing_if = "is_default")]
    pub processor_nanoseconds: Option<u64>,
    /// The time of the tables that it read and that were built for this query alone, if any were.
    #[serde(skip_serializing_if = "is_default")]
    pub query_tables_nanoseconds: Option<u64>,
    /// The most memory that the search held at once.
    #[serde(skip_serializing_if = "is_default")]
    pub peak_bytes: Option<u64>,
    /// What an observer saw, for the runs that [`ReportSpec::wants`](crate::ReportSpec::wants).
    #[serde(skip_serializing_if = "is_default")]
    pub artefacts: Option<Box<Artefacts>>,
}

impl Record {
    /// The time of the search, in seconds.
    pub fn seconds(&self) -> f64 {
        self.nanoseconds as f64 / 1e9
    }

    /// Each better path that it found, with the one that it returned. A wrong answer has none.
    pub fn incumbents(&self) -> impl Iterator<Item = Improvement> {
        let is_better = |&cost: &u64| self.improvements.last().is_none_or(|last| cost < last.cost);
        let returned = self.cost.filter(is_better).map(|cost| Improvement {
            cost,
            expanded: self.counts.expanded,
            nanoseconds: self.nanoseconds,
        });
        let all = self.improvements.iter().copied().chain(returned);
        all.filter(|_| self.status != Status::Error)
    }

    /// The cost of the cheapest path that it found, also if it met a limit afterwards.
    pub fn best_cost(&self) -> Option<u64> {
        self.incumbents().last().map(|best| best.cost)
    }

    /// An integer cost of this run in the domain's own units.
    pub fn in_domain_units(&self, cost: u64) -> f64 {
        cost as f64 / self.scale.max(1) as f64
    }
}

/// A promise that a path costs at most α · optimum + β.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guarantee {
    /// The factor α, which is infinite if nothing is promised.
    #[serde(deserialize_with = "null_as_infinite")]
    pub alpha: f64,
    /// The slack β, in the units of [`Record::cost`].
    pub beta: u64,
}

impl Guarantee {
    /// Whether any path keeps it.
    pub fn is_none(self) -> bool {
        self.alpha.is_infinite()
    }
}

/// JSON has no infinity, which is therefore stored as `null`.
fn null_as_infinite<'de, D: Deserializer<'de>>(json: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(json)?.unwrap_or(f64::INFINITY))
}

/// A path that was a run's best so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Improvement {
    /// Its cost, in the units of [`Record::cost`].
    pub cost: u64,
    /// The expansions made until then, if they were counted.
    pub expanded: Option<u64>,
    /// The time taken until then.
    pub nanoseconds: u64,
}

/// What an observer saw of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Artefacts {
    /// How the lower bounds rose.
    #[serde(skip_serializing_if = "is_default")]
    pub bounds: Option<BoundTrace>,
    /// Where the search went.
    #[serde(skip_serializing_if = "is_default")]
    pub picture: Option<Picture>,
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
