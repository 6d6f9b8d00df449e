//! City navigation (Wilt and Ruml 2012): a transport network of hubs and spokes.
//!
//! Cities lie at random in a square, and each one's places in a unit square at its position. A place
//! has arcs to its nearest places and to the next in a ring, at the distance times a factor from 1
//! to 1.1. Place 0 is the city's hub. It also has arcs to the hubs of the nearest cities and of the
//! next in a ring, at the distance plus 2. The rings lead from any place to any other.
//!
//! This is the domain as the papers describe it. Their own networks have other streets, and are in
//! [`wilt2013`](crate::wilt2013).

pub(crate) mod nearest;

use std::ops::RangeInclusive;

use rand::RngExt;

use crate::network::{Network, NetworkBuilder, Point};
use crate::puzzle::{SizeError, check_size};
use crate::{Cost, Stream};
use nearest::{Cells, squared_distance};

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

    /// The most memory that [`generate`](Self::generate) takes.
    pub fn bytes_to_generate(&self) -> u64 {
        let nodes = u64::from(self.cities * self.places);
        let arcs = (nodes + u64::from(self.cities)) * (self.neighbours as u64 + 1);
        NetworkBuilder::peak_bytes(nodes, arcs, 0) + nodes * size_of::<Point>() as u64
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
