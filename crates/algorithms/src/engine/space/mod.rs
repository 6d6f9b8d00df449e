//! The driver for searches that keep their nodes in queues, lists or layers of their own.

mod erased;
mod nodes;
mod numbering;
mod search;

use std::hash::Hash;
use std::ops::Index;

use halfway_graphs::{Cost, Direction, GraphFacts, INFINITE};

use super::{Closed, MemoryAccount, Queue, TieOrder};
use crate::{Limit, Ties};
use erased::{Erased, Note};
use nodes::Sides;
pub use nodes::{Child, NodeId, OpenNode, PerNode, SpaceNode};
pub use search::{SearchFacts, SpaceSearch};

/// The states that a [`SpaceSearch`] has met, numbered, with each side's g, h and parent for them.
///
/// The space generates successors, estimates them, counts, and builds paths. The search decides the
/// rest: which ways to take, where open nodes wait, and when to stop. Index the space by a
/// [`NodeId`] to read a node.
///
/// ```
/// use std::cmp::Reverse;
///
/// use halfway_algorithms::engine::{Closed, SearchFacts, SearchSpace, SpaceSearch, TieOrder};
/// use halfway_algorithms::{Guarantee, Limit};
/// use halfway_graphs::Direction;
///
/// /// Expands the node with the fewest moves left, and of those the deepest.
/// struct Speedy;
///
/// impl SpaceSearch for Speedy {
///     fn facts(&self) -> SearchFacts {
///         SearchFacts::forward(Guarantee::NONE)
///     }
///
///     fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
///         let mut open = space.queue(TieOrder::Newest);
///         space.begin(Direction::Forward);
///         loop {
///             while let Some(node) = space.next_opened(Closed::Stay) {
///                 open.push((space.moves_left(node.id), Reverse(space[node.id].g)), node);
///             }
///             let Some((_, best)) = space.pop(&mut open) else { return Ok(()) };
///             if space.report_if_target(best) {
///                 return Ok(());
///             }
///             space.expand(best)?;
///         }
///     }
/// }
///
/// halfway_algorithms::testing::check_search(&Speedy);
/// ```
pub struct SearchSpace<'a> {
    erased: &'a mut dyn Erased,
    sides: Sides,
    nodes: PerNode<SpaceNode>,
    /// Those of the last expansion, and how many have been handed out.
    children: Vec<Child>,
    handed_out: usize,
    estimates: Vec<Cost>,
    incumbent: Cost,
    lower_bound: Option<Cost>,
    graph: GraphFacts,
    ties: Ties,
    account: MemoryAccount,
}

impl Index<NodeId> for SearchSpace<'_> {
    type Output = SpaceNode;

    #[inline(always)]
    fn index(&self, id: NodeId) -> &SpaceNode {
        &self.nodes[id]
    }
}

/// Generating and opening nodes.
impl<'a> SearchSpace<'a> {
    fn new(
        erased: &'a mut dyn Erased,
        sides: Sides,
        graph: GraphFacts,
        ties: Ties,
        account: MemoryAccount,
    ) -> Self {
        Self {
            erased,
            sides,
            nodes: PerNode::new(&account),
            children: Vec::new(),
            handed_out: 0,
            estimates: Vec::new(),
            incumbent: INFINITE,
            lower_bound: None,
            graph,
            ties,
            account,
        }
    }

    /// Returns the origin of `direction`, and makes it the next [child](Self::next_child), at a cost
    /// of 0, unless it is a dead end. So a search opens its origins as it opens any node.
    ///
    /// # Panics
    /// If a search that only runs forward begins backward.
    pub fn begin(&mut self, direction: Direction) -> NodeId {
        assert!(
            direction.index() as u32 <= self.sides.bits,
            "the search's facts say that it runs forward"
        );
        let id = self.erased.origin(direction, &mut self.nodes);
        if self[id].h != INFINITE {
            self.children.push(Child {
                id,
                parent: id,
                g: 0,
            });
        }
        id
    }

