//! The breadth-first search that fills the pattern databases of Hanoi and TopSpin.

use std::sync::Arc;

use halfway_graphs::{CancelToken, Cancelled};

use crate::cache::Key;
use crate::{BuildError, Cache, Preprocessing};

/// No abstract state has more neighbours.
const MAX_DEGREE: usize = 64;

const UNREACHED: u8 = u8::MAX;

/// A smaller puzzle, with numbered states and moves that cost 1 and can be undone.
pub(super) trait Abstraction {
    /// All that determines the states and moves.
    fn key(&self) -> Key;

    /// One more than the highest number. Not every number need be a state.
    fn entries(&self) -> usize;

    fn neighbours(&self, index: usize, visit: impl FnMut(usize));
}

/// The distances to `target`, from `cache` or built now.
pub(super) fn table(
    space: &impl Abstraction,
    target: usize,
    cache: &Cache,
    cancel: &CancelToken,
) -> Result<(Arc<[u8]>, Preprocessing), BuildError> {
    let key = space.key().with(&[target as u64]);
    cache.load_or_build(key, cancel, || Ok(distances(space, target, cancel)?))
}

/// Each abstract state's distance from `target`. Distances stop growing at 254, which keeps them
/// consistent; states that cannot reach the target have 255.
fn distances(
    space: &impl Abstraction,
    target: usize,
    cancel: &CancelToken,
) -> Result<Arc<[u8]>, Cancelled> {
    let mut distances: Arc<[u8]> = std::iter::repeat_n(UNREACHED, space.entries()).collect();
    let table = Arc::make_mut(&mut distances);
    table[target] = 0;
    let (mut layer, mut next) = (vec![target as u32], Vec::new());
    let (mut layer_length, mut depth) = (1, 0);
    while layer_length > 0 {
        depth = (depth + 1).min(UNREACHED - 1);
        let mut found = 0;
        for &index in &layer[..layer_length] {
            cancel.check()?;
            if next.len() < found + MAX_DEGREE {
                next.resize(found + 64 * MAX_DEGREE, 0);
            }
            let next = next.as_mut_slice();
            // Whether a neighbour is new cannot be predicted, so nothing branches on it.
            space.neighbours(
                index as usize,
                #[inline(always)]
                |neighbour| {
                    let known = table[neighbour];
                    table[neighbour] = known.min(depth);
                    next[found] = neighbour as u32;
                    found += usize::from(known == UNREACHED);
                },
            );
        }
        std::mem::swap(&mut layer, &mut next);
        layer_length = found;
    }
    Ok(distances)
}

/// The digits of `index` in base `radix`, lowest first and without end.
#[inline(always)]
pub(super) fn digits(index: usize, radix: usize) -> impl Iterator<Item = usize> {
    // Narrow division is the faster.
    let (mut rest, radix) = (index as u32, radix as u32);
    std::iter::repeat_with(move || {
        let digit = rest % radix;
        rest /= radix;
        digit as usize
    })
}
