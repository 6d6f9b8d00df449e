//! The test kit finds the faults that it is for.

use std::panic::{AssertUnwindSafe, catch_unwind};

use halfway_algorithms::engine::Meter;
use halfway_algorithms::testing::{check_facts, check_search};
use halfway_algorithms::{AStar, Bae, Limit, Problem, Search, Weight};
use halfway_graphs::{Cost, Direction, Edge, Graph, GraphFacts, Path, Query};
use halfway_heuristics::{Heuristic, HeuristicFacts};

fn complaint(check: impl FnOnce()) -> String {
    let panic = catch_unwind(AssertUnwindSafe(check)).expect_err("the fault is found");
    *panic.downcast().expect("it is described")
}

/// A search that states neither the needs nor the guarantee of the one that it runs.
struct Careless<A>(A);

impl<A: Search> Search for Careless<A> {
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        self.0.explore(problem, meter)
    }
}

#[test]
fn a_search_that_promises_too_much_is_caught() {
    let weighted = AStar::new().with_weight(Weight::new(3.0).unwrap());
    check_search(&weighted);
    assert!(complaint(|| check_search(&Careless(weighted))).contains("breaks the guarantee"));

    check_search(&Bae::default());
    let without_consistency = AssertUnwindSafe(|| check_search(&Careless(Bae::default())));
    assert!(catch_unwind(without_consistency).is_err());
}

/// A one-way street of ten places and steps of cost 2, with its true distances as a heuristic.
#[derive(Clone, Copy)]
struct Street {
    graph: GraphFacts,
    heuristic: HeuristicFacts,
    backward_cost: Cost,
    places_to_an_index: u8,
    /// Added to the estimates of place 5, and to all that are updated move by move.
    error: i64,
    drift: Cost,
}

impl Graph for Street {
    type State = u8;
    type StoredCost = u8;

    fn facts(&self) -> GraphFacts {
        self.graph
    }

    fn neighbours(&self, place: u8, direction: Direction, mut visit: impl FnMut(Edge<u8>)) {
        match direction {
            Direction::Forward if place < 9 => visit(Edge::new(place + 1, 2)),
            Direction::Backward if place > 0 => visit(Edge::new(place - 1, self.backward_cost)),
            _ => {}
        }
    }

    fn index_bound(&self) -> Option<usize> {
        Some(10)
    }

    fn index(&self, place: u8) -> usize {
        (place / self.places_to_an_index).into()
    }
}

impl Heuristic<u8> for Street {
    fn facts(&self) -> HeuristicFacts {
        self.heuristic
    }

    fn estimate(&self, place: u8, direction: Direction) -> Cost {
        let steps = if direction == Direction::Forward {
            9 - place
        } else {
            place
        };
        (2 * Cost::from(steps)).saturating_add_signed(if place == 5 { self.error } else { 0 })
    }

    fn around(&self, _parent: u8, direction: Direction) -> impl Fn(Edge<u8>) -> Cost {
        move |edge| self.estimate(edge.to, direction) + self.drift
    }
}

#[test]
fn each_false_fact_is_named() {
    let street = Street {
        graph: GraphFacts::default(),
        heuristic: HeuristicFacts::ADMISSIBLE,
        backward_cost: 2,
        places_to_an_index: 1,
        error: -1,
        drift: 0,
    };
    let check = |street: Street| {
        check_facts(Problem::new(&street, &street, Query { start: 0, goal: 9 }));
    };
    check(street);
    let fault = |spoil: fn(&mut Street), named: &str| {
        let mut street = street;
        spoil(&mut street);
        let complaint = complaint(|| check(street));
        assert!(complaint.contains(named), "{complaint}");
    };
    fault(|street| street.graph.least_cost = 3, "`least_cost`");
    fault(|street| street.graph.greatest_cost = 1, "`greatest_cost`");
    fault(|street| street.graph.divisor = 4, "`divisor`");
    fault(|street| street.graph.undirected = true, "`undirected`");
    fault(|street| street.backward_cost = 3, "has no such edge");
    fault(|street| street.places_to_an_index = 2, "the same `index`");
    fault(|street| street.error = 1, "above its true distance");
    fault(|street| street.drift = 1, "`around`");
    fault(|street| street.heuristic.consistent = true, "`consistent`");
    fault(
        |street| street.heuristic.error_bound = Some(0),
        "`error_bound`",
    );
}
