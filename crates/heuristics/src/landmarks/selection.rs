//! Choosing landmarks, one at a time, and filling their columns.
//!
//! A choice depends on those before it, so threads share the trees and the rows of one landmark.

use std::sync::atomic::{AtomicBool, Ordering};

use halfway_graphs::{Cost, Direction, INFINITE};

use super::RowLayout;
use crate::BuildOptions;
use crate::build::in_parallel;
use crate::distances::{Digraph, Entry, Forest};

/// A thread is worth starting for so many nodes.
const NODES_PER_THREAD: usize = 1 << 14;

/// The trees of a landmark's columns. An undirected graph needs only the first.
const COLUMN_DIRECTIONS: [Direction; 2] = [Direction::Backward, Direction::Forward];

/// How landmarks are chosen.
///
/// Each choice begins at a random node, so the parts of a disconnected graph get landmarks in
/// proportion to their sizes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// Uniformly at random.
    Random,
    /// Each as far as possible from those before it (Goldberg and Harrelson 2005).
    Farthest,
    /// Each at the end of the branch of a shortest-path tree whose distances those before it
    /// estimate worst (Goldberg and Werneck 2005).
    #[default]
    Avoid,
}

impl Selection {
    /// Fills a table of zeros, or gives up if a distance does not fit or the build is cancelled.
    pub(super) fn fill<E: Entry>(
        self,
        table: &mut [E],
        layout: RowLayout,
        graph: &Digraph,
        options: &BuildOptions<'_>,
    ) -> Option<()> {
        let mut stream = options.seed.preprocessing();
        let forest = || Forest::new(graph.index_bound(), &options.cancel);
        // One for each of a landmark's columns, and one for the root of the next choice.
        let mut trees: Vec<_> = (0..layout.columns() / layout.landmarks)
            .map(|_| forest())
            .collect();
        let mut from_root = forest();
        let mut nearest = Vec::new();
        if self == Self::Farthest {
            nearest.resize(graph.index_bound(), INFINITE);
        }
        let threads = options
            .threads
            .min(graph.nodes.len().div_ceil(NODES_PER_THREAD));
        let mut chosen = Vec::new();
        let mut root = graph.random_node(&mut stream);
        if self == Self::Avoid {
            from_root
                .grow(graph.arcs(Direction::Forward), &[root])
                .ok()?;
        }
        while chosen.len() < layout.landmarks {
            let mut landmark = match self {
                Self::Random => root,
                Self::Farthest if nearest[root as usize] < INFINITE => farthest_of(&nearest),
                Self::Farthest => {
                    from_root
                        .grow(graph.arcs(Direction::Forward), &[root])
                        .ok()?;
                    from_root.farthest()
                }
                Self::Avoid => {
                    // The columns still to come are zero, and add nothing to a bound.
                    let bound = |node| layout.bound(table, [root as usize, node], None);
                    worst_served_leaf(&from_root, &chosen, shortfalls(&from_root, threads, bound))
                }
            };
            while chosen.contains(&landmark) {
                landmark = graph.random_node(&mut stream);
            }
            root = graph.random_node(&mut stream);

            let needs_root = self == Self::Avoid && chosen.len() + 1 < layout.landmarks;
            let jobs = (trees.iter_mut().zip(COLUMN_DIRECTIONS))
                .map(|(tree, direction)| (tree, direction, landmark))
                .chain(needs_root.then_some((&mut from_root, Direction::Forward, root)));
            in_parallel(jobs, threads.min(3), |jobs| {
                for (tree, direction, root) in jobs {
                    _ = tree.grow(graph.arcs(direction), &[root]);
                }
            });
            options.cancel.check().ok()?;
            write_columns(table, layout, chosen.len(), &trees, threads)?;
            for (nearest, &distance) in nearest.iter_mut().zip(&trees.last()?.distances) {
                *nearest = distance.min(*nearest);
            }
            chosen.push(landmark);
            (options.progress)(chosen.len() as u64, layout.landmarks as u64);
        }
        Some(())
    }
}

/// Writes the distances of landmark `number`, unless one does not fit.
fn write_columns<E: Entry>(
    table: &mut [E],
    layout: RowLayout,
    number: usize,
    trees: &[Forest],
    threads: usize,
) -> Option<()> {
    let all_fit = AtomicBool::new(true);
    let blocks = table.chunks_mut(NODES_PER_THREAD * layout.columns());
    in_parallel(
        blocks.zip((0..).step_by(NODES_PER_THREAD)),
        threads,
        |blocks| {
            for (block, first) in blocks {
                let columns = (number..).step_by(layout.landmarks);
                for ((tree, direction), column) in trees.iter().zip(COLUMN_DIRECTIONS).zip(columns)
                {
                    let rows = block.chunks_exact_mut(layout.columns());
                    for (row, &distance) in rows.zip(&tree.distances[first..]) {
                        match E::from_cost(distance) {
                            Some(entry) if direction == Direction::Forward => row[column] = -entry,
                            Some(entry) => row[column] = entry,
                            None => all_fit.store(false, Ordering::Relaxed),
                        }
                    }
                }
            }
        },
    );
    all_fit.into_inner().then_some(())
}

/// By how much `bound` falls short of each node's distance from the root.
fn shortfalls(tree: &Forest, threads: usize, bound: impl Fn(usize) -> Cost + Sync) -> Vec<Cost> {
    let mut weights = tree.distances.clone();
    let blocks = weights.chunks_mut(NODES_PER_THREAD);
    in_parallel(
        blocks.zip((0..).step_by(NODES_PER_THREAD)),
        threads,
        |blocks| {
            for (block, first) in blocks {
                for (weight, node) in block.iter_mut().zip(first..) {
                    *weight = if *weight == INFINITE {
                        0
                    } else {
                        *weight - bound(node)
                    };
                }
            }
        },
    );
    weights
}

/// The node with the greatest finite distance.
fn farthest_of(distances: &[Cost]) -> u32 {
    let reached = distances
        .iter()
        .zip(0..)
        .filter(|&(&distance, _)| distance < INFINITE);
    reached.max().map_or(0, |(_, node)| node)
}

/// Finds the heaviest subtree without a landmark, and follows its heaviest children down to a leaf.
fn worst_served_leaf(tree: &Forest, landmarks: &[u32], mut weights: Vec<Cost>) -> u32 {
    /// The weight of a subtree that holds a landmark. Adding saturates, so it spreads upwards.
    const SERVED: Cost = Cost::MAX;
    for &landmark in landmarks {
        weights[landmark as usize] = SERVED;
    }
    let mut heaviest_child: Vec<Option<u32>> = vec![None; weights.len()];
    let mut heaviest = (0, tree.farthest());
    for &node in tree.order.iter().rev() {
        let (weight, parent) = (weights[node as usize], tree.parents[node as usize] as usize);
        if weight != SERVED && weight > heaviest.0 {
            heaviest = (weight, node);
        }
        if parent != node as usize {
            weights[parent] = weights[parent].saturating_add(weight);
            if heaviest_child[parent].is_none_or(|child| weight > weights[child as usize]) {
                heaviest_child[parent] = Some(node);
            }
        }
    }
    let mut node = heaviest.1;
    while let Some(child) = heaviest_child[node as usize] {
        node = child;
    }
    node
}
