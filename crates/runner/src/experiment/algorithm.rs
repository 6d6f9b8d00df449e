//! An entry of an `algorithms` list.

use std::rc::Rc;
use std::sync::Arc;

use halfway_algorithms::Reads;

use super::label::{read_label, with_defaults};
use super::limits::RunLimits;
use super::profile::{Applied, Profile};
use super::subset::Subset;
use super::sweep::Sweep;
use crate::catalogue::{
    AnyParameter, Arguments, Catalogue, InstanceFacts, ListedAlgorithm, ListedDomain, Method,
};
use crate::error::{Error, Result};
use crate::syntax::{Item, Place, Table, Value};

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
pub(crate) struct Algorithm {
    pub(crate) label: String,
    pub(crate) method: Method,
    pub(crate) limits: RunLimits,
    pub(crate) subset: Subset,
    pub(crate) known_cost: bool,
    /// Whether it is given a heuristic, and never asks it.
    pub(crate) is_blind: bool,
    /// Whether the quick profile changed a parameter or the heuristic.
    pub(crate) reduced: bool,
    /// Why its parameters do not go together, if it is such a corner of a sweep. Its runs are then
    /// `not_applicable`.
    pub(crate) invalid: Option<String>,
}

/// What an algorithm takes over from its benchmark.
pub(super) struct Inherited<'a> {
    pub(super) catalogue: &'a Arc<Catalogue>,
    pub(super) domain: &'a Arc<ListedDomain>,
    pub(super) heuristic: &'a Arguments,
    pub(super) limits: RunLimits,
}

/// One algorithm with its label, to which a benchmark can still make changes.
pub(super) struct Draft {
    pub(super) label: String,
    pub(super) place: Place,
    pub(super) left_out: bool,
    entry: Arc<ListedAlgorithm>,
    table: Table,
    reduced: bool,
    naming: Rc<Naming>,
}

/// What the drafts of one entry of the list make their labels from.
struct Naming {
    template: Option<Item>,
    sweep: Sweep,
    /// Whether the entry itself gives `known_cost`. It changes no count, so `adjust` adds it to no label.
    shows_known_cost: bool,
}

impl Draft {
    /// One draft for each combination of the entry's listed parameters.
    pub(super) fn expand(
        item: Item,
        profile: Profile,
        inherited: &Inherited<'_>,
    ) -> Result<Vec<Self>> {
        let mut table = item.into_named_table()?;
        let applied = profile.apply(&mut table)?;
        let entry = inherited.catalogue.find_algorithm(&table)?;
        allow_keys(entry, &table)?;
        let label = table.take("label");
        let mut sweep = Sweep::of("algorithms");
        sweep.add(None, &entry.about, &table)?;
        if let Some(Value::Table(heuristic)) = table.get("heuristic").map(|item| &item.value) {
            sweep.add(
                Some("heuristic"),
                inherited.domain.find_heuristic(heuristic)?,
                heuristic,
            )?;
        }
        let place = label.as_ref().map_or(&table.place, |item| &item.place);
        let shows_known_cost = table.get("known_cost").is_some();
        let naming = Rc::new(Naming {
            template: label.clone(),
            sweep,
            shows_known_cost,
        });
        let draft = |table: Result<Table>| {
            let mut draft = Self {
                label: String::new(),
                place: place.clone(),
                left_out: matches!(applied, Applied::LeftOut),
                reduced: changes_the_search(&applied),
                entry: Arc::clone(entry),
                table: table?,
                naming: Rc::clone(&naming),
            };
            draft.relabel(inherited).map(|()| draft)
        };
        naming.sweep.expand(&table).map(draft).collect()
    }

    /// Makes the label tell the parameters that it now has.
    fn relabel(&mut self, inherited: &Inherited<'_>) -> Result<()> {
        let Some(template) = &self.naming.template else {
            self.label = default_label(&self.entry, &self.table, self.naming.shows_known_cost);
            return Ok(());
        };
        self.label = self.naming.sweep.label(
            &read_label(template)?,
            &self.table,
            &[None, Some("heuristic")],
        );
        if self.label.contains('{') && !self.left_out {
            let method = self.read(inherited)?.method;
            let parts = [
                ("algorithm", &method.arguments),
                ("heuristic", &method.heuristic),
            ];
            self.label = with_defaults(self.label.clone(), &parts, &template.place)?;
        }
        Ok(())
    }

