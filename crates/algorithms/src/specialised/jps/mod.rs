//! Jump point search.

mod board;
mod diagonal;
mod lines;
mod search;

use halfway_graphs::grid::{Cell, Grid, Moves, Terrain};
use halfway_graphs::{Direction, Path, Query};
use halfway_heuristics::Heuristic;

use crate::engine::Meter;
use crate::{Guarantee, Limits, Needs, NotApplicable, Observer, Outcome};
use board::Board;
use search::{Costs, Guide, Jumps};

/// Jump point search (Harabor and Grastien 2011, 2014), for grids with eight moves.
///
/// Of all the shortest paths that differ only in the order of their moves, it follows the one that
/// moves diagonally first. Such a path turns away from a straight run only at a *jump point*: a cell
/// just past the corner of an obstacle. It is A* on those cells, and finds them by scanning rows of
/// bits. A diagonal run makes no node of its own, and a long one that leads away from the goal is put
/// off until its f is the least.
///
/// - **Key:** g + octile distance, or + a [further heuristic](Self::solve_guided) where that is greater. Ties go to the cell that is fewer moves from the goal.
/// - **Stops** when the goal is selected.
/// - **Needs** eight moves. As on every [`Grid`], they cut no corner.
/// - **Guarantees** a shortest path, with every cell on it.
///
/// `expanded` counts the start and the jump points from which it scanned, and not the cells that it
/// scanned, so no vertex cover bounds it. What [`new`](Self::new) prepares holds no distance.
///
/// ```
/// use halfway_algorithms::Jps;
/// use halfway_graphs::Query;
/// use halfway_graphs::grid::{Cell, Grid, Map, Moves, Terrain};
///
/// let grid = Grid::new(Map::from_fn(100, 100, |_| Terrain::Land)?, Moves::default());
/// let outcome = Jps::new(&grid)?.solve(Query { start: Cell::new(0, 0), goal: Cell::new(99, 40) });
/// assert_eq!((outcome.counts.expanded, outcome.path().unwrap().states.len()), (1, 100));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Jps {
    /// One for each terrain that the map has.
    boards: Vec<Board>,
    costs: Costs,
}

impl Jps {
    /// The search on `grid`, which it copies into rows of bits: 12 bits a cell.
    ///
    /// # Errors
    /// If the grid has no diagonal moves.
    pub fn new(grid: &Grid) -> Result<Self, NotApplicable> {
        if !matches!(grid.moves(), Moves::Eight(_)) {
            return Err(NotApplicable(Needs::EightMoves));
        }
        let map = grid.map();
        let mut terrains: Vec<Terrain> = Vec::new();
        for terrain in map.passable_cells().map(|cell| map.terrain(cell)) {
            if !terrains.contains(&terrain) {
                terrains.push(terrain);
            }
        }
        Ok(Self {
            boards: (terrains.iter().map(|&terrain| Board::new(map, terrain))).collect(),
            costs: Costs::new(grid.moves()),
        })
    }

    /// No more than this is allocated by [`new`](Self::new).
    pub fn most_bytes(grid: &Grid) -> u64 {
        let padded = |side: u16| u64::from(side) + 16;
        // Land and water, and the rows that are needed only meanwhile.
        4 * padded(grid.map().width()) * padded(grid.map().height())
    }

    /// The size of the rows of bits.
    pub fn bytes(&self) -> u64 {
        self.boards.iter().map(Board::bytes).sum::<usize>() as u64
    }

    /// Searches without limits.
    pub fn solve(&self, query: Query<Cell>) -> Outcome<Cell> {
        self.solve_with(query, &Limits::default(), None)
    }

    /// Searches within `limits`, telling `observer` of each step.
    pub fn solve_with(
        &self,
        query: Query<Cell>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<Cell>>,
    ) -> Outcome<Cell> {
        self.search(query, None, limits, observer)
    }

    /// As [`solve_with`](Self::solve_with), also guided by a heuristic for `query`, such as landmarks.
    /// One that may overestimate is not used.
    pub fn solve_guided(
        &self,
        query: Query<Cell>,
        heuristic: &impl Heuristic<Cell>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<Cell>>,
    ) -> Outcome<Cell> {
        let guide: Guide<'_> = &|cell| heuristic.estimate(cell, Direction::Forward);
        self.search(
            query,
            heuristic.facts().admissible.then_some(guide),
            limits,
            observer,
        )
    }

    fn search(
        &self,
        query: Query<Cell>,
        guide: Option<Guide<'_>>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<Cell>>,
    ) -> Outcome<Cell> {
        Meter::run(limits, observer, Guarantee::OPTIMAL, |meter| {
            if query.start == query.goal {
                let states = vec![query.start];
                return Ok(Some(Path { states, cost: 0 }));
            }
            let holds_both = |board: &&Board| board.holds(query.start) && board.holds(query.goal);
            match self.boards.iter().find(holds_both) {
                Some(board) => Jumps::new(board, self.costs, guide, query, meter)?.run(),
                None => Ok(None),
            }
        })
    }
}
