//! The quantities that tables, claims and plots can show.

use serde::{Deserialize, Serialize};

use crate::Count;
use crate::model::number::Unit;

/// A quantity. Unless it says otherwise, a cell holds its mean over the finished runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "&str", try_from = "String")]
pub enum Metric {
    /// The number of runs that finished.
    Solved,
    /// The cost of the path.
    Cost,
    /// One of the counts of a search.
    Count(Count),
    /// Nodes rejected by either test.
    Rejected,
    /// The first path's cost over the last one's.
    FirstToLast,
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
    /// The cost of the cheapest path found, over the runs that found one, finished or not.
    BestCost,
    /// The percentage of runs that found a path, or proved that there is none.
    Coverage,
    /// The least cost known over the run's best, in percent. It is 0 for a run with no answer.
    Quality,
}

/// Each metric that is no count, with its name in files and its heading.
#[rustfmt::skip]
const NAMES: [(Metric, &str, &str); 20] = [
    (Metric::Solved, "solved", "Finished"),
    (Metric::Cost, "cost", "Cost"),
    (Metric::Rejected, "rejected", "Rejected"),
    (Metric::FirstToLast, "first_to_last", "First / last cost"),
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
    (Metric::BestCost, "best_cost", "Best cost"),
    (Metric::Coverage, "coverage", "Coverage"),
    (Metric::Quality, "quality", "Quality"),
];

impl Metric {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let others = NAMES.iter().map(|&(metric, ..)| metric);
        let counts = Count::ALL.iter().copied().map(Self::Count);
        others.clone().take(2).chain(counts).chain(others.skip(2))
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|metric| metric.name() == name)
    }

    /// The name in configs and CSV files.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    pub(crate) fn heading(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        if let Self::Count(count) = self {
            return (count.name(), count.heading());
        }
        let row = NAMES.iter().find(|row| row.0 == self);
        row.map(|row| (row.1, row.2))
            .expect("every metric is listed")
    }

    /// The heading where no table around it says what is counted.
    pub(crate) fn axis_title(self) -> &'static str {
        match self {
            Self::Solved => "Runs that finished",
            Self::Count(Count::Expanded) => "Expansions",
            Self::Count(Count::Necessary) => "Necessary expansions",
            Self::Count(Count::Generated) => "Nodes generated",
            Self::Count(Count::Reopened) => "Reopenings",
            Self::Count(Count::Stored) => "States stored",
            Self::Cost => "Path cost",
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
            Self::RelativeError | Self::MaxRelativeError | Self::Coverage | Self::Quality => {
                Unit::Percent
            }
            Self::FirstToLast => Unit::NearOne,
            _ => Unit::Plain,
        }
    }

    /// Whether it rests on a clock, and so on the machine.
    pub fn is_time(self) -> bool {
        matches!(self.unit(), Unit::Seconds | Unit::PerSecond)
    }

    /// Whether it belongs to a benchmark, whatever the algorithm.
    pub(crate) fn is_preprocessing(self) -> bool {
        matches!(self, Self::PreprocessingSeconds | Self::PreprocessingBytes)
    }

    pub(crate) fn is_error(self) -> bool {
        self.is_maximum() || matches!(self, Self::RelativeError | Self::AbsoluteError)
    }

    /// Whether it gives every run from 0 to 100%.
    pub(crate) fn is_score(self) -> bool {
        matches!(self, Self::Coverage | Self::Quality)
    }

    /// Whether a cell takes in unfinished runs, and so is not narrowed to what others finished.
    pub(crate) fn takes_unfinished_runs(self) -> bool {
        matches!(self, Self::Solved | Self::BestCost) || self.is_score()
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
            Self::Count(
                Count::Expanded
                    | Count::Necessary
                    | Count::Generated
                    | Count::HeuristicCalls
                    | Count::Stored
                    | Count::ExpandedAtFirstIncumbent
            ) | Self::GeneratedOnward
                | Self::Rate
                | Self::SecondsPerExpansion
        )
    }

    /// Whether knowing the optimal cost in advance flatters it.
    pub(crate) fn gains_from_ceiling(self) -> bool {
        !self.is_preprocessing()
            && (self.is_time() || matches!(self, Self::PeakBytes | Self::Count(Count::Stored)))
    }

    pub(crate) fn applies_to_lower_bounds(self) -> bool {
        matches!(
            self,
            Self::Solved
                | Self::Count(Count::Necessary)
                | Self::Seconds
                | Self::ProcessorSeconds
                | Self::PeakBytes
        )
    }

    pub(crate) fn higher_is_better(self) -> bool {
        matches!(self, Self::Solved | Self::Rate) || self.is_score()
    }

    /// Whether one value can be called better than another.
    pub(crate) fn is_ranked(self) -> bool {
        !matches!(
            self,
            Self::Guarantee
                | Self::BestCost
                | Self::Rejected
                | Self::Count(
                    Count::ExpandedBackward
                        | Count::Reopened
                        | Count::RejectedByOwnBound
                        | Count::RejectedByOppositeBound
                        | Count::Incumbents
                )
        )
    }
}

impl From<Metric> for &str {
    fn from(metric: Metric) -> Self {
        metric.name()
    }
}

impl TryFrom<String> for Metric {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Self::from_name(&name).ok_or_else(|| {
            let names: Vec<_> = Self::all()
                .map(|metric| format!("`{}`", metric.name()))
                .collect();
            format!(
                "unknown variant `{name}`, expected one of {}",
                names.join(", ")
            )
        })
    }
}
