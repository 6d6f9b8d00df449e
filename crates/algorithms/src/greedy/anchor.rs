//! Anchor search.

use std::cmp::Reverse;

use halfway_graphs::{Cost, Direction};

use super::{AIMING, meets};
use crate::Limit;
use crate::engine::{BothWays, NodeId, PerNode, SearchFacts, SearchSpace, SpaceSearch};

/// How a side of an [`Anchor`] search moves its anchor after an expansion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Anchors {
    /// To the node that it has expanded.
    #[default]
    Last,
    /// To that node, if it is nearer to the other anchor than the present one is.
    Nearer,
    /// Forward as `Nearer`, while the backward anchor stays at the goal.
    NearerAndFixed,
}

/// Anchor search (Lavasani, Siag, Shperberg, Felner and Sturtevant 2025), as its authors' public
/// program defines it. Each side keeps its open nodes in a list, and has an *anchor*, which at
/// first is its origin. The sides take turns, forward first.
///
/// - **Expands,** of the last `candidates` in its list, the node nearest to the other side's anchor.
///   Ties go to the higher g, then the later node. An open node that is generated again at no lower
///   cost changes places with the last.
/// - **Stops** when a side generates a state that the other has reached.
/// - **Needs** a heuristic between any two states. **Guarantees** nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Anchor {
    anchors: Anchors,
    candidates: usize,
}

impl Anchor {
    /// Chooses among so many `candidates`, and at least one.
    pub fn new(anchors: Anchors, candidates: usize) -> Self {
        Self {
            anchors,
            candidates: candidates.max(1),
        }
    }

    /// The place in `open` of the node to expand, and its estimate to `anchor`.
    fn choose(
        self,
        space: &mut SearchSpace<'_>,
        open: &[NodeId],
        anchor: NodeId,
        estimates: &mut Vec<Cost>,
    ) -> Option<(usize, Cost)> {
        let first = open.len().saturating_sub(self.candidates);
        space
            .estimates_towards(anchor, &open[first..])
            .clone_into(estimates);
        let least = *estimates.iter().min()?;
        let nearest = (first..open.len())
            .rev()
            .filter(|&at| estimates[at - first] == least);
        Some((nearest.min_by_key(|&at| Reverse(space[open[at]].g))?, least))
    }
}

impl SpaceSearch for Anchor {
    fn facts(&self) -> SearchFacts {
        AIMING
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let mut lists = BothWays::from_fn(|_| (Vec::new(), space.account().charge()));
        let (mut places, mut estimates) = (PerNode::<u32>::new(space.account()), Vec::new());
        let (mut anchors, mut side) = (
            BothWays::from_fn(|side| space.begin(side)),
            Direction::Forward,
        );
        loop {
            while let Some(child) = space.next_child() {
                if meets(space, child) {
                    return Ok(());
                }
                let ((open, charge), known) =
                    (&mut lists[space.direction(child.id)], space[child.id]);
                let is_cheaper = space.lower(child);
                if !known.is_seen() {
                    charge.make_room(open)?;
                    places[child.id] = open.len() as u32;
                    open.push(space.open(child.id).id);
                } else if !is_cheaper && known.is_open() {
                    let (place, last) = (places[child.id], open.len() - 1);
                    open.swap(place as usize, last);
                    places[open[place as usize]] = place;
                    places[child.id] = last as u32;
                }
            }

            let (open, aim) = (&mut lists[side].0, anchors[side.opposite()]);
            let Some((place, estimate)) = self.choose(space, open, aim, &mut estimates) else {
                return Ok(());
            };
            let best = open.swap_remove(place);
            if let Some(&moved) = open.get(place) {
                places[moved] = place as u32;
            }
            space.expand(best)?;
            let moves_anchor = match (self.anchors, side) {
                (Anchors::Last, _) => true,
                (Anchors::NearerAndFixed, Direction::Backward) => false,
                _ => estimate < space.estimates_towards(aim, &[anchors[side]])[0],
            };
            if moves_anchor {
                anchors[side] = best;
            }
            side = side.opposite();
        }
    }
}
