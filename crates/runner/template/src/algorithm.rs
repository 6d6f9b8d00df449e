//! A bidirectional search of our own.

use halfway::algorithms::engine::{BothWays, KeyOrder, Meter, Policy, TwoWay, Values};
use halfway::algorithms::{DirectionRule, Explored, Needs, Problem, Search};
use halfway::graphs::{Cost, Direction, Graph};
use halfway::heuristics::Heuristic;
use halfway::{AlgorithmEntry, Parameter};

/// What configs call it, and how it is made from its parameters.
pub const MINE: AlgorithmEntry<Mine> =
    AlgorithmEntry::new("mine", "the mean of three bounds", &[&SIDE], |given, _| {
        let side = given.get(&SIDE);
        Ok(Mine { side })
    });

const SIDE: Parameter<DirectionRule> = Parameter::choice(
    "side",
    "which direction expands next",
    &[
        ("alternate", DirectionRule::Alternate),
        ("cardinality", DirectionRule::Cardinality),
    ],
);

/// A path through a forward node u and a backward node v costs at least f(u), at least f(v), and at
/// least g(u) + g(v), and so at least the mean of the three.
#[derive(Clone, Copy)]
pub struct Mine {
    side: DirectionRule,
}

impl Policy for Mine {
    /// One node's part of those three bounds. The node of least key is expanded first.
    fn key(&self, _: Direction, node: Values) -> Cost {
        node.f() + node.g
    }
}

impl Search for Mine {
    /// On a problem that lacks this, its runs are `not_applicable`.
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        // A key has three terms, g + h + g, and never falls along an edge.
        let mut search = TwoWay::new(problem, *self, KeyOrder::rising(3), self.side, meter)?;
        while let Some(BothWays([forward, backward])) = search.best_nodes()
            && !search.is_proved_by((forward.key + backward.key).div_ceil(3))
        {
            search.expand(search.choose_direction())?;
        }
        Ok(search.best_path())
    }
}

#[test]
fn it_agrees_with_dijkstra() {
    for side in [DirectionRule::Alternate, DirectionRule::Cardinality] {
        halfway::algorithms::testing::check_search(&Mine { side });
    }
}
