//! From an experiment to the list of its runs, each with the key under which it is stored.
//!
//! The plan is stored, which lets `halfway report` work without the config or the data.

mod describe;
mod keys;
mod loader;
mod shard;
mod shard_plan;
mod tables;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use halfway_graphs::Cost;
use halfway_report::{AlgorithmInfo, BenchmarkInfo, Call, Identity, MANIFEST_FORMAT, Manifest};
use serde::{Deserialize, Serialize};

pub(crate) use keys::PlannedLimits;
pub(crate) use loader::{InstanceIndex, Loaded, Loader, lines_if_many};
pub use shard::Shard;
pub(crate) use shard_plan::ShardPlan;
use tables::{PlannedHeuristic, Tables};

use crate::digest::Digest;
use crate::environment::Environment;
use crate::error::{Error, Result};
use crate::experiment::{Benchmark, BenchmarkSetup, Experiment, RunLimits};
use crate::redact::redacted;
use crate::version::BUILD;

/// The version of the files of records, and of `plan.json`.
pub(crate) const FORMAT: u32 = 3;

/// What an instance takes while it is planned, and while the plan is stored.
const BYTES_PER_INSTANCE: u64 = 350;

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
    /// Which of the config's setups is run: 0 unless a stand-in is.
    #[serde(rename = "variant")]
    pub(crate) setup: usize,
    pub(crate) instances: Vec<PlannedInstance>,
    /// One for each of the setup's algorithms.
    pub(crate) columns: Vec<Column>,
    /// The benchmark's own heuristic first, then the heuristics or own tables of single algorithms.
    pub(crate) heuristics: Vec<PlannedHeuristic>,
    /// What to say if most instances have no path.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) missing_paths: Option<String>,
    /// Where each instance is, once its benchmark is loaded.
    #[serde(skip)]
    pub(crate) indices: Vec<InstanceIndex>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct PlannedInstance {
    pub(crate) id: String,
    pub(crate) problem: Digest,
    /// The optimal cost that its file states, give or take rounding.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) stated: Option<RangeInclusive<Cost>>,
    /// Its Dijkstra rank, or its scenario's bucket.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) group: Option<u64>,
}

/// The runs of one algorithm in one benchmark.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Column {
    /// An index into the manifest's algorithms.
    pub(crate) algorithm: u32,
    /// An index into the benchmark's heuristics.
    pub(crate) heuristic: usize,
    /// Whether it never asks that heuristic, as Dijkstra's algorithm does not.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_blind: bool,
    /// The part of a key that all its runs share, with their limits.
    pub(crate) method: Digest,
    #[serde(default, skip_serializing_if = "RunLimits::are_none")]
    pub(crate) limits: RunLimits,
    /// The positions of the instances that it runs on, unless that is all of them.
    pub(crate) only: Option<Vec<usize>>,
    #[serde(skip)]
    pub(crate) cost_role: CostRole,
}

/// What an algorithm has to do with `known_cost`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum CostRole {
    /// Its optimal costs may be told to others.
    Finds,
    Told,
    /// An outside solver's word proves no optimum.
    #[default]
    Neither,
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
        self.runs_on(0..self.instances.len())
    }

    /// The same, for the instances at these `positions`.
    pub(crate) fn runs_on(
        &self,
        positions: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = (usize, usize)> {
        positions.flat_map(move |position| {
            (0..self.columns.len())
                .filter(move |&column| self.columns[column].runs_on(position))
                .map(move |column| (position, column))
        })
    }

    pub(crate) fn key(&self, position: usize, column: usize) -> Digest {
        self.columns[column].key(&self.instances[position])
    }
}

/// The index of each algorithm in the manifest, by its label.
type Labels = HashMap<String, usize>;

