//! An entry of an `algorithms` list.

use super::label::read_label;
use super::limits::RunLimits;
use super::profile::{Applied, Profile};
use super::subset::Subset;
use crate::built_in::{self, AlgorithmEntry, DomainEntry, InstanceFacts};
use crate::catalogue::{self, Arguments};
use crate::error::Result;
use crate::syntax::{Item, Place, Table, Value};

/// The most algorithms that one entry's lists may give.
const MAX_COMBINATIONS: usize = 10_000;

/// The keys that say how an algorithm is run and shown, not what it is.
const RUN_KEYS: [&str; 8] = [
    "label",
    "limits",
    "first",
    "every",
    "ids",
    "known_cost",
    "quick",
    "full",
];

/// An algorithm as one benchmark runs it.
#[derive(Clone, Debug)]
pub(crate) struct Algorithm {
    pub(crate) label: String,
    pub(crate) entry: &'static AlgorithmEntry,
    pub(crate) arguments: Arguments,
    pub(crate) heuristic: Arguments,
    pub(crate) limits: RunLimits,
    pub(crate) subset: Subset,
    pub(crate) known_cost: bool,
    /// Whether the quick profile changed a parameter or the heuristic.
    pub(crate) reduced: bool,
}

/// What an algorithm takes over from its benchmark.
pub(super) struct Inherited<'a> {
    pub(super) domain: &'static DomainEntry,
    pub(super) heuristic: &'a Arguments,
    pub(super) limits: RunLimits,
}

/// One algorithm with its label, to which a benchmark can still make changes.
pub(super) struct Draft {
    pub(super) label: String,
    pub(super) place: Place,
    pub(super) left_out: bool,
    entry: &'static AlgorithmEntry,
    table: Table,
    reduced: bool,
}

impl Draft {
    /// One draft for each combination of the entry's listed parameters.
    pub(super) fn expand(item: Item, profile: Profile) -> Result<Vec<Self>> {
        let mut table = item.into_named_table()?;
        let applied = profile.apply(&mut table)?;
        let entry = catalogue::find("algorithm", built_in::algorithms(), &table)?;
        allow_keys(entry, &table)?;
        let label = table.take("label");
        let mut listed = Vec::new();
        let mut tables = vec![table.clone()];
        for parameter in &table.entries {
            let Value::List(values) = &parameter.item.value else {
                continue;
            };
            let mut known = entry.parameters.iter();
            if !known.any(|known| known.name == parameter.key && !known.takes_list()) {
                continue;
            }
            if !(1..=MAX_COMBINATIONS).contains(&(tables.len() * values.len())) {
                let message = format!("lists must give from 1 to {MAX_COMBINATIONS} algorithms");
                return Err(parameter.item.place.error(message));
            }
            listed.push(parameter.key.as_str());
            let with_each_value = |table: &Table| {
                let mut copies = vec![table.clone(); values.len()];
                for (copy, value) in copies.iter_mut().zip(values) {
                    copy.insert(&parameter.key, value.clone());
                }
                copies
            };
            tables = tables.iter().flat_map(with_each_value).collect();
        }
        let draft = |table: Table| {
            Ok(Self {
                label: match &label {
                    Some(label) => fill_label(read_label(label)?, &table, &listed),
                    None => default_label(entry, &table),
                },
                place: label.as_ref().map_or(&table.place, |l| &l.place).clone(),
                left_out: matches!(applied, Applied::LeftOut),
                reduced: changes_the_search(&applied),
                entry,
                table,
            })
        };
        tables.into_iter().map(draft).collect()
    }

    /// Makes the changes of a benchmark's `adjust` table.
    pub(super) fn adjust(&mut self, changes: Item, profile: Profile) -> Result<()> {
        if let Value::Flag(keep) = changes.value {
            self.left_out = !keep;
            return Ok(());
        }
        let mut changes = changes.into_table()?;
        let applied = profile.apply(&mut changes)?;
        self.left_out |= matches!(applied, Applied::LeftOut);
        self.reduced |= changes_the_search(&applied);
        if let Some(item) = changes.get("name").or(changes.get("label")) {
            return Err(item.place.error("`adjust` cannot change a name or label"));
        }
        allow_keys(self.entry, &changes)?;
        self.table.overlay(changes)
    }

    pub(super) fn finish(self, inherited: &Inherited<'_>) -> Result<Algorithm> {
        let (entry, mut table) = (self.entry, self.table);
        let heuristic = match table.take("heuristic") {
            Some(item) => inherited.domain.read_heuristic(item)?,
            None => inherited.heuristic.clone(),
        };
        let known_cost = match table.take("known_cost") {
            Some(item) if item.flag()? && !entry.takes_known_cost => {
                let message = format!("`{}` has no use for a known cost", entry.name);
                return Err(item.place.error(message));
            }
            item => item.is_some_and(|item| !item.is_false()),
        };
        let algorithm = Algorithm {
            label: self.label,
            entry,
            heuristic,
            known_cost,
            limits: inherited.limits.changed_by(table.take("limits"))?,
            subset: Subset::take_from(&mut table)?,
            reduced: self.reduced,
            arguments: Arguments::read(entry.name, entry.parameters, table)?,
        };
        let trial = InstanceFacts {
            scale: 1,
            known_cost: known_cost.then_some(1),
        };
        (entry.build)(&algorithm.arguments, &trial)?;
        Ok(algorithm)
    }
}

fn allow_keys(entry: &AlgorithmEntry, table: &Table) -> Result<()> {
    let parameters = entry.parameters.iter().map(|parameter| parameter.name);
    let keys = parameters.chain(["name", "heuristic"]).chain(RUN_KEYS);
    table.allow(&keys.collect::<Vec<_>>())
}

fn changes_the_search(applied: &Applied) -> bool {
    matches!(applied, Applied::Reduced(keys) if keys.iter().any(|key| !RUN_KEYS.contains(&key.as_str())))
}

/// `tb(bound=7, side=fbi)`, or the bare name.
fn default_label(entry: &AlgorithmEntry, table: &Table) -> String {
    let is_shown = |key: &str| key == "known_cost" || key != "name" && !RUN_KEYS.contains(&key);
    let shown = table.entries.iter().filter(|entry| is_shown(&entry.key));
    let shown = shown.map(|entry| match &entry.item.value {
        Value::Table(heuristic) => format!("{}={}", entry.key, heuristic.describe()),
        _ => format!("{}={}", entry.key, entry.item),
    });
    match shown.collect::<Vec<_>>().join(", ").as_str() {
        "" => entry.name.to_owned(),
        parameters => format!("{}({parameters})", entry.name),
    }
}

/// Puts values in place of `{parameter}`, and appends the `listed` ones that have no such place.
fn fill_label(template: &str, table: &Table, listed: &[&str]) -> String {
    let mut label = template.to_owned();
    let mut unnamed = Vec::new();
    for entry in &table.entries {
        let placeholder = format!("{{{}}}", entry.key);
        if template.contains(&placeholder) {
            label = label.replace(&placeholder, &entry.item.to_string());
        } else if listed.contains(&entry.key.as_str()) {
            unnamed.push(format!("{}={}", entry.key, entry.item));
        }
    }
    if unnamed.is_empty() {
        label
    } else {
        format!("{label} ({})", unnamed.join(", "))
    }
}
