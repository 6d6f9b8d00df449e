//! Making a network from its arcs.

use std::sync::Arc;

use super::adjacency::{Adjacency, Links};
use super::names::Names;
use super::{MAX_ARCS, MAX_NODES, Network, Node};
use crate::divisor::greatest_common_divisor;
use crate::{Cost, GraphFacts, MAX_DIMENSIONS, MAX_PATH_COST};

/// Why arcs or positions make no network. Fields hold ids; messages show numbers, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// There are no nodes, or too many.
    #[error("a graph has from 1 to {MAX_NODES} nodes, not {0}")]
    NodeCount(u64),
    /// There are too many arcs.
    #[error("a graph has at most {MAX_ARCS} arcs")]
    TooManyArcs,
    /// An arc names this id, which is no node's.
    #[error("an arc names node {}, which is beyond the last", u64::from(*.0) + 1)]
    NoSuchNode(u32),
    /// The dearest arcs out of all nodes add up to more than [`MAX_PATH_COST`].
    #[error("the costs are too large: a path could cost more than the limit of 2^56")]
    CostsTooLarge,
    /// Real costs would lose their digits when they are made whole.
    #[error("all costs are too small for the limit of 18 decimal places; multiply them")]
    CostsTooSmall,
    /// The cost of the arc between these two nodes is negative or NaN.
    #[error("the cost of the arc from node {} to node {} is negative or no number", .0 + 1, .1 + 1)]
    NoCost(u32, u32),
    /// There is not one position for each node.
    #[error("there are {positions} positions for {nodes} nodes")]
    PositionCount {
        /// How many positions were given.
        positions: usize,
        /// How many nodes there are.
        nodes: u32,
    },
    /// A lattice has no axes, or too many.
    #[error("a lattice has from 1 to {MAX_DIMENSIONS} axes, not {0}")]
    Dimensions(usize),
    /// A lattice has an arc without a twin.
    #[error("a lattice must be undirected")]
    DirectedLattice,
    /// This node lies beyond ±2^52, or off the lattice's axes.
    #[error("node {} lies outside the lattice's space", .0 + 1)]
    OutsideLattice(u32),
    /// These two nodes of a lattice lie at one point.
    #[error("nodes {} and {} lie at the same point", .0 + 1, .1 + 1)]
    SharedPoint(u32, u32),
    /// The arc between these two nodes is no edge of a lattice.
    #[error(
        "the edge between nodes {} and {} must run along one axis and cost its length",
        .0 + 1,
        .1 + 1
    )]
    NotASegment(u32, u32),
}

/// Collects the arcs of a [`Network`]. Until it builds, its memory grows with the arcs alone.
#[derive(Clone, Debug)]
pub struct NetworkBuilder {
    nodes: u32,
    tails: Vec<u32>,
    links: Links,
    merges_equal_arcs: bool,
}

impl NetworkBuilder {
    /// Begins a network with the ids `0..nodes`.
    ///
    /// # Errors
    /// If `nodes` is 0 or above [`MAX_NODES`].
    pub fn new(nodes: u32) -> Result<Self, NetworkError> {
        if !(1..=MAX_NODES).contains(&nodes) {
            return Err(NetworkError::NodeCount(nodes.into()));
        }
        Ok(Self {
            nodes,
            ..Self::unbounded()
        })
    }

    /// Takes any ids, until [`rename`](Self::rename) says how many there are.
    pub(super) fn unbounded() -> Self {
        Self {
            nodes: u32::MAX,
            tails: Vec::new(),
            links: Links::default(),
            merges_equal_arcs: false,
        }
    }

    /// Adds an arc from `tail` to `head`.
    ///
    /// # Errors
    /// If either is no id, or a limit is passed.
    #[inline]
    pub fn add_arc(&mut self, tail: u32, head: u32, cost: Cost) -> Result<(), NetworkError> {
        if tail.max(head) >= self.nodes {
            return Err(NetworkError::NoSuchNode(tail.max(head)));
        }
        if cost > MAX_PATH_COST {
            return Err(NetworkError::CostsTooLarge);
        }
        if self.tails.len() == MAX_ARCS {
            return Err(NetworkError::TooManyArcs);
        }
        self.tails.push(tail);
        self.links.push(head, cost);
        Ok(())
    }

    /// Adds an arc in each direction.
    ///
    /// # Errors
    /// As [`add_arc`](Self::add_arc).
    pub fn add_edge(&mut self, one: u32, other: u32, cost: Cost) -> Result<(), NetworkError> {
        self.add_arc(one, other, cost)?;
        self.add_arc(other, one, cost)
    }

    /// The most memory that a builder takes until it has built a network of this size.
    pub fn peak_bytes(nodes: u64, arcs: u64, greatest_cost: Cost) -> u64 {
        // A directed graph has three copies of its rows at once, and two maps of its nodes.
        let link = if greatest_cost > u32::MAX.into() {
            12
        } else {
            8
        };
        (arcs.saturating_mul(3 * link)).saturating_add(nodes.saturating_mul(3 * 4 + 2 * 4))
    }

