//! Lower bounds on the time of a dynamic robot's drive.

use std::collections::VecDeque;

use halfway_graphs::robot::{Pose, Robot, SPEEDS, Step, Stride};
use halfway_graphs::{Cost, Direction, INFINITE, Query};

use crate::{BuildError, BuildOptions, Heuristic, HeuristicFacts};

/// The most free cells for which the times between all pairs are kept: 128 MiB at worst.
const MOST_CELLS_FOR_ALL_PAIRS: usize = 4096;

/// The lengths of the two steps in free space, in fifths of a cell.
const STRAIGHT: usize = 5;
const DIAGONAL: usize = 7;

/// A time for each speed at the outset, and each at the end.
type BySpeeds = [[Cost; SPEEDS]; SPEEDS];

/// What all queries on one floor share. It hands out a [`RobotTime`] for each.
///
/// ```
/// use halfway_graphs::{Direction, Seed, robot::Robot};
/// use halfway_heuristics::{BuildOptions, Heuristic, RobotTables};
///
/// let robot = Robot::generate(20, 20, 35, &mut Seed(1).world())?;
/// let query = robot.random_query(&mut Seed(1).instance(0));
/// let tables = RobotTables::build(&robot, &BuildOptions::default())?;
/// assert_eq!(tables.heuristic(query).estimate(query.goal, Direction::Forward), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct RobotTables {
    robot: Robot,
    /// By length, the least time of any run of steps that is at least as long.
    free_space: Vec<BySpeeds>,
    /// The times between all cells at top speed. Empty if the floor is too large.
    all_pairs: Vec<Vec<Cost>>,
}

impl RobotTables {
    /// The tables for `robot`'s floor.
    ///
    /// # Errors
    /// If the build is over the budget, or cancelled.
    pub fn build(robot: &Robot, options: &BuildOptions<'_>) -> Result<Self, BuildError> {
        let bytes = Self::bytes_to_build(robot);
        let _held = options.budget.reserve("the times between cells", bytes)?;
        let (rows, longest) = Self::extent(robot);
        let row = |cell| {
            options
                .cancel
                .check()
                .map(|()| top_speed_times(robot, cell))
        };
        Ok(Self {
            robot: robot.clone(),
            free_space: free_space_times(robot.quickest_steps(), longest),
            all_pairs: (0..rows).map(row).collect::<Result<_, _>>()?,
        })
    }

    /// How many cells get their times to all others, and the greatest length in free space.
    fn extent(robot: &Robot) -> (usize, usize) {
        let cells = robot.free_cells();
        let farthest = (0..cells).flat_map(|cell| robot.position(cell)).max();
        let rows = usize::from(cells <= MOST_CELLS_FOR_ALL_PAIRS) * cells;
        (rows, DIAGONAL * farthest.unwrap_or(0))
    }

    fn bytes_to_build(robot: &Robot) -> u64 {
        let (rows, longest) = Self::extent(robot);
        let tables = rows * rows * size_of::<Cost>() + (longest + 1) * size_of::<BySpeeds>();
        tables as u64 + Robot::BYTES_PER_CELL * robot.free_cells() as u64
    }

    /// The most memory that [`heuristic`](Self::heuristic) takes.
    pub fn bytes_per_query(&self) -> u64 {
        (self.robot.free_cells() * (2 * size_of::<(Cost, usize)>() + size_of::<Cost>())) as u64
    }

    /// Leaves out the time in free space, so that the estimates ignore the robot's speed.
    #[must_use]
    pub fn at_top_speed(mut self) -> Self {
        self.free_space.fill(BySpeeds::default());
        self
    }

    /// The memory that the tables hold.
    pub fn bytes(&self) -> u64 {
        (self.all_pairs.len().pow(2) * size_of::<Cost>() + size_of_val(&self.free_space[..])) as u64
    }

    /// The heuristic for one query.
    pub fn heuristic(&self, query: Query<Pose>) -> RobotTime<'_> {
        let targets = Direction::BOTH.map(|direction| query.target(direction).cell());
        RobotTime {
            tables: self,
            query,
            by_cell: targets.map(|target| {
                let times = top_speed_times(&self.robot, target).into_iter();
                let bounds = |(cell, time)| (time, self.free_length(cell, target));
                times.enumerate().map(bounds).collect()
            }),
        }
    }

    /// The length of the shortest run of steps between two cells, if nothing were in the way.
    #[inline]
    fn free_length(&self, from: usize, to: usize) -> usize {
        let ([x, y], [to_x, to_y]) = (self.robot.position(from), self.robot.position(to));
        let (across, along) = (x.abs_diff(to_x), y.abs_diff(to_y));
        STRAIGHT * across.max(along) + (DIAGONAL - STRAIGHT) * across.min(along)
    }
}

