//! Lattices: graphs of axis-parallel segments.

use std::path::PathBuf;

use halfway_graphs::MAX_DIMENSIONS;
use halfway_graphs::lattice::{self, Family, InvalidFamily, MAX_VERTICES};
use halfway_graphs::text::Text;

use super::network;
use crate::plan::lines_if_many;
use crate::{
    AnyParameter, Arguments, DomainEntry, InstanceSet, InstanceSource, LoadRequest, Optional,
    Parameter, Result,
};

pub(super) const LATTICE: DomainEntry = DomainEntry::new(
    "lattice",
    "axis-parallel segments of uneven lengths: give a file or a family",
    &[
        &FILE,
        &FAMILY,
        &SIDE,
        &DIMENSIONS,
        &DENSITY,
        &LOOPS,
        &POCKET,
    ],
    load,
);

const MAX_SIDE: usize = MAX_VERTICES.isqrt() as usize;
/// The most that a file's vertex or segment takes until the lattice is checked and built.
const BYTES_PER_LINE: u64 = 100;

const FILE: Optional<PathBuf> = Parameter::file("file", "a lattice file, plain or gzip")
    .unkeyed()
    .optional();
const FAMILY: Optional<fn(&Arguments) -> Family> = Parameter::<fn(&Arguments) -> Family>::choice(
    "family",
    "generate a lattice of this kind for each instance",
    &[
        ("random", |given| Family::Random {
            density: given.get(&DENSITY),
        }),
        ("maze", |given| Family::Maze {
            loops: given.get(&LOOPS),
        }),
        ("pockets", |given| Family::Pockets {
            pocket: given.get(&POCKET) as u32,
        }),
        ("lure", |_| Family::Lure),
        ("twin-lures", |_| Family::TwinLures),
    ],
)
.optional();
const SIDE: Parameter<usize> =
    Parameter::size("side", "vertices along each axis", 2..=MAX_SIDE).default(100);
const DIMENSIONS: Parameter<usize> =
    Parameter::size("dimensions", "axes", 2..=MAX_DIMENSIONS).default(2);
const DENSITY: Parameter<f64> =
    Parameter::number("density", "random: the chance of each segment", 0.0..=1.0).default(0.7);
const LOOPS: Parameter<f64> =
    Parameter::number("loops", "maze: the chance that a wall is open", 0.0..=1.0).default(0.0);
const POCKET: Parameter<usize> =
    Parameter::size("pocket", "pockets: the side of each", 2..=MAX_SIDE).default(10);

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    given.require_one_of(&[&FILE, &FAMILY])?;
    if let Some(family) = given.get(&FAMILY) {
        return generated(request, family(given));
    }
    let generators: [&dyn AnyParameter; 5] = [&SIDE, &DIMENSIONS, &DENSITY, &LOOPS, &POCKET];
    given.refuse(&generators, "this is for a generated `family`")?;
    let file = given.get(&FILE).unwrap_or_default();
    let _held = (request.budget).reserve("the graph", lines_if_many(&file) * BYTES_PER_LINE)?;
    let lattice = lattice::read(Text::open(&file)?)?;
    let instances = network::instances(request, &lattice, Vec::new)?;
    let identity = request.identity(request.checksum(&file)?);
    Ok(vec![InstanceSet::new(identity, lattice, instances)])
}

fn refuse_other_families(given: &Arguments, family: Family) -> Result<()> {
    let owned: [(&dyn AnyParameter, _, _); 3] = [
        (&DENSITY, "random", matches!(family, Family::Random { .. })),
        (&LOOPS, "maze", matches!(family, Family::Maze { .. })),
        (&POCKET, "pockets", matches!(family, Family::Pockets { .. })),
    ];
    let mut others = owned.into_iter().filter(|&(.., is_chosen)| !is_chosen);
    others.try_for_each(|(parameter, owner, _)| {
        given.refuse(&[parameter], &format!("this is for the family `{owner}`"))
    })
}

/// Each random instance has a lattice of its own. Given queries are on that of the first.
fn generated(request: &LoadRequest<'_>, family: Family) -> Result<Vec<InstanceSet>> {
    let (given, seed) = (request.given, request.seed);
    refuse_other_families(given, family)?;
    let (dimensions, side) = (given.get(&DIMENSIONS), given.get(&SIDE) as u32);
    let refusal = |given: &Arguments, fault| match fault {
        InvalidFamily::NotPlane => given.error(&DIMENSIONS, fault),
        _ => given.error(&SIDE, fault),
    };
    let bytes = family.bytes_to_generate(dimensions, side);
    let bytes = bytes.map_err(|fault| refusal(given, fault))?;
    let shared = std::sync::Arc::new(given.clone());
    let generate = move |number: u32| {
        let generated = family.generate(dimensions, side, &mut seed.instance(number));
        generated.map_err(|fault| refusal(&shared, fault))
    };
    let InstanceSource::Random(count) = *request.instances else {
        let _held = request.budget.reserve("the graph", bytes)?;
        let (lattice, _) = generate(0)?;
        let instances = network::instances(request, &lattice, Vec::new)?;
        return Ok(vec![InstanceSet::new(
            request.identity((seed, 0u32)),
            lattice,
            instances,
        )]);
    };
    let set = |number: u32| {
        let generate = generate.clone();
        InstanceSet::deferred(request.identity((seed, number)), &[number], move || {
            generate(number).map(|(lattice, query)| (lattice, vec![query]))
        })
        .needing(bytes)
    };
    Ok((0..count).map(set).collect())
}