    /// Makes the changes of a benchmark's `adjust` table.
    pub(super) fn adjust(
        &mut self,
        changes: Item,
        profile: Profile,
        inherited: &Inherited<'_>,
    ) -> Result<()> {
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
        allow_keys(&self.entry, &changes)?;
        self.table.overlay(changes)?;
        self.relabel(inherited)
    }

    /// The algorithms. An entry is refused only if none of its combinations is valid.
    pub(super) fn finish_all(drafts: &[Self], inherited: &Inherited<'_>) -> Result<Vec<Algorithm>> {
        let mut algorithms = Vec::new();
        for entry in drafts.chunk_by(|a, b| Rc::ptr_eq(&a.naming, &b.naming)) {
            let mut faults = Vec::new();
            for draft in entry {
                let mut algorithm = draft.read(inherited)?;
                match algorithm
                    .method
                    .build(&InstanceFacts::on_trial(algorithm.known_cost))
                {
                    Ok(search) => {
                        algorithm.is_blind =
                            search.reads == Reads::Nothing && !draft.entry.has_own_tables();
                    }
                    Err(fault) => {
                        algorithm.invalid = Some(cause_of(&fault));
                        faults.push(fault);
                    }
                }
                algorithms.push(algorithm);
            }
            if faults.len() == entry.len() {
                return Err(faults.swap_remove(0));
            }
        }
        Ok(algorithms)
    }

    fn read(&self, inherited: &Inherited<'_>) -> Result<Algorithm> {
        let (entry, mut table) = (&self.entry, self.table.clone());
        let heuristic = match table.take("heuristic") {
            Some(item) => {
                let given = inherited.domain.read_heuristic(item)?;
                if !entry.takes_heuristic(&given) {
                    let (algorithm, heuristic) = (entry.about.name, given.name());
                    return Err(
                        given.error_at_name(format!("`{algorithm}` has no use for `{heuristic}`"))
                    );
                }
                given
            }
            None => inherited.heuristic.clone(),
        };
        let known_cost = match table.take("known_cost") {
            Some(item) if item.flag()? && !entry.flags.takes_known_cost => {
                let message = format!("`{}` has no use for a known cost", entry.about.name);
                return Err(item.place.error(message));
            }
            item => item.is_some_and(|item| !item.is_false()),
        };
        Ok(Algorithm {
            label: self.label.clone(),
            invalid: None,
            known_cost,
            is_blind: false,
            limits: inherited.limits.changed_by(table.take("limits"))?,
            subset: Subset::take_from(&mut table)?,
            reduced: self.reduced,
            method: Method {
                catalogue: Arc::clone(inherited.catalogue),
                domain: Arc::clone(inherited.domain),
                entry: Arc::clone(entry),
                arguments: entry.about.read(table)?,
                heuristic,
            },
        })
    }
}

/// An error's message, without the line of the config that it shows.
fn cause_of(error: &Error) -> String {
    let text = error.to_string();
    text.lines()
        .next()
        .unwrap_or_default()
        .trim_start_matches("error: ")
        .to_owned()
}

fn allow_keys(entry: &ListedAlgorithm, table: &Table) -> Result<()> {
    let parameters = entry.about.parameters().into_iter().map(AnyParameter::name);
    let keys = parameters.chain(["name", "heuristic"]).chain(RUN_KEYS);
    table.allow(&keys.collect::<Vec<_>>())
}

fn changes_the_search(applied: &Applied) -> bool {
    matches!(applied, Applied::Reduced(keys) if keys.iter().any(|key| !RUN_KEYS.contains(&key.as_str())))
}

/// `tb(bound=7, side=fbi)`, or the bare name.
fn default_label(entry: &ListedAlgorithm, table: &Table, shows_known_cost: bool) -> String {
    let is_shown = |key: &str| {
        (key == "known_cost" && shows_known_cost) || key != "name" && !RUN_KEYS.contains(&key)
    };
    let shown = table.entries.iter().filter(|entry| is_shown(&entry.key));
    let shown = shown.map(|entry| match &entry.item.value {
        Value::Table(heuristic) => format!("{}={}", entry.key, heuristic.describe()),
        _ => format!("{}={}", entry.key, entry.item),
    });
    match shown.collect::<Vec<_>>().join(", ").as_str() {
        "" => entry.about.name.to_owned(),
        parameters => format!("{}({parameters})", entry.about.name),
    }
}
