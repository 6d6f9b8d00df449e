//! The plot of each algorithm's ratio to a baseline.

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Dot, Guide, Style};
use super::request::Plot;
use crate::Count;
use crate::Metric;
use crate::analysis::results::Pair;
use crate::layout::escape::plain;
use crate::layout::figure::Figure;
use crate::model::number::Unit;

const LONGEST_NAME: usize = 30;

impl Plot<'_> {
    pub(super) fn ratio(&self) -> Option<Figure> {
        let baseline = self.baseline()?;
        let is_cover = self.results.algorithm(baseline).lower_bound;
        let metric = self.spec.metric.unwrap_or(if is_cover {
            Metric::Count(Count::Necessary)
        } else {
            Metric::Count(Count::Expanded)
        });
        let title = format!("{} over {}", metric.axis_title(), self.algorithm(baseline));
        let mut chart = Chart {
            frame: self.frame(
                if is_cover {
                    "Distance from the cover"
                } else {
                    &title
                },
                String::new(),
            ),
            x: AxisSpec::new(format!("{title}, ratio of means"), Unit::Times, Scale::Log),
            guide: Some(Guide::Vertical(1.0)),
            ..Chart::default()
        };
        let is_ranked = |&&algorithm: &&usize| {
            algorithm != baseline && !(is_cover && self.results.counts_otherwise(algorithm, metric))
        };
        let mut names = Vec::new();
        let mut series = vec![Vec::new(); self.benchmarks.len()];
        for &algorithm in self.algorithms.iter().filter(is_ranked) {
            let mut is_drawn = false;
            for (index, &benchmark) in self.benchmarks.iter().enumerate() {
                let pair = Pair::new(benchmark, algorithm);
                let Some((ratio, is_crossed)) = self.mean(pair, metric, Some(baseline), &mut chart)
                else {
                    continue;
                };
                // Benchmarks are a little apart, so that equal ratios do not hide each other.
                let offset = 0.7 * ((index as f64 + 0.5) / self.benchmarks.len() as f64 - 0.5);
                series[index].push(Dot {
                    at: [ratio.value, -(names.len() as f64) - offset],
                    bars: [ratio.interval, None],
                    is_crossed,
                });
                is_drawn = true;
            }
            names.extend(is_drawn.then(|| shortened(self.algorithm(algorithm))));
        }
        chart.y.scale = Scale::Names(names);
        for (&benchmark, dots) in self.benchmarks.iter().zip(series) {
            chart.add(self.results.benchmark_title(benchmark), Style::Points, dots);
        }
        self.figure(chart, None)
    }
}

fn shortened(name: &str) -> String {
    let kept: String = plain(name).chars().take(LONGEST_NAME).collect();
    if name.chars().count() > LONGEST_NAME {
        kept + "…"
    } else {
        kept
    }
}
