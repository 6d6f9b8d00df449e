//! An experiment's runs, by benchmark and algorithm, and what is known about each.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::statistics::Spread;
use crate::model::number::{counted, grouped};
use crate::model::spec::Mean;
use crate::{
    AlgorithmInfo, BenchmarkInfo, Factors, Level, Manifest, Metric, Preprocessing, PrintedFigure,
    Run, Status,
};

/// An algorithm on a benchmark, as indices into the manifest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

    pub(crate) fn of(run: &Run) -> Self {
        Self::new(run.benchmark as usize, run.algorithm as usize)
    }

    /// Stands for a benchmark's own heuristic, which belongs to no algorithm.
    pub(crate) fn heuristic_of(benchmark: usize) -> Self {
        Self::new(benchmark, usize::MAX)
    }

    pub(crate) fn has_algorithm(self) -> bool {
        self.algorithm != usize::MAX
    }
}

/// The runs of one [`Pair`], and how they ended.
#[derive(Clone, Debug, Default)]
pub(crate) struct Series<'a> {
    /// In the order of their instances.
    pub runs: Vec<&'a Run>,
    pub planned: usize,
    pub statuses: BTreeMap<Status, usize>,
    /// Whether a search among them was told the optimal cost.
    pub ceiling: bool,
}

impl<'a> Series<'a> {
    pub(super) fn push(&mut self, run: &'a Run) {
        self.runs.push(run);
        self.planned = self.planned.max(self.runs.len());
        *self.statuses.entry(run.record.status).or_default() += 1;
    }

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
    pub(crate) fn why_unfinished(&self) -> String {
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
        let short = part_of(self.planned - self.finished(), self.planned);
        format!("{short}: {}", self.why_unfinished())
    }

    pub(crate) fn finished_runs(&self) -> impl Iterator<Item = &'a Run> {
        (self.runs.iter().copied()).filter(|run| run.record.status.is_finished())
    }

    /// Its run on the instance at this position.
    pub(crate) fn run(&self, instance: u32) -> Option<&'a Run> {
        let direct = self
            .runs
            .get(instance as usize)
            .filter(|run| run.instance == instance);
        let searched = || {
            let at = self
                .runs
                .binary_search_by_key(&instance, |run| run.instance);
            self.runs.get(at.ok()?)
        };
        direct.or_else(searched).copied()
    }
}

/// "3 of 1,000".
pub(crate) fn part_of(part: usize, all: usize) -> String {
    format!("{} of {}", grouped(part as u64), grouped(all as u64))
}

/// A status in words.
pub(crate) fn describe(status: Status) -> &'static str {
    match status {
        Status::GaveUp => "gave up",
        Status::Timeout => "time limit",
        Status::OutOfMemory => "memory limit",
        Status::ExpansionLimit => "expansion limit",
        Status::NotApplicable => "not applicable",
        _ => status.name(),
    }
}

/// Puts the runs in the order of `runs.csv`.
pub(crate) fn sort(runs: &mut [Run]) {
    let place = |run: &Run| (run.benchmark, run.instance);
    if !runs.is_sorted_by_key(place) {
        runs.sort_by_cached_key(place);
    }
}

pub(crate) struct Results<'a> {
    pub manifest: &'a Manifest,
    series: BTreeMap<Pair, Series<'a>>,
    /// By benchmark, the instances on which a run proved that there is no path.
    pub(super) unreachable: Vec<BTreeSet<u32>>,
    /// By benchmark and group, the positions of the instances.
    pub(super) groups: Vec<BTreeMap<u64, Vec<u32>>>,
    /// By benchmark, the first one that has the very same instances.
    pub(super) first_alike: Vec<usize>,
    /// By benchmark, algorithm and metric.
    printed: HashMap<(&'a str, &'a str, Metric), &'a PrintedFigure>,
    has_own_tables: bool,
    /// Those over all of a pair's runs, which the summary and the tables both ask for.
    pub(super) spreads: RefCell<HashMap<(Pair, Metric, Mean), Option<Spread>>>,
}

