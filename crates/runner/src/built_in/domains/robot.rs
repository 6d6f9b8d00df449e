//! The dynamic robot and its heuristic.

use halfway_graphs::Query;
use halfway_graphs::robot::{HEADINGS, Pose, Robot, SPEEDS};
use halfway_heuristics::{Either, Heuristic, RobotTables, Zero};
use halfway_report::{Backdrop, Point};

use super::{DomainEntry, HeuristicEntry, ZERO};
use crate::catalogue::Instance;
use crate::catalogue::InstanceSource;
use crate::catalogue::space::{Built, Space};
use crate::catalogue::{Arguments, InstanceSet, LoadRequest, Parameter, Preparation};
use crate::error::{Error, Result};

pub(super) const ROBOT: DomainEntry = DomainEntry {
    name: "robot",
    summary: "a robot with 32 headings and 16 speeds, on a generated floor",
    parameters: &[
        Parameter::size("width", Robot::SIDES, "in cells of 40 cm").default("50"),
        Parameter::size("height", Robot::SIDES, "square by default").optional(),
        Parameter::number("blocked", 0.0..=0.9, "the share of cells blocked at random")
            .default("0.35"),
    ],
    heuristics: &[TIME, TOP_SPEED, ZERO],
    sets: &[],
    load,
};

const TIME: HeuristicEntry = HeuristicEntry {
    name: "time",
    summary: "the longer of the drive at top speed, and that in free space with braking",
    parameters: &[],
};

const TOP_SPEED: HeuristicEntry = HeuristicEntry {
    name: "top-speed",
    summary: "the drive at top speed alone",
    parameters: &[],
};

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let domain = request.domain;
    let width = domain.get("width");
    let height = domain.get::<Option<usize>>("height").unwrap_or(width);
    let percent = 100.0 * domain.get::<f64>("blocked");
    if (percent - percent.round()).abs() > 1e-9 {
        return Err(domain.error("blocked", "`blocked` has at most two decimals"));
    }
    let stream = &mut request.seed.world();
    let robot = Robot::generate(width, height, percent.round() as usize, stream);
    let robot = robot.map_err(|fault| domain.error("width", fault))?;
    let cases = match request.instances {
        InstanceSource::Random(count) => {
            request.random(*count, |stream| robot.random_query(stream))
        }
        InstanceSource::Typed { start, goal } => Instance::numbered([Query {
            start: typed(&robot, "--start", start)?,
            goal: typed(&robot, "--goal", goal.as_deref().unwrap_or_default())?,
        }]),
        InstanceSource::File(_) | InstanceSource::Set(_) => {
            return Err(request.error("the robot's instances are `random`"));
        }
    };
    Ok(vec![InstanceSet::new(
        request.identity(request.seed),
        robot,
        cases,
    )])
}

fn typed(robot: &Robot, flag: &str, text: &str) -> Result<Pose> {
    let parts = text
        .split([',', ' ', '(', ')'])
        .filter(|part| !part.is_empty());
    let pose = match parts
        .map(str::parse)
        .collect::<Result<Vec<_>, _>>()
        .as_deref()
    {
        Ok(&[x, y, heading]) => robot.pose(x, y, heading, 0),
        Ok(&[x, y, heading, speed]) => robot.pose(x, y, heading, speed),
        _ => None,
    };
    pose.ok_or_else(|| {
        Error::input(format!(
            "{flag} must be X,Y,HEADING or X,Y,HEADING,SPEED: a free cell, a heading below \
             {HEADINGS} and a speed below {SPEEDS}"
        ))
    })
}

impl Space for Robot {
    type Graph = Self;
    /// `None` is the zero heuristic.
    type Tables = Option<RobotTables>;

    fn graph(&self) -> &Self {
        self
    }

    fn preprocess(&self, heuristic: &Arguments, work: &Preparation<'_>) -> Result<Self::Tables> {
        Ok((heuristic.name() != ZERO.name).then(|| {
            let mut tables = RobotTables::new(self);
            if heuristic.name() == TOP_SPEED.name {
                tables = tables.at_top_speed();
            }
            work.built(Built {
                bytes: tables.bytes(),
                ..Built::default()
            });
            tables
        }))
    }

    fn heuristic<'a>(
        &'a self,
        tables: &'a Self::Tables,
        query: Query<Pose>,
        _backward: bool,
    ) -> impl Heuristic<Pose> + Sync + 'a {
        match tables {
            Some(tables) => Either::Left(tables.heuristic(query)),
            None => Either::Right(Zero),
        }
    }

    fn show(&self, pose: Pose) -> String {
        let [x, y] = self.position(pose.cell());
        format!("{x},{y},{},{}", pose.heading(), pose.speed())
    }

    fn backdrop(&self) -> Option<Backdrop> {
        let [width, height] = self.size();
        let is_blocked = |at| self.pose(at % width, at / width, 0, 0).is_none();
        Some(Backdrop::Grid {
            width,
            blocked: (0..width * height).map(is_blocked).collect(),
        })
    }

    fn point(&self, pose: Pose) -> Point {
        self.position(pose.cell()).map(|at| at as f64)
    }
}
