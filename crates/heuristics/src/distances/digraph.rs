//! A flat copy of a graph, so that preprocessing is compiled once for all graph types.

use halfway_graphs::{CancelToken, Cost, Direction, Graph, Stream, prefetch};
use rand::RngExt;

use crate::BuildError;
use crate::cache::Key;

/// The arcs of one direction, without loops. Nodes are the graph's own indices.
pub(crate) struct Adjacency {
    /// Where each node's arcs begin and end.
    spans: Vec<[u32; 2]>,
    heads: Vec<u32>,
    costs: Vec<Cost>,
    /// The median cost of a sample of the arcs.
    pub(super) usual_cost: Cost,
}

impl Adjacency {
    /// The head and cost of each arc that leaves `node`.
    #[inline(always)]
    pub(crate) fn of(&self, node: u32) -> impl Iterator<Item = (u32, Cost)> {
        let [begin, end] = self.spans[node as usize].map(|place| place as usize);
        let heads = self.heads[begin..end].iter().copied();
        heads.zip(self.costs[begin..end].iter().copied())
    }

    /// A hint that the arcs of `node` will be asked for.
    #[inline(always)]
    pub(super) fn prefetch(&self, node: u32) {
        let [begin, end] = self.spans[node as usize].map(|place| place as usize);
        for place in [begin, end] {
            prefetch(self.heads.as_ptr().wrapping_add(place));
            prefetch(self.costs.as_ptr().wrapping_add(place));
        }
    }
}

fn median_of_sample(costs: &[Cost]) -> Cost {
    let mut sample: Vec<Cost> = costs
        .iter()
        .copied()
        .step_by((costs.len() / 256) | 1)
        .collect();
    sample.sort_unstable();
    sample.get(sample.len() / 2).copied().unwrap_or(0)
}

pub(crate) struct Digraph {
    /// The indices that belong to a state. On a grid, those of blocked cells do not.
    pub(crate) nodes: Vec<u32>,
    /// Forward, and then backward unless the graph is undirected.
    sides: Vec<Adjacency>,
}

/// How large a graph's copy will be.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) indices: u64,
    pub(crate) nodes: u64,
    pub(crate) arcs: u64,
    /// The memory of the copy.
    pub(crate) bytes: u64,
}

impl Size {
    pub(crate) fn of<G: Graph>(graph: &G, states: impl Iterator<Item = G::State>) -> Self {
        let (indices, mut nodes, mut arcs) = (graph.index_bound().unwrap_or(0) as u64, 0, 0);
        for state in states {
            nodes += 1;
            graph.neighbours(state, Direction::Forward, |_| arcs += 1);
        }
        let sides = if graph.facts().undirected { 1 } else { 2 };
        let bytes = sides * (8 * indices + 12 * arcs) + 4 * nodes;
        Self {
            indices,
            nodes,
            arcs,
            bytes,
        }
    }
}

impl Digraph {
    pub(crate) fn copy<G: Graph>(
        graph: &G,
        states: impl Iterator<Item = G::State> + Clone,
        cancel: &CancelToken,
    ) -> Result<Self, BuildError> {
        let narrow = |number: usize| u32::try_from(number).map_err(|_| BuildError::NotIndexed);
        let bound = narrow(graph.index_bound().ok_or(BuildError::NotIndexed)?)?;
        let index = |state| graph.index(state) as u32;
        let copy_side = |&direction| {
            let mut spans = vec![[0; 2]; bound as usize];
            let (mut heads, mut costs) = (Vec::new(), Vec::new());
            for state in states.clone() {
                cancel.check()?;
                let begin = heads.len() as u32;
                graph.neighbours(state, direction, |edge| {
                    if edge.to != state {
                        heads.push(index(edge.to));
                        costs.push(edge.cost);
                    }
                });
                spans[index(state) as usize] = [begin, narrow(heads.len())?];
            }
            Ok::<_, BuildError>(Adjacency {
                usual_cost: median_of_sample(&costs),
                spans,
                heads,
                costs,
            })
        };
        let directions = &Direction::BOTH[..if graph.facts().undirected { 1 } else { 2 }];
        Ok(Self {
            sides: directions.iter().map(copy_side).collect::<Result<_, _>>()?,
            nodes: states.map(index).collect(),
        })
    }

    pub(crate) fn index_bound(&self) -> usize {
        self.sides[0].spans.len()
    }

    pub(crate) fn is_undirected(&self) -> bool {
        self.sides.len() == 1
    }

    pub(crate) fn arcs(&self, direction: Direction) -> &Adjacency {
        &self.sides[direction.index() % self.sides.len()]
    }

    /// Adds the whole graph to a cache key.
    pub(crate) fn identify(&self, key: Key) -> Key {
        let Adjacency {
            spans,
            heads,
            costs,
            ..
        } = &self.sides[0];
        let key = key.with(&[self.sides.len() as u64]).with(&self.nodes);
        key.with(spans).with(heads).with(costs)
    }

    pub(crate) fn random_node(&self, stream: &mut Stream) -> u32 {
        self.nodes[stream.random_range(0..self.nodes.len() as u32) as usize]
    }

    /// A uniform choice of `count` different nodes, or all if there are fewer.
    pub(crate) fn random_nodes(&self, count: usize, stream: &mut Stream) -> Vec<u32> {
        let mut nodes = self.nodes.clone();
        let all = nodes.len();
        for place in 0..count.min(all) {
            nodes.swap(
                place,
                stream.random_range(place as u32..all as u32) as usize,
            );
        }
        nodes[..count.min(all)].to_vec()
    }
}
