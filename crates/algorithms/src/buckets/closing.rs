//! Closing a bucket: dropping its duplicates, looking for meetings and expanding it.
//!
//! The bucket and the lists that it is compared with are split by hash, into parts that fit the
//! processor's cache. Equal states fall in the same part, so each part is dealt with alone, on any
//! thread. No count depends on the parts or their order.

use std::sync::Mutex;

use halfway_graphs::{Cost, State};

use super::lock;
use super::space::{CHILD_BUCKETS, Children, Expansion, Space, ThreadedSpace};
use super::state_set::StateSet;
use super::store::{Chunk, Lifetime, List, Store, Writer};
use crate::engine::{Phase, hash_of};

/// A split aims at parts of between half this many bytes of states and all of them.
const PART_BYTES: usize = 60 << 10;
/// A smaller bucket is closed by one thread.
const STATES_WORTH_SHARING: usize = 2048;
/// States that agree on this many bits of their hash are not split again: they are mostly equal.
const MOST_BITS: u32 = 32;

/// What some states are to the bucket, in the order in which a part reads them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// Its side has closed them at a lower g.
    Closed,
    /// They are the bucket.
    Waiting,
    /// They are open on the other side, at this g.
    Opposite(Cost),
}

pub(super) enum Piece<'l, 'a, S> {
    Lent(&'l Chunk<'a, S>),
    /// It is released once it has been read.
    Owned(Chunk<'a, S>),
}

impl<'a, S: State> Piece<'_, 'a, S> {
    fn chunk(&self) -> &Chunk<'a, S> {
        match self {
            Self::Lent(chunk) => chunk,
            Self::Owned(chunk) => chunk,
        }
    }

    fn consume(self, store: &Store<'a, S>, buffer: &mut Vec<S>, read: impl FnOnce(&[S])) {
        read(store.read(self.chunk(), buffer));
        if let Self::Owned(chunk) = self {
            store.release(chunk);
        }
    }
}

/// All that is compared, or one part of it.
pub(super) type Part<'l, 'a, S> = Vec<(Role, Piece<'l, 'a, S>)>;

/// The most states that a part's set will hold.
fn held<S: State>(part: &Part<'_, '_, S>) -> usize {
    let held = part.iter().filter(|(role, _)| *role <= Role::Waiting);
    held.map(|(_, piece)| piece.chunk().len()).sum()
}

/// By how many more bits of the hash a part must be split.
fn split_bits<S: State>(part: &Part<'_, '_, S>, used_bits: u32, store: &Store<'_, S>) -> u32 {
    let parts = (held(part) * size_of::<S>()).div_ceil(PART_BYTES);
    let (wanted, most) = (parts.next_power_of_two().ilog2(), store.most_split_bits());
    // A split in two would cost more than it saves. One that needs several rounds is spread evenly.
    if wanted <= 1 || used_bits >= MOST_BITS {
        return 0;
    }
    wanted.div_ceil(wanted.div_ceil(most))
}

/// A state of the bucket that is open on the other side.
#[derive(Clone, Copy)]
pub(super) struct Meeting<S> {
    pub state: S,
    pub opposite_g: Cost,
}

impl<S: State> Meeting<S> {
    /// The cheaper one. The hash breaks ties, so that the path does not depend on the threads.
    fn better(known: Option<Self>, other: Option<Self>) -> Option<Self> {
        let both = known.into_iter().chain(other);
        both.min_by_key(|meeting| (meeting.opposite_g, hash_of(meeting.state)))
    }
}

/// What closing a bucket gave.
pub(super) struct ClosedBucket<'a, S> {
    pub closed: List<'a, S>,
    pub children: [List<'a, S>; CHILD_BUCKETS],
    pub generated: u64,
    pub meeting: Option<Meeting<S>>,
}

/// What one thread works with. It shares no cache line with the next.
#[repr(align(128))]
struct Worker<'a, S> {
    set: StateSet<S>,
    buffer: Vec<S>,
    closed: Writer<'a, S>,
    children: Children<'a, S>,
    generated: u64,
    meeting: Option<Meeting<S>>,
}

impl<'a, S: State> Worker<'a, S> {
    fn new() -> Self {
        Self {
            set: StateSet::default(),
            buffer: Vec::new(),
            closed: Writer::new(Lifetime::Long),
            children: std::array::from_fn(|_| Writer::new(Lifetime::Long)),
            generated: 0,
            meeting: None,
        }
    }

