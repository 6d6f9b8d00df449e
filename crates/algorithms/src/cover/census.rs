//! Counting the nodes with f < C*, group by group. This is the only part that sees the graph.

use halfway_graphs::{Cost, Direction, Graph, StoredCost};
use halfway_heuristics::Heuristic;

use super::groups::{Groups, Values};
use crate::engine::{Charge, Label, Ledger, Meter, NodeStore, Successors};
use crate::{Limit, Problem};

/// The most nodes of one group that are expanded at a time.
const BATCH: usize = 1024;
/// How many nodes ahead of their turn labels are fetched.
const LOOK_AHEAD: usize = 16;

/// A count of the nodes with f < C*, which goes as far as it is asked to.
pub(super) trait Census {
    fn groups(&mut self) -> &mut [Groups; 2];

    /// Counts and expands some nodes of the [next](Groups::next) group.
    fn advance(&mut self, direction: Direction) -> Result<(), Limit>;

    /// As [`Meter::step`].
    fn step(&mut self) -> Result<(), Limit>;

    fn ledger(&self) -> &Ledger;

    /// The direction in which fewer nodes have been counted, of those that have any left.
    fn smaller_side(&mut self) -> Option<Direction> {
        let groups = self.groups();
        Direction::BOTH
            .into_iter()
            .filter(|side| groups[side.index()].next().is_some())
            .min_by_key(|side| groups[side.index()].nodes())
    }
}

pub(super) struct GraphCensus<'a, 'm, G: Graph, H> {
    problem: Problem<'a, G, H>,
    optimum: Cost,
    /// Otherwise nodes are grouped by g alone.
    groups_by_estimates: bool,
    meter: &'a mut Meter<'m, G::State>,
    nodes: NodeStore<'a, G>,
    groups: [Groups; 2],
    waiting: [Waiting<G::State>; 2],
    batch: Vec<G::State>,
    successors: Successors<G::State>,
}

impl<'a, 'm, G: Graph, H: Heuristic<G::State>> GraphCensus<'a, 'm, G, H> {
    /// On puzzles a label costs a cache miss, and most nodes are never expanded. So, as in A*,
    /// duplicates are only found when their turn comes.
    const DEFERS: bool = G::StoredCost::MAX <= u8::MAX as u64;

    pub fn new(
        problem: Problem<'a, G, H>,
        optimum: Cost,
        groups_by_estimates: bool,
        meter: &'a mut Meter<'m, G::State>,
    ) -> Result<Self, Limit> {
        let ledger = meter.ledger();
        let mut census = Self {
            problem,
            optimum,
            groups_by_estimates,
            nodes: NodeStore::new(problem.graph, ledger)?,
            groups: Direction::BOTH.map(|_| Groups::new(ledger)),
            waiting: Direction::BOTH.map(|_| Waiting::new(ledger)),
            batch: Vec::new(),
            successors: Successors::new(),
            meter,
        };
        for direction in Direction::BOTH {
            let origin = problem.query.origin(direction);
            let h = problem.heuristic.estimate(origin, direction);
            census.meter.estimated(1);
            if h < optimum {
                let group = census.groups[direction.index()].admit(Values {
                    g: 0,
                    own: if groups_by_estimates { h } else { 0 },
                    opposite: 0,
                })?;
                census.waiting[direction.index()].push(group, origin)?;
            }
        }
        Ok(census)
    }

