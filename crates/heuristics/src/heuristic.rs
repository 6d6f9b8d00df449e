//! The contract between a heuristic and a search.

use halfway_graphs::{Cost, Direction, Edge, Edges, LANES, State};

/// What a heuristic promises, in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeuristicFacts {
    /// It never overestimates. Without that, no search that reads it promises anything of its cost.
    pub admissible: bool,
    /// Along an edge, the estimate never falls by more than the edge's cost.
    pub consistent: bool,
    /// No estimate of a finite distance is short by more than this.
    pub error_bound: Option<Cost>,
    /// [`Heuristic::between`] gives a useful estimate for any two states.
    pub between_any_states: bool,
}

impl HeuristicFacts {
    /// May overestimate, as a learned heuristic does.
    pub const INADMISSIBLE: Self = Self {
        admissible: false,
        consistent: false,
        error_bound: None,
        between_any_states: false,
    };

    /// Never overestimates, and promises nothing more.
    pub const ADMISSIBLE: Self = Self {
        admissible: true,
        ..Self::INADMISSIBLE
    };

    /// Consistent, towards the two ends of its query only.
    pub const CONSISTENT: Self = Self {
        consistent: true,
        ..Self::ADMISSIBLE
    };

    /// Consistent, between any two states.
    pub const CONSISTENT_BETWEEN_ANY_STATES: Self = Self {
        between_any_states: true,
        ..Self::CONSISTENT
    };

    /// The same facts, with a bound on the error.
    #[must_use]
    pub const fn with_error_bound(mut self, bound: Cost) -> Self {
        self.error_bound = Some(bound);
        self
    }
}

/// Estimates of the distances to the goal and from the start of one query. They are lower bounds,
/// unless its [facts](HeuristicFacts::admissible) say otherwise.
///
/// An estimate is at most [`MAX_PATH_COST`](halfway_graphs::MAX_PATH_COST), or else exactly
/// [`INFINITE`](halfway_graphs::INFINITE) where the heuristic has proved that there is no path.
pub trait Heuristic<S: State> {
    /// What the heuristic promises.
    fn facts(&self) -> HeuristicFacts;

    /// Forward, a lower bound on the distance from `state` to the goal (h_F). Backward, on the
    /// distance from the start to `state` (h_B).
    fn estimate(&self, state: S, direction: Direction) -> Cost;

    /// Gives [`estimate`](Self::estimate) for the far end of any edge at `parent`. Override it
    /// where a move changes the estimate in a way that is cheaper to work out than the whole.
    #[inline(always)]
    fn around(&self, _parent: S, direction: Direction) -> impl Fn(Edge<S>) -> Cost {
        #[inline(always)]
        move |edge| self.estimate(edge.to, direction)
    }

    /// Writes the estimate for the far end of each of the `edges` that
    /// [`Graph::edges`](halfway_graphs::Graph::edges) gave for `parent`, in its lane. Override it where
    /// vector instructions can work out all at once.
    #[inline(always)]
    fn estimate_edges(
        &self,
        parent: S,
        edges: &Edges<S>,
        direction: Direction,
        estimates: &mut [Cost; LANES],
    ) {
        let estimate = self.around(parent, direction);
        for (lane, h) in estimates.iter_mut().enumerate().take(edges.len) {
            *h = estimate(edges.get(lane));
        }
    }

    /// As [`around`](Self::around), for a search that knows the parent's own `estimate`. Override
    /// it where `around` begins by working that out.
    #[inline(always)]
    fn around_known(
        &self,
        parent: S,
        _estimate: Cost,
        direction: Direction,
    ) -> impl Fn(Edge<S>) -> Cost {
        self.around(parent, direction)
    }

    /// Estimates for a depth-first search. Override it where it pays to remember more about each
    /// state on the search's path than its estimate.
    #[inline(always)]
    fn along_path(&self, direction: Direction) -> impl PathEstimates<S> {
        Stateless(self, direction)
    }

    /// A lower bound on the distance from `from` to `to`. If the facts say `between_any_states`
    /// and `consistent`, it is consistent in `from`. A move of `to` may change it by more than
    /// the move costs, as when a pattern database renames the pieces.
    #[inline]
    fn between(&self, _from: S, _to: S) -> Cost {
        0
    }

    /// Gives [`between`](Self::between) from any state to `target` (forward), or from `target` to
    /// it (backward). Override it where the work on `target` can be done once.
    #[inline(always)]
    fn aimed_at(&self, target: S, direction: Direction) -> impl Fn(S) -> Cost {
        move |state| match direction {
            Direction::Forward => self.between(state, target),
            Direction::Backward => self.between(target, state),
        }
    }

    /// Writes an estimate for each of `states`, as a real number in units of [`Cost`]. Override it
    /// where estimates are cheap only in bulk, as a neural network's are.
    fn estimate_batch(&self, states: &[S], direction: Direction, estimates: &mut [f64]) {
        for (&state, estimate) in states.iter().zip(estimates) {
            *estimate = self.estimate(state, direction) as f64;
        }
    }

    /// An estimate of the number of edges from `state` to the target of `direction`, whatever they
    /// cost. It may overestimate. Without one, searches go by the estimate of the cost.
    #[inline]
    fn moves_left(&self, _state: S, _direction: Direction) -> Option<u64> {
        None
    }
}

/// A heuristic's notes on the path of a depth-first search: see [`Heuristic::along_path`].
pub trait PathEstimates<S: State> {
    /// Makes `state` the path's last, at `depth`, and answers as [`Heuristic::around_known`] does.
    /// Unless `depth` is 0, `state` must be a neighbour of the state last given for `depth - 1`.
    fn around(&mut self, depth: usize, state: S, estimate: Cost) -> impl Fn(Edge<S>) -> Cost;
}

struct Stateless<'a, H: ?Sized>(&'a H, Direction);

impl<S: State, H: Heuristic<S> + ?Sized> PathEstimates<S> for Stateless<'_, H> {
    #[inline(always)]
    fn around(&mut self, _: usize, state: S, estimate: Cost) -> impl Fn(Edge<S>) -> Cost {
        self.0.around_known(state, estimate, self.1)
    }
}
