//! The table with which IDA* searches a graph that has too many cycles for a tree search.

use halfway_graphs::{Cost, Direction, Graph};

use crate::Limit;
use crate::engine::{Label, MemoryAccount, NodeStore};

/// Each state's least g in any iteration so far. An iteration passes through all the states of the
/// one before, so one bit of the label tells whether this one has been there.
pub(super) struct LeastCosts<'g, G: Graph> {
    labels: NodeStore<'g, G>,
    is_odd_iteration: bool,
}

impl<'g, G: Graph> LeastCosts<'g, G> {
    pub(super) fn new(graph: &'g G, account: &MemoryAccount) -> Result<Self, Limit> {
        Ok(Self {
            labels: NodeStore::new(graph, account)?,
            is_odd_iteration: false,
        })
    }

    pub(super) fn stored(&self) -> u64 {
        self.labels.stored()
    }

    pub(super) fn begin_iteration(&mut self) {
        self.is_odd_iteration ^= true;
    }

    #[inline(always)]
    pub(super) fn rules_out(&self, state: G::State, g: Cost) -> bool {
        let known = self.labels.label(state, Direction::Forward);
        (g > known.g()) | (known == self.visited_at(g))
    }

    /// Notes a visit, unless it is ruled out.
    #[inline(always)]
    pub(super) fn admits(&mut self, state: G::State, g: Cost) -> bool {
        let (is_new, label) = (!self.rules_out(state, g), self.visited_at(g));
        if is_new {
            self.labels.entry(state).set(Direction::Forward, label);
        }
        is_new
    }

    #[inline(always)]
    fn visited_at(&self, g: Cost) -> Label {
        if self.is_odd_iteration {
            Label::closed(g)
        } else {
            Label::open(g)
        }
    }
}
