//! A plot's spec with its labels looked up, and what all kinds of plot do alike.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::chart::Chart;
use crate::analysis::estimate::{Estimate, Term};
use crate::analysis::measure::Aggregate;
use crate::analysis::results::{Pair, Results, Series, part_of};
use crate::analysis::sample::{DEFAULT_DNF_BELOW, Rule, Sample, SideBySide};
use crate::analysis::statistics::FEWEST_INSTANCES;
use crate::layout::figure::{Caption, Figure};
use crate::layout::page::Look;
use crate::model::number::{capitalised, listed};
use crate::model::spec::{Instances, Mean, PlotKind, PlotSpec, Statistic};
use crate::{Count, Metric};

/// Gives each algorithm, and each benchmark, one look throughout a report.
#[derive(Default)]
pub(super) struct Palette {
    algorithms: RefCell<Vec<String>>,
    benchmarks: RefCell<Vec<String>>,
}

impl Palette {
    fn look(known: &RefCell<Vec<String>>, name: &str) -> Look {
        let mut known = known.borrow_mut();
        Look::nth(
            known
                .iter()
                .position(|other| other == name)
                .unwrap_or_else(|| {
                    known.push(name.to_owned());
                    known.len() - 1
                }),
        )
    }

    pub(super) fn algorithm(&self, name: &str) -> Look {
        Self::look(&self.algorithms, name)
    }

    pub(super) fn benchmark(&self, name: &str) -> Look {
        Self::look(&self.benchmarks, name)
    }
}

#[derive(Clone)]
pub(super) struct Plot<'a> {
    pub results: &'a Results<'a>,
    pub spec: &'a PlotSpec,
    pub palette: &'a Palette,
    pub benchmarks: Vec<usize>,
    pub algorithms: Vec<usize>,
    /// Whether it is one of a plot for each benchmark.
    is_one_of_several: bool,
}

impl<'a> Plot<'a> {
    /// The spec's plot, or one for each benchmark.
    pub(super) fn all(
        results: &'a Results<'a>,
        spec: &'a PlotSpec,
        palette: &'a Palette,
    ) -> Vec<Self> {
        use PlotKind::{Anytime, Bounds, Box, Picture, Solved};
        let is_one_of_several =
            spec.per_benchmark || matches!(spec.kind, Solved | Anytime | Bounds | Picture | Box);
        let plot = |benchmarks: &[usize]| Self {
            results,
            spec,
            palette,
            benchmarks: benchmarks.to_vec(),
            algorithms: results.algorithms(&spec.algorithms),
            is_one_of_several,
        };
        let benchmarks = results.benchmarks(&spec.benchmarks);
        benchmarks
            .chunks(if is_one_of_several { 1 } else { usize::MAX })
            .map(plot)
            .collect()
    }

    /// Those of its pairs that were planned.
    pub(super) fn pairs(&self) -> Vec<Pair> {
        let row = |&benchmark: &usize| {
            self.algorithms
                .iter()
                .map(move |&algorithm| Pair::new(benchmark, algorithm))
        };
        let pairs = self.benchmarks.iter().flat_map(row);
        pairs
            .filter(|&pair| self.results.series(pair).is_some())
            .collect()
    }

    pub(super) fn metric(&self) -> Metric {
        self.spec.metric.unwrap_or(Metric::Count(Count::Expanded))
    }

    pub(super) fn baseline(&self) -> Option<usize> {
        self.results.find_algorithm(self.spec.baseline.as_ref()?)
    }

    /// "Expansions", or "Median expansions".
    pub(super) fn quantity(&self, metric: Metric) -> String {
        match self
            .spec
            .statistic
            .filter(|&statistic| statistic != Statistic::Mean)
        {
            Some(statistic) => format!(
                "{} of {}",
                capitalised(statistic.noun()),
                metric.axis_title().to_lowercase()
            ),
            None => metric.axis_title().to_owned(),
        }
    }

