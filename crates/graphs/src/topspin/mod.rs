//! TopSpin: sort a ring of disks with a turnstile that reverses a few of them.

mod group;

use std::sync::Arc;

use crate::puzzle::notation::{self, Numbering};
use crate::puzzle::{Packing, Puzzle, SizeError, StateError, Word, check_size, identity};
use crate::{Direction, Edge, Edges, Graph, GraphFacts, LANES, Stream};
use group::Group;

/// A ring of up to 16 disks.
///
/// Turning the ring is free, so a state lists it from disk 0, packed in a `u64`. The goal is 0, 1,
/// 2 and so on, unless [`with_goal`](Puzzle::with_goal) sets another. A move reverses as many
/// neighbouring disks as the turnstile holds, at a cost of 1; its [`action`](Edge::action) is the
/// position of the first.
///
/// ```
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::topspin::TopSpin;
///
/// let puzzle = TopSpin::new(6, 4)?;
/// assert_eq!(puzzle.parse_state("4 5 0 1 2 3")?, puzzle.goal());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TopSpin {
    size: usize,
    turnstile: usize,
    /// The bits that the ring fills.
    ring_mask: u64,
    /// The rings that can be solved, with each disk named by its position in the goal. Which they
    /// are depends on both sizes in an intricate way.
    solvable: Arc<Group>,
    goal: u64,
}

impl TopSpin {
    /// The most disks that a state holds.
    pub const MAX_SIZE: usize = u64::CAPACITY;

    /// The puzzle with `size` disks, of which a move reverses `turnstile`.
    ///
    /// # Errors
    /// Unless there are from 3 to 16 disks, and the turnstile holds at least two but not all.
    pub fn new(size: usize, turnstile: usize) -> Result<Self, SizeError> {
        check_size("the number of disks", size, 3..=Self::MAX_SIZE)?;
        check_size("the turnstile", turnstile, 2..=size - 1)?;
        let (mut turn, mut reversal) = (identity(size), identity(size));
        turn.rotate_left(1);
        reversal[..turnstile].reverse();
        Ok(Self {
            size,
            turnstile,
            ring_mask: u64::MAX >> (4 * (Self::MAX_SIZE - size)),
            solvable: Arc::new(Group::generated_by(size, [turn, reversal])),
            goal: u64::pack(&identity(size)),
        })
    }

    /// The number of disks.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.size
    }

    /// The number of disks that a move reverses.
    pub fn turnstile(&self) -> usize {
        self.turnstile
    }

    /// The ring, listed from `position`.
    #[inline(always)]
    fn turned(&self, ring: u64, position: usize) -> u64 {
        let wrapped = ring.wrapping_shl(4 * (self.size - position) as u32);
        (ring >> (4 * position) | wrapped) & self.ring_mask
    }

    #[inline(always)]
    fn normalised(&self, ring: u64) -> u64 {
        self.turned(ring, ring.first_zero())
    }

    /// The move that reverses the disks from position `first` on.
    #[inline(always)]
    fn spin(&self, ring: u64, first: usize) -> Edge<u64> {
        let spun = self.turned(ring, first).prefix_reversals()(self.turnstile);
        Edge::with_action(self.normalised(spun), 1, first as u32)
    }
}

impl Graph for TopSpin {
    type State = u64;
    type StoredCost = u8;

    const MOST_EDGES: usize = Self::MAX_SIZE;

    fn facts(&self) -> GraphFacts {
        GraphFacts::unit_cost_undirected()
    }

    #[inline(always)]
    fn neighbours(&self, ring: u64, _: Direction, mut visit: impl FnMut(Edge<u64>)) {
        for first in 0..self.size {
            visit(self.spin(ring, first));
        }
    }

    #[inline(always)]
    fn edge(&self, ring: u64, _: Direction, position: usize) -> Edge<u64> {
        self.spin(ring, position)
    }

    #[inline(always)]
    fn edges(&self, ring: u64, _: Direction, edges: &mut Edges<u64>) {
        for lane in 0..LANES {
            edges.set(lane, self.spin(ring, lane.min(self.size - 1)));
        }
        edges.len = self.size;
    }
}

impl Puzzle for TopSpin {
    fn goal(&self) -> u64 {
        self.goal
    }

    fn with_goal(&self, text: &str) -> Result<Self, StateError> {
        let ring = notation::permutation(text, self.size, "disk", Numbering::FromZeroOrOne)?;
        Ok(Self {
            goal: self.normalised(u64::pack(&ring)),
            ..self.clone()
        })
    }

    fn random_state(&self, stream: &mut Stream) -> u64 {
        let mut ring = self.solvable.random_member(stream);
        for disk in &mut ring {
            *disk = self.goal.item(usize::from(*disk)) as u8;
        }
        self.normalised(u64::pack(&ring))
    }

    /// Reads the ring from any of its disks.
    fn parse_state(&self, text: &str) -> Result<u64, StateError> {
        let ring = notation::permutation(text, self.size, "disk", Numbering::FromZeroOrOne)?;
        let mut place = [0; Self::MAX_SIZE];
        for position in 0..self.size {
            place[self.goal.item(position)] = position as u8;
        }
        let renamed: Vec<u8> = ring.iter().map(|&disk| place[usize::from(disk)]).collect();
        if !self.solvable.contains(&renamed) {
            return Err(StateError::Unsolvable);
        }
        Ok(self.normalised(u64::pack(&ring)))
    }

    fn display(&self, ring: u64) -> String {
        notation::spaced(&ring.unpack(self.size))
    }
}
