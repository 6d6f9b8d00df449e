//! Rectangle search.

use std::cmp::Reverse;

use halfway_graphs::{Cost, Direction};

use crate::engine::{Child, Queue, SearchFacts, SearchSpace, SpaceSearch, TieOrder};
use crate::{Guarantee, Limit};

/// Rectangle search (Lemons, Ruml, Holte and Linares López 2024), as its authors' public program
/// defines it: a bead search that grows wider and deeper until nothing is left.
///
/// - **Round i** expands one node at each depth that has a queue, the shallowest first, and then
///   goes `aspect` levels deeper, with i nodes at each. A queue is ordered by moves left, then the
///   higher g. Goals are reported when they are generated. The counter `rounds` counts the rounds.
/// - **Prunes** a node whose f is not below the incumbent, or whose state it has expanded at no
///   higher g. **Stops** when all queues are empty.
/// - **Needs** nothing. **Guarantees** a shortest path at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rectangle {
    aspect: usize,
}

impl Rectangle {
    /// Goes `aspect` levels deeper in each round, and at least one.
    pub fn new(aspect: usize) -> Self {
        Self {
            aspect: aspect.max(1),
        }
    }
}

/// The ways that wait at each depth. A node's own g is that of its last expansion.
struct Levels(Vec<Queue<(u64, Reverse<Cost>), Child>>);

fn is_useful(space: &SearchSpace<'_>, way: Child) -> bool {
    way.g < space[way.id].g && way.g + space[way.id].h < space.incumbent()
}

impl Levels {
    /// Puts the children of the last expansion at `depth`.
    fn gather(&mut self, space: &mut SearchSpace<'_>, depth: usize) {
        while let Some(child) = space.next_child() {
            if !is_useful(space, child) {
                continue;
            }
            if space.is_target(child.id) {
                space.lower(child);
                space.report_if_target(child.id);
                continue;
            }
            if depth == self.0.len() {
                self.0.push(space.queue(TieOrder::Oldest));
            }
            self.0[depth].push((space.moves_left(child.id), Reverse(child.g)), child);
        }
    }

    /// Expands the best node at `depth`, and says whether there was one.
    fn expand(&mut self, space: &mut SearchSpace<'_>, depth: usize) -> Result<bool, Limit> {
        while let Some((_, way)) = self.0.get_mut(depth).and_then(Queue::pop) {
            if is_useful(space, way) {
                space.lower(way);
                space.open(way.id);
                space.expand(way.id)?;
                self.gather(space, depth + 1);
                return Ok(true);
            }
            space.step()?;
        }
        Ok(false)
    }
}

impl SpaceSearch for Rectangle {
    fn facts(&self) -> SearchFacts {
        SearchFacts::forward(Guarantee::OPTIMAL)
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let (mut levels, mut shallowest) = (Levels(Vec::new()), 0);
        space.begin(Direction::Forward);
        levels.gather(space, 0);
        for round in 1_u64.. {
            space.count("rounds", 1);
            let depths = levels.0.len();
            for depth in shallowest..depths {
                levels.expand(space, depth)?;
            }
            let mut depth = depths;
            while depth < levels.0.len() && depth - depths < self.aspect {
                let mut expanded = 0;
                while expanded < round && levels.expand(space, depth)? {
                    expanded += 1;
                }
                depth += 1;
            }
            while levels.0.pop_if(|queue| queue.is_empty()).is_some() {}
            match levels
                .0
                .iter()
                .skip(shallowest)
                .position(|queue| !queue.is_empty())
            {
                Some(empty) => shallowest += empty,
                None => break,
            }
        }
        Ok(())
    }
}
