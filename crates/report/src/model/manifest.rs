//! What an experiment was: the contents of `manifest.json`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::record::is_default;
use crate::{Component, Factors, PrintedFigure, ReportSpec};

/// The version of `manifest.json` that this crate writes.
pub const MANIFEST_FORMAT: u32 = 3;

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
    /// The call that made the runs.
    #[serde(skip_serializing_if = "is_default")]
    pub call: Option<Call>,
    /// The publications of the algorithms, heuristics and data.
    #[serde(skip_serializing_if = "is_default")]
    pub references: Vec<Reference>,
    /// The text of the config.
    pub config: String,
    /// The SHA-256 of each input file, by its name.
    pub checksums: BTreeMap<String, String>,
    /// The algorithms, in the config's order, each label once and as it first ran.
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

impl Manifest {
    /// What the algorithm at one index was on the benchmark at another.
    pub fn algorithm_on(&self, benchmark: usize, algorithm: usize) -> &AlgorithmInfo {
        let first = &self.algorithms[algorithm];
        self.benchmarks[benchmark]
            .variants
            .get(&first.label)
            .unwrap_or(first)
    }
}

/// How and when an experiment was run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Call {
    /// The command that repeats it, from the config's folder.
    pub command: String,
    /// The day in UTC, as in 2026-03-31.
    pub date: String,
    /// How many runs went on at once.
    pub jobs: usize,
}

/// A publication, with the fields of its BibTeX entry.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Reference {
    /// Its key in BibTeX.
    pub key: String,
    /// The authors, each as "Surname, Initials", joined by " and ".
    pub author: String,
    /// The title.
    pub title: String,
    /// The journal, if it is an article.
    #[serde(skip_serializing_if = "is_default")]
    pub journal: Option<String>,
    /// The proceedings or the book, if it is in one.
    #[serde(skip_serializing_if = "is_default")]
    pub booktitle: Option<String>,
    /// The year.
    pub year: u32,
    /// The names in the config that it is cited for.
    pub cited_for: Vec<String>,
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
    /// Each parameter as it ran, defaults included.
    #[serde(skip_serializing_if = "is_default")]
    pub parameters: Factors,
    /// Its heuristic, if that is not its benchmark's.
    #[serde(skip_serializing_if = "is_default")]
    pub heuristic: Option<Component>,
    /// Whether its steps are not those of a search on the graph itself.
    #[serde(skip_serializing_if = "is_default")]
    pub other_counts: bool,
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
    /// How its graph's file was read, in a line.
    #[serde(skip_serializing_if = "is_default")]
    pub reading: Option<String>,
    /// Its domain.
    #[serde(skip_serializing_if = "is_default")]
    pub domain: Option<Component>,
    /// Its heuristic.
    #[serde(skip_serializing_if = "is_default")]
    pub heuristic: Option<Component>,
    /// Before format 3, the numeric parameters of those two.
    #[serde(skip_serializing_if = "is_default")]
    pub parameters: Factors,
    /// By label, the algorithms that ran otherwise here than [`Manifest::algorithms`] says.
    #[serde(skip_serializing_if = "is_default")]
    pub variants: BTreeMap<String, AlgorithmInfo>,
    /// What each instance is, by its position. If it is empty, no other benchmark shares them.
    #[serde(skip)]
    pub identities: Vec<Identity>,
    /// What the groups of its instances are, such as "Dijkstra rank".
    #[serde(skip_serializing_if = "is_default")]
    pub grouped_by: Option<String>,
    /// On how many maps its tables were built, if on several. Their cost is then a total.
    #[serde(skip_serializing_if = "is_default")]
    pub maps: u32,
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

/// What an instance is, whatever its position or its id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Identity {
    /// Equal for the same start and goal on the same graph.
    pub problem: u128,
    /// Its Dijkstra rank, or its scenario's bucket.
    pub group: Option<u64>,
}

/// The cost of building a heuristic, as measured when it was built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preprocessing {
    /// The time it took.
    pub seconds: f64,
    /// The size of its tables.
    pub bytes: u64,
}
