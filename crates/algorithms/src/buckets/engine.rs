//! The step that all bucket searches share, and the path that they return.

use halfway_graphs::{Cost, Direction, INFINITE, Path, State};

use super::arena::Arena;
use super::closing::{Meeting, Part, Piece, Role, Workers};
use super::scratch::Scratch;
use super::side::{Key, Least, Side};
use super::space::{Bucket, BucketEstimates, Expansion, Space, ThreadedSpace};
use super::store::{Lifetime, List, Store, Writer, length};
use crate::Limit;
use crate::engine::Meter;

/// What tells one bucket search from another, besides its loop.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub key: Key,
    pub estimates: BucketEstimates,
    /// The optimal cost, if it is known. No node whose f reaches it is kept, and no path is looked for.
    pub ceiling: Cost,
}

/// The open and closed buckets of both directions.
pub(crate) struct Buckets<'a, 'm, S: State> {
    pub meter: &'a mut Meter<'m, S>,
    rules: Rules,
    space: &'a dyn Space<S>,
    workers: Workers<'a, S>,
    store: Store<'a, S>,
    sides: [Side<'a, S>; 2],
    /// No path costs less.
    bound: Cost,
    /// Where the cheapest path so far passes from side to side, and each side's g there.
    best: Option<(S, [Cost; 2])>,
}

impl<'a, 'm, S: State> Buckets<'a, 'm, S> {
    pub(crate) fn new(
        threaded: &'a dyn ThreadedSpace<S>,
        rules: Rules,
        arena: &'a Arena<S>,
        scratch: Option<&'a Scratch>,
        meter: &'a mut Meter<'m, S>,
    ) -> Self {
        Self {
            rules,
            space: threaded.space(),
            workers: Workers::new(threaded),
            store: Store::new(arena, scratch, threaded.threads(), meter),
            sides: Direction::BOTH.map(|_| Side::new(rules.key)),
            bound: if rules.ceiling < INFINITE {
                rules.ceiling
            } else {
                0
            },
            best: None,
            meter,
        }
    }

    /// Opens a side with its origin.
    pub(crate) fn begin(&mut self, origin: S, direction: Direction) {
        let bucket = (self.space).bucket_of(origin, 0, direction, self.rules.estimates);
        self.meter.estimated(self.estimates_per_node());
        if bucket.f() < self.rules.ceiling {
            let mut writer = Writer::new(Lifetime::Long);
            writer.push(origin, &self.store);
            self.append(bucket, writer.take(&self.store), direction);
        }
    }

    /// For a search that runs only in `direction`: whether an open bucket holds its `target`. If so,
    /// that ends the best path.
    pub(crate) fn reaches(&mut self, target: S, bucket: Bucket, direction: Direction) -> bool {
        let (mut buffer, mut g) = (Vec::new(), [0; 2]);
        let lists = self.sides[direction.index()].open.range(bucket..=bucket);
        let mut chunks = lists.flat_map(|(_, list)| list);
        if bucket.h == 0
            && chunks.any(|chunk| self.store.read(chunk, &mut buffer).contains(&target))
        {
            g[direction.index()] = bucket.g;
            self.best = Some((target, g));
            self.meter.incumbent(bucket.g);
        }
        self.best.is_some()
    }

    /// `None` if the side has no open bucket.
    pub(crate) fn least(&self, direction: Direction) -> Option<Least> {
        self.sides[direction.index()].least()
    }

    /// States a lower bound on the paths yet to be found, and says whether the best so far is
    /// within it.
    pub(crate) fn is_proved_by(&mut self, bound: Cost) -> bool {
        if self.best_cost() <= bound {
            return true;
        }
        self.bound = self.bound.max(bound);
        self.meter.lower_bound(bound);
        false
    }

    /// A side's open buckets of one g.
    pub(crate) fn open_at(&self, g: Cost, direction: Direction) -> Vec<Bucket> {
        self.sides[direction.index()].open_at(g).collect()
    }

    /// Closes and expands an open bucket, and says how many of its states were new.
    pub(crate) fn expand(&mut self, bucket: Bucket, direction: Direction) -> Result<u64, Limit> {
        let waiting = self.sides[direction.index()].take(bucket);
        let turn = Expansion {
            bucket,
            direction,
            estimates: self.rules.estimates,
            ceiling: self.rules.ceiling,
        };
        let result = (self.workers).close(self.gather(waiting, turn), turn, &self.store);
        self.store.check()?;
        self.count_expansions(&result.closed, turn)?;
        self.meter.generated(result.generated);
        self.meter
            .estimated(result.generated * self.estimates_per_node());
        if let Some(Meeting { state, opposite_g }) = result.meeting {
            let mut g = [opposite_g; 2];
            g[direction.index()] = bucket.g;
            self.best = Some((state, g));
            self.meter.incumbent(self.best_cost());
        }
        for (number, list) in result.children.into_iter().enumerate() {
            if !list.is_empty() {
                self.append(bucket.child(number), list, direction);
            }
        }
        let new = length(&result.closed);
        self.sides[direction.index()]
            .closed
            .append(bucket, result.closed);
        self.store.check().map(|()| new)
    }

