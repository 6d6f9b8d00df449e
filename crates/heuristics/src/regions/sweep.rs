//! Shortest paths from many regions in one search.
//!
//! A node holds a distance for each of [`LANES`] regions, and an arc relaxes them all with a few
//! vector instructions. A node is scanned again whenever a distance has changed, so any order gives
//! the same table. Regions that lie close together share most of their shortest paths, and in the
//! order of their mean distance a road map's nodes are scanned one to four times for all of them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use halfway_graphs::{CancelToken, Vectors};

use super::overlay::Overlay;
use super::partition::LANES;
use crate::BuildOptions;
use crate::build::in_parallel;
use crate::distances::{Entry, Links};

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes<E>([E; LANES]);

impl<E: Entry> Lanes<E> {
    const UNREACHED: Self = Self([E::UNREACHED; LANES]);

    /// Lowers each lane to that of `from` plus `cost`, and gives the least that has changed.
    #[inline(always)]
    fn relax(&mut self, from: &Self, cost: E) -> E {
        let mut least = E::UNREACHED;
        for (known, &from) in self.0.iter_mut().zip(&from.0) {
            let offer = from + cost;
            least = least.min(if offer < *known { offer } else { E::UNREACHED });
            *known = offer.min(*known);
        }
        least
    }

    /// A key below all distances, once every region has reached the node. Such nodes go first, so
    /// that no region's wave runs ahead alone and makes the others scan the same nodes again.
    #[inline(always)]
    fn joint_key(&self) -> Option<E> {
        let farthest = self.0.iter().fold(E::ZERO, |most, &lane| most.max(lane));
        let add = |sum, &lane: &E| sum + (lane >> LANES.ilog2());
        (farthest < E::LIMIT).then(|| self.0.iter().fold(-E::LIMIT, add))
    }

    /// A path that outgrows the entries has a node between the limit and `UNREACHED`, since no link
    /// is long enough to leap from the one to the other.
    #[inline(always)]
    fn has_overflowed(&self) -> bool {
        let is_between = |&lane: &E| (lane >= E::LIMIT) & (lane < E::UNREACHED);
        self.0
            .iter()
            .fold(false, |any, lane| any | is_between(lane))
    }
}

/// Lists of links in one array, with costs below half the limit.
struct Packed<E> {
    begins: Vec<usize>,
    links: Vec<(u32, E)>,
}

impl<E: Entry> Packed<E> {
    fn new(lists: &[Links]) -> Option<Self> {
        let (mut begins, mut links) = (vec![0], Vec::new());
        for list in lists {
            for &(to, cost) in &list.0 {
                E::from_cost(2 * cost)?;
                links.push((to, E::from_cost(cost)?));
            }
            begins.push(links.len());
        }
        Some(Self { begins, links })
    }

    #[inline(always)]
    fn of(&self, owner: usize) -> impl Iterator<Item = (usize, E)> {
        let links = &self.links[self.begins[owner]..self.begins[owner + 1]];
        links.iter().map(|&(to, cost)| (to as usize, cost))
    }
}

/// An [`Overlay`] as the search reads it.
struct Core<E> {
    arcs: Packed<E>,
    exits: Packed<E>,
    entrances: Packed<E>,
    direct: Packed<E>,
}

/// The memory that [`fill`] takes besides the table, if that is narrow.
pub(super) fn bytes(overlay: &Overlay, threads: usize) -> u64 {
    let (nodes, regions) = (overlay.arcs.len(), overlay.direct.len());
    let lists = [
        &overlay.arcs,
        &overlay.exits,
        &overlay.entrances,
        &overlay.direct,
    ];
    let packed: usize = lists
        .into_iter()
        .flatten()
        .map(|list| 8 + 8 * list.0.len())
        .sum();
    let sweeps = threads.min(regions.div_ceil(LANES));
    (packed + sweeps * (nodes + regions) * (size_of::<Lanes<i32>>() + 12)) as u64
}

