//! A choice between heuristics that is made at run time.

use halfway_graphs::{Cost, Direction, Edge, Edges, LANES, State};

use crate::{Heuristic, HeuristicFacts, PathEstimates};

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

/// Whichever function of an edge or a state the chosen one gives. In one enum, what the two have captured
/// would overlap, and be written byte by byte only to be read as a word, which stalls the processor.
macro_rules! chosen_function {
    ($either:expr, $chosen:ident => $function:expr) => {{
        let functions = match $either {
            Either::Left($chosen) => (Some($function), None),
            Either::Right($chosen) => (None, Some($function)),
        };
        #[inline(always)]
        move |edge| match &functions {
            (Some(left), _) => left(edge),
            (_, Some(right)) => right(edge),
            (None, None) => 0,
        }
    }};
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
        chosen_function!(self, heuristic => heuristic.around(parent, direction))
    }

    #[inline(always)]
    fn estimate_edges(
        &self,
        parent: S,
        edges: &Edges<S>,
        direction: Direction,
        estimates: &mut [Cost; LANES],
    ) {
        with_chosen!(self, heuristic => heuristic.estimate_edges(parent, edges, direction, estimates));
    }

    #[inline(always)]
    fn around_known(
        &self,
        parent: S,
        estimate: Cost,
        direction: Direction,
    ) -> impl Fn(Edge<S>) -> Cost {
        chosen_function!(self, heuristic => heuristic.around_known(parent, estimate, direction))
    }

    #[inline(always)]
    fn along_path(&self, direction: Direction) -> impl PathEstimates<S> {
        match self {
            Self::Left(heuristic) => Either::Left(heuristic.along_path(direction)),
            Self::Right(heuristic) => Either::Right(heuristic.along_path(direction)),
        }
    }

    #[inline]
    fn between(&self, from: S, to: S) -> Cost {
        with_chosen!(self, heuristic => heuristic.between(from, to))
    }

    #[inline(always)]
    fn aimed_at(&self, target: S, direction: Direction) -> impl Fn(S) -> Cost {
        chosen_function!(self, heuristic => heuristic.aimed_at(target, direction))
    }

    fn estimate_batch(&self, states: &[S], direction: Direction, estimates: &mut [f64]) {
        with_chosen!(self, heuristic => heuristic.estimate_batch(states, direction, estimates));
    }

    #[inline]
    fn moves_left(&self, state: S, direction: Direction) -> Option<u64> {
        with_chosen!(self, heuristic => heuristic.moves_left(state, direction))
    }
}

impl<S: State, A: PathEstimates<S>, B: PathEstimates<S>> PathEstimates<S> for Either<A, B> {
    #[inline(always)]
    fn around(&mut self, depth: usize, state: S, estimate: Cost) -> impl Fn(Edge<S>) -> Cost {
        chosen_function!(self, notes => notes.around(depth, state, estimate))
    }
}
