//! The limits of a run, as a config states them.

use std::time::Duration;

use crate::error::Result;
use crate::syntax::{Item, Value, parse_bytes};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RunLimits {
    pub(crate) time: Option<Duration>,
    pub(crate) memory: Option<u64>,
    pub(crate) expansions: Option<u64>,
}

impl RunLimits {
    /// These limits, with those that `item` names replaced.
    pub(super) fn changed_by(mut self, item: Option<Item>) -> Result<Self> {
        let Some(item) = item else { return Ok(self) };
        let table = item.into_table()?;
        table.allow(&["seconds", "memory", "expansions"])?;
        if let Some(item) = table.get("seconds") {
            self.time = unless_false(item, |item| {
                Ok(Duration::from_secs_f64(item.number(1e-6..=1e9)?))
            })?;
        }
        if let Some(item) = table.get("memory") {
            self.memory = unless_false(item, |item| match &item.value {
                Value::Text(text) => parse_bytes(text).map_err(|cause| item.place.error(cause)),
                _ => item.integer(1..=u64::MAX),
            })?;
        }
        if let Some(item) = table.get("expansions") {
            self.expansions = unless_false(item, |item| item.integer(0..=u64::MAX))?;
        }
        Ok(self)
    }
}

fn unless_false<T>(item: &Item, read: impl FnOnce(&Item) -> Result<T>) -> Result<Option<T>> {
    (!item.is_false()).then(|| read(item)).transpose()
}
