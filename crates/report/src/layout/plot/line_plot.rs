//! A plot of a caller's own points.

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Style};
use crate::layout::figure::Caption;
use crate::layout::page::Look;

/// A plot of lines, in the style of the reports' own.
///
/// ```
/// use halfway_report::LinePlot;
///
/// let svg = LinePlot::new("Cost of an expansion", "States", "Nanoseconds")
///     .log_x()
///     .line("A*", [(1e5, 40.0), (1e6, 55.0), (1e7, 70.0)])
///     .to_svg();
/// assert!(svg.starts_with("<svg"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct LinePlot(Chart);

impl LinePlot {
    /// A plot with linear axes from 0, and no lines yet.
    pub fn new(title: &str, x_title: &str, y_title: &str) -> Self {
        let axis = |title: &str| AxisSpec {
            title: title.to_owned(),
            scale: Scale::Linear,
            ..AxisSpec::default()
        };
        Self(Chart {
            caption: Caption::new(title),
            x: axis(x_title),
            y: axis(y_title),
            ..Chart::default()
        })
    }

    /// Makes the horizontal axis logarithmic.
    pub fn log_x(mut self) -> Self {
        self.0.x.scale = Scale::Log;
        self
    }

    /// Adds a line through `points`, in their order.
    pub fn line(mut self, label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.0.add(
            label.to_owned(),
            Look::nth(self.0.series.len()),
            Style::Line,
            points,
        );
        self
    }

    /// Adds a note under the title.
    pub fn note(mut self, note: &str) -> Self {
        self.0.caption.note(note);
        self
    }

    /// The plot as an SVG file.
    pub fn to_svg(&self) -> String {
        self.0.clone().into_figure(String::new(), true).svg
    }
}
