//! The quantities that tables, claims and plots can show.

use serde::{Deserialize, Serialize};

/// A quantity. Unless it says otherwise, a cell holds its mean over the finished runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Metric {
    /// The number of runs that finished.
    Solved,
    /// The cost of the path.
    Cost,
    /// Expansions.
    Expanded,
    /// Backward expansions.
    ExpandedBackward,
    /// Necessary expansions, or a cover's size.
    Necessary,
    /// Successors generated.
    Generated,
    /// Reopenings.
    Reopened,
    /// Heuristic evaluations.
    HeuristicCalls,
    /// States held at the end.
    Stored,
    /// Nodes rejected by either test.
    Rejected,
    /// Nodes rejected by their own f.
    RejectedByOwnBound,
    /// Nodes rejected by what the opposite search had learnt.
    RejectedByOppositeBound,
    /// Paths found, each cheaper than the last.
    Incumbents,
    /// The first path's cost over the last one's.
    FirstToLast,
    /// Expansions until the first path.
    ExpandedAtFirstIncumbent,
    /// The time of the search.
    Seconds,
    /// All expansions over all seconds.
    Rate,
    /// All seconds over all expansions.
    SecondsPerExpansion,
    /// The search's peak memory.
    PeakBytes,
    /// The loosest (α, β) that a run stated.
    Guarantee,
    /// The excess over the optimal cost, in percent of it.
    RelativeError,
    /// The largest relative error.
    MaxRelativeError,
    /// The excess over the optimal cost.
    AbsoluteError,
    /// The largest absolute error.
    MaxAbsoluteError,
    /// The time to build the benchmark's heuristic.
    PreprocessingSeconds,
    /// The size of the benchmark's heuristic.
    PreprocessingBytes,
}
