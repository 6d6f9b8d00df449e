//! A contracted graph in flat arrays, as queries read it and the cache keeps it.

use std::io;

use bytemuck::cast_slice;
use halfway_graphs::{Cost, Direction, Reservation, prefetch};

use super::contraction::Contracted;
use super::link::Side;
use super::routes::{Span, Written};
use super::top::Top;
use crate::BuildError;
use crate::cache::{Reader, Tables};

/// An arc or a shortcut of a [`Hierarchy`](super::Hierarchy), as a search in one direction follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UpwardArc {
    /// The place of its upper end.
    pub to: u32,
    /// What it costs.
    pub cost: Cost,
    /// Names it to [`unpack`](super::Hierarchy::unpack).
    pub id: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) core_size: u32,
    pub(super) place_of: Vec<u32>,
    pub(super) node_at: Vec<u32>,
    /// The nodes that shortcuts pass.
    pub(super) passed: Vec<u32>,
    /// By direction. The second is empty if the graph is undirected.
    sides: [Upward; 2],
    /// Empty if there is a core.
    pub(super) top: Top,
}

/// The upward arcs of one direction, by place.
#[derive(Clone, Debug, Default)]
pub(super) struct Upward {
    /// Where each place's arcs begin, and then where the last end.
    first: Vec<u32>,
    /// The upper end, and the low half of the cost.
    arcs: Vec<[u32; 2]>,
    /// The high halves. Those past its end are zero.
    high_costs: Vec<u32>,
    pub(super) spans: Vec<Span>,
}

impl Layout {
    pub(super) fn new(graph: &Contracted, held: &mut Reservation) -> Result<Self, BuildError> {
        let nodes = graph.sides[0].len();
        let links = graph.sides.iter().flatten().flat_map(|links| &links.0);
        // No array by node or by arc, nor all of them together, takes more than 20 bytes for each.
        held.resize(held.bytes() + 20 * (nodes + links.clone().count()) as u64)?;
        let written = (graph.routes).write_out(links.map(|link| link.0.route), held)?;

        let top = if graph.order.len() == nodes {
            Top::size_for(nodes)
        } else {
            0
        };
        held.resize(held.bytes() + Top::bytes_for(top))?;
        // Below the top, each tier is twice as large as the one above. Within it the network's own
        // order stands, which keeps neighbours close.
        let mut tiers = vec![0; nodes];
        for (&node, rank) in graph.order.iter().rev().zip(1_usize..) {
            let tier = if rank <= top {
                rank
            } else {
                top + 1 + rank.ilog2() as usize
            };
            tiers[node as usize] = tier as u16;
        }
        let mut node_at: Vec<u32> = (0..nodes as u32).collect();
        node_at.sort_by_key(|&node| tiers[node as usize]);
        let mut place_of = vec![0; nodes];
        for (place, &node) in (0..).zip(&node_at) {
            place_of[node as usize] = place;
        }
        let mut sides = [Upward::default(), Upward::default()];
        for (upward, side) in sides.iter_mut().zip(&graph.sides) {
            *upward = Upward::new(side, &node_at, &place_of, &written);
        }
        let mut layout = Self {
            core_size: (nodes - graph.order.len()) as u32,
            place_of,
            node_at,
            passed: written.nodes,
            sides,
            top: Top::default(),
        };
        layout.top = Top::new(top, |place, direction| layout.side(direction).of(place));
        Ok(layout)
    }

    #[inline(always)]
    pub(super) fn side(&self, direction: Direction) -> &Upward {
        &self.sides[direction.index() & usize::from(!self.sides[1].first.is_empty())]
    }
}

impl Upward {
    fn new(side: &Side, node_at: &[u32], place_of: &[u32], written: &Written) -> Self {
        let count = side.iter().map(|links| links.0.len()).sum();
        let mut upward = Self {
            first: Vec::with_capacity(node_at.len() + 1),
            arcs: Vec::with_capacity(count),
            high_costs: Vec::new(),
            spans: Vec::with_capacity(count),
        };
        upward.first.push(0);
        for &node in node_at {
            for &(far, cost) in &side[node as usize].0 {
                if cost >> 32 != 0 {
                    upward.high_costs.resize(count, 0);
                    upward.high_costs[upward.arcs.len()] = (cost >> 32) as u32;
                }
                upward.arcs.push([place_of[far.node as usize], cost as u32]);
                upward.spans.push(written.span(far.route));
            }
            upward.first.push(upward.arcs.len() as u32);
        }
        upward
    }

    #[inline(always)]
    pub(super) fn of(&self, place: u32) -> impl Iterator<Item = UpwardArc> {
        let (end, begin) = (self.first[place as usize + 1], self.first[place as usize]);
        let arcs = self.arcs[begin as usize..end as usize].iter();
        arcs.zip(begin..end).map(|(&[to, low_cost], id)| {
            let high_cost = self.high_costs.get(id as usize).copied().unwrap_or(0);
            let cost = Cost::from(high_cost) << 32 | Cost::from(low_cost);
            UpwardArc { to, cost, id }
        })
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, place: u32) {
        let first = (self.arcs.as_ptr()).wrapping_add(self.first[place as usize] as usize);
        prefetch(first);
        prefetch(first.wrapping_add(8));
    }

    fn read(file: &mut Reader) -> io::Result<Self> {
        Ok(Self {
            first: file.array()?,
            arcs: file.array()?,
            high_costs: file.array()?,
            spans: file.array()?,
        })
    }
}

impl Tables for Layout {
    fn arrays(&self) -> Vec<&[u8]> {
        let mut arrays = vec![
            bytemuck::bytes_of(&self.core_size),
            cast_slice(&self.place_of),
            cast_slice(&self.node_at),
            cast_slice(&self.passed),
        ];
        for side in &self.sides {
            arrays.extend([
                cast_slice::<_, u8>(&side.first),
                cast_slice(&side.arcs),
                cast_slice(&side.high_costs),
                cast_slice(&side.spans),
            ]);
        }
        arrays.extend(self.top.arrays());
        arrays
    }

    fn read(file: &mut Reader) -> io::Result<Self> {
        Ok(Self {
            core_size: file.array()?.pop().ok_or(io::ErrorKind::InvalidData)?,
            place_of: file.array()?,
            node_at: file.array()?,
            passed: file.array()?,
            sides: [Upward::read(file)?, Upward::read(file)?],
            top: Top::read(file)?,
        })
    }
}
