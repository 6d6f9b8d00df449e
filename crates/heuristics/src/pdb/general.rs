//! A pattern database from an abstraction of any domain.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use halfway_graphs::{Cost, Direction, Graph, INFINITE, State};

use crate::cache::Key;
use crate::{BuildError, BuildOptions, Heuristic, HeuristicFacts, Preprocessing};

/// The exact distances to one state in an *abstraction*: a smaller graph onto which a domain's
/// states project, so that each edge becomes an edge that costs no more, or a step to the same state.
///
/// The abstraction is a [`Graph`] that [numbers](Graph::index_bound) its states. An entry takes 1, 2,
/// 4 or 8 bytes, as the distances need. The cache knows the table by the abstraction's type and hash,
/// and by [`BuildOptions::identity`].
///
/// ```
/// use halfway_graphs::{Direction, Edge, Graph, GraphFacts};
/// use halfway_heuristics::pdb::PatternDatabase;
/// use halfway_heuristics::{BuildOptions, Heuristic};
///
/// /// A rook that steps one square at a time, of which only the column is kept.
/// #[derive(Hash)]
/// struct Columns(u8);
///
/// impl Graph for Columns {
///     type State = u8;
///     type StoredCost = u8;
///
///     fn facts(&self) -> GraphFacts {
///         GraphFacts::unit_cost_undirected()
///     }
///
///     fn neighbours(&self, x: u8, _: Direction, mut visit: impl FnMut(Edge<u8>)) {
///         let beside = [x.wrapping_sub(1), x + 1].into_iter();
///         beside.filter(|&x| x < self.0).for_each(|x| visit(Edge::new(x, 1)));
///     }
///
///     fn index_bound(&self) -> Option<usize> {
///         Some(self.0.into())
///     }
///
///     fn index(&self, x: u8) -> usize {
///         x.into()
///     }
/// }
///
/// let table = PatternDatabase::build(Columns(8), 7, Direction::Forward, &BuildOptions::default())?;
/// let heuristic = table.heuristic(|(x, _y): (u8, u8)| x);
/// assert_eq!(heuristic.estimate((2, 5), Direction::Forward), 5);
/// # Ok::<(), halfway_heuristics::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct PatternDatabase<A> {
    abstraction: A,
    direction: Direction,
    /// Little-endian entries of `width` bytes, which are all ones where there is no path.
    entries: Vec<u8>,
    width: usize,
    preprocessing: Preprocessing,
}

/// The bytes that a value gives to be hashed.
#[derive(Default)]
struct HashedBytes(Vec<u8>);

impl Hasher for HashedBytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend(bytes);
    }

    fn finish(&self) -> u64 {
        unreachable!("only the bytes are read")
    }
}

impl<A: Graph> PatternDatabase<A> {
    /// The distances to `target` (forward), or from it (backward).
    ///
    /// # Errors
    /// If the abstraction does not number its states, or the build is over the budget or cancelled.
    ///
    /// # Panics
    /// If a path of the abstraction costs more than a [`Graph`] allows.
    pub fn build(
        abstraction: A,
        target: A::State,
        direction: Direction,
        options: &BuildOptions<'_>,
    ) -> Result<Self, BuildError>
    where
        A: Hash,
    {
        let count = abstraction
            .index_bound()
            .filter(|&count| count > 0)
            .ok_or(BuildError::NotIndexed)?;
        let mut identity = HashedBytes::default();
        (options.identity, std::any::type_name::<A>(), &abstraction).hash(&mut identity);
        (count, abstraction.index(target), direction).hash(&mut identity);
        drop(
            options
                .budget
                .reserve("the pattern database", count as u64)?,
        );
        let key = Key::new("abstraction").with(&identity.0);
        let (entries, preprocessing) = options.cache.load_or_build(key, &options.cancel, || {
            let search = Dijkstra {
                abstraction: &abstraction,
                count,
                target,
                direction,
                options,
            };
            for fill in [
                Dijkstra::fill::<1>,
                Dijkstra::fill::<2>,
                Dijkstra::fill::<4>,
            ] {
                if let Some(entries) = fill(&search)? {
                    return Ok(entries);
                }
            }
            Ok(search
                .fill::<8>()?
                .expect("no path costs more than MAX_PATH_COST"))
        })?;
        Ok(Self {
            abstraction,
            direction,
            width: entries.len() / count,
            entries,
            preprocessing,
        })
    }

