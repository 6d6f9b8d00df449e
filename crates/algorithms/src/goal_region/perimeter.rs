//! Perimeter search: A* that estimates the way to each state of a ring around the goal.

use std::cell::Cell;

use halfway_graphs::{Cost, Direction, Graph, INFINITE, MAX_PATH_COST, State};
use halfway_heuristics::{Heuristic, HeuristicFacts};
use rustc_hash::FxHashMap;

use crate::engine::{Estimates, Frontier, Incumbent, KeyOrder, MemoryCharge, Meter, Policy};
use crate::{AStar, Explored, Limit, Needs, Problem, Search};

const BACKWARD: Direction = Direction::Backward;

/// Perimeter search (Dillenburg and Nelson 1994).
///
/// Dijkstra's algorithm runs backward from the goal for a while. The nodes left open are the
/// perimeter, and every path from outside crosses it. Then [`AStar`] runs forward.
///
/// - **Key:** g plus the least h(n, p) + g_B(p) of any p on the perimeter, at the price of a
///   heuristic call for each p. Inside the perimeter, g plus the true distance.
/// - **Stops** and breaks ties as A* does.
/// - **Needs** a heuristic between any two states. **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Perimeter {
    size: Size,
}

/// When the backward search ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Size {
    Open(usize),
    Expanded(usize),
}

impl Perimeter {
    /// With a perimeter of at least `size` states. The goal alone is a perimeter of 1, which gives
    /// plain A*.
    pub const fn new(size: usize) -> Self {
        Self {
            size: Size::Open(size),
        }
    }

    /// With the perimeter that so many backward `expansions` leave, which is how Wilt and Ruml size
    /// it. None gives plain A*.
    pub const fn after(expansions: usize) -> Self {
        Self {
            size: Size::Expanded(expansions),
        }
    }
}

impl Search for Perimeter {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::EstimatesBetweenAnyStates]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        meter.lower_bound(0);
        let heuristic = ViaPerimeter {
            base: problem.heuristic,
            ring: Ring::grow(problem, self.size, meter)?,
            calls: Cell::new(0),
        };
        let forward =
            Problem::new(problem.graph, &heuristic, problem.query).with_ties(problem.ties);
        meter.expect_slow_steps();
        let ending = AStar::new().explore(forward, meter);
        // A* has counted one call for each estimate.
        meter.estimated(heuristic.calls.get());
        let backward_states = heuristic.ring.inside.len() + heuristic.ring.perimeter.len();
        meter.stored(meter.counts().stored + backward_states as u64);
        ending
    }
}

/// Dijkstra's order.
struct ByDistance;

impl Policy for ByDistance {
    fn estimates(&self) -> Estimates {
        Estimates::Neither
    }
}

/// What the backward search leaves: states, with their costs to the goal.
struct Ring<S> {
    inside: FxHashMap<S, Cost>,
    perimeter: Vec<(S, Cost)>,
    charges: [MemoryCharge; 2],
}

impl<S: State> Ring<S> {
    #[inline(never)]
    fn grow<G: Graph<State = S>, H: Heuristic<S>>(
        problem: Problem<'_, G, H>,
        size: Size,
        meter: &mut Meter<'_, S>,
    ) -> Result<Self, Limit> {
        let mut ring = Self {
            inside: FxHashMap::default(),
            perimeter: Vec::new(),
            charges: std::array::from_fn(|_| meter.account().charge()),
        };
        let mut frontier = Frontier::for_problem(problem, KeyOrder::rising(1), meter)?;
        frontier.open(BACKWARD, problem.query.goal, 0, 0);
        let (mut incumbent, mut is_complete) = (Incumbent::new(problem.query), false);
        while let Some(node) = frontier.pop(BACKWARD) {
            is_complete |= node.state == problem.query.start;
            is_complete |= match size {
                Size::Open(least) => frontier.stored() as usize - ring.inside.len() >= least,
                Size::Expanded(count) => ring.inside.len() == count,
            };
            if is_complete {
                ring.charges[0].make_room(&mut ring.perimeter)?;
                ring.perimeter.push((node.state, node.g));
                continue;
            }
            frontier.expand(
                problem,
                &ByDistance,
                (node, BACKWARD),
                &mut incumbent,
                meter,
            )?;
            ring.charges[1].make_room_in_map(&mut ring.inside)?;
            ring.inside.insert(node.state, node.g);
        }
        Ok(ring)
    }
}

/// The forward heuristic of perimeter search. It is consistent if its base is, because no state
/// inside is farther from the goal than any on the perimeter.
struct ViaPerimeter<'a, S, H> {
    base: &'a H,
    ring: Ring<S>,
    /// Calls of the base, beyond one for each estimate.
    calls: Cell<u64>,
}

impl<S: State, H: Heuristic<S>> Heuristic<S> for ViaPerimeter<'_, S, H> {
    fn facts(&self) -> HeuristicFacts {
        if self.base.facts().consistent {
            HeuristicFacts::CONSISTENT
        } else if self.base.facts().admissible {
            HeuristicFacts::ADMISSIBLE
        } else {
            HeuristicFacts::INADMISSIBLE
        }
    }

    #[inline(never)]
    fn estimate(&self, state: S, direction: Direction) -> Cost {
        debug_assert_eq!(direction, Direction::Forward);
        let Ring {
            inside, perimeter, ..
        } = &self.ring;
        if let Some(&distance) = inside.get(&state) {
            return distance;
        }
        let further_calls = perimeter.len().saturating_sub(1);
        self.calls.set(self.calls.get() + further_calls as u64);
        let ways = perimeter.iter();
        let ways = ways.map(|&(gate, rest)| self.base.between(state, gate) + rest);
        match ways.min() {
            Some(least @ ..INFINITE) => least.min(MAX_PATH_COST),
            _ => INFINITE,
        }
    }
}
