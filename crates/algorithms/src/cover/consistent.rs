//! The covers of GMX_C and GMX_CU, found from as few nodes as possible.
//!
//! A minimum cover of the nodes counted so far is one of the whole graph if it covers the other
//! edges too. No term of the bound falls along a path, so it is enough to look at the waiting
//! nodes: none may be joined to another, nor to a counted node outside the cover. Those that are
//! get counted, and the cover is found anew. On puzzles this leaves most nodes with f < C* unseen.

use halfway_graphs::{Cost, Direction, GraphFacts};

use super::flow::{self, Vertex};
use super::groups::CountedGroups;
use super::neighbour_tree::{NeighbourTree, TERMS, TermShares};
use super::node_counter::NodeCounter;
use crate::engine::{BothWays, Values};
use crate::{Bound, Limit};

/// A flow costs about as much for each group as expanding this many nodes. Where groups are
/// smaller, as on maps, all nodes are counted and there is one flow.
const NODES_PER_GROUP: u64 = 32;
/// A flow on no more groups than this costs next to nothing.
const FEW_GROUPS: u64 = 64;
/// Between two flows, a side grows by at most this fraction of all nodes counted.
const GROWTH_DIVISOR: u64 = 8;

/// Which groups are joined.
pub(super) struct EdgeRule {
    optimum: Cost,
    facts: GraphFacts,
    terms: [Bound; TERMS],
}

impl EdgeRule {
    pub(super) fn new(optimum: Cost, facts: GraphFacts, is_undirected: bool) -> Self {
        // The bounds that are a single term each. Repeating a term changes nothing.
        let numbers = if is_undirected {
            [1, 2, 3, 8, 9]
        } else {
            [1, 2, 3, 3, 3]
        };
        Self {
            optimum,
            facts,
            terms: numbers.map(|number| Bound::ALL[number - 1]),
        }
    }

    /// A group's share of each term, less C* on the forward side.
    fn keys(&self, values: Values, direction: Direction) -> TermShares {
        TermShares(self.terms.map(|term| {
            let key = term.key(direction, values);
            match direction {
                Direction::Forward => key - term.allowance(self.optimum, &self.facts),
                Direction::Backward => key,
            }
        }))
    }

    fn vertices(&self, groups: &CountedGroups, direction: Direction) -> Vec<Vertex> {
        let counted = groups.all().iter().filter(|group| group.nodes > 0);
        let vertices = counted.map(|group| Vertex {
            keys: self.keys(group.values, direction),
            weight: group.nodes,
        });
        vertices.collect()
    }

    /// Whether the b-bound shows that no two waiting nodes are joined.
    fn separates(&self, BothWays([forward, backward]): &BothWays<CountedGroups>) -> bool {
        forward.least_b() + backward.least_b() >= 2 * self.optimum
    }
}

/// The size of a minimum cover.
pub(super) fn cover(counter: &mut dyn NodeCounter, rule: &EdgeRule) -> Result<u64, Limit> {
    let mut charge = counter.account().charge();
    loop {
        while !(rule.separates(counter.groups()) && is_flow_cheap(counter.groups())) {
            match counter.smaller_side() {
                Some(side) => counter.advance(side)?,
                None => break,
            }
        }
        let (groups, nodes) = totals(counter.groups());
        charge.request(groups as usize * flow::BYTES_PER_VERTEX)?;
        let sides = Direction::BOTH.map(|side| rule.vertices(&counter.groups()[side], side));
        let cover = flow::minimum_cover(sides, &mut || counter.step())?;

        for side in Direction::BOTH {
            let uncovered = &cover.uncovered[side.opposite().index()];
            count_neighbours(counter, rule, side, uncovered, nodes / GROWTH_DIVISOR)?;
        }
        if totals(counter.groups()).1 == nodes {
            return Ok(cover.weight);
        }
    }
}

/// Counts the nodes of one side that are joined to any of `uncovered`, until there are more than
/// `most`. The ancestors of such a node are joined to it too, so none is reached by a detour.
fn count_neighbours(
    counter: &mut dyn NodeCounter,
    rule: &EdgeRule,
    direction: Direction,
    uncovered: &NeighbourTree,
    most: u64,
) -> Result<(), Limit> {
    let enough = counter.groups()[direction].nodes() + most;
    while let Some(values) = counter.groups()[direction].next_values() {
        if counter.groups()[direction].nodes() > enough {
            break;
        }
        if uncovered.find(&rule.keys(values, direction)).is_some() {
            counter.advance(direction)?;
        } else {
            counter.step()?;
            counter.groups()[direction].set_next_aside();
        }
    }
    counter.groups()[direction].restore();
    Ok(())
}

/// The number of groups, and of the nodes counted in them.
fn totals(BothWays([forward, backward]): &BothWays<CountedGroups>) -> (u64, u64) {
    let groups = forward.all().len() + backward.all().len();
    (groups as u64, forward.nodes() + backward.nodes())
}

fn is_flow_cheap(groups: &BothWays<CountedGroups>) -> bool {
    let (groups, nodes) = totals(groups);
    groups <= FEW_GROUPS || nodes >= NODES_PER_GROUP * groups
}
