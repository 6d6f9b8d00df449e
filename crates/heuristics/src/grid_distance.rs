//! Distances on a grid without obstacles.

use halfway_graphs::grid::{Cell, Grid, Moves};
use halfway_graphs::{Cost, Direction, Query};

use crate::{Heuristic, HeuristicFacts};

/// The cost between two cells if nothing were in the way. Consistent, between any two cells.
///
/// Manhattan distance is the case in which a diagonal step costs two straight ones, so one type
/// serves for both.
///
/// ```
/// use halfway_graphs::grid::{Cell, Diagonal, Grid, Map, Moves, Terrain};
/// use halfway_graphs::{Direction, Query};
/// use halfway_heuristics::{GridDistance, Heuristic};
///
/// let map = Map::from_fn(5, 3, |_| Terrain::Land)?;
/// let grid = Grid::new(map, Moves::Eight(Diagonal::from_decimal(1.5)?));
/// let query = Query { start: Cell::new(0, 0), goal: Cell::new(4, 1) };
/// // 4.5, in halves.
/// assert_eq!(GridDistance::octile(&grid, query).estimate(query.start, Direction::Forward), 9);
/// assert!(GridDistance::manhattan(&grid, query).is_none());
/// # Ok::<(), halfway_graphs::grid::GridError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct GridDistance {
    straight: Cost,
    /// What a diagonal step costs beyond a straight one.
    surcharge: Cost,
    targets: [Cell; 2],
}

impl GridDistance {
    /// Octile distance, with the grid's own diagonal. On a grid of four moves, a diagonal step
    /// takes two moves, and this is Manhattan distance.
    #[inline]
    pub fn octile(grid: &Grid, query: Query<Cell>) -> Self {
        let moves = grid.moves();
        Self {
            straight: moves.straight_cost(),
            surcharge: moves.diagonal_cost() - moves.straight_cost(),
            targets: Direction::BOTH.map(|direction| query.target(direction)),
        }
    }

    /// Manhattan distance, or `None` unless [`manhattan_applies`](Self::manhattan_applies).
    #[inline]
    pub fn manhattan(grid: &Grid, query: Query<Cell>) -> Option<Self> {
        Self::manhattan_applies(grid.moves()).then(|| Self::octile(grid, query))
    }

    /// Whether Manhattan distance never overestimates: no diagonal is cheaper than two moves.
    pub fn manhattan_applies(moves: Moves) -> bool {
        moves.diagonal_cost() == 2 * moves.straight_cost()
    }
}

impl Heuristic<Cell> for GridDistance {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, cell: Cell, direction: Direction) -> Cost {
        self.between(cell, self.targets[direction.index()])
    }

    #[inline(always)]
    fn between(&self, from: Cell, to: Cell) -> Cost {
        let dx = (i32::from(from.x()) - i32::from(to.x())).unsigned_abs();
        let dy = (i32::from(from.y()) - i32::from(to.y())).unsigned_abs();
        Cost::from(dx.max(dy)) * self.straight + Cost::from(dx.min(dy)) * self.surcharge
    }
}
