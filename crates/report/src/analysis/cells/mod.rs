//! One cell of a table of results: its value, how far it can be trusted, and its verdict.

mod judge;

use super::estimate::Estimate;
use super::measure::Aggregate;
use super::results::{Pair, Results, Series, part_of};
use super::sample::{Rule, Sample, SideBySide};
use super::statistics::Spread;
use super::verdict::Finding;
use crate::model::number::{Unit, grouped};
use crate::model::spec::{Best, Judge, Statistic, TableSpec};
use crate::{Metric, PrintedFigure};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    /// It did not run, or the metric means nothing for it.
    Blank,
    NotApplicable,
    DidNotFinish,
    /// It shares too few instances with the others for its mean to stand beside theirs.
    TooFew,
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
            Self::TooFew => "too few".into(),
            Self::Number(value) => unit.show(value),
            Self::Guarantee { alpha, .. } if alpha.is_infinite() => "none".into(),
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
    /// The group of instances, in a table that is laid out by them.
    pub group: Option<u64>,
    pub value: Value,
    /// The number of runs behind the value.
    pub runs: usize,
    /// Whether those are all of the benchmark's, or the group's.
    pub is_whole: bool,
    /// Whether it is a count on all of the paper's own instances.
    pub is_exact: bool,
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
    pub samples: SideBySide<'a>,
}

impl<'a> Cells<'a> {
    pub(crate) fn new(results: &'a Results<'a>, spec: &'a TableSpec, pairs: &[Pair]) -> Self {
        let rule = Rule {
            instances: spec.instances.unwrap_or_default(),
            dnf_below: spec.dnf_below,
            mean: spec.mean,
            joins_benchmarks: spec.best == Best::Table
                || spec.baseline_benchmark.is_some()
                || spec
                    .factors()
                    .any(|factor| !factor.starts_with("algorithm.")),
        };
        Self {
            results,
            spec,
            samples: SideBySide::new(results, pairs.iter().copied(), rule),
        }
    }

    pub(crate) fn aggregate(&self) -> Aggregate {
        Aggregate {
            statistic: self.spec.statistic,
            mean: self.spec.mean,
        }
    }

    pub(crate) fn tolerance(&self, metric: Metric) -> f64 {
        let own = self.spec.tolerance.get(&metric).copied();
        own.unwrap_or(self.results.manifest.report.tolerance())
    }

    /// The cell's value in any metric, whether or not the table shows that.
    pub(crate) fn value(&self, pair: Pair, metric: Metric, group: Option<u64>) -> Option<f64> {
        let sample = if metric.is_preprocessing() {
            self.results.sample(&[], self.spec.mean, None).into()
        } else {
            self.samples.of(pair, metric, group)?
        };
        self.results.value(pair, metric, self.aggregate(), &sample)
    }

