//! The landmark heuristic of ALT (Goldberg and Harrelson 2005).
//!
//! Each node has a row: its distance to each landmark and then, negated, its distance from each. By
//! the triangle inequality, every column's entry at u less its entry at v is a lower bound on the
//! distance from u to v, so an estimate is one subtraction of rows. An undirected graph needs only
//! the first half of a row, with the difference taken either way.
//!
//! Where no path joins a node and a landmark, the entry is one constant above all distances. That
//! keeps the estimates consistent, and lets them prove that some nodes cannot reach each other.

mod selection;

use halfway_graphs::{Cost, Direction, Graph, Query, Reservation, Vectors};

pub use selection::Selection;

use crate::cache::Key;
use crate::distances::{Digraph, Entry, Size, Table};
use crate::{BuildError, BuildOptions, Heuristic, HeuristicFacts, Preprocessing};

/// What the choice of landmarks takes for each index: three trees of shortest paths, and the weights of one.
const SELECTION_BYTES: u64 = 66;

/// Every node's distances to and from a few landmarks. It hands out an [`Alt`] for each query.
///
/// ```
/// use halfway_graphs::Direction;
/// use halfway_graphs::network::Network;
/// use halfway_heuristics::{BuildOptions, Heuristic, Landmarks, Selection};
///
/// let ring = Network::from_arcs(3, [(0, 1, 4), (1, 2, 6), (2, 0, 1)])?;
/// let options = BuildOptions::default();
/// let landmarks = Landmarks::build(&ring, ring.nodes(), 3, Selection::Avoid, &options)?;
/// let alt = landmarks.heuristic(&ring, ring.query(0, 2));
/// assert_eq!(alt.estimate(ring.node(1), Direction::Forward), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Landmarks {
    table: Table,
    layout: RowLayout,
    vectors: Vectors,
    preprocessing: Preprocessing,
}

/// The layout of the rows.
#[derive(Clone, Copy, Debug)]
struct RowLayout {
    landmarks: usize,
    is_undirected: bool,
}

impl RowLayout {
    #[inline(always)]
    fn columns(self) -> usize {
        self.landmarks << usize::from(!self.is_undirected)
    }

    /// The best lower bound on the distance between two nodes, from all columns or from `active`.
    #[inline(always)]
    fn bound<E: Entry>(self, table: &[E], [from, to]: [usize; 2], active: Option<&[u16]>) -> Cost {
        let row = |node: usize| &table[node * self.columns()..][..self.columns()];
        let (from, to) = (row(from), row(to));
        let (mut most, mut least) = (E::ZERO, E::ZERO);
        let mut see = |difference: E| (most, least) = (most.max(difference), least.min(difference));
        if let Some(active) = active {
            for &column in active {
                see(from[usize::from(column)] - to[usize::from(column)]);
            }
        } else {
            for (&from, &to) in from.iter().zip(to) {
                see(from - to);
            }
        }
        if self.is_undirected {
            most.max(-least)
        } else {
            most
        }
        .to_cost()
    }
}

impl Landmarks {
    /// The most landmarks.
    pub const MAX: usize = 256;

    /// Chooses `count` landmarks among `states`, which must be all the graph's states, each once.
    /// The table takes 4 bytes for each landmark and index, twice that if the graph is directed, and
    /// twice again if some distance passes 805 million.
    ///
    /// # Errors
    /// If the graph has no dense index, `count` is out of range, the table is over the budget, or
    /// the build is cancelled.
    pub fn build<G: Graph>(
        graph: &G,
        states: impl Iterator<Item = G::State> + Clone,
        count: usize,
        selection: Selection,
        options: &BuildOptions<'_>,
    ) -> Result<Self, BuildError> {
        BuildError::check_count(count, Self::MAX)?;
        let size = Size::of(graph, states.clone());
        let columns = (count as u64).min(size.nodes) << u32::from(!graph.facts().undirected);
        let bytes = size.bytes + size.indices * (SELECTION_BYTES + 4 * columns);
        let held = options.budget.reserve("the landmarks", bytes)?;
        Self::build_on(
            &Digraph::copy(graph, states, &options.cancel)?,
            count,
            selection,
            options,
            held,
        )
    }

    fn build_on(
        graph: &Digraph,
        count: usize,
        selection: Selection,
        options: &BuildOptions<'_>,
        mut held: Reservation,
    ) -> Result<Self, BuildError> {
        let layout = RowLayout {
            landmarks: count.min(graph.nodes.len()),
            is_undirected: graph.is_undirected(),
        };
        let parameters = [layout.landmarks as u64, selection as u64, options.seed.0];
        let key = graph.identify(Key::new("landmarks").with(&parameters));
        let (table, preprocessing) = options.cache.load_or_build(key, &options.cancel, || {
            Table::fill(
                graph.index_bound() * layout.columns(),
                &options.cancel,
                &mut held,
                |table| selection.fill(table, layout, graph, options),
                |table| selection.fill(table, layout, graph, options),
            )
        })?;
        Ok(Self {
            table,
            layout,
            vectors: Vectors::detect(),
            preprocessing,
        })
    }

