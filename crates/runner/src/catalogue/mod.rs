//! Every algorithm, domain and heuristic that a config can name.
//!
//! Each has one entry, from which `halfway list` and the checking of configs follow.
//!
//! This is also where types end. A domain describes itself as a [`Space`](space::Space), with its
//! own graph and heuristic types, and the rest of the program sees only a [`InstanceSet`].

mod instance_set;
mod instance_source;
mod parameters;
mod request;
mod solver;
pub(crate) mod space;

pub(crate) use instance_set::{Instance, InstanceSet, WithHeuristic};
pub(crate) use instance_source::InstanceSource;
pub(crate) use parameters::{Arguments, Parameter};
pub(crate) use request::LoadRequest;
pub(crate) use solver::{Answer, Detail, Ending, RunnableInstance};
pub(crate) use space::{Built, Preparation};

use crate::error::{Result, suggestion};
use crate::syntax::Table;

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
