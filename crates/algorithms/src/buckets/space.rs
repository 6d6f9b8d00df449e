//! The only part of a bucket search that sees the graph and the heuristic.

use halfway_graphs::{Cost, Direction, Edge, Graph, State};
use halfway_heuristics::Heuristic;

use super::store::{Store, Writer};
use crate::Problem;
use crate::engine::SearchThreads;

/// What the states of a bucket have in common. Buckets with the same estimates sort together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bucket {
    /// The estimate towards the side's target.
    pub h: Cost,
    /// The estimate back to its origin, or 0 if the search does not read it.
    pub r: Cost,
    pub g: Cost,
}

/// A move changes each of the two estimates by −1, 0 or 1.
pub(super) const CHILD_BUCKETS: usize = 9;

impl Bucket {
    pub(crate) fn f(self) -> Cost {
        self.g + self.h
    }

    /// The known error of the opposite estimate.
    pub(crate) fn d(self) -> Cost {
        self.g.saturating_sub(self.r)
    }

    pub(crate) fn b(self) -> Cost {
        self.f() + self.d()
    }

    pub(super) fn child(self, number: usize) -> Self {
        Self {
            h: self.h + number as Cost / 3 - 1,
            r: self.r + number as Cost % 3 - 1,
            g: self.g + 1,
        }
    }
}

/// Which estimates tell buckets apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BucketEstimates {
    Own,
    Both,
}

/// A bucket whose turn has come.
#[derive(Clone, Copy)]
pub(crate) struct Expansion {
    pub bucket: Bucket,
    pub direction: Direction,
    pub estimates: BucketEstimates,
    /// Successors whose f reaches this are dropped.
    pub ceiling: Cost,
}

pub(crate) type Children<'a, S> = [Writer<'a, S>; CHILD_BUCKETS];

/// A graph with a heuristic.
pub(crate) trait Space<S> {
    fn bucket_of(
        &self,
        state: S,
        g: Cost,
        direction: Direction,
        estimates: BucketEstimates,
    ) -> Bucket;

    fn neighbours(&self, state: S, direction: Direction) -> Vec<S>;

    /// Appends each successor of `states` to its [child](Bucket::child) bucket, and counts them.
    fn expand<'a>(
        &self,
        states: &[S],
        turn: Expansion,
        children: &mut Children<'a, S>,
        store: &Store<'a, S>,
    ) -> u64;
}

impl<G: Graph, H: Heuristic<G::State>> Space<G::State> for Problem<'_, G, H> {
    fn bucket_of(
        &self,
        state: G::State,
        g: Cost,
        direction: Direction,
        estimates: BucketEstimates,
    ) -> Bucket {
        let h = self.heuristic.estimate(state, direction);
        let r = match estimates {
            BucketEstimates::Own => 0,
            BucketEstimates::Both => self.heuristic.estimate(state, direction.opposite()),
        };
        Bucket { h, r, g }
    }

    fn neighbours(&self, state: G::State, direction: Direction) -> Vec<G::State> {
        let mut neighbours = Vec::new();
        (self.graph).neighbours(state, direction, |edge| neighbours.push(edge.to));
        neighbours
    }

    fn expand<'a>(
        &self,
        states: &[G::State],
        turn: Expansion,
        children: &mut Children<'a, G::State>,
        store: &Store<'a, G::State>,
    ) -> u64 {
        let back = turn.direction.opposite();
        match turn.estimates {
            BucketEstimates::Own => expand(*self, states, turn, children, store, |_| |_| 0),
            BucketEstimates::Both => expand(
                *self,
                states,
                turn,
                children,
                store,
                #[inline(always)]
                |state| self.heuristic.around_known(state, turn.bucket.r, back),
            ),
        }
    }
}

#[inline(never)]
fn expand<'a, G: Graph, H: Heuristic<G::State>, R: Fn(Edge<G::State>) -> Cost>(
    problem: Problem<'_, G, H>,
    states: &[G::State],
    Expansion {
        bucket,
        direction,
        ceiling,
        ..
    }: Expansion,
    children: &mut Children<'a, G::State>,
    store: &Store<'a, G::State>,
    around_opposite: impl Fn(G::State) -> R,
) -> u64 {
    let too_high = ceiling.saturating_sub(bucket.g + 1);
    let mut generated = 0;
    for &state in states {
        if store.stop.is_raised() {
            break;
        }
        let own = problem.heuristic.around_known(state, bucket.h, direction);
        let opposite = around_opposite(state);
        problem.graph.neighbours(
            state,
            direction,
            #[inline(always)]
            |edge| {
                generated += 1;
                let h = own(edge);
                if h < too_high {
                    let row = (h + 1).wrapping_sub(bucket.h);
                    let column = (opposite(edge) + 1).wrapping_sub(bucket.r);
                    assert!(row < 3 && column < 3, "the heuristic is not consistent");
                    children[(3 * row + column) as usize].push(edge.to, store);
                }
            },
        );
    }
    generated
}

/// A space, and the threads that may work in it.
pub(crate) trait ThreadedSpace<S> {
    fn space(&self) -> &dyn Space<S>;

    fn threads(&self) -> usize;

    /// As [`SearchThreads::on_each_thread`].
    fn on_each_thread(&self, work: &(dyn Fn(usize, &dyn Space<S>) + Sync));
}

impl<S: State, G: Graph<State = S>, H: Heuristic<S>> ThreadedSpace<S> for SearchThreads<'_, G, H> {
    fn space(&self) -> &dyn Space<S> {
        self.problem()
    }

    fn threads(&self) -> usize {
        self.problem().threads()
    }

    fn on_each_thread(&self, work: &(dyn Fn(usize, &dyn Space<S>) + Sync)) {
        SearchThreads::on_each_thread(self, &|thread, problem| work(thread, &problem));
    }
}
