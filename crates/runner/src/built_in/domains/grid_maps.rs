//! Where a grid benchmark's maps and instances come from.

use std::path::{Path, PathBuf};

use halfway_graphs::grid::moving_ai::{Problem, Scenario};
use halfway_graphs::grid::{self, Cell, Diagonal, Grid, GridError, MAX_SIDE, Mainland, Map, Moves};
use halfway_graphs::text::Text;
use halfway_graphs::{Query, Seed, siag2023};
use rayon::prelude::*;

use super::grid::{BYTES_PER_CELL, read_grid};
use super::scenarios::{self, Maps};
use crate::{
    AnyParameter, Arguments, DomainEntry, Instance, InstanceSet, InstanceSource, LoadRequest,
    Optional, Parameter, Result,
};

pub(super) const GRID: DomainEntry = DomainEntry::new(
    "grid",
    "square cells: give map, set or width, or a scenario that names its map",
    &[
        &MOVES,
        &DIAGONAL,
        &MAP,
        &MAP_FOLDER,
        &SET,
        &WIDTH,
        &HEIGHT,
        &BLOCKED,
        &MAPS,
    ],
    load,
)
.with_ranks()
.with_sets(&["siag2023", "corners", "crossing"]);

const MOVES: Parameter<u8> = Parameter::choice(
    "moves",
    "how many neighbours a cell has",
    &[("8", 8), ("4", 4)],
);
const DIAGONAL: Optional<f64> =
    Parameter::number("diagonal", "a diagonal's cost; √2 by default", 1.0..=2.0).optional();
// A map's checksum names it, whichever parameter led to it.
const MAP: Optional<PathBuf> = Parameter::file("map", "a Moving AI .map file")
    .unkeyed()
    .optional();
const MAP_FOLDER: Optional<PathBuf> =
    Parameter::folder("map_folder", "where the maps of the scenarios are").optional();
const SET: Optional<()> = Parameter::choice("set", "public maps", &[("dao", ())])
    .unkeyed()
    .optional();
const WIDTH: Optional<u64> =
    Parameter::integer("width", "generate maps this wide", 1..=MAX_SIDE as u64).optional();
const HEIGHT: Optional<u64> = Parameter::integer(
    "height",
    "and this high; square by default",
    1..=MAX_SIDE as u64,
)
.optional();
const BLOCKED: Optional<f64> = Parameter::number(
    "blocked",
    "the share of cells blocked at random; rooms and corridors by default",
    0.0..=0.99,
)
.optional();
const MAPS: Parameter<u64> = Parameter::integer("maps", "how many maps to generate", 1..=100_000)
    .default(1)
    .unkeyed();

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    let moves = moves(given)?;
    if !given.is_given(&WIDTH) {
        let only_generated = "this is for generated maps, which need a `width`";
        given.refuse(&[&HEIGHT, &BLOCKED, &MAPS], only_generated)?;
    }
    let sources: [&dyn AnyParameter; 3] = [&MAP, &SET, &WIDTH];
    let files = request.instances.files();
    let has_source = sources.iter().any(|&source| given.is_given(source));
    if let Some(files) = files.filter(|_| !has_source) {
        let maps = (given.get(&MAP_FOLDER)).map_or(Maps::NearScenarios, Maps::Folder);
        return scenarios::load(request, files, &maps, moves);
    }
    given.refuse(
        &[&MAP_FOLDER],
        "this is for scenario files, in place of `map`",
    )?;
    given.require_one_of(&sources)?;
    match (given.get(&MAP), given.get(&WIDTH)) {
        (Some(map), _) => match files {
            Some(files) => scenarios::load(request, files, &Maps::File(map), moves),
            None => Ok(vec![from_file(request, moves, &map, MapIndex::ONLY, None)?]),
        },
        (_, Some(width)) => generated(request, moves, width),
        _ => dao(request, moves),
    }
}

fn moves(given: &Arguments) -> Result<Moves> {
    if given.get(&MOVES) == 4 {
        given.refuse(&[&DIAGONAL], "four moves have no diagonal")?;
        return Ok(Moves::Four);
    }
    let diagonal = given.get(&DIAGONAL);
    let diagonal = diagonal.map_or(Ok(Diagonal::SQRT_2), Diagonal::from_decimal);
    (diagonal.map(Moves::Eight)).map_err(|fault| given.error(&DIAGONAL, fault))
}

/// Which of a benchmark's maps this is. Instance i is on map i modulo their number.
#[derive(Clone, Copy)]
struct MapIndex {
    map: u32,
    maps: u32,
}

impl MapIndex {
    const ONLY: Self = Self { map: 0, maps: 1 };
}

/// A rule for drawing queries on any map.
#[derive(Clone, Copy)]
enum QueryRule {
    Random,
    Corners,
    Crossing,
}

impl QueryRule {
    /// The rule that `instances` names, and the numbers of the instances that fall to one map.
    fn of(instances: &InstanceSource, which: MapIndex) -> Option<(Self, Vec<u32>)> {
        let (rule, count) = match *instances {
            InstanceSource::Random(count) => (Self::Random, count),
            InstanceSource::Set("corners") => (Self::Corners, which.maps),
            InstanceSource::Set("crossing") => (Self::Crossing, which.maps),
            _ => return None,
        };
        let numbers = (which.map..count).step_by(which.maps as usize);
        Some((rule, numbers.collect()))
    }

    /// `None` if every cell is blocked.
    fn queries(self, map: &Map, seed: Seed, numbers: &[u32]) -> Option<Vec<Query<Cell>>> {
        let land = Mainland::of(map)?;
        let query = |&number| match self {
            Self::Random => land.random_query(&mut seed.instance(number)),
            Self::Corners => land.corner_query(),
            Self::Crossing => land.crossing_query(&mut seed.instance(number)),
        };
        Some(numbers.iter().map(query).collect())
    }
}

