//! Where a grid benchmark's maps and instances come from.

use std::path::{Path, PathBuf};

use halfway_graphs::grid::moving_ai::{Problem, Scenario, read_map};
use halfway_graphs::grid::{self, Cell, Diagonal, Grid, GridError, Mainland, Map, Moves};
use halfway_graphs::text::Text;
use halfway_graphs::{Query, Seed, siag2023};
use rayon::prelude::*;

use crate::catalogue::Instance;
use crate::catalogue::InstanceSource;
use crate::catalogue::{Arguments, InstanceSet, LoadRequest};
use crate::error::{Error, Result};

pub(super) fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let domain = request.domain;
    let moves = moves(domain)?;
    if !domain.is_given("width") {
        let only_generated = "this is for generated maps, which need a `width`";
        domain.refuse(&["height", "blocked", "maps"], only_generated)?;
    }
    let sources = ["map", "set", "width"];
    if let InstanceSource::File(file) = request.instances
        && !sources.iter().any(|source| domain.is_given(source))
    {
        let map = Scenario::read(Text::open(file)?)?.find_map()?;
        return Ok(vec![from_file(request, moves, &map, Turn::ONLY, None)?]);
    }
    match domain.one_of(&sources)? {
        "map" => {
            let map: PathBuf = domain.get("map");
            Ok(vec![from_file(request, moves, &map, Turn::ONLY, None)?])
        }
        "set" => dao(request, moves),
        _ => generated(request, moves),
    }
}

fn moves(domain: &Arguments) -> Result<Moves> {
    if domain.get::<&str>("moves") == "4" {
        domain.refuse(&["diagonal"], "four moves have no diagonal")?;
        return Ok(Moves::Four);
    }
    let diagonal: Option<f64> = domain.get("diagonal");
    let diagonal = diagonal.map_or(Ok(Diagonal::SQRT_2), Diagonal::from_decimal);
    Ok(Moves::Eight(
        diagonal.map_err(|e| domain.error("diagonal", e))?,
    ))
}

/// A map's place among those to which instances are dealt out in turn.
#[derive(Clone, Copy)]
struct Turn {
    map: u32,
    maps: u32,
}

impl Turn {
    const ONLY: Self = Self { map: 0, maps: 1 };
}

/// A rule for drawing queries on any map.
#[derive(Clone, Copy, Hash)]
enum Draw {
    Random,
    Corners,
    Crossing,
}

impl Draw {
    /// The rule that `instances` names, and the numbers of the instances that fall to one map.
    fn of(instances: &InstanceSource, turn: Turn) -> Option<(Self, Vec<u32>)> {
        let (draw, count) = match *instances {
            InstanceSource::Random(count) => (Self::Random, count),
            InstanceSource::Set("corners") => (Self::Corners, turn.maps),
            InstanceSource::Set("crossing") => (Self::Crossing, turn.maps),
            _ => return None,
        };
        let numbers = (turn.map..count).step_by(turn.maps as usize);
        Some((draw, numbers.collect()))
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
        InstanceSource::File(_) | InstanceSource::Typed { .. }
    ) {
        return Err(request
            .domain
            .error("set", "these instances need one `map`"));
    }
    let name = |file: &'static str| file.strip_prefix("dao/")?.strip_suffix(".map");
    let mut names: Vec<&str> = crate::data::files("dao").filter_map(name).collect();
    names.sort_unstable();
    let world = |(index, name): (usize, &&str)| {
        let map = request.public_file(&format!("dao/{name}.map"))?;
        let scenario = request.public_file(&format!("dao/{name}.map.scen"))?;
        let turn = Turn {
            map: index as u32,
            maps: names.len() as u32,
        };
        from_file(request, moves, &map, turn, Some((name, &scenario)))
    };
    // Collected in two steps so that the error is that of the first bad map.
    let sets: Vec<Result<InstanceSet>> = names.par_iter().enumerate().map(world).collect();
    sets.into_iter().collect()
}

