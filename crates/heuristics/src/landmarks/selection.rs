//! Choosing landmarks, one at a time, and filling their columns.

use halfway_graphs::{Cost, Direction, INFINITE};

use super::RowLayout;
use crate::BuildOptions;
use crate::distances::{Digraph, Entry, Forest};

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
        let mut forest = Forest::new(graph.index_bound(), &options.cancel);
        let mut chosen = Vec::new();
        let mut nearest = Vec::new();
        if self == Self::Farthest {
            nearest.resize(graph.index_bound(), INFINITE);
        }
        while chosen.len() < layout.landmarks {
            let root = graph.random_node(&mut stream);
            let mut landmark = match self {
                Self::Random => root,
                Self::Farthest if nearest[root as usize] < INFINITE => farthest_of(&nearest),
                Self::Farthest => {
                    forest.grow(graph.arcs(Direction::Forward), &[root]).ok()?;
                    forest.farthest()
                }
                Self::Avoid => {
                    forest.grow(graph.arcs(Direction::Forward), &[root]).ok()?;
                    // The columns still to come are zero, and add nothing to a bound.
                    let bound = |node| layout.bound(table, [root as usize, node], None);
                    worst_served_leaf(&forest, &chosen, bound)
                }
            };
            while chosen.contains(&landmark) {
                landmark = graph.random_node(&mut stream);
            }

            let columns = (chosen.len()..layout.columns()).step_by(layout.landmarks);
            for (column, direction) in columns.zip([Direction::Backward, Direction::Forward]) {
                forest.grow(graph.arcs(direction), &[landmark]).ok()?;
                let rows = table.chunks_exact_mut(layout.columns());
                for (row, &distance) in rows.zip(&forest.distances) {
                    let entry = E::from_cost(distance)?;
                    row[column] = if direction == Direction::Forward {
                        -entry
                    } else {
                        entry
                    };
                }
            }
            for (nearest, &distance) in nearest.iter_mut().zip(&forest.distances) {
                *nearest = distance.min(*nearest);
            }
            chosen.push(landmark);
            (options.progress)(chosen.len() as u64, layout.landmarks as u64);
        }
        Some(())
    }
}

/// The node with the greatest finite distance.
fn farthest_of(distances: &[Cost]) -> u32 {
    let reached = distances
        .iter()
        .zip(0..)
        .filter(|&(&distance, _)| distance < INFINITE);
    reached.max().map_or(0, |(_, node)| node)
}

/// A node weighs as much as `bound` falls short of its distance from the root. This finds the
/// heaviest subtree without a landmark, and follows its heaviest children down to a leaf.
fn worst_served_leaf(tree: &Forest, landmarks: &[u32], bound: impl Fn(usize) -> Cost) -> u32 {
    /// The weight of a subtree that holds a landmark. Adding saturates, so it spreads upwards.
    const SERVED: Cost = Cost::MAX;
    let shortfall = |(node, &distance): (usize, &Cost)| match distance {
        INFINITE => 0,
        _ => distance - bound(node),
    };
    let mut weights: Vec<_> = tree.distances.iter().enumerate().map(shortfall).collect();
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
