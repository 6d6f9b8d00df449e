//! City navigation (Wilt and Ruml 2012): a transport network of hubs and spokes.
//!
//! Cities lie at random in a square, and each one's places in a unit square at its position. A place
//! has arcs to its nearest places and to the next in a ring, at the distance times a factor from 1
//! to 1.1. Place 0 is the city's hub. It also has arcs to the hubs of the nearest cities and of the
//! next in a ring, at the distance plus 2. The rings lead from any place to any other.

use std::ops::RangeInclusive;

use rand::RngExt;

use crate::network::{Network, NetworkBuilder, Point};
use crate::puzzle::{SizeError, check_size};
use crate::{Cost, Stream};

/// Steps of a coordinate, and of a cost, in the side of a city.
const UNIT: i32 = 100_000;
/// What a journey between cities costs besides its length.
const TOLL: Cost = 2 * UNIT as Cost;
/// The factor on the length of a street is drawn in millionths.
const MILLION: Cost = 1_000_000;

/// The sizes of a network of cities.
///
/// ```
/// use halfway_graphs::{Seed, citynav::CityNav};
///
/// let network = CityNav::new(20, 30, 5, 100)?.generate(&mut Seed(1).world());
/// assert_eq!(network.node_count(), 600);
/// # Ok::<(), halfway_graphs::puzzle::SizeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CityNav {
    cities: u32,
    places: u32,
    neighbours: usize,
    side: i32,
}

impl CityNav {
    /// How many cities there can be, and how many places in each.
    pub const COUNTS: RangeInclusive<usize> = 1..=100_000;
    /// How many nearest neighbours a city or a place can be linked to.
    pub const NEIGHBOURS: RangeInclusive<usize> = 0..=16;
    /// How many times the side of a city that of the country can be.
    pub const SIDES: RangeInclusive<usize> = 1..=10_000;
    /// The most places in all cities together.
    pub const MAX_NODES: usize = 25_000_000;

    /// So many `cities` of so many `places`, each linked to its nearest `neighbours`, in a square of
    /// this `side`.
    ///
    /// # Errors
    /// If a size is beyond the limits above.
    pub fn new(
        cities: usize,
        places: usize,
        neighbours: usize,
        side: usize,
    ) -> Result<Self, SizeError> {
        check_size("the number of cities", cities, Self::COUNTS)?;
        check_size("the number of places in a city", places, Self::COUNTS)?;
        let nodes = cities.saturating_mul(places);
        check_size("the number of all places", nodes, 1..=Self::MAX_NODES)?;
        check_size("the number of neighbours", neighbours, Self::NEIGHBOURS)?;
        check_size("the side", side, Self::SIDES)?;
        Ok(Self {
            cities: cities as u32,
            places: places as u32,
            neighbours,
            side: side as i32,
        })
    }

    /// Draws a network, with coordinates. Place p of city c has the id c · places + p. Lengths are
    /// rounded up, so no arc costs less than the straight line.
    #[expect(
        clippy::missing_panics_doc,
        reason = "`new` keeps the sizes far within a network's limits"
    )]
    pub fn generate(&self, stream: &mut Stream) -> Network {
        const FITS: &str = "the sizes fit a network";
        let mut builder = NetworkBuilder::new(self.cities * self.places).expect(FITS);
        let corners = scatter(self.cities, [0, 0], self.side * UNIT, stream);
        let mut points = Vec::with_capacity((self.cities * self.places) as usize);
        for &corner in &corners {
            let (hub, places) = (
                points.len() as u32,
                scatter(self.places, corner, UNIT, stream),
            );
            link(&places, self.neighbours, |from, to| {
                let length = length(places[from as usize], places[to as usize]);
                let factor = MILLION + Cost::from(stream.random_range(0..MILLION as u32 / 10));
                let cost = (length * factor).div_ceil(MILLION).max(1);
                builder.add_arc(hub + from, hub + to, cost).expect(FITS);
            });
            points.extend(places);
        }
        link(&corners, self.neighbours, |from, to| {
            let (from, to) = (from * self.places, to * self.places);
            let cost = length(points[from as usize], points[to as usize]) + TOLL;
            builder.add_arc(from, to, cost).expect(FITS);
        });
        let network = builder.build().and_then(|it| it.with_coordinates(&points));
        network.expect(FITS).with_scale(UNIT as Cost)
    }
}

