//! Straight-line distance over top speed, for networks with coordinates.

use halfway_graphs::network::{Network, Node, Point};
use halfway_graphs::{Cost, Direction, Graph, MAX_PATH_COST, Query};

use crate::{Heuristic, HeuristicFacts};

/// A network's coordinates, and the least that any of its arcs costs for a unit of distance: the
/// inverse of its top speed. It hands out a [`Euclidean`] heuristic for each query.
///
/// ```
/// use halfway_graphs::{Direction, network::Network};
/// use halfway_heuristics::{EuclideanTable, Heuristic};
///
/// let network = Network::from_arcs(3, [(0, 1, 35), (1, 2, 90)])?
///     .with_coordinates(&[[0, 0], [30, 0], [30, 40]])?;
/// let table = EuclideanTable::new(&network).expect("it has coordinates");
/// let query = network.query(0, 2);
/// // 50 units away, at 35 for every 30.
/// assert_eq!(table.heuristic(query).estimate(query.start, Direction::Forward), 58);
/// # Ok::<(), halfway_graphs::network::NetworkError>(())
/// ```
///
/// # Why rounding cannot break consistency
///
/// With u = 2⁻⁵³ and D the diagonal of the box around all points, a computed `pace × distance` is
/// within 4u·`pace`·D of the real one. By the triangle inequality, its values at the ends of an arc
/// of length ℓ > 0 then differ by at most `pace`·(ℓ + 8uD). The pace is the least cost / (ℓ + 32uD)
/// of any arc, which also covers its own rounding, so they differ by at most the arc's cost. Ends
/// at one point get one value. Flooring keeps this, as costs are integers. Only `+`, `×`, `÷` and
/// the square root are used, which IEEE 754 defines exactly, so all machines agree.
#[derive(Clone, Debug)]
pub struct EuclideanTable {
    points: Vec<Point>,
    pace: f64,
}

impl EuclideanTable {
    /// Finds the top speed of `network`, or `None` if it has no coordinates.
    ///
    /// An arc that costs nothing would make the top speed infinite and every estimate zero, so
    /// nodes that such arcs join count as lying at one point.
    pub fn new(network: &Network) -> Option<Self> {
        let mut points = network.coordinates()?.to_vec();
        if network.facts().least_cost == 0 {
            gather_free_neighbours(network, &mut points);
        }
        let corner = |pick: fn(i32, i32) -> i32| {
            (points.iter().copied()).reduce(|a, b| [pick(a[0], b[0]), pick(a[1], b[1])])
        };
        let margin = 16.0 * f64::EPSILON * distance(corner(i32::min)?, corner(i32::max)?);

        let mut pace = f64::INFINITY;
        for node in network.nodes() {
            network.neighbours(node, Direction::Forward, |edge| {
                let (from, to) = (points[node.index()], points[edge.to.index()]);
                if from != to {
                    pace = pace.min(edge.cost as f64 / (distance(from, to) + margin));
                }
            });
        }
        let pace = if pace.is_finite() { pace } else { 0.0 };
        Some(Self { points, pace })
    }

    /// The heuristic for one query.
    #[inline]
    pub fn heuristic(&self, query: Query<Node>) -> Euclidean<'_> {
        Euclidean {
            points: &self.points,
            pace: self.pace,
            targets: Direction::BOTH.map(|direction| self.points[query.target(direction).index()]),
        }
    }
}

/// Distance in the plane over the top speed of any arc, rounded down. Consistent, between any two
/// nodes. See [`EuclideanTable`].
#[derive(Clone, Copy, Debug)]
pub struct Euclidean<'a> {
    points: &'a [Point],
    pace: f64,
    targets: [Point; 2],
}

impl Euclidean<'_> {
    #[inline(always)]
    fn cost(&self, from: Point, to: Point) -> Cost {
        // The signed conversion is a single instruction.
        ((distance(from, to) * self.pace) as i64 as Cost).min(MAX_PATH_COST)
    }
}

impl Heuristic<Node> for Euclidean<'_> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, node: Node, direction: Direction) -> Cost {
        self.cost(self.points[node.index()], self.targets[direction.index()])
    }

    #[inline]
    fn between(&self, from: Node, to: Node) -> Cost {
        self.cost(self.points[from.index()], self.points[to.index()])
    }
}

#[inline(always)]
fn distance(from: Point, to: Point) -> f64 {
    let dx = f64::from(from[0]) - f64::from(to[0]);
    let dy = f64::from(from[1]) - f64::from(to[1]);
    (dx * dx + dy * dy).sqrt()
}

/// Moves each group of nodes that free arcs join to the point of its member with the lowest id.
fn gather_free_neighbours(network: &Network, points: &mut [Point]) {
    let mut seen = vec![false; points.len()];
    let mut stack = Vec::new();
    for root in (0..network.node_count()).map(|id| network.node(id)) {
        stack.push(root);
        while let Some(node) = stack.pop() {
            if std::mem::replace(&mut seen[node.index()], true) {
                continue;
            }
            points[node.index()] = points[root.index()];
            for direction in Direction::BOTH {
                network.neighbours(node, direction, |edge| {
                    if edge.cost == 0 {
                        stack.push(edge.to);
                    }
                });
            }
        }
    }
}
