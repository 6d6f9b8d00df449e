//! What an experiment was: the contents of `manifest.json`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::record::is_default;
use crate::{PrintedFigure, ReportSpec};

/// The version of `manifest.json` that this crate writes.
pub const MANIFEST_FORMAT: u32 = 1;

/// All that a report needs to know besides the runs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Manifest {
    /// [`MANIFEST_FORMAT`] when it was written.
    pub format: u32,
    /// The experiment's name.
    pub name: String,
    /// The profile of a built-in experiment.
    #[serde(skip_serializing_if = "is_default")]
    pub profile: Option<String>,
    /// The seed of the instances, and of the bootstrap.
    pub seed: u64,
    /// The version of the program.
    pub version: String,
    /// The machine.
    pub host: Host,
    /// The text of the config.
    pub config: String,
    /// The SHA-256 of each input file, by its name.
    pub checksums: BTreeMap<String, String>,
    /// The algorithms, in the config's order, each label once.
    pub algorithms: Vec<AlgorithmInfo>,
    /// The benchmarks, in the config's order.
    pub benchmarks: Vec<BenchmarkInfo>,
    /// The tables, claims and plots asked for.
    pub report: ReportSpec,
    /// The paper's figures, read from the file that [`ReportSpec::printed`] names.
    #[serde(skip_serializing_if = "is_default")]
    pub printed: Vec<PrintedFigure>,
    /// Anything else that a reader must know, such as which shards are missing.
    #[serde(skip_serializing_if = "is_default")]
    pub warnings: Vec<String>,
}

/// The machine that ran an experiment. Its name is not kept, since results get published.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Host {
    /// Its operating system and architecture.
    pub system: String,
    /// Its processor's model.
    pub processor: String,
    /// The number of cores.
    pub cores: usize,
    /// Its memory, or 0 if unknown.
    pub memory_bytes: u64,
}

/// One algorithm of an experiment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct AlgorithmInfo {
    /// Its label in tables.
    pub label: String,
    /// Its name in configs.
    pub name: String,
    /// Its numeric parameters, which a plot can have on an axis.
    #[serde(skip_serializing_if = "is_default")]
    pub parameters: BTreeMap<String, f64>,
    /// Whether it is a bound on the necessary expansions, such as a vertex cover, and no search.
    #[serde(skip_serializing_if = "is_default")]
    pub lower_bound: bool,
    /// Whether the profile changed a parameter, so that the printed figures no longer apply.
    #[serde(skip_serializing_if = "is_default")]
    pub altered: bool,
}

/// One benchmark of an experiment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct BenchmarkInfo {
    /// Its label in tables.
    pub label: String,
    /// Its domain, heuristic and instances in a line.
    pub description: String,
    /// The numeric parameters of its domain and heuristic, which a plot can have on an axis.
    #[serde(skip_serializing_if = "is_default")]
    pub parameters: BTreeMap<String, f64>,
    /// The number of instances.
    pub instances: u32,
    /// How many runs were planned, by algorithm label. An algorithm that is absent does not run
    /// here; one with fewer runs than `instances` is marked as having run on a subset.
    pub planned: BTreeMap<String, u32>,
    /// What stands in for missing data, such as "New York for Colorado".
    #[serde(skip_serializing_if = "is_default")]
    pub stand_in: Option<String>,
    /// The size of the whole instance set, if `instances` is only a part of it.
    #[serde(skip_serializing_if = "is_default")]
    pub subset_of: Option<u32>,
    /// Whether the profile changed the problem, so that the printed figures no longer apply.
    #[serde(skip_serializing_if = "is_default")]
    pub altered: bool,
    /// The cost of building the heuristic.
    #[serde(skip_serializing_if = "is_default")]
    pub preprocessing: Option<Preprocessing>,
    /// By label, the tables of the algorithms that do not use this heuristic. `None` says that one
    /// needs no tables.
    #[serde(skip_serializing_if = "is_default")]
    pub own_preprocessing: BTreeMap<String, Option<Preprocessing>>,
    /// Facts to show with it, such as which ε the heuristic states.
    #[serde(skip_serializing_if = "is_default")]
    pub notes: Vec<String>,
}

/// The cost of building a heuristic, as measured when it was built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preprocessing {
    /// The time it took.
    pub seconds: f64,
    /// The size of its tables.
    pub bytes: u64,
}
