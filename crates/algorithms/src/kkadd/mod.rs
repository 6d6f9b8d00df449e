//! A* with the KKAdd heuristic: a backward search finds an error that all forward estimates share.

mod goal_region;
mod regression;
mod schedule;

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Path};
use halfway_heuristics::Heuristic;

pub(crate) use goal_region::GoalRegion;
pub use schedule::{InvalidRatio, Ratio};

use crate::engine::{Frontier, Keys, Label, Meter, Node, Successors};
use crate::{Limit, Needs, Problem, Search};
use schedule::{Rule, Schedule};

/// A* with KKAdd (Kaindl and Kainz 1997), and with Incremental and Adaptive Incremental KKAdd
/// (Wilt and Ruml 2013). They differ only in when they search backward, and for how long.
///
/// - **Keys:** forward f = g + h; backward the error g − h, with the same forward heuristic. Ties
///   are broken as [`Frontier`] says.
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
    /// Makes `backward` expansions from the goal, and all others from the start.
    pub const fn fixed(backward: u64) -> Self {
        Self {
            rule: Rule::Fixed(backward),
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

impl Search for KkAdd {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let start = problem.query.start;
        let mut frontier =
            Frontier::new(problem.graph, Keys::rising(2), meter.ledger())?.deferring();
        let h = problem.heuristic.estimate(start, Direction::Forward);
        meter.estimated(1);
        meter.lower_bound(0);
        if h < INFINITE {
            frontier.open(Direction::Forward, start, 0, h);
        }
        let mut next = frontier.pop(Direction::Forward);
        let mut region = GoalRegion::new(frontier, problem.query);

        let mut schedule = Schedule::new(self.rule);
        let ending = loop {
            let least_f = next.map_or(INFINITE, |node| node.key);
            if region.proves_incumbent(least_f) {
                break Ok(());
            }
            let batch = match schedule.next_batch([least_f, region.least_error()]) {
                (Direction::Forward, count) => {
                    search_forward(problem, &mut region, &mut next, count, meter)
                }
                (Direction::Backward, count) => region.grow(problem, count, least_f, meter),
            };
            if batch.is_err() {
                break batch;
            }
        };
        meter.stored(region.frontier.stored());
        ending.map(|()| region.incumbent.path(region.frontier.nodes()))
    }
}

/// Up to `count` steps of A*. `next` is the best open node, which has already been popped.
#[inline(never)]
fn search_forward<G: Graph, H: Heuristic<G::State>>(
    problem: Problem<'_, G, H>,
    region: &mut GoalRegion<'_, G>,
    next: &mut Option<Node<G::State>>,
    count: u64,
    meter: &mut Meter<'_, G::State>,
) -> Result<(), Limit> {
    const FORWARD: Direction = Direction::Forward;
    let correction: Cost = region.least_error();
    let (frontier, incumbent) = (&mut region.frontier, &mut region.incumbent);
    let mut successors = Successors::new();
    let Some(mut node) = next.take() else {
        return Ok(());
    };
    for _ in 0..count {
        if node.key + correction >= incumbent.cost() {
            break;
        }
        meter.lower_bound(node.key + correction);
        meter.expand(node.state, FORWARD, node.g)?;
        let estimate = problem.heuristic.around(node.state, FORWARD);
        let mut estimated = 0;
        for &edge in successors.of(frontier.nodes(), node.state, node.g, FORWARD, meter) {
            let g = node.g + edge.cost;
            if !frontier.defers(g) {
                let mut entry = frontier.entry(edge.to);
                if g >= entry.label(FORWARD).g() {
                    continue;
                }
                entry.set(FORWARD, Label::open(g));
            }
            let h = estimate(edge);
            estimated += 1;
            if h < INFINITE {
                frontier.push(FORWARD, edge.to, g, g + h);
            }
        }
        meter.estimated(estimated);

        let Some(popped) = frontier.pop(FORWARD) else {
            return Ok(());
        };
        node = popped;
        incumbent.offer(node.state, node.g + node.opposite.g(), meter);
    }
    *next = Some(node);
    Ok(())
}
