//! The query of contraction hierarchies.

use std::hint::select_unpredictable;

use halfway_graphs::network::Node;
use halfway_graphs::{Cost, Direction, INFINITE, Path, Query};
use halfway_heuristics::Hierarchy;
use rustc_hash::FxHashMap;

use super::sparse::{KeyHeap, SparseLabels};
use crate::engine::{Meter, Rejection};
use crate::{Guarantee, Limit, Limits, Observer, Outcome, Status};

/// The search of a contraction [`Hierarchy`] (Geisberger, Sanders, Schultes and Delling 2008): a
/// bidirectional Dijkstra in which both sides only climb.
///
/// - **Key:** g. The side with the lower key goes next, and forward on a tie.
/// - **Stops** when neither side has a key below the best path. Nodes of the hierarchy's top or core
///   wait until then. The top's table joins each pair of them. In a core the sides take turns, until
///   the two least keys add up to the best path.
/// - **Prunes** a contracted node to which a higher one has a cheaper way down ("stall on demand"). That counts
///   as `rejected_by_own_bound`.
/// - **Guarantees** a shortest path, in arcs of the network.
///
/// Its counts are of the hierarchy's nodes and arcs, so no vertex cover bounds them.
///
/// ```
/// use halfway_algorithms::Ch;
/// use halfway_graphs::network::Network;
/// use halfway_heuristics::{BuildOptions, Hierarchy};
///
/// let ring = Network::from_arcs(3, [(0, 1, 4), (1, 2, 6), (2, 0, 1)])?;
/// let hierarchy = Hierarchy::build(&ring, &BuildOptions::default())?;
/// assert_eq!(Ch::new(&hierarchy).solve(ring.query(1, 0)).cost(), Some(7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Ch<'a> {
    hierarchy: &'a Hierarchy,
}

impl<'a> Ch<'a> {
    /// The search on the network for which `hierarchy` was built.
    pub fn new(hierarchy: &'a Hierarchy) -> Self {
        Self { hierarchy }
    }

    /// Searches without limits.
    pub fn solve(&self, query: Query<Node>) -> Outcome<Node> {
        self.solve_with(query, &Limits::default(), None)
    }

    /// Searches within `limits`, telling `observer` of each step.
    pub fn solve_with(
        &self,
        query: Query<Node>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<Node>>,
    ) -> Outcome<Node> {
        Meter::run(limits, observer, Guarantee::OPTIMAL, |meter| {
            let mut search = UpwardSearch::new(self.hierarchy, meter)?;
            let searched = search.search(query);
            search.count_stored();
            searched.map(|()| search.path())
        })
    }

    /// The cost of a shortest path, if there is one. It is quicker, since no path is unpacked.
    ///
    /// # Errors
    /// If it meets a limit, or is cancelled.
    pub fn cost(&self, query: Query<Node>, limits: &Limits) -> Result<Option<Cost>, Status<Node>> {
        let outcome = Meter::run(limits, None, Guarantee::OPTIMAL, |meter| {
            let mut search = UpwardSearch::new(self.hierarchy, meter)?;
            search.search(query)?;
            let (states, cost) = (Vec::new(), search.best);
            Ok((cost < INFINITE).then_some(Path { states, cost }))
        });
        match outcome.status {
            Status::Solved(path) => Ok(Some(path.cost)),
            Status::Unreachable => Ok(None),
            stopped => Err(stopped),
        }
    }
}

/// Which queue a node waits in.
const CONTRACTED: usize = 0;
const CORE: usize = 1;

/// The parent of a side's origin. Any other is a place, above the id of the arc from there.
const NO_PARENT: u64 = u64::MAX;

struct UpwardSearch<'a, 'm> {
    hierarchy: &'a Hierarchy,
    meter: &'a mut Meter<'m, Node>,
    labels: SparseLabels,
    /// By part of the hierarchy, and then by direction.
    queues: [[KeyHeap; 2]; 2],
    /// By direction, the places of the top that it has reached, and each cost at which it did.
    entries: [Vec<(u32, Cost)>; 2],
    best: Cost,
    /// Where each side's part of the best path ends. They differ only in the top.
    meeting: [u32; 2],
}

#[inline(always)]
fn slot(place: u32, direction: Direction) -> u32 {
    2 * place + direction.index() as u32
}

impl<'a, 'm> UpwardSearch<'a, 'm> {
    fn new(hierarchy: &'a Hierarchy, meter: &'a mut Meter<'m, Node>) -> Result<Self, Limit> {
        let account = meter.account();
        Ok(Self {
            labels: SparseLabels::new(2 * hierarchy.node_count() as usize, account)?,
            queues: [(); 2].map(|()| [(); 2].map(|()| KeyHeap::new(account))),
            entries: [(); 2].map(|()| Vec::with_capacity(64)),
            hierarchy,
            meter,
            best: INFINITE,
            meeting: [0; 2],
        })
    }

    fn search(&mut self, query: Query<Node>) -> Result<(), Limit> {
        for direction in Direction::BOTH {
            let origin = self.hierarchy.place(query.origin(direction));
            self.reach(origin, direction, 0, NO_PARENT)?;
        }
        for part in [CONTRACTED, CORE] {
            loop {
                let [forward, backward] = self.queues[part].each_mut().map(KeyHeap::least_key);
                let (bound, is_backward) = match part {
                    CONTRACTED => (forward.min(backward), backward < forward),
                    _ => (forward + backward, self.meter.counts().expanded % 2 == 1),
                };
                if bound >= self.best {
                    break;
                }
                let direction = Direction::BOTH[usize::from(is_backward)];
                if let Some((g, place)) = self.queues[part][direction.index()].pop() {
                    self.settle(place as u32, direction, g)?;
                }
            }
        }
        self.cross_top();
        Ok(())
    }

