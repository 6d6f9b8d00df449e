//! Series of points on two axes.

use plotters::style::RGBColor;

use super::axis::{Axis, AxisSpec};
use crate::analysis::statistics::Interval;
use crate::layout::figure::Caption;
use crate::layout::page::Look;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Style {
    Line,
    Points,
    /// A line across the chart, at the height of its one point.
    Level,
    /// Boxes this wide, in the units of the horizontal axis.
    Boxes(f64),
}

/// A point, with what is known of its error.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dot {
    pub at: [f64; 2],
    /// Along each axis: an error bar, or a box's whiskers.
    pub bars: [Option<Interval>; 2],
    /// A box's lower and upper quartile.
    pub quartiles: Option<Interval>,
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
    pub label: String,
    pub look: Look,
    pub style: Style,
    pub dots: Vec<Dot>,
}

/// A cell of a heat map.
#[derive(Clone, Debug)]
pub(super) struct Tile {
    pub at: [f64; 2],
    pub colour: RGBColor,
    pub text: String,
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
    pub caption: Caption,
    pub x: AxisSpec,
    pub y: AxisSpec,
    pub series: Vec<Series>,
    pub tiles: Vec<Tile>,
    pub guide: Option<Guide>,
    /// Whether it takes both columns of a paper, even if it would fit in one.
    pub is_wide: bool,
}

impl Chart {
    /// Adds a series, unless it has no point.
    pub(super) fn add(
        &mut self,
        label: String,
        look: Look,
        style: Style,
        dots: impl IntoIterator<Item: Into<Dot>>,
    ) {
        let dots = dots.into_iter().map(Into::into);
        let (dots, lost): (Vec<Dot>, _) =
            dots.partition(|dot| dot.at.iter().all(|value| value.is_finite()));
        if !lost.is_empty() {
            self.caption.note(format!(
                "A point of {label} that is no finite number is left out."
            ));
        }
        if !dots.is_empty() {
            self.series.push(Series {
                label,
                look,
                style,
                dots,
            });
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.series.is_empty() && self.tiles.is_empty()
    }

    /// The axes that hold its points. The caption is told of any that they do not.
    pub(super) fn fit_axes(&mut self) -> [Axis; 2] {
        let dots = |axis: usize| {
            let placed = self
                .series
                .iter()
                .filter(move |series| axis == 1 || series.style != Style::Level);
            placed.flat_map(|series| series.dots.iter().map(move |dot| (dot, series.style)))
        };
        let [mut xs, mut ys] = [0, 1].map(|axis| {
            let ends = |(dot, style): (&Dot, Style)| {
                let at = dot.at[axis];
                let bar = dot.bars[axis].unwrap_or(Interval::point(at));
                match style {
                    Style::Boxes(_) => [at, bar.low, bar.high],
                    // The interval of a few instances can be vast, and must not squeeze the points.
                    _ => [at, bar.low.max(at / 3.0), bar.high.min(at * 3.0)],
                }
            };
            dots(axis).flat_map(ends).collect::<Vec<_>>()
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
        let axes = [Axis::fit(&xs, &self.x), Axis::fit(&ys, &self.y)];
        let any = |test: &dyn Fn(&Axis, f64) -> bool| {
            (0..2).any(|at| dots(at).any(|(dot, _)| test(&axes[at], dot.at[at])))
        };
        let has_bars =
            dots(1).any(|(dot, style)| dot.bars != [None; 2] && !matches!(style, Style::Boxes(_)));
        let notes = [
            (has_bars, "Bars are 95% intervals."),
            (
                any(&|axis, value| axis.is_log && value <= 0.0),
                "Zeros lie on the axes.",
            ),
            (
                any(&|axis, value| !(-1e-9..=1.0 + 1e-9).contains(&axis.share(value))),
                "Points beyond the axes are drawn on the edge.",
            ),
        ];
        for (_, note) in notes.into_iter().filter(|note| note.0) {
            self.caption.note(note);
        }
        axes
    }
}
