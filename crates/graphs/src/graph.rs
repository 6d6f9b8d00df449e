//! The contract between a state space and a search.

use std::fmt::Debug;
use std::hash::Hash;

use crate::Edges;

/// The cost of an edge or a path, in units of 1 / [`GraphFacts::scale`].
///
/// Costs are integers so that no rounding decides an expansion, and counts are the same on every
/// machine.
pub type Cost = u64;

/// No simple path of a graph, and no finite estimate, may cost more. Sums of a few costs then
/// never overflow, signed or not.
pub const MAX_PATH_COST: Cost = 1 << 56;

/// The distance between states that no path joins. A few of these can be added without overflow.
pub const INFINITE: Cost = 1 << 60;

/// The most axes that a [`LatticePoint`] has.
pub const MAX_DIMENSIONS: usize = 4;

/// Where a state of a lattice lies, in units of cost. Unused axes are zero.
pub type LatticePoint = [i64; MAX_DIMENSIONS];

/// Which way a search runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    /// From the start, along the edges.
    Forward,
    /// From the goal, against the edges.
    Backward,
}

impl Direction {
    /// Both directions, in the order of their [`index`](Self::index).
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    /// The other direction.
    #[inline]
    #[must_use]
    pub const fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }

    /// 0 forward and 1 backward, for a pair of values kept in an array.
    #[inline]
    pub const fn index(self) -> usize {
        self as usize
    }
}

/// A state: a small value, packed as tightly as the domain allows. The default value only fills
/// empty slots, and need not be a legal state.
pub trait State: Copy + Eq + Hash + Default + Debug + Send + Sync + 'static {}

impl<T: Copy + Eq + Hash + Default + Debug + Send + Sync + 'static> State for T {}

/// The two ends of the path that is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Query<S> {
    /// Where the path begins.
    pub start: S,
    /// Where the path ends.
    pub goal: S,
}

impl<S: Copy> Query<S> {
    /// Where a search in `direction` begins.
    #[inline]
    pub fn origin(&self, direction: Direction) -> S {
        match direction {
            Direction::Forward => self.start,
            Direction::Backward => self.goal,
        }
    }

    /// Where a search in `direction` is heading.
    #[inline]
    pub fn target(&self, direction: Direction) -> S {
        self.origin(direction.opposite())
    }
}

/// A step to a neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge<S> {
    /// The neighbour.
    pub to: S,
    /// What the step costs.
    pub cost: Cost,
    /// Names the move, so that a heuristic can update its estimate instead of starting over. Each
    /// domain documents its own meaning; searches only pass it on.
    pub action: u32,
}

impl<S> Edge<S> {
    /// A step whose move has no name.
    #[inline(always)]
    pub fn new(to: S, cost: Cost) -> Self {
        Self::with_action(to, cost, 0)
    }

    /// A step made by the move `action`.
    #[inline(always)]
    pub fn with_action(to: S, cost: Cost, action: u32) -> Self {
        Self { to, cost, action }
    }
}

/// What a graph promises. Searches choose their data structures and bounds from it.
///
/// The default promises nothing, and is right for every graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphFacts {
    /// No edge between two different states costs less: the ε of the literature.
    pub least_cost: Cost,
    /// No edge costs more.
    pub greatest_cost: Cost,
    /// Every edge's cost is a multiple of this, which is at least 1.
    pub divisor: Cost,
    /// How many units of [`Cost`] make one of the domain's own: 2 where a move can cost 1.5.
    pub scale: Cost,
    /// Whether every edge has a twin of the same cost that runs the other way.
    pub undirected: bool,
    /// Whether the edges that enter a state are unknown. Asked for them, the graph then visits just
    /// those that it has shown going forward, and only searches that run forward apply to it.
    pub forward_only: bool,
    /// The number of axes, if the graph is undirected, each state has its own
    /// [`lattice_point`](Graph::lattice_point), and each edge is a segment along one axis that
    /// costs its length.
    pub lattice_dimensions: Option<usize>,
}

impl Default for GraphFacts {
    #[inline]
    fn default() -> Self {
        Self {
            least_cost: 0,
            greatest_cost: MAX_PATH_COST,
            divisor: 1,
            scale: 1,
            undirected: false,
            forward_only: false,
            lattice_dimensions: None,
        }
    }
}

impl GraphFacts {
    /// The facts of a puzzle: every move costs 1 and can be undone.
    #[inline]
    pub fn unit_cost_undirected() -> Self {
        Self {
            least_cost: 1,
            greatest_cost: 1,
            undirected: true,
            ..Self::default()
        }
    }
}

