//! Writes a new bidirectional search on [`TwoWay`], and compares it with BAE* and with the fewest
//! expansions that are possible.
//!
//! `cargo run --release --example own_algorithm`

use halfway_algorithms::engine::{BothWays, KeyOrder, Meter, Policy, TwoWay, Values};
use halfway_algorithms::{Bae, Cover, DirectionRule, Explored, Needs, Problem, Search};
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::{Cost, Direction, Graph, Seed};
use halfway_heuristics::{Gap, Heuristic};

/// A path through a forward node u and a backward node v costs at least f(u), at least f(v), and at
/// least g(u) + g(v), and so at least the mean of the three. This search expands by the key f + g,
/// and stops when a third of the two least keys reaches the best path found.
struct MeanOfThree;

impl Policy for MeanOfThree {
    fn key(&self, _: Direction, node: Values) -> Cost {
        node.f() + node.g
    }
}

impl Search for MeanOfThree {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        // A key has three terms, and never falls along an edge.
        let keys = KeyOrder::rising(3);
        let mut search = TwoWay::new(problem, Self, keys, DirectionRule::Alternate, meter)?;
        while let Some(BothWays([forward, backward])) = search.best_nodes()
            && !search.is_proved_by((forward.key + backward.key).div_ceil(3))
        {
            search.expand(search.choose_direction())?;
        }
        Ok(search.best_path())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const STACKS: u32 = 20;
    let pancakes = Pancake::<u64>::new(10)?;
    println!("Mean necessary expansions on {STACKS} stacks of 10 pancakes");
    println!(
        "      {:>12}{:>12}{:>12}{:>12}",
        "new", "MVC(GMX)", "BAE*", "MVC(GMX_CU)"
    );
    for ignored in 1..=4 {
        let mut totals = [0; 4];
        for number in 0..STACKS {
            let query = pancakes.random_query(Seed(1), number);
            let gap = Gap::new(&pancakes, ignored, query);
            let problem = Problem::new(&pancakes, &gap, query);
            let outcomes = [
                MeanOfThree.solve(problem)?,
                Cover::Gmx.solve(problem)?,
                Bae::default().solve(problem)?,
                Cover::GmxCu.solve(problem)?,
            ];
            for (total, outcome) in totals.iter_mut().zip(&outcomes) {
                assert_eq!(outcome.cost(), outcomes[0].cost());
                *total += outcome.counts.necessary.ok_or("no bound was stated")?;
            }
        }
        let [new, gmx, bae, gmx_cu] = totals.map(|total| total / u64::from(STACKS));
        println!("GAP-{ignored} {new:>12}{gmx:>12}{bae:>12}{gmx_cu:>12}");
    }
    Ok(())
}
