//! A `[[benchmarks]]` table.

use std::collections::HashSet;
use std::num::NonZeroU32;
use std::sync::Arc;

use halfway_graphs::Seed;
use halfway_report::{AlgorithmInfo, BenchmarkInfo};
use halfway_text::suggestion;

use super::algorithm::{Algorithm, Draft, Inherited};
use super::instances::{self, InstanceRules};
use super::label::{read_label, with_defaults};
use super::limits::RunLimits;
use super::profile::{Applied, Profile};
use super::subset::Subset;
use super::sweep::Sweep;
use crate::catalogue::{Arguments, Catalogue, InstanceSource, ListedDomain};
use crate::error::Result;
use crate::syntax::{Item, Place, Table, Value};

const KEYS: [&str; 17] = [
    "label",
    "domain",
    "heuristic",
    "instances",
    "first",
    "every",
    "ids",
    "seed",
    "limits",
    "repeats",
    "algorithms",
    "more_algorithms",
    "adjust",
    "stand_in",
    "stand_ins",
    "quick",
    "full",
];

/// The keys of a benchmark whose parameters can be swept, and named in its label.
const PARTS: [&str; 2] = ["domain", "heuristic"];

/// The most algorithms that the benchmarks of one table may have together.
const MAX_COLUMNS: usize = 100_000;

/// A benchmark, and what can stand in for it.
pub(crate) struct Benchmark {
    pub(crate) label: String,
    pub(crate) place: Place,
    /// The benchmark itself, then its stand-ins in order of preference.
    pub(crate) setups: Vec<BenchmarkSetup>,
}

/// Instances of a domain, and the algorithms that are run on them.
pub(crate) struct BenchmarkSetup {
    /// What stands in, unless this is the data that the benchmark is about.
    pub(crate) stand_in: Option<String>,
    /// Whether the quick profile changed the problem.
    pub(crate) reduced: bool,
    pub(crate) listed: Arc<ListedDomain>,
    pub(crate) domain: Arguments,
    pub(crate) heuristic: Arguments,
    pub(crate) instances: InstanceSource,
    pub(crate) instance_rules: InstanceRules,
    pub(crate) instances_place: Place,
    pub(crate) subset: Subset,
    pub(crate) seed: Seed,
    /// Each time is the median of so many searches, after one that is not timed.
    pub(crate) repeats: Option<NonZeroU32>,
    pub(crate) algorithms: Vec<Algorithm>,
}

/// What a benchmark takes over from its experiment.
pub(super) struct Defaults {
    pub(super) catalogue: Arc<Catalogue>,
    pub(super) profile: Profile,
    pub(super) seed: Seed,
    pub(super) limits: RunLimits,
    pub(super) repeats: Option<NonZeroU32>,
    pub(super) algorithms: Option<Item>,
    pub(super) reduced: bool,
}

impl Benchmark {
    /// One for each combination of the listed parameters of its domain and heuristic, or none if the
    /// profile leaves it out.
    pub(super) fn read(item: Item, defaults: &Defaults) -> Result<Vec<Self>> {
        let mut table = item.into_table()?;
        let Applied::Reduced(reduced) = defaults.profile.apply(&mut table)? else {
            return Ok(Vec::new());
        };
        table.allow(&KEYS)?;
        let label = table.take("label");
        let sweep = sweep(&table, &defaults.catalogue)?;
        let (mut benchmarks, mut columns) = (Vec::new(), 0);
        for table in sweep.expand(&table) {
            let table = table?;
            let setups = read_setups(table.clone(), &reduced, defaults)?;
            let parts = [
                ("domain", &setups[0].domain),
                ("heuristic", &setups[0].heuristic),
            ];
            let benchmark = Self {
                label: match &label {
                    Some(item) => with_defaults(
                        sweep.label(&read_label(item)?, &table, &PARTS.map(Some)),
                        &parts,
                        &item.place,
                    )?,
                    None => default_label(&table)?,
                },
                place: label.as_ref().map_or(&table.place, |l| &l.place).clone(),
                setups,
            };
            columns += benchmark.setups[0].algorithms.len();
            if columns > MAX_COLUMNS && !benchmarks.is_empty() {
                let message = format!(
                    "lists may give at most {MAX_COLUMNS} pairs of a benchmark and an algorithm"
                );
                return Err(table.place.error(message));
            }
            benchmarks.push(benchmark);
        }
        Ok(benchmarks)
    }
}

/// The lists among the parameters of a benchmark's domain and heuristic.
fn sweep(table: &Table, catalogue: &Catalogue) -> Result<Sweep> {
    let mut sweep = Sweep::of("benchmarks");
    let given = table.clone().require("domain")?.into_named_table()?;
    let domain = catalogue.find_domain(&given)?;
    sweep.add(Some("domain"), &domain.entry.about, &given)?;
    if let Some(Value::Table(given)) = table.get("heuristic").map(|item| &item.value) {
        sweep.add(Some("heuristic"), domain.find_heuristic(given)?, given)?;
    }
    Ok(sweep)
}

/// The benchmark itself, then its stand-ins.
fn read_setups(
    mut table: Table,
    reduced: &[String],
    defaults: &Defaults,
) -> Result<Vec<BenchmarkSetup>> {
    let stand_ins = table.take("stand_ins");
    let what = table.take("stand_in");
    let what = what.as_ref().map(read_label).transpose()?;
    let mut setups = vec![BenchmarkSetup::read(
        table.clone(),
        what,
        reduced,
        defaults,
    )?];
    for item in stand_ins.as_ref().map_or(Ok(&[][..]), Item::list)? {
        let mut changes = item.clone().into_table()?;
        let Applied::Reduced(more) = defaults.profile.apply(&mut changes)? else {
            continue;
        };
        let keys: Vec<&str> = KEYS
            .into_iter()
            .filter(|key| !key.starts_with("stand_in"))
            .collect();
        changes.allow(&keys)?;
        let what = read_label(&changes.require("label")?)?;
        let mut table = table.clone();
        table.overlay(changes)?;
        let reduced = [reduced, &more].concat();
        setups.push(BenchmarkSetup::read(table, Some(what), &reduced, defaults)?);
    }
    Ok(setups)
}

