//! From an experiment to the list of its runs, each with the key under which it is stored.
//!
//! A key joins two digests: of the *problem* (the graph, start and goal) and of the *method* (the
//! build, seed, heuristic, algorithm and limits). Labels and positions are in neither, so renaming
//! or adding things repeats no run. The plan is stored, which lets `halfway report` work without
//! the config or the data.

mod loader;
mod shard;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use halfway_graphs::Cost;
use halfway_report::{AlgorithmInfo, BenchmarkInfo, MANIFEST_FORMAT, Manifest};
use serde::{Deserialize, Serialize};

pub(crate) use loader::{Loaded, Loader, Site};
pub(crate) use shard::Shard;

use crate::catalogue::Arguments;
use crate::config::{Algorithm, Benchmark, Experiment, Instances, Variant};
use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::{BUILD, host, store};

/// Every run of an experiment, and what its report needs to know.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub(crate) format: u32,
    pub(crate) manifest: Manifest,
    /// Into how many shards the experiment was last divided.
    pub(crate) shards: Option<u32>,
    pub(crate) benchmarks: Vec<BenchmarkPlan>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct BenchmarkPlan {
    /// Which of the config's variants is run: 0 unless a stand-in is.
    pub(crate) variant: usize,
    pub(crate) instances: Vec<PlannedInstance>,
    /// One for each of the variant's algorithms.
    pub(crate) columns: Vec<Column>,
    /// The benchmark's own heuristic first, then those of single algorithms.
    pub(crate) heuristics: Vec<PlannedHeuristic>,
    /// Where each instance is, once its benchmark is loaded.
    #[serde(skip)]
    pub(crate) sites: Vec<Site>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct PlannedInstance {
    pub(crate) id: String,
    pub(crate) problem: Digest,
    /// The optimal cost that its file states, give or take rounding.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) stated: Option<RangeInclusive<Cost>>,
}

/// The runs of one algorithm in one benchmark.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Column {
    /// An index into the manifest's algorithms.
    pub(crate) algorithm: u32,
    /// An index into the benchmark's heuristics.
    pub(crate) heuristic: usize,
    pub(crate) method: Digest,
    /// The positions of the instances that it runs on, unless that is all of them.
    pub(crate) only: Option<Vec<usize>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct PlannedHeuristic {
    pub(crate) description: String,
    /// The keys of its preprocessing, one for each world.
    pub(crate) keys: Vec<Digest>,
}

impl Column {
    pub(crate) fn runs_on(&self, position: usize) -> bool {
        (self.only.as_ref()).is_none_or(|only| only.binary_search(&position).is_ok())
    }

    pub(crate) fn key(&self, instance: &PlannedInstance) -> Digest {
        instance.problem.with(self.method)
    }
}

impl BenchmarkPlan {
    /// The instance's position and the column of each run, in the order of `runs.csv`.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.instances.len()).flat_map(move |position| {
            (0..self.columns.len())
                .filter(move |&column| self.columns[column].runs_on(position))
                .map(move |column| (position, column))
        })
    }

    pub(crate) fn key(&self, position: usize, column: usize) -> Digest {
        self.columns[column].key(&self.instances[position])
    }
}

impl Plan {
    /// Loads each benchmark in turn, so that all bad input is refused before the first run.
    pub(crate) fn new(experiment: &Experiment, loader: &mut Loader) -> Result<Self> {
        let mut plan = Self {
            format: store::FORMAT,
            manifest: Manifest {
                format: MANIFEST_FORMAT,
                name: experiment.name.clone(),
                profile: Some(experiment.profile.name().to_owned()),
                seed: experiment.seed.0,
                version: BUILD.to_owned(),
                host: host::describe(),
                config: experiment.source.text.clone(),
                report: experiment.report.clone(),
                printed: experiment.printed.clone(),
                ..Manifest::default()
            },
            shards: None,
            benchmarks: Vec::new(),
        };
        for benchmark in &experiment.benchmarks {
            let variant = first_available(benchmark, loader)?;
            let loaded = loader.load(&benchmark.variants[variant])?;
            plan.add(benchmark, variant, loaded)?;
        }
        Ok(plan)
    }

