//! Box plots of a metric in each group of instances.

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Dot, Style};
use super::request::{Omissions, Plot};
use crate::analysis::results::Pair;
use crate::analysis::sample::SideBySide;
use crate::analysis::statistics::{Interval, quantile};
use crate::layout::figure::Figure;

/// Neighbouring groups share a box if there are more than this.
const MOST_GROUPS: usize = 26;
/// The most boxes that one column of a paper holds.
const BOXES_IN_A_COLUMN: usize = 40;

impl Plot<'_> {
    pub(super) fn boxes(&self) -> Option<Figure> {
        let (results, benchmark, metric) = (self.results, self.benchmarks[0], self.metric());
        let mut groups: Vec<_> = results.groups(benchmark).map(Some).collect();
        if groups.is_empty() {
            groups.push(None);
        }
        let size = if groups.len() > MOST_GROUPS {
            groups.len().div_ceil(MOST_GROUPS / 2)
        } else {
            1
        };
        let bins: Vec<_> = groups.chunks(size).collect();
        let are_powers =
            groups.len() > 3 && groups.iter().flatten().all(|group| group.is_power_of_two());
        let across = results
            .benchmark(benchmark)
            .grouped_by
            .as_deref()
            .unwrap_or_default();
        let title = match across {
            "" => format!("{} on each instance", metric.axis_title()),
            _ => format!("{} by the length of the query", metric.axis_title()),
        };
        let mut omitted = Omissions::default();
        let mut pairs = self.pairs();
        pairs.retain(|&pair| self.plottable(pair, metric, &mut omitted).is_some());
        let mut chart = Chart {
            caption: self.caption(&title),
            x: AxisSpec::names(
                across,
                bins.iter().map(|bin| name(bin, are_powers)).collect(),
            ),
            y: AxisSpec::of(metric, Scale::Log),
            is_wide: bins.len() * pairs.len() > BOXES_IN_A_COLUMN,
            ..Chart::default()
        };
        chart.caption.note("A box holds the middle half of the runs, its marker is their median, and its whiskers reach the least and the greatest.");
        let (samples, width) = (self.samples(&pairs, false), 0.84 / pairs.len() as f64);
        for (index, &pair) in pairs.iter().enumerate() {
            let offset = width * (index as f64 + 0.5) - 0.42;
            let boxes = bins.iter().enumerate();
            let boxes = boxes.filter_map(|(at, bin)| {
                self.one_box(&samples, pair, bin, at as f64 + offset, &mut omitted)
            });
            let label = results.label(pair.algorithm);
            chart.add(
                label.to_owned(),
                self.palette.algorithm(label),
                Style::Boxes(0.8 * width),
                boxes.collect::<Vec<_>>(),
            );
        }
        self.figure(chart, None, omitted)
    }

    fn one_box(
        &self,
        samples: &SideBySide,
        pair: Pair,
        groups: &[Option<u64>],
        x: f64,
        omitted: &mut Omissions,
    ) -> Option<Dot> {
        let (metric, mut values, mut is_crossed) = (self.metric(), Vec::new(), false);
        for &group in groups {
            let Some(sample) = samples
                .of(pair, metric, group)
                .filter(|sample| sample.len() > 0)
            else {
                return omitted.add(self.name(pair), "in groups where too few runs finished");
            };
            is_crossed |= !sample.is_whole();
            values.extend(
                self.results
                    .runs_of(pair, &sample)
                    .filter_map(|run| metric.of_run(run)),
            );
        }
        if is_crossed {
            omitted.remarks.note(
                "A cross marks a box that lacks instances, since some run on them did not finish.",
            );
        }
        let mut between = |low, high| {
            Some(Interval {
                low: quantile(&mut values, low)?,
                high: quantile(&mut values, high)?,
            })
        };
        Some(Dot {
            at: [x, between(0.5, 0.5)?.low],
            bars: [None, between(0.0, 1.0)],
            quartiles: between(0.25, 0.75),
            is_crossed,
        })
    }
}

/// "7", "0–24", or "2¹²".
fn name(groups: &[Option<u64>], are_powers: bool) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let one = |group: u64| {
        if are_powers {
            format!(
                "2{}",
                group
                    .ilog2()
                    .to_string()
                    .chars()
                    .filter_map(raised)
                    .collect::<String>()
            )
        } else {
            group.to_string()
        }
    };
    match *groups {
        [Some(only)] => one(only),
        [Some(first), .., Some(last)] => format!("{}–{}", one(first), one(last)),
        _ => String::new(),
    }
}