fn scatter(count: u32, corner: Point, side: i32, stream: &mut Stream) -> Vec<Point> {
    let point = |_| corner.map(|least| least + stream.random_range(0..side));
    (0..count).map(point).collect()
}

fn squared_distance(a: Point, b: Point) -> u64 {
    u64::from(a[0].abs_diff(b[0])).pow(2) + u64::from(a[1].abs_diff(b[1])).pow(2)
}

/// The distance, rounded up.
fn length(a: Point, b: Point) -> Cost {
    let below = squared_distance(a, b).checked_sub(1);
    below.map_or(0, |below| below.isqrt() + 1)
}

/// Links each point to its `neighbours` nearest, of which the lower number wins a tie, and to the
/// next by number.
fn link(points: &[Point], neighbours: usize, mut visit: impl FnMut(u32, u32)) {
    let cells = Cells::new(points);
    let mut nearest = Vec::with_capacity(neighbours + 1);
    for from in 0..points.len() as u32 {
        cells.find_nearest(from, neighbours, &mut nearest);
        for &(_, to) in &nearest {
            visit(from, to);
        }
        let next = (from + 1) % points.len() as u32;
        if next != from && nearest.iter().all(|&(_, to)| to != next) {
            visit(from, next);
        }
    }
}

/// Points sorted into the cells of a square grid, about three to a cell.
struct Cells<'a> {
    points: &'a [Point],
    corner: Point,
    cell_side: u32,
    columns: usize,
    /// The points' numbers row by row, and where each cell's begin.
    members: Vec<u32>,
    starts: Vec<usize>,
}

impl<'a> Cells<'a> {
    fn new(points: &'a [Point]) -> Self {
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        let corner = [0, 1].map(|axis| along(axis).min().unwrap_or(0));
        let offsets = [0, 1].map(|axis| along(axis).map(move |at| at.abs_diff(corner[axis])));
        let extent = offsets.into_iter().flatten().max().unwrap_or(0);
        let columns = (points.len() / 3).isqrt().max(1);
        let mut cells = Self {
            points,
            corner,
            cell_side: extent / columns as u32 + 1,
            columns,
            members: (0..points.len() as u32).collect(),
            starts: Vec::new(),
        };
        let cell_of = |&point| {
            cells
                .place(point)
                .iter()
                .rfold(0, |cell, at| cell * columns + at)
        };
        let cell_of: Vec<_> = points.iter().map(cell_of).collect();
        cells.members.sort_by_key(|&point| cell_of[point as usize]);
        let start = |cell| (cells.members).partition_point(|&point| cell_of[point as usize] < cell);
        cells.starts = (0..=columns * columns).map(start).collect();
        cells
    }

    /// A point's column and row.
    fn place(&self, point: Point) -> [usize; 2] {
        [0, 1].map(|axis| (point[axis].abs_diff(self.corner[axis]) / self.cell_side) as usize)
    }

    /// Fills `nearest` with the squared distances and numbers of the `count` nearest, in order.
    fn find_nearest(&self, from: u32, count: usize, nearest: &mut Vec<(u64, u32)>) {
        let centre = self.points[from as usize];
        for reach in 1..=self.columns {
            let around = |at: usize| at.saturating_sub(reach)..(at + reach + 1).min(self.columns);
            let [columns, rows] = self.place(centre).map(around);
            // Only within this distance is the window sure to hold every point.
            let sure = (reach as u64 * u64::from(self.cell_side)).pow(2);
            let sure = if reach == self.columns {
                u64::MAX
            } else {
                sure
            };
            nearest.clear();
            for first in rows.map(|row| row * self.columns) {
                let window = self.starts[first + columns.start]..self.starts[first + columns.end];
                let others = self.members[window].iter().filter(|&&to| to != from);
                let others =
                    others.map(|&to| (squared_distance(centre, self.points[to as usize]), to));
                nearest.extend(others.filter(|&(distance, _)| distance <= sure));
            }
            if nearest.len() >= count {
                break;
            }
        }
        nearest.sort_unstable();
        nearest.truncate(count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Seed;

    #[test]
    fn the_grid_finds_the_same_neighbours_as_a_scan() {
        // The small squares are full of ties and of points that coincide.
        for (count, side) in [(1, 5), (4, 1000), (60, 6), (500, 40), (500, UNIT)] {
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
            }
        }
    }
}