impl<'a> Results<'a> {
    /// The `runs` are [sorted](sort), and their indices are within the manifest.
    pub(crate) fn new(manifest: &'a Manifest, runs: &'a [Run]) -> Self {
        let benchmarks = &manifest.benchmarks;
        let labels = manifest.algorithms.iter().map(|info| &info.label);
        let algorithms: HashMap<_, _> = labels.zip(0..).collect();
        let mut series: BTreeMap<Pair, Series> = BTreeMap::new();
        let mut groups = vec![BTreeMap::<_, Vec<_>>::new(); benchmarks.len()];
        let (mut first_alike, mut lists) = (Vec::new(), HashMap::new());
        for (benchmark, info) in benchmarks.iter().enumerate() {
            for (label, &planned) in info.planned.iter().filter(|entry| *entry.1 > 0) {
                if let Some(&algorithm) = algorithms.get(label) {
                    let pair = Pair::new(benchmark, algorithm);
                    series.entry(pair).or_default().planned = planned as usize;
                }
            }
            for (position, instance) in (0..).zip(&info.identities) {
                if let Some(group) = instance.group {
                    groups[benchmark].entry(group).or_default().push(position);
                }
            }
            let first = *lists.entry(&info.identities).or_insert(benchmark);
            first_alike.push(if info.identities.is_empty() {
                benchmark
            } else {
                first
            });
        }
        let mut unreachable = vec![BTreeSet::new(); benchmarks.len()];
        for run in runs {
            let pair = Pair::of(run);
            let series = series.entry(pair).or_default();
            series.push(run);
            series.ceiling |= run.record.ceiling
                && !manifest
                    .algorithm_on(pair.benchmark, pair.algorithm)
                    .lower_bound;
            if run.record.status == Status::Unreachable {
                unreachable[pair.benchmark].insert(run.instance);
            }
        }
        let key =
            |figure: &'a PrintedFigure| (&*figure.benchmark, &*figure.algorithm, figure.metric);
        let mut own_tables = benchmarks
            .iter()
            .flat_map(|info| info.own_preprocessing.values());
        Self {
            manifest,
            series,
            unreachable,
            groups,
            first_alike,
            printed: manifest
                .printed
                .iter()
                .map(|figure| (key(figure), figure))
                .collect(),
            has_own_tables: own_tables.any(Option::is_some),
            spreads: RefCell::default(),
        }
    }

