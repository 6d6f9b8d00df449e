//! What one run of one algorithm on one instance leaves behind.

use serde::{Deserialize, Serialize};

use crate::{BoundTrace, Picture};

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
/// A count that nobody measured is [`Record::NOT_GIVEN`], so read counts through [`Record::given`].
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
    /// How many units of cost make one of the domain's own. 0 is read as 1.
    pub scale: u64,
    /// How far above the optimum the path can be; `None` for a shortest path.
    #[serde(skip_serializing_if = "is_default")]
    pub guarantee: Option<Guarantee>,
    /// Whether the search was told the optimal cost, and stored no node above it.
    #[serde(skip_serializing_if = "is_default")]
    pub ceiling: bool,
    /// Times a node's successors were generated, in either direction.
    #[serde(with = "count")]
    pub expanded: u64,
    /// The backward part of `expanded`.
    #[serde(with = "count", skip_serializing_if = "is_default")]
    pub expanded_backward: u64,
    /// Expansions made while the lower bound was below the optimal cost, or a cover's size.
    #[serde(skip_serializing_if = "is_default")]
    pub necessary: Option<u64>,
    /// Successors generated.
    #[serde(with = "count")]
    pub generated: u64,
    /// Times an expanded node was opened again.
    #[serde(with = "count", skip_serializing_if = "is_default")]
    pub reopened: u64,
    /// Estimates asked of the heuristic.
    #[serde(with = "count")]
    pub heuristic_calls: u64,
    /// States held when the search ended.
    #[serde(with = "count", skip_serializing_if = "is_default")]
    pub stored: u64,
    /// Nodes dropped because their own f reached the incumbent.
    #[serde(with = "count", skip_serializing_if = "is_default")]
    pub rejected_by_own_bound: u64,
    /// Nodes dropped because of what the opposite search had learnt.
    #[serde(with = "count", skip_serializing_if = "is_default")]
    pub rejected_by_opposite_bound: u64,
    /// Times a cheaper path was found, the first included.
    #[serde(with = "count", skip_serializing_if = "is_default")]
    pub incumbents: u64,
    /// The cost of the first path found.
    #[serde(skip_serializing_if = "is_default")]
    pub first_incumbent: Option<u64>,
    /// Expansions made until the first path was found.
    #[serde(skip_serializing_if = "is_default")]
    pub expanded_at_first_incumbent: Option<u64>,
    /// The time of the search alone.
    pub nanoseconds: u64,
    /// The most memory that the search held at once.
    #[serde(with = "count")]
    pub peak_bytes: u64,
    /// What an observer saw, for the runs that [`ReportSpec::wants`](crate::ReportSpec::wants).
    #[serde(skip_serializing_if = "is_default")]
    pub artefacts: Option<Box<Artefacts>>,
}

impl Record {
    /// In place of a count, or of `peak_bytes`, that an outside program did not give. It is stored
    /// as `null`, and is empty in every table and CSV file.
    pub const NOT_GIVEN: u64 = u64::MAX;

    /// A record in which no count is given yet.
    pub fn without_counts() -> Self {
        Self {
            expanded: Self::NOT_GIVEN,
            expanded_backward: Self::NOT_GIVEN,
            generated: Self::NOT_GIVEN,
            reopened: Self::NOT_GIVEN,
            heuristic_calls: Self::NOT_GIVEN,
            stored: Self::NOT_GIVEN,
            rejected_by_own_bound: Self::NOT_GIVEN,
            rejected_by_opposite_bound: Self::NOT_GIVEN,
            incumbents: Self::NOT_GIVEN,
            peak_bytes: Self::NOT_GIVEN,
            ..Self::default()
        }
    }

    /// One of a record's counts, unless it is [`Record::NOT_GIVEN`].
    pub fn given(count: u64) -> Option<u64> {
        (count != Self::NOT_GIVEN).then_some(count)
    }

    /// The time of the search, in seconds.
    pub fn seconds(&self) -> f64 {
        self.nanoseconds as f64 / 1e9
    }

    /// An integer cost of this run in the domain's own units.
    pub fn in_domain_units(&self, cost: u64) -> f64 {
        cost as f64 / self.scale.max(1) as f64
    }
}

/// A promise that a path costs at most α · optimum + β.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guarantee {
    /// The factor α.
    pub alpha: f64,
    /// The slack β, in the units of [`Record::cost`].
    pub beta: u64,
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

/// Stores a count that was not given as `null`.
mod count {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Record;

    #[expect(clippy::trivially_copy_pass_by_ref, reason = "serde calls it so")]
    pub(super) fn serialize<S: Serializer>(count: &u64, out: S) -> Result<S::Ok, S::Error> {
        Record::given(*count).serialize(out)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<u64, D::Error> {
        Ok(Option::deserialize(input)?.unwrap_or(Record::NOT_GIVEN))
    }
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
