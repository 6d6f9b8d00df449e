//! The minimum weighted vertex cover of a bipartite graph, as a maximum flow.
//!
//! Left vertices supply their weight and right vertices absorb theirs. A greedy sweep places most
//! of the flow, and Dinic's algorithm the rest, with levels counted from the sink so that paths of
//! all lengths are found in one phase. The edges are never listed: a [`NeighbourTree`] finds one
//! that leads to a vertex not yet visited.

use super::neighbour_tree::{LEAF, NeighbourTree, TERMS, TermShares};
use crate::Limit;

/// The most memory that [`minimum_cover`] needs for each vertex, its input and result included.
pub(super) const BYTES_PER_VERTEX: usize = 280;

const NONE: u32 = u32::MAX;

type Step<'a> = &'a mut dyn FnMut() -> Result<(), Limit>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub keys: TermShares,
    pub weight: u64,
}

pub(super) struct MinimumCover {
    pub weight: u64,
    /// The left and the right vertices that are not in the cover.
    pub uncovered: [NeighbourTree; 2],
}

/// Calls `step` often enough to keep to a time limit.
pub(super) fn minimum_cover(
    mut sides: [Vec<Vertex>; 2],
    step: Step<'_>,
) -> Result<MinimumCover, Limit> {
    for side in &mut sides {
        arrange(side, step)?;
    }
    let [left, right] = sides;
    let mut network = Network {
        left,
        right,
        flows: Vec::new(),
        total: 0,
    };
    network.fill_greedily(step)?;

    // A vertex that cannot reach the sink never will again.
    let mut live: Vec<u32> = (0..network.left.len() as u32).collect();
    loop {
        let mut phase = DinicPhase::new(&mut network, live, step)?;
        if phase.sources.is_empty() {
            return Ok(phase.into_cover());
        }
        for source in std::mem::take(&mut phase.sources) {
            phase.drain(source as usize, step)?;
        }
        live = numbers_where(&phase.left_levels, |&level| level != NONE);
    }
}

/// Puts vertices in the order of a k-d tree, whose splits are those of a [`NeighbourTree`].
fn arrange(vertices: &mut [Vertex], step: Step<'_>) -> Result<(), Limit> {
    if vertices.len() <= LEAF {
        return Ok(());
    }
    step()?;
    let sample = vertices.iter().step_by(vertices.len().div_ceil(32));
    let spread = |&term: &usize| {
        let keys = sample.clone().map(|vertex| vertex.keys.0[term]);
        keys.clone().max().unwrap_or(0) - keys.min().unwrap_or(0)
    };
    let widest = (0..TERMS).max_by_key(spread).unwrap_or(0);
    let middle = vertices.len().next_power_of_two() / 2;
    vertices.select_nth_unstable_by_key(middle, |vertex| -vertex.keys.0[widest]);
    let (high, low) = vertices.split_at_mut(middle);
    arrange(high, step)?;
    arrange(low, step)
}

fn numbers_where<T>(items: &[T], test: impl Fn(&T) -> bool) -> Vec<u32> {
    let numbered = (0..).zip(items);
    numbered
        .filter_map(|(number, item)| test(item).then_some(number))
        .collect()
}

fn tree_of(side: &[Vertex], vertices: Vec<u32>) -> NeighbourTree {
    NeighbourTree::new(vertices, |vertex| side[vertex].keys)
}

/// The flow on one edge.
struct Flow {
    left: u32,
    right: u32,
    amount: u64,
    /// The next flows at the same left and the same right vertex.
    next: [u32; 2],
}

/// A vertex's weight is what it has yet to supply or absorb.
struct Network {
    left: Vec<Vertex>,
    right: Vec<Vertex>,
    flows: Vec<Flow>,
    total: u64,
}

impl Network {
    /// Serves the left vertices by falling first key, each from the neighbours of highest second
    /// key. If only those two terms mattered, this flow would be a maximum.
    fn fill_greedily(&mut self, step: Step<'_>) -> Result<(), Limit> {
        let by_falling_key = |side: &[Vertex], term: usize| {
            let keys = side.iter().map(|vertex| -vertex.keys.0[term]);
            let mut order: Vec<(i64, u32)> = keys.zip(0..).collect();
            order.sort_unstable();
            order.iter().map(|entry| entry.1).collect::<Vec<_>>()
        };
        let mut free = tree_of(&self.right, by_falling_key(&self.right, 1));
        for left in by_falling_key(&self.left, 0) {
            let left = left as usize;
            while self.left[left].weight > 0 {
                step()?;
                let Some(place) = free.find(&self.left[left].keys) else {
                    break;
                };
                let right = free.vertex(place);
                let amount = self.left[left].weight.min(self.right[right].weight);
                self.send(left, right, amount);
                self.settle(left, right, amount);
                if self.right[right].weight == 0 {
                    free.remove(place);
                }
            }
        }
        Ok(())
    }

    fn send(&mut self, left: usize, right: usize, amount: u64) {
        self.flows.push(Flow {
            left: left as u32,
            right: right as u32,
            amount,
            next: [NONE; 2],
        });
    }

    /// Books `amount` at the two ends of a path.
    fn settle(&mut self, source: usize, sink: usize, amount: u64) {
        self.left[source].weight -= amount;
        self.right[sink].weight -= amount;
        self.total += amount;
    }

