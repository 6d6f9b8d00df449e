//! The dynamic robot (Likhachev, Gordon and Thrun 2003): the quickest drive between obstacles, with
//! limits on acceleration and turning.

mod motion;
mod move_table;
mod pose;

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::SliceRandom;

pub use motion::{HEADINGS, Rules, SPEEDS, Stride};
pub use move_table::Step;
pub use pose::Pose;

use crate::puzzle::{SizeError, check_size};
use crate::{Direction, Edge, Graph, GraphFacts, Query, Stream};
use motion::COMPASS;
use move_table::{MoveTable, SAME_CELL};
use pose::MOTIONS;

/// Marks a neighbour that is blocked or off the map.
const NO_CELL: u32 = u32::MAX;

/// A robot on a floor of 40 cm cells, some of them blocked. The graph is directed.
///
/// A move costs its time, and [`Rules`] say which there are.
///
/// ```
/// use halfway_graphs::{Seed, robot::Robot};
///
/// let robot = Robot::generate(20, 10, 35, &mut Seed(1).world())?;
/// assert_eq!(robot.free_cells(), 130);
/// assert_eq!(robot.random_query(&mut Seed(1).instance(0)).goal.speed(), 0);
/// # Ok::<(), halfway_graphs::puzzle::SizeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Robot {
    size: [usize; 2],
    /// For each free cell: its `[x, y]`, and the numbers of its neighbours and itself.
    positions: Vec<[u16; 2]>,
    neighbours: Vec<[u32; SAME_CELL + 1]>,
    /// The cells of the largest connected part of the floor.
    mainland: Vec<usize>,
    moves: &'static MoveTable,
}

impl Robot {
    /// How many cells wide or high a floor can be.
    pub const SIDES: RangeInclusive<usize> = 1..=500;
    /// The percentage of its cells that can be blocked.
    pub const PERCENT_BLOCKED: RangeInclusive<usize> = 0..=90;
    /// The most memory that a floor and its generator take for each cell.
    pub const BYTES_PER_CELL: u64 = 64;

    /// A floor on which `percent_blocked` of the cells, drawn at random, are blocked.
    ///
    /// # Errors
    /// If a size is beyond the limits above.
    pub fn generate(
        width: usize,
        height: usize,
        percent_blocked: usize,
        stream: &mut Stream,
    ) -> Result<Self, SizeError> {
        check_size("the width", width, Self::SIDES)?;
        check_size("the height", height, Self::SIDES)?;
        check_size(
            "the percentage blocked",
            percent_blocked,
            Self::PERCENT_BLOCKED,
        )?;
        let mut is_free = vec![true; width * height];
        is_free[..width * height * percent_blocked / 100].fill(false);
        is_free.shuffle(stream);

        let free = (0..width * height).filter(|&at| is_free[at]);
        let mut robot = Self {
            size: [width, height],
            positions: free
                .map(|at| [(at % width) as u16, (at / width) as u16])
                .collect(),
            neighbours: Vec::new(),
            mainland: Vec::new(),
            moves: MoveTable::of(Rules::Plain),
        };
        let around = |cell| {
            let [x, y] = robot.position(cell);
            std::array::from_fn(|neighbour| {
                let [dx, dy] = COMPASS.get(neighbour).copied().unwrap_or([0, 0]);
                let found = robot.cell_at(x.wrapping_add_signed(dx), y.wrapping_add_signed(dy));
                found.map_or(NO_CELL, |cell| cell as u32)
            })
        };
        robot.neighbours = (0..robot.free_cells()).map(around).collect();
        robot.mainland = robot.largest_part();
        Ok(robot)
    }

    /// The same floor, for a robot that moves by these `rules`.
    #[must_use]
    pub fn with_rules(mut self, rules: Rules) -> Self {
        self.moves = MoveTable::of(rules);
        self
    }

    /// The quickest of each kind of move, whatever the headings.
    pub fn quickest_steps(&self) -> &[Step] {
        &self.moves.quickest
    }

    /// The width and height of the floor.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// How many cells are free: at least one.
    #[inline]
    pub fn free_cells(&self) -> usize {
        self.positions.len()
    }

