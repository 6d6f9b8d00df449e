//! The rectangle between a chart's axes: its grid, its labels, and where values lie in it.

use super::axis::Axis;
use crate::analysis::statistics::Interval;
use crate::layout::drawing::{
    Anchor, Colour, Drawing, Place, Shape, Stroke, TextStyle, text_width,
};
use crate::layout::frame::MARGIN;
use crate::layout::wrap::wrap;

const GRID: Colour = [229, 232, 236];
const EDGE: Colour = [138, 148, 158];
const LINE: f64 = 16.0;
/// A line leaves out the points that are nearer than this to the one before.
const FINEST: f64 = 2.5;
/// About the width of a character.
const CHARACTER: f64 = 6.4;

pub(super) struct Area {
    pub axes: [Axis; 2],
    /// Where both axes start, and where they end.
    corners: [Place; 2],
}

impl Area {
    /// Adds the grid and the labels to the drawing, in a strip of this `height`.
    pub(super) fn new(
        drawing: &mut Drawing,
        height: f64,
        axes: [Axis; 2],
        titles: [&str; 2],
    ) -> Self {
        let width = |tick: &(f64, String)| text_width(&tick.1, TextStyle::PLAIN.size);
        let top = drawing.height + 4.0;
        let bottom = top + height - 44.0;
        let up = wrap(titles[1], ((bottom - top + 20.0) / CHARACTER) as usize);
        let left = MARGIN
            + LINE * up.len() as f64
            + axes[1].ticks.iter().map(width).fold(0.0, f64::max)
            + 8.0;
        let right =
            drawing.width - axes[0].ticks.last().map_or(0.0, width).max(2.0 * MARGIN) / 2.0 - 2.0;
        let area = Self {
            axes,
            corners: [[left, bottom], [right, top]],
        };

        let (mut grid, mut texts, mut taken) = (Vec::new(), Vec::new(), f64::MIN);
        for tick in &area.axes[0].ticks {
            let x = area.along(0, area.axes[0].share(tick.0));
            grid.push(vec![[x, top], [x, bottom]]);
            if x - width(tick) / 2.0 > taken + 4.0 {
                taken = x + width(tick) / 2.0;
                texts.push(([x, bottom + LINE], tick.1.clone(), Anchor::Middle));
            }
        }
        for (value, label) in &area.axes[1].ticks {
            let rise = if area.axes[1].has_rows { 0.5 } else { 0.0 };
            let [y, rule] = [*value, value + rise].map(|at| area.along(1, area.axes[1].share(at)));
            grid.push(vec![[left, rule], [right, rule]]);
            texts.push(([left - 5.0, y + 4.5], label.clone(), Anchor::End));
        }
        for (index, line) in up.into_iter().enumerate() {
            let place = [
                MARGIN + 9.0 + LINE * index as f64,
                f64::midpoint(top, bottom),
            ];
            texts.push((place, line, Anchor::Upright));
        }
        drawing.height = bottom + LINE + 2.0;
        for line in wrap(titles[0], (drawing.width / CHARACTER) as usize - 3) {
            let last = drawing.width - 2.0 - text_width(&line, TextStyle::PLAIN.size) / 2.0;
            drawing.height += LINE;
            texts.push((
                [f64::midpoint(left, right).min(last), drawing.height],
                line,
                Anchor::Middle,
            ));
        }
        drawing.height += 6.0;

        let edge = vec![vec![[left, top], [left, bottom], [right, bottom]]];
        drawing.shapes.push(Shape::Lines(grid, Stroke::thin(GRID)));
        drawing.shapes.push(Shape::Lines(edge, Stroke::thin(EDGE)));
        let texts = texts.into_iter();
        drawing
            .shapes
            .extend(texts.map(|(place, text, anchor)| {
                Shape::Text(place, text, TextStyle::anchored(anchor))
            }));
        area
    }

    /// Whether this share of an axis is within it.
    pub(super) fn holds(share: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&share)
    }

    fn along(&self, axis: usize, share: f64) -> f64 {
        let [start, end] = self.corners.map(|corner| corner[axis]);
        start + share * (end - start)
    }

    fn shares(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.axes[axis].share(point[axis]).clamp(-1e6, 1e6))
    }

    /// `None` beyond the axes.
    pub(super) fn place(&self, point: [f64; 2]) -> Option<Place> {
        let shares = self.shares(point);
        shares
            .into_iter()
            .all(Self::holds)
            .then(|| [0, 1].map(|axis| self.along(axis, shares[axis])))
    }

    /// The pieces of a line through the points that lie within the axes.
    pub(super) fn line(&self, points: impl IntoIterator<Item = [f64; 2]>) -> Vec<Vec<Place>> {
        let shares: Vec<_> = points.into_iter().map(|point| self.shares(point)).collect();
        let is_near = |a: Place, b: Place| (a[0] - b[0]).abs() + (a[1] - b[1]).abs() < FINEST;
        let mut pieces: Vec<Vec<Place>> = Vec::new();
        for ends in shares.windows(2).filter_map(|step| clip(step[0], step[1])) {
            let [from, to] = ends.map(|end| [0, 1].map(|axis| self.along(axis, end[axis])));
            match pieces.last_mut() {
                Some(piece) if is_near(piece[piece.len() - 1], to) => {}
                Some(piece) if is_near(piece[piece.len() - 1], from) => piece.push(to),
                _ => pieces.push(vec![from, to]),
            }
        }
        pieces
    }

    /// An error bar along an axis through a point, with its caps.
    pub(super) fn bar(&self, point: [f64; 2], axis: usize, interval: Interval) -> Vec<Vec<Place>> {
        let ends = [interval.low, interval.high].map(|end| {
            let mut point = point;
            point[axis] = end;
            point
        });
        let cap = |end: Place| {
            let sides = [-2.5, 2.5].map(|offset| {
                let mut side = end;
                side[1 - axis] += offset;
                side
            });
            sides.to_vec()
        };
        let caps = ends.into_iter().filter_map(|end| self.place(end)).map(cap);
        self.line(ends).into_iter().chain(caps).collect()
    }
}

/// The part of a step that lies in the unit square.
fn clip(from: [f64; 2], to: [f64; 2]) -> Option<[[f64; 2]; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for axis in 0..2 {
        let [a, b] = [-1e-9, 1.0 + 1e-9].map(|edge| (edge - from[axis]) / (to[axis] - from[axis]));
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    let at = |along: f64| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * along);
    (enter <= leave).then(|| [at(enter), at(leave)])
}
