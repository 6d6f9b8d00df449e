//! What a caller can say about a graph's file.

use std::fmt;

use halfway_text::DecimalMark;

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
    /// The networks of the Transportation Networks collection.
    Tntp,
}

impl Format {
    /// Every format, with the word by which messages call it.
    pub const NAMES: &[(&str, Self)] = &[
        ("edge-list", Self::EdgeList),
        ("dimacs", Self::Dimacs),
        ("matrix-market", Self::MatrixMarket),
        ("metis", Self::Metis),
        ("graphml", Self::GraphMl),
        ("tntp", Self::Tntp),
    ];
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let known = Self::NAMES.iter().find(|(_, format)| format == self);
        out.write_str(known.map_or("", |(name, _)| name))
    }
}

/// A column of an edge list, or an attribute of its edges or of GraphML's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    /// The one with this name.
    Named(String),
    /// The one in this place, counting from 1.
    Numbered(usize),
}

/// Which column serves for something that a file need not have.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum ColumnChoice {
    /// The one that can, if there is one.
    #[default]
    Usual,
    /// This one.
    Given(Column),
    /// None, whatever the file holds.
    None,
}

impl ColumnChoice {
    pub(super) fn given(&self) -> Option<&Column> {
        match self {
            Self::Given(column) => Some(column),
            _ => None,
        }
    }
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
    /// The column of the costs. Without one, every arc costs 1.
    pub cost: ColumnChoice,
    /// The column that says which ways each row leads.
    pub direction: ColumnChoice,
    /// Whether an arc also leads back, at the same cost, unless its row says that it is one-way.
    pub undirected: Option<bool>,
    /// Whether the first row of an edge list is a header.
    pub header: Option<bool>,
    /// The decimal mark.
    pub decimal: Option<DecimalMark>,
    /// Reading stops as soon as the graph is known not to fit. Nothing stays reserved afterwards.
    pub budget: MemoryBudget,
}
