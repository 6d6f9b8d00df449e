//! The plot of each algorithm's ratio to a baseline.

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Dot, Guide, Style};
use super::request::{Omissions, Plot};
use crate::analysis::results::Pair;
use crate::layout::figure::Figure;
use crate::model::number::Unit;
use crate::{Count, Metric};

impl Plot<'_> {
    pub(super) fn ratio(&self) -> Option<Figure> {
        let (results, baseline) = (self.results, self.baseline()?);
        let is_cover = |benchmark| {
            results
                .algorithm(Pair::new(benchmark, baseline))
                .lower_bound
        };
        let is_cover = self.benchmarks.iter().copied().any(is_cover);
        let count = if is_cover {
            Count::Necessary
        } else {
            Count::Expanded
        };
        let metric = self.spec.metric.unwrap_or(Metric::Count(count));
        let title = format!("{} over {}", self.quantity(metric), results.label(baseline));
        let mut chart = Chart {
            caption: self.caption(if is_cover {
                "Distance from the cover"
            } else {
                &title
            }),
            x: AxisSpec::new(title, Unit::Times, Scale::Log),
            guide: Some(Guide::Vertical(1.0)),
            ..Chart::default()
        };
        let mut omitted = Omissions::default();
        let mut pairs = self.pairs();
        pairs.retain(|&pair| {
            let is_incomparable = is_cover && results.counts_otherwise(pair, metric);
            if is_incomparable {
                omitted.add::<()>(self.name(pair), "counted in its own way");
            }
            pair.algorithm != baseline && !is_incomparable
        });
        let samples = self.samples(&pairs, false);
        let (mut names, mut series) = (Vec::new(), vec![Vec::new(); self.benchmarks.len()]);
        // The first algorithm is the top row.
        for &algorithm in self.algorithms.iter().rev() {
            let row = names.len();
            for (index, &benchmark) in self.benchmarks.iter().enumerate() {
                let pair =
                    Some(Pair::new(benchmark, algorithm)).filter(|pair| pairs.contains(pair));
                let point = pair.and_then(|pair| {
                    self.point(&samples, pair, metric, Some(baseline), &mut omitted)
                });
                let Some((ratio, is_crossed)) = point else {
                    continue;
                };
                // Benchmarks are a little apart, so that equal ratios do not hide each other.
                let offset = 0.7 * ((index as f64 + 0.5) / self.benchmarks.len() as f64 - 0.5);
                let at = [ratio.value, row as f64 - offset];
                series[index].push(Dot {
                    at,
                    bars: [ratio.interval, None],
                    is_crossed,
                    quartiles: None,
                });
                names.resize(row + 1, results.label(algorithm).to_owned());
            }
        }
        chart.y.scale = Scale::Names(names);
        for (&benchmark, dots) in self.benchmarks.iter().zip(series) {
            let look = self.palette.benchmark(&results.benchmark(benchmark).label);
            chart.add(
                results.short_benchmark_title(benchmark),
                look,
                Style::Points,
                dots,
            );
        }
        self.figure(chart, None, omitted)
    }
}
