//! Writes a new bidirectional search on [`Frontier`], and compares it with BAE* and with the fewest
//! expansions that are possible.
//!
//! `cargo run --release --example own_algorithm`

use halfway_algorithms::engine::{Frontier, Incumbent, Keys, Label, Meter, Successors};
use halfway_algorithms::{Bae, Cover, Limit, Needs, Problem, Search};
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::{Direction, Graph, Path, Seed};
use halfway_heuristics::{Gap, Heuristic};

/// A path through a forward node u and a backward node v costs at least f(u), at least f(v), and at
/// least g(u) + g(v), and so at least the mean of the three. This search expands by the key f + g,
/// and stops when a third of the two least keys reaches the best path found.
struct MeanOfThree;

impl Search for MeanOfThree {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        // A key has three terms, and never falls along an edge.
        let mut frontier = Frontier::new(problem.graph, Keys::rising(3), meter.ledger())?;
        let mut incumbent = Incumbent::new(problem.query);
        let mut successors = Successors::new();
        for side in Direction::BOTH {
            let origin = problem.query.origin(side);
            frontier.open(side, origin, 0, problem.heuristic.estimate(origin, side));
        }

        let mut side = Direction::Forward;
        while let Some(waiting) = frontier.peek(side.opposite())
            && let Some(node) = frontier.pop(side)
        {
            // The meter counts the necessary expansions from these bounds.
            let bound = (node.key + waiting.key).div_ceil(3);
            meter.lower_bound(bound.min(incumbent.cost()));
            if bound >= incumbent.cost() {
                break;
            }
            // It also enforces the limits, and tells any observer.
            meter.expand(node.state, side, node.g)?;
            for edge in successors.of(frontier.nodes(), node.state, node.g, side, meter) {
                let g = node.g + edge.cost;
                let mut entry = frontier.entry(edge.to);
                if g < entry.label(side).g() {
                    entry.set(side, Label::open(g));
                    incumbent.offer(edge.to, g + entry.label(side.opposite()).g(), meter);
                    let h = problem.heuristic.estimate(edge.to, side);
                    meter.estimated(1);
                    frontier.push(side, edge.to, g, 2 * g + h);
                }
            }
            side = side.opposite();
        }
        meter.stored(frontier.stored());
        Ok(incumbent.path(frontier.nodes()))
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
