//! Series of points on two axes, and how they are drawn.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::area::Area;
use super::axis::{Axis, AxisSpec, Scale};
use crate::analysis::statistics::Interval;
use crate::layout::drawing::{Colour, Drawing, Marker, Place, Shape, Stroke};
use crate::layout::frame::{Frame, Key, MARKER_RADIUS, Medium};

/// Okabe and Ito's colours, which stay apart under colour blindness, less their pale yellow.
const COLOURS: [Colour; 7] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    [40, 40, 40],
];
const MARKERS: [Marker; 7] = [
    Marker::Circle,
    Marker::Square,
    Marker::Triangle,
    Marker::Diamond,
    Marker::Wedge,
    Marker::Plus,
    Marker::Bow,
];
/// For each round of the colours.
const DASHES: [&[f32]; 3] = [&[], &[5.0, 3.0], &[1.5, 2.0]];
const GUIDE: Colour = [92, 102, 112];
/// Above this many points, a chart's are small, and those that cover each other are drawn once.
const CROWD: usize = 400;
/// A line of more points than this has markers on only a few.
const MARKED: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Line,
    Points,
}

/// A point, with what is known of its error.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dot {
    pub at: [f64; 2],
    /// Along each axis.
    pub bars: [Option<Interval>; 2],
    /// Whether runs behind it did not finish.
    pub is_crossed: bool,
}

