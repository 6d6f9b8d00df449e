//! The page that plotters draws a figure on: its size, its font and its legend.
//!
//! Lengths are in quarters of a point, at the size at which the figure is printed.

use std::sync::Once;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::escape::{plain, xml};
use super::figure::Caption;
use super::wrap::wrap;

/// One column of the AAAI author kit is 3.3 inches wide, and both are 7.
pub(crate) const COLUMN: i32 = 950;
pub(crate) const BOTH_COLUMNS: i32 = 2010;
/// From one line of text to the next.
pub(crate) const LINE: i32 = 44;
pub(crate) const MARKER_RADIUS: f64 = 10.0;
pub(crate) const INK: RGBColor = RGBColor(28, 33, 39);
/// The font that PDF files embed. A browser that lacks it takes one of about its width.
pub(crate) const FONT: &str = "DejaVu Sans Condensed";
/// A little over the 9 points that the kit asks for. plotters divides a size by 1.24.
const FONT_SIZE: f64 = 36.5 * 1.24;
/// The room for a marker, or a piece of line, before a legend's label.
const SAMPLE: i32 = 66;

pub(crate) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(crate) type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub(crate) fn font() -> TextStyle<'static> {
    static REGISTER: Once = Once::new();
    REGISTER.call_once(|| {
        let registered = plotters::style::register_font(
            FONT,
            FontStyle::Normal,
            dejavu::sans_condensed::regular(),
        );
        assert!(registered.is_ok(), "the font is built in");
    });
    (FONT, FONT_SIZE).into_font().color(&INK)
}

/// Text whose middle height, and whose start, middle or end, is at its place.
pub(crate) fn anchored(across: HPos) -> TextStyle<'static> {
    font().pos(Pos::new(across, VPos::Center))
}

pub(crate) fn text_width(text: &str) -> i32 {
    font().font.box_size(text).map_or(0, |size| size.0 as i32)
}

/// The text in the longest lines that fit in `room`.
pub(crate) fn lines(text: &str, room: i32) -> Vec<String> {
    let fits = |lines: &Vec<String>| lines.iter().all(|line| text_width(line) <= room);
    let most = plain(text).chars().count().clamp(4, 130);
    let mut tries = (4..=2 * most)
        .rev()
        .step_by(2)
        .map(|characters| wrap(text, characters));
    tries.find(fits).unwrap_or_else(|| wrap(text, 4))
}

/// The shapes that tell series apart where colour does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Plus,
    Bow,
}

impl Marker {
    /// Its corners around its centre, for a radius of 1. A circle has none.
    #[rustfmt::skip]
    fn corners(self) -> &'static [[f64; 2]] {
        match self {
            Self::Circle => &[],
            Self::Square => &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
            Self::Triangle => &[[0.0, -1.3], [1.25, 0.9], [-1.25, 0.9]],
            Self::Diamond => &[[0.0, -1.3], [1.3, 0.0], [0.0, 1.3], [-1.3, 0.0]],
            Self::Wedge => &[[0.0, 1.3], [-1.25, -0.9], [1.25, -0.9]],
            Self::Plus => &[
                [-0.4, -1.3], [0.4, -1.3], [0.4, -0.4], [1.3, -0.4], [1.3, 0.4], [0.4, 0.4],
                [0.4, 1.3], [-0.4, 1.3], [-0.4, 0.4], [-1.3, 0.4], [-1.3, -0.4], [-0.4, -0.4],
            ],
            Self::Bow => &[[-1.1, -1.1], [1.1, 1.1], [1.1, -1.1], [-1.1, 1.1]],
        }
    }
}

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Look {
    pub colour: RGBColor,
    pub marker: Marker,
    /// The lengths of a dash and a gap, unless its line is solid.
    pub dashes: Option<(i32, i32)>,
}

impl Look {
    /// The one at this place in the palette. The first 49 differ.
    pub(crate) fn nth(index: usize) -> Self {
        use Marker::{Bow, Circle, Diamond, Plus, Square, Triangle, Wedge};
        // Okabe and Ito's colours, which stay apart under colour blindness, less their pale yellow.
        const COLOURS: [u32; 7] = [
            0x00_72b2, 0xd5_5e00, 0x00_9e73, 0xcc_79a7, 0xe6_9f00, 0x56_b4e9, 0x28_2828,
        ];
        let [_, red, green, blue] = COLOURS[index % 7].to_be_bytes();
        let marker = [Circle, Square, Triangle, Diamond, Wedge, Plus, Bow][(index + index / 7) % 7];
        Self::solid(RGBColor(red, green, blue), marker).dashed(index / 7)
    }

    pub(crate) fn solid(colour: RGBColor, marker: Marker) -> Self {
        Self {
            colour,
            marker,
            dashes: None,
        }
    }

    /// With the dashes at this place in their list, of which the first is a solid line.
    pub(crate) fn dashed(self, index: usize) -> Self {
        Self {
            dashes: [None, Some((18, 10)), Some((5, 8)), Some((34, 10))][index % 4],
            ..self
        }
    }

