//! Beam search and bead search.

use std::cmp::Reverse;

use halfway_graphs::{Direction, INFINITE};

use crate::engine::{Child, MemoryCharge, PerNode, SearchFacts, SearchSpace, SpaceSearch};
use crate::{Guarantee, Limit};

/// Which nodes of a layer a [`Beam`] keeps. Ties go to the higher g, then the older node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BeamOrder {
    /// Those with the fewest moves left. This is bead search.
    #[default]
    Moves,
    /// Those of least f.
    F,
}

/// Beam search, and bead search (Lemons, Linares López, Holte and Ruml 2022), as the public program
/// of those authors defines them.
///
/// - **Expands** layer by layer. Of each it keeps the best `width` nodes, leaving out any state that
///   it has kept before at no higher g.
/// - **Stops** after the layer in which it generates a goal.
/// - **Needs** nothing, and **guarantees** nothing. It is incomplete: if it has dropped a node and
///   finds no path, it [gives up](crate::Status::GaveUp).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Beam {
    width: usize,
    order: BeamOrder,
}

impl Beam {
    /// Keeps `width` nodes of a layer, and at least one.
    pub fn new(width: usize, order: BeamOrder) -> Self {
        Self {
            width: width.max(1),
            order,
        }
    }

    /// Takes in the children of the last expansion.
    fn gather(space: &mut SearchSpace<'_>, layer: &mut Layer) -> Result<(), Limit> {
        while let Some(child) = space.next_child() {
            if child.g >= space[child.id].g {
                continue;
            }
            let place = &mut layer.places[child.id];
            if space.is_target(child.id) {
                space.lower(child);
                space.report_if_target(child.id);
            } else if let Some(known) = layer
                .ways
                .get_mut(*place as usize)
                .filter(|way| way.id == child.id)
            {
                *known = std::cmp::min_by_key(*known, child, |way| way.g);
            } else {
                *place = layer.ways.len() as u32;
                layer.charge.make_room(&mut layer.ways)?;
                layer.ways.push(child);
            }
        }
        Ok(())
    }
}

/// The candidates for the next layer.
struct Layer {
    /// The cheapest way to each state.
    ways: Vec<Child>,
    /// Where a node is in `ways`, if it is there.
    places: PerNode<u32>,
    charge: MemoryCharge,
}

impl SpaceSearch for Beam {
    fn facts(&self) -> SearchFacts {
        SearchFacts::forward(Guarantee::NONE)
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let mut layer = Layer {
            ways: Vec::new(),
            places: PerNode::new(space.account()),
            charge: space.account().charge(),
        };
        let (mut kept, mut charge) = (Vec::new(), space.account().charge());
        space.begin(Direction::Forward);
        Self::gather(space, &mut layer)?;
        while space.incumbent() == INFINITE && !layer.ways.is_empty() {
            layer.ways.sort_by_cached_key(|way| match self.order {
                BeamOrder::Moves => (space.moves_left(way.id), Reverse(way.g)),
                BeamOrder::F => (way.g + space[way.id].h, Reverse(way.g)),
            });
            if layer.ways.len() > self.width {
                space.give_up();
            }
            for way in layer.ways.drain(..).take(self.width) {
                space.lower(way);
                charge.make_room(&mut kept)?;
                kept.push(space.open(way.id).id);
            }
            for id in kept.drain(..) {
                space.expand(id)?;
                Self::gather(space, &mut layer)?;
            }
        }
        Ok(())
    }
}
