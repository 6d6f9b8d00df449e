//! Counting the necessary expansions of A* without running it.

use halfway_graphs::{Direction, Graph, INFINITE, Path, Query, State};
use halfway_heuristics::Heuristic;

use super::arena::Arena;
use super::engine::{Buckets, Rules};
use super::space::{BucketEstimates, ThreadedSpace};
use super::{Pem, Scratch};
use crate::engine::{Meter, SearchThreads};
use crate::{Limit, Needs, Problem, Search};

/// The number of states with f < C*, all of which A* expands however it breaks ties.
///
/// [PEM-BAE*](Pem::bae) finds the optimal cost C*. A bucket search then goes through those states in
/// order of g. It keeps no node whose f reaches C*, and only the last two layers of closed ones, so
/// it needs a small part of A*'s memory.
///
/// - **Result:** the number is in [`Counts::necessary`](crate::Counts::necessary), beside a shortest
///   path. The other counts are the work of finding both.
/// - **Needs** unit costs, an undirected graph and a consistent heuristic.
///
/// ```
/// use halfway_algorithms::{AStar, AStarNecessary, Problem, Search};
/// use halfway_graphs::{Direction, Seed, pancake::Pancake, puzzle::Puzzle};
/// use halfway_heuristics::Gap;
///
/// let pancakes: Pancake = Pancake::new(9)?;
/// let query = pancakes.random_query(Seed(1), 0);
/// let gap = Gap::new(&pancakes, 2, query);
/// let problem = Problem::new(&pancakes, &gap, query);
///
/// let counted = AStarNecessary::new(Direction::Forward).solve(problem)?;
/// assert_eq!(counted.counts.necessary, AStar::new().solve(problem)?.counts.necessary);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AStarNecessary {
    direction: Direction,
    solver: Pem,
}

impl AStarNecessary {
    /// For A* (forward) or reverse A* (backward).
    pub const fn new(direction: Direction) -> Self {
        Self {
            direction,
            solver: Pem::bae(),
        }
    }

    /// Spills buckets to `scratch` when memory runs short, instead of stopping.
    #[must_use]
    pub fn spilling_to(mut self, scratch: Scratch) -> Self {
        self.solver = self.solver.spilling_to(scratch);
        self
    }

    fn run<S: State>(
        &self,
        threaded: &dyn ThreadedSpace<S>,
        query: Query<S>,
        meter: &mut Meter<'_, S>,
    ) -> Result<Option<Path<S>>, Limit> {
        let path = self.solver.run(threaded, query, meter)?;
        let rules = Rules {
            key: |bucket| bucket.g,
            estimates: BucketEstimates::Own,
            ceiling: path.as_ref().map_or(INFINITE, |path| path.cost),
        };
        let arena = Arena::new(meter.account());
        let mut count = Buckets::new(threaded, rules, &arena, self.solver.scratch(), meter);
        count.begin(query.origin(self.direction), self.direction);
        let mut states = 0;
        while let Some(least) = count.least(self.direction) {
            count.forget_before(least.g, self.direction);
            states += count.expand(least.bucket, self.direction)?;
        }
        count.meter.necessary(states);
        Ok(path)
    }
}

impl Search for AStarNecessary {
    fn needs(&self) -> &'static [Needs] {
        super::NEEDS
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        self.run(&SearchThreads::new(problem), problem.query, meter)
    }
}
