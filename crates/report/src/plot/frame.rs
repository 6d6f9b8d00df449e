//! What surrounds a plot or a picture: its title above, its legend and notes below.

use std::fmt::Write;

use crate::escape::xml;
use crate::wrap::wrap;

pub(crate) const WIDTH: u32 = 520;
const MARGIN: u32 = 8;
/// About the width of a character of small print.
pub(super) const CHARACTER: u32 = 7;
const LINE: u32 = 18;

/// The shapes that tell series apart where colour does not, as paths from their centres.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Cross,
}

impl Marker {
    /// One path of all the points: an element for each would be ten times as long.
    pub(super) fn draw(self, points: &[(i32, i32)], colour: &str, crowded: bool) -> String {
        let (shape, width) = match self {
            _ if crowded && self != Self::Cross => ("h0", 3.6),
            Self::Circle => ("h0", 7.5),
            Self::Square => ("m-3-3h6v6h-6z", 1.0),
            Self::Triangle => ("m0-4l4 7h-8z", 1.0),
            Self::Diamond => ("m0-4l4 4-4 4-4-4z", 1.0),
            Self::Wedge => ("m0 4l4-7h-8z", 1.0),
            Self::Cross => ("m-5-5l10 10m0-10l-10 10", 1.4),
        };
        let mut path = String::new();
        for (x, y) in points {
            let _ = write!(path, "M{x} {y}{shape}");
        }
        let opacity = if crowded { 0.6 } else { 0.9 };
        format!(
            r#"<path d="{path}" fill="{colour}" stroke="{colour}" stroke-width="{width}" stroke-linecap="round" opacity="{opacity}"/>"#
        )
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Key {
    pub label: String,
    pub colour: [u8; 3],
    pub marker: Marker,
}

pub(super) fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02X}{green:02X}{blue:02X}")
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub title: String,
    pub subtitle: String,
    pub notes: Vec<String>,
}

impl Frame {
    /// A whole SVG file, around a `body` that is [`WIDTH`] wide and `height` high.
    pub(crate) fn around(&self, body: &str, height: u32, legend: &[Key]) -> String {
        const SOFT: &str = r##" fill="#5C6670""##;
        let mut page = Page::default();
        page.paragraph(&self.title, 58, r#" font-size="15" font-weight="bold""#);
        page.paragraph(&self.subtitle, 76, SOFT);
        let _ = write!(
            page.svg,
            r#"<g transform="translate(0 {})">{body}</g>"#,
            page.y + 8
        );
        page.y += height + 8;
        page.legend(legend);
        for note in &self.notes {
            page.paragraph(note, 76, SOFT);
        }
        let height = page.y + MARGIN + 2;
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="Helvetica,Arial,'Liberation Sans',sans-serif" font-size="13" fill="#1C2127"><rect width="100%" height="100%" fill="#FFF"/>{}</svg>
"##,
            page.svg
        )
    }
}

#[derive(Default)]
struct Page {
    svg: String,
    /// The last baseline.
    y: u32,
}

impl Page {
    fn text(&mut self, x: u32, text: &str, style: &str) {
        let _ = write!(
            self.svg,
            r#"<text x="{x}" y="{}"{style}>{}</text>"#,
            self.y,
            xml(text)
        );
    }

    fn paragraph(&mut self, text: &str, characters: usize, style: &str) {
        for line in wrap(text, characters) {
            self.y += LINE;
            self.text(MARGIN, &line, style);
        }
    }

    fn legend(&mut self, keys: &[Key]) {
        let longest = keys
            .iter()
            .map(|key| key.label.chars().count())
            .max()
            .unwrap_or(0);
        let column = (longest as u32 * CHARACTER + 32).min(WIDTH - 2 * MARGIN);
        for row in keys.chunks(((WIDTH - 2 * MARGIN) / column) as usize) {
            for (x, key) in (MARGIN..).step_by(column as usize).zip(row) {
                self.y += if x == MARGIN { LINE } else { 0 };
                self.svg += &key.marker.draw(
                    &[(x as i32 + 5, self.y as i32 - 4)],
                    &hex(key.colour),
                    false,
                );
                for (index, line) in wrap(&key.label, 72).iter().enumerate() {
                    self.y += if index > 0 { LINE } else { 0 };
                    self.text(x + 15, line, "");
                }
            }
        }
    }
}
