//! The nearest neighbours of points that are spread evenly over a square.

use crate::network::Point;

#[inline]
pub(crate) fn squared_distance(a: Point, b: Point) -> u64 {
    u64::from(a[0].abs_diff(b[0])).pow(2) + u64::from(a[1].abs_diff(b[1])).pow(2)
}

/// A point's squared distance and its number. The lower number wins a tie.
type Neighbour = (u64, u32);

/// Points sorted into the cells of a square grid, about two to a cell.
pub(crate) struct Cells<'a> {
    points: &'a [Point],
    corner: Point,
    cell_side: u32,
    columns: usize,
    /// The points with their numbers row by row, and where each cell's begin.
    members: Vec<(Point, u32)>,
    starts: Vec<usize>,
}

impl<'a> Cells<'a> {
    pub(crate) fn new(points: &'a [Point]) -> Self {
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        let corner = [0, 1].map(|axis| along(axis).min().unwrap_or(0));
        let offsets = [0, 1].map(|axis| along(axis).map(move |at| at.abs_diff(corner[axis])));
        let extent = offsets.into_iter().flatten().max().unwrap_or(0);
        let columns = (points.len() / 2).isqrt().max(1);
        let mut cells = Self {
            points,
            corner,
            cell_side: extent / columns as u32 + 1,
            columns,
            members: vec![Default::default(); points.len()],
            starts: vec![0; columns * columns + 1],
        };
        let places = points.iter().map(|&point| cells.place(point));
        let cell_of: Vec<_> = places.map(|[column, row]| row * columns + column).collect();
        // A counting sort, which fills each cell from its end.
        for &cell in &cell_of {
            cells.starts[cell] += 1;
        }
        for cell in 1..cells.starts.len() {
            cells.starts[cell] += cells.starts[cell - 1];
        }
        for (member, &cell) in points.iter().copied().zip(0..).zip(&cell_of) {
            cells.starts[cell] -= 1;
            cells.members[cells.starts[cell]] = member;
        }
        cells
    }

    /// Fills `nearest` with the `count` points that are nearest to number `from`, in order.
    pub(crate) fn find_nearest(&self, from: u32, count: usize, nearest: &mut Vec<Neighbour>) {
        for reach in 1..=self.columns {
            nearest.clear();
            let sure = self.sure_within(reach);
            self.visit_window(from, reach, |other| {
                nearest.extend((other.0 <= sure).then_some(other));
            });
            if nearest.len() >= count {
                break;
            }
        }
        nearest.sort_unstable();
        nearest.truncate(count);
    }

    /// The number of the point that is nearest to number `from`, or `from` if it is alone.
    pub(crate) fn nearest(&self, from: u32) -> u32 {
        let mut best = (u64::MAX, from);
        for reach in 1..=self.columns {
            self.visit_window(from, reach, |other| best = best.min(other));
            if best.0 <= self.sure_within(reach) {
                break;
            }
        }
        best.1
    }

    /// A point's column and row.
    #[inline]
    fn place(&self, point: Point) -> [usize; 2] {
        [0, 1].map(|axis| (point[axis].abs_diff(self.corner[axis]) / self.cell_side) as usize)
    }

    /// Visits the other points that lie at most `reach` cells from number `from` on both axes.
    #[inline]
    fn visit_window(&self, from: u32, reach: usize, mut visit: impl FnMut(Neighbour)) {
        let centre = self.points[from as usize];
        let around = |at: usize| at.saturating_sub(reach)..(at + reach + 1).min(self.columns);
        let [columns, rows] = self.place(centre).map(around);
        for first in rows.map(|row| row * self.columns) {
            let window = self.starts[first + columns.start]..self.starts[first + columns.end];
            for &(point, number) in &self.members[window] {
                if number != from {
                    visit((squared_distance(centre, point), number));
                }
            }
        }
    }

    /// The squared distance within which a window of this `reach` holds every point.
    fn sure_within(&self, reach: usize) -> u64 {
        if reach == self.columns {
            u64::MAX
        } else {
            (reach as u64 * u64::from(self.cell_side)).pow(2)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Seed;
    use crate::citynav::scatter;

    #[test]
    fn the_grid_finds_the_same_neighbours_as_a_scan() {
        // The small squares are full of ties and of points that coincide.
        for (count, side) in [(1, 5), (4, 1000), (60, 6), (500, 40), (500, 1 << 30)] {
            let points = scatter(count, [7, 900], side, &mut Seed(1).world());
            let (cells, mut nearest) = (Cells::new(&points), Vec::new());
            for (from, &centre) in (0..).zip(&points) {
                let distances = points.iter().map(|&point| squared_distance(centre, point));
                let mut all: Vec<_> = distances.zip(0..).filter(|&(_, to)| to != from).collect();
                all.sort_unstable();
                for neighbours in [0, 5, 16] {
                    cells.find_nearest(from, neighbours, &mut nearest);
                    assert_eq!(nearest, all[..neighbours.min(all.len())]);
                }
                assert_eq!(cells.nearest(from), all.first().map_or(from, |it| it.1));
            }
        }
    }
}
