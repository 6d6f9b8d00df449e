//! Contraction hierarchies (Geisberger, Sanders, Schultes and Delling 2008): the preprocessing.
//!
//! Nodes are *contracted*, that is taken out of the graph, one by one and the least important
//! first. Wherever a shortest path led through the node, a *shortcut* joins two of its neighbours.
//! Each node keeps the arcs that it had when it went, which all lead *upward*, to nodes that went
//! later. Between any two nodes some shortest path then only climbs from both ends.
//!
//! A graph that grows denser as it is contracted would take for ever. There the contraction stops,
//! and the nodes that are left are the *core*, in which every arc counts as upward. Without a core, the
//! highest nodes are the *top*, and the distances between them are kept in a table.

mod contraction;
mod layout;
mod link;
mod routes;
mod top;
mod witness;

use halfway_graphs::network::{Network, Node};
use halfway_graphs::{Cost, Direction};

use crate::cache::Key;
use crate::distances::Digraph;
use crate::{BuildError, BuildOptions, Preprocessing};
use layout::Layout;
pub use layout::UpwardArc;

/// A contraction hierarchy of a network, for the search `Ch` of `halfway-algorithms`.
///
/// It numbers the nodes anew, by *places*: the core first, and then roughly from the top down, so
/// that what every query visits lies together in memory.
#[derive(Clone, Debug)]
pub struct Hierarchy {
    layout: Layout,
    has_free_arcs: bool,
    preprocessing: Preprocessing,
}

impl Hierarchy {
    /// Contracts `network`, on one thread. The options' seed plays no part.
    ///
    /// # Errors
    /// If the work would pass the options' memory budget, or is cancelled.
    pub fn build(network: &Network, options: &BuildOptions<'_>) -> Result<Self, BuildError> {
        let graph = Digraph::copy(network, network.nodes(), &options.cancel)?;
        let is_free = |&node: &u32| {
            graph
                .arcs(Direction::Forward)
                .of(node)
                .any(|arc| arc.1 == 0)
        };
        let has_free_arcs = graph.nodes.iter().any(is_free);
        let key = graph.identify(Key::new("hierarchy"));
        let (layout, preprocessing) = options.cache.load_or_build(key, &options.cancel, || {
            let mut held = options.budget.reserve("the contraction hierarchy", 0)?;
            let contracted = contraction::contract(graph, &mut held, options)?;
            Layout::new(&contracted, &mut held)
        })?;
        Ok(Self {
            layout,
            has_free_arcs,
            preprocessing,
        })
    }

    /// What the hierarchy cost.
    pub fn preprocessing(&self) -> Preprocessing {
        self.preprocessing
    }

    /// How many nodes, and so places, there are.
    #[inline]
    pub fn node_count(&self) -> u32 {
        self.layout.node_at.len() as u32
    }

    /// How many nodes were not contracted. They have the first places.
    #[inline]
    pub fn core_size(&self) -> u32 {
        self.layout.core_size
    }

    /// How many nodes are in the top. They have the first places, from the highest down.
    #[inline]
    pub fn top_size(&self) -> u32 {
        self.layout.top.size
    }

    /// The distances from a place of the top to each of them.
    #[inline(always)]
    pub fn distances_in_top(&self, from: u32) -> &[Cost] {
        self.layout.top.row(from)
    }

    /// An end of a shortest path between two different places of the top: the upward arc at the lower
    /// one, which is followed forward from `from`, or backward from `to`.
    ///
    /// # Panics
    /// It may, if no path joins them.
    #[inline]
    pub fn step_in_top(&self, from: u32, to: u32) -> (Direction, UpwardArc) {
        let direction = Direction::BOTH[usize::from(to > from)];
        let arc = (self.upward(from.max(to), direction)).nth(self.layout.top.arc(from, to));
        (direction, arc.expect("a path joins the two"))
    }

    /// Whether an arc between two nodes costs nothing. Unpacked shortcuts can then run in circles.
    pub fn has_free_arcs(&self) -> bool {
        self.has_free_arcs
    }

    /// The place of `node`.
    #[inline]
    pub fn place(&self, node: Node) -> u32 {
        self.layout.place_of[node.index()]
    }

    /// The node at `place`.
    #[inline]
    pub fn node(&self, place: u32) -> Node {
        Node::from_index(self.layout.node_at[place as usize] as usize)
    }

    /// The upward arcs that leave `place` (forward) or enter it (backward).
    #[inline(always)]
    pub fn upward(&self, place: u32, direction: Direction) -> impl Iterator<Item = UpwardArc> {
        self.layout.side(direction).of(place)
    }

    /// A hint that the [`upward`](Self::upward) arcs of `place` will be asked for.
    #[inline(always)]
    pub fn prefetch(&self, place: u32, direction: Direction) {
        self.layout.side(direction).prefetch(place);
    }

    /// The nodes that the arc `id` of `direction` passes between its ends, from the lower end on.
    #[inline]
    pub fn unpack(
        &self,
        id: u32,
        direction: Direction,
    ) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator {
        let span = self.layout.side(direction).spans[id as usize];
        let nodes = routes::read(&self.layout.passed, span);
        nodes.map(|node| Node::from_index(node as usize))
    }
}