/// A map from a file. One of a public set has a name and a `scenario` of its own.
fn from_file(
    request: &LoadRequest<'_>,
    moves: Moves,
    file: &Path,
    turn: Turn,
    scenario: Option<(&str, &Path)>,
) -> Result<InstanceSet> {
    let map = read_map(Text::open(file)?)?;
    let identity = request.identity(request.checksum(file)?);
    let problems = |file: &Path| -> Result<Vec<Problem>> {
        let problems = Scenario::read(Text::open(file)?)?.problems(&map)?;
        request.checksum(file)?;
        Ok(problems)
    };
    let case = |id: String, problem: &Problem| Instance {
        stated: problem.length.costs(moves),
        ..Instance::new(id, problem.query)
    };
    let cases = match (
        request.instances,
        Draw::of(request.instances, turn),
        scenario,
    ) {
        (_, Some((draw, numbers)), _) => {
            let queries = draw.queries(&map, request.seed, &numbers);
            let queries = queries.ok_or_else(|| request.error(ALL_BLOCKED))?;
            let case = |(&number, query)| Instance {
                rank: number as usize,
                ..Instance::new(number, query)
            };
            numbers.iter().zip(queries).map(case).collect()
        }
        (InstanceSource::File(file), ..) => {
            let rows = problems(file)?.into_iter().enumerate();
            rows.map(|(row, each)| case(row.to_string(), &each))
                .collect()
        }
        (InstanceSource::Typed { start, goal }, ..) => typed(&map, start, goal.as_deref())?,
        (.., Some((name, file))) => {
            let problems = problems(file)?;
            siag2023::scenario_rows(problems.len())
                .filter(|&row| problems[row].length.value() > 0.0)
                .map(|row| case(format!("{name}:{row}"), &problems[row]))
                .collect()
        }
        _ => return Err(request.error(NEEDS_DAO)),
    };
    Ok(InstanceSet::new(identity, Grid::new(map, moves), cases))
}

const NEEDS_DAO: &str = "these instances are for the domain's set = \"dao\"";

fn typed(map: &Map, start: &str, goal: Option<&str>) -> Result<Vec<Instance<Cell>>> {
    let cell = |flag: &str, text: Option<&str>| {
        let parts = text.unwrap_or_default().split([',', ' ', '(', ')']);
        let numbers = parts.filter(|part| !part.is_empty()).map(str::parse);
        match numbers.collect::<Result<Vec<i64>, _>>().as_deref() {
            Ok(&[x, y]) => map.end_point(x, y),
            _ => Err("must be a cell, as X,Y".to_owned()),
        }
        .map_err(|fault| Error::input(format!("{flag} {fault}")))
    };
    let (start, goal) = (cell("--start", Some(start))?, cell("--goal", goal)?);
    Ok(Instance::numbered([Query { start, goal }]))
}

fn generated(request: &LoadRequest<'_>, moves: Moves) -> Result<Vec<InstanceSet>> {
    let (domain, seed) = (request.domain, request.seed);
    let width: u32 = domain.get("width");
    let height = domain.get::<Option<u32>>("height").unwrap_or(width);
    let (blocked, maps): (Option<f64>, u32) = (domain.get("blocked"), domain.get("maps"));
    let refusal = |fault: GridError| domain.error("width", fault);
    let (width_cells, height_cells) = (u64::from(width), u64::from(height));
    if width_cells * height_cells > grid::MAX_CELLS {
        return Err(refusal(GridError::Size {
            width: width_cells,
            height: height_cells,
        }));
    }
    let generate = move |map: u32| {
        // Instances take their streams from the other end.
        let stream = &mut seed.instance(u32::MAX - map);
        match blocked {
            Some(blocked) => grid::generate_obstacles(width, height, blocked, stream),
            None => grid::generate_rooms(width, height, stream),
        }
    };
    if let InstanceSource::Typed { start, goal } = request.instances {
        let map = generate(0).map_err(refusal)?;
        let cases = typed(&map, start, goal.as_deref())?;
        let grid = Grid::new(map, moves);
        return Ok(vec![InstanceSet::new(request.identity(seed), grid, cases)]);
    }
    let world = |map: u32| {
        let drawn = Draw::of(request.instances, Turn { map, maps });
        let (draw, numbers) = drawn.ok_or_else(|| {
            request.error("generated maps take `random`, or the set `corners` or `crossing`")
        })?;
        let (identity, domain) = (request.identity((seed, map, draw)), domain.clone());
        Ok(InstanceSet::deferred(
            identity,
            &numbers.clone(),
            move || {
                let map = generate(map).map_err(|fault| domain.error("width", fault))?;
                let queries = draw.queries(&map, seed, &numbers);
                let queries = queries.ok_or_else(|| domain.error("blocked", ALL_BLOCKED))?;
                Ok((Grid::new(map, moves), queries))
            },
        ))
    };
    (0..maps).map(world).collect()
}
