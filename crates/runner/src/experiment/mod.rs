//! From the text of a config to an [`Experiment`].
//!
//! The TOML becomes a tree of [`Item`]s, each of which knows its place. Profiles, stand-ins and
//! adjustments are laid over the tables that they change, and only then are the tables read, against
//! the catalogue. Nothing here opens a benchmark's files.

mod algorithm;
mod benchmark;
mod flags;
mod instances;
mod label;
mod limits;
mod profile;
mod report;
mod subset;
mod sweep;

use std::path::{Component, Path};
use std::sync::Arc;

use halfway_graphs::Seed;
use halfway_report::{PrintedFigure, ReportSpec};

pub(crate) use algorithm::Algorithm;
pub(crate) use benchmark::{Benchmark, BenchmarkSetup};
use benchmark::{Defaults, read_repeats, refuse_duplicates};
pub(crate) use instances::InstanceRules;
pub(crate) use limits::RunLimits;
use profile::Applied;
pub use profile::Profile;

use crate::catalogue::Catalogue;
use crate::error::Result;
use crate::syntax::{Item, Place, Source, Table, Value};

/// The longest name of an experiment, in bytes. File systems allow twice as much.
const MAX_NAME_BYTES: usize = 120;

/// A config, read under one profile by [`Harness::load`](crate::Harness::load).
pub struct Experiment {
    /// Safe as the name of a folder.
    pub(crate) name: String,
    pub(crate) source: Arc<Source>,
    pub(crate) profile: Profile,
    pub(crate) seed: Seed,
    /// Empty if the profile leaves the experiment out.
    pub(crate) benchmarks: Vec<Benchmark>,
    pub(crate) report: ReportSpec,
    pub(crate) printed: Vec<PrintedFigure>,
}

impl Experiment {
    /// Its name, which is that of its folder.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the profile leaves all of it out.
    pub fn is_empty(&self) -> bool {
        self.benchmarks.is_empty()
    }

    pub(crate) fn why_empty(&self) -> String {
        format!(
            "the {} profile leaves out all of {}",
            self.profile.name(),
            self.name
        )
    }

    /// The experiment of one benchmark that no config holds.
    pub(crate) fn of_one(setup: BenchmarkSetup) -> Self {
        Self {
            name: "solve".to_owned(),
            source: Source::typed("solve", String::new()),
            profile: Profile::Full,
            seed: setup.seed,
            benchmarks: vec![Benchmark {
                label: setup.domain.name().to_owned(),
                place: setup.instances_place.clone(),
                setups: vec![setup],
            }],
            report: ReportSpec::default(),
            printed: Vec::new(),
        }
    }

    /// With a `seed`, that replaces the config's.
    pub(crate) fn read(
        source: Arc<Source>,
        profile: Profile,
        seed: Option<Seed>,
        catalogue: &Arc<Catalogue>,
    ) -> Result<Self> {
        let (document, report) = Item::parse(&source, "report")?;
        let mut table = document.into_table()?;
        let (name, written_report) = (table.take("name"), table.take("report"));
        let (seed, benchmarks) = read_benchmarks(table.clone(), profile, seed, catalogue)?;
        // A mistake should not wait for the day of the long run.
        let (_, others) = read_benchmarks(table.clone(), profile.other(), None, catalogue)?;
        let all: Vec<&Benchmark> = benchmarks.iter().chain(&others).collect();
        let printed = report::read(&report, written_report.as_ref(), &all)?;
        let name = match &name {
            Some(item) => folder_name(item.text()?, &item.place)?,
            None => folder_name(source.stem(), &table.place)?,
        };
        Ok(Self {
            name,
            source,
            profile,
            seed,
            benchmarks,
            report,
            printed,
        })
    }
}

fn read_benchmarks(
    mut table: Table,
    profile: Profile,
    other_seed: Option<Seed>,
    catalogue: &Arc<Catalogue>,
) -> Result<(Seed, Vec<Benchmark>)> {
    let applied = profile.apply(&mut table)?;
    if let Some(item) = table.get("name").or(table.get("report")) {
        let message = "a profile cannot change `name` or `report`";
        return Err(item.place.error(message));
    }
    table.allow(&[
        "name",
        "seed",
        "algorithms",
        "limits",
        "repeats",
        "benchmarks",
        "report",
        "quick",
        "full",
    ])?;
    let seed = table.take("seed");
    let seed = other_seed.unwrap_or(Seed(seed.map_or(Ok(1), |item| item.integer(0..=u64::MAX))?));
    let Applied::Reduced(reduced) = applied else {
        return Ok((seed, Vec::new()));
    };
    let defaults = Defaults {
        catalogue: Arc::clone(catalogue),
        profile,
        seed,
        limits: RunLimits::default().changed_by(table.take("limits"))?,
        repeats: read_repeats(table.take("repeats"))?,
        algorithms: table.take("algorithms"),
        reduced: (reduced.iter()).any(|key| key == "seed" || key == "benchmarks"),
    };
    let list = table.take("benchmarks");
    let items = match list.as_ref().map(|list| (list, &list.value)) {
        Some((_, Value::List(items))) if !items.is_empty() => items,
        Some((list, _)) => return Err(list.expected("tables headed [[benchmarks]]")),
        None => return Err(table.place.error("there is no [[benchmarks]] table")),
    };
    let mut benchmarks = Vec::new();
    for item in items.iter() {
        benchmarks.extend(Benchmark::read(item.clone(), &defaults)?);
    }
    let labels = benchmarks.iter().map(|each| (&*each.label, &each.place));
    refuse_duplicates("benchmarks", labels)?;
    Ok((seed, benchmarks))
}

/// Refuses a name that could lead outside `--out`.
fn folder_name(name: &str, place: &Place) -> Result<String> {
    let is_plain = matches!(
        Path::new(name).components().next(),
        Some(Component::Normal(_))
    ) && !name.trim_start().starts_with('.')
        && !name.contains(|c: char| c.is_control() || c == '/' || c == '\\');
    if is_plain && !name.trim().is_empty() && name.len() <= MAX_NAME_BYTES {
        return Ok(name.to_owned());
    }
    Err(place.error(format!(
        "the name {name:?} cannot be a folder's: it must have 1 to {MAX_NAME_BYTES} bytes, no slash \
         or control character, and no dot at the start"
    )))
}
