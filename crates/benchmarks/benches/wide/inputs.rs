//! Graphs and maps from a seed, and their files.

use halfway_graphs::{Cost, Seed, Stream};
use rand::RngExt;

/// The two ends of an edge, and its cost.
pub type Edge = (u32, u32, Cost);

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// Each new node is joined to four others, in proportion to their degrees.
    ScaleFree,
    /// A ring of few nodes, each with about a hundred neighbours among the next thousand.
    Dense,
    Cube,
    Path,
}

#[derive(Clone, Copy, Debug)]
pub enum Costs {
    ZeroOrOne,
    /// Up to a million, as reals with six decimals are once they are read.
    Real,
    /// Up to 2³⁴.
    Huge,
    /// Spread evenly over the powers of two up to 2²⁴.
    Skewed,
}

impl Costs {
    pub const ALL: [Self; 4] = [Self::ZeroOrOne, Self::Real, Self::Huge, Self::Skewed];

    fn draw(self, stream: &mut Stream) -> Cost {
        match self {
            Self::ZeroOrOne => stream.random_range(0..10).min(1),
            Self::Real => stream.random_range(1..1_000_000),
            Self::Huge => stream.random_range(1..1 << 34),
            Self::Skewed => 1 + (stream.random_range(0..1 << 24) >> stream.random_range(0..24)),
        }
    }
}

impl Shape {
    pub const ALL: [Self; 4] = [Self::ScaleFree, Self::Dense, Self::Cube, Self::Path];

    /// A connected graph of about `size` edges, on nodes that are numbered from 0.
    pub fn edges(self, size: u32, costs: Costs, seed: Seed) -> Vec<Edge> {
        let (mut ends, stream) = (vec![(0, 1)], &mut seed.world());
        match self {
            Self::ScaleFree => {
                for node in (2..size / 4).flat_map(|node| [node; 4]) {
                    let other: [u32; 2] = ends[stream.random_range(0..ends.len())].into();
                    ends.push((node, other[stream.random_range(0..2)]));
                }
            }
            Self::Dense => {
                let nodes = size / 50;
                let edge = |node| (node, (node + stream.random_range(1..1000)) % nodes);
                ends.extend((0..nodes).flat_map(|node| [node; 50]).map(edge));
            }
            Self::Cube => {
                let side = f64::from(size / 3).cbrt() as u32;
                let steps = |node| [1, side, side * side].map(|step| (node, step));
                let inner = (0..side.pow(3))
                    .flat_map(steps)
                    .filter(|(node, step)| node / step % side + 1 < side);
                ends = inner.map(|(node, step)| (node, node + step)).collect();
            }
            Self::Path => ends.extend((1..size).map(|node| (node, node + 1))),
        }
        ends.into_iter()
            .map(|(from, to)| (from, to, costs.draw(stream)))
            .collect()
    }
}

pub fn node_count(edges: &[Edge]) -> u32 {
    edges
        .iter()
        .map(|&(from, to, _)| from.max(to) + 1)
        .max()
        .unwrap()
}

/// The `header`, and then a line for each item.
pub fn lines<T>(
    header: &str,
    items: impl IntoIterator<Item = T>,
    line: impl FnMut(T) -> String,
) -> String {
    let lines: Vec<_> = items.into_iter().map(line).collect();
    format!("{header}\n{}\n", lines.join("\n"))
}

pub fn edge_list(edges: &[Edge]) -> String {
    lines("from,to,cost", edges, |(from, to, cost)| {
        format!("{from},{to},{cost}")
    })
}

/// The two ends of `count` random edges.
pub fn near_pairs(edges: &[Edge], count: u32, seed: Seed) -> String {
    lines("start,goal", 0..count, |number| {
        let (from, to, _) = edges[seed.instance(number).random_range(0..edges.len())];
        format!("{from},{to}")
    })
}

#[derive(Clone, Copy, Debug)]
pub enum Floor {
    Open,
    /// A tenth of the cells are blocked.
    Rocky,
    /// Corridors of one cell, with one way between any two.
    Maze,
}

impl Floor {
    pub const ALL: [Self; 3] = [Self::Open, Self::Rocky, Self::Maze];

    /// A Moving AI map. Cells whose x and y are both even are free.
    pub fn map(self, side: u32, seed: Seed) -> String {
        let stream = &mut seed.world();
        let mut rows = vec![vec!['.'; side as usize]; side as usize];
        for (y, x) in (0..rows.len()).flat_map(|y| (0..side as usize).map(move |x| (y, x))) {
            let is_blocked = match self {
                Self::Open => false,
                Self::Rocky => stream.random_ratio(2, 15),
                Self::Maze => true,
            };
            if (x | y) % 2 == 1 {
                rows[y][x] = if is_blocked { '@' } else { '.' };
            } else if y > 0 && (x == 0 || stream.random()) {
                rows[y - 1][x] = '.';
            } else if x > 0 {
                rows[y][x - 1] = '.';
            }
        }
        let header = format!("type octile\nheight {side}\nwidth {side}\nmap");
        lines(&header, rows, String::from_iter)
    }
}

/// A scenario of `count` goals that lie a few cells from their starts. It states no true lengths.
pub fn near_cells(map: &str, side: u32, count: u32, seed: Seed) -> String {
    lines("version 1", 0..count, |number| {
        let stream = &mut seed.instance(number);
        let [x, y] = [(); 2].map(|()| 2 * stream.random_range(0..side / 2 - 2));
        format!(
            "0\t{map}\t{side}\t{side}\t{x}\t{y}\t{}\t{}\t5",
            x + 4,
            y + 2
        )
    })
}