/// Fills the table of distances between regions, or gives up if one does not fit or the build is
/// cancelled.
pub(super) fn fill<E: Entry>(
    table: &mut [E],
    overlay: &Overlay,
    vectors: Vectors,
    options: &BuildOptions<'_>,
) -> Option<()> {
    let core = Core {
        arcs: Packed::new(&overlay.arcs)?,
        exits: Packed::new(&overlay.exits)?,
        entrances: Packed::new(&overlay.entrances)?,
        direct: Packed::new(&overlay.direct)?,
    };
    let (nodes, regions) = (overlay.arcs.len(), overlay.direct.len());
    let (done, has_failed) = (AtomicU64::new(0), AtomicBool::new(false));
    let batches = table.chunks_mut(LANES * regions.max(1)).enumerate();
    let batches = batches.take_while(|_| !has_failed.load(Ordering::Relaxed));
    let threads = options.threads.min(regions.div_ceil(LANES));
    in_parallel(batches, threads, |batches| {
        let mut sweep = Sweep {
            distances: vec![Lanes::UNREACHED; nodes],
            arrivals: vec![Lanes::UNREACHED; regions],
            waiting_at: vec![E::UNREACHED; nodes],
            queue: BinaryHeap::new(),
        };
        for (batch, rows) in batches {
            let filled = vectors.run(
                #[inline(always)]
                || sweep.fill_rows(&core, batch * LANES, rows, &options.cancel),
            );
            if filled.is_none() || options.cancel.is_cancelled() {
                return has_failed.store(true, Ordering::Relaxed);
            }
            let filled = (rows.len() / regions) as u64;
            let done = done.fetch_add(filled, Ordering::Relaxed) + filled;
            (options.progress)(done, regions as u64);
        }
    });
    (!has_failed.into_inner()).then_some(())
}

struct Sweep<E> {
    /// By node, and by region.
    distances: Vec<Lanes<E>>,
    arrivals: Vec<Lanes<E>>,
    /// By node: its key in the queue, or `UNREACHED`.
    waiting_at: Vec<E>,
    queue: BinaryHeap<Reverse<(E, u32)>>,
}

impl<E: Entry> Sweep<E> {
    /// Fills the `rows` of the regions from `first` on.
    #[inline(always)]
    fn fill_rows(
        &mut self,
        core: &Core<E>,
        first: usize,
        rows: &mut [E],
        cancel: &CancelToken,
    ) -> Option<()> {
        let regions = self.arrivals.len();
        self.distances.fill(Lanes::UNREACHED);
        self.arrivals.fill(Lanes::UNREACHED);
        for (lane, region) in (first..regions).take(LANES).enumerate() {
            for (node, cost) in core.entrances.of(region) {
                self.distances[node].0[lane] = cost;
                self.enqueue(node, cost);
            }
            for (other, cost) in core.direct.of(region) {
                self.arrivals[other].0[lane] = cost;
            }
        }

        // Under its least changed distance, a node is scanned no more often than by one Dijkstra a
        // region. Joint keys have no such bound, so they are given up after that much work.
        let mut joint_scans = LANES * self.distances.len();
        while let Some(Reverse((key, node))) = self.queue.pop() {
            cancel.check().ok()?;
            let node = node as usize;
            if key == self.waiting_at[node] {
                self.waiting_at[node] = E::UNREACHED;
                joint_scans = joint_scans.saturating_sub(1);
                let from = self.distances[node];
                for (head, cost) in core.arcs.of(node) {
                    let changed = self.distances[head].relax(&from, cost);
                    if changed < E::UNREACHED {
                        let joint = self.distances[head].joint_key();
                        self.enqueue(head, joint.filter(|_| joint_scans > 0).unwrap_or(changed));
                    }
                }
            }
        }

        for (node, from) in self.distances.iter().enumerate() {
            for (region, cost) in core.exits.of(node) {
                self.arrivals[region].relax(from, cost);
            }
        }
        for (lane, row) in rows.chunks_exact_mut(regions).enumerate() {
            for (entry, arrival) in row.iter_mut().zip(&self.arrivals) {
                *entry = arrival.0[lane];
            }
        }
        let mut all = self.distances.iter().chain(&self.arrivals);
        (!all.any(Lanes::has_overflowed)).then_some(())
    }

    #[inline(always)]
    fn enqueue(&mut self, node: usize, key: E) {
        if key < self.waiting_at[node] {
            self.waiting_at[node] = key;
            self.queue.push(Reverse((key, node as u32)));
        }
    }
}
