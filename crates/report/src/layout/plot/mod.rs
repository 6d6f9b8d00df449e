//! The plots that a config asks for, and the scorecard's.

mod anytime;
mod axis;
mod boxes;
mod chart;
mod curve;
mod draw;
mod heatmap;
mod line_plot;
mod printed;
mod ratio;
mod request;
mod runs;

use super::defaults;
use super::figure::Figure;
use super::stems::Stems;
use crate::analysis::results::Results;
use crate::model::spec::PlotKind;
pub use line_plot::LinePlot;
pub(crate) use printed::against_printed;
use request::{Palette, Plot};

/// The figures, and a warning for each plot that was asked for and has nothing to show.
pub(crate) fn figures(results: &Results) -> (Vec<Figure>, Vec<String>) {
    let asked = &results.manifest.report.plots;
    let specs = if asked.is_empty() {
        defaults::plots(results)
    } else {
        asked.clone()
    };
    let (mut figures, mut warnings, palette) = (Vec::new(), Vec::new(), Palette::default());
    for spec in &specs {
        let mut empty = Vec::new();
        for plot in Plot::all(results, spec, &palette) {
            let (before, pairs) = (figures.len(), plot.pairs());
            match spec.kind {
                PlotKind::Scatter => figures.extend(plot.scatter()),
                PlotKind::Solved => figures.extend(plot.solved()),
                PlotKind::Anytime => figures.extend(plot.anytime()),
                PlotKind::Ratio => figures.extend(plot.ratio()),
                PlotKind::Curve => figures.extend(plot.curve()),
                PlotKind::Box => figures.extend(plot.boxes()),
                PlotKind::Heatmap => figures.extend(plot.heatmaps()),
                PlotKind::Bounds => {
                    figures.extend(pairs.iter().filter_map(|&pair| plot.bounds(pair)));
                }
                PlotKind::Picture => {
                    figures.extend(pairs.iter().filter_map(|&pair| plot.picture(pair)));
                }
            }
            // A plot of what this profile leaves out is no surprise.
            if figures.len() == before && !asked.is_empty() && !pairs.is_empty() {
                empty.extend(
                    plot.benchmarks
                        .iter()
                        .map(|&at| &results.benchmark(at).label),
                );
            }
        }
        if !empty.is_empty() {
            let place = crate::model::number::listed(&empty, "benchmark");
            warnings.push(format!(
                "The plot {:?} has nothing to show on {place}.",
                spec.name
            ));
        }
    }
    let mut stems = Stems::except(&["scorecard"]);
    for figure in &mut figures {
        figure.name = stems.take(&figure.name);
    }
    (figures, warnings)
}
