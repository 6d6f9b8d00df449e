//! The plots that a config asks for.

mod area;
mod axis;
mod chart;
mod curve;
mod line_plot;
mod ratio;
mod request;
mod runs;
mod sweep;

use crate::analysis::results::Results;
use crate::layout::defaults;
use crate::layout::figure::Figure;
use crate::layout::stems::Stems;
use crate::model::spec::PlotKind;
pub use line_plot::LinePlot;
use request::Plot;

/// The figures, and a warning for each plot that was asked for and has nothing to show.
pub(crate) fn figures(results: &Results) -> (Vec<Figure>, Vec<String>) {
    let asked = &results.manifest.report.plots;
    let specs = if asked.is_empty() {
        defaults::plots(results)
    } else {
        asked.clone()
    };
    let (mut figures, mut warnings) = (Vec::new(), Vec::new());
    for spec in &specs {
        let plots = Plot::all(results, spec);
        let before = figures.len();
        for plot in &plots {
            let groups = plot.groups();
            match spec.kind {
                PlotKind::Scatter => figures.extend(plot.scatter()),
                PlotKind::Solved => figures.extend(plot.solved()),
                PlotKind::Ratio => figures.extend(plot.ratio()),
                PlotKind::Curve => figures.extend(plot.curve()),
                PlotKind::Bounds => {
                    figures.extend(groups.filter_map(|(pair, group)| plot.bounds(pair, group)));
                }
                PlotKind::Picture => {
                    figures.extend(groups.filter_map(|(pair, group)| plot.picture(pair, group)));
                }
            }
        }
        // A plot of what this profile leaves out is no surprise.
        let has_runs = plots.iter().any(|plot| plot.groups().next().is_some());
        if figures.len() == before && !asked.is_empty() && has_runs {
            warnings.push(format!("The plot {:?} has nothing to show.", spec.name));
        }
    }
    let mut stems = Stems::except(&[]);
    for figure in &mut figures {
        figure.name = stems.take(&figure.name);
    }
    (figures, warnings)
}
