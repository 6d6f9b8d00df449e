//! The quantities that tables, claims and plots can show.

use serde::{Deserialize, Serialize};

use crate::number::Unit;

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
    /// The processor time of the search.
    ProcessorSeconds,
    /// Successors generated, less one for each forward expansion: the step back to the parent.
    GeneratedOnward,
}

/// Each metric with its name in files and its heading, in the order of declaration.
#[rustfmt::skip]
const NAMES: [(Metric, &str, &str); 28] = [
    (Metric::Solved, "solved", "Finished"),
    (Metric::Cost, "cost", "Cost"),
    (Metric::Expanded, "expanded", "Expanded"),
    (Metric::ExpandedBackward, "expanded_backward", "Expanded backward"),
    (Metric::Necessary, "necessary", "Necessary"),
    (Metric::Generated, "generated", "Generated"),
    (Metric::Reopened, "reopened", "Reopened"),
    (Metric::HeuristicCalls, "heuristic_calls", "Heuristic calls"),
    (Metric::Stored, "stored", "Stored"),
    (Metric::Rejected, "rejected", "Rejected"),
    (Metric::RejectedByOwnBound, "rejected_by_own_bound", "Rejected by own f"),
    (Metric::RejectedByOppositeBound, "rejected_by_opposite_bound", "Rejected by other side"),
    (Metric::Incumbents, "incumbents", "Paths found"),
    (Metric::FirstToLast, "first_to_last", "First / last cost"),
    (Metric::ExpandedAtFirstIncumbent, "expanded_at_first_incumbent", "Expanded at first path"),
    (Metric::Seconds, "seconds", "Time"),
    (Metric::Rate, "rate", "Expansion rate"),
    (Metric::SecondsPerExpansion, "seconds_per_expansion", "Time per expansion"),
    (Metric::PeakBytes, "peak_bytes", "Peak memory"),
    (Metric::Guarantee, "guarantee", "(α, β)"),
    (Metric::RelativeError, "relative_error", "Relative error"),
    (Metric::MaxRelativeError, "max_relative_error", "Largest relative error"),
    (Metric::AbsoluteError, "absolute_error", "Absolute error"),
    (Metric::MaxAbsoluteError, "max_absolute_error", "Largest absolute error"),
    (Metric::PreprocessingSeconds, "preprocessing_seconds", "Preprocessing time"),
    (Metric::PreprocessingBytes, "preprocessing_bytes", "Preprocessing space"),
    (Metric::ProcessorSeconds, "processor_seconds", "Processor time"),
    (Metric::GeneratedOnward, "generated_onward", "Generated, less the step back"),
];

impl Metric {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|&(metric, ..)| metric)
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|metric| metric.name() == name)
    }

    /// The name in configs and CSV files.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    pub(crate) fn heading(self) -> &'static str {
        NAMES[self as usize].2
    }

    /// The heading where no table around it says what is counted.
    pub(crate) fn axis_title(self) -> &'static str {
        match self {
            Self::Solved => "Runs that finished",
            Self::Expanded => "Expansions",
            Self::Necessary => "Necessary expansions",
            _ => self.heading(),
        }
    }

    pub(crate) fn unit(self) -> Unit {
        match self {
            Self::Seconds
            | Self::ProcessorSeconds
            | Self::SecondsPerExpansion
            | Self::PreprocessingSeconds => Unit::Seconds,
            Self::Rate => Unit::PerSecond,
            Self::PeakBytes | Self::PreprocessingBytes => Unit::Bytes,
            Self::RelativeError | Self::MaxRelativeError => Unit::Percent,
            Self::FirstToLast => Unit::NearOne,
            _ => Unit::Plain,
        }
    }

    pub(crate) fn is_time(self) -> bool {
        matches!(self.unit(), Unit::Seconds | Unit::PerSecond)
    }

    /// Whether it belongs to a benchmark, whatever the algorithm.
    pub(crate) fn is_preprocessing(self) -> bool {
        matches!(self, Self::PreprocessingSeconds | Self::PreprocessingBytes)
    }

    pub(crate) fn is_error(self) -> bool {
        self.is_maximum() || matches!(self, Self::RelativeError | Self::AbsoluteError)
    }

    pub(crate) fn is_maximum(self) -> bool {
        matches!(self, Self::MaxRelativeError | Self::MaxAbsoluteError)
    }

    /// Whether a cell is the mean of its runs' values, and so has a median and an interval.
    pub(crate) fn is_mean(self) -> bool {
        let is_single = matches!(self, Self::Solved | Self::Guarantee) || self.is_preprocessing();
        !(is_single || self.is_pooled() || self.is_maximum())
    }

    /// Whether a cell is one sum over its runs divided by another.
    pub(crate) fn is_pooled(self) -> bool {
        matches!(self, Self::Rate | Self::SecondsPerExpansion)
    }

    /// Whether it counts the steps of a search, which some algorithms count in their own way.
    pub(crate) fn counts_steps(self) -> bool {
        matches!(
            self,
            Self::Expanded
                | Self::Necessary
                | Self::Generated
                | Self::GeneratedOnward
                | Self::HeuristicCalls
                | Self::Stored
                | Self::ExpandedAtFirstIncumbent
                | Self::Rate
                | Self::SecondsPerExpansion
        )
    }

    /// Whether knowing the optimal cost in advance flatters it.
    pub(crate) fn gains_from_ceiling(self) -> bool {
        !self.is_preprocessing()
            && (self.is_time() || matches!(self, Self::PeakBytes | Self::Stored))
    }

    pub(crate) fn applies_to_lower_bounds(self) -> bool {
        matches!(
            self,
            Self::Solved
                | Self::Necessary
                | Self::Seconds
                | Self::ProcessorSeconds
                | Self::PeakBytes
        )
    }

    pub(crate) fn higher_is_better(self) -> bool {
        matches!(self, Self::Solved | Self::Rate)
    }

    /// Whether one value can be called better than another.
    pub(crate) fn is_ranked(self) -> bool {
        !matches!(
            self,
            Self::Guarantee
                | Self::ExpandedBackward
                | Self::Reopened
                | Self::Rejected
                | Self::RejectedByOwnBound
                | Self::RejectedByOppositeBound
                | Self::Incumbents
        )
    }
}

#[test]
fn names_are_in_order_and_are_those_of_configs() {
    for (index, metric) in Metric::all().enumerate() {
        assert_eq!(metric as usize, index);
        assert_eq!(serde_json::to_value(metric).unwrap(), metric.name());
    }
}