    /// A pair's label, with its benchmark's if the plot has several.
    pub(super) fn name(&self, pair: Pair) -> String {
        let label = self.results.label(pair.algorithm);
        match self.benchmarks.len() {
            1 => label.to_owned(),
            _ => format!(
                "{label} on {}",
                self.results.benchmark(pair.benchmark).label
            ),
        }
    }

    /// Chooses the instances of the `pairs`, and of their baseline.
    pub(super) fn samples(&self, pairs: &[Pair], joins_benchmarks: bool) -> SideBySide<'a> {
        let baselines = self.baseline().into_iter().flat_map(|algorithm| {
            self.benchmarks
                .iter()
                .map(move |&at| Pair::new(at, algorithm))
        });
        let baselines: Vec<_> = baselines.filter(|pair| !pairs.contains(pair)).collect();
        let rule = Rule {
            instances: self.spec.instances.unwrap_or_default(),
            joins_benchmarks,
            ..Rule::default()
        };
        SideBySide::new(self.results, pairs.iter().copied().chain(baselines), rule)
    }

    /// The pair's runs, if the metric can be plotted for it. `omitted` is told why not.
    pub(super) fn plottable(
        &self,
        pair: Pair,
        metric: Metric,
        omitted: &mut Omissions,
    ) -> Option<&'a Series<'a>> {
        let series = self.results.series(pair)?;
        let reason = if series.is_inapplicable() {
            "not applicable"
        } else if self.results.is_flattered(pair, metric) {
            "run with a known ceiling"
        } else if !self.results.applies(pair, metric) {
            "a lower bound, with no such count"
        } else {
            if self.results.counts_otherwise(pair, metric) {
                omitted.remarks.note(format!(
                    "{} counts in its own way.",
                    self.results.label(pair.algorithm)
                ));
            }
            return Some(series);
        };
        omitted.add(self.name(pair), reason)
    }

    /// The instances behind a pair's point or box.
    pub(super) fn sample(
        &self,
        samples: &SideBySide,
        pair: Pair,
        metric: Metric,
        omitted: &mut Omissions,
    ) -> Option<Rc<Sample>> {
        let series = self.plottable(pair, metric, omitted)?;
        if metric.is_preprocessing() {
            return Some(self.results.sample(&[], Mean::Arithmetic, None).into());
        }
        let is_own = self.spec.instances == Some(Instances::Own) && !metric.takes_unfinished_runs();
        let is_few =
            is_own && (series.finished() as f64) < DEFAULT_DNF_BELOW * series.planned as f64;
        match samples
            .of(pair, metric, None)
            .filter(|sample| sample.len() > 0 && !is_few)
        {
            Some(sample) => Some(sample),
            None if series.finished() > 0
                && series
                    .finished_runs()
                    .all(|run| metric.of_run(run).is_none()) =>
            {
                omitted.add(self.name(pair), "no value")
            }
            None => omitted.add(self.name(pair), "too few runs finished"),
        }
    }

    /// A cell's value, or its ratio to `baseline`, and whether runs behind it are lacking.
    pub(super) fn point(
        &self,
        samples: &SideBySide,
        pair: Pair,
        metric: Metric,
        baseline: Option<usize>,
        omitted: &mut Omissions,
    ) -> Option<(Estimate, bool)> {
        let results = self.results;
        let aggregate = Aggregate {
            statistic: self.spec.statistic.unwrap_or_default(),
            ..Aggregate::default()
        };
        let sample = self.sample(samples, pair, metric, omitted)?;
        let estimate = match baseline.map(|algorithm| Pair { algorithm, ..pair }) {
            Some(divisor) => {
                let pairs = [pair, divisor];
                let ratio = || {
                    results.ratio(
                        pairs,
                        metric,
                        aggregate,
                        &samples.of_ratio(pairs, metric, None),
                    )
                };
                self.sample(samples, divisor, metric, omitted)
                    .and_then(|_| ratio())
            }
            None => results.estimate(&[Term::cell(pair, metric)], aggregate, &sample),
        };
        let Some(mut estimate) = estimate.filter(|estimate| estimate.finite().is_some()) else {
            return omitted.add(
                self.name(pair),
                if baseline.is_some() {
                    "no ratio to the baseline"
                } else {
                    "no value"
                },
            );
        };
        if self.spec.error_bars == Some(false) || self.spec.kind == PlotKind::Heatmap {
            estimate.interval = None;
        } else if estimate.is_sampled && estimate.instances < FEWEST_INSTANCES {
            omitted.remarks.note(format!(
                "A mean of fewer than {FEWEST_INSTANCES} instances has no bar."
            ));
        }
        let is_crossed = !estimate.is_whole && !samples.is_shared(metric);
        if is_crossed {
            omitted
                .remarks
                .note("A cross marks a value over only some instances.");
        } else if !estimate.is_whole {
            let (label, part) = (
                &results.benchmark(pair.benchmark).label,
                part_of(sample.len(), sample.asked()),
            );
            omitted.remarks.note(format!(
                "On {label}, all are over the {part} instances that all finished."
            ));
        }
        Some((estimate, is_crossed))
    }

    /// The spec's title, or else this one.
    pub(super) fn caption(&self, title: &str) -> Caption {
        Caption::new(self.spec.title.as_deref().unwrap_or(title))
    }

    /// The figure of a chart that has points, on the axes that the spec asks for. If it is one of
    /// several, it is the one for `which`.
    pub(super) fn figure(
        &self,
        mut chart: Chart,
        which: Option<&str>,
        omitted: Omissions,
    ) -> Option<Figure> {
        let spec = self.spec;
        chart
            .x
            .adjust(spec.x_scale, spec.x_range, spec.x_label.as_deref());
        chart
            .y
            .adjust(spec.y_scale, spec.y_range, spec.y_label.as_deref());
        let name = self.complete(&mut chart.caption, which);
        for note in omitted.remarks.notes {
            chart.caption.note(note);
        }
        for (reason, names) in omitted.by_reason {
            chart.caption.note(format!(
                "Not drawn: {} ({reason}).",
                listed(&names, "algorithm")
            ));
        }
        (!chart.is_empty()).then(|| chart.into_figure(name, false))
    }

    /// Says in the caption which instances it shows. Returns the stem of the figure's files.
    pub(super) fn complete(&self, caption: &mut Caption, which: Option<&str>) -> String {
        let results = self.results;
        let is_remarkable = |&&at: &&usize| {
            self.benchmarks.len() == 1
                || results.caveat(at).is_some()
                || results.benchmark(at).subset_of.is_some()
                || results.unreachable(at) > 0
        };
        let extents = self.benchmarks.iter().filter(is_remarkable);
        let extents: Vec<_> = extents
            .map(|&at| format!("{}: {}", results.benchmark_title(at), results.extent(at)))
            .collect();
        caption
            .notes
            .splice(..0, (!extents.is_empty()).then(|| extents.join("; ") + "."));
        let benchmark = self
            .is_one_of_several
            .then(|| &*results.benchmark(self.benchmarks[0]).label);
        [Some(&*self.spec.name), benchmark, which]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("-")
    }
}

/// What a plot leaves out, and what else its caption must say.
#[derive(Default)]
pub(super) struct Omissions {
    by_reason: BTreeMap<&'static str, Vec<String>>,
    pub remarks: Caption,
}

impl Omissions {
    /// Returns `None`, for the point that is not drawn.
    pub(super) fn add<T>(&mut self, name: String, reason: &'static str) -> Option<T> {
        let names = self.by_reason.entry(reason).or_default();
        if !names.contains(&name) {
            names.push(name);
        }
        None
    }
}
