//! Drawing the graph behind a search.

use super::canvas::{Canvas, Ink};
use super::scene::Backdrop;
use super::view::View;

/// Returns the radius of a node on it, and whether a node is round.
pub(super) fn draw_backdrop(canvas: &mut Canvas, view: &View, backdrop: &Backdrop) -> (f64, bool) {
    match backdrop {
        Backdrop::Grid { width, blocked } => {
            for y in 0..canvas.height {
                for x in 0..canvas.width {
                    let [column, row] = view.cell([x, y]);
                    if column >= *width
                        || blocked
                            .get(row * width + column)
                            .is_none_or(|&blocked| blocked)
                    {
                        canvas.set(x, y, Ink::Graph);
                    }
                }
            }
            (view.scale / 2.0, false)
        }
        Backdrop::Edges(edges) => {
            for &[from, to] in edges {
                canvas.line(view.pixel(from), view.pixel(to), 0.0, Ink::Graph);
            }
            let visible = edges.iter().filter(|edge| view.contains(edge[0])).count();
            let spacing = ((canvas.width * canvas.height) as f64 / visible as f64).sqrt();
            ((0.45 * spacing).clamp(0.7, 5.0), true)
        }
    }
}
