//! What every algorithm has in common, and how it is run.

use halfway_graphs::{Graph, Path};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use super::{Guarantee, Limit, Limits, Needs, NotApplicable, Observer, Outcome, Problem, Reads};
use crate::engine::Meter;

/// How an algorithm ends: with a path, with `None` if there is none, or at a limit.
pub type Explored<G> = Result<Option<Path<<G as Graph>::State>>, Limit>;

/// A search algorithm with its parameters.
///
/// Users call [`solve`](Self::solve) or [`solve_with`](Self::solve_with). An algorithm implements
/// [`explore`](Self::explore), usually on one of the drivers in [`engine`](crate::engine).
pub trait Search {
    /// What the algorithm needs in order to keep its guarantee.
    fn needs(&self) -> &'static [Needs] {
        &[]
    }

    /// The directions in which it asks the heuristic for estimates. A harness builds the tables of
    /// those before it starts the clock. A driver panics if its policy asks for more.
    fn reads(&self) -> Reads {
        Reads::Both
    }

    /// Whether it runs forward alone, and knows its goals only by [`Problem::is_target`]. It then
    /// also applies to a problem with a test for goals, and to a graph without backward edges.
    fn runs_forward_only(&self) -> bool {
        false
    }

    /// How far above the optimum its path can be, if the heuristic is admissible.
    fn guarantee(&self, _heuristic: &HeuristicFacts) -> Guarantee {
        Guarantee::OPTIMAL
    }

    /// The algorithm itself, on a problem that meets its needs: a path, or `None` if there is
    /// none. It reports all its work to `meter`.
    ///
    /// # Errors
    /// The limit at which the meter stopped it.
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit>;

    /// Searches without limits.
    ///
    /// # Errors
    /// If the problem does not meet the algorithm's needs.
    fn solve<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
    ) -> Result<Outcome<G::State>, NotApplicable> {
        self.solve_with(problem, &Limits::default(), None)
    }

    /// Searches within `limits`, telling `observer` of each step.
    ///
    /// # Errors
    /// If the problem does not meet the algorithm's needs.
    fn solve_with<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<G::State>>,
    ) -> Result<Outcome<G::State>, NotApplicable> {
        let (graph, heuristic) = (problem.graph.facts(), problem.heuristic.facts());
        let ends: &[Needs] = if self.runs_forward_only() {
            &[]
        } else {
            &[Needs::OneGoal, Needs::BackwardEdges]
        };
        let (mut needs, has_one_goal) =
            (ends.iter().chain(self.needs()), problem.goal_test.is_none());
        if let Some(&unmet) = needs.find(|need| !need.is_met(&graph, &heuristic, has_one_goal)) {
            return Err(NotApplicable(unmet));
        }
        // Through a reference, so that the metering is not compiled again for every search.
        let explore: &mut dyn FnMut(&mut Meter<'_, G::State>) -> Explored<G> = &mut |meter| {
            meter.reads = self.reads();
            self.explore(problem, meter)
        };
        let guarantee = if heuristic.admissible || self.reads() == Reads::Nothing {
            self.guarantee(&heuristic)
        } else {
            Guarantee::NONE
        };
        Ok(Meter::run(limits, observer, guarantee, explore))
    }
}
