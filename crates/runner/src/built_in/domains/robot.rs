//! The dynamic robot.

use halfway_graphs::Stream;
use halfway_graphs::grid::moving_ai::write_map;
use halfway_graphs::grid::{Map, Terrain};
use halfway_graphs::robot::{HEADINGS, Pose, Robot, Rules, SPEEDS};
use halfway_report::{Backdrop, Point};

use crate::{
    Domain, DomainEntry, Export, InstanceSet, InstanceSource, LoadRequest, Optional, Parameter,
    Result,
};

pub(super) const ROBOT: DomainEntry = DomainEntry::new(
    "robot",
    "a robot with 32 headings and 16 speeds, on a generated floor",
    &[&WIDTH, &HEIGHT, &BLOCKED, &RULES, &FLOORS],
    load,
)
.with_sets(&["corners"]);

const WIDTH: Parameter<usize> =
    Parameter::size("width", "in cells of 40 cm", Robot::SIDES).default(50);
const HEIGHT: Optional<usize> =
    Parameter::size("height", "square by default", Robot::SIDES).optional();
const BLOCKED: Parameter<f64> =
    Parameter::number("blocked", "the share of cells blocked at random", 0.0..=0.9).default(0.35);
const RULES: Parameter<Rules> = Parameter::choice(
    "rules",
    "of motion; `wilt2013` are those of that paper's program",
    &[("plain", Rules::Plain), ("wilt2013", Rules::Wilt2013)],
);
const FLOORS: Parameter<usize> = Parameter::size(
    "floors",
    "how many the set `corners` has, with one instance on each",
    1..=100_000,
)
.unkeyed()
.default(100);

/// How many floors are drawn in search of one whose corners are joined.
const MOST_DRAWS: usize = 1000;

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    let width = given.get(&WIDTH);
    let height = given.get(&HEIGHT).unwrap_or(width);
    let percent = 100.0 * given.get(&BLOCKED);
    if (percent - percent.round()).abs() > 1e-9 {
        return Err(given.error(&BLOCKED, "`blocked` has at most two decimals"));
    }
    let rules = given.get(&RULES);
    let draw = move |stream: &mut Stream| {
        let robot = Robot::generate(width, height, percent.round() as usize, stream);
        robot
            .expect("the parameters have the generator's limits")
            .with_rules(rules)
    };
    let bytes = (width * height) as u64 * Robot::BYTES_PER_CELL;
    if matches!(request.instances, InstanceSource::Set(_)) {
        let floors = between_corners(request, draw).into_iter();
        return Ok(floors.map(|floor| floor.needing(bytes)).collect());
    }
    given.refuse(&[&FLOORS], "only the set `corners` has several floors")?;
    let _held = request.budget.reserve("the graph", bytes)?;
    let robot = draw(&mut request.seed.world());
    let instances = request.random_or_typed(&robot, |stream| robot.random_query(stream))?;
    let identity = request.identity(request.seed);
    Ok(vec![InstanceSet::new(identity, robot, instances)])
}

/// A floor for each instance, drawn when its runs are made.
fn between_corners(
    request: &LoadRequest<'_>,
    draw: impl Fn(&mut Stream) -> Robot + Copy + Send + Sync + 'static,
) -> Vec<InstanceSet> {
    let floor = |number: u32| {
        let (seed, given) = (request.seed, request.given.clone());
        let identity = request.identity((seed, "corners", number));
        InstanceSet::deferred(identity, &[number], move || {
            let mut stream = seed.instance(number);
            let joined = (0..MOST_DRAWS).find_map(|_| {
                let robot = draw(&mut stream);
                let query = robot.corner_query()?;
                Some((robot, vec![query]))
            });
            joined.ok_or_else(|| {
                let fault = format!("none of {MOST_DRAWS} floors joins its bottom corners");
                given.error(&BLOCKED, format!("{fault}; block fewer cells"))
            })
        })
    };
    (0..request.given.get(&FLOORS) as u32).map(floor).collect()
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

    fn write_graph(&self, files: &mut Export) -> Result<()> {
        let [width, height] = self.size().map(|side| side as u32);
        let floor = Map::from_fn(width, height, |cell| {
            let pose = self.pose(cell.x().into(), cell.y().into(), 0, 0);
            pose.map_or(Terrain::Blocked, |_| Terrain::Land)
        });
        let floor = floor.map_err(crate::Error::input)?;
        files.write("file", "map", |out| write_map(&floor, out))
    }
}