    /// What the table cost.
    pub fn preprocessing(&self) -> Preprocessing {
        self.preprocessing
    }

    /// The heuristic of one query on the `graph` for which the table was built.
    pub fn heuristic<'a, G: Graph>(&'a self, graph: &'a G, query: Query<G::State>) -> Alt<'a, G> {
        Alt {
            graph,
            landmarks: self,
            ends: [query.start, query.goal].map(|state| graph.index(state)),
            active: None,
        }
    }

    /// Not inlined: a call costs little beside the rows, and every search would get four copies.
    #[inline(never)]
    fn bound(&self, ends: [usize; 2], active: Option<&[u16]>) -> Cost {
        self.vectors.run(
            #[inline(always)]
            || match &self.table {
                Table::Narrow(table) => self.layout.bound(table, ends, active),
                Table::Wide(table) => self.layout.bound(table, ends, active),
            },
        )
    }

    /// The columns of the `count` landmarks that give the best bounds between `ends`.
    fn best_columns(&self, ends: [usize; 2], count: usize) -> Vec<u16> {
        let RowLayout { landmarks, .. } = self.layout;
        let columns_of = |landmark| (landmark..self.layout.columns() as u16).step_by(landmarks);
        let mut ranked: Vec<_> = (0..landmarks as u16).collect();
        ranked.sort_by_cached_key(|&landmark| {
            let columns: Vec<_> = columns_of(landmark).collect();
            std::cmp::Reverse(self.bound(ends, Some(&columns)))
        });
        ranked
            .into_iter()
            .take(count)
            .flat_map(columns_of)
            .collect()
    }
}

/// The landmark heuristic of one query. It is consistent, between any two states.
#[derive(Clone, Debug)]
pub struct Alt<'a, G> {
    graph: &'a G,
    landmarks: &'a Landmarks,
    ends: [usize; 2],
    active: Option<Vec<u16>>,
}

impl<G> Alt<'_, G> {
    /// Uses only the `count` landmarks that give the best bounds from the start to the goal.
    #[must_use]
    pub fn with_active(mut self, count: usize) -> Self {
        let is_subset = count < self.landmarks.layout.landmarks;
        self.active = is_subset.then(|| self.landmarks.best_columns(self.ends, count));
        self
    }
}

impl<G: Graph> Heuristic<G::State> for Alt<'_, G> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, state: G::State, direction: Direction) -> Cost {
        let mut ends = self.ends;
        ends[direction.index()] = self.graph.index(state);
        self.landmarks.bound(ends, self.active.as_deref())
    }

    #[inline]
    fn between(&self, from: G::State, to: G::State) -> Cost {
        let ends = [from, to].map(|state| self.graph.index(state));
        self.landmarks.bound(ends, self.active.as_deref())
    }
}

#[cfg(test)]
mod tests {
    use halfway_graphs::network::Network;

    use super::*;

    #[test]
    fn threads_change_no_table() {
        let nodes = 40_000;
        let arcs = (0..3 * nodes).map(|arc| {
            (
                arc % nodes,
                (arc / 3 + 1 + arc % 3 * 199) % nodes,
                Cost::from(arc % 11),
            )
        });
        let graph = Network::from_arcs(nodes, arcs).unwrap();
        let [alone, shared] = [1, 3].map(|threads| {
            let options = BuildOptions {
                threads,
                ..BuildOptions::default()
            };
            Landmarks::build(&graph, graph.nodes(), 3, Selection::Avoid, &options)
                .unwrap()
                .table
        });
        assert!(alone == shared);
    }

    #[test]
    fn the_vector_and_portable_paths_agree() {
        for (count, unit, is_undirected) in [(3, 1, true), (37, 1, false), (21, 1 << 33, true)] {
            let arcs = (0..120).map(|arc| (arc % 50, arc * arc % 47, unit * Cost::from(arc % 11)));
            let twins = arcs.clone().map(|(from, to, cost)| (to, from, cost));
            let graph =
                Network::from_arcs(51, arcs.chain(twins.filter(|_| is_undirected))).unwrap();
            let options = BuildOptions::default();
            let detected =
                Landmarks::build(&graph, graph.nodes(), count, Selection::Random, &options)
                    .unwrap();
            assert_eq!(matches!(detected.table, Table::Wide(_)), unit > 1);
            let portable = Landmarks {
                vectors: Vectors::baseline(),
                ..detected.clone()
            };
            for ends in (0..51 * 51).map(|pair| [pair / 51, pair % 51]) {
                assert_eq!(detected.bound(ends, None), portable.bound(ends, None));
            }
        }
    }
}
