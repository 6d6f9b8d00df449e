//! The paper's own networks for city navigation.

use super::java_random::JavaRandom;
use crate::citynav::CityNav;
use crate::citynav::nearest::{Cells, squared_distance};
use crate::network::{Network, Node, Point};
use crate::puzzle::SizeError;
use crate::{Cost, Query};

/// Steps of a coordinate, and of a cost, in the side of a city.
const UNIT: f64 = 1e6;
/// What a journey between cities costs besides its length.
const TOLL: f64 = 2.0 * UNIT;
/// Steps in a side of the square within which neighbours are ranked: far finer than [`UNIT`], so
/// that they rank as in the author's real numbers.
const FINE: f64 = (1 << 30) as f64;

/// The sizes of a network of cities as the first author's program builds it. The paper has 1,500
/// cities of 1,500 places.
///
/// It differs from [`CityNav`], which follows the paper's text, in its streets. Those of a place
/// lead to the five lowest-numbered other places, except that the nearest of these gives way to the
/// nearest in the whole city. Also, an arc of a ring is kept beside any parallel one, and a highway
/// is as long as the line between the two cities' corners.
///
/// ```
/// use halfway_graphs::wilt2013::Cities;
///
/// let (network, query) = Cities::new(20, 30)?.instance(0);
/// assert_eq!(network.id(query.goal) / 30, 19);
/// # Ok::<(), halfway_graphs::puzzle::SizeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cities {
    cities: u32,
    places: u32,
}

/// The places of one city, and what leads from each.
#[derive(Default)]
struct City {
    points: Vec<Point>,
    /// The heads and costs of all places' streets, place by place.
    streets: Vec<(u32, Cost)>,
    ring: Vec<(u32, Cost)>,
}

impl Cities {
    /// How many streets leave a place, and how many highways a city, besides those of the rings.
    pub const NEIGHBOURS: usize = 5;
    /// How many times the side of a city that of the country is.
    pub const SIDE: usize = 100;

    /// So many `cities` of so many `places`.
    ///
    /// # Errors
    /// If a size is beyond the limits of [`CityNav`].
    pub fn new(cities: usize, places: usize) -> Result<Self, SizeError> {
        CityNav::new(cities, places, Self::NEIGHBOURS, Self::SIDE)?;
        Ok(Self {
            cities: cities as u32,
            places: places as u32,
        })
    }

    /// The most memory that [`instance`](Self::instance) takes.
    pub fn bytes_to_generate(self) -> u64 {
        let nodes = u64::from(self.cities * self.places);
        let arcs = (nodes + u64::from(self.cities)) * (Self::NEIGHBOURS as u64 + 1);
        // The rows in both directions, two maps of the nodes, and two copies of their points.
        2 * (8 * arcs + 4 * nodes + 4 * nodes + 8 * nodes)
    }

