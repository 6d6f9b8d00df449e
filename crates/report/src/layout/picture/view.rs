//! Which part of the plane a picture shows.

use super::scene::{Backdrop, Point, Scene};

/// The longer side of a picture, in pixels.
pub(super) const SIDE: f64 = 760.0;
/// The view reaches this share of the path's extent beyond it. That is more than most informed
/// searches do, so the pictures of one query can be compared.
const SURROUNDINGS: f64 = 0.6;

/// Maps the plane to pixels.
pub(super) struct View {
    low: Point,
    high: Point,
    /// Pixels to a unit of the plane.
    pub scale: f64,
    upwards: bool,
}

fn extent(points: impl Iterator<Item = Point>) -> (Point, Point) {
    points.fold(([f64::MAX; 2], [f64::MIN; 2]), |(low, high), point| {
        (
            [0, 1].map(|axis| low[axis].min(point[axis])),
            [0, 1].map(|axis| high[axis].max(point[axis])),
        )
    })
}

fn longer_side((low, high): (Point, Point)) -> f64 {
    (high[0] - low[0]).max(high[1] - low[1])
}

impl View {
    /// The view of a scene's path and ends, and of these `visited` places.
    pub(super) fn around(scene: &Scene, visited: impl Iterator<Item = Point>) -> Self {
        let route = || scene.path.iter().chain(&scene.ends).copied();
        let searched = extent(route().chain(visited));
        let (graph, is_grid) = match &scene.backdrop {
            Backdrop::Grid { width, blocked } => {
                let rows = blocked.len() / (*width).max(1);
                (([0.0; 2], [*width as f64 - 1.0, rows as f64 - 1.0]), true)
            }
            Backdrop::Edges(edges) => (
                extent(edges.iter().flatten().copied().chain(route())),
                false,
            ),
        };
        let (from, to) = extent(route());
        let reach = (SURROUNDINGS * longer_side((from, to))).max(longer_side(graph) / 50.0);
        let low = [0, 1].map(|axis| {
            (from[axis] - reach)
                .max(graph.0[axis])
                .min(searched.0[axis])
        });
        let high = [0, 1].map(|axis| (to[axis] + reach).min(graph.1[axis]).max(searched.1[axis]));

        if is_grid {
            let (low, high) = (
                low.map(|at| at.floor() - 0.5),
                high.map(|at| at.ceil() + 0.5),
            );
            let scale = SIDE / longer_side((low, high));
            // Whole pixels to a cell keep the cells alike.
            return Self {
                low,
                high,
                scale: if scale > 1.0 { scale.floor() } else { scale },
                upwards: false,
            };
        }
        let margin = Some(longer_side((low, high)) * 0.02)
            .filter(|&margin| margin > 0.0)
            .unwrap_or(1.0);
        let (low, high) = (low.map(|at| at - margin), high.map(|at| at + margin));
        Self {
            low,
            high,
            scale: SIDE / longer_side((low, high)),
            upwards: true,
        }
    }

    /// In pixels.
    pub(super) fn size(&self) -> [usize; 2] {
        [0, 1].map(|axis| {
            (((self.high[axis] - self.low[axis]) * self.scale).round() as usize)
                .clamp(1, SIDE as usize)
        })
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        (0..2).all(|axis| (self.low[axis]..=self.high[axis]).contains(&point[axis]))
    }

    pub(super) fn pixel(&self, [x, y]: Point) -> [f64; 2] {
        let down = if self.upwards {
            self.high[1] - y
        } else {
            y - self.low[1]
        };
        [(x - self.low[0]) * self.scale, down * self.scale]
    }

    /// The column and row of the grid's cell under a pixel.
    pub(super) fn cell(&self, pixel: [usize; 2]) -> [usize; 2] {
        [0, 1]
            .map(|axis| (self.low[axis] + (pixel[axis] as f64 + 0.5) / self.scale).round() as usize)
    }
}
