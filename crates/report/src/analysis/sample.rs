//! The one step that chooses the instances behind a cell, a ratio, a comparison or a claim, and says
//! whether they are all that was asked for.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::results::{Pair, Results, Series};
use crate::model::spec::{Instances, Mean};
use crate::{Metric, Run, Status};

/// An algorithm that finished less than this share of a benchmark does not narrow the others' means.
pub(crate) const DEFAULT_DNF_BELOW: f64 = 0.5;

/// The instances on which some cells all have a value.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    parts: Vec<Part>,
    /// Whether the benchmarks' instances correspond one by one. If not, each has its own.
    pub is_paired: bool,
}

/// The instances of one benchmark.
#[derive(Clone, Debug)]
struct Part {
    benchmark: usize,
    positions: Vec<u32>,
    /// How many there would be if no run were lacking.
    asked: usize,
}

impl Sample {
    /// The number of instances; the least of any benchmark if they are not paired.
    pub(crate) fn len(&self) -> usize {
        self.parts
            .iter()
            .map(|part| part.positions.len())
            .min()
            .unwrap_or(0)
    }

    /// The number that was asked for; the most of any benchmark.
    pub(crate) fn asked(&self) -> usize {
        self.parts.iter().map(|part| part.asked).max().unwrap_or(0)
    }

    /// Whether no instance that was asked for is lacking.
    pub(crate) fn is_whole(&self) -> bool {
        self.parts
            .iter()
            .all(|part| part.positions.len() >= part.asked)
    }

    fn positions(&self, benchmark: usize) -> &[u32] {
        let part = self.parts.iter().find(|part| part.benchmark == benchmark);
        part.map_or(&[], |part| &part.positions)
    }
}

impl<'a> Results<'a> {
    /// The positions of a benchmark's instances, or of those in one group.
    fn positions(&self, benchmark: usize, group: Option<u64>) -> Vec<u32> {
        match group {
            Some(group) => self.groups[benchmark]
                .get(&group)
                .cloned()
                .unwrap_or_default(),
            None => (0..self.benchmark(benchmark).instances).collect(),
        }
    }

    /// The number of a benchmark's instances, or of those in one group.
    pub(crate) fn size(&self, benchmark: usize, group: Option<u64>) -> usize {
        match group {
            Some(group) => self.groups[benchmark].get(&group).map_or(0, Vec::len),
            None => self.benchmark(benchmark).instances as usize,
        }
    }

    /// A pair's runs, or those on the instances of one group.
    pub(crate) fn series_in(&self, pair: Pair, group: Option<u64>) -> Option<Cow<'_, Series<'a>>> {
        let all = self.series(pair)?;
        if group.is_none() {
            return Some(Cow::Borrowed(all));
        }
        let positions = self.positions(pair.benchmark, group);
        let is_given_all = all.planned >= self.size(pair.benchmark, None);
        let mut part = Series {
            planned: if is_given_all { positions.len() } else { 0 },
            ceiling: all.ceiling,
            ..Series::default()
        };
        for run in positions.into_iter().filter_map(|at| all.run(at)) {
            part.push(run);
        }
        (part.planned > 0).then_some(Cow::Owned(part))
    }

    /// The instances on which all `cells` have a value. Those of different benchmarks are matched by
    /// what they are, and never by their positions.
    pub(crate) fn sample(
        &self,
        cells: &[(Pair, Metric)],
        mean: Mean,
        group: Option<u64>,
    ) -> Sample {
        let cells = || {
            cells
                .iter()
                .filter(|(_, metric)| !metric.is_preprocessing())
        };
        let benchmarks: BTreeSet<_> = cells().map(|(pair, _)| pair.benchmark).collect();
        let part = |benchmark: usize| {
            let (mut positions, mut undefined) = (self.positions(benchmark, group), 0);
            let size = positions.len();
            for &(pair, metric) in cells().filter(|(pair, _)| pair.benchmark == benchmark) {
                let series = self.series(pair).filter(|_| self.applies(pair, metric));
                positions.retain(|&at| {
                    let Some(run) = series.and_then(|series| series.run(at)) else {
                        return false;
                    };
                    let is_usable = metric.can_use(run, mean);
                    // An instance with no path has no cost, and none was asked for.
                    undefined +=
                        usize::from(!is_usable && run.record.status == Status::Unreachable);
                    is_usable
                });
            }
            Part {
                benchmark,
                positions,
                asked: size - undefined,
            }
        };
        let mut parts: Vec<_> = benchmarks.into_iter().map(part).collect();
        let is_paired = parts.len() < 2 || self.pair_up(&mut parts);
        Sample { parts, is_paired }
    }

