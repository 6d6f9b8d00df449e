//! What the robot can do in one move, wherever it is.

use crate::Cost;

/// How many headings there are, 11.25° apart.
pub const HEADINGS: usize = 32;
/// How many speeds there are, from 0 to 300 cm/s in steps of 20.
pub const SPEEDS: usize = 16;

/// Costs are times in microseconds.
pub(super) const SECOND: Cost = 1_000_000;
/// The time to turn to the next heading, at 90° a second.
pub(super) const TURN: Cost = SECOND / 8;

const SPEED_STEP_CM_PER_S: Cost = 20;
const ACCELERATION_CM_PER_S2: Cost = 150;

/// The eight steps to a neighbouring cell as `[dx, dy]`, in the order of the headings.
pub(super) const COMPASS: [[isize; 2]; 8] = [
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
];

/// The step in [`COMPASS`] that is nearest to `heading`, or the later of two.
pub(super) fn compass_point(heading: usize) -> usize {
    (heading + 2) / 4 % COMPASS.len()
}

/// A step from one cell to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// Along a row or a column: 40 cm.
    Straight,
    /// Across a corner: 40·√2 cm.
    Diagonal,
}

impl Stride {
    pub(super) fn towards(compass_point: usize) -> Self {
        [Self::Straight, Self::Diagonal][compass_point % 2]
    }

    /// The time that it takes while the speed changes evenly from `before` to `after`, rounded up.
    /// `None` if both are 0, or the robot cannot change its speed so quickly.
    pub fn time(self, before: usize, after: usize) -> Option<Cost> {
        let length_cm_millionths: Cost = match self {
            Self::Straight => 40_000_000,
            Self::Diagonal => 56_568_543,
        };
        let mean_speed = (before + after) as Cost * SPEED_STEP_CM_PER_S / 2;
        let time = (mean_speed > 0).then(|| length_cm_millionths.div_ceil(mean_speed))?;
        let change = before.abs_diff(after) as Cost * SPEED_STEP_CM_PER_S;
        (change * SECOND <= ACCELERATION_CM_PER_S2 * time).then_some(time)
    }

    /// The time that it takes at top speed.
    pub fn least_time(self) -> Cost {
        self.time(SPEEDS - 1, SPEEDS - 1).unwrap_or(0)
    }
}

/// A move, whose new heading decides the cell that it leads to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub heading: usize,
    pub speed: usize,
    /// The step in [`COMPASS`], or `None` for a turn on the spot.
    pub compass_point: Option<usize>,
    pub time: Cost,
}

/// All moves of a robot with this heading and speed, in free space.
pub(super) fn moves(heading: usize, speed: usize) -> impl Iterator<Item = Move> {
    let turns = [1, HEADINGS - 1].into_iter().filter(move |_| speed == 0);
    let turns = turns.map(move |turn| Move {
        heading: (heading + turn) % HEADINGS,
        speed,
        compass_point: None,
        time: TURN,
    });
    let choices = (0..HEADINGS).flat_map(|heading| (0..SPEEDS).map(move |speed| (heading, speed)));
    turns.chain(choices.filter_map(move |(new_heading, new_speed)| {
        let point = compass_point(new_heading);
        let time = Stride::towards(point).time(speed, new_speed)?;
        let turn = heading.abs_diff(new_heading);
        (turn.min(HEADINGS - turn) as Cost * TURN <= time).then_some(Move {
            heading: new_heading,
            speed: new_speed,
            compass_point: Some(point),
            time,
        })
    }))
}
