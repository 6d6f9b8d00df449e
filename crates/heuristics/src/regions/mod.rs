//! The region-to-region heuristic R2R (Rice and Tsotras 2012).
//!
//! The graph is cut into regions ([`partition`]), and a table holds the least distance from each
//! region to each other. The paper fills it with one Dijkstra a region. Here most nodes are first
//! contracted away ([`overlay`]), and what is left is searched from many regions at once ([`sweep`]).

mod overlay;
mod partition;
mod sweep;

use std::io;

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Query, Reservation, Vectors};

use crate::cache::{Key, Reader, Tables};
use crate::distances::{Digraph, Entry, Size, Table};
use crate::{BuildError, BuildOptions, Heuristic, HeuristicFacts, Preprocessing};
use overlay::Overlay;
use partition::Partition;

/// A partition of a graph, with the least distance between each two regions. It hands out an
/// [`R2r`] for each query.
///
/// ```
/// use halfway_graphs::network::{RoadCost, generate_roads};
/// use halfway_graphs::Seed;
/// use halfway_heuristics::{BuildOptions, Heuristic, Regions};
///
/// let roads = generate_roads(1000, RoadCost::TravelTime, &mut Seed(1).world())?;
/// let regions = Regions::build(&roads, roads.nodes(), 50, &BuildOptions::default())?;
/// let facts = regions.heuristic(&roads, roads.query(0, 999)).facts();
/// assert!(!facts.consistent && facts.error_bound.is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Regions {
    partition: Partition,
    /// By the region of departure, then by that of arrival.
    table: Table,
    is_undirected: bool,
    error_bound: Option<Cost>,
    preprocessing: Preprocessing,
}

impl Tables for (Partition, Table) {
    fn arrays(&self) -> Vec<&[u8]> {
        let (partition, table) = self;
        let mut arrays = table.arrays();
        arrays.push(bytemuck::cast_slice(&partition.region_of));
        arrays.push(bytemuck::cast_slice(&partition.diameters));
        arrays
    }

    fn read(file: &mut Reader) -> io::Result<Self> {
        let table = Table::read(file)?;
        let (region_of, diameters) = (file.array()?, file.array()?);
        Ok((
            Partition {
                region_of,
                diameters,
            },
            table,
        ))
    }
}

impl Regions {
    /// The most regions.
    pub const MAX: usize = u16::MAX as usize;

    /// Draws `count` centres among `states`, which must be all the graph's states, each once. A
    /// state belongs to the region of the nearest centre; those that no centre reaches form one more
    /// region. The table takes 4 bytes for each pair of regions, or 8 if costs are too large for that.
    ///
    /// # Errors
    /// If the graph has no dense index, `count` is out of range, the table is over the budget, or
    /// the build is cancelled.
    pub fn build<G: Graph>(
        graph: &G,
        states: impl Iterator<Item = G::State> + Clone,
        count: usize,
        options: &BuildOptions<'_>,
    ) -> Result<Self, BuildError> {
        BuildError::check_count(count, Self::MAX)?;
        let size = Size::of(graph, states.clone());
        let table = 4 * (count as u64).min(size.nodes).pow(2);
        let (contracting, contracted) = Overlay::bytes(size);
        let to_build = size.bytes + contracting.max(contracted + table);
        // Tables from the cache need less. A refusal states what a build needs.
        let reserve = |bytes| options.budget.reserve("the regions", bytes);
        let held = reserve(size.bytes + table + 2 * size.indices).or_else(|_| reserve(to_build))?;
        Self::build_on(
            &Digraph::copy(graph, states, &options.cancel)?,
            (held, to_build),
            count,
            options,
            Vectors::detect(),
        )
    }

    fn build_on(
        graph: &Digraph,
        (mut held, to_build): (Reservation, u64),
        count: usize,
        options: &BuildOptions<'_>,
        vectors: Vectors,
    ) -> Result<Self, BuildError> {
        let key = graph.identify(Key::new("regions").with(&[count as u64, options.seed.0]));
        let ((partition, table), preprocessing) =
            options.cache.load_or_build(key, &options.cancel, || {
                held.resize(to_build)?;
                let centres = graph.random_nodes(count, &mut options.seed.preprocessing());
                let partition = Partition::around(graph, centres, &options.cancel)?;
                let overlay = Overlay::contract(graph, &partition, &options.cancel)?;
                held.resize(to_build + sweep::bytes(&overlay, options.threads))?;
                let table = Table::fill(
                    partition.count().pow(2),
                    &options.cancel,
                    &mut held,
                    |table| sweep::fill(table, &overlay, vectors, options),
                    |table| sweep::fill(table, &overlay, vectors, options),
                )?;
                Ok((partition, table))
            })?;
        let widest = partition.diameters.iter().copied().max().unwrap_or(0);
        Ok(Self {
            partition,
            table,
            is_undirected: graph.is_undirected(),
            error_bound: (widest < INFINITE).then_some(2 * widest),
            preprocessing,
        })
    }

