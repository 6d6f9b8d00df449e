//! One query of jump point search.

use halfway_graphs::grid::{Cell, Moves};
use halfway_graphs::{Cost, Direction, INFINITE, Path, Query};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::board::Board;
use super::diagonal::{DiagonalRun, ScanHits};
use super::lines::{Heading, Point, point};
use crate::Limit;
use crate::engine::{MemoryCharge, Meter};
use crate::specialised::sparse::{KeyHeap, USUAL_NODES};

/// A lower bound on the cost from a cell to the goal, in the grid's units.
pub(super) type Guide<'a> = &'a dyn Fn(Cell) -> Cost;

/// What moves cost to the search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Costs {
    straight: Cost,
    diagonal: Cost,
    /// How many bits finer than the grid's they are.
    shift: u32,
}

impl Costs {
    /// The pruning is only right if a diagonal is cheaper than two straight moves. One that is not
    /// gets a discount, so small that those of a whole path add up to less than one move.
    pub(super) fn new(moves: Moves) -> Self {
        let (straight, diagonal) = (moves.straight_cost(), moves.diagonal_cost());
        let is_discounted = diagonal == 2 * straight;
        let shift = u32::from(is_discounted) * halfway_graphs::grid::MAX_CELLS.ilog2();
        Self {
            straight: straight << shift,
            diagonal: (diagonal << shift) - Cost::from(is_discounted),
            shift,
        }
    }

    #[inline(always)]
    fn on_the_grid(self, cost: Cost) -> Cost {
        (cost + (1 << self.shift) - 1) >> self.shift
    }

    /// A lower bound on the grid as one for the search, whose discounts it must allow for.
    #[inline(always)]
    fn discounted(self, bound: Cost) -> Cost {
        let allowance = Cost::from(self.shift > 0);
        bound.min(INFINITE >> self.shift).saturating_sub(allowance) << self.shift
    }

    /// The octile distance, and the moves that it takes.
    #[inline(always)]
    fn between(self, from: Point, to: Point) -> (Cost, u64) {
        let [dx, dy] = [0, 1].map(|axis| u64::from(from[axis].abs_diff(to[axis])));
        let (moves, diagonals) = (dx.max(dy), dx.min(dy));
        let cost = (moves - diagonals) * self.straight + diagonals * self.diagonal;
        (cost, moves)
    }
}

#[inline(always)]
fn cell([x, y]: Point) -> Cell {
    Cell::new(x as u16, y as u16)
}

#[inline(always)]
fn pack([x, y]: Point) -> u64 {
    (y as u64) << 16 | x as u64
}

#[inline(always)]
fn unpack(word: u64) -> Point {
    [(word as u16).into(), ((word >> 16) as u16).into()]
}

#[inline(always)]
fn moved([x, y]: Point, [dx, dy]: Point, steps: usize) -> Point {
    [x + dx * steps as i32, y + dy * steps as i32]
}

/// A cell that a scan has come to, and the cost of getting there.
#[derive(Clone, Copy)]
struct Position {
    at: Point,
    g: Cost,
}

/// The cheapest way to a node so far.
#[derive(Clone, Copy)]
struct Arrival {
    g: Cost,
    parent: Cell,
    heading: Heading,
    is_closed: bool,
}

/// The rest of a diagonal run, which waits in the open list until its f is the least.
#[derive(Clone, Copy)]
struct PausedRun {
    /// The node from which it began.
    parent: Point,
    first: Heading,
    diagonals: u16,
}

impl PausedRun {
    /// Tells its word from a node's, and puts it after the nodes of equal f.
    const MARK: u64 = 1 << 63;

    fn word(self) -> u64 {
        Self::MARK
            | u64::from(self.first.0) << 48
            | u64::from(self.diagonals) << 32
            | pack(self.parent)
    }

    #[inline(always)]
    fn of(word: u64) -> Option<Self> {
        (word >= Self::MARK).then(|| Self {
            parent: unpack(word),
            first: Heading((word >> 48) as u8),
            diagonals: (word >> 32) as u16,
        })
    }
}

