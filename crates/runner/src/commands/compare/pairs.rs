//! Pairing the runs of two experiments, as the runs of two algorithms in one.

use std::collections::{HashMap, HashSet, VecDeque};

use halfway_report::{AlgorithmInfo, BenchmarkInfo, MANIFEST_FORMAT, Manifest, Run};

use crate::Results;
use crate::wording::counted;

pub(super) const BEFORE: &str = "before";
pub(super) const AFTER: &str = "after";

/// The most instances that a note names.
const MOST_NAMED: usize = 10;

/// An experiment with the algorithms [`BEFORE`] and [`AFTER`], and a benchmark for each benchmark
/// and algorithm that the two folders share.
pub(super) struct Pairs {
    pub(super) manifest: Manifest,
    pub(super) runs: Vec<Run>,
    pub(super) has_other_costs: bool,
    pub(super) has_lower_bounds: bool,
    /// A sentence for each benchmark and algorithm with runs that only one side has.
    unpaired: Vec<String>,
    /// How many pairs disagree on the optimal cost.
    other_optima: usize,
}

/// The runs of one algorithm on one benchmark, before and after.
struct Series<'a> {
    benchmark: &'a str,
    algorithm: &'a str,
    runs: [Vec<&'a Run>; 2],
}

/// What makes two runs' instances the same.
#[derive(PartialEq, Eq, Hash)]
enum Instance {
    /// The graph, the start and the goal.
    Problem(u128),
    /// The id and the optimal cost, where the benchmark is known to be the same.
    Named(String, Option<u64>),
}

impl Pairs {
    pub(super) fn of(before: &Results, after: &Results) -> Self {
        let algorithm = |label: &str| AlgorithmInfo {
            label: label.to_owned(),
            ..AlgorithmInfo::default()
        };
        let mut pairs = Self {
            manifest: Manifest {
                seed: after.manifest.seed,
                algorithms: [BEFORE, AFTER].map(algorithm).into(),
                ..Manifest::default()
            },
            runs: Vec::new(),
            has_other_costs: false,
            has_lower_bounds: false,
            unpaired: Vec::new(),
            other_optima: 0,
        };
        for series in all_series([before, after]) {
            pairs.add(&series, [&before.manifest, &after.manifest]);
        }
        pairs
    }

    /// What the table does not show.
    pub(super) fn notes(&self) -> Vec<String> {
        let mut notes = self.unpaired.clone();
        if self.other_optima > 0 {
            notes.push(format!(
                "The optimal cost differs in {}: a search is wrong, or the domain has changed.",
                counted(self.other_optima, "pair")
            ));
        }
        notes
    }

    fn add(&mut self, series: &Series<'_>, manifests: [&Manifest; 2]) {
        let [before, after] = &series.runs;
        let is_by_name = (before.first().zip(after.first()))
            .is_some_and(|(old, new)| is_same_benchmark_in_other_format(manifests, [old, new]));
        let instance = |side: usize, run: &Run| {
            if is_by_name {
                return Instance::Named(run.instance_name(), run.record.optimal_cost);
            }
            let benchmark = &manifests[side].benchmarks[run.benchmark as usize];
            Instance::Problem(benchmark.identities[run.instance as usize].problem)
        };
        let mut waiting: HashMap<Instance, VecDeque<&Run>> = HashMap::new();
        for &run in before {
            waiting.entry(instance(0, run)).or_default().push_back(run);
        }
        let (mut paired, mut only_after) = (Vec::new(), Vec::new());
        for &run in after {
            match waiting
                .get_mut(&instance(1, run))
                .and_then(VecDeque::pop_front)
            {
                Some(old) => paired.push([old, run]),
                None => only_after.push(run),
            }
        }
        let mut only_before: Vec<&Run> = waiting.into_values().flatten().collect();
        only_before.sort_by_key(|run| run.instance);
        let label = format!("{} on {}", series.algorithm, series.benchmark);
        self.name_unpaired(&label, [&only_before, &only_after]);

        let Some([_, first]) = paired.first() else {
            return;
        };
        self.has_lower_bounds |= manifests[1].algorithms[first.algorithm as usize].lower_bound;
        let (benchmark, instances) = (self.manifest.benchmarks.len() as u32, paired.len() as u32);
        self.manifest.benchmarks.push(BenchmarkInfo {
            label,
            instances,
            planned: [BEFORE, AFTER]
                .map(|side| (side.to_owned(), instances))
                .into(),
            stand_in: manifests[1].benchmarks[first.benchmark as usize]
                .stand_in
                .clone(),
            ..BenchmarkInfo::default()
        });
        for (instance, pair) in (0..).zip(paired) {
            let [old, new] = pair.map(|run| &run.record);
            let differ = |old: Option<u64>, new: Option<u64>| {
                old.zip(new).is_some_and(|(old, new)| old != new)
            };
            self.has_other_costs |= differ(old.cost, new.cost);
            self.other_optima += usize::from(differ(old.optimal_cost, new.optimal_cost));
            self.runs
                .extend((0..).zip([old, new]).map(|(algorithm, record)| Run {
                    benchmark,
                    instance,
                    algorithm,
                    record: record.clone(),
                }));
        }
    }

    fn name_unpaired(&mut self, label: &str, runs: [&[&Run]; 2]) {
        let ids = runs.map(|runs| {
            runs.iter()
                .map(|run| run.instance_name())
                .collect::<Vec<_>>()
        });
        for (side, ids) in [BEFORE, AFTER]
            .iter()
            .zip(&ids)
            .filter(|(_, ids)| !ids.is_empty())
        {
            let mut named = ids[..ids.len().min(MOST_NAMED)].join(", ");
            named.extend((ids.len() > MOST_NAMED).then_some(", …"));
            let instances = counted(ids.len(), "instance");
            self.unpaired
                .push(format!("Only {side}: {label}, {instances} ({named})."));
        }
        let earlier: HashSet<&String> = ids[0].iter().collect();
        if ids[1].iter().any(|id| earlier.contains(id)) {
            self.unpaired.push(format!(
                "Instances of {label} that share only an id are not paired: the graph, start or goal differs."
            ));
        }
    }
}

/// Every benchmark and algorithm of either side, in their order.
fn all_series(sides: [&Results; 2]) -> Vec<Series<'_>> {
    let (mut all, mut places) = (Vec::new(), HashMap::new());
    for (side, results) in sides.into_iter().enumerate() {
        for run in &results.runs {
            let benchmark = &*results.manifest.benchmarks[run.benchmark as usize].label;
            let algorithm = &*results.manifest.algorithms[run.algorithm as usize].label;
            let place = *places.entry((benchmark, algorithm)).or_insert(all.len());
            if place == all.len() {
                let runs = Default::default();
                all.push(Series {
                    benchmark,
                    algorithm,
                    runs,
                });
            }
            all[place].runs[side].push(run);
        }
    }
    all
}

/// Before format 3 a problem's digest changed with the build, so the benchmark must vouch for its
/// instances: by its description, its seed and its files.
fn is_same_benchmark_in_other_format(manifests: [&Manifest; 2], runs: [&Run; 2]) -> bool {
    let [before, after] = manifests;
    let [old, new] = [0, 1].map(|side| &manifests[side].benchmarks[runs[side].benchmark as usize]);
    let [old_files, new_files] =
        manifests.map(|each| each.checksums.values().collect::<HashSet<_>>());
    before.format.min(after.format) < MANIFEST_FORMAT
        && before.version != after.version
        && (&old.description, before.seed) == (&new.description, after.seed)
        && (old_files.is_subset(&new_files) || new_files.is_subset(&old_files))
}
