//! How a search on a search space becomes a [`Search`].

use halfway_graphs::Graph;
use halfway_heuristics::{Heuristic, HeuristicFacts};

use super::SearchSpace;
use super::erased::Typed;
use super::nodes::Sides;
use crate::engine::{Estimates, Meter};
use crate::{Explored, Guarantee, Limit, Needs, Problem, Reads, Search};

/// What a [`SpaceSearch`] needs and promises.
#[derive(Clone, Copy, Debug)]
pub struct SearchFacts {
    needs: &'static [Needs],
    guarantee: Guarantee,
    is_bidirectional: bool,
    estimates: Estimates,
}

impl SearchFacts {
    /// It runs from the start alone, needs nothing, and finds h on each node.
    pub const fn forward(guarantee: Guarantee) -> Self {
        Self {
            needs: &[],
            guarantee,
            is_bidirectional: false,
            estimates: Estimates::Own,
        }
    }

    /// The same, from both ends.
    pub const fn bidirectional(guarantee: Guarantee) -> Self {
        Self {
            is_bidirectional: true,
            ..Self::forward(guarantee)
        }
    }

    /// It keeps its guarantee only with these `needs`.
    #[must_use]
    pub const fn needing(self, needs: &'static [Needs]) -> Self {
        Self { needs, ..self }
    }

    /// The estimates that are worked out as a state is generated. The opposite one is the h of the
    /// [opposite](SearchSpace::opposite) node, so only a bidirectional search has it.
    #[must_use]
    pub const fn with_estimates(self, estimates: Estimates) -> Self {
        Self { estimates, ..self }
    }
}

/// A search that works on the nodes of a [`SearchSpace`], which has an example.
///
/// Each is a [`Search`]. It sees no types of graph or state, so it is compiled once, and a
/// `Box<dyn SpaceSearch + Send + Sync>` can hold any.
pub trait SpaceSearch {
    /// What it needs and promises.
    fn facts(&self) -> SearchFacts;

    /// Searches, and [reports](SearchSpace::report) its paths. The best of them is its answer.
    ///
    /// # Errors
    /// The limit at which it was stopped.
    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit>;
}

impl SpaceSearch for Box<dyn SpaceSearch + Send + Sync> {
    fn facts(&self) -> SearchFacts {
        (**self).facts()
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        (**self).search(space)
    }
}

impl<T: SpaceSearch> Search for T {
    fn needs(&self) -> &'static [Needs] {
        self.facts().needs
    }

    fn reads(&self) -> Reads {
        if self.runs_forward_only() {
            Reads::Forward
        } else {
            Reads::Both
        }
    }

    fn runs_forward_only(&self) -> bool {
        !self.facts().is_bidirectional
    }

    fn guarantee(&self, _: &HeuristicFacts) -> Guarantee {
        self.facts().guarantee
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let (facts, account) = (self.facts(), meter.account().clone());
        let sides = Sides {
            bits: facts.is_bidirectional.into(),
        };
        let mut typed = Typed::new(problem, meter, sides, facts.estimates);
        self.search(&mut SearchSpace::new(
            &mut typed,
            sides,
            problem.graph.facts(),
            problem.ties,
            account,
        ))?;
        drop(typed);
        Ok(meter.best_path().cloned())
    }
}
