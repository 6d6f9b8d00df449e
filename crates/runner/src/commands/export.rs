//! `halfway export`.

use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::exit_status::ExitStatus;
use super::terminal;
use crate::Harness;
use crate::catalogue::{BenchmarkContext, Export};
use crate::error::{Error, Result};
use crate::experiment::{BenchmarkSetup, Experiment};
use crate::host::Memory;
use crate::outside::Request;
use crate::plan::{InstanceIndex, Loaded, Loader, choose_instances, first_available};
use crate::wording::counted;

const REQUESTS: &str = "requests.jsonl";
const INSTANCES: &str = "instances.csv";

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
    pub(super) fn run(&self, harness: &Harness) -> Result<ExitStatus> {
        // It starts no program, and so does without --allow-commands.
        let experiment = harness.load(&self.config)?;
        if experiment.is_empty() {
            terminal::note(format_args!("note: {}", experiment.why_empty()));
        }
        harness.call(|loader| self.export(&experiment, loader))
    }

    fn export(&self, experiment: &Experiment, loader: &mut Loader) -> Result<ExitStatus> {
        let (memory, mut taken) = (&loader.environment.memory.clone(), HashSet::new());
        let mut exports = Vec::new();
        for benchmark in &experiment.benchmarks {
            let setup = &benchmark.setups[first_available(benchmark, loader)?];
            let folder = self
                .to
                .join(folder_name(&benchmark.label, setup, &mut taken));
            exports.push((&benchmark.label, setup, open(&folder)?, folder));
        }
        for (label, setup, mut export, folder) in exports {
            let loaded = loader.load(setup)?;
            let (chosen, _) = choose_instances(setup, loaded)?;
            let stand_in = setup
                .stand_in
                .iter()
                .map(|what| format!("stand-in: {what}"));
            for note in stand_in.chain(loaded.load_notes.notes.clone()) {
                terminal::note(format_args!("note: {label}: {note}"));
            }
            let requests = write_graphs(label, setup, loaded, &chosen, &mut export, memory)?;
            write_lists(&requests, loaded, &chosen, &mut export)?;
            if let Some(note) = export.folder.finish().map_err(Error::input)? {
                terminal::note(format_args!("note: {note}"));
            }
            let (instances, folder) = (counted(chosen.len(), "instance"), folder.display());
            terminal::print(format_args!("{label}: {instances} in {folder}"));
        }
        Ok(ExitStatus::Passed)
    }
}

/// Refuses a folder in which the export could replace a file that halfway did not write.
fn open(folder: &Path) -> Result<Export> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries
        .flat_map(|entry| entry.file_name().into_string())
        .collect();
    names.retain(|name| name == REQUESTS || name == INSTANCES || Export::is_graph_file(name));
    names.sort();
    let mut export = Export::open(folder)?;
    if export.folder.check(&names).is_err() && has_requests(folder) {
        export.folder.adopt(names.iter().map(String::as_str));
    }
    export.folder.check(&names).map_err(Error::input)?;
    Ok(export)
}

/// Version 0.1 kept no list of the files that it exported, so its folders are known by this.
fn has_requests(folder: &Path) -> bool {
    let file = File::open(folder.join(REQUESTS)).ok();
    let line = file.and_then(|file| BufReader::new(file).lines().next()?.ok());
    line.is_some_and(|line| line.starts_with(r#"{"benchmark":"#) && line.contains(r#","goal":"#))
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
    export: &mut Export,
    memory: &Memory,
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
    let budget = memory.budget();
    let write = |(set, instances): (usize, Vec<(usize, &str)>)| {
        let (graph, _held) = loaded.sets[set].open(&budget)?;
        if loaded.sets.len() > 1 {
            export.begin_graph(set);
        }
        let mut request = context.request(&setup.heuristic, &*graph, export, Path::new(""))?;
        drop_folders(&mut request.domain);
        drop_folders(&mut request.heuristic);
        graph.write_instances(&instances, export)?;
        let ends = instances.iter().map(|&(at, _)| (at, graph.ends(at)));
        Ok((set, (request, ends.collect())))
    };
    by_set.into_iter().map(write).collect()
}

/// Cuts each absolute path among these parameters down to its last name.
fn drop_folders(parameters: &mut Value) {
    match parameters {
        Value::String(text) if Path::new(text).is_absolute() => {
            *text = Path::new(text)
                .file_name()
                .unwrap_or_default()
                .display()
                .to_string();
        }
        Value::Array(values) => values.iter_mut().for_each(drop_folders),
        Value::Object(values) => values.values_mut().for_each(drop_folders),
        _ => {}
    }
}

/// Writes all the instances in the two forms that every domain has.
fn write_lists(
    graphs: &BTreeMap<usize, OnGraph>,
    loaded: &Loaded,
    chosen: &[InstanceIndex],
    export: &mut Export,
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
    let written = export.folder.write(REQUESTS, |out| {
        (requests.clone()).try_for_each(|request| writeln!(out, "{request}"))
    });
    written.map_err(Error::input)?;
    let written = export.folder.write(INSTANCES, |out| {
        let mut csv = csv::Writer::from_writer(out);
        let columns = if loaded.sets.len() == 1 { 3 } else { 4 };
        csv.write_record(&["id", "start", "goal", "file"][..columns])?;
        for request in requests {
            let file = request.graph.get("file").and_then(|file| file.as_str());
            let (start, goal) = (&*request.start, &*request.goal);
            let row = [&*request.instance, start, goal, file.unwrap_or_default()];
            csv.write_record(
                row[..columns]
                    .iter()
                    .map(|cell| Export::csv_cell(cell).into_owned()),
            )?;
        }
        csv.flush()
    });
    written.map_err(Error::input)
}
