//! Watching a search as it runs.

use halfway_graphs::{Cost, Direction};

/// A step of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<'a, S> {
    /// A node's successors are about to be generated.
    Expanded {
        /// The node.
        state: S,
        /// The side that expands it.
        direction: Direction,
        /// The cost at which that side reached it.
        g: Cost,
    },
    /// An expanded node was opened again by a cheaper path.
    Reopened {
        /// The node.
        state: S,
        /// The side that reopened it.
        direction: Direction,
    },
    /// A node was selected, and dropped unexpanded.
    Rejected {
        /// The node.
        state: S,
        /// The side that dropped it.
        direction: Direction,
    },
    /// A path cheaper than all before was found, at this cost.
    Incumbent(Cost),
    /// The algorithm's lower bound on the optimal cost rose to this.
    LowerBound(Cost),
    /// The values of the bounds B1, B2, … of Siag et al. before the next expansion, not rounded.
    Bounds(&'a [f64]),
}

/// Sees each step of a search. Any `FnMut(Event<S>)` is one.
pub trait Observer<S> {
    /// Called once for each event, in order.
    fn observe(&mut self, event: Event<'_, S>);
}

impl<S, F: FnMut(Event<'_, S>)> Observer<S> for F {
    fn observe(&mut self, event: Event<'_, S>) {
        self(event);
    }
}