    /// Drops the empty flows and links the others. Gives the first at each left and right vertex.
    fn link_flows(&mut self) -> [Vec<u32>; 2] {
        self.flows.retain(|flow| flow.amount > 0);
        let mut first = [vec![NONE; self.left.len()], vec![NONE; self.right.len()]];
        for (number, flow) in (0..).zip(&mut self.flows) {
            for (side, end) in [flow.left, flow.right].into_iter().enumerate() {
                flow.next[side] = std::mem::replace(&mut first[side][end as usize], number);
            }
        }
        first
    }
}

/// One phase of Dinic's algorithm.
///
/// Right vertices that can absorb more have level 0. A left vertex has the least level of its
/// neighbours, and any other right vertex one more than the least of those that send it flow.
struct DinicPhase<'n> {
    network: &'n mut Network,
    /// `NONE` for a vertex that cannot reach the sink.
    left_levels: Vec<u32>,
    is_right_reached: Vec<bool>,
    /// The right vertices of each level that may still lead to the sink.
    levels: Vec<NeighbourTree>,
    /// The left vertices that have a level and something to supply, lowest level first.
    sources: Vec<u32>,
    is_left_blocked: Vec<bool>,
    /// For each right vertex, the first of its flows that may still be worth turning back.
    current_flows: Vec<u32>,
}

impl<'n> DinicPhase<'n> {
    /// Finds the levels, breadth first from the sink.
    fn new(network: &'n mut Network, live: Vec<u32>, step: Step<'_>) -> Result<Self, Limit> {
        let [first_flows, current_flows] = network.link_flows();
        let Network {
            left, right, flows, ..
        } = &*network;
        let mut unvisited = tree_of(left, live);
        let mut left_levels = vec![NONE; left.len()];
        let mut is_right_reached: Vec<_> = right.iter().map(|vertex| vertex.weight > 0).collect();
        let (mut levels, mut sources, mut taken) = (Vec::new(), Vec::new(), Vec::new());

        let mut layer = numbers_where(&is_right_reached, |&is_reached| is_reached);
        while !layer.is_empty() {
            let tree = tree_of(right, std::mem::take(&mut layer));
            unvisited.take_neighbours(&tree, &mut taken, step)?;
            for vertex in taken.drain(..) {
                left_levels[vertex as usize] = levels.len() as u32;
                if left[vertex as usize].weight > 0 {
                    sources.push(vertex);
                }
                let mut number = first_flows[vertex as usize];
                while let Some(flow) = flows.get(number as usize) {
                    if !std::mem::replace(&mut is_right_reached[flow.right as usize], true) {
                        layer.push(flow.right);
                    }
                    number = flow.next[0];
                }
            }
            layer.sort_unstable();
            levels.push(tree);
        }
        Ok(Self {
            is_left_blocked: vec![false; left.len()],
            network,
            left_levels,
            is_right_reached,
            levels,
            sources,
            current_flows,
        })
    }

    /// Sends flow from `source` down the levels, until it has no more or every way is blocked.
    fn drain(&mut self, source: usize, step: Step<'_>) -> Result<(), Limit> {
        // The flows that the path turns back. It stands at the left end of the last.
        let mut path: Vec<usize> = Vec::new();
        while self.network.left[source].weight > 0 && !self.is_left_blocked[source] {
            step()?;
            let flows = &self.network.flows;
            let left = path.last().map_or(source, |&at| flows[at].left as usize);
            let level = self.left_levels[left] as usize;
            let Some(place) = self.levels[level].find(&self.network.left[left].keys) else {
                self.is_left_blocked[left] = true;
                path.pop();
                continue;
            };
            let right = self.levels[level].vertex(place);
            if level == 0 {
                self.augment(source, &path, right);
                path.clear();
                if self.network.right[right].weight == 0 {
                    self.levels[0].remove(place);
                }
            } else if let Some(flow) = self.flow_from_level(right, level as u32 - 1) {
                path.push(flow);
            } else {
                self.levels[level].remove(place);
            }
        }
        Ok(())
    }

    fn flow_from_level(&mut self, right: usize, level: u32) -> Option<usize> {
        loop {
            let number = self.current_flows[right] as usize;
            let flow = self.network.flows.get(number)?;
            let left = flow.left as usize;
            if flow.amount > 0 && self.left_levels[left] == level && !self.is_left_blocked[left] {
                return Some(number);
            }
            self.current_flows[right] = flow.next[1];
        }
    }

    fn augment(&mut self, source: usize, path: &[usize], sink: usize) {
        let network = &mut *self.network;
        let ends = network.left[source].weight.min(network.right[sink].weight);
        let amounts = path.iter().map(|&at| network.flows[at].amount);
        let amount = amounts.fold(ends, u64::min);
        let mut left = source;
        for &at in path {
            let flow = &mut network.flows[at];
            flow.amount -= amount;
            let (next_left, right) = (flow.left as usize, flow.right as usize);
            network.send(left, right, amount);
            left = next_left;
        }
        network.send(left, sink, amount);
        network.settle(source, sink, amount);
    }

    /// König's cover: the left vertices that can reach the sink, and the right ones that cannot.
    fn into_cover(self) -> MinimumCover {
        let left = numbers_where(&self.left_levels, |&level| level == NONE);
        let right = numbers_where(&self.is_right_reached, |&is_reached| is_reached);
        drop(self.levels);
        MinimumCover {
            weight: self.network.total,
            uncovered: [
                tree_of(&self.network.left, left),
                tree_of(&self.network.right, right),
            ],
        }
    }
}