    /// Closes a node that its side has reached, and generates its [children](Self::next_child).
    ///
    /// # Errors
    /// If a limit forbids it.
    #[inline]
    pub fn expand(&mut self, id: NodeId) -> Result<(), Limit> {
        self.close(id);
        self.children.clear();
        self.handed_out = 0;
        self.erased.expand(id, &mut self.nodes, &mut self.children)
    }

    /// The next successor of the last expansion, in the graph's order. Dead ends are left out.
    #[inline]
    pub fn next_child(&mut self) -> Option<Child> {
        let child = *self.children.get(self.handed_out)?;
        self.handed_out += 1;
        Some(child)
    }

    /// [Opens](Self::open) the next child to which the way is cheaper than before.
    #[inline]
    pub fn next_opened(&mut self, closed: Closed) -> Option<OpenNode> {
        loop {
            let child = self.next_child()?;
            if (closed == Closed::Reopen || !self[child.id].is_closed()) && self.lower(child) {
                return Some(self.open(child.id));
            }
        }
    }

    /// Gives the child's node this g and parent, if that is cheaper, and says whether it was. That
    /// opens no node.
    #[inline]
    pub fn lower(&mut self, child: Child) -> bool {
        let node = &mut self.nodes[child.id];
        let is_cheaper = child.g < node.g;
        if is_cheaper {
            (node.g, node.parent) = (child.g, child.parent);
        }
        is_cheaper
    }

    /// Opens a node, which outdates its earlier entries. One that was closed counts as reopened.
    #[inline]
    pub fn open(&mut self, id: NodeId) -> OpenNode {
        let node = &mut self.nodes[id];
        if node.version > 0 && !node.is_open() {
            self.erased.note(Note::Reopened(id));
        }
        node.version = node.version.wrapping_add(1) | 1;
        OpenNode {
            id,
            version: node.version,
        }
    }

    /// Closes a node without expanding it.
    #[inline]
    pub fn close(&mut self, id: NodeId) {
        let version = &mut self.nodes[id].version;
        *version = (*version | 1).wrapping_add(1);
    }

    /// The node of the same state on the other side, in a bidirectional search.
    #[inline]
    pub fn opposite(&self, id: NodeId) -> NodeId {
        self.sides.opposite(id)
    }

    /// The side of a node.
    #[inline]
    pub fn direction(&self, id: NodeId) -> Direction {
        self.sides.direction(id)
    }

    /// Whether expanding `from` generates `to`. This counts as no work.
    pub fn has_edge(&self, from: NodeId, to: NodeId) -> bool {
        self.erased.has_edge(from, to)
    }
}

/// Queues of open nodes.
impl SearchSpace<'_> {
    /// An empty queue, whose memory is charged to the search.
    pub fn queue<K: Ord + Hash + Copy, T: Copy>(&self, ties: TieOrder) -> Queue<K, T> {
        Queue::new(ties, &self.account)
    }

    /// Whether the node is still open as it was when this entry was made.
    #[inline]
    pub fn is_current(&self, node: OpenNode) -> bool {
        self[node.id].version == node.version
    }

    /// The first node of `queue` that is current, with its key. Outdated entries are dropped.
    #[inline]
    pub fn peek<K: Ord + Hash + Copy>(
        &self,
        queue: &mut Queue<K, OpenNode>,
    ) -> Option<(K, OpenNode)> {
        loop {
            let (key, node) = queue.peek()?;
            if self.is_current(node) {
                return Some((key, node));
            }
            queue.pop();
        }
    }

    /// Takes the first node that is current off `queue`. It stays open until it is expanded.
    #[inline]
    pub fn pop<K: Ord + Hash + Copy>(&self, queue: &mut Queue<K, OpenNode>) -> Option<(K, NodeId)> {
        loop {
            let (key, node) = queue.pop()?;
            if self.is_current(node) {
                return Some((key, node.id));
            }
        }
    }
}

