//! An open list for large keys of which few are different, as on a grid whose diagonals cost √2.
//!
//! Nodes of equal key share a *run*, which is a stack, and only the runs are sorted. A small table
//! remembers the latest run of each key. If it forgets one, the key begins another, which goes
//! first. So ties always go to the newest node.

use halfway_graphs::{Cost, State};

use super::calendar::Calendar;
use super::chains::Chains;
use super::item::Queued;
use crate::engine::memory::{MemoryAccount, MemoryCharge};

/// The table has the first size until a quarter as many runs are open at once, and then the second.
const TABLE_SIZES: [usize; 2] = [64, 512];

pub(super) struct Runs<S> {
    /// The key, age and number of each run.
    order: Calendar<u32>,
    nodes: Chains<S>,
    latest: Vec<Option<(Cost, u32)>>,
    /// The numbers that are free again, and how many there are in all.
    free: Vec<u32>,
    numbers: u32,
    begun: u32,
    charge: MemoryCharge,
}

impl<S: State> Runs<S> {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            order: Calendar::new(account),
            nodes: Chains::new(account),
            latest: Vec::new(),
            free: Vec::new(),
            numbers: 0,
            begun: 0,
            charge: account.charge(),
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, key: Cost, state: S) {
        let run = match self.latest.get(self.place(key)) {
            Some(&Some((known, run))) if known == key => run,
            _ => self.begin_run(key),
        };
        self.nodes.push(run as usize, state);
    }

    #[inline(always)]
    fn place(&self, key: Cost) -> usize {
        let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (Cost::BITS - TABLE_SIZES[1].ilog2());
        hash as usize & self.latest.len().wrapping_sub(1)
    }

    #[inline(never)]
    fn begin_run(&mut self, key: Cost) -> u32 {
        let run = self.free.pop().unwrap_or_else(|| self.new_number());
        self.begun = self.begun.wrapping_add(1);
        let place = self.place(key);
        self.latest[place] = Some((key, run));
        self.order.push(Queued {
            key,
            depth: self.begun,
            state: run,
        });
        run
    }

    #[cold]
    fn new_number(&mut self) -> u32 {
        let size = TABLE_SIZES[usize::from(self.numbers as usize >= TABLE_SIZES[0] / 4)];
        if size > self.latest.len() {
            self.latest = vec![None; size];
        }
        self.numbers += 1;
        let free = self.numbers.next_power_of_two() as usize * size_of::<u32>();
        self.charge.set(size_of_val(&*self.latest) + free);
        self.numbers - 1
    }

    #[inline(never)]
    pub(super) fn least_key(&mut self) -> Option<Cost> {
        Some(self.first_run()?.key)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Queued<S>> {
        let Queued {
            key, state: run, ..
        } = self.first_run()?;
        let state = self.nodes.pop(run as usize)?;
        Some(Queued {
            key,
            depth: 0,
            state,
        })
    }

    /// An empty run is kept until the next pop, since its last node's successors often join it.
    #[inline(always)]
    fn first_run(&mut self) -> Option<Queued<u32>> {
        loop {
            let first = self.order.first()?;
            if !self.nodes.is_empty(first.state as usize) {
                return Some(first);
            }
            self.order.pop();
            self.free.push(first.state);
            let place = self.place(first.key);
            self.latest[place].take_if(|(_, run)| *run == first.state);
        }
    }
}
