//! Heat maps of a metric over two parameters.

use plotters::style::RGBColor;
use plotters::style::colors::colormaps::ViridisRGB;

use super::axis::AxisSpec;
use super::chart::{Chart, Series, Style, Tile};
use super::request::{Omissions, Plot};
use crate::Level;
use crate::analysis::families::Families;
use crate::analysis::results::Pair;
use crate::layout::figure::Figure;
use crate::layout::page::{Look, Marker};
use crate::model::factors::{heading, short_name};
use crate::model::number::Unit;

const NO_VALUE: RGBColor = RGBColor(232, 234, 237);

impl Plot<'_> {
    /// One for each family of benchmarks and of algorithms that has both parameters.
    pub(super) fn heatmaps(&self) -> Vec<Figure> {
        let all = self.pairs();
        let resolve = |name: &Option<String>| self.results.resolve(name.as_ref()?, &all);
        let (Some(x), Some(y)) = (resolve(&self.spec.x), resolve(&self.spec.y)) else {
            return Vec::new();
        };
        let along = [x, y];
        let families = self.results.families(&all, &along);
        let (pairs, others): (Vec<Pair>, Vec<Pair>) = all
            .iter()
            .partition(|pair| families.factors[pair].len() == 2);
        let mut maps: Vec<([&str; 2], Vec<Pair>)> = Vec::new();
        for pair in pairs {
            let names = [
                &*families.of_benchmark[&pair.benchmark],
                &families.of_algorithm[&pair],
            ];
            match maps.iter_mut().find(|map| map.0 == names) {
                Some(map) => map.1.push(pair),
                None => maps.push((names, vec![pair])),
            }
        }
        let figure = |(names, pairs): &([&str; 2], Vec<Pair>)| {
            let mut plot = self.clone();
            plot.benchmarks
                .retain(|&at| pairs.iter().any(|pair| pair.benchmark == at));
            let mut omitted = Omissions::default();
            for &pair in others
                .iter()
                .filter(|pair| plot.benchmarks.contains(&pair.benchmark))
            {
                if Some(pair.algorithm) != self.baseline() {
                    omitted.add::<()>(plot.name(pair), "without these two parameters");
                }
            }
            let chart = plot.heatmap(pairs, &families, &along, names[1], &mut omitted)?;
            let differing =
                (0..2).filter(|&part| maps.iter().any(|map| map.0[part] != names[part]));
            let which = differing
                .map(|part| names[part])
                .collect::<Vec<_>>()
                .join("-");
            plot.figure(chart, Some(&which), omitted)
        };
        maps.iter().filter_map(figure).collect()
    }

    fn heatmap(
        &self,
        pairs: &[Pair],
        families: &Families,
        along: &[String; 2],
        family: &str,
        omitted: &mut Omissions,
    ) -> Option<Chart> {
        let (metric, baseline) = (self.metric(), self.baseline());
        let level = |pair: &Pair, axis: usize| &families.factors[pair][&along[axis]];
        let levels = [0, 1].map(|axis| Level::in_order(pairs.iter().map(|pair| level(pair, axis))));
        let [x, y] = [0, 1].map(|axis| {
            AxisSpec::names(
                heading(&along[axis]),
                levels[axis].iter().map(ToString::to_string).collect(),
            )
        });
        let (unit, over) = match baseline {
            Some(baseline) => (
                Unit::Times,
                format!(" over {}", self.results.label(baseline)),
            ),
            None => (metric.unit(), String::new()),
        };
        let quantity = format!("{} of {family}{over}", self.quantity(metric));
        let title = format!(
            "{quantity}, by {} and {}",
            short_name(&along[0]),
            short_name(&along[1])
        );
        let mut chart = Chart {
            caption: self.caption(&title),
            x,
            y,
            ..Chart::default()
        };
        if self.spec.title.is_some() {
            chart.caption.note(quantity + ".");
        }

        let samples = self.samples(pairs, true);
        let is_valid = |pair: Pair| {
            self.results
                .series(pair)
                .is_some_and(|series| !series.is_inapplicable())
        };
        let point = |&pair: &Pair| {
            is_valid(pair)
                .then(|| self.point(&samples, pair, metric, baseline, omitted))
                .flatten()
        };
        let points: Vec<_> = pairs.iter().map(point).collect();
        let values = || points.iter().flatten().map(|(estimate, _)| estimate.value);
        let (least, most) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
        let colour = |value| colour(value, [least, most], metric.higher_is_better());
        for (pair, point) in pairs.iter().zip(&points) {
            let at = [0, 1].map(|axis| {
                levels[axis]
                    .iter()
                    .take_while(|&&other| other != level(pair, axis))
                    .count() as f64
            });
            chart.tiles.push(match point {
                Some((estimate, is_crossed)) => {
                    let text = unit.brief(estimate.value) + if *is_crossed { " ✕" } else { "" };
                    Tile {
                        at,
                        colour: colour(estimate.value),
                        text,
                    }
                }
                None => Tile {
                    at,
                    colour: NO_VALUE,
                    text: if is_valid(*pair) { "–" } else { "N/A" }.into(),
                },
            });
        }
        if !pairs.iter().copied().all(is_valid) {
            chart.caption.note("N/A: not applicable.");
        }
        let middle = if least > 0.0 {
            (least * most).sqrt()
        } else {
            f64::midpoint(least, most)
        };
        for value in [least, middle, most]
            .into_iter()
            .take(if most > least { 3 } else { 1 })
        {
            let look = Look::solid(colour(value), Marker::Square);
            chart.series.push(Series {
                label: unit.brief(value),
                look,
                style: Style::Points,
                dots: Vec::new(),
            });
        }
        Some(chart)
    }
}

/// The best is the lightest. The scale is logarithmic if it can be.
fn colour(value: f64, [least, most]: [f64; 2], higher_is_better: bool) -> RGBColor {
    let share = if most <= least {
        0.5
    } else if least > 0.0 {
        (value / least).ln() / (most / least).ln()
    } else {
        (value - least) / (most - least)
    };
    ViridisRGB::get_color(if higher_is_better { share } else { 1.0 - share })
}
