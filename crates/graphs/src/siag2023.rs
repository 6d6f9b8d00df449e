//! The instances of Siag, Shperberg, Felner and Sturtevant (2023).
//!
//! The authors' program draws them with the GNU C library's `random()`, so the pancake and Hanoi
//! sets need no files. Each set is numbered from 0.

use crate::Query;
use crate::hanoi::Hanoi;
use crate::pancake::Pancake;
use crate::puzzle::{Packing, Puzzle, identity};

/// How many stacks of 14 pancakes the paper solves.
pub const PANCAKE_INSTANCES: usize = 50;

/// How many towers of 12 disks the paper solves.
pub const HANOI_INSTANCES: usize = 50;

/// The paper's pancake instances, and without end those that its rule would give next.
///
/// ```
/// use halfway_graphs::pancake::Pancake;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::siag2023;
///
/// let puzzle: Pancake = Pancake::new(14)?;
/// let first = siag2023::pancake_queries(puzzle).next().unwrap();
/// assert_eq!(puzzle.display(first.start), "2 9 13 6 3 4 10 8 5 11 7 1 12 0");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn pancake_queries<P: Packing>(puzzle: Pancake<P>) -> impl Iterator<Item = Query<P>> {
    let size = puzzle.size();
    let mut random = GlibcRandom::new(0);
    std::iter::repeat_with(move || {
        random = GlibcRandom::new(random.draw());
        let mut stack = identity(size);
        for at in 0..size {
            stack.swap(at, at + random.draw() as usize % (size - at));
        }
        puzzle.query(P::pack(&stack))
    })
}

/// The 64 Hanoi instances that the paper's rule has seeds for.
pub fn hanoi_queries(puzzle: Hanoi) -> impl Iterator<Item = Query<u64>> {
    #[expect(clippy::unreadable_literal, reason = "seeds, not quantities")]
    const FINE: [u32; 16] = [
        52058078, 116173544, 208694125, 131936966, 141559500, 133800745, 194246206, 50028346,
        167007978, 207116816, 163867037, 119897198, 201847476, 210859515, 117688410, 121633885,
    ];
    #[expect(clippy::unreadable_literal, reason = "seeds, not quantities")]
    const COARSE: [u32; 4] = [145008714, 165971878, 154717942, 218927374];

    let seeds = COARSE.into_iter().flat_map(|b| FINE.map(|a| a ^ b));
    seeds.map(move |seed| {
        let mut random = GlibcRandom::new(seed);
        let largest_first = (0..puzzle.disks()).map(|_| u64::from(random.draw() % 4));
        puzzle.query(largest_first.fold(0, |state, peg| state << 2 | peg))
    })
}

/// Query `number` on a road map of this many nodes, in the numbering of its DIMACS file: from 1.
///
/// The rule draws from 0 to `nodes`, and 0 names no node. It is read as 1.
pub fn road_query(nodes: u32, number: u32) -> Query<u32> {
    let mut random = GlibcRandom::new(number.wrapping_mul(16));
    let [_, _, start, goal] = [(); 4].map(|()| {
        let node = u64::from(random.draw()) * (u64::from(nodes) + 1) / u64::from(MODULUS);
        node.min(nodes.into()).max(1) as u32
    });
    Query { start, goal }
}

/// Which of a scenario file's `rows` the paper takes, numbered from 0: the first, and then about
/// every nineteenth part of the file. Of these it leaves out the rows whose stated length is 0,
/// which is for the caller to do.
pub fn scenario_rows(rows: usize) -> impl Iterator<Item = usize> {
    let step = (rows / 19).max(1);
    (0..rows).filter(move |&row| row == 0 || (row + 1) % step == 0)
}

const MODULUS: u32 = (1 << 31) - 1;

/// The additive generator behind the GNU C library's `random()`: r(i) = r(i − 31) + r(i − 3).
struct GlibcRandom {
    /// The last 31 values; r(i) is at i mod 31.
    recent: [u32; 31],
    next: usize,
}

impl GlibcRandom {
    fn new(seed: u32) -> Self {
        let mut recent = [seed.max(1); 31];
        for at in 1..recent.len() {
            recent[at] = (u64::from(recent[at - 1]) * 16807 % u64::from(MODULUS)) as u32;
        }
        // Values 31 to 33 repeat the first three, and those up to 343 are thrown away.
        let mut random = Self { recent, next: 3 };
        for _ in 34..344 {
            random.draw();
        }
        random
    }

    fn draw(&mut self) -> u32 {
        let at = self.next;
        self.recent[at] = self.recent[at].wrapping_add(self.recent[(at + 28) % 31]);
        self.next = (at + 1) % 31;
        self.recent[at] >> 1
    }
}
