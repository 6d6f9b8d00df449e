//! Single-frontier bidirectional search: A* over pairs of states.

mod state_cache;

use halfway_graphs::Direction::{self, Backward, Forward};
use halfway_graphs::{Cost, Graph, INFINITE, Path};
use halfway_heuristics::Heuristic;

use crate::engine::{BothWays, HashedLabels, KeyOrder, Label, Meter, OpenList};
use crate::{Explored, Limit, Needs, Problem, Search};
use state_cache::{Id, StateCache};

/// eSBS (Lippi, Ernandes and Felner 2012) with the policy "always jump", as Wilt and Ruml run it.
///
/// A node is a pair of states, one reached from the start and one from the goal. Its successors
/// move one of the two, and theirs move the other. Each direction caches a state's least g and its
/// successors, and prunes a pair that reaches it at a higher g.
///
/// - **Key:** the two g, plus the estimate between the two states. Ties go by the [usual](crate::Ties::Usual) rule.
/// - **Stops** when a pair of equal states is selected.
/// - **Needs** a heuristic between any two states, consistent or not. The lite form also needs
///   positive costs, or it could go round a cycle for ever.
/// - **Guarantees** a shortest path.
///
/// Only the first expansion of a state in each direction counts as one. The work on pairs shows in
/// `generated` and `heuristic_calls`, and only limits on time and memory bound it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Esbs {
    is_lite: bool,
}

impl Esbs {
    /// Expands a pair again only at a lower cost.
    pub const fn new() -> Self {
        Self { is_lite: false }
    }

    /// Keeps no table of pairs, and so expands one as often as it is reached.
    pub const fn lite() -> Self {
        Self { is_lite: true }
    }
}

/// A node of the search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Pair {
    ends: BothWays<Id>,
    /// Twice the sum of the two g, plus the index of the direction that moves next.
    g_and_turn: u64,
}

impl Pair {
    #[inline(always)]
    fn new(ends: BothWays<Id>, g: Cost, turn: Direction) -> Self {
        Self {
            ends,
            g_and_turn: g << 1 | turn.index() as u64,
        }
    }

    /// Its two states, in one word.
    #[inline(always)]
    fn key(self) -> u64 {
        u64::from(self.ends[Forward].0) << 32 | u64::from(self.ends[Backward].0)
    }

    #[inline(always)]
    fn g(self) -> Cost {
        self.g_and_turn >> 1
    }

    #[inline(always)]
    fn turn(self) -> Direction {
        Direction::BOTH[(self.g_and_turn & 1) as usize]
    }
}

impl Search for Esbs {
    fn needs(&self) -> &'static [Needs] {
        if self.is_lite {
            &[Needs::EstimatesBetweenAnyStates, Needs::PositiveCosts]
        } else {
            &[Needs::EstimatesBetweenAnyStates]
        }
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let mut caches = BothWays::from_fn(|direction| {
            StateCache::new(problem.query.origin(direction), meter.account())
        });
        let meeting = self.meet(problem, &mut caches, meter);
        meter.stored(caches.0.iter().map(StateCache::stored).sum());
        Ok(meeting?.map(|pair| {
            let mut states: Vec<_> = caches[Forward].way_back(pair.ends[Forward]).collect();
            states.reverse();
            states.extend(caches[Backward].way_back(pair.ends[Backward]).skip(1));
            Path {
                states,
                cost: pair.g(),
            }
        }))
    }
}

impl Esbs {
    /// The cheapest pair of equal states.
    fn meet<G: Graph, H: Heuristic<G::State>>(
        self,
        problem: Problem<'_, G, H>,
        caches: &mut BothWays<StateCache<G::State>>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Pair>, Limit> {
        let Problem {
            graph,
            heuristic,
            query,
            ..
        } = problem;
        let mut open = OpenList::new(KeyOrder::unordered(2).layout(graph), meter.account());
        let mut closed = HashedLabels::<u64, G::StoredCost>::new(meter.account());

        let h = heuristic.between(query.start, query.goal);
        meter.estimated(1);
        meter.lower_bound(0);
        if h < INFINITE {
            open.push(h, 0, Pair::new(BothWays([Id::ORIGIN; 2]), 0, Forward));
        }
        while let Some(queued) = open.pop() {
            meter.step()?;
            let pair = queued.state;
            if let Some(later) = open.upcoming() {
                closed.prefetch(later.key());
                for side in Direction::BOTH {
                    caches[side].prefetch(later.ends[side]);
                }
            }
            let (start_side, goal_side) = (
                &caches[Forward][pair.ends[Forward]],
                &caches[Backward][pair.ends[Backward]],
            );
            // One of the two has since been reached more cheaply.
            if pair.g() > start_side.g + goal_side.g {
                continue;
            }
            meter.lower_bound(queued.key);
            let states = BothWays([start_side.state, goal_side.state]);
            if states[Forward] == states[Backward] {
                meter.incumbent(pair.g());
                return Ok(Some(pair));
            }
            // As in A* on puzzles, most pairs never get here, and so take no room in the table.
            let (direction, mut ends) = (pair.turn(), pair.ends);
            if !self.is_lite {
                // A child is often next, so the wait for its label begins with that for this one.
                for child in caches[direction].known_children(pair.ends[direction]) {
                    ends[direction] = child;
                    closed.prefetch(Pair { ends, ..pair }.key());
                    caches[direction].prefetch(child);
                }
                let mut entry = closed.entry(pair.key());
                if entry.label(Forward) == Label::closed(pair.g()) {
                    continue;
                }
                entry.set(Forward, Label::closed(pair.g()));
            }

            let (cache, parent) = (&mut caches[direction], pair.ends[direction]);
            cache.expand_once(graph, parent, direction, meter)?;
            let estimate = heuristic.aimed_at(states[direction.opposite()], direction);
            let mut estimated = 0;
            let generated = cache.follow_edges(parent, |child, state, cost| {
                ends[direction] = child;
                let (g, h) = (pair.g() + cost, estimate(state));
                let next = Pair::new(ends, g, direction.opposite());
                estimated += 1;
                if h < INFINITE {
                    open.push(g + h, g, next);
                }
            });
            meter.generated(generated);
            meter.estimated(estimated);
        }
        Ok(None)
    }
}
