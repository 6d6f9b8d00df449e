//! IDA*, alone and with Incremental KKAdd.

mod depth_first;
mod iterations;
mod subtrees;
mod table;

use halfway_graphs::{Direction, Graph, INFINITE, Path, Query};
use halfway_heuristics::Heuristic;

use crate::engine::{Frontier, KeyOrder, Label, Meter, NodeStore};
use crate::goal_region::GoalRegion;
use crate::{Limit, Needs, Problem, Ratio, Reads, Search};
use depth_first::{Frame, Iteration};
use iterations::{Ending, Iterations};

/// A tree search that has made this many expansions for each state of its graph takes a table.
const EXPANSIONS_PER_STATE: u64 = 256;
/// The most states that are ever counted to find that out.
const MOST_STATES_COUNTED: u64 = 1 << 18;

/// Iterative-deepening A* (Korf 1985), and IDA* with Incremental KKAdd (Wilt and Ruml 2013).
///
/// - **Key:** none. Each iteration searches depth first, last neighbour first, through the nodes
///   whose f = g + h is within a threshold. The next threshold is the least f that was not.
/// - **Stops** at the first path within the threshold.
/// - **Needs** nothing, or with KKAdd a consistent heuristic. **Guarantees** a shortest path.
///
/// It holds only its path, and prunes only the step back to a node's parent. Cycles would keep such
/// a search from ever ending, so it turns to a table of each state's least g if the graph numbers
/// its states, if a path passes 255 steps, or if it has made 256 expansions for each state that the
/// start can reach (of which it counts at most 2¹⁸).
///
/// [Threads](Problem::with_threads) share each iteration, and change no count. With a table, with
/// KKAdd or with an observer, it uses one.
///
/// ```
/// use halfway_algorithms::{IdaStar, Problem, Search};
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::tiles::Tiles;
/// use halfway_heuristics::TileManhattan;
///
/// let puzzle: Tiles = Tiles::new(4, 4)?;
/// let query = puzzle.query(puzzle.parse_state("14 1 9 6 4 8 12 5 7 2 3 0 10 11 13 15")?);
/// let manhattan = TileManhattan::new(&puzzle, query);
/// let outcome = IdaStar::new().solve(Problem::new(&puzzle, &manhattan, query))?;
/// assert_eq!(outcome.cost(), Some(45));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IdaStar {
    ratio: Option<Ratio>,
    is_as_korf: bool,
}

impl IdaStar {
    /// Plain IDA*.
    pub const fn new() -> Self {
        Self {
            ratio: None,
            is_as_korf: false,
        }
    }

    /// IDA* as Korf (1985) ran and counted it, so that `generated` is his figure on his 15-puzzles.
    ///
    /// It tries the first neighbour first. It counts the start once, and then each successor as it
    /// is tried: not the step back to the parent, and none after the goal.
    pub const fn as_korf() -> Self {
        Self {
            ratio: None,
            is_as_korf: true,
        }
    }

    /// Between iterations, searches backward as [`KkAdd`](crate::KkAdd) does, until `ratio` of all
    /// expansions are backward. The least error still open is added to every f, and a node that
    /// the backward search has reached completes a path.
    pub const fn with_kkadd(ratio: Ratio) -> Self {
        Self {
            ratio: Some(ratio),
            is_as_korf: false,
        }
    }
}

impl Search for IdaStar {
    fn needs(&self) -> &'static [Needs] {
        match self.ratio {
            Some(_) => &[Needs::Consistency],
            None => &[],
        }
    }

    fn reads(&self) -> Reads {
        Reads::Forward
    }

    fn runs_forward_only(&self) -> bool {
        self.ratio.is_none()
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let Problem { graph, query, .. } = problem;
        let mut region = None;
        if self.ratio.is_some() {
            let frontier = Frontier::new(graph, KeyOrder::rising(2), meter.account())?;
            region = Some(GoalRegion::new(frontier, query));
        }
        let mut search = Iterations::new(problem, meter.account());
        let ending = self.deepen(problem, &mut search, region.as_mut(), meter);
        let around_goal = region.as_ref().map(|region| region.frontier.nodes());
        meter.stored(search.stored() + around_goal.map_or(0, NodeStore::stored));
        ending?;

        let Some((mut states, start)) = search.into_best() else {
            return Ok(None);
        };
        match around_goal {
            Some(nodes) => {
                states.extend(nodes.path_through(start, Query { start, ..query }).states);
            }
            None => states.push(start),
        }
        if self.is_as_korf {
            meter.recount_generated(meter.counts().generated - untried(graph, &states) + 1);
        }
        let path = Path::through(graph, states);
        Ok(Some(path.expect("backward edges mirror forward edges")))
    }
}

