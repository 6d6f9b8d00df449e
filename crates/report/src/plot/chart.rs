//! Drawing series of points on two axes.

use std::collections::HashSet;
use std::error::Error;

use plotters::coord::ranged1d::Ranged;
use plotters::prelude::{ChartBuilder, Color, IntoDrawingArea, LineSeries, RGBColor, SVGBackend};

use super::axis::{Axis, Scale};
use super::frame::{CHARACTER, Frame, Key, Marker, WIDTH, hex};
use crate::escape::plain;
use crate::number::Unit;

/// Okabe and Ito's colours, which stay apart under colour blindness, less their pale yellow.
const COLOURS: [[u8; 3]; 7] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    [40, 40, 40],
];
const MARKERS: [Marker; 5] = [
    Marker::Circle,
    Marker::Square,
    Marker::Triangle,
    Marker::Diamond,
    Marker::Wedge,
];
/// Above this many points, a chart's are small, and those that cover each other are drawn once.
const CROWD: usize = 400;
/// A line of more points than this has markers on only a few.
const MARKED: usize = 16;
/// plotters divides a font's size by 1.24, which makes this the frame's 13.
const FONT: (&str, f64) = ("sans-serif", 13.0 * 1.24);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Line,
    Points,
    /// Crosses in the colour of the series before, and not in the legend.
    Crosses,
}

#[derive(Clone, Debug)]
pub(super) struct Series {
    pub label: String,
    pub points: Vec<(f64, f64)>,
    pub style: Style,
}

/// A grey line to read the points against.
#[derive(Clone, Copy, Debug)]
pub(super) enum Guide {
    /// Where x equals y. Both axes then have one range.
    Diagonal,
    Horizontal(f64),
    Vertical(f64),
}

#[derive(Clone, Debug, Default)]
pub(super) struct AxisSpec {
    pub title: String,
    pub unit: Unit,
    pub scale: Scale,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Chart {
    pub frame: Frame,
    pub x: AxisSpec,
    pub y: AxisSpec,
    pub series: Vec<Series>,
    pub guide: Option<Guide>,
}

impl Chart {
    /// Adds a series, unless it has no point.
    pub(super) fn add(&mut self, label: String, style: Style, mut points: Vec<(f64, f64)>) {
        points.retain(|(x, y)| x.is_finite() && y.is_finite());
        if !points.is_empty() {
            self.series.push(Series {
                label,
                points,
                style,
            });
        }
    }

    pub(super) fn note(&mut self, note: &str) {
        if !self.frame.notes.iter().any(|known| known == note) {
            self.frame.notes.push(note.to_owned());
        }
    }

    pub(super) fn to_svg(&self) -> String {
        let height = match (&self.y.scale, self.guide) {
            (Scale::Names(names), _) => {
                60 + (200 / names.len().max(1)).clamp(22, 44) as u32 * names.len() as u32
            }
            (_, Some(Guide::Diagonal)) => 420,
            _ => 330,
        };
        let keys = self.keys();
        let body = self
            .body(height, &keys)
            .expect("drawing into a string cannot fail");
        let shown = keys.into_iter().filter(|key| key.marker != Marker::Cross);
        self.frame.around(&body, height, &shown.collect::<Vec<_>>())
    }

    fn keys(&self) -> Vec<Key> {
        let mut count = 0_usize;
        let key = |series: &Series| {
            let crosses = series.style == Style::Crosses;
            count += usize::from(!crosses);
            let index = count.saturating_sub(1);
            let marker = if crosses {
                Marker::Cross
            } else {
                MARKERS[index % MARKERS.len()]
            };
            Key {
                label: series.label.clone(),
                colour: COLOURS[index % COLOURS.len()],
                marker,
            }
        };
        self.series.iter().map(key).collect()
    }

    fn axes(&self) -> (Axis, Axis) {
        let mut xs: Vec<_> = self
            .series
            .iter()
            .flat_map(|series| &series.points)
            .map(|point| point.0)
            .collect();
        let mut ys: Vec<_> = self
            .series
            .iter()
            .flat_map(|series| &series.points)
            .map(|point| point.1)
            .collect();
        match self.guide {
            Some(Guide::Diagonal) => {
                xs.append(&mut ys);
                ys.clone_from(&xs);
            }
            Some(Guide::Horizontal(y)) => ys.push(y),
            Some(Guide::Vertical(x)) => xs.push(x),
            None => {}
        }
        let fit = |values: &[f64], spec: &AxisSpec| {
            Axis::fit(values.iter().copied(), &spec.scale, spec.unit)
        };
        (fit(&xs, &self.x), fit(&ys, &self.y))
    }

