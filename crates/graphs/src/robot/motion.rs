//! What the robot can do in one move, wherever it is.

use crate::Cost;

/// How many headings there are, 11.25° apart.
pub const HEADINGS: usize = 32;
/// How many speeds there are, from 0 to 300 cm/s in steps of 20.
pub const SPEEDS: usize = 16;

/// Costs are times in microseconds.
pub(super) const SECOND: Cost = 1_000_000;
/// The time to turn to the next heading, at 90° a second.
const TURN: Cost = SECOND / 8;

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

/// How a robot may move. Under all rules a move picks a new speed and heading, and steps to the
/// neighbouring cell that the new heading points at. Its time is the step's length over the mean of
/// the two speeds. The robot can change its speed by 150 cm/s², and its heading by 90° a second.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rules {
    /// A heading points at the nearest of the eight neighbours. Both changes must fit in the move's
    /// time, which is its cost. At rest the robot can also turn on the spot, one heading at a time.
    #[default]
    Plain,
    /// Those of the program of Wilt and Ruml (2013). Angles are whole degrees, and only the three
    /// headings around a diagonal point along it. The change of speed must fit in the time of the
    /// *old* heading's step. A move costs 1% more than its time unless its heading is a multiple of
    /// 45°. A move to speed 0 stays in its cell, and costs the longer of braking and turning.
    Wilt2013,
}

impl Rules {
    /// All moves of a robot with this heading and speed, in free space.
    pub(super) fn moves(self, heading: usize, speed: usize) -> Vec<Move> {
        let choices = (0..HEADINGS).flat_map(|heading| (0..SPEEDS).map(move |to| (heading, to)));
        match self {
            Self::Plain => {
                let turns = [1, HEADINGS - 1].into_iter().filter(|_| speed == 0);
                let turns = turns.map(|turn| Move {
                    heading: (heading + turn) % HEADINGS,
                    speed,
                    compass_point: None,
                    time: TURN,
                });
                let steps = choices.filter_map(|to| plain_move((heading, speed), to));
                turns.chain(steps).collect()
            }
            Self::Wilt2013 => (choices.filter_map(|to| wilt_move((heading, speed), to))).collect(),
        }
    }
}

/// A step from one cell to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
        let time = self.time_at_mean_speed(before, after)?;
        (time_to_change_speed(before, after) <= time).then_some(time)
    }

    fn time_at_mean_speed(self, before: usize, after: usize) -> Option<Cost> {
        let length_cm_millionths: Cost = match self {
            Self::Straight => 40_000_000,
            Self::Diagonal => 56_568_543,
        };
        let mean_speed = (before + after) as Cost * SPEED_STEP_CM_PER_S / 2;
        (mean_speed > 0).then(|| length_cm_millionths.div_ceil(mean_speed))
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

/// A heading and a speed.
type Motion = (usize, usize);

fn time_to_change_speed(before: usize, after: usize) -> Cost {
    let change = before.abs_diff(after) as Cost * SPEED_STEP_CM_PER_S;
    (change * SECOND).div_ceil(ACCELERATION_CM_PER_S2)
}

fn plain_move((old_heading, old_speed): Motion, (heading, speed): Motion) -> Option<Move> {
    // Of two neighbours that are equally near, the later.
    let point = (heading + 2) / 4 % COMPASS.len();
    let time = Stride::towards(point).time(old_speed, speed)?;
    let turn = old_heading.abs_diff(heading);
    (turn.min(HEADINGS - turn) as Cost * TURN <= time).then_some(Move {
        heading,
        speed,
        compass_point: Some(point),
        time,
    })
}

fn wilt_move((old_heading, old_speed): Motion, (heading, speed): Motion) -> Option<Move> {
    let point = |heading: usize| (heading / 8 * 2 + heading % 8 / 3) % COMPASS.len();
    let degrees = |heading: usize| (heading as Cost * 45 + 2) / 4;
    let turn = degrees(old_heading).abs_diff(degrees(heading));
    let turning = (turn.min(360 - turn) * SECOND).div_ceil(90);
    let changing_speed = time_to_change_speed(old_speed, speed);
    let stop = Move {
        heading,
        speed,
        compass_point: None,
        time: turning.max(changing_speed),
    };
    let step_time = |heading| Stride::towards(point(heading)).time_at_mean_speed(old_speed, speed);
    let Some((old_time, time)) = step_time(old_heading).zip(step_time(heading)) else {
        return (heading != old_heading).then_some(stop);
    };
    if turning > time || changing_speed > old_time {
        return None;
    }
    let percent = if heading.is_multiple_of(4) { 100 } else { 101 };
    Some(match speed {
        0 => stop,
        _ => Move {
            compass_point: Some(point(heading)),
            time: (time * percent).div_ceil(100),
            ..stop
        },
    })
}