impl Plan {
    /// Loads each benchmark in turn, so that all bad input is refused before the first run.
    pub(crate) fn new(experiment: &Experiment, loader: &mut Loader) -> Result<Self> {
        let mut plan = Self {
            format: FORMAT,
            manifest: Manifest {
                format: MANIFEST_FORMAT,
                name: experiment.name.clone(),
                profile: Some(experiment.profile.name().to_owned()),
                seed: experiment.seed.0,
                version: BUILD.to_owned(),
                config: redacted(&experiment.source.text),
                call: Some(Call {
                    command: describe::command(experiment),
                    ..Call::default()
                }),
                report: experiment.report.clone(),
                printed: experiment.printed.clone(),
                ..Manifest::default()
            },
            shards: None,
            benchmarks: Vec::new(),
        };
        let printed = &mut plan.manifest.report.printed;
        *printed = printed.as_deref().map(redacted);
        let mut labels = HashMap::new();
        for benchmark in &experiment.benchmarks {
            let setup = first_available(benchmark, loader)?;
            let Environment {
                memory, listener, ..
            } = loader.environment.clone();
            let loaded = loader.load(&benchmark.setups[setup])?;
            let instances: usize = loaded.sets.iter().map(|set| set.infos.len()).sum();
            let bytes = instances as u64 * BYTES_PER_INSTANCE;
            memory.check_room("the plan", bytes)?;
            for note in &loaded.load_notes.notes {
                listener.note(format_args!("{}: {note}", benchmark.label));
            }
            plan.add(benchmark, setup, loaded, &mut labels)?;
        }
        let chosen = experiment.benchmarks.iter().zip(&plan.benchmarks);
        let setups = chosen.map(|(benchmark, planned)| &benchmark.setups[planned.setup]);
        plan.manifest.references = describe::references(setups, experiment.report.paper.as_deref());
        Ok(plan)
    }

    /// Tells the manifest what each instance is, so that a report pairs none by its position.
    pub(crate) fn identify_instances(&mut self) {
        let identity = |&PlannedInstance {
                            problem: Digest([high, low]),
                            group,
                            ..
                        }: &PlannedInstance| Identity {
            problem: (u128::from(high) << 64) | u128::from(low),
            group,
        };
        for (info, benchmark) in self.manifest.benchmarks.iter_mut().zip(&self.benchmarks) {
            info.identities = benchmark.instances.iter().map(identity).collect();
        }
    }

    pub(crate) fn limits(&self) -> PlannedLimits {
        let columns = self.benchmarks.iter().flat_map(|each| &each.columns);
        PlannedLimits::new(columns.map(|column| column.limits))
    }

    /// The shard of each instance of each benchmark.
    ///
    /// Problems go to the shards in turn. All runs on one problem share a shard, so that they share
    /// its heuristic and know its cost just as they do in one process.
    pub(crate) fn shard_of_each(&self, shards: u32) -> Vec<Vec<u32>> {
        let mut dealt = HashMap::new();
        let mut shard_of = |problem| {
            let next = dealt.len() as u32 % shards;
            *dealt.entry(problem).or_insert(next)
        };
        let benchmarks = self.benchmarks.iter();
        benchmarks
            .map(|benchmark| {
                benchmark
                    .instances
                    .iter()
                    .map(|i| shard_of(i.problem))
                    .collect()
            })
            .collect()
    }

