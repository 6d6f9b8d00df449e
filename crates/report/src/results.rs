//! An experiment's runs, grouped for tables, claims and plots to ask questions of.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};

use crate::number::{counted, grouped};
use crate::spread::Spread;
use crate::{AlgorithmInfo, BenchmarkInfo, Manifest, Metric, PrintedFigure, Record, Run, Status};

/// An algorithm on a benchmark, as indices into the manifest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pair {
    pub benchmark: usize,
    pub algorithm: usize,
}

/// Positions of instances.
pub(crate) type InstanceSet = HashSet<u32>;

/// The runs of one [`Pair`], and how they ended.
#[derive(Debug, Default)]
pub(crate) struct Group<'a> {
    /// In the order of their instances.
    pub runs: Vec<&'a Run>,
    pub planned: usize,
    pub statuses: BTreeMap<Status, usize>,
    /// Whether a search among them was told the optimal cost.
    pub ceiling: bool,
}

impl<'a> Group<'a> {
    pub(crate) fn count(&self, status: Status) -> usize {
        self.statuses.get(&status).copied().unwrap_or(0)
    }

    pub(crate) fn finished(&self) -> usize {
        self.count(Status::Solved) + self.count(Status::Unreachable)
    }

    pub(crate) fn missing(&self) -> usize {
        self.planned - self.runs.len()
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.finished() == self.planned
    }

    pub(crate) fn is_inapplicable(&self) -> bool {
        !self.runs.is_empty() && self.count(Status::NotApplicable) == self.runs.len()
    }

    /// Why some runs did not finish, as in "time limit, missing".
    pub(crate) fn setbacks(&self) -> String {
        let unfinished = self.statuses.keys().filter(|status| !status.is_finished());
        let missing = (self.missing() > 0).then_some("missing");
        let names: Vec<_> = unfinished
            .map(|&status| describe(status))
            .chain(missing)
            .collect();
        names.join(", ")
    }

    pub(crate) fn finished_runs(&self) -> impl Iterator<Item = &'a Run> {
        self.runs
            .iter()
            .copied()
            .filter(|run| run.record.status.is_finished())
    }

    /// The finished runs, or those of them on `only` these instances.
    pub(crate) fn sample(&self, only: Option<&InstanceSet>) -> Vec<&'a Record> {
        self.finished_runs()
            .filter(|run| only.is_none_or(|set| set.contains(&run.instance)))
            .map(|run| &run.record)
            .collect()
    }
}

/// A status in words.
pub(crate) fn describe(status: Status) -> &'static str {
    match status {
        Status::Timeout => "time limit",
        Status::OutOfMemory => "memory limit",
        Status::ExpansionLimit => "expansion limit",
        Status::NotApplicable => "not applicable",
        Status::Solved | Status::Unreachable | Status::Error => status.name(),
    }
}

/// The instances that all the groups finished, or `None` if there is no group.
pub(crate) fn common_instances<'a>(
    groups: impl IntoIterator<Item = &'a Group<'a>>,
) -> Option<InstanceSet> {
    groups
        .into_iter()
        .fold(None, |common: Option<InstanceSet>, group| {
            let finished = group.finished_runs().map(|run| run.instance);
            Some(
                finished
                    .filter(|at| common.as_ref().is_none_or(|set| set.contains(at)))
                    .collect(),
            )
        })
}

/// Puts runs in the order of `runs.csv`, and gives each the optimal cost if another run found it.
pub(crate) fn prepare(runs: &mut [Run]) {
    let place = |run: &Run| (run.benchmark, run.instance);
    if !runs.is_sorted_by_key(place) {
        runs.sort_by_cached_key(place);
    }
    for instance in runs.chunk_by_mut(|a, b| place(a) == place(b)) {
        let optimum = instance.iter().map(|run| &run.record).find_map(|record| {
            let optimal = record.guarantee.is_none() && record.status == Status::Solved;
            record.optimal_cost.or(record.cost.filter(|_| optimal))
        });
        for run in instance {
            run.record.optimal_cost = run.record.optimal_cost.or(optimum);
        }
    }
}