impl From<(f64, f64)> for Dot {
    fn from((x, y): (f64, f64)) -> Self {
        Self {
            at: [x, y],
            ..Self::default()
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Series {
    label: String,
    dots: Vec<Dot>,
    style: Style,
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
pub(super) struct Chart {
    pub frame: Frame,
    pub x: AxisSpec,
    pub y: AxisSpec,
    pub series: Vec<Series>,
    pub guide: Option<Guide>,
}

impl Chart {
    /// Adds a series, unless it has no point.
    pub(super) fn add(
        &mut self,
        label: String,
        style: Style,
        dots: impl IntoIterator<Item: Into<Dot>>,
    ) {
        let mut dots: Vec<Dot> = dots.into_iter().map(Into::into).collect();
        dots.retain(|dot| dot.at.iter().all(|value| value.is_finite()));
        if !dots.is_empty() {
            self.series.push(Series { label, dots, style });
        }
    }

    fn dots(&self) -> impl Iterator<Item = &Dot> {
        self.series.iter().flat_map(|series| &series.dots)
    }

    pub(super) fn draw(&self, medium: Medium) -> Drawing {
        let height = match (&self.y.scale, self.guide) {
            (Scale::Names(names), _) => {
                let row = (6 * self.series.len())
                    .max(200 / names.len().max(1))
                    .clamp(22, 44);
                (50 + row * names.len()) as f64
            }
            (_, Some(Guide::Diagonal)) => 0.85 * medium.width(),
            _ => 0.65 * medium.width(),
        };
        let (axes, keys) = (self.axes(), self.keys());
        let mut frame = self.frame.clone();
        if self.dots().any(|dot| dot.bars != [None; 2]) {
            frame.note("Bars are 95% bootstrap intervals.");
        }
        let is_outside =
            |dot: &Dot| (0..2).any(|axis| !Area::holds(axes[axis].share(dot.at[axis])));
        if self.dots().any(is_outside) {
            frame.note("Some points lie beyond the axes.");
        }
        frame.around(medium, &keys, |drawing| {
            let area = Area::new(drawing, height, axes, [&self.x.title, &self.y.title]);
            let [x, y] = &area.axes;
            let guide = self.guide.map(|guide| match guide {
                Guide::Diagonal => {
                    let (low, high) = (x.low.max(y.low), x.high.min(y.high));
                    let step = |step| low + (high - low) * (f64::from(step) / 40.0).powi(4);
                    (0..=40).map(|index| [step(index); 2]).collect()
                }
                Guide::Horizontal(at) => vec![[x.low, at], [x.high, at]],
                Guide::Vertical(at) => vec![[at, y.low], [at, y.high]],
            });
            drawing
                .shapes
                .extend(guide.map(|points| Shape::Lines(area.line(points), Stroke::thin(GUIDE))));
            let loose = self
                .series
                .iter()
                .filter(|series| series.style == Style::Points);
            let is_crowded = loose.map(|series| series.dots.len()).sum::<usize>() > CROWD;
            // The largest cloud of points is drawn first, so that it hides no other.
            let mut layers: Vec<_> = self.series.iter().zip(&keys).enumerate().collect();
            layers.sort_by_key(|(_, (series, _))| Reverse(series.dots.len()));
            for (index, (series, key)) in layers {
                let phase = (index + 1) as f64 / (keys.len() + 1) as f64;
                drawing
                    .shapes
                    .extend(series.shapes(&area, key, phase, is_crowded));
            }
        })
    }

    fn keys(&self) -> Vec<Key> {
        let key = |(index, series): (usize, &Series)| {
            let colour = COLOURS[index % COLOURS.len()];
            let dashes = DASHES[index / COLOURS.len() % DASHES.len()];
            let has_line = series.style == Style::Line && series.dots.len() > 1;
            Key {
                label: series.label.clone(),
                colour,
                marker: MARKERS[(index + index / COLOURS.len()) % MARKERS.len()],
                line: has_line.then_some(Stroke {
                    colour,
                    width: 1.8,
                    dashes,
                }),
            }
        };
        self.series.iter().enumerate().map(key).collect()
    }

    fn axes(&self) -> [Axis; 2] {
        let [mut xs, mut ys] = [0, 1].map(|axis| {
            let bars = self.dots().filter_map(|dot| dot.bars[axis]);
            let ends = bars.flat_map(|bar| [bar.low, bar.high]);
            ends.chain(self.dots().map(|dot| dot.at[axis]))
                .collect::<Vec<_>>()
        });
        match self.guide {
            Some(Guide::Diagonal) => {
                xs.append(&mut ys);
                ys.clone_from(&xs);
            }
            Some(Guide::Horizontal(y)) => ys.push(y),
            Some(Guide::Vertical(x)) => xs.push(x),
            None => {}
        }
        [Axis::fit(&xs, &self.x), Axis::fit(&ys, &self.y)]
    }
}

impl Series {
    /// The `phase`, from 0 to 1, shifts the markers of a long line, so that lines that coincide
    /// can both be seen.
    fn shapes(&self, area: &Area, key: &Key, phase: f64, is_crowded: bool) -> Vec<Shape> {
        let mut shapes = Vec::new();
        let mut places: Vec<_> = self
            .dots
            .iter()
            .filter_map(|dot| area.place(dot.at))
            .collect();
        if let Some(stroke) = key.line {
            let lines = area.line(self.dots.iter().map(|dot| dot.at));
            if places.len() > MARKED {
                let drawn = lines.concat();
                let stride = (drawn.len() / 4).max(1);
                places = drawn
                    .into_iter()
                    .skip((phase * stride as f64) as usize)
                    .step_by(stride)
                    .collect();
            }
            shapes.push(Shape::Lines(lines, stroke));
        }
        let mut strokes = Vec::new();
        for dot in &self.dots {
            for (axis, bar) in dot.bars.into_iter().enumerate() {
                strokes.extend(bar.into_iter().flat_map(|bar| area.bar(dot.at, axis, bar)));
            }
            strokes.extend(
                area.place(dot.at)
                    .filter(|_| dot.is_crossed)
                    .into_iter()
                    .flat_map(cross),
            );
        }
        if !strokes.is_empty() {
            shapes.push(Shape::Lines(strokes, Stroke::thin(key.colour)));
        }
        if is_crowded {
            let mut taken = HashSet::new();
            places = places
                .into_iter()
                .map(|place| place.map(f64::round))
                .collect();
            places.retain(|place| taken.insert(place.map(|length| length as i32 / 3)));
        }
        shapes.push(key.markers(places, if is_crowded { 2.0 } else { MARKER_RADIUS }));
        shapes
    }
}

fn cross([x, y]: Place) -> [Vec<Place>; 2] {
    [-6.0, 6.0].map(|rise| vec![[x - 6.0, y - rise], [x + 6.0, y + rise]])
}
