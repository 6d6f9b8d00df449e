//! The domains of the catalogue. To add one, write its [`DomainEntry`] and its
//! [`Space`](super::space::Space) in a file of this folder, and list it in [`domains`].

mod citynav;
mod distances;
mod grid;
mod grid_maps;
mod hanoi;
mod lattice;
mod network;
mod pancake;
mod puzzle;
mod road;
mod robot;
mod tiles;
mod topspin;

use crate::catalogue::{Arguments, InstanceSet, LoadRequest, Named, Parameter, find};
use crate::error::Result;
use crate::syntax::{Item, Place, Table};

/// Every domain, in the order of `halfway list`.
pub(crate) fn domains() -> std::slice::Iter<'static, DomainEntry> {
    static ENTRIES: &[DomainEntry] = &[
        pancake::PANCAKE,
        tiles::TILES,
        hanoi::HANOI,
        topspin::TOPSPIN,
        grid::GRID,
        road::ROAD,
        citynav::CITYNAV,
        robot::ROBOT,
        lattice::LATTICE,
    ];
    ENTRIES.iter()
}

/// A domain as configs know it.
#[derive(Debug)]
pub(crate) struct DomainEntry {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) parameters: &'static [Parameter],
    /// The first is the default. [`ZERO`] is among them.
    pub(crate) heuristics: &'static [HeuristicEntry],
    /// The names that `instances = { set = … }` takes.
    pub(crate) sets: &'static [&'static str],
    /// Reads or generates the graphs and their instances.
    pub(crate) load: fn(&LoadRequest<'_>) -> Result<Vec<InstanceSet>>,
}

/// A heuristic as configs know it. Each domain that lists it builds it in its `Space`.
#[derive(Debug)]
pub(crate) struct HeuristicEntry {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) parameters: &'static [Parameter],
}

const ZERO: HeuristicEntry = HeuristicEntry {
    name: "zero",
    summary: "no heuristic",
    parameters: &[],
};

impl DomainEntry {
    pub(crate) fn read_heuristic(&self, item: Item) -> Result<Arguments> {
        let table = item.into_named_table()?;
        let kind = format!("{} heuristic", self.name);
        let entry = find(&kind, self.heuristics.iter(), &table)?;
        Arguments::read(entry.name, entry.parameters, table)
    }

    pub(crate) fn default_heuristic(&self, place: &Place) -> Result<Arguments> {
        let entry = &self.heuristics[0];
        Arguments::read(entry.name, entry.parameters, Table::empty(place.clone()))
    }
}

impl Named for DomainEntry {
    fn name(&self) -> &'static str {
        self.name
    }
}

impl Named for HeuristicEntry {
    fn name(&self) -> &'static str {
        self.name
    }
}
