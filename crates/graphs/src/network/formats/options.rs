//! What a caller can say about a graph's file.

use crate::MemoryBudget;

/// A format of graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A row for each arc: CSV, TSV, or the plain lists of SNAP, KONECT and networkx.
    EdgeList,
    /// `p sp` or `p edge`, or their lines without the header.
    Dimacs,
    /// A sparse, square matrix.
    MatrixMarket,
    /// A line of neighbours for each node.
    Metis,
    /// GraphML.
    GraphMl,
}

impl Format {
    /// Every format, with the word by which messages call it.
    pub const NAMES: &[(&str, Self)] = &[
        ("edge-list", Self::EdgeList),
        ("dimacs", Self::Dimacs),
        ("matrix-market", Self::MatrixMarket),
        ("metis", Self::Metis),
        ("graphml", Self::GraphMl),
    ];
}

/// A column of an edge list, or an attribute of its edges or of GraphML's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    /// The one with this name.
    Named(String),
    /// The one in this place, counting from 1.
    Numbered(usize),
}

/// Where the arcs' costs come from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Costs {
    /// From the one place in the file that can hold them. Without one, every arc costs 1.
    #[default]
    Usual,
    /// From this column.
    In(Column),
    /// Every arc costs 1, whatever the file says.
    Unit,
}

/// What a graph's file does not settle by itself. The default leaves everything to the file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// The column of the node that an arc leaves.
    pub from: Option<Column>,
    /// The column of the node that it enters.
    pub to: Option<Column>,
    /// The costs.
    pub costs: Costs,
    /// Whether every arc also leads back, at the same cost.
    pub undirected: bool,
    /// Reading stops as soon as the graph is known not to fit. Nothing stays reserved afterwards.
    pub budget: MemoryBudget,
}