    /// Frees the closed buckets that no bucket of `g` or more is compared with. No path can be
    /// rebuilt afterwards.
    pub(crate) fn forget_before(&mut self, g: Cost, direction: Direction) {
        let closed = &mut self.sides[direction.index()].closed;
        let buckets = closed.range(..).map(|(bucket, _)| bucket);
        for bucket in buckets
            .filter(|bucket| bucket.g + 2 < g)
            .collect::<Vec<_>>()
        {
            closed
                .take(bucket)
                .into_iter()
                .for_each(|chunk| self.store.release(chunk));
        }
    }

    /// The cheapest path found. Each step of it leads to a closed bucket of the g before.
    pub(crate) fn best_path(&self) -> Result<Option<Path<S>>, Limit> {
        let Some((meeting, g)) = self.best else {
            return Ok(None);
        };
        let mut states = vec![meeting];
        for direction in Direction::BOTH {
            states.reverse();
            for g in (0..g[direction.index()]).rev() {
                states.push(self.closed_neighbour(states[states.len() - 1], g, direction)?);
            }
        }
        Ok(Some(Path {
            states,
            cost: self.best_cost(),
        }))
    }

    fn best_cost(&self) -> Cost {
        self.best.map_or(INFINITE, |(_, g)| g[0] + g[1])
    }

    fn estimates_per_node(&self) -> u64 {
        1 + u64::from(self.rules.estimates == BucketEstimates::Both)
    }

    fn append(&mut self, bucket: Bucket, list: List<'a, S>, direction: Direction) {
        if self.sides[direction.index()].append(bucket, list) {
            self.store.hold(Side::<S>::BYTES_PER_BUCKET);
        }
    }

    /// A bucket's states, with all the lists that can hold them too.
    fn gather(&self, waiting: List<'a, S>, turn: Expansion) -> Part<'_, 'a, S> {
        let Bucket { h, r, g } = turn.bucket;
        let own = &self.sides[turn.direction.index()];
        let opposite = &self.sides[turn.direction.opposite().index()];
        // A neighbour of a state that was closed at g − 1 was first reached at g − 2 or later.
        let earlier = Bucket {
            h,
            r,
            g: g.saturating_sub(2),
        }..turn.bucket;
        let closed = own
            .closed
            .range(earlier)
            .map(|(_, list)| (Role::Closed, list));
        // No path costs less than the bound, and only one below the best matters.
        let [from, to] =
            [self.bound, self.best_cost().min(self.rules.ceiling)].map(|cost| Bucket {
                h: r,
                r: h,
                g: cost.saturating_sub(g),
            });
        let meeting = opposite.open.range(from..to);
        let meeting = meeting.map(|(bucket, list)| (Role::Opposite(bucket.g), list));
        let lent = closed
            .chain(meeting)
            .flat_map(|(role, list)| list.iter().map(move |chunk| (role, Piece::Lent(chunk))));
        let waiting = (waiting.into_iter()).map(|chunk| (Role::Waiting, Piece::Owned(chunk)));
        waiting.chain(lent).collect()
    }

    fn count_expansions(&mut self, closed: &List<'a, S>, turn: Expansion) -> Result<(), Limit> {
        if !self.meter.is_observed() {
            return self.meter.expand_many(length(closed), turn.direction);
        }
        for chunk in closed {
            for &state in self.store.read(chunk, &mut Vec::new()) {
                self.meter.expand(state, turn.direction, turn.bucket.g)?;
            }
        }
        Ok(())
    }

    /// The first neighbour of `state` that `direction` has closed at `g`.
    fn closed_neighbour(&self, state: S, g: Cost, direction: Direction) -> Result<S, Limit> {
        let mut buffer = Vec::new();
        let mut neighbours = self
            .space
            .neighbours(state, direction.opposite())
            .into_iter();
        let found = neighbours.find(|&neighbour| {
            let bucket = (self.space).bucket_of(neighbour, g, direction, self.rules.estimates);
            let lists = self.sides[direction.index()].closed.range(bucket..=bucket);
            let mut chunks = lists.flat_map(|(_, list)| list);
            chunks.any(|chunk| self.store.read(chunk, &mut buffer).contains(&neighbour))
        });
        self.store.check()?;
        Ok(found.expect("moves can be undone, so a state's parent is among its neighbours"))
    }
}

impl<S: State> Drop for Buckets<'_, '_, S> {
    fn drop(&mut self) {
        let sides = self.sides.iter();
        let lists = sides.flat_map(|side| side.open.range(..).chain(side.closed.range(..)));
        let stored = lists.map(|(_, list)| length(list)).sum::<u64>();
        self.meter.stored(stored.max(self.meter.counts().stored));
    }
}
