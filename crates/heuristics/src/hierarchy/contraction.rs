//! Choosing the order of the nodes, and contracting them in it.
//!
//! A node's *importance* is its level, which is one above the highest of its contracted neighbours,
//! plus the arcs that contracting it would add for each that it removes, plus the same ratio for the
//! arcs of the graph that those stand for. It is worked out again when the node is next in line,
//! and the node goes back if it has lost its turn.
//!
//! Work is counted in arcs looked at. A little is allowed from the start, and the rest is earned by
//! making the graph smaller. So the contraction soon stops on a graph that it cannot shrink.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use halfway_graphs::{Direction, Reservation};

use super::link::{Far, Link, Side};
use super::routes::{Route, Routes};
use super::witness::Witnesses;
use crate::distances::{Digraph, Links};
use crate::{BuildError, BuildOptions};

/// The importance of one level.
const LEVEL: u64 = 1000;
/// A node with more pairs of an arc in and an arc out is not contracted.
const MOST_PAIRS: usize = 1 << 14;
const TOO_DENSE: u32 = u32::MAX;
/// A search for witnesses follows so many arcs, for each pair that the node has.
const WITNESS_ARCS_PER_PAIR: usize = 16;
const MOST_WITNESS_ARCS: usize = 4000;
/// The work allowed from the start, for each arc of the graph,
const FIRST_WORK_PER_ARC: u64 = 64;
/// but a small graph may always take this much.
const LEAST_WORK: u64 = 50_000_000;
/// The work earned for each arc that the graph has lost, shortcuts deducted.
const WORK_PER_LOST_ARC: u64 = 1000;
/// The arrays by node: lists, distances, levels, the queue and the order.
const BYTES_PER_NODE: usize = 2 * size_of::<Links<Far>>() + 24;
/// Lists double as they grow.
const BYTES_PER_LINK: usize = 2 * size_of::<Link>();

/// A graph with some nodes contracted. Those keep their links, but no link leads to them.
pub(super) struct Contracted {
    /// Forward, and then backward unless the graph is undirected.
    pub(super) sides: Vec<Side>,
    pub(super) routes: Routes,
    /// The contracted nodes, from the first to go.
    pub(super) order: Vec<u32>,
    /// The links that have been made, on all sides.
    pub(super) links: usize,
}

impl Contracted {
    pub(super) fn bytes(&self) -> usize {
        self.sides[0].len() * BYTES_PER_NODE + self.links * BYTES_PER_LINK + self.routes.bytes()
    }

    fn backward(&self) -> usize {
        self.sides.len() - 1
    }
}

struct Contraction {
    graph: Contracted,
    levels: Vec<u32>,
    witnesses: Witnesses,
    /// The link in and the link out of each shortcut that the node last weighed would need.
    shortcuts: Vec<[Link; 2]>,
    /// The arcs looked at so far.
    work: u64,
    /// The links between nodes that are not contracted, on all sides.
    links_left: usize,
}

pub(super) fn contract(
    graph: Digraph,
    held: &mut Reservation,
    options: &BuildOptions<'_>,
) -> Result<Contracted, BuildError> {
    let BuildOptions {
        progress, cancel, ..
    } = options;
    let mut contraction = Contraction::new(graph, held)?;
    let nodes = contraction.levels.len() as u32;
    let links = contraction.links_left;
    let first_work = LEAST_WORK.max(FIRST_WORK_PER_ARC * links as u64);
    let mut queue = BinaryHeap::with_capacity(nodes as usize);
    for node in 0..nodes {
        cancel.check()?;
        let importance = if contraction.work > first_work / 2 {
            contraction.guess(node)
        } else {
            contraction.weigh(node)
        };
        queue.push(Reverse((importance, node)));
    }
    while let Some(Reverse((before, node))) = queue.pop() {
        cancel.check()?;
        let earned = WORK_PER_LOST_ARC * links.saturating_sub(contraction.links_left) as u64;
        if contraction.work > first_work + earned || contraction.graph.routes.len() > Routes::MAX {
            break;
        }
        let importance = contraction.weigh(node);
        let next = queue.peek().map_or(TOO_DENSE, |&Reverse((next, _))| next);
        if importance == TOO_DENSE && before == TOO_DENSE {
            continue;
        }
        if importance > next || importance == TOO_DENSE {
            queue.push(Reverse((importance, node)));
            continue;
        }
        contraction.contract(node);
        held.resize(contraction.graph.bytes() as u64)?;
        let done = contraction.graph.order.len() as u64;
        if done.is_multiple_of(1024) {
            progress(done, nodes.into());
        }
    }
    progress(nodes.into(), nodes.into());
    Ok(contraction.graph)
}

