//! Counting the nodes with f < C*, group by group.

use halfway_graphs::{Cost, Direction, Graph, StoredCost};
use halfway_heuristics::Heuristic;

use super::groups::CountedGroups;
use crate::engine::{
    BothWays, Closed, Estimates, Expander, Label, MemoryAccount, MemoryCharge, Meter, OpenSet,
    Parent, Policy, Reached, Successor, Values,
};
use crate::{Limit, Problem};

/// The most nodes of one group that are expanded at a time.
const BATCH: usize = 1024;
/// How many nodes ahead of their turn labels are fetched.
const LOOK_AHEAD: usize = 16;

/// A count of the nodes with f < C*, which goes as far as it is asked to.
pub(super) trait NodeCounter {
    fn groups(&mut self) -> &mut BothWays<CountedGroups>;

    /// Counts and expands some nodes of the [next](CountedGroups::next) group.
    fn advance(&mut self, direction: Direction) -> Result<(), Limit>;

    /// As [`Meter::step`].
    fn step(&mut self) -> Result<(), Limit>;

    fn account(&mut self) -> &MemoryAccount;

    /// The direction in which fewer nodes have been counted, of those that have any left.
    fn smaller_side(&mut self) -> Option<Direction> {
        let groups = self.groups();
        Direction::BOTH
            .into_iter()
            .filter(|&side| groups[side].next().is_some())
            .min_by_key(|&side| groups[side].nodes())
    }
}

/// Labels every successor, so that one whose f is too high is known when it is generated again.
struct Counting {
    /// Otherwise nodes are grouped by g alone.
    groups_by_estimates: bool,
}

impl Policy for Counting {
    fn estimates(&self) -> Estimates {
        if self.groups_by_estimates {
            Estimates::Both
        } else {
            Estimates::Own
        }
    }

    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }

    fn keeps(&self, _: &mut impl Successor) -> bool {
        true
    }
}

/// The nodes that are yet to be counted.
struct Uncounted<S> {
    groups_by_estimates: bool,
    groups: BothWays<CountedGroups>,
    waiting: BothWays<Waiting<S>>,
    /// An error once a node has found no room.
    room: Result<(), Limit>,
}

impl<S: Copy> Uncounted<S> {
    #[inline(always)]
    fn add(&mut self, direction: Direction, state: S, node: Values) -> Result<(), Limit> {
        let h = if self.groups_by_estimates { node.h } else { 0 };
        let group = self.groups[direction].admit(Values { h, ..node })?;
        self.waiting[direction].push(group, state)
    }
}

impl<S: Copy> OpenSet<S> for Uncounted<S> {
    #[inline(always)]
    fn insert(&mut self, direction: Direction, node: Reached<S>) {
        if let Err(limit) = self.add(direction, node.state, node.values) {
            self.room = Err(limit);
        }
    }
}

pub(super) struct GraphCounter<'a, 'm, G: Graph, H> {
    search: Expander<'a, 'm, G, H, Counting>,
    open: Uncounted<G::State>,
    optimum: Cost,
    batch: Vec<G::State>,
}

impl<'a, 'm, G: Graph, H: Heuristic<G::State>> GraphCounter<'a, 'm, G, H> {
    /// On puzzles a label costs a cache miss, and most nodes are never expanded. So, as in A*,
    /// duplicates are only found when their turn comes.
    const DEFERS_BELOW: Cost = if G::StoredCost::MAX <= u8::MAX as u64 {
        Cost::MAX
    } else {
        0
    };

    pub(super) fn new(
        problem: Problem<'a, G, H>,
        optimum: Cost,
        groups_by_estimates: bool,
        meter: &'a mut Meter<'m, G::State>,
    ) -> Result<Self, Limit> {
        let mut open = Uncounted {
            groups_by_estimates,
            groups: BothWays::from_fn(|_| CountedGroups::new(meter.account())),
            waiting: BothWays::from_fn(|_| Waiting::new(meter.account())),
            room: Ok(()),
        };
        for direction in Direction::BOTH {
            let origin = problem.query.origin(direction);
            let h = problem.heuristic.estimate(origin, direction);
            meter.estimated(1);
            if h < optimum {
                open.add(
                    direction,
                    origin,
                    Values {
                        h,
                        ..Values::default()
                    },
                )?;
            }
        }
        Ok(Self {
            search: Expander::without_origins(
                problem,
                Counting {
                    groups_by_estimates,
                },
                meter,
            )?,
            open,
            optimum,
            batch: Vec::new(),
        })
    }
}

impl<G: Graph, H: Heuristic<G::State>> NodeCounter for GraphCounter<'_, '_, G, H> {
    fn groups(&mut self) -> &mut BothWays<CountedGroups> {
        &mut self.open.groups
    }

    fn advance(&mut self, direction: Direction) -> Result<(), Limit> {
        self.step()?;
        let Some(group) = self.open.groups[direction].next() else {
            return Ok(());
        };
        let g = self.open.groups[direction].all()[group].values.g;
        if self.open.waiting[direction].take(group, &mut self.batch) == 0 {
            self.open.groups[direction].finish_next();
        }
        let mut counted = 0;
        for (at, &state) in self.batch.iter().enumerate() {
            if let Some(&later) = self.batch.get(at + LOOK_AHEAD) {
                self.search.nodes().prefetch(later);
            }
            let mut entry = self.search.nodes_mut().entry(state);
            if !entry.label(direction).is_closed() {
                entry.set(direction, Label::closed(g));
                counted += 1;
                let (defers_below, opens_below) = (Self::DEFERS_BELOW, self.optimum);
                let parent = Parent {
                    state,
                    g,
                    direction,
                    defers_below,
                    opens_below,
                    rival: None,
                };
                self.search.relax(parent, &mut self.open)?;
            }
        }
        self.open.groups[direction].count(group, counted);
        self.open.room
    }

    fn step(&mut self) -> Result<(), Limit> {
        self.search.meter().step()
    }

    fn account(&mut self) -> &MemoryAccount {
        self.search.meter().account()
    }
}

/// The states that wait in each group.
struct Waiting<S> {
    lists: Vec<Vec<S>>,
    bytes: usize,
    charge: MemoryCharge,
}

impl<S: Copy> Waiting<S> {
    fn new(account: &MemoryAccount) -> Self {
        Self {
            lists: Vec::new(),
            bytes: 0,
            charge: account.charge(),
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
