//! The Towers of Hanoi with four pegs.

use rand::Rng;

use crate::puzzle::{Puzzle, SizeError, StateError, check_size, notation};
use crate::{Direction, Edge, Graph, GraphFacts, Stream};

const PEGS: u64 = 4;

/// Beyond this, an array of all states costs a search more than a hash table of those it meets.
const MAX_INDEXED_DISKS: usize = 12;

/// Four pegs and up to 32 disks.
///
/// A state has two bits for each disk, which name its peg; the smallest disk is in the lowest
/// bits. The goal has all disks on peg 3, unless [`with_goal`](Puzzle::with_goal) sets another. A
/// move puts a top disk on a larger one or on an empty peg, at a cost of 1.
///
/// ```
/// use halfway_graphs::hanoi::Hanoi;
/// use halfway_graphs::puzzle::Puzzle;
///
/// let puzzle = Hanoi::new(4)?;
/// assert_eq!(puzzle.parse_state("(0) 4 1 (1) 3 (2) (3) 2")?, 0b00_01_11_00);
/// assert_eq!(puzzle.display(puzzle.goal()), "(0) (1) (2) (3) 4 3 2 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hanoi {
    disks: usize,
    /// The lower bit of each disk.
    every_disk: u64,
    goal: u64,
}

impl Hanoi {
    /// The most disks that a state holds.
    pub const MAX_DISKS: usize = 32;

    /// The puzzle with this many disks.
    ///
    /// # Errors
    /// If there are none, or more than a state holds.
    pub fn new(disks: usize) -> Result<Self, SizeError> {
        check_size("the number of disks", disks, 1..=Self::MAX_DISKS)?;
        let every_disk = (u64::MAX / 3) >> (2 * (Self::MAX_DISKS - disks));
        Ok(Self {
            disks,
            every_disk,
            goal: every_disk * 3,
        })
    }

    /// The number of disks.
    #[inline(always)]
    pub fn disks(&self) -> usize {
        self.disks
    }

    /// The peg of a disk, where 0 is the smallest disk.
    pub fn peg(state: u64, disk: usize) -> u64 {
        state >> (2 * disk) & 3
    }

    fn parse_peg(text: &str) -> Result<u64, StateError> {
        in_range("peg", notation::number(text.trim())?, 0, PEGS - 1)
    }
}

fn in_range(noun: &'static str, found: u64, first: u64, last: u64) -> Result<u64, StateError> {
    if (first..=last).contains(&found) {
        return Ok(found);
    }
    Err(StateError::OutOfRange {
        noun,
        found,
        first,
        last,
    })
}

/// Notes `number` in a set of bits, where it must be new.
fn mark(seen: &mut u64, noun: &'static str, number: u64) -> Result<(), StateError> {
    if *seen >> number & 1 == 1 {
        return Err(StateError::Twice(noun, number));
    }
    *seen |= 1 << number;
    Ok(())
}

impl Graph for Hanoi {
    type State = u64;
    type StoredCost = u8;

    fn facts(&self) -> GraphFacts {
        GraphFacts::unit_cost_undirected()
    }

    /// Between any two pegs there is one move: that of the smallest disk on either. So the only
    /// branch is for two empty pegs, which is rare.
    #[inline(always)]
    fn neighbours(&self, state: u64, _: Direction, mut visit: impl FnMut(Edge<u64>)) {
        let all = self.every_disk;
        let (on_1_or_3, on_2_or_3) = (state & all, state >> 1 & all);
        let on_1_or_2 = on_1_or_3 ^ on_2_or_3;
        // The disks on each pair of pegs, and the bits in which the two pegs' numbers differ.
        let pairs = [
            (on_2_or_3 ^ all, 1),
            (on_1_or_3 ^ all, 2),
            (on_1_or_2 ^ all, 3),
            (on_1_or_2, 3),
            (on_1_or_3, 2),
            (on_2_or_3, 1),
        ];
        let changes = pairs.map(|(disks, swap)| (disks & disks.wrapping_neg()) * swap);
        for &change in &changes {
            if change != 0 {
                visit(Edge::new(state ^ change, 1));
            }
        }
    }

    #[inline(always)]
    fn index_bound(&self) -> Option<usize> {
        (self.disks <= MAX_INDEXED_DISKS).then(|| 1 << (2 * self.disks))
    }

    #[inline(always)]
    fn index(&self, state: u64) -> usize {
        state as usize
    }
}

impl Puzzle for Hanoi {
    fn goal(&self) -> u64 {
        self.goal
    }

    fn with_goal(&self, text: &str) -> Result<Self, StateError> {
        let goal = self.parse_state(text)?;
        Ok(Self { goal, ..*self })
    }

    fn random_state(&self, stream: &mut Stream) -> u64 {
        stream.next_u64() & (self.every_disk * 3)
    }

    /// Reads each peg's number in round brackets, then its disks from the bottom up; disk 1 is the
    /// smallest. An empty peg may be left out.
    fn parse_state(&self, text: &str) -> Result<u64, StateError> {
        let last = self.disks as u64;
        let mut pegs = text.split('(');
        if let Some(stray) = pegs.next().and_then(|head| notation::words(head).next()) {
            return Err(StateError::MissingPeg(notation::number(stray)?));
        }
        let (mut state, mut seen_pegs, mut seen_disks) = (0, 0, 0);
        for listed in pegs {
            let (peg, disks) = listed.split_once(')').unwrap_or((listed, ""));
            let peg = Self::parse_peg(peg)?;
            mark(&mut seen_pegs, "peg", peg)?;
            let mut lower = u64::MAX;
            for word in notation::words(disks) {
                let upper = in_range("disk", notation::number(word)?, 1, last)?;
                mark(&mut seen_disks, "disk", upper)?;
                if upper > lower {
                    return Err(StateError::LargerOnSmaller { upper, lower });
                }
                state |= peg << (2 * (upper - 1));
                lower = upper;
            }
        }
        match (1..=last).find(|disk| seen_disks >> disk & 1 == 0) {
            Some(disk) => Err(StateError::MissingDisk(disk)),
            None => Ok(state),
        }
    }

    fn display(&self, state: u64) -> String {
        let mut words = Vec::new();
        for peg in 0..PEGS {
            words.push(format!("({peg})"));
            let disks = (0..self.disks).rev();
            let on_peg = disks.filter(|disk| Self::peg(state, *disk) == peg);
            words.extend(on_peg.map(|disk| (disk + 1).to_string()));
        }
        words.join(" ")
    }
}
