//! The two wavefronts and visited sets, and the best path through both.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use halfway_graphs::{Cost, Direction, INFINITE, LatticePoint, Path};

use super::closest_point::{self, Closest, Site, Wavefront};
use super::erased::ErasedSearch;
use super::structure::ClosestPoints;
use crate::Limit;
use crate::engine::{Label, MemoryCharge};

struct Vertex {
    point: LatticePoint,
    /// Open in a wavefront, closed in a visited set.
    labels: [Label; 2],
    predecessors: [u32; 2],
}

pub(super) struct Wavefronts<'t> {
    erased: &'t mut dyn ErasedSearch,
    vertices: Vec<Vertex>,
    fronts: [Box<dyn Wavefront>; 2],
    terminals: [u32; 2],
    /// The paper's MIN and S.
    shortest: Cost,
    meeting: u32,
    vertex_charge: MemoryCharge,
    front_charge: MemoryCharge,
}

impl<'t> Wavefronts<'t> {
    /// Each wavefront holds its terminal.
    pub(super) fn new(
        erased: &'t mut dyn ErasedSearch,
        terminals: [Site; 2],
        dimensions: usize,
        structure: ClosestPoints,
    ) -> Result<Self, Limit> {
        let mut wavefronts = Self {
            vertex_charge: erased.account().charge(),
            front_charge: erased.account().charge(),
            erased,
            vertices: Vec::new(),
            fronts: [(); 2].map(|()| closest_point::wavefront(dimensions, structure)),
            terminals: terminals.map(|site| site.id),
            shortest: INFINITE,
            meeting: 0,
        };
        for (terminal, side) in terminals.iter().zip(Direction::BOTH) {
            wavefronts.insert(terminal, side, terminal.id)?;
        }
        wavefronts.offer_path_through(terminals[0].id);
        Ok(wavefronts)
    }

    pub(super) fn queue<T: Ord>(&self) -> Queue<T> {
        Queue {
            heap: BinaryHeap::new(),
            charge: self.erased.account().charge(),
        }
    }

    pub(super) fn terminal(&self, side: Direction) -> u32 {
        self.terminals[side.index()]
    }

    pub(super) fn label(&self, id: u32, side: Direction) -> Label {
        self.vertices[id as usize].labels[side.index()]
    }

    /// Whether the wavefront of `side` holds the vertex at just this cost.
    pub(super) fn holds(&self, side: Direction, id: u32, sigma: Cost) -> bool {
        self.label(id, side) == Label::open(sigma)
    }

    pub(super) fn is_a_front_empty(&self) -> bool {
        self.fronts.iter().any(|front| front.is_empty())
    }

    /// The point of the wavefront of `side` that is closest to a vertex.
    pub(super) fn closest(&mut self, side: Direction, to: u32) -> Result<Option<Closest>, Limit> {
        self.erased.query()?;
        Ok(self.fronts[side.index()].query(&self.vertices[to as usize].point))
    }

    /// Given the least λ in the queue, says whether the best path is proved a shortest one.
    pub(super) fn is_done_at(&mut self, lambda: Cost) -> bool {
        self.erased.lower_bound(lambda.min(self.shortest));
        lambda >= self.shortest
    }

    /// Keeps the path through a vertex, if both sides have reached it and none is shorter.
    pub(super) fn offer_path_through(&mut self, id: u32) {
        let [forward, backward] = self.vertices[id as usize].labels;
        if forward.is_seen() && backward.is_seen() && forward.g() + backward.g() < self.shortest {
            (self.shortest, self.meeting) = (forward.g() + backward.g(), id);
            self.erased.incumbent(self.shortest);
        }
    }

    /// Moves a vertex from its wavefront to the visited set. `inserted` gets the neighbours that
    /// join the wavefront, or become cheaper in it.
    pub(super) fn visit(
        &mut self,
        id: u32,
        side: Direction,
        inserted: &mut Vec<Site>,
    ) -> Result<(), Limit> {
        let vertex = &mut self.vertices[id as usize];
        let label = &mut vertex.labels[side.index()];
        let site = Site {
            id,
            point: vertex.point,
            sigma: label.g(),
        };
        *label = Label::closed(site.sigma);
        self.fronts[side.index()].delete(&site);
        self.erased.expand(&site, side, inserted)?;
        inserted.retain(|neighbour| {
            let known = self.vertices.get(neighbour.id as usize);
            known.is_none_or(|known| neighbour.sigma < known.labels[side.index()].g())
        });
        for neighbour in &*inserted {
            self.insert(neighbour, side, id)?;
        }
        let bytes = self.fronts[0].bytes() + self.fronts[1].bytes();
        self.front_charge.set(bytes.next_multiple_of(4096));
        Ok(())
    }

    fn insert(&mut self, site: &Site, side: Direction, predecessor: u32) -> Result<(), Limit> {
        if site.id as usize == self.vertices.len() {
            self.vertex_charge.make_room(&mut self.vertices)?;
            self.vertices.push(Vertex {
                point: site.point,
                labels: [Label::UNSEEN; 2],
                predecessors: [site.id; 2],
            });
        }
        let (vertex, side) = (&mut self.vertices[site.id as usize], side.index());
        debug_assert!(!vertex.labels[side].is_closed(), "Theorem 1");
        if vertex.labels[side].is_open() {
            self.fronts[side].delete(site);
        }
        vertex.labels[side] = Label::open(site.sigma);
        vertex.predecessors[side] = predecessor;
        self.fronts[side].insert(site);
        Ok(())
    }

    pub(super) fn into_path(self) -> Option<Path<u32>> {
        let half = |side: usize| {
            let back = |&id: &u32| {
                (id != self.terminals[side]).then(|| self.vertices[id as usize].predecessors[side])
            };
            std::iter::successors(Some(self.meeting), back).collect::<Vec<_>>()
        };
        (self.shortest < INFINITE).then(|| Path {
            states: (half(0).iter().rev().chain(&half(1)[1..]).copied()).collect(),
            cost: self.shortest,
        })
    }
}

/// A priority queue, least first, that accounts for its memory.
pub(super) struct Queue<T> {
    heap: BinaryHeap<Reverse<T>>,
    charge: MemoryCharge,
}

impl<T: Ord> Queue<T> {
    pub(super) fn push(&mut self, item: T) -> Result<(), Limit> {
        if self.heap.len() == self.heap.capacity() {
            let more = (self.heap.len() / 2).max(64);
            self.charge
                .request((self.heap.len() + more) * size_of::<T>())?;
            self.heap.reserve_exact(more);
        }
        self.heap.push(Reverse(item));
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        self.heap.pop().map(|least| least.0)
    }
}