    pub(crate) fn draw_marker(self, area: &Area, (x, y): (i32, i32), radius: f64) -> Drawn {
        let corner = |[across, down]: &[f64; 2]| {
            (
                x + (across * radius).round() as i32,
                y + (down * radius).round() as i32,
            )
        };
        match self.marker.corners() {
            [] => area.draw(&Circle::new((x, y), radius as i32, self.colour.filled())),
            corners => area.draw(&Polygon::new(
                corners.iter().map(corner).collect::<Vec<_>>(),
                self.colour,
            )),
        }
    }

    pub(crate) fn draw_line(self, area: &Area, points: Vec<(i32, i32)>) -> Drawn {
        let stroke = self.colour.stroke_width(5);
        match self.dashes {
            Some((dash, gap)) => area.draw(&plotters::element::DashedPathElement::new(
                points, dash, gap, stroke,
            )),
            None => area.draw(&PathElement::new(points, stroke)),
        }
    }
}

/// An entry of a legend.
pub(crate) struct Key {
    pub label: String,
    pub look: Look,
    pub has_line: bool,
}

/// A figure with a legend under it.
pub(crate) struct Page<'a> {
    pub width: i32,
    /// Without the legend.
    pub height: i32,
    pub legend: Vec<Key>,
    pub caption: &'a Caption,
    /// Whether the caption is drawn too, for a file that stands in no report.
    pub shows_caption: bool,
}

impl Page<'_> {
    /// How far down the page the figure starts.
    pub(crate) fn top(&self) -> i32 {
        LINE * self.caption_lines().len() as i32
    }

    fn caption_lines(&self) -> Vec<String> {
        let paragraphs = std::iter::once(&self.caption.title).chain(&self.caption.notes);
        let shown = paragraphs.filter(|_| self.shows_caption);
        shown.flat_map(|text| lines(text, self.width - 8)).collect()
    }

    /// The SVG file, with what `draw` puts on an area of the figure's size.
    pub(crate) fn to_svg(&self, draw: impl FnOnce(&Area) -> Drawn) -> String {
        let labels = self
            .legend
            .iter()
            .map(|key| lines(&key.label, self.width - SAMPLE - 8));
        let labels: Vec<_> = labels.collect();
        let widest = labels
            .iter()
            .flatten()
            .map(|line| text_width(line))
            .max()
            .unwrap_or(0);
        let columns = ((self.width + 16) / (widest + SAMPLE + 20)).max(1) as usize;
        let column_width = (self.width / columns as i32).min(widest + SAMPLE + 50);
        let row_height =
            |row: &[Vec<String>]| LINE * row.iter().map(Vec::len).max().unwrap_or(0).max(1) as i32;
        let legend_top = self.top() + self.height + 8;
        let height = legend_top + labels.chunks(columns).map(row_height).sum::<i32>() + 4;

        let mut svg = String::new();
        let all = |root: Area| {
            root.fill(&WHITE)?;
            for (index, line) in (0..).zip(self.caption_lines()) {
                root.draw_text(&line, &anchored(HPos::Left), (4, LINE * index + LINE / 2))?;
            }
            draw(
                &root
                    .clone()
                    .shrink((0, self.top()), (self.width, self.height)),
            )?;
            let mut y = legend_top + LINE / 2;
            for (keys, labels) in self.legend.chunks(columns).zip(labels.chunks(columns)) {
                for ((x, key), label) in (4..).step_by(column_width as usize).zip(keys).zip(labels)
                {
                    if key.has_line {
                        key.look
                            .draw_line(&root, vec![(x, y), (x + SAMPLE - 10, y)])?;
                    }
                    key.look
                        .draw_marker(&root, (x + SAMPLE / 2 - 5, y), MARKER_RADIUS)?;
                    for (index, line) in (0..).zip(label) {
                        root.draw_text(
                            line,
                            &anchored(HPos::Left),
                            (x + SAMPLE, y + LINE * index),
                        )?;
                    }
                }
                y += row_height(labels);
            }
            root.present()
        };
        let size = (self.width as u32, height as u32);
        all(SVGBackend::with_string(&mut svg, size).into_drawing_area())
            .expect("a string can be written");
        self.at_printed_size(&svg, height)
    }

    /// Gives the file its printed size and its caption, and drops what plotters repeats in each shape.
    fn at_printed_size(&self, svg: &str, height: i32) -> String {
        let (width, body) = (
            self.width,
            svg.split_once('\n').map_or("", |(_, body)| body),
        );
        let family = format!(r#" font-family="{FONT}""#);
        let repeated = [
            &family,
            r#" opacity="1""#,
            r#" stroke="none""#,
            r#" stroke-width="1""#,
        ];
        let tidy = |line: &str| {
            if line.starts_with('<') {
                repeated
                    .iter()
                    .fold(line.to_owned(), |line, part| line.replace(part, ""))
            } else {
                line.to_owned()
            }
        };
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}pt\" height=\"{}pt\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"{FONT}, Arial, Helvetica, sans-serif\"><title>{}</title><desc>{}</desc>\n{}\n",
            f64::from(width) / 4.0,
            f64::from(height) / 4.0,
            xml(&self.caption.title),
            xml(&self.caption.notes.join(" ")),
            body.lines().map(tidy).collect::<String>(),
        )
    }
}
