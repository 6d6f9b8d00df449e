//! A choice between heuristics that is made at run time.

use halfway_graphs::{Cost, Direction, Edge, State};

use crate::{Heuristic, HeuristicFacts};

/// One of two heuristics; nest it for more.
///
/// A search is compiled once for the pair instead of once for each, at the price of a branch that
/// is always predicted.
#[derive(Clone, Copy, Debug)]
pub enum Either<A, B> {
    /// The first.
    Left(A),
    /// The second.
    Right(B),
}

macro_rules! with_chosen {
    ($either:expr, $chosen:ident => $body:expr) => {
        match $either {
            Either::Left($chosen) => $body,
            Either::Right($chosen) => $body,
        }
    };
}

impl<S: State, A: Heuristic<S>, B: Heuristic<S>> Heuristic<S> for Either<A, B> {
    fn facts(&self) -> HeuristicFacts {
        with_chosen!(self, heuristic => heuristic.facts())
    }

    #[inline(always)]
    fn estimate(&self, state: S, direction: Direction) -> Cost {
        with_chosen!(self, heuristic => heuristic.estimate(state, direction))
    }

    #[inline(always)]
    fn around(&self, parent: S, direction: Direction) -> impl Fn(Edge<S>) -> Cost {
        let chosen = match self {
            Self::Left(heuristic) => Either::Left(heuristic.around(parent, direction)),
            Self::Right(heuristic) => Either::Right(heuristic.around(parent, direction)),
        };
        #[inline(always)]
        move |edge| with_chosen!(&chosen, estimate => estimate(edge))
    }

    #[inline]
    fn between(&self, from: S, to: S) -> Cost {
        with_chosen!(self, heuristic => heuristic.between(from, to))
    }
}