    #[inline(always)]
    fn expand(&mut self, state: G::State, direction: Direction, g: Cost) -> Result<(), Limit> {
        self.meter.expand(state, direction, g)?;
        let heuristic = self.problem.heuristic;
        let own_estimate = heuristic.around(state, direction);
        let opposite_estimate = heuristic.around(state, direction.opposite());
        for &edge in self
            .successors
            .of(&self.nodes, state, g, direction, self.meter)
        {
            let g = g + edge.cost;
            if !Self::DEFERS {
                let mut entry = self.nodes.entry(edge.to);
                if g >= entry.label(direction).g() {
                    continue;
                }
                entry.set(direction, Label::open(g));
            }
            let h = own_estimate(edge);
            self.meter.estimated(1);
            if g + h >= self.optimum {
                continue;
            }
            let (own, opposite) = if self.groups_by_estimates {
                self.meter.estimated(1);
                (h, opposite_estimate(edge))
            } else {
                (0, 0)
            };
            let group = self.groups[direction.index()].admit(Values { g, own, opposite })?;
            self.waiting[direction.index()].push(group, edge.to)?;
        }
        Ok(())
    }
}

impl<G: Graph, H: Heuristic<G::State>> Census for GraphCensus<'_, '_, G, H> {
    fn groups(&mut self) -> &mut [Groups; 2] {
        &mut self.groups
    }

    fn advance(&mut self, direction: Direction) -> Result<(), Limit> {
        self.meter.step()?;
        let side = direction.index();
        let Some(group) = self.groups[side].next() else {
            return Ok(());
        };
        let g = self.groups[side].all()[group].values.g;
        if self.waiting[side].take(group, &mut self.batch) == 0 {
            self.groups[side].finish_next();
        }
        let mut counted = 0;
        for at in 0..self.batch.len() {
            if let Some(&later) = self.batch.get(at + LOOK_AHEAD) {
                self.nodes.prefetch(later);
            }
            let state = self.batch[at];
            let mut entry = self.nodes.entry(state);
            if !entry.label(direction).is_closed() {
                entry.set(direction, Label::closed(g));
                counted += 1;
                self.expand(state, direction, g)?;
            }
        }
        self.groups[side].count(group, counted);
        Ok(())
    }

    fn step(&mut self) -> Result<(), Limit> {
        self.meter.step()
    }

    fn ledger(&self) -> &Ledger {
        self.meter.ledger()
    }
}

impl<G: Graph, H> Drop for GraphCensus<'_, '_, G, H> {
    fn drop(&mut self) {
        let stored = self.meter.counts().stored.max(self.nodes.stored());
        self.meter.stored(stored);
    }
}

/// The states that wait in each group.
struct Waiting<S> {
    lists: Vec<Vec<S>>,
    bytes: usize,
    charge: Charge,
}

impl<S: Copy> Waiting<S> {
    fn new(ledger: &Ledger) -> Self {
        Self {
            lists: Vec::new(),
            bytes: 0,
            charge: ledger.charge(),
        }
    }

    #[inline(always)]
    fn push(&mut self, group: usize, state: S) -> Result<(), Limit> {
        let list = self.lists.get(group);
        if list.is_none_or(|list| list.len() == list.capacity()) {
            self.grow(group)?;
        }
        self.lists[group].push(state);
        Ok(())
    }

    #[inline(never)]
    fn grow(&mut self, group: usize) -> Result<(), Limit> {
        if group >= self.lists.len() {
            self.bytes += (group + 1 - self.lists.len()) * size_of::<Vec<S>>();
            self.lists.resize(group + 1, Vec::new());
        }
        let more = (self.lists[group].len() / 2).max(4);
        self.bytes += more * size_of::<S>();
        self.charge.request(self.bytes.next_multiple_of(4096))?;
        self.lists[group].reserve_exact(more);
        Ok(())
    }

    /// Moves some states of `group` to `batch`, and says how many are left.
    fn take(&mut self, group: usize, batch: &mut Vec<S>) -> usize {
        let list = &mut self.lists[group];
        let left = list.len().saturating_sub(BATCH);
        batch.clear();
        batch.extend(list.drain(left..));
        if left <= list.capacity() / 2 {
            self.bytes -= (list.capacity() - left) * size_of::<S>();
            list.shrink_to_fit();
            self.charge.set(self.bytes.next_multiple_of(4096));
        }
        left
    }
}
