//! A* with the KKAdd heuristic: a backward search finds an amount by which all forward estimates fall short.

mod regression;
mod schedule;

use halfway_graphs::{Direction, Graph, INFINITE};
use halfway_heuristics::Heuristic;

use self::schedule::{Rule, Schedule};
use super::region::GoalRegion;
use crate::engine::{
    BothWays, Closed, Estimates, Frontier, KeyOrder, Meter, Node, Policy, Successor,
};
use crate::{Explored, Limit, Needs, Problem, Ratio, Reads, Search};

const FORWARD: Direction = Direction::Forward;

/// A* with KKAdd (Kaindl and Kainz 1997), and with Incremental and Adaptive Incremental KKAdd
/// (Wilt and Ruml 2013). They differ only in when they search backward, and for how long.
///
/// - **Keys:** forward f = g + h; backward the error g − h, with the same forward heuristic. Ties
///   are broken as [`Ties`](crate::Ties) says.
/// - **Stops** when the least f plus the least error, h_err, reaches the incumbent.
/// - **Needs** a consistent heuristic, and never asks it for an estimate from the start.
/// - **Guarantees** a shortest path. Its forward expansions are the first ones of
///   [`AStar`](crate::AStar), in the same order.
///
/// The paper looks up each generated node among those expanded backward. Such a node's parent has
/// been generated backward, at the same total cost, so here one look at the parent finds the same
/// incumbents. Nor need the node be kept off the open list: its error is at most h_err, so the
/// search stops before it would be expanded.
///
/// ```
/// use halfway_algorithms::{KkAdd, Problem, Ratio, Search};
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::tiles::Tiles;
/// use halfway_heuristics::TileManhattan;
///
/// let puzzle: Tiles = Tiles::new(3, 3)?;
/// let query = puzzle.query(puzzle.parse_state("8 7 6 0 4 1 2 5 3")?);
/// let manhattan = TileManhattan::new(&puzzle, query);
/// let search = KkAdd::incremental(Ratio::new(0.01)?);
/// let outcome = search.solve(Problem::new(&puzzle, &manhattan, query))?;
/// assert_eq!(outcome.cost(), Some(31));
/// assert!(100 * outcome.counts.expanded_backward <= 3 * outcome.counts.expanded);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KkAdd {
    rule: Rule,
}

impl KkAdd {
    /// Makes `backward` expansions from the goal, or fewer if they prove a path to be the shortest,
    /// and all others from the start.
    pub const fn fixed(backward: u64) -> Self {
        Self {
            rule: Rule::Fixed(backward),
        }
    }

    /// As [`fixed`](Self::fixed), but a backward search that has begun runs to its size whatever it
    /// proves, as that of Wilt and Ruml does.
    pub const fn fixed_in_full(backward: u64) -> Self {
        Self {
            rule: Rule::InFull(backward),
        }
    }

    /// Makes 10, 20, 40, … expansions backward, and after each batch as many forward as bring the
    /// backward share down to `ratio`. Beyond the first 10, that share stays within 3 · `ratio`.
    pub const fn incremental(ratio: Ratio) -> Self {
        Self {
            rule: Rule::Incremental(ratio),
        }
    }

    /// After three incremental rounds at a ratio of 0.1, always doubles the search whose least key
    /// promises to rise most for each expansion, by a regression on the logarithm of its size.
    pub const fn adaptive() -> Self {
        Self {
            rule: Rule::Adaptive,
        }
    }
}

/// The forward search is A*.
impl Policy for KkAdd {
    fn estimates(&self) -> Estimates {
        Estimates::Own
    }

    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }

    /// Meetings are looked for when a node is popped.
    fn keeps(&self, _: &mut impl Successor) -> bool {
        true
    }
}

impl Search for KkAdd {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn reads(&self) -> Reads {
        Reads::Forward
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let mut frontier = Frontier::for_problem(problem, KeyOrder::rising(2), meter)?
            .deferring(FORWARD, meter.account());
        let h = problem.heuristic.estimate(problem.query.start, FORWARD);
        meter.estimated(1);
        meter.lower_bound(0);
        if h < INFINITE {
            frontier.open(FORWARD, problem.query.start, 0, h);
        }
        let first = frontier.pop(FORWARD);
        let mut region = GoalRegion::new(frontier, problem.query);
        let ending = self.follow_schedule(problem, &mut region, first, meter);
        meter.stored(region.frontier.stored());
        region
            .incumbent
            .keep_at_limit(region.frontier.nodes(), meter);
        ending.map(|()| region.incumbent.path(region.frontier.nodes()))
    }
}

impl KkAdd {
    /// `next` is the best forward node, which has already been popped.
    fn follow_schedule<G: Graph, H: Heuristic<G::State>>(
        self,
        problem: Problem<'_, G, H>,
        region: &mut GoalRegion<'_, G>,
        mut next: Option<Node<G::State>>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        let mut schedule = Schedule::new(self.rule);
        while let Some(node) = next
            && !region.proves_incumbent(node.key)
        {
            match schedule.next_batch(BothWays([node.key, region.least_error()])) {
                (FORWARD, count) => {
                    next = self.search_forward(problem, region, node, count, meter)?;
                }
                (Direction::Backward, count) if matches!(self.rule, Rule::InFull(_)) => {
                    region.grow_in_full(problem, count, node.key, meter)?;
                }
                (Direction::Backward, count) => region.grow(problem, count, node.key, meter)?,
            }
        }
        Ok(())
    }

    /// Up to `count` steps of A*, from the popped `node` on. Returns the node that is next.
    #[inline(never)]
    fn search_forward<G: Graph, H: Heuristic<G::State>>(
        self,
        problem: Problem<'_, G, H>,
        region: &mut GoalRegion<'_, G>,
        mut node: Node<G::State>,
        count: u64,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Node<G::State>>, Limit> {
        let correction = region.least_error();
        let (frontier, incumbent) = (&mut region.frontier, &mut region.incumbent);
        for _ in 0..count {
            if node.key + correction >= incumbent.cost() {
                break;
            }
            meter.lower_bound(node.key + correction);
            frontier.expand(problem, &self, (node, FORWARD), incumbent, meter)?;
            let Some(popped) = frontier.pop(FORWARD) else {
                return Ok(None);
            };
            node = popped;
            incumbent.offer(node.state, node.g + node.opposite.g(), meter);
        }
        Ok(Some(node))
    }
}