    pub(super) fn node_count(&self) -> u32 {
        self.nodes
    }

    /// Each `(tail, head, cost)`, in the order in which they were added.
    pub(super) fn arcs(&self) -> impl Iterator<Item = (u32, u32, Cost)> + Clone {
        let arcs = self.tails.iter().zip(self.links.iter());
        arcs.map(|(&tail, (head, cost))| (tail, head, cost))
    }

    /// One of those.
    pub(super) fn arc(&self, index: usize) -> (u32, u32, Cost) {
        let (head, cost) = self.links.get(index);
        (self.tails[index], head, cost)
    }

    /// Gives each arc a new cost, from its index and its old one. None may pass [`MAX_PATH_COST`].
    pub(super) fn change_costs(&mut self, change: impl FnMut(usize, Cost) -> Cost) {
        self.links.change_costs(change);
    }

    /// Adds a copy of each id below `zones`, which takes over the arcs that enter it.
    pub(super) fn split_zones(&mut self, zones: u32) {
        if zones > 0 {
            let count = self.nodes;
            self.nodes += zones;
            self.links
                .change_heads(|head| if head < zones { head + count } else { head });
        }
    }

    /// Gives the nodes other ids, which must be below `nodes`.
    pub(super) fn rename(&mut self, nodes: u32, new_id: impl Fn(u32) -> u32) {
        self.nodes = nodes;
        for tail in &mut self.tails {
            *tail = new_id(*tail);
        }
        self.links.change_heads(new_id);
    }

    /// Has arcs with the same ends and cost built as one.
    pub(super) fn merge_equal_arcs(&mut self) {
        self.merges_equal_arcs = true;
    }

    /// Makes the network, and works out its facts.
    ///
    /// # Errors
    /// If a path could cost more than [`MAX_PATH_COST`].
    pub fn build(self) -> Result<Network, NetworkError> {
        let by_id = self.into_sorted_rows();
        let facts = facts_of(&by_id)?;

        let id_of_node = by_id.local_order();
        let mut node_of_id = vec![Node::default(); id_of_node.len()];
        for (index, &id) in id_of_node.iter().enumerate() {
            node_of_id[id as usize] = Node::from_index(index);
        }
        let renumber = |rows: &Adjacency| {
            Arc::new(rows.renumbered(&id_of_node, |id| node_of_id[id as usize].0))
        };
        let forward = renumber(&by_id);
        let backward = if facts.undirected {
            Arc::clone(&forward)
        } else {
            let reversed = by_id.reversed();
            drop(by_id);
            renumber(&reversed)
        };
        Ok(Network {
            arcs: [forward, backward],
            facts,
            node_of_id,
            id_of_node,
            coordinates: None,
            lattice_points: Vec::new(),
            names: Arc::new(Names::From(1)),
            aliases: None,
            zones: 0,
        })
    }

    fn into_sorted_rows(self) -> Adjacency {
        let mut rows = Adjacency::group(self.nodes, self.arcs());
        rows.sort(self.merges_equal_arcs);
        rows
    }
}

impl Network {
    /// The network of a generator whose ids already keep neighbours close, several times sooner
    /// than a [`NetworkBuilder`] makes it. `fill` lists the heads and costs of each id in turn, at
    /// most `arcs` in all.
    pub(crate) fn from_rows(
        nodes: u32,
        arcs: usize,
        fill: impl FnMut(u32, &mut Vec<(u32, Cost)>),
    ) -> Result<Self, NetworkError> {
        let forward = Adjacency::from_rows(nodes, arcs, fill);
        let (facts, backward) = (facts_of(&forward)?, forward.reversed());
        Ok(Self {
            arcs: [forward, backward].map(Arc::new),
            facts,
            node_of_id: (0..nodes).map(Node).collect(),
            id_of_node: (0..nodes).collect(),
            coordinates: None,
            lattice_points: Vec::new(),
            names: Arc::new(Names::From(1)),
            aliases: None,
            zones: 0,
        })
    }
}

fn facts_of(rows: &Adjacency) -> Result<GraphFacts, NetworkError> {
    let (mut least, mut greatest, mut divisor) = (Cost::MAX, 0, 0);
    // A simple path leaves each node at most once.
    let mut dearest_path: Cost = 0;
    for tail in 0..rows.node_count() {
        let mut dearest_way_out = 0;
        for (head, cost) in rows.of(tail) {
            greatest = greatest.max(cost);
            if divisor != 1 {
                divisor = greatest_common_divisor(divisor, cost);
            }
            if head != tail {
                least = least.min(cost);
                dearest_way_out = dearest_way_out.max(cost);
            }
        }
        dearest_path += dearest_way_out;
        if dearest_path > MAX_PATH_COST {
            return Err(NetworkError::CostsTooLarge);
        }
    }
    Ok(GraphFacts {
        least_cost: least.min(greatest),
        greatest_cost: greatest,
        divisor: divisor.max(1),
        undirected: rows.is_symmetric(),
        ..GraphFacts::default()
    })
}
