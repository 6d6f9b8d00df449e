//! Filling a tile table, by a breadth-first search that moves all orders of the tiles at once.
//!
//! A *node* is a set of occupied cells with one region for the blank. It has a bit for each order
//! of the tiles. A move that passes no tile keeps the order, so it carries whole words of bits from
//! node to node; any other sends each bit through a small table.

use halfway_graphs::{CancelToken, Cancelled};

use super::Blank;
use super::board::{Board, Cells, members, members_below};
use super::numbering::{self, Numbering};
use crate::build::in_parallel;

const UNREACHED: u8 = u8::MAX;
/// A thread takes sets with about this many entries at a time. Smaller tables get one thread.
const ENTRIES_PER_TURN: usize = 1 << 20;

/// Where a pattern's tiles are in the target, and where the blank may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Target {
    pub occupied: Cells,
    pub region: Cells,
}

/// A bit for each order. Without any words, no bit is set.
type Orders = Vec<u64>;

/// A move that leads to a node.
struct Arrival {
    from_node: u32,
    /// The tile's place among the occupied cells, before and after.
    places: [u8; 2],
}

struct Node {
    number: usize,
    arrivals: Box<[Arrival]>,
    seen: Orders,
    /// The orders that the latest layer has added.
    found: Orders,
}

/// The nodes of one set of cells, and its rows of the table: one for each node, or one for all.
struct Set<'a> {
    nodes: Vec<Node>,
    rows: &'a mut [u8],
}

/// For each two places among the occupied cells, what each order becomes when its tile moves from
/// the first to the second.
struct Reorderings(Vec<Vec<Vec<u32>>>);

impl Reorderings {
    fn new(board: Board, tiles: usize) -> Self {
        let mut tables = vec![vec![Vec::new(); tiles]; tiles];
        for number in 0..numbering::factorial(tiles) {
            let ranks = numbering::order(number, tiles).map(usize::from);
            for (from, tables) in tables.iter_mut().enumerate() {
                let gain = |place: usize| numbering::gain(ranks[from], ranks[place]);
                let (mut later, mut earlier) = (number as u32, number as u32);
                for to in (from + 1..tiles).take(board.width - 1) {
                    later = later.wrapping_add(gain(to));
                    tables[to].push(later);
                }
                for to in (0..from).rev().take(board.width - 1) {
                    earlier = earlier.wrapping_sub(gain(to));
                    tables[to].push(earlier);
                }
            }
        }
        Self(tables)
    }

    /// Adds to `after` what the orders of `before` become.
    fn carry(&self, [from, to]: [u8; 2], before: &[u64], after: &mut [u64]) {
        if from == to {
            for (after, before) in after.iter_mut().zip(before) {
                *after |= before;
            }
            return;
        }
        let table = &self.0[usize::from(from)][usize::from(to)];
        for_each_order(before, |order| {
            let image = table[order] as usize;
            after[image / 64] |= 1 << (image % 64);
        });
    }
}

#[inline(always)]
fn for_each_order(orders: &[u64], mut visit: impl FnMut(usize)) {
    for (at, &word) in orders.iter().enumerate() {
        let mut left = word;
        while left != 0 {
            visit(64 * at + left.trailing_zeros() as usize);
            left &= left - 1;
        }
    }
}

impl Node {
    /// Keeps those of `reached` that are new, and enters them in `row`.
    fn settle(&mut self, mut reached: Orders, distance: u8, row: &mut [u8]) {
        self.seen.resize(reached.len(), 0);
        let mut any = 0;
        for (reached, seen) in reached.iter_mut().zip(&mut self.seen) {
            *reached &= !*seen;
            *seen |= *reached;
            any |= *reached;
        }
        if any != 0 {
            for_each_order(&reached, |order| row[order] = row[order].min(distance));
            self.found = reached;
        }
    }
}

impl Set<'_> {
    /// Gives each node the orders that `reach` finds for it.
    fn advance(&mut self, orders: usize, distance: u8, reach: impl Fn(&Node) -> Orders) {
        let rows = self.rows.len() / orders;
        for (at, node) in self.nodes.iter_mut().enumerate() {
            let reached = reach(node);
            if !reached.is_empty() {
                node.settle(reached, distance, &mut self.rows[at % rows * orders..]);
            }
        }
    }
}

fn count_nodes(board: Board, blank: Blank, tiles: usize) -> usize {
    match blank {
        Blank::Ignore => numbering::binomial(board.cells(), tiles),
        Blank::Least | Blank::Region => {
            board.sets(tiles).flat_map(|set| board.regions(set)).count()
        }
    }
}

