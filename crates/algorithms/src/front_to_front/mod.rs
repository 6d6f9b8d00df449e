//! Searches that estimate between their two frontiers: eSBS, and FF and FFF on lattices (Loh 2003).
//!
//! In FF and FFF, each direction keeps a *wavefront*: its open vertices, with their costs σ. A path
//! through P in one and Q in the other is estimated as λ = σ(P) + |PQ| + σ(Q), in Manhattan
//! distance. Taking σ as one more coordinate makes λ a distance between points, so the best partner
//! of P is found by a closest-point query.

mod closest_point;
mod erased;
mod esbs;
mod ff;
mod fff;
mod structure;
mod wavefronts;

use halfway_graphs::{Graph, Path};
use halfway_heuristics::Heuristic;

use self::erased::GraphSearch;
pub use self::esbs::Esbs;
pub use self::structure::ClosestPoints;
use self::wavefronts::Wavefronts;
use crate::engine::Meter;
use crate::{Explored, Needs, Problem, Reads, Search};

/// FF and FFF (Loh 2003), which steer each wavefront towards the other.
///
/// - **Key:** λ, then the distance |PQ|, then the vertex that was reached last.
/// - **Stops** when the least λ reaches the incumbent, or a wavefront is empty.
/// - **Needs** a lattice. The problem's heuristic is not used; a closest-point query counts as a
///   heuristic call.
/// - **Guarantees** a shortest path, and at most twice the expansions that A* with Manhattan
///   distance makes under its worst tie-breaking.
///
/// ```
/// use halfway_algorithms::{AStar, FrontToFront, Problem, Search};
/// use halfway_graphs::{Seed, lattice::Family};
/// use halfway_heuristics::LatticeDistance;
///
/// let (lattice, query) = Family::Lure.generate(2, 50, &mut Seed(1).world())?;
/// let manhattan = LatticeDistance::new(&lattice, query).unwrap();
/// let problem = Problem::new(&lattice, &manhattan, query);
///
/// let (fff, astar) = (FrontToFront::fast().solve(problem)?, AStar::new().solve(problem)?);
/// assert_eq!(fff.cost(), astar.cost());
/// assert!(100 * fff.counts.expanded < astar.counts.expanded);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrontToFront {
    is_exact: bool,
    structure: ClosestPoints,
}

impl FrontToFront {
    /// FF, of section 1.3: each step visits a pair of least λ. One step can take a query for every
    /// vertex of the wavefronts.
    pub const fn exact() -> Self {
        Self {
            is_exact: true,
            ..Self::fast()
        }
    }

    /// FFF, of Figure 2: each step visits a pair whose λ is nearly the least, and takes a bounded
    /// number of queries.
    pub const fn fast() -> Self {
        Self {
            is_exact: false,
            structure: ClosestPoints::KdTree,
        }
    }

    /// Keeps the wavefronts in `structure`.
    #[must_use]
    pub const fn with_structure(mut self, structure: ClosestPoints) -> Self {
        self.structure = structure;
        self
    }
}

impl Search for FrontToFront {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Lattice]
    }

    fn reads(&self) -> Reads {
        Reads::Nothing
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let mut erased = GraphSearch::new(problem.graph, meter);
        let ends = [problem.query.start, problem.query.goal];
        let ends = [erased.site(ends[0])?, erased.site(ends[1])?];
        let dimensions = problem.graph.facts().lattice_dimensions.unwrap_or(0);
        let mut wavefronts = Wavefronts::new(&mut erased, ends, dimensions, self.structure)?;
        if self.is_exact {
            ff::search(&mut wavefronts)?;
        } else {
            fff::search(&mut wavefronts)?;
        }
        Ok(wavefronts.into_path().map(|path| Path {
            states: path.states.iter().map(|&id| erased.state(id)).collect(),
            cost: path.cost,
        }))
    }
}