pub(super) struct Jumps<'a, 'm> {
    board: &'a Board,
    costs: Costs,
    guide: Option<Guide<'a>>,
    meter: &'a mut Meter<'m, Cell>,
    start: Point,
    goal: Point,
    /// By heading.
    goal_positions: [usize; 4],
    /// The node being expanded.
    parent: Point,
    /// The key that was last taken from the open list.
    least_f: Cost,
    /// There are so few nodes that a table of them stays in the cache, unlike an array of cells.
    arrivals: FxHashMap<Cell, Arrival>,
    charge: MemoryCharge,
    /// A node's word is its moves from the goal, above itself. It also holds paused runs.
    open: KeyHeap,
    hits: ScanHits,
}

impl<'a, 'm> Jumps<'a, 'm> {
    pub(super) fn new(
        board: &'a Board,
        costs: Costs,
        guide: Option<Guide<'a>>,
        query: Query<Cell>,
        meter: &'a mut Meter<'m, Cell>,
    ) -> Result<Self, Limit> {
        let (start, goal) = (point(query.start), point(query.goal));
        let mut charge = meter.account().charge();
        charge.request(2 * USUAL_NODES * size_of::<(Cell, Arrival)>())?;
        Ok(Self {
            arrivals: FxHashMap::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher),
            charge,
            open: KeyHeap::new(meter.account()),
            goal_positions: board.lines.each_ref().map(|lines| lines.position(goal)),
            hits: ScanHits::default(),
            parent: start,
            least_f: costs.between(start, goal).0,
            board,
            costs,
            guide,
            meter,
            start,
            goal,
        })
    }

    pub(super) fn run(mut self) -> Result<Option<Path<Cell>>, Limit> {
        let found = self.search();
        self.meter.stored(self.arrivals.len() as u64);
        Ok(found?.map(|cost| self.path(cost)))
    }

    fn search(&mut self) -> Result<Option<Cost>, Limit> {
        let (parent, heading) = (cell(self.start), Heading::ALL[0]);
        self.arrivals.insert(
            parent,
            Arrival {
                g: 0,
                parent,
                heading,
                is_closed: true,
            },
        );
        let origin = Position {
            at: self.start,
            g: 0,
        };
        self.begin_expansion(origin)?;
        for heading in Heading::ALL {
            self.run_straight(origin, heading)?;
            self.run_diagonally(origin, heading)?;
        }
        while let Some((f, word)) = self.open.pop() {
            self.least_f = f;
            if let Some(run) = PausedRun::of(word) {
                self.resume(run)?;
                continue;
            }
            let at = unpack(word);
            if at == self.goal {
                return Ok(Some(f));
            }
            if let Some(arrival) = self.arrivals.get_mut(&cell(at))
                && !std::mem::replace(&mut arrival.is_closed, true)
            {
                let Arrival { g, heading, .. } = *arrival;
                self.expand(Position { at, g }, heading)?;
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn begin_expansion(&mut self, node: Position) -> Result<(), Limit> {
        self.parent = node.at;
        let g = self.costs.on_the_grid(node.g);
        self.meter.expand(cell(node.at), Direction::Forward, g)
    }

    /// Goes on ahead, and round each corner that the node has just passed.
    #[inline(always)]
    fn expand(&mut self, node: Position, heading: Heading) -> Result<(), Limit> {
        self.begin_expansion(node)?;
        let lines = &self.board.lines[heading.index()];
        let position = lines.position(node.at);
        self.run_straight(node, heading)?;
        if lines.opens_at(position - lines.stride) {
            self.run_straight(node, heading.left())?;
            self.run_diagonally(node, heading.left())?;
        }
        if lines.opens_at(position + lines.stride) {
            self.run_straight(node, heading.right())?;
            self.run_diagonally(node, heading)?;
        }
        Ok(())
    }

    /// Generates the goal or the jump point that lies straight ahead, if there is one.
    #[inline(always)]
    fn run_straight(&mut self, from: Position, heading: Heading) -> Result<(), Limit> {
        let lines = &self.board.lines[heading.index()];
        let position = lines.position(from.at);
        let scan = lines.scan(position);
        let to_goal = self.goal_positions[heading.index()].wrapping_sub(position);
        if scan.is_jump_point | (to_goal <= scan.steps) {
            self.generate(from, heading, scan.steps.min(to_goal))?;
        }
        Ok(())
    }

    /// Moves between `first` and the heading to its right, and scans in both from every cell.
    fn run_diagonally(&mut self, from: Position, first: Heading) -> Result<(), Limit> {
        let headings = [first, first.right()];
        let diagonal = moved(first.step(), first.right().step(), 1);
        let [across, down] = [0, 1].map(|axis| (self.goal[axis] - from.at[axis]) * diagonal[axis]);
        let mut run = DiagonalRun::new(
            headings.map(|heading| &self.board.lines[heading.index()]),
            from.at,
            headings.map(|heading| self.goal_positions[heading.index()]),
            across.min(down).max(0) as usize,
        );
        while run.has_room {
            for at in 0..run.go_on(&mut self.hits) {
                let seen = self.hits[at];
                let corner = self.after_diagonals(from, first, seen.diagonals);
                self.generate(corner, headings[seen.side as usize], seen.steps.into())?;
            }
            if run.has_room {
                let Position { at, g } = self.after_diagonals(from, first, run.diagonals);
                let f = g + self.estimate(at).0;
                if f > self.least_f {
                    let (parent, diagonals) = (self.parent, at[0].abs_diff(self.parent[0]) as u16);
                    return self.open.push(
                        f,
                        PausedRun {
                            parent,
                            first,
                            diagonals,
                        }
                        .word(),
                    );
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn resume(&mut self, run: PausedRun) -> Result<(), Limit> {
        self.meter.step()?;
        self.parent = run.parent;
        let (at, g) = (run.parent, self.arrivals[&cell(run.parent)].g);
        let from = self.after_diagonals(Position { at, g }, run.first, run.diagonals);
        self.run_diagonally(from, run.first)
    }

    #[inline(always)]
    fn after_diagonals(&self, from: Position, first: Heading, diagonals: u16) -> Position {
        let diagonal = moved(first.step(), first.right().step(), 1);
        Position {
            at: moved(from.at, diagonal, diagonals.into()),
            g: from.g + Cost::from(diagonals) * self.costs.diagonal,
        }
    }

    #[inline(always)]
    fn generate(&mut self, from: Position, heading: Heading, steps: usize) -> Result<(), Limit> {
        self.meter.generated(1);
        let at = moved(from.at, heading.step(), steps);
        let (g, parent) = (
            from.g + steps as Cost * self.costs.straight,
            cell(self.parent),
        );
        self.charge.make_room_in_map(&mut self.arrivals)?;
        let arrival = Arrival {
            g,
            parent,
            heading,
            is_closed: false,
        };
        let known = self.arrivals.entry(cell(at)).or_insert(Arrival {
            g: INFINITE,
            ..arrival
        });
        if g >= known.g {
            return Ok(());
        }
        *known = arrival;
        let (h, moves) = self.estimate(at);
        self.meter.estimated(1);
        self.open.push(g + h, moves << 32 | pack(at))
    }

    /// The estimate from `at` to the goal, and the moves of the octile distance.
    #[inline(always)]
    fn estimate(&self, at: Point) -> (Cost, u64) {
        let (octile, moves) = self.costs.between(at, self.goal);
        let guided = self
            .guide
            .map_or(0, |guide| self.costs.discounted(guide(cell(at))));
        (octile.max(guided), moves)
    }

    /// From each node back to its parent: the straight run, and then the diagonal one.
    fn path(&mut self, cost: Cost) -> Path<Cell> {
        let mut states = Vec::with_capacity((cost / self.costs.straight) as usize + 1);
        let mut at = self.goal;
        while at != self.start {
            let parent = point(self.arrivals[&cell(at)].parent);
            let away = [0, 1].map(|axis| parent[axis] - at[axis]);
            let diagonals = away[0].abs().min(away[1].abs());
            let diagonal = away.map(|offset| offset.signum() * diagonals);
            for run in [moved(away, diagonal.map(|offset| -offset), 1), diagonal] {
                let (step, steps) = (run.map(i32::signum), run[0].abs().max(run[1].abs()));
                states.extend((0..steps as usize).map(|made| cell(moved(at, step, made))));
                at = moved(at, run, 1);
            }
        }
        states.push(cell(at));
        states.reverse();
        let cost = self.costs.on_the_grid(cost);
        self.meter.incumbent(cost);
        Path { states, cost }
    }
}
