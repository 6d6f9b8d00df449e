//! An experiment's runs, grouped for tables, claims and plots to ask questions of.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::Run;
use crate::analysis::statistics::Spread;
use crate::model::number::{counted, grouped};
use crate::model::spec::Mean;
use crate::{AlgorithmInfo, BenchmarkInfo, Manifest, Metric, Preprocessing, PrintedFigure, Status};

/// Positions of instances.
pub(crate) type InstanceSet = BTreeSet<u32>;

/// An algorithm on a benchmark, as indices into the manifest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pair {
    pub benchmark: usize,
    pub algorithm: usize,
}

impl Pair {
    pub(crate) fn new(benchmark: usize, algorithm: usize) -> Self {
        Self {
            benchmark,
            algorithm,
        }
    }

    /// Stands for a benchmark's own heuristic, which belongs to no algorithm.
    pub(crate) fn heuristic_of(benchmark: usize) -> Self {
        Self::new(benchmark, usize::MAX)
    }

    pub(crate) fn has_algorithm(self) -> bool {
        self.algorithm != usize::MAX
    }
}

/// Puts the runs in the order of `runs.csv`, and gives each the optimal cost if another run found it.
pub(crate) fn sort_and_share_optima(runs: &mut [Run]) {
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

    /// "3 of 50: time limit".
    pub(crate) fn shortfall(&self) -> String {
        let [short, planned] =
            [self.planned - self.finished(), self.planned].map(|count| grouped(count as u64));
        format!("{short} of {planned}: {}", self.setbacks())
    }

    pub(crate) fn finished_runs(&self) -> impl Iterator<Item = &'a Run> {
        self.runs
            .iter()
            .copied()
            .filter(|run| run.record.status.is_finished())
    }

    /// Its run on the instance at this position, if that finished.
    pub(crate) fn finished_run(&self, instance: u32) -> Option<&'a Run> {
        let at = self
            .runs
            .binary_search_by_key(&instance, |run| run.instance);
        Some(self.runs[at.ok()?]).filter(|run| run.record.status.is_finished())
    }

    /// The finished runs, or those of them on `only` these instances.
    pub(crate) fn sample(&self, only: Option<&InstanceSet>) -> impl Iterator<Item = &'a Run> {
        self.finished_runs()
            .filter(move |run| only.is_none_or(|set| set.contains(&run.instance)))
    }
}

/// A status in words.
pub(crate) fn describe(status: Status) -> &'static str {
    match status {
        Status::GaveUp => "gave up",
        Status::Timeout => "time limit",
        Status::OutOfMemory => "memory limit",
        Status::ExpansionLimit => "expansion limit",
        Status::NotApplicable => "not applicable",
        Status::Solved | Status::Unreachable | Status::Error => status.name(),
    }
}

pub(crate) struct Results<'a> {
    pub manifest: &'a Manifest,
    groups: HashMap<Pair, Group<'a>>,
    /// By benchmark, the instances on which a run proved that there is no path.
    unreachable: Vec<InstanceSet>,
    /// By benchmark, algorithm and metric.
    printed: HashMap<(&'a str, &'a str, Metric), &'a PrintedFigure>,
    /// Those over all instances, which the summary and the tables both ask for.
    spreads: RefCell<HashMap<(Pair, Metric, Mean), Option<Spread>>>,
}