    /// What the partition and the table cost.
    pub fn preprocessing(&self) -> Preprocessing {
        self.preprocessing
    }

    /// How many regions there are.
    pub fn count(&self) -> usize {
        self.partition.count()
    }

    /// The region, from 0, of the state with this [`index`](Graph::index).
    #[inline(always)]
    pub fn region(&self, index: usize) -> usize {
        self.partition.region_of[index].into()
    }

    /// A proven bound on each region's diameter, not the diameter itself: the longest way to the
    /// region's centre plus the longest way out again. It is [`INFINITE`] where none was proved.
    pub fn diameter_bounds(&self) -> &[Cost] {
        &self.partition.diameters
    }

    /// ε: twice the largest [diameter bound](Self::diameter_bounds) (Corollary 2 of the paper).
    /// Every undirected or strongly connected graph has one.
    pub fn error_bound(&self) -> Option<Cost> {
        self.error_bound
    }

    /// The heuristic of one query on the `graph` for which the table was built.
    pub fn heuristic<'a, G: Graph>(&'a self, graph: &'a G, query: Query<G::State>) -> R2r<'a, G> {
        let [start, goal] = [query.start, query.goal].map(|state| self.region(graph.index(state)));
        let row = |region| Line {
            first: region * self.count(),
            step: 1,
        };
        let column = Line {
            first: goal,
            step: self.count(),
        };
        R2r {
            graph,
            regions: self,
            // A row is kinder to the cache, and in a symmetric table it is the same.
            lines: [
                if self.is_undirected {
                    row(goal)
                } else {
                    column
                },
                row(start),
            ],
        }
    }

    #[inline(always)]
    fn entry(&self, place: usize) -> Cost {
        match &self.table {
            Table::Narrow(table) => table[place].to_cost(),
            Table::Wide(table) => table[place].to_cost(),
        }
    }
}

/// A row or a column of the table.
#[derive(Clone, Copy, Debug)]
struct Line {
    first: usize,
    step: usize,
}

/// The region-to-region heuristic of one query. It is admissible but not consistent, and states
/// [ε](Regions::error_bound) where that is proved.
#[derive(Clone, Copy, Debug)]
pub struct R2r<'a, G> {
    graph: &'a G,
    regions: &'a Regions,
    /// By direction.
    lines: [Line; 2],
}

impl<G: Graph> R2r<'_, G> {
    #[inline(always)]
    fn region(&self, state: G::State) -> usize {
        self.regions.region(self.graph.index(state))
    }
}

impl<G: Graph> Heuristic<G::State> for R2r<'_, G> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts {
            error_bound: self.regions.error_bound,
            between_any_states: true,
            ..HeuristicFacts::ADMISSIBLE
        }
    }

    #[inline(always)]
    fn estimate(&self, state: G::State, direction: Direction) -> Cost {
        let Line { first, step } = self.lines[direction.index()];
        self.regions.entry(first + step * self.region(state))
    }

    #[inline]
    fn between(&self, from: G::State, to: G::State) -> Cost {
        self.regions
            .entry(self.region(from) * self.regions.count() + self.region(to))
    }
}

#[cfg(test)]
mod tests {
    use halfway_graphs::Seed;
    use halfway_graphs::network::{RoadCost, generate_roads};

    use super::*;

    #[test]
    fn the_vector_and_portable_paths_agree() {
        let roads = generate_roads(5000, RoadCost::Distance, &mut Seed(3).world()).unwrap();
        let graph = Digraph::copy(
            &roads,
            roads.nodes(),
            &halfway_graphs::CancelToken::default(),
        )
        .unwrap();
        let [detected, portable] = [Vectors::detect(), Vectors::baseline()].map(|vectors| {
            let options = BuildOptions::default();
            let held = options.budget.reserve("the regions", 0).unwrap();
            Regions::build_on(&graph, (held, 0), 100, &options, vectors).unwrap()
        });
        assert_eq!(detected.table, portable.table);
    }
}