    fn body(&self, height: u32, keys: &[Key]) -> Result<String, Box<dyn Error>> {
        let (x, y) = self.axes();
        let (across, up) = (x.range(), y.range());
        let left =
            y.longest_label() as u32 * CHARACTER + if self.y.title.is_empty() { 22 } else { 42 };
        let crowded = self
            .series
            .iter()
            .filter(|series| series.style != Style::Line);
        let crowded = crowded.map(|series| series.points.len()).sum::<usize>() > CROWD;
        let (mut svg, mut markers) = (String::new(), String::new());
        {
            let area = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
            let mut builder = ChartBuilder::on(&area);
            builder
                .margin(6)
                .margin_right(20)
                .x_label_area_size(44)
                .y_label_area_size(left);
            let mut chart = builder.build_cartesian_2d(x, y)?;
            let mut mesh = chart.configure_mesh();
            mesh.max_light_lines(0)
                .bold_line_style(RGBColor(229, 232, 236))
                .axis_style(RGBColor(138, 148, 158));
            mesh.label_style(FONT)
                .x_desc(plain(&self.x.title))
                .y_desc(plain(&self.y.title))
                .draw()?;

            let guide = self.guide.map(|guide| match guide {
                Guide::Diagonal => [(across.start, up.start), (across.end, up.end)],
                Guide::Horizontal(y) => [(across.start, y), (across.end, y)],
                Guide::Vertical(x) => [(x, up.start), (x, up.end)],
            });
            if let Some(ends) = guide {
                chart.draw_series(LineSeries::new(ends, RGBColor(92, 102, 112)))?;
            }
            for (index, (series, key)) in self.series.iter().zip(keys).enumerate() {
                let mut points = series.points.clone();
                if series.style == Style::Line {
                    let near =
                        |a: (i32, i32), b: (i32, i32)| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 3;
                    points.dedup_by(|a, b| near(chart.backend_coord(a), chart.backend_coord(b)));
                    let [red, green, blue] = key.colour;
                    chart.draw_series(LineSeries::new(
                        points.clone(),
                        RGBColor(red, green, blue).stroke_width(2),
                    ))?;
                    if points.len() > MARKED {
                        // Each line has them elsewhere, so that lines that coincide can both be seen.
                        let stride = points.len() / 4;
                        let first = stride * (index + 1) / (self.series.len() + 1);
                        points = points.into_iter().skip(first).step_by(stride).collect();
                    }
                }
                let mut pixels: Vec<_> = points
                    .iter()
                    .map(|point| chart.backend_coord(point))
                    .collect();
                let mut taken = HashSet::new();
                pixels.retain(|(x, y)| !crowded || taken.insert((x / 3, y / 3)));
                markers += &key.marker.draw(&pixels, &hex(key.colour), crowded);
            }
        }
        Ok(tightened(&svg) + &markers)
    }
}

/// The elements inside plotters' `<svg>`, without the attributes that the frame sets for all.
/// Labels are safe from this, since their quotation marks are escaped.
fn tightened(svg: &str) -> String {
    let inner = svg
        .split_once('>')
        .map_or("", |(_, inner)| inner)
        .replace("</svg>", "")
        .replace('\n', "");
    let size = format!(r#" font-size="{}""#, FONT.1 / 1.24);
    let defaults = [
        r#" opacity="1""#,
        r#" stroke-width="1""#,
        r#" font-family="sans-serif""#,
        r##" fill="#000000""##,
        &size,
    ];
    defaults
        .iter()
        .fold(inner, |svg, attribute| svg.replace(attribute, ""))
}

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
            unit: Unit::Plain,
            scale: Scale::Linear,
        };
        let frame = Frame {
            title: title.to_owned(),
            ..Frame::default()
        };
        Self(Chart {
            frame,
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

    /// Makes the vertical axis logarithmic.
    pub fn log_y(mut self) -> Self {
        self.0.y.scale = Scale::Log;
        self
    }

    /// Adds a line through `points`, in their order.
    pub fn line(mut self, label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.0
            .add(label.to_owned(), Style::Line, points.into_iter().collect());
        self
    }

    /// Adds a note under the legend.
    pub fn note(mut self, note: &str) -> Self {
        self.0.note(note);
        self
    }

    /// The plot as an SVG file.
    pub fn to_svg(&self) -> String {
        self.0.to_svg()
    }
}
