//! All moves under one set of rules, worked out once and arranged for the search.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::motion::{COMPASS, Rules, SECOND, Stride};
use super::pose::{MOTIONS, Pose};
use crate::{Cost, Direction, GraphFacts};

/// A cell's place among its own neighbours, after those of the compass.
pub(super) const SAME_CELL: usize = COMPASS.len();

/// A kind of move, and the least time that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The speed before it.
    pub before: usize,
    /// The speed after it.
    pub after: usize,
    /// How far it goes. `None` stays in its cell, and ends at rest.
    pub stride: Option<Stride>,
    /// In microseconds.
    pub time: Cost,
}

/// The edges of one heading and speed that lead to one neighbouring cell.
#[derive(Clone, Debug)]
pub(super) struct Fan {
    pub neighbour: usize,
    /// The pose that each reaches if that cell is number 0, and its time.
    pub edges: Vec<(Pose, u32)>,
}

#[derive(Debug)]
pub(super) struct MoveTable {
    /// By direction, then by the pose in cell 0.
    pub fans: [Vec<Vec<Fan>>; 2],
    pub quickest: Vec<Step>,
    pub facts: GraphFacts,
}

impl MoveTable {
    pub(super) fn of(rules: Rules) -> &'static Self {
        static PLAIN: LazyLock<MoveTable> = LazyLock::new(|| MoveTable::new(Rules::Plain));
        static WILT: LazyLock<MoveTable> = LazyLock::new(|| MoveTable::new(Rules::Wilt2013));
        match rules {
            Rules::Plain => &PLAIN,
            Rules::Wilt2013 => &WILT,
        }
    }

    fn new(rules: Rules) -> Self {
        let mut fans = Direction::BOTH.map(|_| vec![Vec::new(); MOTIONS]);
        let mut quickest = BTreeMap::new();
        let (mut least_cost, mut greatest_cost) = (Cost::MAX, 0);
        for from in (0..MOTIONS as u32).map(Pose) {
            for step in rules.moves(from.heading(), from.speed()) {
                let (to, time) = (Pose::new(0, step.heading, step.speed), step.time);
                let ahead = step.compass_point;
                let behind = ahead.map(|point| (point + COMPASS.len() / 2) % COMPASS.len());
                add(&mut fans[0][from.0 as usize], ahead, (to, time as u32));
                add(&mut fans[1][to.0 as usize], behind, (from, time as u32));

                let kind = (from.speed(), to.speed(), ahead.map(Stride::towards));
                let least = quickest.entry(kind).or_insert(time);
                *least = time.min(*least);
                (least_cost, greatest_cost) = (least_cost.min(time), greatest_cost.max(time));
            }
        }
        let step = |((before, after, stride), time)| Step {
            before,
            after,
            stride,
            time,
        };
        Self {
            fans,
            quickest: quickest.into_iter().map(step).collect(),
            facts: GraphFacts {
                least_cost,
                greatest_cost,
                scale: SECOND,
                ..GraphFacts::default()
            },
        }
    }
}

fn add(fans: &mut Vec<Fan>, compass_point: Option<usize>, edge: (Pose, u32)) {
    let neighbour = compass_point.unwrap_or(SAME_CELL);
    if let Some(fan) = fans.iter_mut().find(|fan| fan.neighbour == neighbour) {
        fan.edges.push(edge);
    } else {
        let edges = vec![edge];
        fans.push(Fan { neighbour, edges });
    }
}
