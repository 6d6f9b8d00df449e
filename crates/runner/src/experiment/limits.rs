//! The limits of a run, as a config states them.

use std::time::Duration;

use halfway_algorithms::Limits;
use halfway_graphs::MemoryBudget;
use serde::{Deserialize, Serialize};

use crate::environment::Environment;
use crate::error::Result;
use crate::syntax::Item;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RunLimits {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) time: Option<Duration>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) memory: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) expansions: Option<u64>,
}

impl RunLimits {
    pub(crate) fn are_none(&self) -> bool {
        *self == Self::default()
    }

    /// These limits, for a search that has `budget`.
    pub(crate) fn within(self, environment: &Environment, budget: &MemoryBudget) -> Limits {
        let mut limits = Limits::default();
        (limits.time, limits.memory, limits.expansions) = (self.time, self.memory, self.expansions);
        limits.budget = Some(budget.clone());
        limits.spare = environment.memory.spare.clone();
        limits.cancel = environment.cancel.clone();
        limits
    }

    /// Whether none of these limits is lower than its like in `other`.
    pub(crate) fn allow_all_of(self, other: Self) -> bool {
        fn allows<T: Ord>(own: Option<T>, other: Option<T>) -> bool {
            own.is_none_or(|own| other.is_some_and(|other| other <= own))
        }
        allows(self.time, other.time)
            && allows(self.memory, other.memory)
            && allows(self.expansions, other.expansions)
    }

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
            self.memory = unless_false(item, Item::bytes)?;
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