    /// The network of `seed`, with coordinates, and its query from the first city to the last.
    /// Place p of city c has the id c · places + p. Costs are rounded up to millionths.
    #[expect(
        clippy::missing_panics_doc,
        reason = "`new` keeps the sizes far within a network's limits"
    )]
    pub fn instance(self, seed: u32) -> (Network, Query<Node>) {
        let mut random = JavaRandom::new(seed);
        let highways = self.highways(random.clone());
        let (nodes, streets) = (self.cities * self.places, self.streets());
        let arcs = (nodes + self.cities) as usize * (Self::NEIGHBOURS + 1);
        let (mut points, mut city) = (Vec::with_capacity(nodes as usize), City::default());
        let network = Network::from_rows(nodes, arcs, |id, row| {
            let place = (id % self.places) as usize;
            if place == 0 {
                city = self.draw_city(id, &mut random);
                points.extend(&city.points);
                row.extend(&highways[(id / self.places) as usize]);
            }
            row.extend(&city.streets[place * streets..][..streets]);
            row.push(city.ring[place]);
        });
        let network = network.and_then(|it| it.with_coordinates(&points));
        let network = network.expect("the sizes fit a network");
        let [start, goal] = [0, nodes - self.places].map(|hub| hub + random.below(self.places));
        let query = network.query(start, goal);
        (network.with_scale(UNIT as Cost), query)
    }

    /// How many streets leave each place.
    fn streets(self) -> usize {
        Self::NEIGHBOURS.min(self.places as usize - 1)
    }

    /// By city: the hubs that its own leads to, with the costs.
    fn highways(self, mut random: JavaRandom) -> Vec<Vec<(u32, Cost)>> {
        let draws_after_corner = u64::from(self.places) * (2 + self.streets() as u64 + 1);
        let corner = |_| {
            let corner = draw_point(&mut random);
            random.skip_fractions(draws_after_corner);
            fine(corner)
        };
        let corners: Vec<_> = (0..self.cities).map(corner).collect();
        let (cells, mut nearest) = (Cells::new(&corners), Vec::new());
        let highways_from = |from: u32| {
            cells.find_nearest(from, Self::NEIGHBOURS, &mut nearest);
            let heads = nearest.iter().map(|&(_, to)| to);
            let highway = |to: u32| {
                let length = distance(corners[from as usize], corners[to as usize]);
                let length = length / FINE * Self::SIDE as f64 * UNIT;
                (to * self.places, round_up(length + TOLL))
            };
            let next = (from + 1) % self.cities;
            heads.chain([next]).map(highway).collect()
        };
        (0..self.cities).map(highways_from).collect()
    }

    /// The next city, whose place 0 has the id `hub`.
    fn draw_city(self, hub: u32, random: &mut JavaRandom) -> City {
        let corner = draw_point(random).map(|at| at * Self::SIDE as f64);
        let offsets: Vec<_> = (0..self.places).map(|_| draw_point(random)).collect();
        let point = |offset: &[f64; 2]| [0, 1].map(|at| ((corner[at] + offset[at]) * UNIT) as i32);
        let points: Vec<_> = offsets.iter().map(point).collect();
        let offsets: Vec<_> = offsets.into_iter().map(fine).collect();

        let mut arc = |from: u32, to: u32| {
            let length = distance(points[from as usize], points[to as usize]);
            let factor = 1.0 + 0.1 * random.fraction();
            (hub + to, round_up(length * factor).max(1))
        };
        let (cells, count) = (Cells::new(&offsets), self.streets());
        let mut streets = Vec::with_capacity(count * offsets.len());
        for (from, &centre) in (0..).zip(&offsets) {
            let mut heads = [(0, 0); Self::NEIGHBOURS];
            let heads = &mut heads[..count];
            for (head, to) in heads.iter_mut().zip((0..).filter(|&to| to != from)) {
                *head = (squared_distance(centre, offsets[to as usize]), to);
            }
            heads.sort_unstable();
            if let Some((_, first)) = heads.first_mut() {
                *first = cells.nearest(from);
            }
            streets.extend(heads.iter().map(|&(_, to)| arc(from, to)));
        }
        let ring = (0..self.places).map(|from| arc(from, (from + 1) % self.places));
        City {
            ring: ring.collect(),
            streets,
            points,
        }
    }
}

/// A point of the unit square.
#[inline]
fn draw_point(random: &mut JavaRandom) -> [f64; 2] {
    [random.fraction(), random.fraction()]
}

#[inline]
fn fine(point: [f64; 2]) -> Point {
    point.map(|at| (at * FINE) as i32)
}

#[inline]
fn distance(from: Point, to: Point) -> f64 {
    (squared_distance(from, to) as i64 as f64).sqrt()
}

/// Plain x86-64 has no instruction for `ceil`, and there are 13 million arcs.
#[inline]
fn round_up(length: f64) -> Cost {
    let below = length as i64;
    below as Cost + Cost::from((below as f64) < length)
}
