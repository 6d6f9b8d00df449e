//! What a search knows of a state, and how that is stored in a narrow integer.

use halfway_graphs::{Cost, Direction, INFINITE, State, StoredCost};
use rustc_hash::FxHashMap;

use crate::engine::memory::{MemoryAccount, MemoryCharge};

/// What one direction knows of a state: its least cost so far, and whether it is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(u64);

/// A label is stored with this added, wrapping. So zeroed memory reads as [`Label::UNSEEN`], and
/// the stored value 1 is free to say that the label is too large, and in the overflow table.
const BIAS: u64 = 2;
const IN_OVERFLOW: u64 = 1;

impl Label {
    /// The state has not been reached.
    pub const UNSEEN: Self = Self(0u64.wrapping_sub(BIAS));

    /// Reached at cost `g`, and waiting to be expanded.
    #[inline(always)]
    pub const fn open(g: Cost) -> Self {
        Self(g << 1)
    }

    /// Reached at cost `g`, and done with.
    #[inline(always)]
    pub const fn closed(g: Cost) -> Self {
        Self(g << 1 | 1)
    }

    /// The label that `stored` stands for, or a greater one if it is in the overflow table.
    #[inline(always)]
    pub(crate) fn at_least(stored: impl StoredCost) -> Self {
        Self(stored.into().wrapping_sub(BIAS))
    }

    /// The least cost so far. For an unseen state it is above [`INFINITE`], and a cost can still
    /// be added to it.
    #[inline(always)]
    pub const fn g(self) -> Cost {
        self.0 >> 1
    }

    /// Whether its g is above that of the `closed` label plus `cost`, worked out without a shift.
    #[inline(always)]
    pub(crate) const fn exceeds(self, closed: Self, cost: Cost) -> bool {
        self.0 > closed.0 + 2 * cost
    }

    /// Whether the state has been reached.
    #[inline(always)]
    pub const fn is_seen(self) -> bool {
        self.g() < INFINITE
    }

    /// Whether it has been reached and not closed.
    #[inline(always)]
    pub const fn is_open(self) -> bool {
        self.is_seen() && !self.is_closed()
    }

    /// Whether it has been closed.
    #[inline(always)]
    pub const fn is_closed(self) -> bool {
        self.0 & 1 == 1
    }
}

/// What a store keeps besides its slots.
pub(crate) struct Overflow<S> {
    pub states: usize,
    large_labels: FxHashMap<(S, Direction), Label>,
    charge: MemoryCharge,
}

impl<S: State> Overflow<S> {
    pub(crate) fn new(account: &MemoryAccount) -> Self {
        Self {
            states: 0,
            large_labels: FxHashMap::default(),
            charge: account.charge(),
        }
    }

    #[inline(always)]
    pub(crate) fn widen(&self, stored: impl StoredCost, state: S, direction: Direction) -> Label {
        match stored.into() {
            IN_OVERFLOW => self.read_overflow(state, direction),
            _ => Label::at_least(stored),
        }
    }

    /// What a slot holds for `label`, which goes to the overflow table if it is too large.
    #[inline(always)]
    pub(crate) fn narrow<C: StoredCost>(
        &mut self,
        label: Label,
        state: S,
        direction: Direction,
    ) -> C {
        debug_assert!(label.is_seen());
        let mut stored = label.0 + BIAS;
        if stored > C::MAX {
            self.write_overflow(state, direction, label);
            stored = IN_OVERFLOW;
        }
        C::truncate(stored)
    }

    #[cold]
    fn read_overflow(&self, state: S, direction: Direction) -> Label {
        let label = self.large_labels.get(&(state, direction));
        label.copied().unwrap_or(Label::UNSEEN)
    }

    #[cold]
    fn write_overflow(&mut self, state: S, direction: Direction, label: Label) {
        self.large_labels.insert((state, direction), label);
        // Three times its size: the map doubles without asking, and holds both tables meanwhile.
        let slot = size_of::<((S, Direction), Label)>() + 1;
        self.charge.set(3 * self.large_labels.capacity() * slot);
    }
}

/// A state's place in a [`NodeStore`](super::NodeStore), found once for reading and writing. The
/// state is only stored if a label is set.
pub(crate) struct Entry<'a, S, C> {
    pub(crate) state: S,
    pub(crate) labels: &'a mut [C; 2],
    /// Setting a label writes `claim` to `marker`, by which the store knows that the slot is used.
    pub(crate) marker: &'a mut u8,
    pub(crate) claim: u8,
    pub(crate) overflow: &'a mut Overflow<S>,
}

impl<'a, S: State, C: StoredCost> Entry<'a, S, C> {
    #[inline(always)]
    pub(super) fn new(
        state: S,
        (labels, marker, claim): (&'a mut [C; 2], &'a mut u8, u8),
        overflow: &'a mut Overflow<S>,
    ) -> Self {
        Self {
            state,
            labels,
            marker,
            claim,
            overflow,
        }
    }

    /// What `direction` knows of the state.
    #[inline(always)]
    pub(crate) fn label(&self, direction: Direction) -> Label {
        self.overflow
            .widen(self.labels[direction.index()], self.state, direction)
    }

    /// Replaces what `direction` knows by an open or closed label.
    #[inline(always)]
    pub(crate) fn set(&mut self, direction: Direction, label: Label) {
        self.overflow.states += usize::from(self.labels[0].into() | self.labels[1].into() == 0);
        *self.marker = self.claim;
        self.overwrite(direction, label);
    }

    /// As [`set`](Self::set), for a state that is stored already.
    #[inline(always)]
    pub(crate) fn overwrite(&mut self, direction: Direction, label: Label) {
        self.labels[direction.index()] = self.overflow.narrow(label, self.state, direction);
    }
}
