//! The dynamic robot.

use halfway_graphs::robot::{HEADINGS, Pose, Robot, SPEEDS};
use halfway_report::{Backdrop, Point};

use crate::{Domain, DomainEntry, InstanceSet, LoadRequest, Optional, Parameter, Result};

pub(super) const ROBOT: DomainEntry = DomainEntry::new(
    "robot",
    "a robot with 32 headings and 16 speeds, on a generated floor",
    &[&WIDTH, &HEIGHT, &BLOCKED],
    load,
);

const WIDTH: Parameter<usize> =
    Parameter::size("width", "in cells of 40 cm", Robot::SIDES).default(50);
const HEIGHT: Optional<usize> =
    Parameter::size("height", "square by default", Robot::SIDES).optional();
const BLOCKED: Parameter<f64> =
    Parameter::number("blocked", "the share of cells blocked at random", 0.0..=0.9).default(0.35);

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    let width = given.get(&WIDTH);
    let height = given.get(&HEIGHT).unwrap_or(width);
    let percent = 100.0 * given.get(&BLOCKED);
    if (percent - percent.round()).abs() > 1e-9 {
        return Err(given.error(&BLOCKED, "`blocked` has at most two decimals"));
    }
    let stream = &mut request.seed.world();
    let robot = Robot::generate(width, height, percent.round() as usize, stream);
    let robot = robot.map_err(|fault| given.error(&WIDTH, fault))?;
    let instances = request.random_or_typed(&robot, |stream| robot.random_query(stream))?;
    let identity = request.identity(request.seed);
    Ok(vec![InstanceSet::new(identity, robot, instances)])
}

impl Domain for Robot {
    type Graph = Self;

    fn graph(&self) -> &Self {
        self
    }

    fn show(&self, pose: Pose) -> String {
        let [x, y] = self.position(pose.cell());
        format!("{x},{y},{},{}", pose.heading(), pose.speed())
    }

    fn parse(&self, text: &str) -> Result<Pose, String> {
        let parts = text.split([',', ' ', '(', ')']);
        let numbers = parts.filter(|part| !part.is_empty()).map(str::parse);
        let pose = match numbers.collect::<Result<Vec<_>, _>>().as_deref() {
            Ok(&[x, y, heading]) => self.pose(x, y, heading, 0),
            Ok(&[x, y, heading, speed]) => self.pose(x, y, heading, speed),
            _ => None,
        };
        pose.ok_or_else(|| {
            format!(
                "it must be X,Y,HEADING or X,Y,HEADING,SPEED: a free cell, a heading below \
                 {HEADINGS} and a speed below {SPEEDS}"
            )
        })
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
