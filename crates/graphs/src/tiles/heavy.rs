//! Sliding tiles whose moves cost the number of the tile.

use super::{Slide, Tiles};
use crate::puzzle::{Puzzle, StateError};
use crate::{Cost, Direction, Edge, Graph, GraphFacts, Stream};

/// A board of up to 16 cells on which moving tile t costs t. All else is as in [`Tiles`].
///
/// ```
/// use halfway_graphs::Path;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::tiles::{HeavyTiles, Tiles};
///
/// let puzzle = HeavyTiles::new(Tiles::new(3, 2)?);
/// let start = puzzle.parse_state("3 1 2  0 4 5")?;
/// let path = Path::through(&puzzle, vec![start, puzzle.goal()])?;
/// assert_eq!(path.cost, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeavyTiles(Tiles);

impl HeavyTiles {
    /// The heavy form of `board`.
    pub const fn new(board: Tiles) -> Self {
        Self(board)
    }

    /// The same board, with moves that cost 1.
    pub const fn board(&self) -> &Tiles {
        &self.0
    }
}

impl Graph for HeavyTiles {
    type State = u64;
    type StoredCost = u16;

    fn facts(&self) -> GraphFacts {
        GraphFacts {
            greatest_cost: self.0.cells() as Cost - 1,
            ..self.0.facts()
        }
    }

    #[inline(always)]
    fn neighbours(&self, board: u64, direction: Direction, mut visit: impl FnMut(Edge<u64>)) {
        self.0.neighbours(
            board,
            direction,
            #[inline(always)]
            |edge| {
                let cost = Slide::of(&edge).tile as Cost;
                visit(Edge { cost, ..edge });
            },
        );
    }
}

impl Puzzle for HeavyTiles {
    fn goal(&self) -> u64 {
        self.0.goal()
    }

    fn with_goal(&self, text: &str) -> Result<Self, StateError> {
        self.0.with_goal(text).map(Self)
    }

    fn named_goals(&self) -> Vec<(&'static str, u64)> {
        self.0.named_goals()
    }

    fn random_state(&self, stream: &mut Stream) -> u64 {
        self.0.random_state(stream)
    }

    fn parse_state(&self, text: &str) -> Result<u64, StateError> {
        self.0.parse_state(text)
    }

    fn display(&self, board: u64) -> String {
        self.0.display(board)
    }
}
