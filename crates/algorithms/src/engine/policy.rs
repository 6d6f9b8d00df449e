//! What an algorithm decides about single nodes.

use halfway_graphs::{Cost, Direction};

use super::store::Label;
use super::values::Values;

/// An algorithm's key, and its rules for keeping nodes. The defaults are right for every graph and
/// every heuristic, and prune nothing.
///
/// The engine calls these methods in its inner loop, where they are inlined. What a policy does
/// not use therefore costs nothing.
pub trait Policy {
    /// The key of a node that `direction` has reached. The least is expanded first. A state's key
    /// must not rise when its g falls. By default it is f = g + h.
    #[inline(always)]
    fn key(&self, _direction: Direction, node: Values) -> Cost {
        node.f()
    }

    /// The estimates that go into a node's [`Values`]. Asking for fewer saves time.
    #[inline(always)]
    fn estimates(&self) -> Estimates {
        Estimates::Both
    }

    /// Whether h is raised to at least the least edge cost ε. That is admissible for every node but
    /// the target, and the two sides have met by the time that one generates its target.
    #[inline(always)]
    fn raises_h_to_epsilon(&self) -> bool {
        false
    }

    /// What becomes of a closed node that a cheaper path reaches.
    #[inline(always)]
    fn closed_nodes(&self) -> Closed {
        Closed::Reopen
    }

    /// Which successors are dropped, besides those that [`keeps`](Self::keeps) refuses.
    #[inline(always)]
    fn pruning(&self) -> Pruning {
        Pruning::None
    }

    /// Whether to open a successor that has been reached more cheaply than before. This is also
    /// where a bidirectional search looks for a meeting.
    #[inline(always)]
    fn keeps(&self, next: &mut impl Successor) -> bool {
        next.offer_meeting();
        true
    }

    /// Whether [`TwoWay`](super::TwoWay) offers a node that has come to the head of its open list,
    /// or rejects it. `opposite` is the other side's label of it, which is closed if that side has
    /// expanded it or has it as its best node.
    #[inline(always)]
    fn selects(&self, _opposite: Label) -> bool {
        true
    }
}

/// A node that an expansion has just generated. Estimates are worked out on first use, and counted.
pub trait Successor {
    /// The cost at which it has been reached.
    fn g(&self) -> Cost;

    /// The estimate towards the target, as in [`Values`]. It is
    /// [`INFINITE`](halfway_graphs::INFINITE) at a dead end, which is never opened.
    fn h(&mut self) -> Cost;

    /// The estimate back to the origin, whether or not the policy has it in its [`Values`].
    fn h_opposite(&mut self) -> Cost;

    /// All that goes into its key.
    fn values(&mut self) -> Values;

    /// What the other side knows of it. That side's best node is open until its turn has come.
    fn opposite(&self) -> Label;

    /// If the other side has reached it too, offers the path through it as the incumbent. The node
    /// of a new incumbent is kept, whatever the policy says.
    fn offer_meeting(&mut self);

    /// If its state is open at a higher cost, closes that older node unexpanded.
    fn close_older_node(&mut self);
}

/// The estimates that a [`Policy`] uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Estimates {
    /// The heuristic is ignored.
    Neither,
    /// Only h.
    Own,
    /// Only h_opposite.
    Opposite,
    /// Both.
    Both,
}

impl Estimates {
    #[inline(always)]
    pub(super) fn has_own(self) -> bool {
        matches!(self, Self::Own | Self::Both)
    }

    #[inline(always)]
    pub(super) fn has_opposite(self) -> bool {
        matches!(self, Self::Opposite | Self::Both)
    }
}

/// What becomes of a closed node that a cheaper path reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closed {
    /// It is opened again, and counted in [`Counts::reopened`](crate::Counts::reopened).
    Reopen,
    /// It stays closed, at the cost that it has.
    Stay,
}

impl Closed {
    /// Reopening, unless a consistent heuristic makes it needless.
    #[inline(always)]
    pub const fn reopen_unless(is_consistent: bool) -> Self {
        if is_consistent {
            Self::Stay
        } else {
            Self::Reopen
        }
    }
}

/// The successors that the engine drops by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pruning {
    /// None.
    None,
    /// Those whose f is not below the incumbent. Where a label costs more than an estimate, they
    /// are dropped before their label is looked up.
    AtIncumbent,
    /// The same; and open nodes whose key has reached the incumbent no longer count as open when
    /// the [`DirectionRule`](super::DirectionRule) compares the sides.
    AtIncumbentAndTrimming,
}