    /// The `[x, y]` of a free cell.
    #[inline]
    pub fn position(&self, cell: usize) -> [usize; 2] {
        self.positions[cell].map(usize::from)
    }

    /// The free cells beside a free cell, and the step to each.
    pub fn cells_beside(&self, cell: usize) -> impl Iterator<Item = (usize, Stride)> {
        let compass = self.neighbours[cell][..SAME_CELL].iter().enumerate();
        let free = compass.filter(|&(_, &to)| to != NO_CELL);
        free.map(|(point, &to)| (to as usize, Stride::towards(point)))
    }

    /// The state with these parts, if the cell is free and the others are in range.
    pub fn pose(&self, x: usize, y: usize, heading: usize, speed: usize) -> Option<Pose> {
        let cell = self.cell_at(x, y)?;
        (heading < HEADINGS && speed < SPEEDS).then(|| Pose::new(cell, heading, speed))
    }

    /// From rest to rest, with any two headings, between two cells of the largest connected part of
    /// the floor. At its lowest speed the robot can make any turn, so there is always a way.
    pub fn random_query(&self, stream: &mut Stream) -> Query<Pose> {
        let mut at_rest = || {
            let cell = self.mainland[stream.random_range(0..self.mainland.len() as u32) as usize];
            Pose::new(cell, stream.random_range(0..HEADINGS as u32) as usize, 0)
        };
        Query {
            start: at_rest(),
            goal: at_rest(),
        }
    }

    /// From rest in the bottom left corner to rest in the bottom right, both with heading 0, if
    /// steps along rows and columns join the two.
    pub fn corner_query(&self) -> Option<Query<Pose>> {
        let [right, bottom] = self.size.map(|side| side - 1);
        let (start, goal) = (self.pose(0, bottom, 0, 0)?, self.pose(right, bottom, 0, 0)?);
        let mut is_seen = vec![false; self.free_cells()];
        self.flood(start.cell(), &mut is_seen, |it| it == Stride::Straight);
        is_seen[goal.cell()].then_some(Query { start, goal })
    }

    fn cell_at(&self, x: usize, y: usize) -> Option<usize> {
        let row_first = |&[x, y]: &[u16; 2]| (usize::from(y), usize::from(x));
        self.positions.binary_search_by_key(&(y, x), row_first).ok()
    }

    fn largest_part(&self) -> Vec<usize> {
        let (mut is_seen, mut largest) = (vec![false; self.free_cells()], Vec::new());
        for root in 0..self.free_cells() {
            let part = self.flood(root, &mut is_seen, |_| true);
            if part.len() > largest.len() {
                largest = part;
            }
        }
        largest
    }

    /// Marks and returns the unseen cells that allowed steps reach from `root`.
    fn flood(&self, root: usize, is_seen: &mut [bool], allows: fn(Stride) -> bool) -> Vec<usize> {
        let (mut part, mut waiting) = (Vec::new(), vec![root]);
        while let Some(cell) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[cell], true) {
                part.push(cell);
                let beside = self.cells_beside(cell).filter(|&(_, step)| allows(step));
                waiting.extend(beside.map(|(to, _)| to));
            }
        }
        part
    }
}

impl Graph for Robot {
    type State = Pose;
    type StoredCost = u32;

    fn facts(&self) -> GraphFacts {
        self.moves.facts
    }

    #[inline(always)]
    fn neighbours(&self, pose: Pose, direction: Direction, mut visit: impl FnMut(Edge<Pose>)) {
        let cells = &self.neighbours[pose.cell()];
        for fan in &self.moves.fans[direction.index()][pose.0 as usize % MOTIONS] {
            let cell = cells[fan.neighbour];
            if cell != NO_CELL {
                for &(Pose(motion), time) in &fan.edges {
                    visit(Edge::new(Pose(cell * MOTIONS as u32 + motion), time.into()));
                }
            }
        }
    }

    #[inline(always)]
    fn index_bound(&self) -> Option<usize> {
        Some(self.positions.len() * MOTIONS)
    }

    #[inline(always)]
    fn index(&self, pose: Pose) -> usize {
        pose.0 as usize
    }
}