    fn add(
        &mut self,
        benchmark: &Benchmark,
        chosen: usize,
        loaded: &Loaded,
        labels: &mut Labels,
    ) -> Result<()> {
        let setup = &benchmark.setups[chosen];
        let (indices, available) = choose_instances(setup, loaded)?;
        let instance = |at: &InstanceIndex| {
            let info = &loaded.sets[at.set].infos[at.index];
            PlannedInstance {
                id: info.id.clone(),
                problem: info.problem,
                stated: info.stated.clone(),
                group: info.group,
            }
        };
        let instances: Vec<PlannedInstance> = indices.iter().map(instance).collect();
        let mut info = describe::benchmark(benchmark, setup, &loaded.load_notes);
        let kind = if setup.instance_rules.is_by_rank {
            "Dijkstra rank"
        } else {
            "Bucket"
        };
        info.grouped_by =
            (instances.iter().any(|each| each.group.is_some())).then(|| kind.to_owned());
        info.instances = indices.len() as u32;
        info.subset_of = (indices.len() < available).then_some(available as u32);

        let mut tables = Tables::new(setup, loaded)?;
        let mut columns = Vec::new();
        for algorithm in &setup.algorithms {
            let ids = instances.iter().map(|instance| &*instance.id);
            let only = algorithm.subset.choose(ids);
            (info.planned).insert(algorithm.label.clone(), only.len() as u32);
            columns.push(Column {
                algorithm: self.enter(setup.info_of(algorithm), &mut info, labels),
                heuristic: tables.of(&algorithm.method)?,
                is_blind: algorithm.is_blind,
                method: keys::method(setup, algorithm)?,
                limits: algorithm.limits,
                cost_role: match algorithm.known_cost {
                    true => CostRole::Told,
                    false if algorithm.method.is_outside() => CostRole::Neither,
                    false => CostRole::Finds,
                },
                only: (only.len() < instances.len()).then_some(only),
            });
        }
        self.benchmarks.push(BenchmarkPlan {
            setup: chosen,
            instances,
            columns,
            heuristics: tables.planned,
            missing_paths: loaded.load_notes.missing_paths.as_deref().map(redacted),
            indices,
        });
        self.manifest
            .checksums
            .extend(loaded.load_notes.checksums.clone());
        self.manifest.benchmarks.push(info);
        Ok(())
    }

    /// The algorithm's index in the manifest, to which it is added if its label is new. If the label
    /// meant something else before, the benchmark is told what it means there.
    fn enter(
        &mut self,
        algorithm: AlgorithmInfo,
        benchmark: &mut BenchmarkInfo,
        labels: &mut Labels,
    ) -> u32 {
        let known = &mut self.manifest.algorithms;
        let index = *labels.entry(algorithm.label.clone()).or_insert_with(|| {
            known.push(algorithm.clone());
            known.len() - 1
        });
        if known[index] != algorithm {
            benchmark
                .variants
                .insert(algorithm.label.clone(), algorithm);
        }
        index as u32
    }
}

/// The first of a benchmark's setups whose public data is there. It is left loaded.
pub(crate) fn first_available(benchmark: &Benchmark, loader: &mut Loader) -> Result<usize> {
    let mut first_missing = None;
    for (index, setup) in benchmark.setups.iter().enumerate() {
        match loader.load(setup) {
            Ok(_) => return Ok(index),
            Err(missing @ Error::MissingData { .. }) => first_missing.get_or_insert(missing),
            Err(other) => return Err(other.in_benchmark(&benchmark.label)),
        };
    }
    Err(first_missing.expect("a benchmark is its own first setup"))
}

/// The instances that are run, and how many there are in all.
pub(crate) fn choose_instances(
    setup: &BenchmarkSetup,
    loaded: &Loaded,
) -> Result<(Vec<InstanceIndex>, usize)> {
    let indices = loaded.indices();
    let id = |at: &InstanceIndex| &*loaded.sets[at.set].infos[at.index].id;
    let mut positions = HashMap::with_capacity(indices.len());
    for (position, at) in indices.iter().enumerate() {
        if positions.insert(id(at), position).is_some() {
            let message = format!("two of these instances have the id `{}`", id(at));
            return Err(setup.instances_place.error(message));
        }
    }
    if indices.is_empty() {
        return Err(setup.instances_place.error("this gives no instances"));
    }
    setup.subset.check(&positions)?;
    for algorithm in &setup.algorithms {
        algorithm.subset.check(&positions)?;
    }
    let chosen = setup.subset.choose(indices.iter().map(id));
    let chosen = chosen.into_iter().map(|position| indices[position]);
    let chosen = chosen.map(|at| loaded.check(at).map(|()| at));
    Ok((chosen.collect::<Result<_>>()?, indices.len()))
}
