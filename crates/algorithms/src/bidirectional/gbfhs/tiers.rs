//! One side's open nodes, by what keeps them from being expandable.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use halfway_graphs::{Cost, Direction, Graph, INFINITE, State};
use halfway_heuristics::Heuristic;

use crate::engine::{
    BothWays, ClosedNode, Expander, MemoryAccount, MemoryCharge, OpenSet, Policy, Reached,
};

/// What a group takes besides its states, in its map and in the allocator.
const GROUP_BYTES: usize = 128;
/// How many expansions ahead memory is fetched.
const LOOKAHEAD: usize = 8;

/// The nodes of one f and g.
#[derive(Default)]
struct Group<S> {
    open: u64,
    /// Their states, the newest last, and some that a cheaper path has since reached.
    states: Vec<S>,
}

impl<S> Group<S> {
    fn bytes(&self) -> usize {
        GROUP_BYTES + self.states.capacity() * size_of::<S>()
    }
}

pub(super) struct Tiers<S> {
    threshold: Cost,
    limit: Cost,
    /// By f and g.
    beyond_threshold: BTreeMap<(Cost, Cost), Group<S>>,
    /// By g and f.
    beyond_limit: BTreeMap<(Cost, Cost), Group<S>>,
    /// By f and the complement of g, so that the best is first.
    expandable: BTreeMap<(Cost, Cost), Group<S>>,
    bytes: usize,
    charge: MemoryCharge,
}

impl<S: State> Tiers<S> {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            threshold: 0,
            limit: 0,
            beyond_threshold: BTreeMap::new(),
            beyond_limit: BTreeMap::new(),
            expandable: BTreeMap::new(),
            bytes: 0,
            charge: account.charge(),
        }
    }

    pub(super) fn limit(&self) -> Cost {
        self.limit
    }

    pub(super) fn is_empty(&self) -> bool {
        self.expandable.is_empty()
            && self.beyond_limit.is_empty()
            && self.beyond_threshold.is_empty()
    }

    /// The f of the only node, before the search begins; 0 if there is none.
    pub(super) fn least_f(&self) -> Cost {
        self.beyond_threshold.keys().next().map_or(0, |&(f, _)| f)
    }

    pub(super) fn least_f_beyond_threshold(&self) -> Cost {
        self.beyond_threshold
            .keys()
            .next()
            .map_or(INFINITE, |&(f, _)| f)
    }

    pub(super) fn least_g_beyond_limit(&self) -> Cost {
        self.beyond_limit
            .keys()
            .next()
            .map_or(INFINITE, |&(g, _)| g)
    }

    /// How many nodes would be expandable under `limit`.
    pub(super) fn expandable_below(&self, limit: Cost) -> u64 {
        let freed = self.beyond_limit.range(..(limit, 0));
        freed
            .chain(&self.expandable)
            .map(|(_, group)| group.open)
            .sum()
    }

    pub(super) fn raise_threshold(&mut self, threshold: Cost) {
        self.threshold = threshold;
        while let Some(first) = self.beyond_threshold.first_entry()
            && first.key().0 <= threshold
        {
            let ((f, g), group) = first.remove_entry();
            self.place(f, g).or_insert(group);
        }
    }

    pub(super) fn raise_limit(&mut self, limit: Cost) {
        self.limit = limit;
        while let Some(first) = self.beyond_limit.first_entry()
            && first.key().0 < limit
        {
            let ((g, f), group) = first.remove_entry();
            self.place(f, g).or_insert(group);
        }
    }

    /// Closes the best expandable node, if there is one.
    #[inline(always)]
    pub(super) fn close_best<G: Graph<State = S>, H: Heuristic<S>>(
        &mut self,
        search: &mut Expander<'_, '_, G, H, impl Policy>,
        direction: Direction,
    ) -> Option<ClosedNode<S>> {
        let (&(f, not_g), Group { states, .. }) = self.expandable.iter_mut().next()?;
        loop {
            search.prepare(direction, || {
                Some(states[states.len().checked_sub(LOOKAHEAD)?])
            });
            if let Some(node) = search.close(states.pop()?, !not_g, direction) {
                self.forget(f, !not_g);
                return Some(node);
            }
        }
    }

    fn place(&mut self, f: Cost, g: Cost) -> Entry<'_, (Cost, Cost), Group<S>> {
        if f > self.threshold {
            self.beyond_threshold.entry((f, g))
        } else if g >= self.limit {
            self.beyond_limit.entry((g, f))
        } else {
            self.expandable.entry((f, !g))
        }
    }

    fn add(&mut self, f: Cost, g: Cost, state: S) {
        let group = self.place(f, g).or_default();
        let before = if group.open == 0 { 0 } else { group.bytes() };
        group.open += 1;
        group.states.push(state);
        self.bytes += group.bytes() - before;
        self.charge.set(self.bytes.next_multiple_of(4096));
    }

    fn forget(&mut self, f: Cost, g: Cost) {
        if let Entry::Occupied(mut group) = self.place(f, g) {
            group.get_mut().open -= 1;
            if group.get().open == 0 {
                self.bytes -= group.remove().bytes();
            }
        }
    }
}

impl<S: State> OpenSet<S> for BothWays<Tiers<S>> {
    fn insert(&mut self, direction: Direction, node: Reached<S>) {
        self[direction].add(node.values.f(), node.values.g, node.state);
        if let Some(replaced) = node.replaced() {
            self[direction].forget(replaced.f(), replaced.g);
        }
    }
}
