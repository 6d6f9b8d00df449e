//! Graphs whose arcs are all in memory: road maps, lattices, and any graph given as a list of arcs.
//!
//! A [`Network`] renumbers its nodes so that neighbours lie close together in memory. Callers name
//! nodes by their own *ids*, from 0, and searches see [`Node`]s; [`Network::node`] and
//! [`Network::id`] translate. DIMACS counts from 1, so a node's *number* is its id plus one. Its
//! *name* is what its file calls it, which may be any text.
//!
//! ```
//! use halfway_graphs::network::Network;
//! use halfway_graphs::{Direction, Graph};
//!
//! let network = Network::from_arcs(3, [(0, 1, 4), (1, 2, 6)])?;
//! assert_eq!(network.facts().divisor, 2);
//! network.neighbours(network.node(2), Direction::Backward, |edge| {
//!     assert_eq!((network.id(edge.to), edge.cost), (1, 6));
//! });
//! # Ok::<(), halfway_graphs::network::NetworkError>(())
//! ```

mod adjacency;
mod builder;
pub mod formats;
mod limits;
mod lookup;
mod names;
mod positions;
mod roads;
mod spelling;

use std::sync::Arc;

use rand::RngExt;

pub use builder::{NetworkBuilder, NetworkError};
pub use limits::MAX_NODES;
use limits::{MAX_ARCS, MAX_QUERIES, MAX_UNTOUCHED_NODES};
pub use roads::{RoadCost, bytes_to_generate_roads, generate_roads};

use crate::{Cost, Direction, Edge, Graph, GraphFacts, LatticePoint, Query, Stream};
use adjacency::Adjacency;
use names::{Aliases, Names};

/// A place in the plane, as `[x, y]`.
pub type Point = [i32; 2];

/// A node of a [`Network`], by its place in the network's arrays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(u32);

impl Node {
    /// The node with this [`index`](Self::index).
    #[inline(always)]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its place in an array of nodes. To name it to a user, take [`Network::name`].
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A directed graph in compressed sparse rows. Loops, parallel arcs and arcs that cost nothing are
/// all kept.
///
/// A node's neighbours come in the order of their ids, and parallel arcs cheapest first, so no
/// count depends on the order in which the arcs were listed.
#[derive(Clone, Debug)]
pub struct Network {
    /// By direction. The two share their arrays if the graph is undirected.
    arcs: [Arc<Adjacency>; 2],
    facts: GraphFacts,
    node_of_id: Vec<Node>,
    id_of_node: Vec<u32>,
    coordinates: Option<Vec<Point>>,
    lattice_points: Vec<LatticePoint>,
    names: Arc<Names>,
    aliases: Option<Arc<Aliases>>,
    /// No path may pass through the ids below this. Their arcs lead in to copies of them, which
    /// have the last ids and no way out.
    zones: u32,
}

impl Network {
    /// The network with the ids `0..nodes` and these arcs, each as `(tail, head, cost)`.
    ///
    /// # Errors
    /// As [`NetworkBuilder`].
    pub fn from_arcs(
        nodes: u32,
        arcs: impl IntoIterator<Item = (u32, u32, Cost)>,
    ) -> Result<Self, NetworkError> {
        let mut builder = NetworkBuilder::new(nodes)?;
        for (tail, head, cost) in arcs {
            builder.add_arc(tail, head, cost)?;
        }
        builder.build()
    }

    /// States that `scale` units of cost make one of the domain's own.
    #[must_use]
    pub fn with_scale(mut self, scale: Cost) -> Self {
        self.facts.scale = scale.max(1);
        self
    }

    /// How many nodes there are: at least one.
    #[inline]
    pub fn node_count(&self) -> u32 {
        self.id_of_node.len() as u32
    }

    /// How many nodes its file has. That is all of them, unless it has zones: nodes where a path
    /// may begin or end, but which it may not pass. Each zone is two nodes with one name.
    pub fn named_count(&self) -> u32 {
        self.node_count() - self.zones
    }

    /// How many arcs there are. An undirected edge is two.
    pub fn arc_count(&self) -> usize {
        self.arcs[0].arc_count()
    }

    /// How many arcs between different nodes have an arc that leads straight back, at whatever cost.
    pub fn two_way_arc_count(&self) -> usize {
        let mut last_entered = vec![u32::MAX; self.id_of_node.len()];
        let of_node = |node: u32| {
            for (tail, _) in self.arcs[1].of(node) {
                last_entered[tail as usize] = node;
            }
            let leads_back =
                |&(head, _): &(u32, Cost)| head != node && last_entered[head as usize] == node;
            self.arcs[0].of(node).filter(leads_back).count()
        };
        (0..self.node_count()).map(of_node).sum()
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> u64 {
        let copies = if self.facts.undirected { 1 } else { 2 };
        let by_node = 2 * size_of_val(&self.id_of_node[..])
            + self.coordinates().map_or(0, size_of_val)
            + size_of_val(&self.lattice_points[..]);
        (copies * self.arcs[0].bytes() + by_node) as u64
            + self.names.bytes()
            + self.aliases.as_deref().map_or(0, Aliases::bytes)
    }

    /// All nodes, in the order of their indices.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<> {
        (0..self.node_count()).map(Node)
    }

    /// The node that the builder knew as `id`.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    pub fn node(&self, id: u32) -> Node {
        self.node_of_id[id as usize]
    }

    /// The id by which the builder knew `node`.
    #[inline]
    pub fn id(&self, node: Node) -> u32 {
        self.id_of_node[node.index()]
    }

    /// The node whose id is one less than `number`.
    pub fn numbered(&self, number: u64) -> Option<Node> {
        let id = usize::try_from(number.checked_sub(1)?).ok()?;
        self.node_of_id.get(id).copied()
    }

    /// The id of `node` plus one, by which DIMACS files that are written call it.
    pub fn number(&self, node: Node) -> u32 {
        self.id(node) + 1
    }

    /// The query between two ids.
    ///
    /// # Panics
    /// If either is no id of this network.
    pub fn query(&self, start: u32, goal: u32) -> Query<Node> {
        let is_zone = goal < self.zones && goal != start;
        Query {
            start: self.node(start),
            goal: self.node(if is_zone {
                goal + self.named_count()
            } else {
                goal
            }),
        }
    }

    /// A uniform choice of two different nodes (or the only node). No path need join them.
    pub fn random_query(&self, stream: &mut Stream) -> Query<Node> {
        let nodes = self.named_count();
        let start = stream.random_range(0..nodes);
        let offset = stream.random_range(1..nodes.max(2));
        self.query(start, (start + offset) % nodes)
    }
}

impl Graph for Network {
    type State = Node;
    type StoredCost = u32;

    #[inline]
    fn facts(&self) -> GraphFacts {
        self.facts
    }

    #[inline(always)]
    fn neighbours(&self, node: Node, direction: Direction, mut visit: impl FnMut(Edge<Node>)) {
        for (to, cost) in self.arcs[direction.index()].of(node.0) {
            visit(Edge::new(Node(to), cost));
        }
    }

    #[inline(always)]
    fn index_bound(&self) -> Option<usize> {
        Some(self.id_of_node.len())
    }

    #[inline(always)]
    fn index(&self, node: Node) -> usize {
        node.index()
    }

    #[inline(always)]
    fn prefetch(&self, node: Node, direction: Direction) {
        self.arcs[direction.index()].prefetch(node.0);
    }

    #[inline]
    fn lattice_point(&self, node: Node) -> LatticePoint {
        self.lattice_points[node.index()]
    }
}
