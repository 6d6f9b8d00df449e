//! What the manifest says of an experiment's benchmarks and algorithms, and of how to repeat it.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use halfway_report::{AlgorithmInfo, BenchmarkInfo, Level, Reference};
use serde::Deserialize;

use crate::catalogue::{InstanceSource, LoadNotes};
use crate::experiment::{Algorithm, Benchmark, BenchmarkSetup, Experiment, Profile};
use crate::redact::redacted;
use crate::wording::counted;

pub(super) fn benchmark(
    benchmark: &Benchmark,
    setup: &BenchmarkSetup,
    load_notes: &LoadNotes,
) -> BenchmarkInfo {
    let instances = match &setup.instances {
        InstanceSource::Random(count) if setup.instance_rules.is_by_rank => {
            format!(
                "a query of each Dijkstra rank from {}",
                counted(*count as usize, "random start")
            )
        }
        InstanceSource::Random(count) => format!("{count} random instances"),
        InstanceSource::File(file) => format!(
            "the instances of {}",
            file.file_name().unwrap_or_default().display()
        ),
        InstanceSource::Files(files) => {
            format!("the instances of {}", counted(files.len(), "file"))
        }
        InstanceSource::Set(set) => format!("the instance set {set}"),
        InstanceSource::Typed { .. } => "one query".to_owned(),
    };
    let (domain, heuristic) = (
        setup.domain.describe(),
        load_notes.describe_heuristic(&setup.heuristic),
    );
    BenchmarkInfo {
        label: benchmark.label.clone(),
        description: redacted(&format!("{domain} with {heuristic}, on {instances}")),
        reading: load_notes.reading.as_deref().map(redacted),
        stand_in: setup.stand_in.clone(),
        altered: setup.reduced,
        notes: load_notes.notes.iter().map(|note| redacted(note)).collect(),
        ..setup.info()
    }
}

/// The command that repeats the experiment, from its config's folder.
pub(super) fn command(experiment: &Experiment) -> String {
    let source = &experiment.source;
    let file = Path::new(&source.name)
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    let config = if source.is_built_in() {
        source.stem()
    } else {
        &file
    };
    let config = if config.starts_with('-') {
        format!("./{config}")
    } else {
        config.to_owned()
    };
    let setups = experiment.benchmarks.iter().flat_map(|each| &each.setups);
    let is_outside = |algorithm: &Algorithm| algorithm.method.is_outside();
    let words = [
        Some(format!(
            "halfway run {}",
            shlex::try_quote(&config).unwrap_or_default()
        )),
        (experiment.profile != Profile::default())
            .then(|| format!("--profile {}", experiment.profile.name())),
        Some(format!("--seed {}", experiment.seed.0)),
        setups
            .flat_map(|setup| &setup.algorithms)
            .any(is_outside)
            .then(|| "--allow-commands".to_owned()),
    ];
    words.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// The publications of the algorithms, heuristics and data of the `setups`, and of the paper.
pub(super) fn references<'a>(
    setups: impl Iterator<Item = &'a BenchmarkSetup>,
    paper: Option<&str>,
) -> Vec<Reference> {
    #[derive(Deserialize)]
    struct List {
        references: Vec<Reference>,
    }
    static LIST: LazyLock<List> =
        LazyLock::new(|| toml::from_str(include_str!("references.toml")).expect("a test reads it"));

    let mut used = BTreeSet::from_iter(paper.map(str::to_owned));
    for setup in setups {
        used.extend([setup.domain.name(), setup.heuristic.name()].map(str::to_owned));
        used.extend(
            setup
                .domain
                .component()
                .parameters
                .get("set")
                .map(Level::to_string),
        );
        used.extend(setup.instance_rules.is_by_rank.then(|| "rank".to_owned()));
        if let InstanceSource::Set(set) = setup.instances {
            used.insert(set.to_owned());
        }
        for algorithm in &setup.algorithms {
            let AlgorithmInfo {
                name,
                parameters,
                heuristic,
                ..
            } = setup.info_of(algorithm);
            used.extend(
                (parameters.get("weight") > Some(&Level::Number(1.0)))
                    .then(|| format!("weighted {name}")),
            );
            used.extend(
                heuristic
                    .map(|heuristic| heuristic.name)
                    .into_iter()
                    .chain([name]),
            );
        }
    }
    let mut cited = LIST.references.clone();
    cited.retain_mut(|reference| {
        reference.cited_for.retain(|name| used.contains(name));
        !reference.cited_for.is_empty()
    });
    cited
}
