//! What one direction of eSBS remembers of single states.

use std::ops::{Index, Range};

use halfway_graphs::{Cost, Direction, Graph, INFINITE, State, prefetch};
use rustc_hash::FxHashMap;

use crate::Limit;
use crate::engine::{MemoryAccount, MemoryCharge, Meter};

/// A state's place in its cache.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Id(pub u32);

impl Id {
    pub(super) const ORIGIN: Self = Self(0);
}

pub(super) struct Cached<S> {
    pub state: S,
    /// The least cost at which a pair has reached it, and from where.
    pub g: Cost,
    parent: Id,
    /// Its part of the cache's edges, once it has been expanded.
    edges: Option<Range<u32>>,
}

pub(super) struct StateCache<S> {
    ids: FxHashMap<S, Id>,
    states: Vec<Cached<S>>,
    edges: Vec<(Id, Cost)>,
    /// For the three above.
    charges: [MemoryCharge; 3],
}

impl<S> Index<Id> for StateCache<S> {
    type Output = Cached<S>;

    #[inline(always)]
    fn index(&self, id: Id) -> &Cached<S> {
        &self.states[id.0 as usize]
    }
}

impl<S: State> StateCache<S> {
    pub(super) fn new(origin: S, account: &MemoryAccount) -> Self {
        Self {
            ids: FxHashMap::from_iter([(origin, Id::ORIGIN)]),
            states: vec![Cached {
                state: origin,
                g: 0,
                parent: Id::ORIGIN,
                edges: None,
            }],
            edges: Vec::new(),
            charges: std::array::from_fn(|_| account.charge()),
        }
    }

    pub(super) fn stored(&self) -> u64 {
        self.states.len() as u64
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, id: Id) {
        prefetch(self.states.as_ptr().wrapping_add(id.0 as usize));
    }

    /// The successors of a state, if it has been expanded.
    #[inline(always)]
    pub(super) fn known_children(&self, id: Id) -> impl Iterator<Item = Id> {
        let range = self[id].edges.clone().unwrap_or(0..0);
        (self.edges[range.start as usize..range.end as usize].iter()).map(|edge| edge.0)
    }

    /// Asks the graph for the edges of a state, unless they are cached.
    #[inline]
    pub(super) fn expand_once<G: Graph<State = S>>(
        &mut self,
        graph: &G,
        id: Id,
        direction: Direction,
        meter: &mut Meter<'_, S>,
    ) -> Result<(), Limit> {
        if self[id].edges.is_some() {
            return Ok(());
        }
        let Cached { state, g, .. } = self[id];
        meter.expand(state, direction, g)?;
        let (first, mut room) = (self.edges.len(), Ok(()));
        graph.neighbours(state, direction, |edge| {
            // A loop may cost nothing even where all other edges cost something.
            if room.is_ok() && edge.to != state {
                room = self.add_edge(edge.to, edge.cost);
            }
        });
        self.states[id.0 as usize].edges = Some(first as u32..self.edges.len() as u32);
        room
    }

    #[inline(never)]
    fn add_edge(&mut self, state: S, cost: Cost) -> Result<(), Limit> {
        // Every state but the origin comes with an edge, so this bounds the ids too.
        if self.edges.len() + 1 == u32::MAX as usize {
            return Err(Limit::Memory);
        }
        self.charges[0].make_room_in_map(&mut self.ids)?;
        self.charges[1].make_room(&mut self.states)?;
        self.charges[2].make_room(&mut self.edges)?;
        let fresh = Id(self.states.len() as u32);
        let id = *self.ids.entry(state).or_insert(fresh);
        if id == fresh {
            self.states.push(Cached {
                state,
                g: INFINITE,
                parent: id,
                edges: None,
            });
        }
        self.edges.push((id, cost));
        Ok(())
    }

    /// Visits each successor that `parent` reaches at no more than its least g, with the edge's
    /// cost. Returns how many successors there are in all.
    #[inline(always)]
    pub(super) fn follow_edges(&mut self, parent: Id, mut visit: impl FnMut(Id, S, Cost)) -> u64 {
        let (parent_g, range) = (self[parent].g, self[parent].edges.clone().unwrap_or(0..0));
        for &(id, cost) in &self.edges[range.start as usize..range.end as usize] {
            let (child, g) = (&mut self.states[id.0 as usize], parent_g + cost);
            if g < child.g {
                (child.g, child.parent) = (g, parent);
            }
            if g == child.g {
                visit(id, child.state, cost);
            }
        }
        range.len() as u64
    }

    /// The states from `id` to the origin, both included.
    pub(super) fn way_back(&self, id: Id) -> impl Iterator<Item = S> {
        let parent = |&id: &Id| (id != Id::ORIGIN).then(|| self[id].parent);
        std::iter::successors(Some(id), parent).map(|id| self[id].state)
    }
}
