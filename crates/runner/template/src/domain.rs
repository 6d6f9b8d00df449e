//! A domain of our own, with its heuristic: a knight on a chessboard.

use halfway::graphs::{Cost, Direction, Edge, Graph, GraphFacts, Query};
use halfway::heuristics::{Heuristic, HeuristicFacts};
use halfway::{
    Arguments, Domain, DomainEntry, HeuristicEntry, HeuristicFamily, InstanceSet, LoadRequest,
    Parameter, Preparation, Result,
};
use rand::RngExt;

pub const KNIGHT: DomainEntry =
    DomainEntry::new("knight", "a knight on a chessboard", &[&SIDE], load);

const SIDE: Parameter<u64> = Parameter::integer("side", "in squares", 4..=10_000).default(8);

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let side = request.given.get(&SIDE) as i16;
    let board = Board { side };
    let instances = request.random_or_typed(&board, |stream| {
        let mut square = || (stream.random_range(0..side), stream.random_range(0..side));
        let (start, goal) = (square(), square());
        Query { start, goal }
    })?;
    // The parameters say all about this graph. A generated one would give `request.seed` here.
    let identity = request.identity(());
    Ok(vec![InstanceSet::new(identity, board, instances)])
}

/// A column and a row. Any small value that is `Copy + Eq + Hash + Default + Debug` is a state.
type Square = (i16, i16);

pub struct Board {
    side: i16,
}

impl Board {
    fn has(&self, (x, y): Square) -> bool {
        (0..self.side).contains(&x) && (0..self.side).contains(&y)
    }
}

impl Graph for Board {
    type State = Square;
    type StoredCost = u16;

    /// Searches rely on these. `GraphFacts::default()` promises nothing, and is always right.
    fn facts(&self) -> GraphFacts {
        GraphFacts::unit_cost_undirected()
    }

    /// A knight's move can be undone, so the direction makes no difference.
    fn neighbours(&self, (x, y): Square, _: Direction, mut visit: impl FnMut(Edge<Square>)) {
        for (dx, dy) in [(1, 2), (2, 1), (2, -1), (1, -2)] {
            for square in [(x + dx, y + dy), (x - dx, y - dy)] {
                if self.has(square) {
                    visit(Edge::new(square, 1));
                }
            }
        }
    }
}

/// How states are written in paths, and after `--start` and `--goal`.
impl Domain for Board {
    type Graph = Self;

    fn graph(&self) -> &Self {
        self
    }

    fn show(&self, (x, y): Square) -> String {
        format!("{x},{y}")
    }

    fn parse(&self, text: &str) -> Result<Square, String> {
        let (x, y) = text.split_once(',').unwrap_or_default();
        match (x.trim().parse(), y.trim().parse()) {
            (Ok(x), Ok(y)) if self.has((x, y)) => Ok((x, y)),
            _ => Err(format!("it must be X,Y, each below {}", self.side)),
        }
    }
}

pub const LONGER_AXIS: HeuristicEntry =
    HeuristicEntry::new("longer-axis", "half the way along the longer axis", &[]);

/// Tables that serve every query on a board would be kept here.
pub struct Heuristics;

impl HeuristicFamily for Heuristics {
    type Graph = Board;
    type ForQuery<'a> = LongerAxis;

    fn build(_: &Board, _: &Arguments, _: &Preparation<'_>) -> Result<Self> {
        Ok(Self)
    }

    fn for_query(&self, _: &Board, query: Query<Square>) -> LongerAxis {
        LongerAxis(query)
    }
}

/// A move covers at most two squares along one axis.
pub struct LongerAxis(Query<Square>);

impl Heuristic<Square> for LongerAxis {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT
    }

    fn estimate(&self, (x, y): Square, direction: Direction) -> Cost {
        let target = self.0.target(direction);
        Cost::from(x.abs_diff(target.0).max(y.abs_diff(target.1))).div_ceil(2)
    }
}

#[test]
fn the_board_and_its_heuristic_keep_their_facts() {
    use halfway::algorithms::{Problem, testing::check_facts};

    let (start, goal) = ((0, 0), (9, 4));
    let query = Query { start, goal };
    check_facts(Problem::new(&Board { side: 10 }, &LongerAxis(query), query));
}
