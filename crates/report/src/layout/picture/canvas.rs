//! A small raster of palette colours. A road map as vectors would take megabytes.

use std::io::Cursor;

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

/// A pixel's colour, as its index in [`PALETTE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ink {
    Paper,
    Graph,
    Forward,
    Backward,
    Both,
    Reopened,
    Rejected,
    Path,
}

/// The inks, then shades of grey for the edges of letters.
const PALETTE: [[u8; 3]; 12] = [
    [255, 255, 255],
    [205, 210, 216],
    [86, 180, 233],
    [240, 176, 48],
    [0, 158, 115],
    [0, 70, 140],
    [200, 40, 90],
    [20, 20, 20],
    [200, 200, 200],
    [145, 145, 145],
    [90, 90, 90],
    [30, 30, 30],
];
const FIRST_GREY: u8 = 8;
pub(super) const LETTER_WIDTH: usize = get_raster_width(FontWeight::Regular, RasterHeight::Size16);

impl Ink {
    pub(super) fn colour(self) -> [u8; 3] {
        PALETTE[self as usize]
    }
}

pub(super) struct Canvas {
    pub width: usize,
    pub height: usize,
    pixels: Vec<u8>,
}

impl Canvas {
    pub(super) fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            pixels: vec![Ink::Paper as u8; width * height],
        }
    }

    pub(super) fn set(&mut self, x: usize, y: usize, ink: Ink) {
        if x < self.width && y < self.height {
            self.pixels[y * self.width + x] = ink as u8;
        }
    }

    /// Fills the pixels whose centres are within `radius` of `centre`, and always the one under it.
    pub(super) fn blot(&mut self, centre: [f64; 2], radius: f64, round: bool, ink: Ink) {
        let [x, y] = centre;
        let span = |at: f64, end: usize| {
            (at - radius).round() as usize..((at + radius).round() as usize).min(end)
        };
        for row in span(y, self.height) {
            for column in span(x, self.width) {
                let (dx, dy) = (column as f64 + 0.5 - x, row as f64 + 0.5 - y);
                if !round || dx * dx + dy * dy <= radius * radius {
                    self.set(column, row, ink);
                }
            }
        }
        if x >= 0.0 && y >= 0.0 {
            self.set(x as usize, y as usize, ink);
        }
    }

    pub(super) fn line(&mut self, from: [f64; 2], to: [f64; 2], radius: f64, ink: Ink) {
        // Only the part on the canvas is walked, since a close-up leaves most of the graph outside.
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (axis, size) in [self.width, self.height].into_iter().enumerate() {
            let [a, b] =
                [-1.0, size as f64 + 1.0].map(|edge| (edge - from[axis]) / (to[axis] - from[axis]));
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
        if enter > leave {
            return;
        }
        let length = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()) * (leave - enter);
        let steps = (length.ceil() as usize).clamp(1, self.width + self.height);
        for step in 0..=steps {
            let along = enter + (leave - enter) * step as f64 / steps as f64;
            self.blot(
                [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * along),
                radius,
                true,
                ink,
            );
        }
    }

    pub(super) fn text(&mut self, left: usize, top: usize, text: &str) {
        let glyph = |c| get_raster(c, FontWeight::Regular, RasterHeight::Size16);
        for (index, glyph) in text
            .chars()
            .filter_map(|c| glyph(c).or_else(|| glyph('?')))
            .enumerate()
        {
            for (y, row) in (top..self.height).zip(glyph.rows()) {
                for (x, intensity) in (left + index * LETTER_WIDTH..self.width).zip(row) {
                    if let Some(shade) = (intensity / 48).min(4).checked_sub(1) {
                        self.pixels[y * self.width + x] = FIRST_GREY + shade;
                    }
                }
            }
        }
    }

    /// Copies in a canvas that fits.
    pub(super) fn paste(&mut self, other: &Self, left: usize, top: usize) {
        for (y, row) in (top..).zip(other.pixels.chunks(other.width)) {
            self.pixels[y * self.width + left..][..other.width].copy_from_slice(row);
        }
    }

    pub(super) fn to_png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(PALETTE.as_flattened());
        encoder.set_compression(png::Compression::High);
        encoder.set_filter(png::Filter::NoFilter);
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&self.pixels));
        written.expect("a canvas is never empty, and memory takes all bytes");
        bytes
    }

    /// Reads what [`Self::to_png`] wrote, if it is at most `longest` pixels each way.
    pub(super) fn from_png(bytes: &[u8], longest: usize) -> Option<Self> {
        let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().ok()?;
        let (width, height) = (reader.info().width as usize, reader.info().height as usize);
        let mut canvas = (width.max(height) <= longest).then(|| Self::new(width, height))?;
        reader.next_frame(&mut canvas.pixels).ok()?;
        Some(canvas)
    }
}
