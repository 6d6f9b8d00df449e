//! One cell of a table of results: its value, how far it can be trusted, and its verdict.

use std::collections::HashMap;

use crate::number::{Unit, grouped};
use crate::printed::Reading;
use crate::results::{Group, InstanceSet, Pair, Results, common_instances};
use crate::spec::{Instances, Judge, TableSpec};
use crate::spread::Spread;
use crate::verdict::{Finding, Verdict};
use crate::{Metric, PrintedFigure};

const DEFAULT_TOLERANCE: f64 = 10.0;
const DEFAULT_DNF_BELOW: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    /// It did not run, or the metric means nothing for it.
    Blank,
    NotApplicable,
    DidNotFinish,
    Number(f64),
    Guarantee {
        alpha: f64,
        beta: f64,
    },
}

impl Value {
    pub(crate) fn number(self) -> Option<f64> {
        match self {
            Self::Number(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn shown(self, unit: Unit) -> String {
        match self {
            Self::Blank => String::new(),
            Self::NotApplicable => "N/A".into(),
            Self::DidNotFinish => "DNF".into(),
            Self::Number(value) => unit.show(value),
            Self::Guarantee { alpha, beta } => {
                format!("({alpha}, {})", Unit::Plain.show(beta).replace(',', ""))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Cell<'a> {
    pub pair: Pair,
    pub metric: Metric,
    pub value: Value,
    /// The number of runs behind the value.
    pub runs: usize,
    /// Whether those are all the instances that the table compares.
    pub whole: bool,
    /// What must be known to read it, such as "3 of 50: memory limit".
    pub flag: String,
    pub spread: Option<Spread>,
    pub ratio: Option<f64>,
    pub printed: Option<&'a PrintedFigure>,
    pub printed_ratio: Option<f64>,
    pub finding: Option<Finding>,
}

/// Works out the cells of one table.
pub(super) struct Cells<'a> {
    results: &'a Results<'a>,
    spec: &'a TableSpec,
    /// By benchmark, in a table over common instances.
    pub common: HashMap<usize, InstanceSet>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(results: &'a Results<'a>, spec: &'a TableSpec) -> Self {
        let mut cells = Self {
            results,
            spec,
            common: HashMap::new(),
        };
        if spec.instances == Instances::Common {
            let algorithms = results.algorithms(&spec.algorithms);
            for benchmark in results.benchmarks(&spec.benchmarks) {
                let instances = results.benchmark(benchmark).instances as usize;
                let groups = algorithms.iter().filter_map(|&algorithm| {
                    results.group(Pair {
                        benchmark,
                        algorithm,
                    })
                });
                let common = common_instances(
                    groups.filter(|group| cells.finished_enough(group, instances)),
                );
                cells
                    .common
                    .extend(common.map(|common| (benchmark, common)));
            }
        }
        cells
    }

    fn finished_enough(&self, group: &Group, out_of: usize) -> bool {
        let share = match self.spec.instances {
            Instances::Own => 0.0,
            Instances::Common => self.spec.dnf_below.unwrap_or(DEFAULT_DNF_BELOW),
        };
        group.finished() > 0 && group.finished() as f64 >= share * out_of as f64
    }

    pub(super) fn tolerance(&self, metric: Metric) -> f64 {
        let own = self.spec.tolerance.get(&metric).copied();
        own.or(self.results.manifest.report.tolerance)
            .unwrap_or(DEFAULT_TOLERANCE)
    }

    pub(super) fn cell(&self, pair: Pair, metric: Metric) -> Cell<'a> {
        let mut cell = Cell {
            pair,
            metric,
            value: Value::Blank,
            runs: 0,
            whole: true,
            flag: String::new(),
            spread: None,
            ratio: None,
            printed: self
                .results
                .printed(pair, metric)
                .filter(|_| self.spec.judge != Judge::None),
            printed_ratio: None,
            finding: None,
        };
        if metric.is_preprocessing() {
            cell.value = self
                .results
                .value(pair, metric, None)
                .map_or(Value::Blank, Value::Number);
        } else if let Some(group) = self.results.group(pair)
            && self.results.applies(pair.algorithm, metric)
        {
            self.measure(&mut cell, group);
            self.relate_to_baseline(&mut cell);
        }
        cell.finding = cell.printed.map(|printed| self.judge(&cell, printed));
        cell
    }

    fn measure(&self, cell: &mut Cell, group: &Group) {
        let Cell { pair, metric, .. } = *cell;
        if group.is_inapplicable() {
            cell.value = Value::NotApplicable;
            return;
        }
        let common = self.common.get(&pair.benchmark);
        let compared = common.map_or(
            self.results.benchmark(pair.benchmark).instances as usize,
            InstanceSet::len,
        );
        let mut sample = group.sample(common);
        if metric.is_error() {
            sample.retain(|run| run.cost.is_none() || run.optimal_cost.is_some());
        }
        cell.runs = sample.len();
        cell.whole = if metric == Metric::Solved {
            group.planned
        } else {
            cell.runs
        } >= compared;
        cell.value = if metric != Metric::Solved && !self.finished_enough(group, group.planned) {
            if group.runs.is_empty() {
                Value::Blank
            } else {
                Value::DidNotFinish
            }
        } else if metric == Metric::Guarantee {
            let stated = sample.iter().filter_map(|run| Some((run, run.guarantee?)));
            let (alpha, beta) =
                stated.fold((1.0, 0.0), |(alpha, beta): (f64, f64), (run, promise)| {
                    (
                        alpha.max(promise.alpha),
                        beta.max(run.in_domain_units(promise.beta)),
                    )
                });
            Value::Guarantee { alpha, beta }
        } else {
            cell.spread = self.results.spread(pair, metric, common);
            self.results
                .value(pair, metric, common)
                .map_or(Value::Blank, Value::Number)
        };

        let share = |part: usize, all: usize| {
            format!("{} of {}", grouped(part as u64), grouped(all as u64))
        };
        let mut flags = Vec::new();
        if !group.is_complete() {
            flags.push(format!(
                "{}: {}",
                share(group.planned - group.finished(), group.planned),
                group.setbacks()
            ));
        } else if cell.runs < compared && cell.value != Value::Blank {
            flags.push(format!("on {}", share(cell.runs, compared)));
        }
        if self.results.is_flattered(pair, metric) {
            flags.push("with ceiling".into());
        }
        cell.flag = flags.join("; ");
    }

    fn baseline(&self, pair: Pair) -> Option<Pair> {
        let benchmark = match &self.spec.baseline_benchmark {
            Some(label) => self.results.find_benchmark(label)?,
            None => pair.benchmark,
        };
        let algorithm = self.results.find_algorithm(self.spec.baseline.as_ref()?)?;
        Some(Pair {
            benchmark,
            algorithm,
        })
    }

    fn relate_to_baseline(&self, cell: &mut Cell) {
        let Cell { pair, metric, .. } = *cell;
        let Some(baseline) = self.baseline(pair).filter(|&baseline| baseline != pair) else {
            return;
        };
        if cell.value.number().is_some() && metric != Metric::Solved {
            cell.ratio =
                self.results
                    .ratio(pair, baseline, metric, self.common.get(&pair.benchmark));
        }
        let divisor = self
            .results
            .printed(baseline, metric)
            .and_then(PrintedFigure::value);
        let figures = cell
            .printed
            .and_then(PrintedFigure::value)
            .zip(divisor.filter(|&value| value > 0.0));
        cell.printed_ratio = figures.map(|(figure, divisor)| figure / divisor);
    }

    fn judge(&self, cell: &Cell, printed: &PrintedFigure) -> Finding {
        let Ok(reading) = printed.reading() else {
            return Finding::not_comparable("the printed figure cannot be read");
        };
        match (cell.value, reading) {
            (Value::Blank, _) => return Finding::not_comparable("not run here"),
            (Value::NotApplicable | Value::DidNotFinish, Reading::Absent) => {
                return Finding::not_comparable("neither has a figure");
            }
            (Value::NotApplicable | Value::DidNotFinish, _) => {
                return Finding::not_comparable("we have no figure");
            }
            // A mean of the easy instances does not fill a cell that the paper left empty.
            (_, Reading::Absent) if !cell.whole => return Finding::not_comparable(SUBSET),
            (_, Reading::Absent) if self.results.benchmark(cell.pair.benchmark).altered => {
                return Finding::not_comparable(SCALED_DOWN);
            }
            (_, Reading::Absent) => return Verdict::New.into(),
            _ => {}
        }
        if let Some(obstacle) = self.obstacle(cell, printed) {
            return Finding::not_comparable(obstacle);
        }
        let tolerance = self.tolerance(cell.metric);
        match (cell.value, cell.ratio.zip(cell.printed_ratio)) {
            (Value::Guarantee { alpha, beta }, _) => Finding::of_guarantee(alpha, beta, reading),
            (Value::Number(ours), _) if self.spec.judge == Judge::Value => {
                Finding::of_number(ours, reading, tolerance)
            }
            (_, Some((ours, theirs))) => Finding::by_deviation(ours, theirs, tolerance),
            _ => Finding::not_comparable("no ratio to the baseline"),
        }
    }

    /// Why two figures that both exist cannot be compared.
    fn obstacle(&self, cell: &Cell, printed: &'a PrintedFigure) -> Option<&'a str> {
        let benchmark = self.results.benchmark(cell.pair.benchmark);
        let by_value = self.spec.judge == Judge::Value;
        let of_runs = !cell.metric.is_preprocessing();
        let narrowed =
            by_value && cell.runs < benchmark.instances as usize && cell.metric != Metric::Solved;
        let general = self.results.manifest.report.not_comparable.as_deref();
        let altered =
            benchmark.altered || (of_runs && self.results.algorithm(cell.pair.algorithm).altered);
        [
            (
                !printed.not_comparable.is_empty(),
                printed.not_comparable.as_str(),
            ),
            (by_value && general.is_some(), general.unwrap_or_default()),
            (
                benchmark.stand_in.is_some(),
                "a stand-in for the paper's data",
            ),
            (altered, SCALED_DOWN),
            (cell.metric.is_time(), "times from another machine"),
            (
                self.results.is_flattered(cell.pair, cell.metric),
                "run with a ceiling",
            ),
            (
                of_runs && (benchmark.subset_of.is_some() || !cell.whole || narrowed),
                SUBSET,
            ),
        ]
        .into_iter()
        .find_map(|(applies, obstacle)| applies.then_some(obstacle))
    }
}

const SCALED_DOWN: &str = "scaled down in this profile";
const SUBSET: &str = "a subset of the instances";
