//! The bidirectional searches of route planning, whose two sides simply take turns.
//!
//! They differ in their keys, in what they skip and in when they stop, so each has its own short
//! loop over the two steps here.

mod balanced;
mod biastar;
mod nba;

use halfway_graphs::{Cost, Direction, Edge, Graph, INFINITE};
use halfway_heuristics::Heuristic;

pub use balanced::Balanced;
pub use biastar::{BiAStar, Stop};
pub use nba::Nba;

use crate::engine::{Frontier, Label, Meter, Node, Successors};
use crate::{Limit, Problem};

/// Each side's estimate at its origin, or `None` if one proves that there is no path.
fn estimates_at_origins<G: Graph, H: Heuristic<G::State>>(
    problem: Problem<'_, G, H>,
    meter: &mut Meter<'_, G::State>,
) -> Option<[Cost; 2]> {
    meter.estimated(2);
    let estimates = Direction::BOTH.map(|direction| {
        let origin = problem.query.origin(direction);
        problem.heuristic.estimate(origin, direction)
    });
    (estimates[0].max(estimates[1]) < INFINITE).then_some(estimates)
}

/// A neighbour that an expansion has reached more cheaply than before.
struct Successor<S> {
    edge: Edge<S>,
    /// The cost of reaching it over `edge`.
    g: Cost,
    /// What the expanding side knew of it, and what the other side knows.
    known: Label,
    opposite: Label,
}

/// Expands `node`, and opens each such neighbour to which `key_of` gives a key.
#[inline(always)]
fn expand<G: Graph>(
    successors: &mut Successors<G::State>,
    frontier: &mut Frontier<'_, G>,
    (node, direction): (Node<G::State>, Direction),
    meter: &mut Meter<'_, G::State>,
    mut key_of: impl FnMut(Successor<G::State>, &mut Meter<'_, G::State>) -> Option<Cost>,
) -> Result<(), Limit> {
    meter.expand(node.state, direction, node.g)?;
    for &edge in successors.of(frontier.nodes(), node.state, node.g, direction, meter) {
        let g = node.g + edge.cost;
        let mut entry = frontier.entry(edge.to);
        let next = Successor {
            edge,
            g,
            known: entry.label(direction),
            opposite: entry.label(direction.opposite()),
        };
        if g < next.known.g()
            && let Some(key) = key_of(next, meter)
        {
            entry.set(direction, Label::open(g));
            frontier.push(direction, edge.to, g, key);
        }
    }
    Ok(())
}

/// The two origins, already taken off their open lists with these keys.
///
/// A search that takes each side's best node as soon as that side has expanded always knows both
/// least keys, without looking at a node twice.
fn take_origins<G: Graph, H>(
    problem: Problem<'_, G, H>,
    frontier: &mut Frontier<'_, G>,
    keys: [Cost; 2],
) -> [Node<G::State>; 2] {
    Direction::BOTH.map(|direction| {
        let state = problem.query.origin(direction);
        frontier.entry(state).set(direction, Label::closed(0));
        Node {
            state,
            g: 0,
            key: keys[direction.index()],
            opposite: Label::UNSEEN,
        }
    })
}