/// The size of a table.
pub(super) fn entries(board: Board, blank: Blank, tiles: usize) -> u64 {
    let rows = match blank {
        Blank::Ignore | Blank::Least => numbering::binomial(board.cells(), tiles),
        Blank::Region => count_nodes(board, blank, tiles),
    };
    rows as u64 * numbering::factorial(tiles) as u64
}

/// The most memory that [`fill`] takes besides the table.
pub(super) fn working_bytes(board: Board, blank: Blank, tiles: usize) -> u64 {
    let orders = numbering::factorial(tiles) as u64;
    // Two bits for each order, the arrivals, the rows of the numbering, and the vectors' own words.
    let per_node = 2 * orders.div_ceil(8) + (32 * tiles + 8 * board.cells() + 256) as u64;
    let reorderings = 2 * tiles * tiles.min(board.width - 1);
    count_nodes(board, blank, tiles) as u64 * per_node + 4 * orders * reorderings as u64
}

/// Writes each placement's distance from `target` into `table`. Distances stop growing at 254,
/// which keeps them consistent; placements that cannot reach the target have 255.
pub(super) fn fill(
    table: &mut [u8],
    board: Board,
    blank: Blank,
    target: Target,
    threads: usize,
    cancel: &CancelToken,
) -> Result<(), Cancelled> {
    let tiles = target.occupied.count_ones() as usize;
    let nodes = match blank {
        Blank::Ignore => Numbering::by_sets(board, tiles),
        Blank::Least | Blank::Region => Numbering::by_regions(board, tiles),
    };
    let (orders, words) = (nodes.orders, nodes.orders.div_ceil(64));
    let reorderings = Reorderings::new(board, tiles);
    let threads = threads.min(table.len().div_ceil(ENTRIES_PER_TURN));
    let sets_per_turn = ENTRIES_PER_TURN.div_ceil(orders);

    // Every move changes a set's parity, so the layers alternate between two halves of the sets.
    let (mut halves, mut rest) = ([Vec::new(), Vec::new()], table);
    for occupied in board.sets(tiles) {
        let nodes = nodes_of(board, blank, &nodes, occupied);
        let rows = if blank == Blank::Region {
            nodes.len()
        } else {
            1
        };
        let rows = rest.split_off_mut(..rows * orders).expect("a row for each");
        cancel.check()?;
        rows.fill(UNREACHED);
        let half = usize::from(board.is_odd(occupied ^ target.occupied));
        halves[half].push(Set { nodes, rows });
    }

    let first = nodes.row(target.occupied, target.region.trailing_zeros() as usize);
    let mut frontier = vec![Orders::new(); nodes.rows];
    for layer in 0.. {
        let reach = |node: &Node| {
            let mut reached = Orders::new();
            if layer == 0 && node.number == first {
                reached.resize(words, 0);
                reached[0] = 1;
            }
            for arrival in &node.arrivals {
                let before = &frontier[arrival.from_node as usize];
                if !before.is_empty() {
                    reached.resize(words, 0);
                    reorderings.carry(arrival.places, before, &mut reached);
                }
            }
            reached
        };
        let (half, distance) = (&mut halves[layer % 2], layer.min(254) as u8);
        in_parallel(half.chunks_mut(sets_per_turn), threads, |turns| {
            for set in turns.flatten().take_while(|_| !cancel.is_cancelled()) {
                set.advance(orders, distance, reach);
            }
        });
        cancel.check()?;
        frontier.fill(Orders::new());
        for node in half.iter_mut().flat_map(|set| &mut set.nodes) {
            frontier[node.number] = std::mem::take(&mut node.found);
        }
        if frontier.iter().all(Vec::is_empty) {
            break;
        }
    }
    Ok(())
}

fn nodes_of(board: Board, blank: Blank, numbering: &Numbering, occupied: Cells) -> Vec<Node> {
    // Moves can be undone, so those that arrive are those that leave, reversed.
    let arrivals = |region: Cells| {
        members(occupied).flat_map(move |to| {
            members(board.beside(1 << to) & region).map(move |from| {
                let before = occupied ^ 1 << from ^ 1 << to;
                let places = [members_below(before, from), members_below(occupied, to)];
                Arrival {
                    from_node: numbering.row(before, to) as u32,
                    places: places.map(|place| place as u8),
                }
            })
        })
    };
    let node = |region: Cells| Node {
        number: numbering.row(occupied, region.trailing_zeros() as usize),
        arrivals: arrivals(region).collect(),
        seen: Orders::new(),
        found: Orders::new(),
    };
    match blank {
        Blank::Ignore => vec![node(board.free(occupied))],
        Blank::Least | Blank::Region => board.regions(occupied).map(node).collect(),
    }
}