/// Further estimates.
impl SearchSpace<'_> {
    /// The estimate of the edges that are left, or the node's h if the heuristic has none.
    #[inline]
    pub fn moves_left(&self, id: NodeId) -> u64 {
        self.erased.moves_left(id).unwrap_or(self[id].h)
    }

    /// Whether the heuristic estimates the edges that are left from this node, apart from their cost.
    pub fn has_moves_left(&self, id: NodeId) -> bool {
        self.erased.moves_left(id).is_some()
    }

    /// The estimate between each of `ids` and `target`, which is a node of the other side.
    #[inline]
    pub fn estimates_towards(&mut self, target: NodeId, ids: &[NodeId]) -> &[Cost] {
        self.estimates.clear();
        self.erased
            .estimate_towards(target, ids, &mut self.estimates);
        &self.estimates
    }

    /// Real estimates for nodes of one side, from one call of the heuristic.
    pub fn estimate_batch(&mut self, ids: &[NodeId]) -> Vec<f64> {
        let mut estimates = vec![0.0; ids.len()];
        self.erased.estimate_batch(ids, &mut estimates);
        estimates
    }
}

/// Paths, bounds and counts.
impl SearchSpace<'_> {
    /// Whether the node's side may end at it.
    #[inline]
    pub fn is_target(&self, id: NodeId) -> bool {
        self.erased.is_target(id)
    }

    /// The nodes from the origin of its side to a node that the side has reached.
    pub fn ancestry(&self, id: NodeId) -> Vec<NodeId> {
        let parent = |&id: &NodeId| Some(self[id].parent).filter(|&parent| parent != id);
        let mut ids: Vec<_> = std::iter::successors(Some(id), parent).collect();
        ids.reverse();
        ids
    }

    /// Reports the path through the states of `ids`, from the start to a goal. Its cost is that of
    /// its edges, which is below the g of its end if an ancestor's g has fallen since.
    ///
    /// # Panics
    /// If two of them in a row are not joined.
    pub fn report(&mut self, ids: &[NodeId]) {
        self.incumbent = self.incumbent.min(self.erased.report(ids));
    }

    /// Reports the path to a forward node if it is a goal, and says whether it is.
    #[inline]
    pub fn report_if_target(&mut self, id: NodeId) -> bool {
        let is_target = self.is_target(id);
        if is_target {
            self.report(&self.ancestry(id));
        }
        is_target
    }

    /// Reports the path through a node's state, which both sides have reached.
    pub fn report_meeting(&mut self, id: NodeId) {
        let state = self.sides.state(id);
        let [mut ids, mut rest] =
            Direction::BOTH.map(|side| self.ancestry(self.sides.id(state, side)));
        rest.pop();
        ids.extend(rest.iter().rev());
        self.report(&ids);
    }

    /// The cost of the best path that has been reported, or [`INFINITE`].
    #[inline]
    pub fn incumbent(&self) -> Cost {
        self.incumbent
    }

    /// As [`Meter::lower_bound`](super::Meter::lower_bound). Returns the highest so far.
    #[inline]
    pub fn lower_bound(&mut self, bound: Cost) -> Cost {
        if self.lower_bound < Some(bound) {
            self.lower_bound = Some(bound);
            self.erased.note(Note::LowerBound(bound));
        }
        self.lower_bound.unwrap_or(bound)
    }

    /// As [`Meter::count`](super::Meter::count).
    pub fn count(&mut self, name: &'static str, amount: u64) {
        self.erased.note(Note::Count(name, amount));
    }

    /// As [`Meter::give_up`](super::Meter::give_up).
    pub fn give_up(&mut self) {
        self.erased.note(Note::GaveUp);
    }

    /// As [`Meter::step`](super::Meter::step).
    ///
    /// # Errors
    /// If time or memory has run out, or the search is cancelled.
    pub fn step(&mut self) -> Result<(), Limit> {
        self.erased.step()
    }

    /// The account to which the search's own structures charge their memory.
    pub fn account(&self) -> &MemoryAccount {
        &self.account
    }

    /// What the graph promises.
    pub fn graph(&self) -> &GraphFacts {
        &self.graph
    }

    /// The problem's rule for ties, for a search that follows it.
    pub fn ties(&self) -> Ties {
        self.ties
    }
}