impl IdaStar {
    /// Raises the threshold until the search's best path, or the lack of one, is within it.
    fn deepen<'g, G: Graph, H: Heuristic<G::State>>(
        self,
        problem: Problem<'g, G, H>,
        search: &mut Iterations<'g, G, H>,
        mut region: Option<&mut GoalRegion<'g, G>>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        let Problem { graph, query, .. } = problem;
        let least_f = problem.heuristic.estimate(query.start, Direction::Forward);
        meter.estimated(1);
        meter.lower_bound(0);
        if graph.index_bound().is_some() {
            search.start_table(meter.account())?;
        }
        let root = Frame {
            state: query.start,
            g: 0,
            h: least_f,
            depth: 0,
        };
        let (mut threshold, mut correction, mut states_counted) = (least_f, 0, 0);
        while threshold < search.best_cost() {
            meter.lower_bound(threshold);
            let iteration = Iteration {
                goal: query.goal,
                threshold,
                correction,
                is_as_korf: self.is_as_korf,
            };
            let around_goal = region.as_ref().map(|region| region.frontier.nodes());
            match search.iterate(root, iteration, around_goal, meter)? {
                Ending::Found => break,
                Ending::NextThreshold(next) if next >= search.best_cost() => break,
                Ending::NextThreshold(next) => threshold = next,
                Ending::TooDeep => search.start_table(meter.account())?,
            }

            let counts = *meter.counts();
            let forward = counts.expanded - counts.expanded_backward;
            let affordable = (forward / EXPANSIONS_PER_STATE).min(MOST_STATES_COUNTED);
            let states = affordable.checked_ilog2().map_or(0, |power| 1 << power);
            if !search.has_table() && states > states_counted {
                states_counted = states;
                if reaches_at_most(graph, query.start, states, meter)? {
                    search.start_table(meter.account())?;
                }
            }

            if let (Some(region), Some(ratio)) = (&mut region, self.ratio) {
                let due = ratio.backward_for(forward) - counts.expanded_backward;
                region.grow(problem, due, least_f, meter)?;
                if region.least_error() > correction {
                    correction = region.least_error();
                    threshold = threshold.max(least_f + correction);
                    // The next iteration may be smaller than the last, which a table cannot follow.
                    if search.has_table() && threshold < INFINITE {
                        search.start_table(meter.account())?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The successors of a path's states that come after the path's own, other than their parents.
fn untried<G: Graph>(graph: &G, path: &[G::State]) -> u64 {
    let mut untried = 0;
    for (at, step) in path.windows(2).enumerate() {
        let (parent, mut is_past) = (path[at.saturating_sub(1)], false);
        graph.neighbours(step[0], Direction::Forward, |edge| {
            untried += u64::from(is_past && edge.to != parent);
            is_past |= edge.to == step[1];
        });
    }
    untried
}

/// Whether no more than `states` states can be reached from `start`.
#[inline(never)]
fn reaches_at_most<G: Graph>(
    graph: &G,
    start: G::State,
    states: u64,
    meter: &mut Meter<'_, G::State>,
) -> Result<bool, Limit> {
    let mut seen = NodeStore::new(graph, meter.account())?;
    let (mut waiting, mut charge) = (vec![start], meter.account().charge());
    while let Some(state) = waiting.pop() {
        graph.neighbours(state, Direction::Forward, |edge| {
            let mut entry = seen.entry(edge.to);
            if !entry.label(Direction::Forward).is_seen() {
                entry.set(Direction::Forward, Label::open(0));
                waiting.push(edge.to);
            }
        });
        if seen.stored() > states {
            return Ok(false);
        }
        charge.set(waiting.capacity() * size_of::<G::State>());
        meter.step()?;
    }
    Ok(true)
}