    /// Tries each pair of a place at which the forward side entered the top, and one of the backward side.
    fn cross_top(&mut self) {
        for (entries, direction) in self.entries.iter_mut().zip(Direction::BOTH) {
            entries.retain(|&(place, g)| g == self.labels.cost(slot(place, direction)));
        }
        let [forward, backward] = &self.entries;
        let (mut best, mut meeting) = (self.best, self.meeting);
        for &(from, g) in forward {
            let distances = self.hierarchy.distances_in_top(from);
            for &(to, rest) in backward {
                let cost = g + distances[to as usize] + rest;
                (best, meeting) =
                    select_unpredictable(cost < best, (cost, [from, to]), (best, meeting));
            }
        }
        if best < self.best {
            (self.best, self.meeting) = (best, meeting);
            self.meter.incumbent(best);
        }
    }

    #[inline(always)]
    fn settle(&mut self, place: u32, direction: Direction, g: Cost) -> Result<(), Limit> {
        let (hierarchy, labels) = (self.hierarchy, &self.labels);
        if g > labels.cost(slot(place, direction)) {
            return Ok(());
        }
        let mut downward = hierarchy.upward(place, direction.opposite());
        if place >= hierarchy.core_size()
            && downward.any(|arc| labels.cost(slot(arc.to, direction)) + arc.cost < g)
        {
            (self.meter).reject(hierarchy.node(place), direction, Rejection::OwnBound);
            return self.meter.step();
        }
        self.meter.expand(hierarchy.node(place), direction, g)?;
        let mut generated = 0;
        for arc in hierarchy.upward(place, direction) {
            generated += 1;
            if g + arc.cost < self.labels.cost(slot(arc.to, direction)).min(self.best) {
                let parent = u64::from(place) << 32 | u64::from(arc.id);
                self.reach(arc.to, direction, g + arc.cost, parent)?;
            }
        }
        self.meter.generated(generated);
        Ok(())
    }

    #[inline(always)]
    fn reach(
        &mut self,
        place: u32,
        direction: Direction,
        g: Cost,
        parent: u64,
    ) -> Result<(), Limit> {
        self.labels.set(slot(place, direction), g, parent)?;
        let through = g + self.labels.cost(slot(place, direction.opposite()));
        if through < self.best {
            (self.best, self.meeting) = (through, [place; 2]);
            self.meter.incumbent(through);
        }
        if place < self.hierarchy.top_size() {
            self.entries[direction.index()].push((place, g));
            return Ok(());
        }
        self.hierarchy.prefetch(place, direction);
        let part = usize::from(place < self.hierarchy.core_size());
        self.queues[part][direction.index()].push(g, place.into())
    }

    fn count_stored(&mut self) {
        let is_counted = |&slot: &u32| slot % 2 == 0 || self.labels.cost(slot - 1) == INFINITE;
        let places = self.labels.reached().filter(is_counted).count();
        self.meter.stored(places as u64);
    }

    fn path(&self) -> Option<Path<Node>> {
        if self.best == INFINITE {
            return None;
        }
        let mut states = Vec::with_capacity(1024);
        self.descend(Direction::Forward, &mut states);
        states.reverse();
        self.unpack_top(&mut states);
        self.descend(Direction::Backward, &mut states);
        if self.hierarchy.has_free_arcs() {
            states = without_circles(&states);
        }
        let cost = self.best;
        Some(Path { states, cost })
    }

    /// Adds the nodes from the end of the forward side's part to that of the backward side's.
    fn unpack_top(&self, states: &mut Vec<Node>) {
        let (hierarchy, [mut from, mut to], mut descent) =
            (self.hierarchy, self.meeting, Vec::new());
        while from != to {
            let (direction, arc) = hierarchy.step_in_top(from, to);
            if direction == Direction::Forward {
                states.push(hierarchy.node(std::mem::replace(&mut from, arc.to)));
                states.extend(hierarchy.unpack(arc.id, direction));
            } else {
                descent.push((arc.id, std::mem::replace(&mut to, arc.to)));
            }
        }
        states.push(hierarchy.node(from));
        for (arc, place) in descent.into_iter().rev() {
            states.extend(hierarchy.unpack(arc, Direction::Backward).rev());
            states.push(hierarchy.node(place));
        }
    }

    /// Adds the nodes after the meeting, on the way down to the origin of `direction`.
    fn descend(&self, direction: Direction, states: &mut Vec<Node>) {
        let mut parent = self
            .labels
            .parent(slot(self.meeting[direction.index()], direction));
        while parent != NO_PARENT {
            let (place, arc) = ((parent >> 32) as u32, parent as u32);
            states.extend(self.hierarchy.unpack(arc, direction).rev());
            states.push(self.hierarchy.node(place));
            parent = self.labels.parent(slot(place, direction));
        }
    }
}

/// A shortest walk as a path: its circles cost nothing.
fn without_circles(walk: &[Node]) -> Vec<Node> {
    let last_visits: FxHashMap<Node, usize> = walk.iter().copied().zip(0..).collect();
    let after = |node: &Node| walk.get(last_visits[node] + 1).copied();
    std::iter::successors(walk.first().copied(), after).collect()
}
