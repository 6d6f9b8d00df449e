//! `halfway export`.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::exit_status::ExitStatus;
use super::options::Options;
use crate::catalogue::{BenchmarkContext, Catalogue, Export};
use crate::error::{AtPath, Result, write_file};
use crate::experiment::{BenchmarkSetup, Experiment};
use crate::host;
use crate::outside::Request;
use crate::plan::{InstanceIndex, Loaded, Loader, choose_instances, first_available};
use crate::terminal::{self, counted};

/// How much of a label goes into the name of its folder.
const MOST_NAME_CHARACTERS: usize = 50;

/// Write each benchmark's graphs and instances in the standard formats, for other programs
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  halfway export experiment.toml --to files
  halfway export experiment.toml --to files --profile full")]
pub(super) struct ExportCommand {
    /// A config file, or a name from `halfway list experiments`
    config: PathBuf,
    /// Each benchmark gets a folder in this one
    #[arg(long, value_name = "DIR")]
    to: PathBuf,
}

impl ExportCommand {
    pub(super) fn run(&self, options: &Options, catalogue: &Arc<Catalogue>) -> Result<ExitStatus> {
        // It starts no program, and so needs no leave to.
        let experiment = Experiment::open(&self.config, options.profile, catalogue)?;
        if experiment.benchmarks.is_empty() {
            let (profile, name) = (options.profile.name(), &experiment.name);
            terminal::note(format_args!(
                "note: the {profile} profile leaves out all of {name}"
            ));
        }
        let budget = options.memory_budget();
        let (mut loader, mut taken) = (Loader::new(options.data_folder(), budget), HashSet::new());
        for benchmark in &experiment.benchmarks {
            let label = &benchmark.label;
            let setup = &benchmark.setups[first_available(benchmark, &mut loader)?];
            let loaded = loader.load(setup)?;
            let (chosen, _) = choose_instances(setup, loaded)?;
            let stand_in = setup
                .stand_in
                .iter()
                .map(|what| format!("stand-in: {what}"));
            for note in stand_in.chain(loaded.load_notes.notes.clone()) {
                terminal::note(format_args!("note: {label}: {note}"));
            }
            let folder = self.to.join(folder_name(label, setup, &mut taken));
            std::fs::create_dir_all(&folder).at(&folder)?;
            let requests = write_graphs(label, setup, loaded, &chosen, &folder, budget)?;
            write_lists(&requests, loaded, &chosen, &folder)?;
            let (instances, folder) = (counted(chosen.len(), "instance"), folder.display());
            terminal::print(format_args!("{label}: {instances} in {folder}"));
        }
        Ok(ExitStatus::Passed)
    }
}

/// The words of the label, made into a name that is not `taken` in upper or lower case.
fn folder_name(label: &str, setup: &BenchmarkSetup, taken: &mut HashSet<String>) -> String {
    let label: String = label.chars().take(MOST_NAME_CHARACTERS).collect();
    let words = label.split(|c: char| !c.is_alphanumeric() && c != '_');
    let mut words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.extend(words.is_empty().then_some("benchmark"));
    words.extend(setup.stand_in.as_ref().map(|_| "stand-in"));
    let (plain, mut number) = (words.join("-"), 1);
    let mut name = plain.clone();
    while !taken.insert(name.to_lowercase()) {
        number += 1;
        name = format!("{plain}-{number}");
    }
    name
}

/// What the requests on one graph share, and the start and goal of each by its index.
type OnGraph = (Request, BTreeMap<usize, [String; 2]>);

/// Writes each graph that has a `chosen` instance, with those instances in its domain's own format.
fn write_graphs(
    label: &str,
    setup: &BenchmarkSetup,
    loaded: &Loaded,
    chosen: &[InstanceIndex],
    folder: &Path,
    budget: u64,
) -> Result<BTreeMap<usize, OnGraph>> {
    let context = BenchmarkContext {
        label,
        domain: &setup.domain,
        load_notes: &loaded.load_notes,
    };
    let mut by_set: BTreeMap<usize, Vec<(usize, &str)>> = BTreeMap::new();
    for at in chosen {
        let id = &loaded.sets[at.set].infos[at.index].id;
        by_set.entry(at.set).or_default().push((at.index, id));
    }
    let budget = host::budget_from_now(budget);
    let write = |(set, instances): (usize, Vec<(usize, &str)>)| {
        let (graph, _held) = loaded.sets[set].open(&budget)?;
        let stem = match loaded.sets.len() {
            1 => "graph".to_owned(),
            _ => format!("graph-{set}"),
        };
        let files = &mut Export::new(folder, &stem);
        let request = context.request(&setup.heuristic, &*graph, files, Path::new(""))?;
        graph.write_instances(&instances, files)?;
        let ends = instances.iter().map(|&(at, _)| (at, graph.ends(at)));
        Ok((set, (request, ends.collect())))
    };
    by_set.into_iter().map(write).collect()
}

/// Writes all the instances in the two forms that every domain has.
fn write_lists(
    graphs: &BTreeMap<usize, OnGraph>,
    loaded: &Loaded,
    chosen: &[InstanceIndex],
    folder: &Path,
) -> Result<()> {
    let requests = chosen.iter().map(|at| {
        let (shared, ends) = &graphs[&at.set];
        let [start, goal] = ends[&at.index].clone();
        Request {
            instance: loaded.sets[at.set].infos[at.index].id.clone(),
            start,
            goal,
            ..shared.clone()
        }
    });
    write_file(&folder.join("requests.jsonl"), |out| {
        (requests.clone()).try_for_each(|request| writeln!(out, "{request}"))
    })?;
    write_file(&folder.join("instances.csv"), |out| {
        let mut csv = csv::Writer::from_writer(out);
        let columns = if loaded.sets.len() == 1 { 3 } else { 4 };
        csv.write_record(&["id", "start", "goal", "file"][..columns])?;
        for request in requests {
            let file = request.graph.get("file").and_then(|file| file.as_str());
            let (start, goal) = (&*request.start, &*request.goal);
            let row = [&*request.instance, start, goal, file.unwrap_or_default()];
            csv.write_record(&row[..columns])?;
        }
        csv.flush()
    })
}