    /// Splits `pieces` by the `bits` of the hash that follow the used ones.
    fn split<'l>(
        &mut self,
        pieces: impl Iterator<Item = (Role, Piece<'l, 'a, S>)>,
        used_bits: u32,
        bits: u32,
        store: &Store<'a, S>,
    ) -> Vec<Part<'l, 'a, S>> {
        let mut writers: Vec<_> = (0..1 << bits)
            .map(|_| Writer::new(Lifetime::Short))
            .collect();
        let mut parts: Vec<_> = writers.iter().map(|_| Part::new()).collect();
        let mut pieces = pieces.take_while(|_| store.check().is_ok()).peekable();
        while let Some((role, piece)) = pieces.next() {
            piece.consume(store, &mut self.buffer, |states| {
                scatter(states, used_bits + bits, &mut writers, store);
            });
            if pieces.peek().is_none_or(|next| next.0 != role) {
                for (part, writer) in parts.iter_mut().zip(&mut writers) {
                    let chunks = writer.take(store).into_iter();
                    part.extend(chunks.map(|chunk| (role, Piece::Owned(chunk))));
                }
            }
        }
        parts
    }

    fn close(
        &mut self,
        mut part: Part<'_, 'a, S>,
        used_bits: u32,
        turn: Expansion,
        space: &dyn Space<S>,
        store: &Store<'a, S>,
    ) {
        part.sort_by_key(|&(role, _)| role);
        let bits = split_bits(&part, used_bits, store);
        if bits > 0 {
            for part in self.split(part.into_iter(), used_bits, bits, store) {
                self.close(part, used_bits + bits, turn, space, store);
            }
            return;
        }
        if store.check().is_err() || !self.set.reset(held(&part), used_bits, store) {
            return;
        }
        let mut old = 0;
        for (role, piece) in part {
            piece.consume(store, &mut self.buffer, |states| match role {
                Role::Closed => {
                    self.set.insert_all(states);
                    old = self.set.states().len();
                }
                Role::Waiting => self.set.insert_all(states),
                Role::Opposite(opposite_g) => self.set.common(old, states).for_each(|state| {
                    let meeting = Meeting { state, opposite_g };
                    self.meeting = Meeting::better(self.meeting, Some(meeting));
                }),
            });
        }
        let new = &self.set.states()[old..];
        self.closed.extend(new, store);
        self.generated += space.expand(new, turn, &mut self.children, store);
    }

    fn add_to(&mut self, result: &mut ClosedBucket<'a, S>, store: &Store<'a, S>) {
        result.closed.append(&mut self.closed.take(store));
        for (list, writer) in result.children.iter_mut().zip(&mut self.children) {
            list.append(&mut writer.take(store));
        }
        result.generated += std::mem::take(&mut self.generated);
        result.meeting = Meeting::better(result.meeting, self.meeting.take());
    }
}

/// Sends each state to the writer that the last of the top `bits` of its hash name.
#[inline(never)]
fn scatter<'a, S: State>(
    states: &[S],
    bits: u32,
    writers: &mut [Writer<'a, S>],
    store: &Store<'a, S>,
) {
    let last = writers.len() - 1;
    for &state in states {
        writers[hash_of(state).rotate_left(bits) as usize & last].push(state, store);
    }
}

/// The threads of a search, each with its buffers.
pub(super) struct Workers<'a, S> {
    threaded: &'a dyn ThreadedSpace<S>,
    each: Vec<Mutex<Worker<'a, S>>>,
}

impl<'a, S: State> Workers<'a, S> {
    pub(super) fn new(threaded: &'a dyn ThreadedSpace<S>) -> Self {
        let each = (0..threaded.threads()).map(|_| Mutex::new(Worker::new()));
        Self {
            threaded,
            each: each.collect(),
        }
    }

    /// Closes a bucket. The result is only complete if the store has met no limit.
    pub(super) fn close(
        &self,
        whole: Part<'_, 'a, S>,
        turn: Expansion,
        store: &Store<'a, S>,
    ) -> ClosedBucket<'a, S> {
        let workers = &self.each;
        if workers.len() == 1 || held(&whole) < STATES_WORTH_SHARING {
            lock(&workers[0]).close(whole, 0, turn, self.threaded.space(), store);
        } else {
            // With several parts for each thread, none waits long for the last.
            let for_threads = (4 * workers.len()).ilog2().min(store.most_split_bits());
            let bits = split_bits(&whole, 0, store).max(for_threads);
            let pieces = Mutex::new(whole.into_iter());
            let parts = Mutex::new((0..1 << bits).map(|_| Part::new()).collect::<Vec<_>>());
            let splitting = Phase::default();
            self.threaded.on_each_thread(&|thread, space| {
                splitting.run(|| {
                    let pieces = std::iter::from_fn(|| lock(&pieces).next());
                    let shares = lock(&workers[thread]).split(pieces, 0, bits, store);
                    for (part, mut share) in lock(&parts).iter_mut().zip(shares) {
                        part.append(&mut share);
                    }
                });
                splitting.wait();
                for part in std::iter::from_fn(|| lock(&parts).pop()) {
                    lock(&workers[thread]).close(part, bits, turn, space, store);
                }
            });
        }
        let mut result = ClosedBucket {
            closed: List::new(),
            children: Default::default(),
            generated: 0,
            meeting: None,
        };
        for worker in workers {
            lock(worker).add_to(&mut result, store);
        }
        result
    }
}