/// The larger of two times, as Wilt and Ruml (2013) describe it: along the shortest way between the
/// obstacles at top speed; and in free space with the limits on speeding up and braking.
///
/// Each is a true distance in a simpler problem that allows every real move at no higher cost. Each
/// therefore obeys the triangle inequality, and so their maximum is consistent in both its states.
/// It estimates between any two states on floors of up to 4,096 free cells.
#[derive(Clone, Debug)]
pub struct RobotTime<'a> {
    tables: &'a RobotTables,
    query: Query<Pose>,
    /// By direction and cell: the time to the target at top speed, and the length in free space.
    by_cell: [Vec<(Cost, usize)>; 2],
}

impl Heuristic<Pose> for RobotTime<'_> {
    fn facts(&self) -> HeuristicFacts {
        if self.tables.all_pairs.is_empty() {
            HeuristicFacts::CONSISTENT
        } else {
            HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
        }
    }

    #[inline(always)]
    fn estimate(&self, pose: Pose, direction: Direction) -> Cost {
        let (at_top_speed, length) = self.by_cell[direction.index()][pose.cell()];
        let (from, to) = match direction {
            Direction::Forward => (pose, self.query.goal),
            Direction::Backward => (self.query.start, pose),
        };
        at_top_speed.max(self.tables.free_space[length][from.speed()][to.speed()])
    }

    #[inline]
    fn between(&self, from: Pose, to: Pose) -> Cost {
        let times = self.tables.all_pairs.get(to.cell());
        let length = self.tables.free_length(from.cell(), to.cell());
        let in_free_space = self.tables.free_space[length][from.speed()][to.speed()];
        in_free_space.max(times.map_or(0, |times| times[from.cell()]))
    }
}

/// Dijkstra's algorithm on the cells. Those that one kind of step reaches arrive in order of time,
/// so a plain queue for each kind does.
fn top_speed_times(robot: &Robot, target: usize) -> Vec<Cost> {
    let step_times = [Stride::Straight, Stride::Diagonal].map(Stride::least_time);
    let mut times = vec![INFINITE; robot.free_cells()];
    let mut queues = [VecDeque::from([(0, target)]), VecDeque::new()];
    times[target] = 0;
    loop {
        let next_time = |kind: usize| queues[kind].front().map_or(INFINITE, |next| next.0);
        let earlier = usize::from(next_time(1) < next_time(0));
        let Some((time, cell)) = queues[earlier].pop_front() else {
            return times;
        };
        for (to, stride) in robot.cells_beside(cell) {
            let kind = usize::from(stride == Stride::Diagonal);
            let time = time + step_times[kind];
            if time < times[to] {
                times[to] = time;
                queues[kind].push_back((time, to));
            }
        }
    }
}

/// For each length up to `longest`, the least time of a run of `steps` that is at least as long.
fn free_space_times(steps: &[Step], longest: usize) -> Vec<BySpeeds> {
    let length_of = |step: &Step| match step.stride {
        None => 0,
        Some(Stride::Straight) => STRAIGHT,
        Some(Stride::Diagonal) => DIAGONAL,
    };
    // A stop on the spot builds on the times from rest at the same length, so it comes last.
    let mut steps = steps.to_vec();
    steps.sort_by_key(|step| step.stride.is_none());
    // With no length to cover only the speed has to change, which takes fewer steps than there are
    // speeds. So that many rounds settle length 0, and any other builds on shorter ones.
    let mut times = vec![[[INFINITE; SPEEDS]; SPEEDS]; longest + 1];
    for (speed, row) in times[0].iter_mut().enumerate() {
        row[speed] = 0;
    }
    for length in std::iter::repeat_n(0, SPEEDS).chain(1..=longest) {
        for step in &steps {
            let onward = times[length.saturating_sub(length_of(step))][step.after];
            for (least, onward) in times[length][step.before].iter_mut().zip(onward) {
                *least = (*least).min(step.time + onward);
            }
        }
    }
    times
}
