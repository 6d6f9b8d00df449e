//! Rows of small numbers, packed into one value.

use std::hash::{Hash, Hasher};

use crate::{State, StoredCost};

/// A row of up to [`CAPACITY`](Self::CAPACITY) items, each a number below that. Positions that a
/// puzzle does not use hold zero.
///
/// A `u64` holds 16 items, a `u128` 25, and [`Bytes`] 64.
pub trait Packing: State + sealed::Sealed {
    /// The most items that fit.
    const CAPACITY: usize;

    /// Packs `items`.
    ///
    /// # Panics
    /// If there are too many, or one is too large.
    fn pack(items: &[u8]) -> Self;

    /// The item at `position`, which must be below the capacity.
    fn item(self, position: usize) -> usize;

    /// The first `size` items.
    fn unpack(self, size: usize) -> Vec<u8> {
        (0..size).map(|at| self.item(at) as u8).collect()
    }

    /// Prepares to reverse the first items, and gives the function that does so for any count
    /// from 1 to the capacity.
    fn prefix_reversals(self) -> impl Fn(usize) -> Self;
}

/// A [`Packing`] in which a zero can be found and moved, as the blank of a board is.
pub trait Word: Packing {
    /// What holds the cost of a path on boards of this size.
    type StoredCost: StoredCost;

    /// The width of an item.
    const ITEM_BITS: usize;

    /// The position of the first zero.
    fn first_zero(self) -> usize;

    /// Exchanges the item at `from` with the zero at `to`.
    #[must_use]
    fn slide(self, from: usize, to: usize) -> Self;

    /// The bits of the items at `2 * pair` and `2 * pair + 1`.
    fn pair(self, pair: usize) -> usize;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for u64 {}
    impl Sealed for u128 {}
    impl Sealed for super::Bytes {}
}

fn assert_fits<P: Packing>(items: &[u8]) {
    assert!(
        items.len() <= P::CAPACITY && items.iter().all(|&item| usize::from(item) < P::CAPACITY),
        "{items:?} does not fit a row of {}",
        P::CAPACITY
    );
}

macro_rules! word {
    ($word:ty, bits: $bits:literal, capacity: $capacity:literal, reverse: $reverse:ident) => {
        impl Packing for $word {
            const CAPACITY: usize = $capacity;

            fn pack(items: &[u8]) -> Self {
                assert_fits::<Self>(items);
                let last_first = items.iter().rev();
                last_first.fold(0, |word, &item| word << $bits | Self::from(item))
            }

            #[inline(always)]
            fn item(self, position: usize) -> usize {
                (self >> ($bits * position)) as usize & ((1 << $bits) - 1)
            }

            #[inline(always)]
            fn prefix_reversals(self) -> impl Fn(usize) -> Self {
                const ALL: $word = <$word>::MAX >> (<$word>::BITS - $bits * $capacity);
                let reversed = $reverse(self);
                #[inline(always)]
                move |count| {
                    let rest = $bits * ($capacity - count);
                    self & !(ALL >> rest) | reversed >> rest
                }
            }
        }

        impl Word for $word {
            type StoredCost = u8;

            const ITEM_BITS: usize = $bits;

            #[inline(always)]
            fn first_zero(self) -> usize {
                const ALL: $word = <$word>::MAX >> (<$word>::BITS - $bits * $capacity);
                const ONES: $word = ALL / ((1 << $bits) - 1);
                // Taking one from every item borrows first at the lowest zero.
                let borrowed = self.wrapping_sub(ONES) & !self & (ONES << ($bits - 1));
                borrowed.trailing_zeros() as usize / $bits
            }

            #[inline(always)]
            fn slide(self, from: usize, to: usize) -> Self {
                let item = self.item(from) as Self;
                self ^ item << ($bits * from) ^ item << ($bits * to)
            }

            #[inline(always)]
            fn pair(self, pair: usize) -> usize {
                (self >> (2 * $bits * pair)) as usize & ((1 << (2 * $bits)) - 1)
            }
        }
    };
}
word!(u64, bits: 4, capacity: 16, reverse: reverse_nibbles);
word!(u128, bits: 5, capacity: 25, reverse: reverse_quintets);