    /// Keeps the instances that all parts have, in one order. It does nothing, and returns `false`,
    /// unless every benchmark has all the instances of the smallest.
    fn pair_up(&self, parts: &mut [Part]) -> bool {
        // A benchmark may ask one question twice, so repeats are numbered.
        let keys = |part: &Part| {
            let mut seen = HashMap::new();
            let identities = self.benchmark(part.benchmark).identities.iter();
            let key = |problem| {
                (
                    problem,
                    *seen.entry(problem).and_modify(|n| *n += 1).or_insert(0),
                )
            };
            identities
                .map(|identity| identity.problem)
                .map(key)
                .collect::<Vec<(u128, u32)>>()
        };
        let keys: Vec<_> = parts.iter().map(keys).collect();
        let Some(smallest) = keys
            .iter()
            .min_by_key(|keys| keys.len())
            .filter(|keys| !keys.is_empty())
        else {
            return false;
        };
        let place = |keys: &Vec<_>| {
            let positions: HashMap<_, _> = keys.iter().zip(0_u32..).collect();
            smallest
                .iter()
                .map(|key| positions.get(key).copied())
                .collect::<Option<Vec<_>>>()
        };
        let Some(places) = keys.iter().map(place).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let is_shared = |&index: &usize| {
            let mut parts = parts.iter().zip(&places);
            parts.all(|(part, places)| part.positions.binary_search(&places[index]).is_ok())
        };
        let shared: Vec<_> = (0..smallest.len()).filter(is_shared).collect();
        for (part, places) in parts.iter_mut().zip(&places) {
            part.positions = shared.iter().map(|&index| places[index]).collect();
        }
        true
    }

    /// The pair's runs on the sample's instances, in its order.
    pub(crate) fn runs_of(&self, pair: Pair, sample: &Sample) -> impl Iterator<Item = &'a Run> {
        let series = self.series(pair);
        (sample.positions(pair.benchmark).iter()).filter_map(move |&at| series?.run(at))
    }

    /// Whether a cell over this sample is a count on all of the paper's own instances.
    pub(crate) fn is_exact(&self, pair: Pair, metric: Metric, sample: &Sample) -> bool {
        self.has_own_instances(pair.benchmark)
            && self.benchmark(pair.benchmark).subset_of.is_none()
            && sample.is_whole()
            && !metric.is_time()
    }
}

/// A benchmark, a group of its instances, and a metric.
type SharedKey = (usize, Option<u64>, Metric);

/// The pairs of a table or a plot, whose means stand side by side.
pub(crate) struct SideBySide<'a> {
    results: &'a Results<'a>,
    /// By the first of the benchmarks that are narrowed together.
    pairs: HashMap<usize, Vec<Pair>>,
    rule: Rule,
    cache: RefCell<HashMap<SharedKey, Rc<Shared>>>,
}

/// How a table or a plot chooses its instances.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rule {
    pub instances: Instances,
    pub dnf_below: Option<f64>,
    pub mean: Mean,
    /// Whether benchmarks that have the same instances are set against each other too.
    pub joins_benchmarks: bool,
}

/// The pairs that have enough runs to be compared, and the instances that they share.
struct Shared {
    members: BTreeSet<Pair>,
    sample: Rc<Sample>,
}

impl<'a> SideBySide<'a> {
    pub(crate) fn new(
        results: &'a Results<'a>,
        pairs: impl IntoIterator<Item = Pair>,
        rule: Rule,
    ) -> Self {
        let mut new = Self {
            results,
            pairs: HashMap::new(),
            rule,
            cache: RefCell::default(),
        };
        for pair in pairs
            .into_iter()
            .filter(|&pair| results.series(pair).is_some())
        {
            new.pairs
                .entry(new.block(pair.benchmark))
                .or_default()
                .push(pair);
        }
        new
    }

