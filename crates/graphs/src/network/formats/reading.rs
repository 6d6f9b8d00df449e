//! How a graph's file was read.

use std::fmt;

use halfway_text::{listed, quoted};

use super::{Column, Format};
use crate::network::Network;

/// A graph, and how its file was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphFile {
    /// The graph.
    pub network: Network,
    /// What the file was taken to say.
    pub reading: Reading,
    /// Sentences about whatever was rounded or left out. Each begins with the file's name.
    pub notes: Vec<String>,
}

/// What a graph's file was taken to say. It is shown as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The format.
    pub format: Format,
    /// Which ways the file's edges lead.
    pub directedness: Directedness,
    /// How many nodes the graph has.
    pub nodes: u32,
    /// How many arcs it has. An undirected edge is two.
    pub arcs: usize,
    /// Whether the costs are the file's. If not, every arc costs 1.
    pub has_costs: bool,
    /// The columns or attributes that were used, in a format that has a choice of them.
    pub columns: Vec<(Role, Column)>,
    /// Those that were not.
    pub ignored: Vec<Column>,
}

/// Which ways a file's edges lead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directedness {
    /// Each leads one way.
    Directed,
    /// Each leads both ways.
    Undirected,
    /// Each edge says for itself.
    ByEdge,
}

/// What a column or an attribute served for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The node that an arc leaves.
    From,
    /// The node that it enters.
    To,
    /// Its cost.
    Cost,
    /// The cost of the way back.
    ReverseCost,
    /// Which ways an edge leads.
    Direction,
    /// The names of nodes.
    Names,
}

impl Reading {
    pub(super) fn new(format: Format) -> Self {
        Self {
            format,
            directedness: Directedness::Directed,
            nodes: 0,
            arcs: 0,
            has_costs: false,
            columns: Vec::new(),
            ignored: Vec::new(),
        }
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = match self.directedness {
            Directedness::Directed => "directed",
            Directedness::Undirected => "undirected",
            Directedness::ByEdge => "a direction for each edge",
        };
        let count =
            |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let (nodes, arcs) = (count(self.nodes as usize, "node"), count(self.arcs, "arc"));
        write!(out, "{}, {direction}, {nodes}, {arcs}", self.format)?;
        for (index, (role, column)) in self.columns.iter().enumerate() {
            let role = match role {
                Role::From => "from",
                Role::To => "to",
                Role::Cost => "cost",
                Role::ReverseCost => "reverse cost",
                Role::Direction => "direction",
                Role::Names => "names",
            };
            let column = match column {
                Column::Named(name) => quoted(name),
                Column::Numbered(number) => format!("column {number}"),
            };
            write!(
                out,
                "{} {role} {column}",
                if index == 0 { ';' } else { ',' }
            )?;
        }
        if !self.has_costs {
            write!(out, "; every arc costs 1")?;
        }
        if !self.ignored.is_empty() {
            let names = self.ignored.iter().map(|column| match column {
                Column::Named(name) => name.clone(),
                Column::Numbered(number) => format!("column {number}"),
            });
            write!(out, "; ignored {}", listed(names))?;
        }
        Ok(())
    }
}
