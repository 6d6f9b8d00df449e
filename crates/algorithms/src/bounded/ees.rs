//! Explicit estimation search.

use std::cmp::Reverse;

use halfway_graphs::{Cost, Direction};

use crate::engine::{
    Closed, NodeId, OpenNode, PerNode, Queue, SearchFacts, SearchSpace, SpaceSearch, TieOrder,
    ordered,
};
use crate::{Limit, Weight};

/// EES (Thayer and Ruml 2011), as its authors' public program defines it.
///
/// It learns the mean errors e_h and e_d by which one move falls short in cost and in moves left. A
/// node gets the corrected estimates D = moves left / (1 − e_d) and F = g + h + e_h · D when it is
/// opened. If the heuristic has no moves left, they are h over the mean cost of an edge so far.
///
/// - **Expands** the first of these whose F is at most W · f_min, or else the last: the least D among
///   the nodes with F ≤ W · least F (then the lower F, then the higher g); the least F; the least f.
///   The counters `by_moves`, `by_corrected_f` and `by_f` say how often each was selected.
/// - **Stops** when a goal is selected.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a path of at most W times the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ees {
    weight: Weight,
}

impl Ees {
    /// The search with W = `weight`.
    pub const fn new(weight: Weight) -> Self {
        Self { weight }
    }
}

/// What has been learnt from the expansions so far.
#[derive(Default)]
struct Errors {
    cost: f64,
    moves: f64,
    expansions: f64,
    /// The total cost of the edges to the nodes that were opened, and their number.
    edges: [f64; 2],
}

impl Errors {
    fn moves_left(&self, space: &SearchSpace<'_>, id: NodeId, are_estimated: bool) -> f64 {
        let [cost, edges] = self.edges;
        let per_move = if are_estimated || cost == 0.0 {
            1.0
        } else {
            cost / edges
        };
        space.moves_left(id) as f64 / per_move
    }

    /// Takes in how f and the moves left have changed from a node to its best child.
    fn learn(&mut self, f_rise: f64, moves_rise: f64) {
        let blend = |error: f64, sample: f64| {
            (sample + error * (self.expansions + 9.0)) / (self.expansions + 10.0)
        };
        self.cost = blend(self.cost, f_rise.max(0.0));
        self.moves = blend(
            self.moves,
            (moves_rise + 1.0).clamp(0.0, 1.0 - f64::EPSILON),
        );
    }
}

/// The open nodes in their three orders.
struct Open {
    /// D and F.
    corrected: PerNode<[f64; 2]>,
    by_f: Queue<(Cost, Reverse<Cost>), OpenNode>,
    by_corrected_f: Queue<(u64, Reverse<Cost>), OpenNode>,
    /// Each node is in one of these two. The first is by F.
    outside: Queue<u64, OpenNode>,
    focal: Queue<(u64, u64, Reverse<Cost>), OpenNode>,
}

impl Open {
    fn corrected_f(&self, node: OpenNode) -> f64 {
        self.corrected[node.id][1]
    }

    /// The node of least D among those whose F is within `bound`, which may have risen or fallen.
    fn nearest_within(&mut self, space: &SearchSpace<'_>, bound: f64) -> Option<OpenNode> {
        while let Some((key, node)) = space.peek(&mut self.outside)
            && self.corrected_f(node) <= bound
        {
            self.outside.pop();
            let moves = ordered(self.corrected[node.id][0]);
            self.focal
                .push((moves, key, Reverse(space[node.id].g)), node);
        }
        loop {
            let ((_, key, _), node) = space.peek(&mut self.focal)?;
            if self.corrected_f(node) <= bound {
                return Some(node);
            }
            self.focal.pop();
            self.outside.push(key, node);
        }
    }

    fn select(&mut self, space: &mut SearchSpace<'_>, weight: Weight) -> Option<NodeId> {
        let ((least_f, _), lowest) = space.peek(&mut self.by_f)?;
        let (f_min, w) = (space.lower_bound(least_f), weight.factor());
        let (_, cheapest) = space.peek(&mut self.by_corrected_f)?;
        let nearest = self.nearest_within(space, w * self.corrected_f(cheapest))?;
        // F is at least f, so the second test only guards against rounding.
        let is_within = |&(_, node): &(_, OpenNode)| {
            self.corrected_f(node) <= w * f_min as f64 && weight.admits(space[node.id].f(), f_min)
        };
        let choices = [("by_moves", nearest), ("by_corrected_f", cheapest)];
        let (counter, node) = choices
            .into_iter()
            .find(is_within)
            .unwrap_or(("by_f", lowest));
        space.count(counter, 1);
        Some(node.id)
    }
}

impl SpaceSearch for Ees {
    fn facts(&self) -> SearchFacts {
        SearchFacts::forward(self.weight.guarantee())
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let mut open = Open {
            corrected: PerNode::new(space.account()),
            by_f: space.queue(TieOrder::Newest),
            by_corrected_f: space.queue(TieOrder::Newest),
            outside: space.queue(TieOrder::Oldest),
            focal: space.queue(TieOrder::Newest),
        };
        for counter in ["by_moves", "by_corrected_f", "by_f"] {
            space.count(counter, 0);
        }
        let (mut parent, mut errors) = (space.begin(Direction::Forward), Errors::default());
        let has_moves = space.has_moves_left(parent);
        loop {
            let mut best_child: Option<NodeId> = None;
            while let Some(node) = space.next_opened(Closed::Reopen) {
                let (g, f) = (space[node.id].g, space[node.id].f());
                if node.id != parent {
                    errors.edges = [
                        errors.edges[0] + (g - space[parent].g) as f64,
                        errors.edges[1] + 1.0,
                    ];
                    best_child = best_child
                        .filter(|&best| space[best].f() <= f)
                        .or(Some(node.id));
                }
                let moves = errors.moves_left(space, node.id, has_moves) / (1.0 - errors.moves);
                let corrected_f = f as f64 + errors.cost * moves;
                open.corrected[node.id] = [moves, corrected_f];
                open.by_f.push((f, Reverse(g)), node);
                open.by_corrected_f
                    .push((ordered(corrected_f), Reverse(g)), node);
                open.outside.push(ordered(corrected_f), node);
            }
            if let Some(child) = best_child {
                let moves = |id| errors.moves_left(space, id, has_moves);
                errors.learn(
                    space[child].f() as f64 - space[parent].f() as f64,
                    moves(child) - moves(parent),
                );
            }
            match open.select(space, self.weight) {
                Some(best) if !space.report_if_target(best) => parent = best,
                _ => return Ok(()),
            }
            space.expand(parent)?;
            errors.expansions += 1.0;
        }
    }
}
