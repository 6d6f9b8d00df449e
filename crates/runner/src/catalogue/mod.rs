//! Every algorithm, domain and heuristic that a config can name.
//!
//! Each has one entry, from which `halfway list` and the checking of configs follow. Algorithms are
//! listed in [`algorithms`](mod@algorithms) and domains in [`domains`](mod@domains); a heuristic is
//! listed in the entries of the domains that it serves.
//!
//! This is also where types end. A domain describes itself as a [`Space`](space::Space), with its
//! own graph and heuristic types, and the rest of the program sees only a [`World`].

mod algorithms;
mod domains;
mod parameters;
mod request;
mod solver;
mod space;
mod world;

pub(crate) use algorithms::{AlgorithmEntry, AnySearch, Setting, algorithms};
pub(crate) use domains::{DomainEntry, HeuristicEntry, domains};
pub(crate) use parameters::{Arguments, Parameter};
pub(crate) use request::Request;
pub(crate) use solver::{Answer, Detail, Ending, Solver};
pub(crate) use space::{Built, Preparation};
pub(crate) use world::{Prepared, World};

use crate::config::Table;
use crate::error::{Result, suggestion};

/// An entry of the catalogue.
pub(crate) trait Named: 'static {
    fn name(&self) -> &'static str;
}

/// The one of `entries` that `table` names.
pub(crate) fn find<T: Named>(
    kind: &str,
    entries: impl Iterator<Item = &'static T> + Clone,
    table: &Table,
) -> Result<&'static T> {
    let Some(item) = table.get("name") else {
        return Err(table.place.error(format!("this {kind} has no `name`")));
    };
    let name = item.text()?;
    let found = entries.clone().find(|entry| entry.name() == name);
    found.ok_or_else(|| {
        let hint = suggestion(name, entries.map(Named::name));
        item.place.error(format!("unknown {kind} `{name}`; {hint}"))
    })
}
