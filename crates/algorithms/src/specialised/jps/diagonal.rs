//! A diagonal run, with a straight scan to either side from each cell at which one can meet something.

use super::lines::{Lines, Point};

/// A jump point or the goal, as a run has seen it.
#[derive(Clone, Copy, Default)]
pub(super) struct ScanHit {
    /// The way there: so many diagonal moves, and then so many straight ones.
    pub diagonals: u16,
    pub steps: u16,
    /// 0 if those are in the run's first heading, and 1 if in its second.
    pub side: u32,
}

pub(super) type ScanHits = [ScanHit; 32];

/// A run pauses once it has scanned this many cells, so that the search can put off the rest.
const CELLS_BETWEEN_PAUSES: usize = 1024;

pub(super) struct DiagonalRun<'a> {
    /// Of a heading, and of the one to its right. The run lies between the two.
    lines: [&'a Lines; 2],
    positions: [usize; 2],
    goal_positions: [usize; 2],
    /// Its [place](Lines::place_on_diagonal) before the first move.
    first_place: usize,
    /// After so many moves the goal is straight ahead, in one of the two headings.
    in_line_with_goal: usize,
    /// The moves made so far.
    pub diagonals: u16,
    /// Whether the next move would cut no corner.
    pub has_room: bool,
}

impl<'a> DiagonalRun<'a> {
    #[inline(always)]
    pub(super) fn new(
        lines: [&'a Lines; 2],
        from: Point,
        goal_positions: [usize; 2],
        in_line_with_goal: usize,
    ) -> Self {
        let positions = [lines[0].position(from), lines[1].position(from)];
        Self {
            lines,
            positions,
            goal_positions,
            first_place: lines[0].place_on_diagonal(positions[0]),
            in_line_with_goal,
            diagonals: 0,
            has_room: !lines[0].is_wall(positions[0] + 1) & !lines[1].is_wall(positions[1] + 1),
        }
    }

    /// Moves on until it is blocked, `hits` is full or a pause is due, and returns how many hits there are.
    ///
    /// Whether a scan sees something is hard to predict. So each is written down, and then kept or
    /// overwritten, without a branch.
    #[inline(always)]
    pub(super) fn go_on(&mut self, hits: &mut ScanHits) -> usize {
        let (lines, mut seen, mut scanned) = (self.lines, 0, 0);
        while self.has_room && seen < hits.len() - 1 && scanned < CELLS_BETWEEN_PAUSES {
            let made = usize::from(self.diagonals);
            let to_goal_line = self
                .in_line_with_goal
                .wrapping_sub(made + 1)
                .saturating_add(1);
            let moves = lines[0]
                .steps_to_halt(self.first_place + made)
                .min(to_goal_line);
            self.positions[0] += moves * (1 + lines[0].stride);
            self.positions[1] -= moves * (lines[1].stride - 1);
            self.diagonals += moves as u16;
            if lines[0].is_wall(self.positions[0]) {
                self.has_room = false;
                break;
            }
            for (side, lines) in lines.into_iter().enumerate() {
                let scan = lines.scan(self.positions[side]);
                let to_goal = self.goal_positions[side].wrapping_sub(self.positions[side]);
                hits[seen] = ScanHit {
                    diagonals: self.diagonals,
                    steps: scan.steps.min(to_goal) as u16,
                    side: side as u32,
                };
                seen += usize::from(scan.is_jump_point | (to_goal <= scan.steps));
                scanned += scan.steps;
                self.has_room &= scan.has_room();
            }
        }
        seen
    }
}
