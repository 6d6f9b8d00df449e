//! Sums over the cells of a packed state.

use std::marker::PhantomData;

use halfway_graphs::StoredCost;
use halfway_graphs::puzzle::Word;

/// Adds up a term for each cell and the item in it, two cells to a look-up. The sum of two terms
/// must fit in `T`.
#[derive(Clone, Debug)]
pub(crate) struct CellSum<W, T> {
    pairs: Box<[T]>,
    packing: PhantomData<W>,
}

impl<W: Word, T: StoredCost> CellSum<W, T> {
    const PAIRS: usize = W::CAPACITY.div_ceil(2);
    const ROW: usize = 1 << (2 * W::ITEM_BITS);

    /// `term` is given a cell and an item, both below `cells`.
    pub(crate) fn new(cells: usize, term: impl Fn(usize, usize) -> usize) -> Self {
        let term = |cell, item| if cell < cells { term(cell, item) } else { 0 };
        let mut pairs = vec![T::default(); Self::PAIRS * Self::ROW];
        for (pair, row) in pairs.chunks_mut(Self::ROW).enumerate() {
            let firsts: Vec<_> = (0..cells).map(|item| term(2 * pair, item)).collect();
            for item in 0..cells {
                let second = term(2 * pair + 1, item);
                for (entry, first) in row[item << W::ITEM_BITS..].iter_mut().zip(&firsts) {
                    *entry = T::truncate((first + second) as u64);
                }
            }
        }
        Self {
            pairs: pairs.into(),
            packing: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn of(&self, state: W) -> u64 {
        let pairs = &self.pairs[..Self::PAIRS * Self::ROW];
        let mut sum = 0;
        for pair in 0..Self::PAIRS {
            sum += pairs[pair * Self::ROW + state.pair(pair)].into();
        }
        sum
    }
}
