//! A bucket queue for many small buckets: a linked stack for each key.

use crate::engine::memory::{MemoryAccount, MemoryCharge};

/// Keys from here on would make the array of buckets too long.
pub(super) const MOST_CHAINS: u64 = 1 << 20;

/// The place that ends every chain, and holds nothing.
const END: u32 = 0;

#[derive(Clone, Copy, Default)]
struct Link<T> {
    item: T,
    next: u32,
}

pub(super) struct Chains<T> {
    heads: Vec<u32>,
    links: Vec<Link<T>>,
    /// The chain of places that are free again, newest first so that they are still in the cache.
    free: u32,
    /// No chain before this one holds anything.
    first: usize,
    len: usize,
    charges: [MemoryCharge; 2],
}

impl<T: Copy + Default> Chains<T> {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            heads: Vec::new(),
            links: Vec::new(),
            free: END,
            first: usize::MAX,
            len: 0,
            charges: [account.charge(), account.charge()],
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn push(&mut self, key: usize, item: T) {
        if key >= self.heads.len() || self.free == END {
            self.make_room(key);
        }
        let (place, head) = (self.free, &mut self.heads[key]);
        let link = &mut self.links[place as usize];
        self.free = std::mem::replace(link, Link { item, next: *head }).next;
        *head = place;
        self.first = self.first.min(key);
        self.len += 1;
    }

    /// Something must have been pushed under `key`.
    #[inline(always)]
    pub(super) fn is_empty(&self, key: usize) -> bool {
        self.heads[key] == END
    }

    /// The least key. There must be one.
    #[inline(always)]
    pub(super) fn least_key(&mut self) -> usize {
        while self.heads[self.first] == END {
            self.first += 1;
        }
        self.first
    }

    /// The newest item under `key`, if there is one. Something must have been pushed under it.
    #[inline(always)]
    pub(super) fn pop(&mut self, key: usize) -> Option<T> {
        let head = &mut self.heads[key];
        let place = *head;
        (place != END).then(|| {
            let link = &mut self.links[place as usize];
            *head = std::mem::replace(&mut link.next, self.free);
            self.free = place;
            self.len -= 1;
            link.item
        })
    }

    #[cold]
    fn make_room(&mut self, key: usize) {
        if key >= self.heads.len() {
            self.heads.resize((key | 63) + 1, END);
            self.charges[0].set(self.heads.capacity() * size_of::<u32>());
        }
        if self.free == END {
            let old = self.links.len();
            let more = (old / 8).max(old.clamp(32, 256));
            let bytes = (old + more) * size_of::<Link<T>>();
            // If refused, the search is about to stop, but must finish its expansion.
            let more = self.charges[1].request(bytes).map_or(256, |()| more);
            let new = u32::try_from(old + more).expect("fewer than 2^32 nodes are open at once");
            self.links.reserve_exact(more);
            self.links.extend((old as u32..new).map(|place| Link {
                item: T::default(),
                next: (place + 1) % new,
            }));
            self.free = (old as u32).max(1);
        }
    }
}
