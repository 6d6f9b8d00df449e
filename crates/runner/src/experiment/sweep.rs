//! Lists of values, which give an algorithm or a benchmark for each combination.

use crate::catalogue::About;
use crate::error::Result;
use crate::syntax::{Item, Table, Value};

/// The most algorithms, or benchmarks, that one table's lists may give.
const MAX_COMBINATIONS: usize = 10_000;

/// The parameters of one table that are given as lists.
pub(super) struct Sweep {
    /// What each combination is, for messages.
    what: &'static str,
    axes: Vec<Axis>,
    combinations: usize,
}

struct Axis {
    /// The key of the inner table that has the parameter, unless the table itself has it.
    part: Option<&'static str>,
    key: String,
    list: Item,
}

impl Sweep {
    pub(super) fn of(what: &'static str) -> Self {
        Self {
            what,
            axes: Vec::new(),
            combinations: 1,
        }
    }

    /// Finds the lists in `table`, which gives the arguments of `entry` and lies under `part`.
    pub(super) fn add(
        &mut self,
        part: Option<&'static str>,
        entry: &About,
        table: &Table,
    ) -> Result<()> {
        for given in &table.entries {
            let mut parameters = entry.parameters().into_iter();
            let parameter = parameters.find(|parameter| parameter.name() == given.key);
            if !parameter.is_some_and(|known| known.declaration().is_swept_by(&given.item)) {
                continue;
            }
            self.combinations *= given.item.list()?.len();
            if !(1..=MAX_COMBINATIONS).contains(&self.combinations) {
                let message = format!("lists must give from 1 to {MAX_COMBINATIONS} {}", self.what);
                return Err(given.item.place.error(message));
            }
            let (key, list) = (given.key.clone(), given.item.clone());
            self.axes.push(Axis { part, key, list });
        }
        Ok(())
    }

    /// A copy of `table` for each combination. The list that was added last varies fastest.
    pub(super) fn expand(&self, table: &Table) -> impl Iterator<Item = Result<Table>> {
        (0..self.combinations).map(move |mut number| {
            let mut table = table.clone();
            for Axis { part, key, list } in self.axes.iter().rev() {
                let values = list.list()?;
                let value = values[number % values.len()].clone();
                match part
                    .and_then(|part| table.get_mut(part))
                    .map(|item| &mut item.value)
                {
                    Some(Value::Table(inner)) => inner.insert(key, value),
                    _ => table.insert(key, value),
                }
                number /= values.len();
            }
            Ok(table)
        })
    }

    /// The label of the combination `table`: `template` with values in place of `{key}`, followed by
    /// the listed values that have no such place. `parts` are the tables whose keys it can name, the
    /// first by `{key}` alone if several have one, and any by `{part.key}`.
    pub(super) fn label(&self, template: &str, table: &Table, parts: &[Option<&str>]) -> String {
        let mut label = template.to_owned();
        let mut unnamed = Vec::new();
        for &part in parts {
            let inner = match part.map(|part| table.get(part).map(|item| &item.value)) {
                None => table,
                Some(Some(Value::Table(inner))) => inner,
                Some(_) => continue,
            };
            for given in &inner.entries {
                let (key, value) = (&given.key, given.item.to_string());
                let filled = label.replace(&format!("{{{key}}}"), &value);
                let filled = filled.replace(&format!("{{{}.{key}}}", part.unwrap_or("")), &value);
                let is_listed = |axis: &Axis| axis.part == part && axis.key == *key;
                if filled == label && self.axes.iter().any(is_listed) {
                    unnamed.push(format!("{key}={value}"));
                }
                label = filled;
            }
        }
        if unnamed.is_empty() {
            label
        } else {
            format!("{label} ({})", unnamed.join(", "))
        }
    }
}