    fn block(&self, benchmark: usize) -> usize {
        if self.rule.joins_benchmarks {
            self.results.first_alike[benchmark]
        } else {
            benchmark
        }
    }

    /// Whether all cells of this metric that have a value are over the same instances.
    pub(crate) fn is_shared(&self, metric: Metric) -> bool {
        self.rule.instances == Instances::Common && !metric.takes_unfinished_runs()
    }

    /// The pairs that are set against those of this benchmark.
    pub(crate) fn rivals(&self, benchmark: usize) -> &[Pair] {
        self.pairs
            .get(&self.block(benchmark))
            .map_or(&[], Vec::as_slice)
    }

    /// The instances of a pair's cell. `None` if it has too few runs to stand beside the others.
    pub(crate) fn of(&self, pair: Pair, metric: Metric, group: Option<u64>) -> Option<Rc<Sample>> {
        if !self.is_shared(metric) {
            return Some(Rc::new(self.results.sample(
                &[(pair, metric)],
                self.rule.mean,
                group,
            )));
        }
        let shared = self.shared(pair.benchmark, metric, group);
        shared
            .members
            .contains(&pair)
            .then(|| Rc::clone(&shared.sample))
    }

    /// The instances of a ratio: those of the two cells if they share them, and else all that both have.
    pub(crate) fn of_ratio(
        &self,
        pairs: [Pair; 2],
        metric: Metric,
        group: Option<u64>,
    ) -> Rc<Sample> {
        match pairs.map(|pair| self.of(pair, metric, group)) {
            [Some(first), Some(second)] if Rc::ptr_eq(&first, &second) => first,
            _ => Rc::new(self.results.sample(
                &pairs.map(|pair| (pair, metric)),
                self.rule.mean,
                group,
            )),
        }
    }

    /// How many instances all the compared pairs finished, if they are narrowed to fewer than all.
    pub(crate) fn narrowed_to(&self, benchmark: usize, group: Option<u64>) -> Option<usize> {
        let shared = (self.rule.instances == Instances::Common)
            .then(|| self.shared(benchmark, FINISHED, group))?;
        (!shared.sample.is_whole()).then(|| shared.sample.len())
    }

    fn shared(&self, benchmark: usize, metric: Metric, group: Option<u64>) -> Rc<Shared> {
        let key = (self.block(benchmark), group, metric);
        if let Some(known) = self.cache.borrow().get(&key) {
            return Rc::clone(known);
        }
        let Self { results, rule, .. } = *self;
        let finishers = (metric != FINISHED).then(|| self.shared(benchmark, FINISHED, group));
        let candidates = self.rivals(benchmark).iter().copied();
        let candidates = candidates.filter(|pair| {
            finishers
                .as_ref()
                .is_none_or(|all| all.members.contains(pair))
        });
        let usable = |pair| {
            (
                pair,
                results.sample(&[(pair, metric)], rule.mean, group).len(),
            )
        };
        let counts: Vec<_> = candidates.map(usable).collect();
        let most = counts.iter().map(|&(_, count)| count).max().unwrap_or(0) as f64;
        let share = rule.dnf_below.unwrap_or(DEFAULT_DNF_BELOW);
        let mut least = share * results.size(benchmark, group) as f64;
        if most < least && (rule.dnf_below.is_none() || finishers.is_some()) {
            least = share * most;
        }
        let enough = counts
            .into_iter()
            .filter(|&(_, count)| count > 0 && count as f64 >= least);
        let members: BTreeSet<_> = enough.map(|(pair, _)| pair).collect();
        // An algorithm that lacks this metric still narrows it, so that all columns agree.
        let others = finishers
            .iter()
            .flat_map(|all| &all.members)
            .map(|&pair| (pair, FINISHED));
        let cells: Vec<_> = members
            .iter()
            .map(|&pair| (pair, metric))
            .chain(others)
            .collect();
        let sample = Rc::new(results.sample(&cells, rule.mean, group));
        let shared = Rc::new(Shared { members, sample });
        self.cache.borrow_mut().insert(key, Rc::clone(&shared));
        shared
    }
}

/// Every run that finished has a value of this, so it chooses just those.
const FINISHED: Metric = Metric::Seconds;
