//! Seeded graphs that look like road maps.

use rand::RngExt;

use super::{Network, NetworkBuilder, NetworkError, Point};
use crate::{Cost, Stream};

/// What the arcs of a generated road map cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RoadCost {
    /// Length over speed, which favours the main roads.
    #[default]
    TravelTime,
    /// Length alone.
    Distance,
}

/// Every `period`-th row and column is an unbroken road of this speed. The first match counts.
struct RoadClass {
    period: u32,
    speed: Cost,
}

const TOP_SPEED: Cost = 120;
const STREET_SPEED: Cost = 35;
const MAIN_ROADS: [RoadClass; 3] = [
    RoadClass {
        period: 128,
        speed: TOP_SPEED,
    },
    RoadClass {
        period: 32,
        speed: 85,
    },
    RoadClass {
        period: 8,
        speed: 55,
    },
];

/// Rows and columns are between one and four of these apart, and junctions stray by half of one.
const SPACING: i32 = 500;

/// A connected, undirected road-like graph with coordinates, in linear time and memory.
///
/// Junctions lie near the crossings of unevenly spaced rows and columns. Main roads of three speeds
/// run through; between them most streets are missing, which leaves dead ends and about 2.8 arcs a
/// junction, as in the DIMACS maps. The same stream gives the same roads under either cost.
///
/// # Errors
/// If `nodes` is 0 or above [`MAX_NODES`](super::MAX_NODES).
pub fn generate_roads(
    nodes: u32,
    cost: RoadCost,
    stream: &mut Stream,
) -> Result<Network, NetworkError> {
    let mut builder = NetworkBuilder::new(nodes)?;
    let width = nodes.isqrt();
    let points = junctions(nodes, width, stream);
    for id in 0..nodes {
        let (column, row) = (id % width, id / width);
        let ways = [
            (column > 0).then(|| (id - 1, main_road_speed(row))),
            (row > 0).then(|| (id - width, main_road_speed(column))),
        ];
        // Every junction keeps a way to an earlier one, so the map is connected.
        let kept = match ways {
            [None, _] | [_, Some((_, Some(_)))] => 1,
            [_, None] | [Some((_, Some(_))), _] => 0,
            _ => usize::from(stream.random::<bool>()),
        };
        for (way, &choice) in ways.iter().enumerate() {
            let Some((other, speed)) = choice else {
                continue;
            };
            if way == kept || speed.is_some() || stream.random_ratio(2, 5) {
                let length = winding_length(points[id as usize], points[other as usize], stream);
                let cost = match cost {
                    RoadCost::Distance => length,
                    RoadCost::TravelTime => length * TOP_SPEED / speed.unwrap_or(STREET_SPEED),
                };
                builder.add_edge(id, other, cost)?;
            }
        }
    }
    builder.build()?.with_coordinates(&points)
}

/// The most memory that [`generate_roads`] takes.
pub fn bytes_to_generate_roads(nodes: u32) -> u64 {
    // An undirected graph saves the builder a copy of the arcs, which is more than the points take.
    NetworkBuilder::peak_bytes(nodes.into(), 3 * u64::from(nodes), 0)
}

fn main_road_speed(line: u32) -> Option<Cost> {
    // The shift keeps the fastest roads off the map's border.
    let class = MAIN_ROADS
        .iter()
        .find(|class| (line + 84).is_multiple_of(class.period));
    class.map(|class| class.speed)
}

fn junctions(nodes: u32, width: u32, stream: &mut Stream) -> Vec<Point> {
    let mut lines = |count: u32| -> Vec<i32> {
        let mut position = 0;
        let next = |_| {
            position += stream.random_range(SPACING..=4 * SPACING);
            position
        };
        (0..count).map(next).collect()
    };
    let (columns, rows) = (lines(width), lines(nodes.div_ceil(width)));
    let crossing = |id: u32| [columns[(id % width) as usize], rows[(id / width) as usize]];
    let mut stray = |along: i32| along + stream.random_range(-SPACING / 2..SPACING / 2);
    (0..nodes).map(|id| crossing(id).map(&mut stray)).collect()
}

/// Up to a fifth longer than the straight line.
fn winding_length(from: Point, to: Point, stream: &mut Stream) -> Cost {
    let [dx, dy] = [0, 1].map(|axis| Cost::from(from[axis].abs_diff(to[axis])));
    let straight = (dx * dx + dy * dy).isqrt() + 1;
    straight * Cost::from(stream.random_range(100..=120_u32)) / 100
}
