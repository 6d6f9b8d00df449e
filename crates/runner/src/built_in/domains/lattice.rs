//! Lattices: graphs of axis-parallel segments.

use std::path::PathBuf;

use halfway_graphs::MAX_DIMENSIONS;
use halfway_graphs::lattice::{self, Family, InvalidFamily, MAX_VERTICES};
use halfway_graphs::text::Text;

use super::{DomainEntry, HeuristicEntry, ZERO, network};
use crate::catalogue::InstanceSource;
use crate::catalogue::{Arguments, InstanceSet, LoadRequest, Parameter};
use crate::error::Result;

pub(super) const LATTICE: DomainEntry = DomainEntry {
    name: "lattice",
    summary: "axis-parallel segments of uneven lengths: give a file or a family",
    parameters: &[
        Parameter::file("file", "a lattice file, plain or gzip").optional(),
        Parameter::word(
            "family",
            &["random", "maze", "pockets", "lure", "twin-lures"],
            "generate a lattice of this kind for each instance",
        )
        .optional(),
        Parameter::integer("side", 2..=MAX_SIDE, "vertices along each axis").default("100"),
        Parameter::integer("dimensions", 2..=MAX_DIMENSIONS as u64, "axes").default("2"),
        Parameter::number("density", 0.0..=1.0, "random: the chance of each segment")
            .default("0.7"),
        Parameter::number("loops", 0.0..=1.0, "maze: the chance that a wall is open").default("0"),
        Parameter::integer("pocket", 2..=MAX_SIDE, "pockets: the side of each").default("10"),
    ],
    heuristics: &[MANHATTAN, ZERO],
    sets: &[],
    load,
};

const MANHATTAN: HeuristicEntry = HeuristicEntry {
    name: "manhattan",
    summary: "the distance along the axes",
    parameters: &[],
};

const MAX_SIDE: u64 = MAX_VERTICES.isqrt() as u64;

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let domain = request.domain;
    if domain.one_of(&["file", "family"])? == "family" {
        return generated(request);
    }
    let generators = ["side", "dimensions", "density", "loops", "pocket"];
    domain.refuse(&generators, "this is for a generated `family`")?;
    let file: PathBuf = domain.get("file");
    let lattice = lattice::read(Text::open(&file)?)?;
    let cases = network::cases(request, &lattice, Vec::new)?;
    let identity = request.identity(request.checksum(&file)?);
    Ok(vec![InstanceSet::new(identity, lattice, cases)])
}

fn family(domain: &Arguments) -> Result<Family> {
    let name: &str = domain.get("family");
    for (parameter, owner) in [
        ("density", "random"),
        ("loops", "maze"),
        ("pocket", "pockets"),
    ] {
        if name != owner {
            domain.refuse(&[parameter], &format!("this is for the family `{owner}`"))?;
        }
    }
    Ok(match name {
        "random" => Family::Random {
            density: domain.get("density"),
        },
        "maze" => Family::Maze {
            loops: domain.get("loops"),
        },
        "pockets" => Family::Pockets {
            pocket: domain.get("pocket"),
        },
        "lure" => Family::Lure,
        _ => Family::TwinLures,
    })
}

/// Each random instance has a lattice of its own. Given queries are on that of the first.
fn generated(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let (domain, seed) = (request.domain, request.seed);
    let (family, dimensions, side) = (
        family(domain)?,
        domain.get("dimensions"),
        domain.get("side"),
    );
    let refusal = |domain: &Arguments, fault| match fault {
        InvalidFamily::NotPlane => domain.error("dimensions", fault),
        _ => domain.error("side", fault),
    };
    family
        .check(dimensions, side)
        .map_err(|fault| refusal(domain, fault))?;
    let shared = std::sync::Arc::new(domain.clone());
    let generate = move |number: u32| {
        let generated = family.generate(dimensions, side, &mut seed.instance(number));
        generated.map_err(|fault| refusal(&shared, fault))
    };
    let InstanceSource::Random(count) = *request.instances else {
        let (lattice, _) = generate(0)?;
        let cases = network::cases(request, &lattice, Vec::new)?;
        return Ok(vec![InstanceSet::new(
            request.identity((seed, 0u32)),
            lattice,
            cases,
        )]);
    };
    let world = |number: u32| {
        let generate = generate.clone();
        InstanceSet::deferred(request.identity((seed, number)), &[number], move || {
            generate(number).map(|(lattice, query)| (lattice, vec![query]))
        })
    };
    Ok((0..count).map(world).collect())
}
