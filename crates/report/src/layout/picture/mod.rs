//! Pictures of where a search went.

mod backdrop;
mod canvas;
mod playback;
mod scene;
mod view;

use base64::prelude::{BASE64_STANDARD, Engine};
use plotters::style::RGBColor;

use crate::Picture;
use crate::layout::escape::xml;
use crate::layout::figure::Caption;
use crate::layout::page::{COLUMN, Key, Look, Marker, Page};
use crate::layout::wrap::wrap;
use crate::model::number::grouped;
use backdrop::draw_backdrop;
use canvas::{Canvas, Ink, LETTER_WIDTH};
pub use playback::{Playback, Side};
pub use scene::{Backdrop, Layer, Point, Scene};
use view::{SIDE, View};

/// From the bottom up.
const LAYERS: [(Ink, &str); 5] = [
    (Ink::Forward, "forward"),
    (Ink::Backward, "backward"),
    (Ink::Both, "both ways"),
    (Ink::Reopened, "reopened"),
    (Ink::Rejected, "rejected"),
];

impl Picture {
    /// Draws a scene with its `layers`: the nodes expanded forward, backward and both ways, those
    /// reopened and those rejected. If the search covers little of the graph, this is a close-up.
    pub fn draw(scene: &Scene, layers: [Layer<'_>; 5]) -> Self {
        let view = View::around(scene, layers.into_iter().flat_map(Layer::points));
        let [width, height] = view.size();
        let mut canvas = Canvas::new(width, height);
        let (radius, round) = draw_backdrop(&mut canvas, &view, &scene.backdrop);

        for (layer, (ink, _)) in layers.into_iter().zip(LAYERS) {
            let radius = if ink == Ink::Rejected {
                radius.max(1.0)
            } else {
                radius
            };
            for point in layer.points() {
                canvas.blot(view.pixel(point), radius, round, ink);
            }
        }
        for step in scene.path.windows(2) {
            canvas.line(view.pixel(step[0]), view.pixel(step[1]), 1.2, Ink::Path);
        }
        for (end, is_start) in scene.ends.into_iter().zip([true, false]) {
            canvas.blot(view.pixel(end), 7.5, is_start, Ink::Paper);
            canvas.blot(view.pixel(end), 5.5, is_start, Ink::Path);
        }
        Self {
            width,
            height,
            png: BASE64_STANDARD.encode(canvas.to_png()),
            nodes: layers.map(|layer| layer.len),
        }
    }

    fn legend(&self) -> Vec<(Ink, Marker, String)> {
        let layers = LAYERS
            .into_iter()
            .zip(self.nodes)
            .filter(|&(_, nodes)| nodes > 0);
        let layers = layers.map(|((ink, name), nodes)| {
            (
                ink,
                Marker::Square,
                format!("{} {name}", grouped(nodes as u64)),
            )
        });
        layers
            .chain([
                (Ink::Path, Marker::Circle, "start".into()),
                (Ink::Path, Marker::Square, "goal".into()),
            ])
            .collect()
    }

    /// The picture as a PNG file, with a title and a legend.
    pub fn to_png(&self, title: &str) -> Vec<u8> {
        const MARGIN: usize = 12;
        const LINE: usize = 20;
        const KEY_WIDTH: usize = 180;
        let bytes = BASE64_STANDARD.decode(&self.png).unwrap_or_default();
        let map = Canvas::from_png(&bytes, SIDE as usize).unwrap_or_else(|| Canvas::new(1, 1));
        let width = map.width.max(3 * KEY_WIDTH);
        let (title, legend) = (wrap(title, width / LETTER_WIDTH), self.legend());
        let columns = width / KEY_WIDTH;
        let map_top = MARGIN + title.len() * LINE + 4;
        let legend_top = map_top + map.height + 8;

        let mut canvas = Canvas::new(
            width + 2 * MARGIN,
            legend_top + legend.len().div_ceil(columns) * LINE + MARGIN / 2,
        );
        for (index, line) in title.iter().enumerate() {
            canvas.text(MARGIN, MARGIN + index * LINE, line);
        }
        canvas.paste(&map, MARGIN + (width - map.width) / 2, map_top);
        for (index, (ink, marker, label)) in legend.into_iter().enumerate() {
            let (left, top) = (
                MARGIN + index % columns * KEY_WIDTH,
                legend_top + index / columns * LINE,
            );
            canvas.blot(
                [left as f64 + 5.0, top as f64 + 8.0],
                5.0,
                marker == Marker::Circle,
                ink,
            );
            canvas.text(left + 16, top, &label);
        }
        canvas.to_png()
    }

    /// The picture as an SVG file, with a title and a legend.
    pub fn to_svg(&self, title: &str) -> String {
        self.svg(&Caption::new(title), true)
    }

    pub(crate) fn svg(&self, caption: &Caption, shows_caption: bool) -> String {
        let scale = f64::from(COLUMN) / self.width.max(self.height).max(1) as f64;
        let [width, height] = [self.width, self.height].map(|side| (scale * side as f64) as i32);
        let key = |(ink, marker, label): (Ink, _, _)| {
            let [red, green, blue] = ink.colour();
            Key {
                label,
                look: Look::solid(RGBColor(red, green, blue), marker),
                has_line: false,
            }
        };
        let legend = self.legend().into_iter().map(key).collect();
        let page = Page {
            width: COLUMN,
            height,
            legend,
            caption,
            shows_caption,
        };
        // The raster is a PNG already, which plotters would decode and encode again.
        let image = format!(
            r#"<image x="{}" y="{}" width="{width}" height="{height}" href="data:image/png;base64,{}"/></svg>"#,
            (COLUMN - width) / 2,
            page.top(),
            xml(&self.png),
        );
        page.to_svg(|_| Ok(())).replace("</svg>", &image)
    }
}
