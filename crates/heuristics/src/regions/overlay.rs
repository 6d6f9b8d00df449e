//! A much smaller graph with the same distances between regions.
//!
//! Think of each region as having a source, with an arc of no cost to each of its nodes, and a sink
//! with one from each. Contracting a node joins what leads into it to what leads out of it, sources
//! and sinks included, and so changes no distance from a source to a sink. Nodes are contracted for
//! as long as that is cheap, which on a road map leaves few.

use std::mem::take;

use halfway_graphs::{CancelToken, Cancelled, Cost, Direction};

use super::partition::Partition;
use crate::distances::{Digraph, Links};

/// Each round contracts nodes with at most so many arcs in and out together.
const ROUNDS: [usize; 12] = [2, 2, 4, 4, 6, 6, 8, 8, 10, 12, 16, 20];
/// A contraction may add so many more arcs than it removes.
const ALLOWED_GROWTH: usize = 4;
/// Lists are searched linearly, so a node with a longer one keeps itself and its neighbours.
const LONGEST_LIST: usize = 64;

#[derive(Clone, Default)]
struct Vertex {
    leaving: Links,
    entering: Links,
    /// The regions that reach it, and those that it reaches, through contracted nodes only.
    sources: Links,
    sinks: Links,
}

impl Vertex {
    fn is_too_dense(&self) -> bool {
        let lists = [&self.leaving, &self.entering, &self.sources, &self.sinks];
        lists.iter().any(|list| list.0.len() > LONGEST_LIST)
    }
}

/// What is left. Its nodes are numbered anew.
pub(super) struct Overlay {
    /// By node: its arcs, and the regions that it leads to.
    pub(super) arcs: Vec<Links>,
    pub(super) exits: Vec<Links>,
    /// By region: the nodes that it leads to, and the regions that it reaches past no such node.
    pub(super) entrances: Vec<Links>,
    pub(super) direct: Vec<Links>,
}

struct Contraction {
    vertices: Vec<Vertex>,
    direct: Vec<Links>,
    /// The tail, head and cost of each arc that the contraction in question would add.
    shortcuts: Vec<(u32, u32, Cost)>,
}

impl Overlay {
    /// The memory that is held during [`contract`](Self::contract), and after it. The allocator
    /// keeps that of the many short lists.
    pub(super) fn bytes(graph: crate::distances::Size) -> (u64, u64) {
        let lists = 112 * graph.nodes + 40 * graph.arcs;
        (
            lists + graph.indices * (size_of::<Vertex>() as u64 + 8),
            lists,
        )
    }

    pub(super) fn contract(
        graph: &Digraph,
        partition: &Partition,
        cancel: &CancelToken,
    ) -> Result<Self, Cancelled> {
        let mut vertices = vec![Vertex::default(); graph.index_bound()];
        for &node in &graph.nodes {
            cancel.check()?;
            let region = Links(vec![(partition.region_of[node as usize].into(), 0)]);
            vertices[node as usize] = Vertex {
                leaving: Links::cheapest(graph.arcs(Direction::Forward).of(node)),
                entering: Links::cheapest(graph.arcs(Direction::Backward).of(node)),
                sources: region.clone(),
                sinks: region,
            };
        }
        let mut contraction = Contraction {
            vertices,
            direct: vec![Links::default(); partition.count()],
            shortcuts: Vec::new(),
        };
        let mut left = graph.nodes.clone();
        for most_arcs in ROUNDS {
            left.retain(|&node| {
                cancel.is_cancelled() || !contraction.try_to_contract(node, most_arcs)
            });
            cancel.check()?;
        }
        Ok(contraction.finish(&left))
    }
}

impl Contraction {
    fn try_to_contract(&mut self, node: u32, most_arcs: usize) -> bool {
        let vertex = &self.vertices[node as usize];
        let (entering, leaving) = (&vertex.entering.0, &vertex.leaving.0);
        let arcs = entering.len() + leaving.len();
        let is_too_dense = |link: &(u32, Cost)| self.vertices[link.0 as usize].is_too_dense();
        if arcs > most_arcs
            || vertex.is_too_dense()
            || entering.iter().chain(leaving).any(is_too_dense)
        {
            return false;
        }
        self.shortcuts.clear();
        for &(tail, cost_in) in entering {
            for &(head, cost_out) in leaving {
                let cost = cost_in + cost_out;
                if tail != head && !self.has_detour(tail, head, node, cost) {
                    self.shortcuts.push((tail, head, cost));
                }
            }
            if self.shortcuts.len() > arcs + ALLOWED_GROWTH {
                return false;
            }
        }

        let vertex = take(&mut self.vertices[node as usize]);
        for &(tail, cost) in &vertex.entering.0 {
            let before = &mut self.vertices[tail as usize];
            before.leaving.remove(node);
            before.sinks.merge(&vertex.sinks, cost);
        }
        for &(head, cost) in &vertex.leaving.0 {
            let after = &mut self.vertices[head as usize];
            after.entering.remove(node);
            after.sources.merge(&vertex.sources, cost);
        }
        for &(tail, head, cost) in &self.shortcuts {
            self.vertices[tail as usize].leaving.lower(head, cost);
            self.vertices[head as usize].entering.lower(tail, cost);
        }
        for &(region, cost) in &vertex.sources.0 {
            self.direct[region as usize].merge(&vertex.sinks, cost);
        }
        true
    }

    /// Whether one or two arcs lead from `tail` to `head` for at most `cost`, and not by `avoided`.
    fn has_detour(&self, tail: u32, head: u32, avoided: u32, cost: Cost) -> bool {
        let into_head = &self.vertices[head as usize].entering;
        let mut firsts = self.vertices[tail as usize].leaving.0.iter();
        firsts.any(|&(middle, first)| {
            let is_short = |second| first + second <= cost;
            first <= cost
                && middle != avoided
                && (middle == head || into_head.cost(middle).is_some_and(is_short))
        })
    }

    fn finish(mut self, left: &[u32]) -> Overlay {
        let mut numbers = vec![0; self.vertices.len()];
        for (number, &node) in (0..).zip(left) {
            numbers[node as usize] = number;
        }
        let mut overlay = Overlay {
            arcs: Vec::new(),
            exits: Vec::new(),
            entrances: vec![Links::default(); self.direct.len()],
            direct: self.direct,
        };
        for (number, &node) in (0..).zip(left) {
            let mut vertex = take(&mut self.vertices[node as usize]);
            for link in &mut vertex.leaving.0 {
                link.0 = numbers[link.0 as usize];
            }
            for &(region, cost) in &vertex.sources.0 {
                overlay.entrances[region as usize].0.push((number, cost));
            }
            overlay.arcs.push(vertex.leaving);
            overlay.exits.push(vertex.sinks);
        }
        overlay
    }
}
