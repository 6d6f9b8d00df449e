//! Holding a graph and a heuristic against the facts that they state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use halfway_graphs::{Cost, Direction, Edge, Edges, Graph, INFINITE, LANES, MAX_PATH_COST};
use halfway_heuristics::Heuristic;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Problem;

/// How many states are looked at around each end of the query.
const MOST_STATES: usize = 20_000;

/// Checks the graph and the heuristic of `problem` at the 20,000 states nearest to each end of the
/// query, which on a small instance are all that matter.
///
/// - **The graph:** its edges keep to the stated costs and divisor, come in the same order each
///   time, are the same forward and backward, and have twins if it is called undirected. If it
///   numbers its states, no two share a number.
/// - **The heuristic**, in both directions: it keeps its error bound, is admissible and
///   consistent if it says so, and gives the same estimate move by move as from scratch. Its
///   estimates between two states are checked against the ends of the query.
///
/// # Panics
/// At the first fact that is false, naming it and the states that show it.
pub fn check_facts<G: Graph, H: Heuristic<G::State>>(problem: Problem<'_, G, H>) {
    let mut numbered = FxHashMap::default();
    for direction in Direction::BOTH {
        for (state, distance) in nearest(problem.graph, problem.query.origin(direction), direction)
        {
            check_edges(problem.graph, state);
            check_index(problem.graph, state, &mut numbered);
            check_moves(problem, state);
            check_lanes(problem, state);
            check_estimate(problem, state, direction.opposite(), distance);
        }
    }
}

fn edges<G: Graph>(graph: &G, state: G::State, direction: Direction) -> Vec<Edge<G::State>> {
    let mut edges = Vec::new();
    graph.neighbours(state, direction, |edge| edges.push(edge));
    edges
}

/// The states nearest to `origin` with their distances, by a plain Dijkstra.
fn nearest<G: Graph>(graph: &G, origin: G::State, direction: Direction) -> Vec<(G::State, Cost)> {
    // States have no order, so the queue holds their places in `reached`.
    let (mut reached, mut queue) = (vec![origin], BinaryHeap::from([Reverse((0, 0))]));
    let (mut closed, mut nearest) = (FxHashSet::default(), Vec::new());
    while let Some(Reverse((distance, place))) = queue.pop()
        && nearest.len() < MOST_STATES
    {
        let state = reached[place];
        if closed.insert(state) {
            nearest.push((state, distance));
            for edge in edges(graph, state, direction) {
                queue.push(Reverse((edge.cost.saturating_add(distance), reached.len())));
                reached.push(edge.to);
            }
        }
    }
    nearest
}

fn check_edges<G: Graph>(graph: &G, state: G::State) {
    let facts = graph.facts();
    assert!(facts.divisor > 0, "the graph's `divisor` is 0");
    for direction in Direction::BOTH {
        let found = edges(graph, state, direction);
        assert!(
            found == edges(graph, state, direction),
            "the {direction:?} edges of {state:?} differ from one visit to the next"
        );
        for Edge { to, cost, .. } in found {
            let edge = format_args!("the {direction:?} edge from {state:?} to {to:?} costs {cost}");
            let leads_back = |direction| {
                let mut back = edges(graph, to, direction).into_iter();
                back.any(|back| back.to == state && back.cost == cost)
            };
            assert!(
                cost >= facts.least_cost || to == state,
                "{edge}, below the graph's `least_cost`"
            );
            assert!(
                cost <= facts.greatest_cost,
                "{edge}, above the graph's `greatest_cost`"
            );
            assert!(
                cost.is_multiple_of(facts.divisor),
                "{edge}, which is no multiple of the graph's `divisor`"
            );
            assert!(
                leads_back(direction.opposite()),
                "{edge}, but the opposite direction has no such edge"
            );
            assert!(
                !facts.undirected || leads_back(direction),
                "{edge} and has no twin, but the graph is called `undirected`"
            );
        }
    }
}

fn check_index<G: Graph>(graph: &G, state: G::State, numbered: &mut FxHashMap<usize, G::State>) {
    let Some(bound) = graph.index_bound() else {
        return;
    };
    let index = graph.index(state);
    assert!(
        index < bound,
        "the `index` of {state:?} is {index}, not below the `index_bound` {bound}"
    );
    let first = *numbered.entry(index).or_insert(state);
    assert!(
        first == state,
        "{first:?} and {state:?} have the same `index`"
    );
    for edge in Direction::BOTH
        .map(|side| edges(graph, state, side))
        .concat()
    {
        assert!(
            graph.index_across(index, edge) == graph.index(edge.to),
            "`index_across` from {state:?} is not the `index` of {:?}",
            edge.to
        );
    }
}

