//! Searches a graph type of your own, with a heuristic of your own: a knight on a large chessboard.
//!
//! `cargo run --release --example own_graph`

use halfway_algorithms::{AStar, Bae, Problem, Search};
use halfway_graphs::{Cost, Direction, Edge, Graph, GraphFacts, Query};
use halfway_heuristics::{Heuristic, HeuristicFacts};

/// A file and a rank. Any small value that is `Copy + Eq + Hash + Default + Debug` is a state.
type Square = (i16, i16);

struct Board {
    side: i16,
}

impl Graph for Board {
    type State = Square;
    type StoredCost = u16;

    /// Searches pick their data structures and bounds from these. `GraphFacts::default()` promises
    /// nothing, and is always right.
    fn facts(&self) -> GraphFacts {
        GraphFacts::unit_cost_undirected()
    }

    /// A knight's move can be undone, so the direction makes no difference.
    fn neighbours(&self, (x, y): Square, _: Direction, mut visit: impl FnMut(Edge<Square>)) {
        for (dx, dy) in [(1, 2), (2, 1), (2, -1), (1, -2)] {
            for (x, y) in [(x + dx, y + dy), (x - dx, y - dy)] {
                if (0..self.side).contains(&x) && (0..self.side).contains(&y) {
                    visit(Edge::new((x, y), 1));
                }
            }
        }
    }
}

/// A move covers at most two squares along one axis.
struct LongerAxis(Query<Square>);

impl Heuristic<Square> for LongerAxis {
    /// A search that needs more than is stated here refuses the problem.
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT
    }

    fn estimate(&self, (x, y): Square, direction: Direction) -> Cost {
        let target = self.0.target(direction);
        Cost::from(x.abs_diff(target.0).max(y.abs_diff(target.1))).div_ceil(2)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let board = Board { side: 200 };
    let query = Query {
        start: (0, 0),
        goal: (199, 170),
    };
    let heuristic = LongerAxis(query);
    let problem = Problem::new(&board, &heuristic, query);

    for (name, outcome) in [
        ("Dijkstra", AStar::dijkstra().solve(problem)?),
        ("A*", AStar::new().solve(problem)?),
        ("BAE*", Bae::default().solve(problem)?),
    ] {
        let path = outcome.path().ok_or("the knight cannot get there")?;
        path.replay(&board, query)?;
        println!(
            "{name:<8} {} moves, beginning {:?}, after {} expansions",
            path.cost,
            &path.states[..3],
            outcome.counts.expanded
        );
    }
    Ok(())
}
