//! A priority queue for any keys, which can be keyed again.
//!
//! Items of equal key share a *run*, which is a linked list, and only the runs are in a heap. A
//! small table remembers the latest run of each key. If it forgets one, the key begins another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::engine::memory::{MemoryAccount, MemoryCharge};

/// Ends a list.
const NONE: u32 = u32::MAX;
/// The table of latest runs grows to this length, which fits the processor's cache.
const MOST_REMEMBERED: usize = 1 << 14;

/// A whole number that sorts as `key` does, for a queue of real keys. NaN comes last.
#[inline]
pub fn ordered(key: f64) -> u64 {
    const SIGN: u64 = 1 << 63;
    if key < 0.0 {
        !key.to_bits()
    } else {
        key.to_bits() | SIGN
    }
}

/// Which item a [`Queue`] gives first among those of equal key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TieOrder {
    /// The one that was pushed last.
    Newest,
    /// The one that was pushed first.
    Oldest,
}

/// Items by their keys, the least first. It charges its memory to its search.
///
/// A key is any small ordered value: a tuple breaks ties, [`Reverse`] turns an order round, and
/// [`ordered`] serves for real numbers. Several queues can hold the same nodes of a
/// [`SearchSpace`](crate::engine::SearchSpace), whose example shows one in use.
#[derive(Debug)]
pub struct Queue<K, T> {
    ties: TieOrder,
    /// Each run's key, its rank among the runs of that key, and its number.
    heap: BinaryHeap<Reverse<(K, u32, u32)>>,
    runs: Vec<Run<K>>,
    links: Vec<Link<T>>,
    /// By the hash of a key, its latest run.
    latest: Vec<u32>,
    free_run: u32,
    free_link: u32,
    pushes: u32,
    len: usize,
    charge: MemoryCharge,
}

#[derive(Clone, Copy, Debug)]
struct Run<K> {
    key: K,
    /// In a free run, the next free one.
    first: u32,
    last: u32,
}

#[derive(Clone, Copy, Debug)]
struct Link<T> {
    item: T,
    next: u32,
    /// How many were pushed before it.
    age: u32,
}

impl<K: Ord + Hash + Copy, T: Copy> Queue<K, T> {
    /// An empty queue.
    pub fn new(ties: TieOrder, account: &MemoryAccount) -> Self {
        Self {
            ties,
            heap: BinaryHeap::new(),
            runs: Vec::new(),
            links: Vec::new(),
            latest: Vec::new(),
            free_run: NONE,
            free_link: NONE,
            pushes: 0,
            len: 0,
            charge: account.charge(),
        }
    }

    /// How many items it holds.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it holds none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds `item` under `key`.
    #[inline]
    pub fn push(&mut self, key: K, item: T) {
        if self.free_link == NONE {
            self.add_links(item);
        }
        let (place, age) = (self.free_link, self.pushes);
        self.pushes = age.wrapping_add(1);
        self.len += 1;
        let link = Link {
            item,
            next: NONE,
            age,
        };
        self.free_link = std::mem::replace(&mut self.links[place as usize], link).next;
        self.file(key, place);
    }

    /// The first item, with its key.
    #[inline]
    pub fn peek(&mut self) -> Option<(K, T)> {
        let run = self.first_run()?;
        let Run { key, first, .. } = self.runs[run];
        Some((key, self.links[first as usize].item))
    }

    /// Removes and returns the first item, with its key.
    #[inline]
    pub fn pop(&mut self) -> Option<(K, T)> {
        let run = self.first_run()?;
        let run = &mut self.runs[run];
        let link = &mut self.links[run.first as usize];
        let next = std::mem::replace(&mut link.next, self.free_link);
        self.free_link = std::mem::replace(&mut run.first, next);
        self.len -= 1;
        Some((run.key, link.item))
    }

    /// Gives each item the key that `key_of` returns, or drops it at `None`. Items keep their age.
    pub fn rekey(&mut self, mut key_of: impl FnMut(T) -> Option<K>) {
        let mut places = Vec::with_capacity(self.len);
        self.charge.add(self.len * size_of::<(u32, u32)>());
        for Reverse((_, _, run)) in self.heap.drain() {
            let mut place = self.runs[run as usize].first;
            while let Some(link) = self.links.get(place as usize) {
                places.push((link.age, place));
                place = link.next;
            }
        }
        places.sort_unstable_by_key(|&(age, _)| age);
        self.runs.clear();
        self.latest.fill(NONE);
        self.free_run = NONE;
        for (_, place) in places {
            let link = &mut self.links[place as usize];
            if let Some(key) = key_of(link.item) {
                link.next = NONE;
                self.file(key, place);
            } else {
                link.next = std::mem::replace(&mut self.free_link, place);
                self.len -= 1;
            }
        }
        self.charge.set(self.bytes());
    }