impl Contraction {
    fn new(graph: Digraph, held: &mut Reservation) -> Result<Self, BuildError> {
        let nodes = graph.index_bound();
        let directions = &Direction::BOTH[..if graph.is_undirected() { 1 } else { 2 }];
        let arcs = |direction, node| graph.arcs(direction).of(node);
        let count = |&node: &u32| arcs(Direction::Forward, node).count();
        let links = directions.len() * graph.nodes.iter().map(count).sum::<usize>();
        held.resize((nodes * BYTES_PER_NODE + links * BYTES_PER_LINK) as u64)?;
        let route = Route::ARC;
        let links_of = |direction, node| {
            Links::cheapest(arcs(direction, node).map(|(node, cost)| (Far { node, route }, cost)))
        };
        let side = |&direction| {
            (0..nodes as u32)
                .map(|node| links_of(direction, node))
                .collect()
        };
        let sides = directions.iter().map(side).collect();
        drop(graph);
        Ok(Self {
            graph: Contracted {
                sides,
                routes: Routes::new(),
                order: Vec::with_capacity(nodes),
                links,
            },
            levels: vec![0; nodes],
            witnesses: Witnesses::new(nodes),
            shortcuts: Vec::new(),
            work: 0,
            links_left: links,
        })
    }

    /// The importance that `node` would have at the start if half its pairs needed a shortcut.
    fn guess(&self, node: u32) -> u32 {
        let [leaving, entering] =
            [0, self.graph.backward()].map(|side| self.graph.sides[side][node as usize].0.len());
        if leaving * entering > MOST_PAIRS {
            return TOO_DENSE;
        }
        // Each shortcut counts once as an arc, and twice for the arcs that it stands for.
        (3 * LEVEL as usize * leaving * entering / 2 / (leaving + entering).max(1)) as u32
    }

    /// Finds the shortcuts that contracting `node` would need, and returns its importance.
    fn weigh(&mut self, node: u32) -> u32 {
        self.shortcuts.clear();
        let backward = self.graph.backward();
        let Contracted { sides, routes, .. } = &mut self.graph;
        let pairs = sides[0][node as usize].0.len() * sides[backward][node as usize].0.len();
        if pairs > MOST_PAIRS {
            return TOO_DENSE;
        }
        (sides[0][node as usize].0).sort_unstable_by_key(|&(head, cost)| (cost, head));
        let (leaving, entering) = (
            &sides[0][node as usize].0,
            &sides[backward][node as usize].0,
        );
        let most_arcs = (WITNESS_ARCS_PER_PAIR * pairs).min(MOST_WITNESS_ARCS);
        for (position, &link) in entering.iter().enumerate() {
            // Without directions, each pair is met once.
            let onward = &leaving[..if backward == 0 {
                position
            } else {
                leaving.len()
            }];
            let followed = self
                .witnesses
                .search(&sides[0], node, link, onward, most_arcs);
            self.work += (followed + onward.len()) as u64;
            let needed = onward
                .iter()
                .filter(|&&out| !self.witnesses.has_witness(link.1, out));
            self.shortcuts.extend(needed.map(|&out| [link, out]));
        }

        let hops = |link: &Link| u64::from(routes.hops(link.0.route));
        let removed = sides.iter().flat_map(|side| &side[node as usize].0);
        let arcs = LEVEL * self.shortcuts.len() as u64 / (removed.clone().count() as u64).max(1);
        let added_hops: u64 = self.shortcuts.as_flattened().iter().map(hops).sum();
        let hops = LEVEL * added_hops / removed.map(hops).sum::<u64>().max(1);
        let importance = LEVEL * u64::from(self.levels[node as usize]) + arcs + hops;
        importance.min(u64::from(TOO_DENSE) - 1) as u32
    }

    /// Contracts the node that was weighed last.
    fn contract(&mut self, node: u32) {
        let backward = self.graph.backward();
        let Contracted { sides, routes, .. } = &mut self.graph;
        for side in 0..=backward {
            let links = std::mem::take(&mut sides[side][node as usize]);
            self.links_left -= 2 * links.0.len();
            for &(far, _) in &links.0 {
                let back = &mut sides[backward - side][far.node as usize];
                self.work += back.0.len() as u64;
                back.remove(node);
                let above = self.levels[node as usize] + 1;
                self.levels[far.node as usize] = self.levels[far.node as usize].max(above);
            }
            sides[side][node as usize] = links;
        }
        for &[(tail, cost_in), (head, cost_out)] in &self.shortcuts {
            let route = routes.join(tail.route.reversed(), node, head.route);
            let ways = [
                (0, tail.node, head.node, route),
                (backward, head.node, tail.node, route.reversed()),
            ];
            for (side, near, node, route) in ways {
                let links = &mut sides[side][near as usize];
                self.work += links.0.len() as u64;
                let before = links.0.len();
                links.lower(Far { node, route }, cost_in + cost_out);
                self.links_left += links.0.len() - before;
            }
        }
        self.graph.links += self.shortcuts.len() * sides.len();
        self.graph.order.push(node);
    }
}