fn default_label(table: &Table) -> Result<String> {
    let parts = PARTS.iter().filter_map(|part| table.get(part));
    let parts = parts.map(|part| Ok(part.clone().into_named_table()?.describe()));
    Ok(parts.collect::<Result<Vec<_>>>()?.join(" "))
}

impl BenchmarkSetup {
    /// Its domain and its heuristic, as a report knows them.
    pub(crate) fn info(&self) -> BenchmarkInfo {
        BenchmarkInfo {
            domain: Some(self.domain.component()),
            heuristic: Some(self.heuristic.component()),
            ..BenchmarkInfo::default()
        }
    }

    /// One of its algorithms, as a report knows it.
    pub(crate) fn info_of(&self, algorithm: &Algorithm) -> AlgorithmInfo {
        let method = &algorithm.method;
        let component = method.arguments.component();
        AlgorithmInfo {
            label: algorithm.label.clone(),
            name: component.name,
            parameters: component.parameters,
            heuristic: (method.heuristic != self.heuristic).then(|| method.heuristic.component()),
            lower_bound: method.entry.flags.is_lower_bound,
            other_counts: method.entry.flags.has_other_counts,
            altered: algorithm.reduced,
        }
    }

    pub(super) fn read(
        mut table: Table,
        stand_in: Option<String>,
        reduced_keys: &[String],
        defaults: &Defaults,
    ) -> Result<Self> {
        let domain = table.require("domain")?.into_named_table()?;
        let listed = defaults.catalogue.find_domain(&domain)?;
        let heuristic = match table.take("heuristic") {
            Some(item) => listed.read_heuristic(item)?,
            None => listed.default_heuristic(&domain.place)?,
        };
        let inherited = Inherited {
            catalogue: &defaults.catalogue,
            domain: listed,
            heuristic: &heuristic,
            limits: defaults.limits.changed_by(table.take("limits"))?,
        };
        let domain = listed.entry.about.read(domain)?;
        let instances = table.require("instances")?;
        let instances_place = instances.place.clone();
        let (instances, instance_rules) = instances::read(instances, &listed.entry)?;
        let defines_problem =
            |key: &String| matches!(key.as_str(), "domain" | "heuristic" | "instances" | "seed");
        Ok(Self {
            stand_in,
            reduced: defaults.reduced || reduced_keys.iter().any(defines_problem),
            listed: Arc::clone(listed),
            domain,
            instances,
            instance_rules,
            instances_place,
            subset: Subset::take_from(&mut table)?,
            seed: match table.take("seed") {
                Some(item) => Seed(item.integer(0..=u64::MAX)?),
                None => defaults.seed,
            },
            repeats: read_repeats(table.take("repeats"))?.or(defaults.repeats),
            algorithms: read_algorithms(&mut table, &inherited, defaults)?,
            heuristic,
        })
    }
}

pub(super) fn read_repeats(item: Option<Item>) -> Result<Option<NonZeroU32>> {
    let count = item.map(|item| item.integer(1..=1000)).transpose()?;
    Ok(count.and_then(|count| NonZeroU32::new(count as u32)))
}

fn read_algorithms(
    table: &mut Table,
    inherited: &Inherited<'_>,
    defaults: &Defaults,
) -> Result<Vec<Algorithm>> {
    let own = table.take("algorithms");
    let more = table.take("more_algorithms");
    let mut drafts = Vec::new();
    for list in [own.as_ref().or(defaults.algorithms.as_ref()), more.as_ref()] {
        for item in list.map_or(Ok(&[][..]), Item::list)? {
            drafts.extend(Draft::expand(item.clone(), defaults.profile, inherited)?);
        }
    }
    if drafts.is_empty() {
        let message = "this benchmark has no algorithms; give a list like algorithms = [\"astar\"]";
        return Err(table.place.error(message));
    }
    if let Some(adjust) = table.take("adjust") {
        // A change may change a label, so all changes go by the labels from before.
        let labels: Vec<_> = drafts.iter().map(|draft| draft.label.clone()).collect();
        for change in adjust.into_table()?.entries {
            if !labels.contains(&change.key) {
                let hint = suggestion(&change.key, labels.iter().map(String::as_str));
                let message = format!("no algorithm has the label `{}`; {hint}", change.key);
                return Err(change.key_place.error(message));
            }
            for (draft, _) in drafts
                .iter_mut()
                .zip(&labels)
                .filter(|(_, label)| **label == change.key)
            {
                draft.adjust(change.item.clone(), defaults.profile, inherited)?;
            }
        }
    }
    drafts.retain(|draft| !draft.left_out);
    refuse_duplicates("algorithms", drafts.iter().map(|d| (&*d.label, &d.place)))?;
    Draft::finish_all(&drafts, inherited)
}

pub(super) fn refuse_duplicates<'a>(
    what: &str,
    mut labels: impl Iterator<Item = (&'a str, &'a Place)>,
) -> Result<()> {
    let mut seen = HashSet::new();
    match labels.find(|&(label, _)| !seen.insert(label)) {
        Some((label, place)) => Err(place.error(format!(
            "two {what} have the label `{label}`; give this one a `label` of its own"
        ))),
        None => Ok(()),
    }
}
