//! What an experiment's runs come to, ready for any format.

use crate::Manifest;
use crate::analysis::claims::Ruling;
use crate::analysis::results::Results;
use crate::analysis::scorecard::{self, Score};
use crate::analysis::warnings;
use crate::layout::comparison::Comparison;
use crate::layout::figure::Figure;
use crate::layout::sheet::Sheet;
use crate::layout::summary::Summary;
use crate::layout::table::Table;
use crate::layout::{appendix, claims, plot};
use crate::model::number::{Unit, counted};

/// An experiment's tables, claims and plots. It holds no runs, so it is small.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) name: String,
    /// The name of its folder.
    pub(crate) folder: String,
    pub(crate) set_aside: Option<String>,
    pub(crate) title: String,
    pub(crate) paper: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) score: Score,
    pub(crate) summary: Option<Summary>,
    /// The tables of results, of comparisons, of claims and of failed runs.
    pub(crate) sheets: Vec<Sheet>,
    pub(crate) figures: Vec<Figure>,
    pub(crate) benchmarks: Sheet,
    pub(crate) provenance: String,
    pub(crate) config: String,
}

impl Report {
    pub(crate) fn new(
        results: &Results,
        tables: Vec<Table>,
        comparisons: Vec<Comparison>,
        rulings: Vec<Ruling>,
    ) -> Self {
        let manifest = results.manifest;
        let claims = claims::tables(&rulings);
        let score = Score::new(
            results,
            tables.iter().flat_map(|table| &table.cells),
            rulings,
        );
        let (figures, plot_warnings) = plot::figures(results);
        let sheets = (tables.into_iter().map(|table| table.sheet))
            .chain(comparisons.into_iter().map(|comparison| comparison.sheet))
            .chain(claims)
            .chain(appendix::failures(results));
        Self {
            name: manifest.name.clone(),
            folder: manifest.name.clone(),
            set_aside: None,
            title: manifest
                .report
                .title
                .clone()
                .unwrap_or_else(|| manifest.name.clone()),
            paper: manifest.report.paper.clone(),
            description: manifest.report.description.clone(),
            warnings: [warnings::of(results), plot_warnings].concat(),
            summary: Summary::of(&scorecard::by_paper([&score])),
            score,
            sheets: sheets.collect(),
            figures,
            benchmarks: appendix::benchmarks(results),
            provenance: provenance(manifest),
            config: manifest.config.clone(),
        }
    }
}

fn provenance(manifest: &Manifest) -> String {
    let host = &manifest.host;
    let facts = [
        Some(format!("halfway {}", manifest.version)),
        manifest
            .profile
            .as_ref()
            .map(|profile| format!("profile {profile}")),
        Some(format!("seed {}", manifest.seed)),
        Some(host.processor.clone()),
        (host.cores > 0).then(|| counted(host.cores, "core")),
        (host.memory_bytes > 0).then(|| Unit::Bytes.show(host.memory_bytes as f64)),
        Some(host.system.clone()),
    ];
    let facts: Vec<_> = facts
        .into_iter()
        .flatten()
        .filter(|fact| !fact.is_empty())
        .collect();
    format!("Made by {}.", facts.join(", "))
}