/// How both estimates change along the edges at `state`.
fn check_moves<G: Graph, H: Heuristic<G::State>>(problem: Problem<'_, G, H>, state: G::State) {
    let heuristic = problem.heuristic;
    for towards in Direction::BOTH {
        let (here, updated) = (
            heuristic.estimate(state, towards),
            heuristic.around(state, towards),
        );
        assert!(
            here <= MAX_PATH_COST || here == INFINITE,
            "the {towards:?} estimate of {state:?} is {here}, above `MAX_PATH_COST` but not `INFINITE`"
        );
        for direction in Direction::BOTH {
            for edge in edges(problem.graph, state, direction) {
                let (to, there) = (edge.to, heuristic.estimate(edge.to, towards));
                assert!(
                    updated(edge) == there,
                    "`around` {state:?} gives {} for {to:?}, whose {towards:?} estimate is {there}",
                    updated(edge)
                );
                assert!(
                    !heuristic.facts().consistent
                        || direction != towards
                        || here <= there + edge.cost,
                    "the {towards:?} estimate falls from {here} at {state:?} to {there} at {to:?}, \
                     over an edge of cost {}, but the heuristic is called `consistent`",
                    edge.cost
                );
            }
        }
    }
}

/// That every way to get the edges and their estimates gives the same.
fn check_lanes<G: Graph, H: Heuristic<G::State>>(problem: Problem<'_, G, H>, state: G::State) {
    for direction in Direction::BOTH {
        let found = edges(problem.graph, state, direction);
        assert!(
            found.len() <= G::MOST_EDGES,
            "{state:?} has more edges than `MOST_EDGES`"
        );
        let mut real = Vec::new();
        problem
            .graph
            .padded_neighbours(state, direction, |edge, is_real| {
                assert!(
                    found.contains(&edge),
                    "{state:?} is padded with an edge that it lacks"
                );
                real.extend(is_real.then_some(edge));
            });
        assert_eq!(
            real, found,
            "the `padded_neighbours` of {state:?} differ from its `neighbours`"
        );
        if G::MOST_EDGES < usize::MAX {
            let each =
                (0..found.len()).map(|position| problem.graph.edge(state, direction, position));
            assert!(
                each.eq(found.iter().copied()),
                "an `edge` of {state:?} differs from its `neighbours`"
            );
        }
        if G::MOST_EDGES > LANES {
            continue;
        }
        let (mut all, mut estimates) = (Edges::default(), [0; LANES]);
        problem.graph.edges(state, direction, &mut all);
        assert!(
            (0..all.len)
                .map(|lane| all.get(lane))
                .eq(found.iter().copied()),
            "the {direction:?} `edges` of {state:?} differ from its `neighbours`"
        );
        for towards in Direction::BOTH {
            (problem.heuristic).estimate_edges(state, &all, towards, &mut estimates);
            assert!(
                (found.iter().zip(estimates))
                    .all(|(edge, h)| h == problem.heuristic.estimate(edge.to, towards)),
                "`estimate_edges` at {state:?} differs from the {towards:?} `estimate`"
            );
        }
    }
}

/// The estimate of a state whose true distance `towards` its target is known.
fn check_estimate<G: Graph, H: Heuristic<G::State>>(
    problem: Problem<'_, G, H>,
    state: G::State,
    towards: Direction,
    distance: Cost,
) {
    let (heuristic, facts) = (problem.heuristic, problem.heuristic.facts());
    let estimate = heuristic.estimate(state, towards);
    assert!(
        estimate <= distance || !facts.admissible,
        "the {towards:?} estimate of {state:?} is {estimate}, above its true distance {distance}"
    );
    assert!(
        distance.saturating_sub(estimate) <= facts.error_bound.unwrap_or(INFINITE),
        "the {towards:?} estimate of {state:?} is {estimate}, which is short of its true distance \
         {distance} by more than the heuristic's `error_bound`"
    );
    if facts.between_any_states {
        let (from, to) = match towards {
            Direction::Forward => (state, problem.query.goal),
            Direction::Backward => (problem.query.start, state),
        };
        let estimate = heuristic.between(from, to);
        assert!(
            estimate <= distance || !facts.admissible,
            "the estimate `between` {from:?} and {to:?} is {estimate}, above the true distance {distance}"
        );
    }
}