    /// `None` if there is nothing to show.
    pub(crate) fn cell(&self, pair: Pair, metric: Metric, group: Option<u64>) -> Option<Cell<'a>> {
        let results = self.results;
        let is_judged = self.spec.judge != Judge::None && group.is_none();
        let mut cell = Cell {
            pair,
            metric,
            group,
            value: Value::Blank,
            runs: 0,
            is_whole: true,
            is_exact: false,
            flag: String::new(),
            spread: None,
            ratio: None,
            printed: results.printed(pair, metric).filter(|_| is_judged),
            printed_ratio: None,
            finding: None,
        };
        if metric.is_preprocessing() {
            if pair.has_algorithm() && results.series(pair).is_none_or(Series::is_inapplicable) {
                return None;
            }
            let value = self.value(pair, metric, None);
            cell.value = value.map_or(Value::Blank, Value::Number);
            cell.flag.extend(
                results
                    .summed_tables(pair.benchmark)
                    .filter(|_| value > Some(0.0)),
            );
        } else if let Some(series) = results.series_in(pair, group)
            && results.applies(pair, metric)
        {
            self.measure(&mut cell, &series);
            self.relate_to_baseline(&mut cell);
        }
        cell.finding = self.finding(&cell);
        (cell.value != Value::Blank || cell.printed.is_some() || !cell.flag.is_empty())
            .then_some(cell)
    }

    fn measure(&self, cell: &mut Cell, series: &Series) {
        let Cell {
            pair,
            metric,
            group,
            ..
        } = *cell;
        let results = self.results;
        if series.is_inapplicable() {
            cell.value = Value::NotApplicable;
            return;
        }
        let sample = self.samples.of(pair, metric, group);
        let sample = sample.filter(|sample| sample.len() > 0);
        let has_values = || {
            series
                .runs
                .iter()
                .any(|run| metric.can_use(run, self.spec.mean))
        };
        cell.is_whole = sample.as_ref().is_some_and(|sample| sample.is_whole());
        cell.value = match &sample {
            Some(sample) => {
                cell.runs = if metric == Metric::Solved {
                    series.finished()
                } else {
                    sample.len()
                };
                cell.is_exact = results.is_exact(pair, metric, sample);
                if self.spec.statistic == Statistic::Mean {
                    cell.spread = results.spread(pair, metric, self.spec.mean, sample);
                }
                self.value_over(pair, metric, sample)
            }
            None if series.runs.is_empty() || (series.finished() > 0 && !has_values()) => {
                Value::Blank
            }
            None if series.finished() == series.runs.len() => Value::TooFew,
            None => Value::DidNotFinish,
        };

        let size = results.size(pair.benchmark, group);
        let mut flags = Vec::new();
        if !series.is_complete() {
            flags.push(series.shortfall());
        } else if series.planned < size && cell.value != Value::Blank {
            flags.push(format!("on {}", part_of(series.planned, size)));
        }
        // The benchmark's label tells how many instances are in common, but not for each group.
        let told = self
            .samples
            .narrowed_to(pair.benchmark, None)
            .filter(|_| group.is_none());
        let expected = if metric.takes_unfinished_runs() {
            series.runs.len()
        } else {
            told.unwrap_or(series.finished())
        };
        if let Some(statistic) = metric.statistic(self.spec.statistic)
            && (1..expected).contains(&cell.runs)
        {
            flags.push(format!(
                "{} of {}",
                statistic.noun(),
                grouped(cell.runs as u64)
            ));
        }
        if results.counts_otherwise(pair, metric) && cell.value != Value::Blank {
            flags.push("counted in its own way".into());
        }
        if results.is_flattered(pair, metric) {
            flags.push("with ceiling".into());
        }
        cell.flag = flags.join("; ");
    }

    fn value_over(&self, pair: Pair, metric: Metric, sample: &Sample) -> Value {
        if metric != Metric::Guarantee {
            let value = self.results.value(pair, metric, self.aggregate(), sample);
            return value.map_or(Value::Blank, Value::Number);
        }
        let (mut alpha, mut beta) = (1.0_f64, 0.0_f64);
        for record in self.results.runs_of(pair, sample).map(|run| &run.record) {
            if let Some(promise) = record.guarantee {
                (alpha, beta) = (
                    alpha.max(promise.alpha),
                    beta.max(record.in_domain_units(promise.beta)),
                );
            }
        }
        Value::Guarantee { alpha, beta }
    }

    fn baseline(&self, pair: Pair) -> Option<Pair> {
        let benchmark = match &self.spec.baseline_benchmark {
            Some(label) => self.results.find_benchmark(label)?,
            None => pair.benchmark,
        };
        Some(Pair::new(
            benchmark,
            self.results.find_algorithm(self.spec.baseline.as_ref()?)?,
        ))
    }

    fn relate_to_baseline(&self, cell: &mut Cell) {
        let Cell {
            pair,
            metric,
            group,
            ..
        } = *cell;
        let Some(baseline) = self.baseline(pair).filter(|&baseline| baseline != pair) else {
            return;
        };
        if matches!(cell.value, Value::Number(_) | Value::TooFew) && metric != Metric::Solved {
            let sample = self.samples.of_ratio([pair, baseline], metric, group);
            cell.ratio = self
                .results
                .ratio([pair, baseline], metric, self.aggregate(), &sample);
            if let Some(ratio) = cell.ratio.filter(|ratio| ratio.finite().is_some()) {
                let remark = if sample.is_paired {
                    (ratio.instances < cell.runs)
                        .then(|| format!("ratio on {}", grouped(ratio.instances as u64)))
                } else {
                    Some("ratio to other instances".into())
                };
                let flags = [
                    Some(cell.flag.clone()).filter(|flag| !flag.is_empty()),
                    remark,
                ];
                cell.flag = flags.into_iter().flatten().collect::<Vec<_>>().join("; ");
            }
        }
        let divisor = self
            .results
            .printed(baseline, metric)
            .and_then(PrintedFigure::value);
        let figures =
            (cell.printed.and_then(PrintedFigure::value)).zip(divisor.filter(|&value| value > 0.0));
        cell.printed_ratio = figures.map(|(figure, divisor)| figure / divisor);
    }
}