    /// Puts a link that is in no list into the latest run of `key`.
    #[inline(always)]
    fn file(&mut self, key: K, place: u32) {
        let known = self.latest.get(self.slot(key)).copied().unwrap_or(NONE);
        let Some(run) = self
            .runs
            .get_mut(known as usize)
            .filter(|run| run.key == key)
        else {
            return self.begin_run(key, place);
        };
        if self.ties == TieOrder::Newest || run.first == NONE {
            self.links[place as usize].next = std::mem::replace(&mut run.first, place);
        } else {
            self.links[run.last as usize].next = place;
        }
        run.last = place;
    }

    #[inline(always)]
    fn slot(&self, key: K) -> usize {
        FxBuildHasher.hash_one(key) as usize & self.latest.len().wrapping_sub(1)
    }

    #[inline(never)]
    fn begin_run(&mut self, key: K, place: u32) {
        let run = Run {
            key,
            first: place,
            last: place,
        };
        let mut number = self.free_run;
        if let Some(free) = self.runs.get_mut(number as usize) {
            self.free_run = std::mem::replace(free, run).first;
        } else {
            if self.runs.len() == self.runs.capacity() {
                self.add_runs();
            }
            number = self.runs.len() as u32;
            self.runs.push(run);
        }
        let slot = self.slot(key);
        self.latest[slot] = number;
        let age = self.links[place as usize].age;
        let rank = if self.ties == TieOrder::Newest {
            !age
        } else {
            age
        };
        self.heap.push(Reverse((key, rank, number)));
    }

    /// An empty run is kept until the next look, since its last item's successors often join it.
    #[inline(always)]
    fn first_run(&mut self) -> Option<usize> {
        loop {
            let &Reverse((key, _, number)) = self.heap.peek()?;
            let run = &mut self.runs[number as usize];
            if run.first != NONE {
                return Some(number as usize);
            }
            run.first = std::mem::replace(&mut self.free_run, number);
            self.heap.pop();
            let slot = self.slot(key);
            if self.latest[slot] == number {
                self.latest[slot] = NONE;
            }
        }
    }

    #[cold]
    fn add_links(&mut self, filler: T) {
        const AT_ONCE: usize = 32;
        if self.links.capacity() < self.links.len() + AT_ONCE {
            let more = (self.links.len() / 4).max(AT_ONCE);
            let more = self.granted(more, size_of::<Link<T>>()).max(AT_ONCE);
            self.links.reserve_exact(more);
        }
        let first = self.links.len() as u32;
        let end = first
            .checked_add(AT_ONCE as u32)
            .expect("a queue holds fewer than 2³² items");
        self.links
            .extend((first + 1..end).chain([NONE]).map(|next| Link {
                item: filler,
                next,
                age: 0,
            }));
        self.free_link = first;
    }

    #[cold]
    fn add_runs(&mut self) {
        let each = size_of::<Run<K>>() + size_of::<(K, u32, u32)>();
        let more = self.granted((self.runs.len() / 2).max(8), each).max(8);
        self.runs.reserve_exact(more);
        self.heap.reserve_exact(more);
        let remembered = (4 * self.runs.capacity())
            .next_power_of_two()
            .min(MOST_REMEMBERED);
        if remembered > self.latest.len() {
            self.latest = vec![NONE; remembered];
        }
    }

    /// `count`, or 0 if so many more are refused. The search then stops, but only after its
    /// expansion, for which the caller still makes a little room.
    fn granted(&mut self, count: usize, bytes_each: usize) -> usize {
        let bytes = self.bytes() + count * bytes_each;
        self.charge.request(bytes).map_or(0, |()| count)
    }

    fn bytes(&self) -> usize {
        self.links.capacity() * size_of::<Link<T>>()
            + self.runs.capacity() * size_of::<Run<K>>()
            + self.heap.capacity() * size_of::<(K, u32, u32)>()
            + size_of_val(&*self.latest)
    }
}
