//! What surrounds a plot or a picture: its title above, its legend and notes below.

use crate::layout::drawing::{
    Colour, Drawing, Marker, Place, Shape, Stroke, TextStyle, text_width,
};
use crate::layout::wrap::wrap;

pub(crate) const MARGIN: f64 = 8.0;
pub(crate) const MARKER_RADIUS: f64 = 3.7;
const LINE: f64 = 17.0;
/// The room for a marker, or a piece of line, before a legend's label.
const SAMPLE: f64 = 24.0;
const TITLE: TextStyle = TextStyle {
    size: 15.0,
    is_bold: true,
    ..TextStyle::PLAIN
};
const SOFT: TextStyle = TextStyle {
    colour: [92, 102, 112],
    ..TextStyle::PLAIN
};

/// Where a figure is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    Screen,
    /// A column of a paper, in which the caption takes the place of the title.
    Column,
}

impl Medium {
    /// In a column, this makes the letters 8 points high.
    pub(crate) fn width(self) -> f64 {
        match self {
            Self::Screen => 520.0,
            Self::Column => 386.0,
        }
    }
}

/// An entry of a legend.
#[derive(Clone, Debug)]
pub(crate) struct Key {
    pub label: String,
    pub colour: Colour,
    pub marker: Marker,
    pub line: Option<Stroke>,
}

impl Key {
    pub(crate) fn markers(&self, places: Vec<Place>, radius: f64) -> Shape {
        Shape::Markers {
            marker: self.marker,
            places,
            colour: self.colour,
            radius,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub title: String,
    pub subtitle: String,
    pub notes: Vec<String>,
}

impl Frame {
    /// The whole figure. `body` adds its shapes under those of the drawing, and its own height.
    pub(crate) fn around(
        &self,
        medium: Medium,
        legend: &[Key],
        body: impl FnOnce(&mut Drawing),
    ) -> Drawing {
        let mut drawing = Drawing {
            width: medium.width(),
            ..Drawing::default()
        };
        if medium == Medium::Screen {
            paragraph(&mut drawing, MARGIN, &self.title, TITLE);
        }
        paragraph(&mut drawing, MARGIN, &self.subtitle, SOFT);
        drawing.height += MARGIN;
        body(&mut drawing);
        draw_legend(&mut drawing, legend);
        for note in &self.notes {
            paragraph(&mut drawing, MARGIN, note, SOFT);
        }
        drawing.height += MARGIN;
        drawing
    }

    pub(crate) fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.to_owned());
        }
    }
}

/// Adds the text in the longest lines that fit.
fn paragraph(drawing: &mut Drawing, left: f64, text: &str, style: TextStyle) {
    let room = (drawing.width - left - MARGIN) / if style.is_bold { 1.1 } else { 1.0 };
    let fits = |lines: &Vec<String>| {
        lines
            .iter()
            .all(|line| text_width(line, style.size) <= room)
    };
    let mut tries = (10..=90)
        .rev()
        .step_by(4)
        .map(|characters| wrap(text, characters));
    for line in tries.find(fits).unwrap_or_default() {
        drawing.height += LINE;
        drawing
            .shapes
            .push(Shape::Text([left, drawing.height], line, style));
    }
}

fn draw_legend(drawing: &mut Drawing, keys: &[Key]) {
    let room = drawing.width - 2.0 * MARGIN;
    let widths = keys
        .iter()
        .map(|key| text_width(&key.label, TextStyle::PLAIN.size));
    let column = (widths.fold(0.0, f64::max) + SAMPLE + 14.0).min(room);
    for row in keys.chunks((room / column) as usize) {
        let top = drawing.height;
        for (index, key) in row.iter().enumerate() {
            let (left, middle) = (MARGIN + column * index as f64, top + LINE - 4.5);
            let sample = vec![vec![[left, middle], [left + SAMPLE - 4.0, middle]]];
            drawing
                .shapes
                .extend(key.line.map(|stroke| Shape::Lines(sample, stroke)));
            drawing
                .shapes
                .push(key.markers(vec![[left + SAMPLE / 2.0 - 2.0, middle]], MARKER_RADIUS));
            drawing.height = top;
            paragraph(drawing, left + SAMPLE, &key.label, TextStyle::PLAIN);
        }
        drawing.height = drawing.height.max(top + LINE);
    }
}
