//! NBA*: bidirectional A* that needs no balanced heuristic.

use halfway_graphs::{Direction, Graph, INFINITE, Path};
use halfway_heuristics::Heuristic;

use super::{Successor, estimates_at_origins, expand};
use crate::engine::{Frontier, Incumbent, Keys, Label, Meter, Node, Rejection, Successors};
use crate::{Limit, Needs, Problem, Search};

/// NBA*, Algorithm 1 of Pijls and Post (2009). The sides take turns, and each node is selected at
/// most once, by one of them. It is then rejected, or else stabilised, which counts as an expansion.
///
/// - **Key:** f = g + h. Ties are broken as [`Frontier`] says.
/// - **Rejects** a node if its f reaches the incumbent L
///   ([`rejected_by_own_bound`](crate::Counts::rejected_by_own_bound)), or else if
///   g + f̃ − h_opposite does, where f̃ is the other side's least f
///   ([`rejected_by_opposite_bound`](crate::Counts::rejected_by_opposite_bound)).
/// - **Stops** when a side has no node left.
/// - **Needs** a consistent heuristic. **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Nba;

impl Search for Nba {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let (graph, heuristic) = (problem.graph, problem.heuristic);
        meter.lower_bound(0);
        let Some(mut least_f) = estimates_at_origins(problem, meter) else {
            return Ok(None);
        };
        let mut frontier = Frontier::new(graph, Keys::rising(2), meter.ledger())?;
        let mut successors = Successors::new();
        let mut incumbent = Incumbent::new(problem.query);
        for direction in Direction::BOTH {
            let origin = problem.query.origin(direction);
            frontier.open(direction, origin, 0, least_f[direction.index()]);
        }

        let mut direction = Direction::Forward;
        let ending = loop {
            let Some(node) = select(&mut frontier, direction) else {
                break Ok(());
            };
            let (length, opposite_f) = (incumbent.cost(), least_f[direction.opposite().index()]);
            meter.lower_bound(node.key.max(opposite_f).min(length));

            // No estimate is negative, so the second test often needs none.
            let fails_second_test = |meter: &mut Meter<'_, G::State>| {
                (node.g + opposite_f)
                    .checked_sub(length)
                    .is_some_and(|excess| {
                        meter.estimated(1);
                        excess >= heuristic.estimate(node.state, direction.opposite())
                    })
            };
            let turn = if node.key >= length {
                // From here on, this side fails the first test and the other side the second.
                frontier.expect_no_expansions();
                meter.reject(node.state, direction, Rejection::OwnBound);
                meter.step()
            } else if fails_second_test(meter) {
                meter.reject(node.state, direction, Rejection::OppositeBound);
                meter.step()
            } else {
                let estimate = heuristic.around(node.state, direction);
                expand(
                    &mut successors,
                    &mut frontier,
                    (node, direction),
                    meter,
                    #[inline(always)]
                    |next, meter| {
                        let Successor {
                            edge,
                            g,
                            known,
                            opposite,
                        } = next;
                        if known.is_closed() | opposite.is_closed() {
                            return None;
                        }
                        incumbent.offer(edge.to, g + opposite.g(), meter);
                        meter.estimated(1);
                        let h = estimate(edge);
                        (h < INFINITE).then_some(g + h)
                    },
                )
            };
            if turn.is_err() {
                break turn;
            }
            let Some(next) = best_in_middle(&mut frontier, direction) else {
                break Ok(());
            };
            least_f[direction.index()] = next.key;
            direction = direction.opposite();
        };
        meter.stored(frontier.stored());
        ending.map(|()| incumbent.path(frontier.nodes()))
    }
}

/// Closes and returns a side's best node in the paper's set M: those that neither side has closed.
#[inline(always)]
fn select<G: Graph>(
    frontier: &mut Frontier<'_, G>,
    direction: Direction,
) -> Option<Node<G::State>> {
    loop {
        let node = frontier.pop(direction)?;
        if !node.opposite.is_closed() {
            return Some(node);
        }
    }
}

/// The same node, left in M.
#[inline(always)]
fn best_in_middle<G: Graph>(
    frontier: &mut Frontier<'_, G>,
    direction: Direction,
) -> Option<Node<G::State>> {
    loop {
        let node = frontier.peek(direction)?;
        if !node.opposite.is_closed() {
            return Some(node);
        }
        frontier
            .entry(node.state)
            .set(direction, Label::closed(node.g));
    }
}