impl<'a> Results<'a> {
    /// The indices of the `runs` are within the manifest.
    pub(crate) fn new(manifest: &'a Manifest, runs: &'a [Run]) -> Self {
        let mut groups: HashMap<Pair, Group> = HashMap::new();
        for (benchmark, info) in manifest.benchmarks.iter().enumerate() {
            for (algorithm, AlgorithmInfo { label, .. }) in manifest.algorithms.iter().enumerate() {
                if let Some(&planned @ 1..) = info.planned.get(label) {
                    groups
                        .entry(Pair::new(benchmark, algorithm))
                        .or_default()
                        .planned = planned as usize;
                }
            }
        }
        let mut unreachable = vec![InstanceSet::new(); manifest.benchmarks.len()];
        for run in runs {
            let pair = Pair::new(run.benchmark as usize, run.algorithm as usize);
            let group = groups.entry(pair).or_default();
            group.runs.push(run);
            group.planned = group.planned.max(group.runs.len());
            group.ceiling |= run.record.ceiling && !manifest.algorithms[pair.algorithm].lower_bound;
            *group.statuses.entry(run.record.status).or_default() += 1;
            if run.record.status == Status::Unreachable {
                unreachable[pair.benchmark].insert(run.instance);
            }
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
            unreachable,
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
        let algorithm = if metric.is_preprocessing() && self.own_preprocessing(pair).is_none() {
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

    /// Whether the algorithm counts this metric in its own way, so that it cannot be ranked.
    pub(crate) fn counts_otherwise(&self, algorithm: usize, metric: Metric) -> bool {
        let label = &self.algorithm(algorithm).label;
        metric.counts_steps() && self.manifest.report.other_counts.contains(label)
    }

    /// Whether the benchmark's instances are the paper's own, or a part of them.
    pub(crate) fn has_own_instances(&self, benchmark: usize) -> bool {
        let label = &self.benchmark(benchmark).label;
        self.manifest.report.own_instances.contains(label) && self.caveat(benchmark).is_none()
    }

    /// Whether a cell over this many `instances` is a count on all of the paper's own.
    pub(crate) fn is_exact(&self, pair: Pair, metric: Metric, instances: usize) -> bool {
        let info = self.benchmark(pair.benchmark);
        self.has_own_instances(pair.benchmark)
            && instances >= info.subset_of.unwrap_or(info.instances) as usize
            && !metric.is_time()
    }

    /// The instances that all the pairs finished, or `None` if there is no pair or one did not run.
    pub(crate) fn common_instances(
        &self,
        pairs: impl IntoIterator<Item = Pair>,
    ) -> Option<InstanceSet> {
        let groups: Vec<_> = pairs
            .into_iter()
            .map(|pair| self.group(pair))
            .collect::<Option<_>>()?;
        let (first, others) = groups.split_first()?;
        let instances = first.finished_runs().map(|run| run.instance);
        Some(
            instances
                .filter(|&at| others.iter().all(|group| group.finished_run(at).is_some()))
                .collect(),
        )
    }

    fn own_preprocessing(&self, pair: Pair) -> Option<&'a Option<Preprocessing>> {
        let label = &self.manifest.algorithms.get(pair.algorithm)?.label;
        self.benchmark(pair.benchmark).own_preprocessing.get(label)
    }

    /// The cost of the tables that the pair's runs use.
    pub(crate) fn preprocessing(&self, pair: Pair) -> Option<Preprocessing> {
        match self.own_preprocessing(pair) {
            Some(own) => Some(own.unwrap_or_default()),
            // Beside algorithms that have tables, one that has none costs nothing.
            None => (self.benchmark(pair.benchmark).preprocessing).or_else(|| {
                self.has_own_tables()
                    .then(Preprocessing::default)
                    .filter(|_| pair.has_algorithm())
            }),
        }
    }

    /// Whether some algorithm has other tables than those of its benchmark's heuristic.
    pub(crate) fn has_own_tables(&self) -> bool {
        (self.manifest.benchmarks.iter())
            .flat_map(|info| info.own_preprocessing.values())
            .any(Option::is_some)
    }

    /// A cell's value over its finished runs, or over those on `only` these instances.
    pub(crate) fn value(
        &self,
        pair: Pair,
        metric: Metric,
        mean: Mean,
        only: Option<&InstanceSet>,
    ) -> Option<f64> {
        match metric {
            Metric::PreprocessingSeconds => Some(self.preprocessing(pair)?.seconds),
            Metric::PreprocessingBytes => Some(self.preprocessing(pair)?.bytes as f64),
            _ if !self.applies(pair.algorithm, metric) => None,
            _ => {
                let only = only.filter(|_| metric != Metric::Solved);
                metric.of_runs(self.group(pair)?.sample(only), mean)
            }
        }
    }

    pub(crate) fn spread(
        &self,
        pair: Pair,
        metric: Metric,
        mean: Mean,
        only: Option<&InstanceSet>,
    ) -> Option<Spread> {
        if !metric.is_mean() || !self.applies(pair.algorithm, metric) {
            return None;
        }
        let (group, mean) = (self.group(pair)?, metric.mean(mean));
        let measure = || {
            let measured = |run| metric.of_run(run).zip(metric.share(run, mean));
            let (values, shares) = group.sample(only).filter_map(measured).unzip();
            Spread::of(values, shares, mean, self.manifest.seed)
        };
        if only.is_some() {
            return measure();
        }
        *(self.spreads.borrow_mut().entry((pair, metric, mean))).or_insert_with(measure)
    }

    /// On how many of a benchmark's instances there is no path.
    pub(crate) fn unreachable(&self, benchmark: usize) -> usize {
        self.unreachable[benchmark].len()
    }

    /// "3 with no path", if there is such an instance.
    pub(crate) fn pathless(&self, benchmark: usize) -> Option<String> {
        let count = self.unreachable(benchmark);
        (count > 0).then(|| format!("{} with no path", grouped(count as u64)))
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

    /// "50 instances", or "5 of 50 instances, 2 with no path".
    pub(crate) fn extent(&self, benchmark: usize) -> String {
        let info = self.benchmark(benchmark);
        let size = match info.subset_of {
            Some(all) => format!(
                "{} of {}",
                grouped(info.instances.into()),
                counted(all as usize, "instance")
            ),
            None => counted(info.instances as usize, "instance"),
        };
        match self.pathless(benchmark) {
            Some(pathless) => format!("{size}, {pathless}"),
            None => size,
        }
    }
}
