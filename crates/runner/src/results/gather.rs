//! Reading a plan's stored runs, and completing its manifest from them.

use std::collections::{HashMap, HashSet};
use std::time::{Duration, UNIX_EPOCH};

use halfway_report::{Manifest, Preprocessing, Run};

use super::slots::Slots;
use super::{Results, verify};
use crate::digest::Digest;
use crate::environment::Environment;
use crate::error::Result;
use crate::plan::{BenchmarkPlan, Plan, ShardPlan};
use crate::store::{Line, Origin, Store, StoredPreprocessing};
use crate::wording::counted;

/// What a run takes while it is checked and reported.
const BYTES_PER_RUN: u64 = 720;

impl Results {
    /// Reads the records of all shards, or of just one, and checks their answers against each other.
    pub(crate) fn gather(
        mut plan: Plan,
        store: &Store,
        shard: Option<&ShardPlan>,
        environment: &Environment,
    ) -> Result<Self> {
        if let Some(shard) = shard {
            plan.keep_only(shard);
        }
        (environment.memory).check_room("the report", plan.run_count() * BYTES_PER_RUN)?;
        let (mut slots, limits) = (Slots::new(&plan), plan.limits());
        let (mut unused, mut tables, mut origins) = (HashSet::new(), HashMap::new(), Vec::new());
        let mut notes = store.read(shard, |line| match line {
            Line::Header(origin) => origins.push(origin),
            Line::Run(run) => {
                let is_used = slots.offer(&run, &limits, origins.len().saturating_sub(1));
                unused.extend((!is_used).then_some(run.key));
            }
            Line::Preprocessing(cost) => drop(tables.insert(cost.key, cost)),
            Line::Begun(_) | Line::Ended(_) | Line::Crashed(_) => {}
        })?;
        if !unused.is_empty() {
            notes.push(format!(
                "{} kept in {} but not used: of other parameters, limits, input files or builds",
                counted(unused.len(), "stored run"),
                store.folder().display()
            ));
        }
        slots.fill_twins();
        let missing = slots.missing(&plan);
        let used = slots.files().into_iter();
        let origins = used.filter_map(|file| origins.get(file)?.as_ref());
        describe_origins(&mut plan.manifest, &origins.collect::<Vec<_>>());
        let mut runs = slots.into_runs(&plan);
        verify::cross_check(&plan, &mut runs);
        let missing_paths = verify::missing_paths(&plan, &runs);
        plan.identify_instances();
        let mut manifest = plan.manifest;
        manifest.warnings.extend(missing_paths);
        manifest.warnings.extend(missing.clone());
        for (index, benchmark) in plan.benchmarks.iter().enumerate() {
            add_preprocessing(&mut manifest, index, benchmark, &tables);
        }
        add_query_preprocessing(&mut manifest, &runs);
        for note in notes.iter().chain(&manifest.warnings) {
            environment.listener.note(note);
        }
        Ok(Self {
            manifest,
            runs,
            folder: store.folder().to_owned(),
            missing,
            report: None,
            is_of_shard: false,
            made: 0,
            reused: 0,
            faults: Vec::new(),
        })
    }
}

/// Says where and when the runs were made. Plans before format 3 name the machine themselves.
fn describe_origins(manifest: &mut Manifest, origins: &[&Origin]) {
    let Some(last) = origins.last() else { return };
    manifest.host = last.machine.clone();
    if let Some(call) = &mut manifest.call {
        // The year 9999 is the last that can be written.
        let started = UNIX_EPOCH + Duration::from_secs(last.started.min(253_402_300_799));
        call.date = format!(
            "{:.10}",
            humantime::format_rfc3339_seconds(started).to_string()
        );
        call.jobs = last.jobs;
    }
    let machines = origins.iter().map(|origin| &origin.machine);
    let mut kinds: Vec<_> = machines
        .map(|each| (&*each.processor, &*each.system))
        .collect();
    kinds.sort_unstable();
    kinds.dedup();
    if kinds.len() > 1 {
        let (processors, systems): (Vec<_>, Vec<_>) = kinds.into_iter().unzip();
        (manifest.host.processor, manifest.host.system) =
            (processors.join("; "), systems.join("; "));
        let warning = "the runs were made on different machines, so their times do not compare";
        manifest.warnings.push(warning.to_owned());
    }
}

/// Gives a benchmark the cost of its heuristic's tables, and its algorithms that of their own.
fn add_preprocessing(
    manifest: &mut Manifest,
    index: usize,
    benchmark: &BenchmarkPlan,
    stored: &HashMap<Digest, StoredPreprocessing>,
) {
    let info = &mut manifest.benchmarks[index];
    for column in &benchmark.columns {
        if column.is_blind || column.heuristic != 0 {
            let cost = total(&benchmark.heuristics[column.heuristic].keys, stored);
            let cost = cost.filter(|_| !column.is_blind).map(|(cost, _)| cost);
            let label = &manifest.algorithms[column.algorithm as usize].label;
            info.own_preprocessing.insert(label.clone(), cost);
        }
    }
    for (index, heuristic) in benchmark.heuristics.iter().enumerate() {
        let Some((cost, notes)) = total(&heuristic.keys, stored) else {
            continue;
        };
        let maps = heuristic
            .keys
            .iter()
            .filter(|key| stored.contains_key(key))
            .count() as u32;
        info.maps = info.maps.max(if maps > 1 { maps } else { 0 });
        if index == 0 {
            info.preprocessing = Some(cost);
        } else {
            let (name, megabytes) = (&heuristic.description, cost.bytes as f64 / 1e6);
            let seconds = cost.seconds;
            (info.notes).push(format!(
                "{name}: {megabytes:.1} MB, built in {seconds:.2} s"
            ));
        }
        info.notes.extend(notes);
    }
}

/// Adds the time of the tables that were built for single queries to each algorithm that read them.
fn add_query_preprocessing(manifest: &mut Manifest, runs: &[Run]) {
    for run in runs {
        if let Some(nanoseconds) = run.record.query_tables_nanoseconds {
            let info = &mut manifest.benchmarks[run.benchmark as usize];
            let label = manifest.algorithms[run.algorithm as usize].label.clone();
            let own = info
                .own_preprocessing
                .entry(label)
                .or_insert(info.preprocessing);
            own.get_or_insert_default().seconds += nanoseconds as f64 / 1e9;
        }
    }
}

/// The cost of a heuristic's tables over all its sets, with their notes if there is one instance set.
fn total(
    keys: &[Digest],
    stored: &HashMap<Digest, StoredPreprocessing>,
) -> Option<(Preprocessing, Vec<String>)> {
    let parts: Vec<_> = keys.iter().filter_map(|key| stored.get(key)).collect();
    let cost = Preprocessing {
        seconds: parts.iter().map(|part| part.seconds).sum(),
        bytes: parts.iter().map(|part| part.bytes).sum(),
    };
    match parts[..] {
        [] => None,
        [only] => Some((cost, only.notes.clone())),
        _ => Some((cost, Vec::new())),
    }
}
