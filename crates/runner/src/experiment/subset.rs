//! Which of a benchmark's instances are run.

use std::collections::{HashMap, HashSet};

use halfway_text::suggestion;

use crate::error::Result;
use crate::syntax::{Item, Place, Table, Value};

/// A choice among instances.
#[derive(Clone, Debug, Default)]
pub(crate) struct Subset {
    ids: Option<Vec<(String, Place)>>,
    every: Option<usize>,
    first: Option<usize>,
}

impl Subset {
    pub(super) const KEYS: [&str; 3] = ["ids", "every", "first"];

    pub(super) fn take_from(table: &mut Table) -> Result<Self> {
        let mut take = |key| table.take(key).filter(|item| !item.is_false());
        let count = |item: Item| item.integer(1..=u64::MAX).map(|n| n as usize);
        Ok(Self {
            ids: take("ids").map(|item| read_ids(&item)).transpose()?,
            every: take("every").map(count).transpose()?,
            first: take("first").map(count).transpose()?,
        })
    }

    /// Refuses an id that none of the benchmark's instances has.
    pub(crate) fn check(&self, known: &HashMap<&str, usize>) -> Result<()> {
        let mut ids = self.ids.iter().flatten();
        let Some((id, place)) = ids.find(|(id, _)| !known.contains_key(id.as_str())) else {
            return Ok(());
        };
        let mut known: Vec<(&str, usize)> = known.iter().map(|(&id, &at)| (id, at)).collect();
        known.sort_unstable_by_key(|&(_, at)| at);
        let hint = suggestion(id, known.iter().map(|&(id, _)| id).take(10_000));
        Err(place.error(format!("no instance has the id `{id}`; {hint}")))
    }

    /// The positions of the chosen ones among `ids`, in order.
    pub(crate) fn choose<'a>(&self, ids: impl Iterator<Item = &'a str>) -> Vec<usize> {
        let wanted: Option<HashSet<&str>> =
            (self.ids.as_ref()).map(|wanted| wanted.iter().map(|(id, _)| id.as_str()).collect());
        ids.enumerate()
            .filter(|(_, id)| wanted.as_ref().is_none_or(|wanted| wanted.contains(id)))
            .map(|(position, _)| position)
            .step_by(self.every.unwrap_or(1))
            .take(self.first.unwrap_or(usize::MAX))
            .collect()
    }
}

fn read_ids(list: &Item) -> Result<Vec<(String, Place)>> {
    if list.list()?.is_empty() {
        return Err(list.place.error("give at least one id"));
    }
    let read = |item: &Item| match &item.value {
        Value::Text(id) => Ok((id.clone(), item.place.clone())),
        Value::Integer(id) => Ok((id.to_string(), item.place.clone())),
        _ => Err(item.expected("an instance's id")),
    };
    list.list()?.iter().map(read).collect()
}