pub(crate) struct Results<'a> {
    pub manifest: &'a Manifest,
    groups: HashMap<Pair, Group<'a>>,
    /// By benchmark, algorithm and metric.
    printed: HashMap<(&'a str, &'a str, Metric), &'a PrintedFigure>,
    /// Those over all instances, which the summary and the tables both ask for.
    spreads: RefCell<HashMap<(Pair, Metric), Option<Spread>>>,
}

impl<'a> Results<'a> {
    /// `runs` have been through [`prepare`], and their indices are within the manifest.
    pub(crate) fn new(manifest: &'a Manifest, runs: &'a [Run]) -> Self {
        let mut groups: HashMap<Pair, Group> = HashMap::new();
        for (benchmark, info) in manifest.benchmarks.iter().enumerate() {
            for (algorithm, AlgorithmInfo { label, .. }) in manifest.algorithms.iter().enumerate() {
                if let Some(&planned @ 1..) = info.planned.get(label) {
                    groups
                        .entry(Pair {
                            benchmark,
                            algorithm,
                        })
                        .or_default()
                        .planned = planned as usize;
                }
            }
        }
        for run in runs {
            let (benchmark, algorithm) = (run.benchmark as usize, run.algorithm as usize);
            let group = groups
                .entry(Pair {
                    benchmark,
                    algorithm,
                })
                .or_default();
            group.runs.push(run);
            group.planned = group.planned.max(group.runs.len());
            group.ceiling |= run.record.ceiling && !manifest.algorithms[algorithm].lower_bound;
            *group.statuses.entry(run.record.status).or_default() += 1;
        }
        let printed = manifest.printed.iter();
        let printed = printed.map(|figure| {
            (
                (&*figure.benchmark, &*figure.algorithm, figure.metric),
                figure,
            )
        });
        Self {
            manifest,
            groups,
            printed: printed.collect(),
            spreads: RefCell::default(),
        }
    }

