//! A choice between searches that is made at run time.

use halfway_graphs::Graph;
use halfway_heuristics::{Either, Heuristic, HeuristicFacts};

use super::{Explored, Guarantee, Needs, Problem, Reads, Search};
use crate::engine::Meter;

macro_rules! with_chosen {
    ($either:expr, $chosen:ident => $body:expr) => {
        match $either {
            Either::Left($chosen) => $body,
            Either::Right($chosen) => $body,
        }
    };
}

impl<A: Search, B: Search> Search for Either<A, B> {
    fn needs(&self) -> &'static [Needs] {
        with_chosen!(self, search => search.needs())
    }

    fn reads(&self) -> Reads {
        with_chosen!(self, search => search.reads())
    }

    fn runs_forward_only(&self) -> bool {
        with_chosen!(self, search => search.runs_forward_only())
    }

    fn guarantee(&self, heuristic: &HeuristicFacts) -> Guarantee {
        with_chosen!(self, search => search.guarantee(heuristic))
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        with_chosen!(self, search => search.explore(problem, meter))
    }
}
