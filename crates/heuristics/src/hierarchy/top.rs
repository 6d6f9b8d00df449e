//! The distances between the highest nodes of a hierarchy, where every long query would search.
//!
//! A shortest path between two of them only climbs and descends among them. Their places are in the
//! order of their ranks, so the distances of one follow from its upward arcs and those of the higher ones.

use std::io;

use bytemuck::cast_slice;
use halfway_graphs::{Cost, Direction, INFINITE};

use super::UpwardArc;
use crate::cache::Reader;

/// A larger table would not stay in the cache.
const MOST_NODES: usize = 512;

#[derive(Clone, Debug, Default)]
pub(super) struct Top {
    /// How many places it covers.
    pub(super) size: u32,
    /// A row for each start, and a column for each goal.
    distances: Vec<Cost>,
    /// Which of the lower end's upward arcs the path takes.
    arcs: Vec<u16>,
}

impl Top {
    /// How many of so many `nodes` are in the table, which then has up to four entries for each node.
    pub(super) fn size_for(nodes: usize) -> usize {
        (2 * nodes.isqrt()).min(nodes).min(MOST_NODES)
    }

    pub(super) fn bytes_for(size: usize) -> u64 {
        (size * size * (size_of::<Cost>() + size_of::<u16>())) as u64
    }

    pub(super) fn new<I: Iterator<Item = UpwardArc>>(
        size: usize,
        upward: impl Fn(u32, Direction) -> I,
    ) -> Self {
        let mut top = Self {
            size: size as u32,
            distances: vec![INFINITE; size * size],
            arcs: vec![0; size * size],
        };
        for low in 0..size {
            top.distances[low * size + low] = 0;
            for (direction, [near, far]) in Direction::BOTH.into_iter().zip([[size, 1], [1, size]])
            {
                for (arc, number) in upward(low as u32, direction).zip(0..) {
                    for other in 0..low {
                        let cost = arc.cost + top.distances[arc.to as usize * near + other * far];
                        let at = low * near + other * far;
                        if cost < top.distances[at] {
                            (top.distances[at], top.arcs[at]) = (cost, number);
                        }
                    }
                }
            }
        }
        top
    }

    #[inline(always)]
    pub(super) fn row(&self, from: u32) -> &[Cost] {
        &self.distances[(from * self.size) as usize..][..self.size as usize]
    }

    #[inline(always)]
    pub(super) fn arc(&self, from: u32, to: u32) -> usize {
        self.arcs[(from * self.size + to) as usize].into()
    }

    pub(super) fn arrays(&self) -> [&[u8]; 2] {
        [cast_slice(&self.distances), cast_slice(&self.arcs)]
    }

    pub(super) fn read(file: &mut Reader) -> io::Result<Self> {
        let (distances, arcs): (Vec<_>, _) = (file.array()?, file.array()?);
        Ok(Self {
            size: distances.len().isqrt() as u32,
            distances,
            arcs,
        })
    }
}
