//! Minimum vertex covers of the must-expand graphs: the fewest expansions that can prove a path
//! optimal.
//!
//! BAE* first finds the optimal cost C*. The nodes with f < C* are then counted in groups that
//! have the same edges, and the cover is worked out on the groups. Neither the edges nor, on large
//! problems, most of the nodes are ever listed.

mod bucket_counter;
mod consistent;
mod flow;
mod groups;
mod neighbour_tree;
mod node_counter;
mod thresholds;

use halfway_graphs::{Cost, Graph, GraphFacts, INFINITE, Query, State};
use halfway_heuristics::Heuristic;

use self::bucket_counter::BucketCounter;
use self::consistent::EdgeRule;
use self::node_counter::{GraphCounter, NodeCounter};
use crate::buckets::{self, Arena, BucketEstimates, Buckets, Rules, ThreadedSpace};
use crate::engine::{Meter, SearchThreads, is_hashed_puzzle};
use crate::{Bae, Explored, Limit, Needs, Problem, Search};

/// The size of a minimum vertex cover of a must-expand graph (Siag et al. 2023, section 2).
///
/// Such a graph joins a forward node u to a backward node v if a lower bound on the paths through
/// both is below C*, after it is rounded up to a multiple of the costs' divisor. No optimal
/// front-to-end search can leave both unexpanded, unless it knows more than that bound uses.
/// So the cover is a lower bound on its necessary expansions.
///
/// - **Result:** the size is in [`Counts::necessary`](crate::Counts::necessary), beside a shortest
///   path. The other counts are the work of computing it. If there is no path, C* is infinite.
/// - **Needs** a consistent heuristic, and for [`GmxCu`](Self::GmxCu) an undirected graph.
///
/// ```
/// use halfway_algorithms::{Bae, Cover, Problem, Search};
/// use halfway_graphs::{Seed, pancake::Pancake, puzzle::Puzzle};
/// use halfway_heuristics::Gap;
///
/// let pancakes: Pancake = Pancake::new(9)?;
/// let query = pancakes.random_query(Seed(1), 0);
/// let gap = Gap::new(&pancakes, 2, query);
/// let problem = Problem::new(&pancakes, &gap, query);
///
/// let fewest = Cover::GmxCu.solve(problem)?.counts.necessary;
/// assert!(fewest <= Bae::default().solve(problem)?.counts.necessary);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cover {
    /// Of GMX, for searches that assume only admissibility. The bound is the greatest of f(u), f(v)
    /// and g(u) + g(v) + ε.
    Gmx,
    /// Of GMX_C, for searches that assume consistency. The bound is g(u) + g(v) plus the greatest
    /// of ε, h_F(u) − h_F(v) and h_B(v) − h_B(u).
    GmxC,
    /// Of GMX_CU, for searches that also assume an undirected graph. The two differences count
    /// with either sign.
    GmxCu,
}

impl Search for Cover {
    fn needs(&self) -> &'static [Needs] {
        match self {
            Self::Gmx | Self::GmxC => &[Needs::Consistency],
            Self::GmxCu => &[Needs::Consistency, Needs::UndirectedGraph],
        }
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let path = Bae::default().explore(problem, meter)?;
        let facts = problem.graph.facts();
        // A bound that is below this is still below C* when it is rounded up.
        let optimum = path.as_ref().map_or(INFINITE, |path| {
            (path.cost + 1).saturating_sub(facts.divisor)
        });
        let is_met = |need: &Needs| need.is_met(&facts, &problem.heuristic.facts(), true);
        let size = if is_hashed_puzzle(problem.graph) && buckets::NEEDS.iter().all(is_met) {
            self.size_by_buckets(
                &SearchThreads::new(problem),
                problem.query,
                optimum,
                facts,
                meter,
            )
        } else {
            let mut counter = GraphCounter::new(problem, optimum, self.reads_estimates(), meter)?;
            self.size(&mut counter, optimum, facts)
        };
        meter.necessary(size?);
        Ok(path)
    }
}

impl Cover {
    /// Whether a node's edges depend on more than its g.
    fn reads_estimates(self) -> bool {
        self != Self::Gmx
    }

    fn size(
        self,
        counter: &mut dyn NodeCounter,
        optimum: Cost,
        facts: GraphFacts,
    ) -> Result<u64, Limit> {
        match self {
            Self::Gmx => thresholds::cover(counter, optimum.saturating_sub(facts.least_cost)),
            Self::GmxC | Self::GmxCu => {
                consistent::cover(counter, &EdgeRule::new(optimum, facts, self == Self::GmxCu))
            }
        }
    }

    fn size_by_buckets<S: State>(
        self,
        threaded: &dyn ThreadedSpace<S>,
        query: Query<S>,
        optimum: Cost,
        facts: GraphFacts,
        meter: &mut Meter<'_, S>,
    ) -> Result<u64, Limit> {
        let rules = Rules {
            key: |bucket| bucket.g,
            estimates: if self.reads_estimates() {
                BucketEstimates::Both
            } else {
                BucketEstimates::Own
            },
            ceiling: optimum,
        };
        let arena = Arena::new(meter.account());
        let search = Buckets::new(threaded, rules, &arena, None, meter);
        let mut counter = BucketCounter::new(search, query, self.reads_estimates())?;
        self.size(&mut counter, optimum, facts)
    }
}