#[inline(always)]
fn reverse_nibbles(word: u64) -> u64 {
    const LOW: u64 = 0x0f0f_0f0f_0f0f_0f0f;
    let bytes = word.swap_bytes();
    (bytes & LOW) << 4 | (bytes >> 4) & LOW
}

#[inline]
fn reverse_quintets(word: u128) -> u128 {
    (0..u128::CAPACITY).fold(0, |reversed, at| reversed << 5 | word.item(at) as u128)
}

const WIDE: usize = 64;

/// A row of up to 64 items, a byte each.
#[derive(Clone, Copy, Debug, Eq)]
#[repr(align(8))]
pub struct Bytes([u8; WIDE]);

impl Bytes {
    #[inline(always)]
    fn words(&self) -> impl DoubleEndedIterator<Item = u64> {
        let words = self.0.as_chunks().0.iter();
        words.map(|&word| u64::from_ne_bytes(word))
    }
}

impl PartialEq for Bytes {
    /// The derived comparison calls `memcmp`, whose wide loads wait for a row that was just written.
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.words().eq(other.words())
    }
}

impl Default for Bytes {
    #[inline]
    fn default() -> Self {
        Self([0; WIDE])
    }
}

impl Hash for Bytes {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // The four products do not wait for each other, as eight words in a row would.
        const KEY: u64 = 0xa076_1d64_78bd_642f;
        let mut folded = 0_u64;
        for (pair, turn) in self.0.as_chunks::<16>().0.iter().zip(0..) {
            let (pair, key) = (u128::from_le_bytes(*pair), KEY.rotate_left(13 * turn));
            let product =
                u128::from(pair as u64 ^ key) * u128::from((pair >> 64) as u64 ^ !key.swap_bytes());
            folded = folded.wrapping_add(product as u64 ^ (product >> 64) as u64);
        }
        hasher.write_u64(folded);
    }
}

impl Packing for Bytes {
    const CAPACITY: usize = WIDE;

    fn pack(items: &[u8]) -> Self {
        assert_fits::<Self>(items);
        let mut row = Self::default();
        row.0[..items.len()].copy_from_slice(items);
        row
    }

    #[inline(always)]
    fn item(self, position: usize) -> usize {
        // The remainders change nothing, and spare callers their bounds checks.
        usize::from(self.0[position % WIDE]) % WIDE
    }

    #[inline(always)]
    fn prefix_reversals(self) -> impl Fn(usize) -> Self {
        // A window slides over the reversed row and a mask, so a reversal is a few vector
        // operations of fixed length.
        static KEEP: [[u8; WIDE]; 2] = [[0; WIDE], [u8::MAX; WIDE]];
        let mut reversed = [[0; WIDE]; 2];
        for (place, word) in (reversed[0].as_chunks_mut().0.iter_mut()).zip(self.words().rev()) {
            *place = word.swap_bytes().to_ne_bytes();
        }
        #[inline(always)]
        move |count| {
            let prefix = &reversed.as_flattened()[WIDE - count..][..WIDE];
            let keep = &KEEP.as_flattened()[WIDE - count..][..WIDE];
            let mut row = self;
            for at in 0..WIDE {
                row.0[at] = row.0[at] & keep[at] | prefix[at];
            }
            row
        }
    }
}

impl Word for Bytes {
    type StoredCost = u16;

    const ITEM_BITS: usize = 6;

    #[inline(always)]
    fn first_zero(self) -> usize {
        self.0.iter().position(|&item| item == 0).unwrap_or(0)
    }

    #[inline(always)]
    fn slide(mut self, from: usize, to: usize) -> Self {
        self.0.swap(from % WIDE, to % WIDE);
        self
    }

    #[inline(always)]
    fn pair(self, pair: usize) -> usize {
        self.item(2 * pair) | self.item(2 * pair + 1) << Self::ITEM_BITS
    }
}