    fn add(&mut self, benchmark: &Benchmark, chosen: usize, loaded: &Loaded) -> Result<()> {
        let variant = &benchmark.variants[chosen];
        let (sites, available) = choose_instances(variant, loaded)?;
        let instance = |site: &Site| {
            let listing = &loaded.worlds[site.world].listings[site.index];
            PlannedInstance {
                id: listing.id.clone(),
                problem: listing.problem,
                stated: listing.stated.clone(),
            }
        };
        let instances: Vec<PlannedInstance> = sites.iter().map(instance).collect();
        let mut info = describe(benchmark, variant);
        info.instances = sites.len() as u32;
        info.subset_of = (sites.len() < available).then_some(available as u32);

        let mut heuristics = vec![&variant.heuristic];
        let mut columns = Vec::new();
        for algorithm in &variant.algorithms {
            let ids = instances.iter().map(|instance| &*instance.id);
            let only = algorithm.subset.choose(ids);
            (info.planned).insert(algorithm.label.clone(), only.len() as u32);
            if !heuristics.contains(&&algorithm.heuristic) {
                heuristics.push(&algorithm.heuristic);
            }
            let heuristic = heuristics.iter().position(|&h| *h == algorithm.heuristic);
            columns.push(Column {
                algorithm: self.enter(algorithm),
                heuristic: heuristic.unwrap_or_default(),
                method: method(variant, algorithm),
                only: (only.len() < instances.len()).then_some(only),
            });
        }
        let heuristics = heuristics.into_iter();
        let heuristics = heuristics.map(|heuristic| plan_heuristic(variant, heuristic, loaded));
        self.benchmarks.push(BenchmarkPlan {
            variant: chosen,
            instances,
            columns,
            heuristics: heuristics.collect::<Result<_>>()?,
            sites,
        });
        self.manifest.checksums.extend(loaded.checksums.clone());
        self.manifest.benchmarks.push(info);
        Ok(())
    }

    /// The algorithm's index in the manifest, to which it is added if its label is new.
    fn enter(&mut self, algorithm: &Algorithm) -> u32 {
        let known = &mut self.manifest.algorithms;
        let index = known.iter().position(|info| info.label == algorithm.label);
        let index = index.unwrap_or_else(|| {
            known.push(AlgorithmInfo {
                label: algorithm.label.clone(),
                name: algorithm.entry.name.to_owned(),
                parameters: algorithm.arguments.numbers(),
                lower_bound: algorithm.entry.is_lower_bound,
                ..AlgorithmInfo::default()
            });
            known.len() - 1
        });
        known[index].altered |= algorithm.reduced;
        index as u32
    }
}

/// The first of a benchmark's variants whose public data is there. It is left loaded.
fn first_available(benchmark: &Benchmark, loader: &mut Loader) -> Result<usize> {
    let mut first_missing = None;
    for (index, variant) in benchmark.variants.iter().enumerate() {
        match loader.load(variant) {
            Ok(_) => return Ok(index),
            Err(missing @ Error::MissingData { .. }) => first_missing.get_or_insert(missing),
            Err(other) => return Err(other),
        };
    }
    Err(first_missing.expect("a benchmark is its own first variant"))
}

/// The instances that are run, and how many there are in all.
fn choose_instances(variant: &Variant, loaded: &Loaded) -> Result<(Vec<Site>, usize)> {
    let sites = loaded.sites();
    let id = |site: &Site| &*loaded.worlds[site.world].listings[site.index].id;
    let mut positions = HashMap::with_capacity(sites.len());
    for (position, site) in sites.iter().enumerate() {
        if positions.insert(id(site), position).is_some() {
            let message = format!("two of these instances have the id `{}`", id(site));
            return Err(variant.instances_place.error(message));
        }
    }
    if sites.is_empty() {
        return Err(variant.instances_place.error("this gives no instances"));
    }
    variant.subset.check(&positions)?;
    for algorithm in &variant.algorithms {
        algorithm.subset.check(&positions)?;
    }
    let chosen = variant.subset.choose(sites.iter().map(id));
    let chosen = chosen.into_iter().map(|position| sites[position]);
    Ok((chosen.collect(), sites.len()))
}

fn method(variant: &Variant, algorithm: &Algorithm) -> Digest {
    Digest::of(&(
        (BUILD, variant.seed),
        algorithm.heuristic.canonical(),
        algorithm.arguments.canonical(),
        (algorithm.limits, algorithm.known_cost),
    ))
}

fn plan_heuristic(
    variant: &Variant,
    heuristic: &Arguments,
    loaded: &Loaded,
) -> Result<PlannedHeuristic> {
    let mut keys = Vec::new();
    for world in &loaded.worlds {
        world.check(heuristic)?;
        let what = (world.identity, heuristic.canonical());
        keys.push(Digest::of(&(BUILD, variant.seed, what)));
    }
    let description = heuristic.describe();
    Ok(PlannedHeuristic { description, keys })
}

fn describe(benchmark: &Benchmark, variant: &Variant) -> BenchmarkInfo {
    let instances = match &variant.instances {
        Instances::Random(count) => format!("{count} random instances"),
        Instances::File(file) => {
            let name = file.file_name().unwrap_or_default();
            format!("the instances of {}", name.display())
        }
        Instances::Set(set) => format!("the instance set {set}"),
        Instances::Typed { .. } => "one query".to_owned(),
    };
    let (domain, heuristic) = (variant.domain.describe(), variant.heuristic.describe());
    let mut parameters = variant.domain.numbers();
    parameters.extend(variant.heuristic.numbers());
    BenchmarkInfo {
        label: benchmark.label.clone(),
        description: format!("{domain} with {heuristic}, on {instances}"),
        parameters,
        stand_in: variant.stand_in.clone(),
        altered: variant.reduced,
        ..BenchmarkInfo::default()
    }
}
