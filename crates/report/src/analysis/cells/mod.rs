//! One cell of a table of results: its value, how far it can be trusted, and its verdict.

mod judge;

use std::collections::HashMap;

use crate::analysis::estimate::Estimate;
use crate::analysis::results::Pair;
use crate::analysis::results::{Group, InstanceSet, Results};
use crate::analysis::statistics::Spread;
use crate::analysis::verdict::Finding;
use crate::model::number::{Unit, grouped};
use crate::model::spec::{Instances, Judge, TableSpec};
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
    pub ratio: Option<Estimate>,
    pub printed: Option<&'a PrintedFigure>,
    pub printed_ratio: Option<f64>,
    pub finding: Option<Finding>,
}

/// Works out the cells of one table.
pub(crate) struct Cells<'a> {
    pub results: &'a Results<'a>,
    pub spec: &'a TableSpec,
    /// By benchmark, in a table over common instances.
    pub common: HashMap<usize, InstanceSet>,
}

impl<'a> Cells<'a> {
    pub(crate) fn new(results: &'a Results<'a>, spec: &'a TableSpec) -> Self {
        let mut cells = Self {
            results,
            spec,
            common: HashMap::new(),
        };
        if spec.instances == Instances::Common {
            let algorithms = results.algorithms(&spec.algorithms);
            for benchmark in results.benchmarks(&spec.benchmarks) {
                let instances = results.benchmark(benchmark).instances as usize;
                let pairs = algorithms
                    .iter()
                    .map(|&algorithm| Pair::new(benchmark, algorithm));
                let is_compared = |&pair: &Pair| {
                    results
                        .group(pair)
                        .is_some_and(|group| cells.finished_enough(group, instances))
                };
                let common = results.common_instances(pairs.filter(is_compared));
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

    pub(crate) fn tolerance(&self, metric: Metric) -> f64 {
        let own = self.spec.tolerance.get(&metric).copied();
        own.or(self.results.manifest.report.tolerance)
            .unwrap_or(DEFAULT_TOLERANCE)
    }

    pub(crate) fn cell(&self, pair: Pair, metric: Metric) -> Cell<'a> {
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
                .value(pair, metric, self.spec.mean, None)
                .map_or(Value::Blank, Value::Number);
        } else if let Some(group) = self.results.group(pair)
            && self.results.applies(pair.algorithm, metric)
        {
            self.measure(&mut cell, group);
            self.relate_to_baseline(&mut cell);
        }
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
        let mut sample: Vec<_> = group.sample(common).collect();
        if metric.is_error() {
            sample.retain(|run| run.record.cost.is_none() || run.record.optimal_cost.is_some());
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
            let stated = sample
                .iter()
                .filter_map(|run| Some((&run.record, run.record.guarantee?)));
            let (alpha, beta) =
                stated.fold((1.0, 0.0), |(alpha, beta): (f64, f64), (run, promise)| {
                    (
                        alpha.max(promise.alpha),
                        beta.max(run.in_domain_units(promise.beta)),
                    )
                });
            Value::Guarantee { alpha, beta }
        } else {
            cell.spread = self.results.spread(pair, metric, self.spec.mean, common);
            self.results
                .value(pair, metric, self.spec.mean, common)
                .map_or(Value::Blank, Value::Number)
        };

        let share = |part: usize, all: usize| {
            format!("{} of {}", grouped(part as u64), grouped(all as u64))
        };
        let mut flags = Vec::new();
        if !group.is_complete() {
            flags.push(group.shortfall());
        } else if cell.runs < compared && cell.value != Value::Blank {
            flags.push(format!("on {}", share(cell.runs, compared)));
        }
        let measured = sample
            .iter()
            .filter(|&&run| metric.of_run(run).is_some())
            .count();
        let statistic = if metric.is_maximum() {
            "largest"
        } else {
            "mean"
        };
        if (1..cell.runs).contains(&measured) && metric != Metric::Solved {
            flags.push(format!("{statistic} of {}", grouped(measured as u64)));
        }
        if self.results.counts_otherwise(pair.algorithm, metric) && cell.value != Value::Blank {
            flags.push("counted in its own way".into());
        }
        if self.results.is_flattered(pair, metric) {
            flags.push("with ceiling".into());
        }
        cell.flag = flags.join("; ");
    }

    pub(crate) fn baseline(&self, pair: Pair) -> Option<Pair> {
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
            let common = self.common.get(&pair.benchmark);
            cell.ratio = self
                .results
                .ratio([pair, baseline], metric, self.spec.mean, common);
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
}
