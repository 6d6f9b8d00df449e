//! The sum of the tile tables for one query.

use std::sync::{Arc, OnceLock};

use halfway_graphs::puzzle::Word;
use halfway_graphs::tiles::Slide;
use halfway_graphs::{CancelToken, Cost, Direction, Edge, Query};

use super::board::{BOUND, Board, members};
use super::view::{Placement, View};
use super::{Blank, TilesTables};
use crate::{Heuristic, HeuristicFacts, PathEstimates};

/// In a larger table a depth-first search waits on memory at each step, unless it fetches the entries
/// of the step after as well. With smaller ones, such as the 24-puzzle's, that work does not pay.
const BYTES_WORTH_LOOKING_AHEAD: usize = 256 << 20;

/// The sum of [`TilesTables`] for one query, or with reflection the greater of two sums.
///
/// Tables towards anything but the puzzle's goal, as the backward ones are, are built on first
/// use; call [`prepare`](Self::prepare) to keep that work out of a search's time.
#[derive(Clone, Debug)]
pub struct TilesPdb<W = u64> {
    shared: TilesTables<W>,
    query: Query<W>,
    views: [OnceLock<Arc<[View]>>; 2],
}

/// The estimates after each of a board's moves. They are looked up together, so that the processor
/// waits for memory once.
#[derive(Clone, Copy, Default)]
struct AfterMoves([u16; 4]);

impl AfterMoves {
    #[inline(always)]
    fn number(Slide { from, to, .. }: Slide) -> usize {
        2 * usize::from(from > to) + usize::from(from.abs_diff(to) == 1)
    }

    /// Raises the estimates to those of one more view.
    #[inline(always)]
    fn include<W: Word>(
        &mut self,
        geometry: Board,
        view: &View,
        board: W,
        placements: &[Placement],
    ) {
        let (total, to) = (sum(placements), board.first_zero());
        for from in members(geometry.beside(1 << to)) {
            let tile = board.item(from);
            let slide = Slide { tile, from, to };
            let total = match view.after(board, placements, slide) {
                Some((pattern, after)) => total - placements[pattern].distance + after.distance,
                None => total,
            };
            let estimate = &mut self.0[Self::number(slide)];
            *estimate = total.max(*estimate);
        }
    }

    #[inline(always)]
    fn by_edge<W>(self) -> impl Fn(Edge<W>) -> Cost {
        #[inline(always)]
        move |edge| self.0[Self::number(Slide::of(&edge))].into()
    }
}

#[inline(always)]
fn sum(placements: &[Placement]) -> u16 {
    placements.iter().map(|placement| placement.distance).sum()
}

impl<W: Word> TilesTables<W> {
    /// The heuristic for `query`. It shares these tables, and builds nothing yet.
    pub fn heuristic(&self, query: Query<W>) -> TilesPdb<W> {
        TilesPdb {
            shared: self.clone(),
            query,
            views: Default::default(),
        }
    }
}

impl<W: Word> TilesPdb<W> {
    /// Builds the tables for `direction` now, unless they are there. The token with which the shared
    /// tables were built can cancel that, which leaves them to be built on first use.
    pub fn prepare(&self, direction: Direction) {
        let (views, target) = (&self.views[direction.index()], self.query.target(direction));
        if views.get().is_none()
            && let Some(built) = self.shared.towards(target, &self.shared.patterns.cancel)
        {
            views.get_or_init(|| built);
        }
    }

    #[inline(always)]
    fn views(&self, direction: Direction) -> &[View] {
        self.views[direction.index()].get_or_init(|| {
            let built = self
                .shared
                .towards(self.query.target(direction), &CancelToken::default());
            built.expect("nothing else has this token")
        })
    }

    // A look-up waits on memory anyway. Out of line, this and `estimate` leave a search's loop as
    // tight as it was for whichever heuristic is joined to this one by `Either`.
    #[inline(never)]
    fn after_moves(&self, board: W, direction: Direction) -> AfterMoves {
        let (mut estimates, mut room) = (AfterMoves::default(), [Placement::default(); BOUND]);
        for view in self.views(direction) {
            estimates.include(
                self.shared.board(),
                view,
                board,
                view.read(board, &mut room),
            );
        }
        estimates
    }
}

impl<W: Word> Heuristic<W> for TilesPdb<W> {
    fn facts(&self) -> HeuristicFacts {
        match self.shared.options().blank {
            Blank::Ignore | Blank::Region => HeuristicFacts::CONSISTENT,
            Blank::Least => HeuristicFacts::ADMISSIBLE,
        }
    }

    #[inline(never)]
    fn estimate(&self, board: W, direction: Direction) -> Cost {
        let mut room = [Placement::default(); BOUND];
        let views = self.views(direction).iter();
        let sums = views.map(|view| sum(view.read(board, &mut room)));
        sums.max().unwrap_or(0).into()
    }

    #[inline(always)]
    fn around(&self, parent: W, direction: Direction) -> impl Fn(Edge<W>) -> Cost {
        self.after_moves(parent, direction).by_edge()
    }

    fn along_path(&self, direction: Direction) -> impl PathEstimates<W> {
        PathPlacements {
            geometry: self.shared.board(),
            views: self.views(direction),
            looks_ahead: self.views(direction)[0].has_table_above(BYTES_WORTH_LOOKING_AHEAD),
            boards: Vec::new(),
            placements: Vec::new(),
        }
    }
}

/// The boards of a path, and for each of them the placement of each pattern in each view.
struct PathPlacements<'a, W> {
    geometry: Board,
    views: &'a [View],
    looks_ahead: bool,
    boards: Vec<W>,
    placements: Vec<Placement>,
}

impl<W: Word> PathPlacements<'_, W> {
    #[inline(never)]
    fn after_moves(&mut self, depth: usize, board: W) -> AfterMoves {
        let patterns = self.views[0].patterns();
        let per_board = self.views.len() * patterns;
        if depth >= self.boards.len() {
            self.boards.resize(2 * depth + 1, board);
            let placements = self.boards.len() * per_board;
            self.placements.resize(placements, Placement::default());
        }
        self.boards[depth] = board;
        let (earlier, now) = self.placements.split_at_mut(depth * per_board);
        let mut estimates = AfterMoves::default();
        for (number, view) in self.views.iter().enumerate() {
            let now = &mut now[number * patterns..][..patterns];
            if depth == 0 {
                now.copy_from_slice(view.read(board, &mut [Placement::default(); BOUND]));
            } else {
                let parent = self.boards[depth - 1];
                let (from, to) = (board.first_zero(), parent.first_zero());
                let tile = board.item(to);
                let before = &earlier[(depth - 1) * per_board + number * patterns..][..patterns];
                now.copy_from_slice(before);
                if let Some((pattern, after)) = view.after(parent, before, Slide { tile, from, to })
                {
                    now[pattern] = after;
                }
            }
            estimates.include(self.geometry, view, board, now);
            if self.looks_ahead {
                let to = board.first_zero();
                let back = self.boards[depth.saturating_sub(1)].first_zero();
                for from in members(self.geometry.beside(1 << to) & !(1 << back)) {
                    let tile = board.item(from);
                    view.prefetch_beyond(self.geometry, board, now, Slide { tile, from, to });
                }
            }
        }
        estimates
    }
}

impl<W: Word> PathEstimates<W> for PathPlacements<'_, W> {
    #[inline(always)]
    fn around(&mut self, depth: usize, board: W, _: Cost) -> impl Fn(Edge<W>) -> Cost {
        self.after_moves(depth, board).by_edge()
    }
}
