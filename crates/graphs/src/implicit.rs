//! Graphs that are given by functions, on states that are large or not `Copy`.
//!
//! A search keeps a small copy of each state that it meets. A [`Registry`] holds the real ones, and
//! gives each a [`StateId`] to stand for it.

use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indexmap::IndexSet;

use crate::{Cost, Direction, Edge, Graph, GraphFacts};

/// Stands for a state of a [`Registry`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StateId(u32);

impl StateId {
    /// States are numbered from 0, in the order in which they were first registered.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Numbers states, and holds each once. A graph of your own can call it from `neighbours`.
#[derive(Debug)]
pub struct Registry<T>(Mutex<IndexSet<Arc<T>>>);

impl<T> Default for Registry<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Eq + Hash> Registry<T> {
    /// The id of `state`, which is a new one if it has none.
    ///
    /// # Panics
    /// At the 2³²-th state.
    pub fn id(&self, state: T) -> StateId {
        let mut states = lock(&self.0);
        let index =
            (states.get_index_of(&state)).unwrap_or_else(|| states.insert_full(Arc::new(state)).0);
        StateId(u32::try_from(index).expect("a registry holds fewer than 2³² states"))
    }

    /// The state that has `id`.
    ///
    /// # Panics
    /// If the id is another registry's.
    pub fn state(&self, id: StateId) -> Arc<T> {
        Arc::clone(&lock(&self.0)[id.index()])
    }

    /// How many states it holds.
    pub fn len(&self) -> usize {
        lock(&self.0).len()
    }

    /// Whether it holds none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

type Neighbours<'f, T> = Box<dyn Fn(&T) -> Vec<(T, Cost)> + Send + Sync + 'f>;

/// What is known of the edges at one state.
#[derive(Default)]
struct Known {
    /// By direction, once that direction's function has been asked.
    edges: [Option<Arc<[Edge<StateId>]>>; 2],
    /// Without a function for predecessors, the edges that have been seen to enter.
    entering: Vec<Edge<StateId>>,
}

/// The graph of a function that lists a state's successors, with their costs.
///
/// It asks about each state once, and keeps the states and edges until it is dropped. That memory
/// is the graph's, and does not count against a search's limit.
///
/// ```
/// use halfway_graphs::implicit::ImplicitGraph;
/// use halfway_graphs::{Direction, Graph};
///
/// let words = ImplicitGraph::new(|word: &String| ["a", "b"].map(|letter| (word.clone() + letter, 1)));
/// let mut longer = Vec::new();
/// words.neighbours(words.id("b".to_owned()), Direction::Forward, |edge| {
///     longer.push(words.state(edge.to).to_string());
/// });
/// assert_eq!(longer, ["ba", "bb"]);
/// ```
pub struct ImplicitGraph<'f, T> {
    registry: Registry<T>,
    successors: Neighbours<'f, T>,
    predecessors: Option<Neighbours<'f, T>>,
    facts: GraphFacts,
    /// By state.
    known: Mutex<Vec<Known>>,
}

impl<'f, T: Eq + Hash> ImplicitGraph<'f, T> {
    /// A graph for the searches that run forward only.
    pub fn new<I: IntoIterator<Item = (T, Cost)>>(
        successors: impl Fn(&T) -> I + Send + Sync + 'f,
    ) -> Self {
        Self {
            registry: Registry::default(),
            successors: Box::new(move |state| successors(state).into_iter().collect()),
            predecessors: None,
            facts: GraphFacts::default(),
            known: Mutex::default(),
        }
    }

    /// Opens it to every search. `predecessors` lists the same edges as the successors, reversed.
    #[must_use]
    pub fn with_predecessors<I: IntoIterator<Item = (T, Cost)>>(
        mut self,
        predecessors: impl Fn(&T) -> I + Send + Sync + 'f,
    ) -> Self {
        self.predecessors = Some(Box::new(move |state| {
            predecessors(state).into_iter().collect()
        }));
        self
    }

    /// States what it promises. An undirected graph needs no predecessors.
    #[must_use]
    pub fn with_facts(self, facts: GraphFacts) -> Self {
        Self { facts, ..self }
    }

    /// As [`Registry::id`].
    pub fn id(&self, state: T) -> StateId {
        self.registry.id(state)
    }

    /// As [`Registry::state`].
    pub fn state(&self, id: StateId) -> Arc<T> {
        self.registry.state(id)
    }

    fn edges(&self, id: StateId, direction: Direction) -> Arc<[Edge<StateId>]> {
        let direction = if self.facts.undirected {
            Direction::Forward
        } else {
            direction
        };
        let function = match (direction, &self.predecessors) {
            (Direction::Forward, _) => &self.successors,
            (Direction::Backward, Some(predecessors)) => predecessors,
            (Direction::Backward, None) => {
                let known = lock(&self.known);
                return known
                    .get(id.index())
                    .map_or(&[][..], |known| &known.entering)
                    .into();
            }
        };
        let listed = |known: &Known| known.edges[direction.index()].clone();
        if let Some(edges) = lock(&self.known).get(id.index()).and_then(listed) {
            return edges;
        }
        // No lock is held while the caller's function runs.
        let found = function(&self.state(id)).into_iter();
        let edges: Arc<[_]> = found
            .map(|(state, cost)| Edge::new(self.id(state), cost))
            .collect();
        let mut known = lock(&self.known);
        known.resize_with(self.registry.len(), Known::default);
        if self.facts().forward_only {
            for edge in &*edges {
                known[edge.to.index()]
                    .entering
                    .push(Edge::new(id, edge.cost));
            }
        }
        Arc::clone(known[id.index()].edges[direction.index()].get_or_insert(edges))
    }
}

impl<T: Eq + Hash> Graph for ImplicitGraph<'_, T> {
    type State = StateId;
    type StoredCost = u32;

    fn facts(&self) -> GraphFacts {
        GraphFacts {
            forward_only: self.predecessors.is_none() && !self.facts.undirected,
            ..self.facts
        }
    }

    fn neighbours(&self, id: StateId, direction: Direction, visit: impl FnMut(Edge<StateId>)) {
        self.edges(id, direction).iter().copied().for_each(visit);
    }
}