const ALL_BLOCKED: &str = "every cell of the map is blocked";

fn dao(request: &LoadRequest<'_>, moves: Moves) -> Result<Vec<InstanceSet>> {
    if matches!(
        request.instances,
        InstanceSource::File(_) | InstanceSource::Files(_) | InstanceSource::Typed { .. }
    ) {
        return Err(request.given.error(&SET, "these instances need one `map`"));
    }
    let name = |file: &'static str| file.strip_prefix("dao/")?.strip_suffix(".map");
    let mut names: Vec<&str> = request
        .public_files("dao")
        .into_iter()
        .filter_map(name)
        .collect();
    names.sort_unstable();
    let set = |(index, name): (usize, &&str)| {
        let map = request.public_file(&format!("dao/{name}.map"))?;
        let scenario = request.public_file(&format!("dao/{name}.map.scen"))?;
        let which = MapIndex {
            map: index as u32,
            maps: names.len() as u32,
        };
        from_file(request, moves, &map, which, Some((name, &scenario)))
    };
    // Collected in two steps so that the error is that of the first bad map.
    let sets: Vec<Result<InstanceSet>> = names.par_iter().enumerate().map(set).collect();
    sets.into_iter().collect()
}

/// What finding the mainland takes besides, in order to draw queries.
const BYTES_PER_CELL_TO_DRAW: u64 = 5;

/// A map from a file. One of a public set has a name and a `scenario` of its own.
fn from_file(
    request: &LoadRequest<'_>,
    moves: Moves,
    file: &Path,
    which: MapIndex,
    scenario: Option<(&str, &Path)>,
) -> Result<InstanceSet> {
    let grid = read_grid(request, file, moves)?;
    let map = grid.map();
    let identity = request.identity(request.checksum(file)?);
    let instance = |id: String, problem: &Problem| Instance {
        stated: problem.length.costs(moves),
        group: Some(problem.bucket),
        ..Instance::new(id, problem.query)
    };
    let instances = match (
        request.instances,
        QueryRule::of(request.instances, which),
        scenario,
    ) {
        (_, Some((rule, numbers)), _) => {
            let bytes = u64::from(map.width()) * u64::from(map.height()) * BYTES_PER_CELL_TO_DRAW;
            let _held = request.budget.reserve("drawing the instances", bytes)?;
            let queries = rule.queries(map, request.seed, &numbers);
            let queries = queries.ok_or_else(|| request.error(ALL_BLOCKED))?;
            let instance = |(&number, query)| Instance {
                rank: number as usize,
                ..Instance::new(number, query)
            };
            numbers.iter().zip(queries).map(instance).collect()
        }
        (InstanceSource::Typed { start, goal }, ..) => {
            Instance::typed(&grid, start, goal.as_deref())?
        }
        (.., Some((name, file))) => {
            let scenario = Scenario::read(Text::open(file)?)?.remove(0);
            let problems = scenario.problems(map).map(|(_, problem)| problem);
            let problems = problems.collect::<Result<Vec<_>, _>>()?;
            request.checksum(file)?;
            siag2023::scenario_rows(problems.len())
                .filter(|&row| problems[row].length.value() > 0.0)
                .map(|row| instance(format!("{name}:{row}"), &problems[row]))
                .collect()
        }
        _ => return Err(request.error(NEEDS_DAO)),
    };
    Ok(InstanceSet::new(identity, grid, instances))
}

const NEEDS_DAO: &str = "these instances are for the domain's set = \"dao\"";

fn generated(request: &LoadRequest<'_>, moves: Moves, width: u64) -> Result<Vec<InstanceSet>> {
    let (given, seed) = (request.given, request.seed);
    let height = given.get(&HEIGHT).unwrap_or(width);
    let (blocked, maps) = (given.get(&BLOCKED), given.get(&MAPS) as u32);
    let refusal = |fault: GridError| given.error(&WIDTH, fault);
    let cells = width * height;
    if cells > grid::MAX_CELLS {
        return Err(refusal(GridError::Size { width, height }));
    }
    let (width, height) = (width as u32, height as u32);
    let generate = move |map: u32| {
        // Instances take their streams from the other end.
        let stream = &mut seed.instance(u32::MAX - map);
        match blocked {
            Some(blocked) => grid::generate_obstacles(width, height, blocked, stream),
            None => grid::generate_rooms(width, height, stream),
        }
    };
    if let InstanceSource::Typed { start, goal } = request.instances {
        let _held = request
            .budget
            .reserve("the graph", cells * BYTES_PER_CELL)?;
        let grid = Grid::new(generate(0).map_err(refusal)?, moves);
        let instances = Instance::typed(&grid, start, goal.as_deref())?;
        return Ok(vec![InstanceSet::new(
            request.identity(seed),
            grid,
            instances,
        )]);
    }
    let set = |map: u32| {
        let drawn = QueryRule::of(request.instances, MapIndex { map, maps });
        let (rule, numbers) = drawn.ok_or_else(|| {
            request.error("generated maps take `random`, or the set `corners` or `crossing`")
        })?;
        let (identity, given) = (request.identity((seed, map, rule as u32)), given.clone());
        Ok(InstanceSet::deferred(identity, &numbers.clone(), move || {
            let map = generate(map).map_err(|fault| given.error(&WIDTH, fault))?;
            let queries = rule.queries(&map, seed, &numbers);
            let queries = queries.ok_or_else(|| given.error(&BLOCKED, ALL_BLOCKED))?;
            Ok((Grid::new(map, moves), queries))
        })
        .needing(cells * (BYTES_PER_CELL + BYTES_PER_CELL_TO_DRAW)))
    };
    (0..maps).map(set).collect()
}
