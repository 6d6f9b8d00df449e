//! Two-level BAE*.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use halfway_graphs::{Cost, Direction, INFINITE};

use crate::engine::{
    BothWays, Estimates, NodeId, OpenNode, PerNode, Queue, SearchFacts, SearchSpace, SpaceSearch,
    TieOrder,
};
use crate::{DirectionRule, Guarantee, Limit, Needs};

/// Two-level BAE* (Shperberg, Siag, Sturtevant and Felner 2025), as its authors' public program
/// defines it. A node *waits* until the lower bound C reaches its f, and is then *ready*.
///
/// - **Expands** the ready node of least b = 2g + h − h_opposite, ties to the higher g. The
///   [`DirectionRule`] compares the sides' ready nodes.
/// - **C** is the lower of the least waiting f and the mean of the two least ready b, rounded up to
///   a multiple of the costs' divisor. It **stops** when C reaches the incumbent.
/// - **Prunes** a node whose f is not below the incumbent, or that the other side has closed.
/// - **Needs** a consistent heuristic. **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TwoLevelBae {
    side: DirectionRule,
}

impl TwoLevelBae {
    /// The search, choosing its direction by `side`.
    pub const fn new(side: DirectionRule) -> Self {
        Self { side }
    }
}

/// One side's open nodes.
struct Side {
    waiting: Queue<Cost, OpenNode>,
    ready: Queue<(Cost, Reverse<Cost>), OpenNode>,
    is_ready: PerNode<bool>,
    ready_nodes: u64,
    /// How many are ready at each b, if the rule for sides asks.
    spans: Option<BTreeMap<Cost, u64>>,
}

fn b_of(space: &SearchSpace<'_>, id: NodeId) -> Cost {
    space[id].f() + space[id].g - space[space.opposite(id)].h
}

impl Side {
    fn make_ready(&mut self, space: &SearchSpace<'_>, node: OpenNode) {
        let b = b_of(space, node.id);
        self.ready.push((b, Reverse(space[node.id].g)), node);
        self.is_ready[node.id] = true;
        self.ready_nodes += 1;
        if let Some(spans) = &mut self.spans {
            *spans.entry(b).or_default() += 1;
        }
    }

    /// Counts one ready node less at `b`.
    fn uncount(&mut self, b: Cost) {
        self.ready_nodes -= 1;
        if let Some(spans) = &mut self.spans
            && let Some(nodes @ 2..) = spans.remove(&b)
        {
            spans.insert(b, nodes - 1);
        }
    }
}

/// Raises the bound, makes the nodes within it ready, and returns it with each side's least b.
fn raise(
    space: &mut SearchSpace<'_>,
    sides: &mut BothWays<Side>,
) -> Result<(Cost, BothWays<Cost>), Limit> {
    loop {
        let least_b = BothWays::from_fn(|side| {
            space
                .peek(&mut sides[side].ready)
                .map_or(2 * INFINITE, |((b, _), _)| b)
        });
        let mean = (least_b.0[0] + least_b.0[1])
            .div_ceil(2)
            .next_multiple_of(space.graph().divisor);
        let waiting = sides.0.iter_mut().filter_map(|side| side.waiting.peek());
        let least_f = waiting.map(|(f, _)| f).min().unwrap_or(Cost::MAX);
        let bound = space.lower_bound(mean.min(least_f).min(space.incumbent()));
        if least_f > bound || bound >= space.incumbent() {
            return Ok((bound, least_b));
        }
        for side in &mut sides.0 {
            while let Some((f, node)) = space.peek(&mut side.waiting)
                && f <= bound
            {
                side.waiting.pop();
                side.make_ready(space, node);
                space.step()?;
            }
        }
    }
}

impl SpaceSearch for TwoLevelBae {
    fn facts(&self) -> SearchFacts {
        SearchFacts::bidirectional(Guarantee::OPTIMAL)
            .needing(&[Needs::Consistency])
            .with_estimates(Estimates::Both)
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let mut sides = BothWays::from_fn(|_| Side {
            waiting: space.queue(TieOrder::Oldest),
            ready: space.queue(TieOrder::Newest),
            is_ready: PerNode::new(space.account()),
            ready_nodes: 0,
            spans: (self.side == DirectionRule::FastestBoundIncrease).then(BTreeMap::new),
        });
        BothWays::from_fn(|side| space.begin(side));
        let mut bound = 0;
        for expanded in 0.. {
            while let Some(child) = space.next_child() {
                let (known, other) = (space[child.id], space[space.opposite(child.id)]);
                let side = &mut sides[space.direction(child.id)];
                let f = child.g + known.h;
                if known.is_closed() || f >= space.incumbent() || !space.lower(child) {
                    continue;
                }
                if std::mem::take(&mut side.is_ready[child.id]) {
                    side.uncount(known.f() + known.g - other.h);
                }
                if child.g + other.g < space.incumbent() {
                    space.report_meeting(child.id);
                }
                // One that is pruned stays open, in no queue: a cheaper path may yet reach it.
                let node = space.open(child.id);
                if f >= space.incumbent() || other.is_closed() {
                    continue;
                }
                if f <= bound {
                    side.make_ready(space, node);
                } else {
                    side.waiting.push(f, node);
                }
            }
            let least_b;
            (bound, least_b) = raise(space, &mut sides)?;
            if bound >= space.incumbent() {
                break;
            }
            let span = |side: Direction| {
                sides[side]
                    .spans
                    .as_ref()
                    .map_or(0, |spans| spans[&least_b[side]])
            };
            let side = self.side.choose(
                expanded,
                |side| sides[side].ready_nodes,
                span,
                |side| least_b[side],
            );
            let ((b, _), best) = space
                .pop(&mut sides[side].ready)
                .expect("the bound is finite");
            sides[side].uncount(b);
            space.expand(best)?;
        }
        Ok(())
    }
}