    /// The distance of an abstract state, or [`INFINITE`].
    #[inline]
    pub fn distance(&self, state: A::State) -> Cost {
        let entry = &self.entries[self.abstraction.index(state) * self.width..][..self.width];
        match *entry {
            [u8::MAX] => INFINITE,
            [distance] => distance.into(),
            _ => read(entry),
        }
    }

    /// What it took to make the table.
    pub fn preprocessing(&self) -> Preprocessing {
        self.preprocessing
    }

    /// The distances of the states' projections, for queries whose target projects to the table's.
    pub fn heuristic<S, F: Fn(S) -> A::State>(&self, project: F) -> PatternHeuristic<'_, A, F> {
        PatternHeuristic {
            tables: [Some(self), None],
            project,
        }
    }
}

fn read(entry: &[u8]) -> Cost {
    if entry.iter().all(|&byte| byte == u8::MAX) {
        return INFINITE;
    }
    entry
        .iter()
        .rev()
        .fold(0, |distance, &byte| distance << 8 | Cost::from(byte))
}

struct Dijkstra<'a, A: Graph> {
    abstraction: &'a A,
    count: usize,
    target: A::State,
    direction: Direction,
    options: &'a BuildOptions<'a>,
}

impl<A: Graph> Dijkstra<'_, A> {
    /// `None` if a distance does not fit in `WIDTH` bytes.
    fn fill<const WIDTH: usize>(&self) -> Result<Option<Vec<u8>>, BuildError> {
        let (graph, width) = (self.abstraction, WIDTH);
        let table_bytes = (self.count as u64).saturating_mul(width as u64);
        let mut held = (self.options.budget).reserve("the pattern database", table_bytes)?;
        let mut entries = vec![u8::MAX; table_bytes as usize];
        let place = |state| graph.index(state) * width..(graph.index(state) + 1) * width;
        let mut layers = BTreeMap::from([(0, vec![self.target])]);
        let (mut waiting, mut settled) = (1, 0);
        entries[place(self.target)].fill(0);
        while let Some((distance, layer)) = layers.pop_first() {
            for &state in &layer {
                if read(&entries[place(state)]) < distance {
                    continue;
                }
                let mut fits = true;
                graph.neighbours(state, self.direction.opposite(), |edge| {
                    let (entry, further) = (&mut entries[place(edge.to)], distance + edge.cost);
                    if further < read(entry) {
                        entry.copy_from_slice(&further.to_le_bytes()[..width]);
                        fits &= read(entry) == further;
                        layers.entry(further).or_default().push(edge.to);
                        waiting += 1;
                    }
                });
                if !fits {
                    return Ok(None);
                }
                self.options.cancel.check()?;
                settled += 1;
                if settled % 4096 == 0 {
                    // A layer's vector is up to twice its length.
                    let queue = 2 * waiting * size_of::<A::State>() + 96 * layers.len();
                    held.resize(table_bytes + queue as u64)?;
                    (self.options.progress)(settled, self.count as u64);
                }
            }
            waiting -= layer.len();
        }
        Ok(Some(entries))
    }
}

/// A [`PatternDatabase`] as a heuristic. It is consistent, and 0 in a direction that has no table.
#[derive(Clone, Copy, Debug)]
pub struct PatternHeuristic<'a, A, F> {
    tables: [Option<&'a PatternDatabase<A>>; 2],
    project: F,
}

impl<'a, A, F> PatternHeuristic<'a, A, F> {
    /// Also reads `table`, which is usually that of the other direction.
    #[must_use]
    pub fn and(mut self, table: &'a PatternDatabase<A>) -> Self {
        self.tables[1] = Some(table);
        self
    }
}

impl<S: State, A: Graph, F: Fn(S) -> A::State> Heuristic<S> for PatternHeuristic<'_, A, F> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT
    }

    #[inline]
    fn estimate(&self, state: S, direction: Direction) -> Cost {
        let tables = self
            .tables
            .iter()
            .flatten()
            .filter(|table| table.direction == direction);
        tables
            .map(|table| table.distance((self.project)(state)))
            .max()
            .unwrap_or(0)
    }
}
