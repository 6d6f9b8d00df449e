//! Grids of square cells, as in the Moving AI benchmarks.
//!
//! A [`Map`] says what terrain each cell has. A [`Grid`] is a map with the [`Moves`] allowed on it.
//!
//! ```
//! use halfway_graphs::grid::{Cell, Diagonal, Grid, Map, Moves, Terrain};
//! use halfway_graphs::{Direction, Graph};
//!
//! let map = Map::from_fn(2, 2, |_| Terrain::Land)?;
//! let grid = Grid::new(map, Moves::Eight(Diagonal::from_decimal(1.5)?));
//! let mut costs = Vec::new();
//! grid.neighbours(Cell::new(0, 0), Direction::Forward, |edge| costs.push(edge.cost));
//! assert_eq!((costs, grid.facts().scale), (vec![2, 2, 3], 2));
//! # Ok::<(), halfway_graphs::grid::GridError>(())
//! ```

mod generate;
mod mainland;
mod map;
mod moves;
pub mod moving_ai;

pub use generate::{generate_obstacles, generate_rooms};
pub use mainland::Mainland;
pub use map::{Cell, Map, Terrain};
pub use moves::{Diagonal, Moves};

use crate::{Cost, Direction, Edge, Graph, GraphFacts, LatticePoint};

/// The most cells along either side of a map.
pub const MAX_SIDE: u32 = 1 << 15;

/// The most cells in a map.
pub const MAX_CELLS: u64 = 1 << 28;

/// Why a grid cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GridError {
    /// The map is empty or too large.
    #[error(
        "a map of {width} by {height} cells is outside the limits: \
         1 to {MAX_SIDE} cells a side, and {MAX_CELLS} in all"
    )]
    Size {
        /// The width that was asked for.
        width: u64,
        /// The height that was asked for.
        height: u64,
    },
    /// A diagonal cannot cost this.
    #[error("a diagonal costs from 1 to 2, with at most 8 decimals, not {0}")]
    Diagonal(f64),
    /// This share of the cells cannot be blocked.
    #[error("the share of blocked cells must be at least 0 and below 1, not {0}")]
    Density(f64),
}

/// The moves as `(dx, dy)`: north, south, west and east, then the diagonals.
const STEPS: [(i32, i32); 8] = [
    (0, -1),
    (0, 1),
    (-1, 0),
    (1, 0),
    (-1, -1),
    (-1, 1),
    (1, -1),
    (1, 1),
];

/// What each move adds to a packed [`Cell`].
const PACKED_STEPS: [u32; 8] = {
    let mut packed = [0; 8];
    let mut action = 0;
    while action < 8 {
        packed[action] = ((STEPS[action].1 << 16) + STEPS[action].0) as u32;
        action += 1;
    }
    packed
};

/// A map as an undirected graph.
///
/// A move joins two cells of the same [`Terrain`]. A diagonal move cuts no corner: the two cells
/// that it passes have that terrain too. An edge's `action` is 0 to 3 for north, south, west and
/// east, and 4 to 7 for north-west, south-west, north-east and south-east.
#[derive(Clone, Debug)]
pub struct Grid {
    map: Map,
    moves: Moves,
    /// For each cell, a bit for each action that is legal there.
    legal_actions: Vec<u8>,
    /// Of a straight move and of a diagonal one.
    costs: [Cost; 2],
}

impl Grid {
    /// The graph of `moves` on `map`.
    pub fn new(map: Map, moves: Moves) -> Self {
        let allowed = if moves == Moves::Four { 0x0f } else { 0xff };
        let mut legal = vec![0; map.cell_count()];
        for cell in map.passable_cells() {
            legal[map.index(cell)] = legal_actions(&map, cell) & allowed;
        }
        Self {
            map,
            moves,
            legal_actions: legal,
            costs: [moves.straight_cost(), moves.diagonal_cost()],
        }
    }

    /// The terrain.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// The moves, and their costs.
    pub fn moves(&self) -> Moves {
        self.moves
    }
}

fn legal_actions(map: &Map, cell: Cell) -> u8 {
    let here = map.terrain(cell);
    // A step off the map wraps round to a cell beyond its far side, which counts as blocked.
    let alike = (0..8).fold(0, |bits, action| {
        bits | u8::from(map.terrain(cell.offset(PACKED_STEPS[action])) == here) << action
    });
    let both = |vertical: u8, horizontal: u8| alike >> vertical & alike >> horizontal & 1;
    alike & (0x0f | both(0, 2) << 4 | both(1, 2) << 5 | both(0, 3) << 6 | both(1, 3) << 7)
}

impl Graph for Grid {
    type State = Cell;
    type StoredCost = u32;

    #[inline]
    fn facts(&self) -> GraphFacts {
        let [straight, diagonal] = self.costs;
        let four = self.moves == Moves::Four;
        GraphFacts {
            least_cost: straight,
            greatest_cost: if four { straight } else { diagonal },
            divisor: 1,
            scale: straight,
            undirected: true,
            forward_only: false,
            lattice_dimensions: four.then_some(2),
        }
    }

    #[inline(always)]
    fn neighbours(&self, cell: Cell, _direction: Direction, mut visit: impl FnMut(Edge<Cell>)) {
        let (legal, costs) = (self.legal_actions[self.map.index(cell)], self.costs);
        // Written out, each move is a few instructions on constants, with a branch of its own.
        macro_rules! each_legal {
            ($($action:literal)*) => {$(
                if legal >> $action & 1 == 1 {
                    let to = cell.offset(PACKED_STEPS[$action]);
                    visit(Edge::with_action(to, costs[$action / 4], $action));
                }
            )*};
        }
        each_legal!(0 1 2 3 4 5 6 7);
    }

    #[inline(always)]
    fn index_bound(&self) -> Option<usize> {
        Some(self.legal_actions.len())
    }

    #[inline(always)]
    fn index(&self, cell: Cell) -> usize {
        self.map.index(cell)
    }

    #[inline(always)]
    fn index_across(&self, near: usize, edge: Edge<Cell>) -> usize {
        let (dx, dy) = STEPS[edge.action as usize % 8];
        near.wrapping_add_signed(dy as isize * self.map.width() as isize + dx as isize)
    }

    #[inline(always)]
    fn prefetch(&self, cell: Cell, _direction: Direction) {
        crate::prefetch(
            self.legal_actions
                .as_ptr()
                .wrapping_add(self.map.index(cell)),
        );
    }

    #[inline]
    fn lattice_point(&self, cell: Cell) -> LatticePoint {
        let mut point = LatticePoint::default();
        (point[0], point[1]) = (cell.x().into(), cell.y().into());
        point
    }
}