/// An integer type in which a search keeps the cost of reaching a state: `u8`, `u16` or `u32`.
///
/// One bit goes to bookkeeping, so `u8` suits costs up to 126. The choice never changes a path's
/// cost: those that do not fit are kept aside, in a slower table.
pub trait StoredCost: bytemuck::Pod + Default + Into<u64> + Send + Sync + sealed::Sealed {
    /// The largest value of the type.
    const MAX: u64;

    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! stored_cost {
    ($($integer:ty),*) => {$(
        impl sealed::Sealed for $integer {}
        impl StoredCost for $integer {
            const MAX: u64 = <$integer>::MAX as u64;

            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }
        }
    )*};
}
stored_cost!(u8, u16, u32);

/// A directed graph with non-negative costs, explicit or implicit.
///
/// ```
/// use halfway_graphs::{Direction, Edge, Graph, GraphFacts};
///
/// /// The hours of a clock, whose hand only moves on.
/// struct Clock;
///
/// impl Graph for Clock {
///     type State = u8;
///     type StoredCost = u8;
///
///     fn facts(&self) -> GraphFacts {
///         GraphFacts::default()
///     }
///
///     fn neighbours(&self, hour: u8, direction: Direction, mut visit: impl FnMut(Edge<u8>)) {
///         let step = if direction == Direction::Forward { 1 } else { 11 };
///         visit(Edge::new((hour + step) % 12, 1));
///     }
/// }
///
/// Clock.neighbours(0, Direction::Backward, |edge| assert_eq!(edge.to, 11));
/// ```
pub trait Graph {
    /// A vertex.
    type State: State;

    /// The narrowest type that holds the usual cost of a path. If in doubt, `u32`.
    type StoredCost: StoredCost;

    /// No state has more edges in one direction. State it in a puzzle that has from about eight up to 64.
    /// A search from one end then makes a successor only when its turn comes, through [`edge`](Self::edge).
    /// If they fit in [`LANES`](crate::LANES), others make them all at once, through [`edges`](Self::edges).
    const MOST_EDGES: usize = usize::MAX;

    /// What the graph promises.
    fn facts(&self) -> GraphFacts;

    /// Visits the edges that leave `state` (forward) or enter it (backward), always in the same
    /// order. The backward edges are exactly the forward edges reversed.
    fn neighbours(
        &self,
        state: Self::State,
        direction: Direction,
        visit: impl FnMut(Edge<Self::State>),
    );

    /// Visits the same edges with `true`, and may repeat some with `false`. Override it where states
    /// have up to a handful of edges, to visit a fixed number: the end of the loop is then predicted.
    #[inline(always)]
    fn padded_neighbours(
        &self,
        state: Self::State,
        direction: Direction,
        mut visit: impl FnMut(Edge<Self::State>, bool),
    ) {
        self.neighbours(
            state,
            direction,
            #[inline(always)]
            |edge| visit(edge, true),
        );
    }

    /// The edge that [`neighbours`](Self::neighbours) visits at `position`, counting from 0.
    ///
    /// # Panics
    /// It may, if there is none.
    #[inline]
    fn edge(&self, state: Self::State, direction: Direction, position: usize) -> Edge<Self::State> {
        let (mut found, mut visited) = (None, 0);
        self.neighbours(state, direction, |edge| {
            if visited == position {
                found = Some(edge);
            }
            visited += 1;
        });
        found.expect("the state has an edge at this position")
    }

    /// Writes all that [`neighbours`](Self::neighbours) visits, in the same order. It is called only if
    /// they [fit](Self::MOST_EDGES), from code that is compiled for each kind of vector unit. So
    /// override it with an inlined loop over a fixed number of lanes.
    #[inline(always)]
    fn edges(&self, state: Self::State, direction: Direction, edges: &mut Edges<Self::State>) {
        let mut len = 0;
        self.neighbours(
            state,
            direction,
            #[inline(always)]
            |edge| {
                edges.set(len, edge);
                len += 1;
            },
        );
        edges.len = len;
    }

    /// One more than the highest [`index`](Self::index), if states are numbered densely enough
    /// for a search to keep an array of them. Searches ask in their inner loop.
    #[inline]
    fn index_bound(&self) -> Option<usize> {
        None
    }

    /// The state's own number, below [`index_bound`](Self::index_bound). Only called if there is
    /// such a bound.
    #[inline]
    fn index(&self, _state: Self::State) -> usize {
        0
    }

    /// The [`index`](Self::index) of the far end of `edge`, which was visited from the state with
    /// index `near`. Override it where a move adds a constant.
    #[inline(always)]
    fn index_across(&self, _near: usize, edge: Edge<Self::State>) -> usize {
        self.index(edge.to)
    }

    /// A hint that the [`neighbours`](Self::neighbours) of `state` will be asked for, so that what
    /// they are read from can be [fetched](crate::prefetch) meanwhile.
    #[inline]
    fn prefetch(&self, _state: Self::State, _direction: Direction) {}

    /// Where the state lies. Only called if the facts give `lattice_dimensions`.
    fn lattice_point(&self, _state: Self::State) -> LatticePoint {
        LatticePoint::default()
    }
}
