//! The cheapest path that a bidirectional search has found so far.

use halfway_graphs::{Cost, Graph, INFINITE, Path, Query, State};

use super::meter::Meter;
use super::store::NodeStore;

/// The cost of the cheapest path so far (U, μ or L in the papers), and where its halves meet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Incumbent<S> {
    query: Query<S>,
    cost: Cost,
    meeting: S,
}

impl<S: State> Incumbent<S> {
    /// No path yet, unless the start is the goal.
    pub(crate) fn new(query: Query<S>) -> Self {
        Self {
            query,
            cost: if query.start == query.goal {
                0
            } else {
                INFINITE
            },
            meeting: query.start,
        }
    }

    /// No path yet, even if the start is the goal.
    #[inline(always)]
    pub(super) fn none(query: Query<S>) -> Self {
        Self {
            cost: INFINITE,
            ..Self::new(query)
        }
    }

    /// Tells `meter` of a bound on the paths still to be found, and says whether this is the best.
    #[inline(always)]
    pub(super) fn is_proved_by(&self, bound: Cost, meter: &mut Meter<'_, S>) -> bool {
        meter.lower_bound(bound.min(self.cost));
        bound >= self.cost
    }

    /// The cost of the path, or [`INFINITE`] if there is none yet.
    #[inline(always)]
    pub(crate) fn cost(&self) -> Cost {
        self.cost
    }

    /// Offers a path of `cost` through `meeting`, and says whether it is the new best. If so, both
    /// directions' labels of `meeting` must be stored, and add up to at most `cost`.
    #[inline(always)]
    pub(crate) fn offer(&mut self, meeting: S, cost: Cost, meter: &mut Meter<'_, S>) -> bool {
        let is_better = cost < self.cost;
        if is_better {
            (self.cost, self.meeting) = (cost, meeting);
            meter.incumbent(cost);
        }
        is_better
    }

    /// Hands the path to `meter` if the search has met a limit, and so will not return it.
    #[inline(never)]
    pub(crate) fn keep_at_limit<G: Graph<State = S>>(
        &self,
        nodes: &NodeStore<'_, G>,
        meter: &mut Meter<'_, S>,
    ) {
        if meter.is_at_limit()
            && let Some(path) = self.path(nodes)
        {
            meter.keep(path);
        }
    }

    /// The path itself, if there is one.
    pub(crate) fn path<G: Graph<State = S>>(&self, nodes: &NodeStore<'_, G>) -> Option<Path<S>> {
        (self.cost < INFINITE).then(|| nodes.path_through(self.meeting, self.query))
    }
}
