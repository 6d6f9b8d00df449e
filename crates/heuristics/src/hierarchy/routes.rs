//! What each shortcut stands for, and writing that out.
//!
//! Unpacking shortcuts half by half would miss the cache at nearly every node of a path. So the
//! nodes that they pass are written out in one array. The halves of a shortcut are parts of its own
//! stretch of that array, and only those that are no half of another need room of their own.

use halfway_graphs::Reservation;

use crate::BuildError;

/// An arc of the graph or a shortcut, walked one way or the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Route(u32);

impl Route {
    /// Any arc of the graph itself.
    pub(super) const ARC: Self = Self(0);

    pub(super) fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    fn index(self) -> usize {
        self.0 as usize / 2
    }

    /// Turns the span of its shortcut into its own, and back.
    fn orient(self, [begin, end]: Span) -> Span {
        if self.0 & 1 == 0 {
            [begin, end]
        } else {
            [end, begin]
        }
    }
}

/// Where a stretch of the array begins and ends. One that ends before it begins is read backward.
pub(super) type Span = [u32; 2];

#[inline]
pub(super) fn read(
    nodes: &[u32],
    [begin, end]: Span,
) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator {
    let stretch = &nodes[begin.min(end) as usize..begin.max(end) as usize];
    let length = stretch.len();
    (0..length).map(move |step| stretch[if begin < end { step } else { length - 1 - step }])
}

#[derive(Clone, Copy)]
struct Shortcut {
    halves: [Route; 2],
    middle: u32,
    /// How many arcs of the graph it stands for.
    hops: u32,
}

/// All shortcuts, each after its halves.
pub(super) struct Routes(Vec<Shortcut>);

impl Routes {
    /// So many can be named.
    pub(super) const MAX: usize = 1 << 30;

    pub(super) fn new() -> Self {
        Self(vec![Shortcut {
            halves: [Route::ARC; 2],
            middle: 0,
            hops: 1,
        }])
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<Shortcut>()
    }

    pub(super) fn hops(&self, route: Route) -> u32 {
        self.0[route.index()].hops
    }

    /// The shortcut that follows `first` to `middle`, and `second` from there.
    pub(super) fn join(&mut self, first: Route, middle: u32, second: Route) -> Route {
        self.0.push(Shortcut {
            halves: [first, second],
            middle,
            hops: self.hops(first).saturating_add(self.hops(second)),
        });
        Route(2 * (self.0.len() as u32 - 1))
    }

    /// Writes out the `used` routes, and adds their memory to what is `held`.
    pub(super) fn write_out(
        &self,
        used: impl Iterator<Item = Route>,
        held: &mut Reservation,
    ) -> Result<Written, BuildError> {
        held.resize(held.bytes() + (self.0.len() * (size_of::<Span>() + 1)) as u64)?;
        let mut is_used = vec![false; self.0.len()];
        used.for_each(|route| is_used[route.index()] = true);

        let mut spans = vec![[0; 2]; self.0.len()];
        let is_placed = |[begin, end]: Span| begin != end;
        let mut length = 0_u32;
        for (index, shortcut) in self.0.iter().enumerate().skip(1).rev() {
            if !is_used[index] {
                continue;
            }
            if !is_placed(spans[index]) {
                let end = length.checked_add(shortcut.hops - 1);
                spans[index] = [length, end.ok_or(BuildError::NotIndexed)?];
                length = spans[index][1];
            }
            for (half, span) in self.split(shortcut, spans[index]).0 {
                if !is_placed(spans[half.index()]) {
                    spans[half.index()] = half.orient(span);
                }
            }
        }

        held.resize(held.bytes() + 4 * u64::from(length))?;
        let mut written = Written {
            nodes: vec![0; length as usize],
            spans,
        };
        for (index, shortcut) in self.0.iter().enumerate().skip(1) {
            if is_used[index] {
                let (halves, middle) = self.split(shortcut, written.spans[index]);
                written.nodes[middle as usize] = shortcut.middle;
                for (half, span) in halves {
                    written.copy(written.span(half), span);
                }
            }
        }
        Ok(written)
    }

    /// Where the halves and the middle of a shortcut lie, if it lies in this span.
    fn split(&self, shortcut: &Shortcut, [begin, end]: Span) -> ([(Route, Span); 2], u32) {
        let [first, second] = shortcut.halves;
        let passed = self.hops(first) - 1;
        let (before, after) = if begin < end {
            (begin + passed, begin + passed + 1)
        } else {
            (begin - passed, begin - passed - 1)
        };
        let halves = [(first, [begin, before]), (second, [after, end])];
        (halves, before.min(after))
    }
}

/// The nodes that shortcuts pass.
pub(super) struct Written {
    pub(super) nodes: Vec<u32>,
    /// By shortcut.
    spans: Vec<Span>,
}

impl Written {
    pub(super) fn span(&self, route: Route) -> Span {
        route.orient(self.spans[route.index()])
    }

    fn copy(&mut self, from: Span, to: Span) {
        let range = |[begin, end]: Span| begin.min(end) as usize..begin.max(end) as usize;
        self.nodes.copy_within(range(from), range(to).start);
        if (from[0] < from[1]) != (to[0] < to[1]) {
            self.nodes[range(to)].reverse();
        }
    }
}
