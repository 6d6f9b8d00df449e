//! What a search returns.

use std::time::Duration;

use halfway_graphs::{Cost, Fault, Path};

use super::limits::Limit;

/// How a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status<S> {
    /// It found this path.
    Solved(Path<S>),
    /// It proved that there is no path.
    Unreachable,
    /// It is incomplete, and found no path. There may be one.
    GaveUp,
    /// It met a limit first.
    Stopped(Limit),
    /// [`Limits::cancel`](crate::Limits::cancel) stopped it. This is no result of the algorithm.
    Cancelled,
    /// Its surroundings failed. This is no result of the algorithm either.
    Failed(Box<Fault>),
}

/// The answer of a search, and the work that it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<S> {
    /// How it ended.
    pub status: Status<S>,
    /// How far above the optimum the path can be.
    pub guarantee: Guarantee,
    /// The work done, up to the limit if one was met.
    pub counts: Counts,
    /// The time taken, with allocation and clean-up.
    pub elapsed: Duration,
    /// The most memory that the search's own structures held at once.
    pub peak_bytes: u64,
    /// The paths that it [reported](crate::engine::Meter::report) on its way, each cheaper than the
    /// one before.
    pub improvements: Vec<Improvement<S>>,
    /// Its [counters of its own](crate::engine::Meter::count), by name.
    pub counters: Vec<(&'static str, u64)>,
}

/// A path that was the best so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Improvement<S> {
    /// The path.
    pub path: Path<S>,
    /// The expansions made until it was reported.
    pub expanded: u64,
    /// The time taken until then.
    pub elapsed: Duration,
}

impl<S> Outcome<S> {
    /// The path, if one was found.
    pub fn path(&self) -> Option<&Path<S>> {
        match &self.status {
            Status::Solved(path) => Some(path),
            _ => None,
        }
    }

    /// The cheapest path that was found, also if the search met a limit afterwards.
    pub fn best_path(&self) -> Option<&Path<S>> {
        let reported = self.improvements.last().map(|last| &last.path);
        self.path()
            .into_iter()
            .chain(reported)
            .min_by_key(|path| path.cost)
    }

    /// The cost of the path, if one was found.
    pub fn cost(&self) -> Option<Cost> {
        self.path().map(|path| path.cost)
    }
}

/// The work of a search. Unless it met a time or memory limit, this is the same on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Times a node's successors were generated, in either direction.
    pub expanded: u64,
    /// The backward part of `expanded`.
    pub expanded_backward: u64,
    /// Expansions made while the algorithm's lower bound was below the optimal cost; for a vertex
    /// cover, its size. `None` if there is no such bound, or the optimal cost was not proved.
    pub necessary: Option<u64>,
    /// Successors generated, duplicates included.
    pub generated: u64,
    /// Times an expanded node was opened again by a cheaper path.
    pub reopened: u64,
    /// Estimates asked of the heuristic.
    pub heuristic_calls: u64,
    /// States held when the search ended, or 0 if it keeps no table of them.
    pub stored: u64,
    /// Nodes dropped unexpanded because their own f reached the incumbent.
    pub rejected_by_own_bound: u64,
    /// Nodes dropped unexpanded because of what the opposite search had learnt.
    pub rejected_by_opposite_bound: u64,
    /// Times a cheaper path was found, the first included.
    pub incumbents: u64,
    /// The cost of the first path found.
    pub first_incumbent: Option<Cost>,
    /// Expansions made until the first path was found.
    pub expanded_at_first_incumbent: Option<u64>,
}

/// A promise that a path costs at most α · optimum + β.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guarantee {
    numerator: u32,
    denominator: u32,
    beta: Cost,
}

impl Guarantee {
    /// The path is a shortest one.
    pub const OPTIMAL: Self = Self::additive(0);

    /// Any path may be returned: α is infinite.
    pub const NONE: Self = Self::multiplicative(1, 0);

    /// At most `beta` above the optimum.
    pub const fn additive(beta: Cost) -> Self {
        Self {
            numerator: 1,
            denominator: 1,
            beta,
        }
    }

    /// At most `numerator / denominator` times the optimum.
    pub const fn multiplicative(numerator: u32, denominator: u32) -> Self {
        Self {
            numerator,
            denominator,
            beta: 0,
        }
    }

    /// The same factor, with `beta` more slack.
    #[must_use]
    pub const fn plus(self, beta: Cost) -> Self {
        Self {
            beta: self.beta.saturating_add(beta),
            ..self
        }
    }

    /// The factor α.
    pub fn alpha(self) -> f64 {
        f64::from(self.numerator) / f64::from(self.denominator)
    }

    /// The slack β.
    pub fn beta(self) -> Cost {
        self.beta
    }

    /// Whether it promises nothing.
    pub fn is_none(self) -> bool {
        self.denominator == 0
    }

    /// Whether only a shortest path keeps the promise.
    pub fn is_optimal(self) -> bool {
        self.numerator == self.denominator && self.beta == 0
    }

    /// Whether a path of `cost` keeps the promise, and is no shorter than is possible.
    pub fn admits(self, cost: Cost, optimum: Cost) -> bool {
        let excess = u128::from(cost.saturating_sub(self.beta));
        cost >= optimum
            && excess * u128::from(self.denominator)
                <= u128::from(optimum) * u128::from(self.numerator)
    }
}