    pub(crate) fn benchmark(&self, index: usize) -> &'a BenchmarkInfo {
        &self.manifest.benchmarks[index]
    }

    pub(crate) fn algorithm(&self, index: usize) -> &'a AlgorithmInfo {
        &self.manifest.algorithms[index]
    }

    pub(crate) fn find_benchmark(&self, label: &str) -> Option<usize> {
        self.manifest
            .benchmarks
            .iter()
            .position(|info| info.label == label)
    }

    pub(crate) fn find_algorithm(&self, label: &str) -> Option<usize> {
        self.manifest
            .algorithms
            .iter()
            .position(|info| info.label == label)
    }

    /// Those of the labelled benchmarks that the manifest has; all for no labels.
    pub(crate) fn benchmarks(&self, labels: &[String]) -> Vec<usize> {
        match labels {
            [] => (0..self.manifest.benchmarks.len()).collect(),
            _ => labels
                .iter()
                .filter_map(|label| self.find_benchmark(label))
                .collect(),
        }
    }

    /// Those of the labelled algorithms that the manifest has; all for no labels.
    pub(crate) fn algorithms(&self, labels: &[String]) -> Vec<usize> {
        match labels {
            [] => (0..self.manifest.algorithms.len()).collect(),
            _ => labels
                .iter()
                .filter_map(|label| self.find_algorithm(label))
                .collect(),
        }
    }

    pub(crate) fn group(&self, pair: Pair) -> Option<&Group<'a>> {
        self.groups.get(&pair)
    }

    /// Every pair that was planned, in the config's order.
    pub(crate) fn groups(&self) -> Vec<(Pair, &Group<'a>)> {
        let mut groups: Vec<_> = self
            .groups
            .iter()
            .map(|(&pair, group)| (pair, group))
            .collect();
        groups.sort_by_key(|(pair, _)| (pair.benchmark, pair.algorithm));
        groups
    }

    pub(crate) fn printed(&self, pair: Pair, metric: Metric) -> Option<&'a PrintedFigure> {
        let algorithm = if metric.is_preprocessing() {
            ""
        } else {
            &self.algorithm(pair.algorithm).label
        };
        self.printed
            .get(&(&*self.benchmark(pair.benchmark).label, algorithm, metric))
            .copied()
    }

    /// Whether the metric means something for the algorithm.
    pub(crate) fn applies(&self, algorithm: usize, metric: Metric) -> bool {
        !self.algorithm(algorithm).lower_bound || metric.applies_to_lower_bounds()
    }

    /// Whether a known ceiling makes the cell look better than the plain algorithm's.
    pub(crate) fn is_flattered(&self, pair: Pair, metric: Metric) -> bool {
        metric.gains_from_ceiling() && self.group(pair).is_some_and(|group| group.ceiling)
    }

    /// A cell's value over its finished runs, or over those on `only` these instances.
    pub(crate) fn value(
        &self,
        pair: Pair,
        metric: Metric,
        only: Option<&InstanceSet>,
    ) -> Option<f64> {
        let preprocessing = self.benchmark(pair.benchmark).preprocessing;
        match metric {
            Metric::PreprocessingSeconds => Some(preprocessing?.seconds),
            Metric::PreprocessingBytes => Some(preprocessing?.bytes as f64),
            _ if !self.applies(pair.algorithm, metric) => None,
            _ => metric.of_runs(
                &self
                    .group(pair)?
                    .sample(only.filter(|_| metric != Metric::Solved)),
            ),
        }
    }

    pub(crate) fn spread(
        &self,
        pair: Pair,
        metric: Metric,
        only: Option<&InstanceSet>,
    ) -> Option<Spread> {
        if !metric.is_mean() || !self.applies(pair.algorithm, metric) {
            return None;
        }
        let group = self.group(pair)?;
        let measure = || {
            let sample = group.sample(only);
            let values = sample.iter().filter_map(|run| metric.of_run(run));
            Spread::of(values.collect(), self.manifest.seed)
        };
        if only.is_some() {
            return measure();
        }
        *(self.spreads.borrow_mut().entry((pair, metric))).or_insert_with(measure)
    }

    /// One cell over another, on the instances that both finished. No ratio rests on a ceiling.
    pub(crate) fn ratio(
        &self,
        top: Pair,
        bottom: Pair,
        metric: Metric,
        only: Option<&InstanceSet>,
    ) -> Option<f64> {
        if self.is_flattered(top, metric) || self.is_flattered(bottom, metric) {
            return None;
        }
        let mut both = common_instances([self.group(top)?, self.group(bottom)?])?;
        both.retain(|instance| only.is_none_or(|set| set.contains(instance)));
        let divisor = self
            .value(bottom, metric, Some(&both))
            .filter(|&value| value > 0.0)?;
        Some(self.value(top, metric, Some(&both))? / divisor)
    }

    /// What must be said wherever a benchmark appears: that it is a stand-in, or scaled down.
    pub(crate) fn caveat(&self, benchmark: usize) -> Option<String> {
        let info = self.benchmark(benchmark);
        match &info.stand_in {
            Some(stand_in) => Some(format!("stand-in: {stand_in}")),
            None => info.altered.then(|| "scaled down".to_owned()),
        }
    }

    /// A benchmark's label with its caveat.
    pub(crate) fn benchmark_title(&self, benchmark: usize) -> String {
        let label = &self.benchmark(benchmark).label;
        self.caveat(benchmark)
            .map_or_else(|| label.clone(), |caveat| format!("{label} ({caveat})"))
    }

    /// "50 instances", or "5 of 50 instances".
    pub(crate) fn extent(&self, benchmark: usize) -> String {
        let info = self.benchmark(benchmark);
        match info.subset_of {
            Some(all) => format!(
                "{} of {}",
                grouped(info.instances.into()),
                counted(all as usize, "instance")
            ),
            None => counted(info.instances as usize, "instance"),
        }
    }
}

impl Run {
    /// The instance's id, or else its position.
    pub(crate) fn instance_name(&self) -> String {
        self.record
            .id
            .as_deref()
            .map_or_else(|| self.instance.to_string(), str::to_owned)
    }
}