    pub(crate) fn benchmark(&self, index: usize) -> &'a BenchmarkInfo {
        &self.manifest.benchmarks[index]
    }

    /// The pair's algorithm, as it ran on that benchmark.
    pub(crate) fn algorithm(&self, pair: Pair) -> &'a AlgorithmInfo {
        self.manifest.algorithm_on(pair.benchmark, pair.algorithm)
    }

    /// An algorithm's label; empty for [`Pair::heuristic_of`].
    pub(crate) fn label(&self, algorithm: usize) -> &'a str {
        self.manifest
            .algorithms
            .get(algorithm)
            .map_or("", |info| &info.label)
    }

    pub(crate) fn factors(&self, pair: Pair) -> Factors {
        let algorithm = pair.has_algorithm().then(|| self.algorithm(pair));
        self.benchmark(pair.benchmark).factors(algorithm)
    }

    pub(crate) fn find_benchmark(&self, label: &str) -> Option<usize> {
        (self.manifest.benchmarks.iter()).position(|info| info.label == label)
    }

    pub(crate) fn find_algorithm(&self, label: &str) -> Option<usize> {
        (self.manifest.algorithms.iter()).position(|info| info.label == label)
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

    pub(crate) fn series(&self, pair: Pair) -> Option<&Series<'a>> {
        self.series.get(&pair)
    }

    /// Every pair that was planned, in the config's order.
    pub(crate) fn all_series(&self) -> impl Iterator<Item = (Pair, &Series<'a>)> + Clone {
        self.series.iter().map(|(&pair, series)| (pair, series))
    }

    /// The groups of a benchmark's instances, rising.
    pub(crate) fn groups(&self, benchmark: usize) -> impl Iterator<Item = u64> {
        self.groups[benchmark].keys().copied()
    }

    pub(crate) fn printed(&self, pair: Pair, metric: Metric) -> Option<&'a PrintedFigure> {
        let benchmark = &*self.benchmark(pair.benchmark).label;
        let of = |algorithm| self.printed.get(&(benchmark, algorithm, metric)).copied();
        // A figure that names no algorithm is of the benchmark's heuristic.
        let uses_heuristic = metric.is_preprocessing() && self.own_preprocessing(pair).is_none();
        of(self.label(pair.algorithm)).or_else(|| of("").filter(|_| uses_heuristic))
    }

    /// Whether the metric means something for the algorithm.
    pub(crate) fn applies(&self, pair: Pair, metric: Metric) -> bool {
        metric.is_preprocessing()
            || metric.applies_to_lower_bounds()
            || !self.algorithm(pair).lower_bound
    }

    /// Whether a known ceiling makes the cell look better than the plain algorithm's.
    pub(crate) fn is_flattered(&self, pair: Pair, metric: Metric) -> bool {
        metric.gains_from_ceiling() && self.series(pair).is_some_and(|series| series.ceiling)
    }

    /// Whether the algorithm counts this metric in its own way, so that it cannot be ranked.
    pub(crate) fn counts_otherwise(&self, pair: Pair, metric: Metric) -> bool {
        metric.counts_steps() && {
            let info = self.algorithm(pair);
            info.other_counts || self.manifest.report.other_counts.contains(&info.label)
        }
    }

    /// Whether the two cells count the same kind of step.
    pub(crate) fn count_alike(&self, cells: [(Pair, Metric); 2]) -> bool {
        let [first, second] = cells.map(|(pair, metric)| {
            (self.counts_otherwise(pair, metric)).then(|| &self.algorithm(pair).name)
        });
        first == second || !cells.iter().all(|cell| cell.1.counts_steps())
    }

    /// The metric by which to rank and judge these pairs: processor time in place of wall time if
    /// the machine was busy, and else `metric` itself.
    pub(crate) fn fair_clock(
        &self,
        metric: Metric,
        pairs: impl IntoIterator<Item = Pair>,
    ) -> Metric {
        /// Wall time that is this far above processor time was spent waiting for a core.
        const BUSY: f64 = 1.1;
        if metric != Metric::Seconds {
            return metric;
        }
        let mut was_busy = false;
        for (pair, series) in pairs
            .into_iter()
            .filter_map(|pair| Some((pair, self.series(pair)?)))
        {
            let info = self.algorithm(pair);
            let number = |name| info.parameters.get(name).and_then(Level::number);
            let times = series
                .finished_runs()
                .map(|run| run.record.processor_nanoseconds);
            // Threads, the disk and a pipe part the two clocks on an idle machine too.
            let is_plain = number("threads") <= Some(1.0) && number("disk") <= Some(0.0);
            let Some(processor) = times.sum::<Option<u64>>().filter(|_| is_plain) else {
                return metric;
            };
            let wall: u64 = series
                .finished_runs()
                .map(|run| run.record.nanoseconds)
                .sum();
            was_busy |= info.name != "command" && wall as f64 > BUSY * processor as f64;
        }
        if was_busy {
            Metric::ProcessorSeconds
        } else {
            metric
        }
    }

    /// Whether the benchmark's instances are the paper's own, or a part of them.
    pub(crate) fn has_own_instances(&self, benchmark: usize) -> bool {
        let label = &self.benchmark(benchmark).label;
        self.manifest.report.own_instances.contains(label) && self.caveat(benchmark).is_none()
    }

    fn own_preprocessing(&self, pair: Pair) -> Option<&'a Option<Preprocessing>> {
        (self.benchmark(pair.benchmark).own_preprocessing).get(self.label(pair.algorithm))
    }

    /// The cost of the tables that the pair's runs use.
    pub(crate) fn preprocessing(&self, pair: Pair) -> Option<Preprocessing> {
        match self.own_preprocessing(pair) {
            Some(own) => Some(own.unwrap_or_default()),
            // Beside algorithms that have tables, one that has none costs nothing.
            None => (self.benchmark(pair.benchmark).preprocessing)
                .or((self.has_own_tables && pair.has_algorithm()).then(Preprocessing::default)),
        }
    }

    /// Whether some algorithm has other tables than those of its benchmark's heuristic.
    pub(crate) fn has_own_tables(&self) -> bool {
        self.has_own_tables
    }

    /// "total of 15 maps", if the benchmark's tables are built for each of several.
    pub(crate) fn summed_tables(&self, benchmark: usize) -> Option<String> {
        let maps = self.benchmark(benchmark).maps as usize;
        (maps > 1).then(|| format!("total of {}", counted(maps, "map")))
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
        (self.caveat(benchmark))
            .map_or_else(|| label.clone(), |caveat| format!("{label} ({caveat})"))
    }

    /// The same for a legend, whose caption says what stands in.
    pub(crate) fn short_benchmark_title(&self, benchmark: usize) -> String {
        let info = self.benchmark(benchmark);
        match info.stand_in {
            Some(_) => format!("{} (stand-in)", info.label),
            None => self.benchmark_title(benchmark),
        }
    }

    /// "50 instances", or "5 of 50 instances, 2 with no path".
    pub(crate) fn extent(&self, benchmark: usize) -> String {
        let info = self.benchmark(benchmark);
        let size = match info.subset_of {
            Some(all) => format!(
                "{} instances",
                part_of(info.instances as usize, all as usize)
            ),
            None => counted(info.instances as usize, "instance"),
        };
        match self.pathless(benchmark) {
            Some(pathless) => format!("{size}, {pathless}"),
            None => size,
        }
    }
}
