//! What an experiment's runs come to, ready for any format.

use crate::analysis::claims::{Outcome, Ruling};
use crate::analysis::results::Results;
use crate::analysis::scorecard::{self, Score};
use crate::analysis::warnings;
use crate::layout::comparison::Comparison;
use crate::layout::escape::plain;
use crate::layout::figure::Figure;
use crate::layout::sheet::Sheet;
use crate::layout::summary::Summary;
use crate::layout::table::Table;
use crate::layout::{appendix, claims, plot};
use crate::model::number::{Unit, counted, joined};
use crate::{Manifest, Reference};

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
    pub(crate) command: Option<String>,
    pub(crate) provenance: String,
    pub(crate) references: Vec<String>,
    pub(crate) config: String,
}

impl Report {
    /// A line for each benchmark on which a claim with `required = true` does not hold. One that
    /// cannot be decided does not hold either.
    pub fn unmet_requirements(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for ruling in self
            .score
            .rulings
            .iter()
            .filter(|ruling| ruling.claim.required)
        {
            for part in ruling
                .parts
                .iter()
                .filter(|part| part.outcome > Outcome::Seen)
            {
                let value = part
                    .estimate
                    .map(|estimate| ruling.show(part, estimate.value));
                let facts: Vec<_> = value
                    .into_iter()
                    .chain(part.remarks.iter().cloned())
                    .collect();
                let (text, outcome) = (&ruling.claim.text, part.outcome.words());
                lines.push(format!(
                    "the required claim {text:?} on {:?}: {outcome} ({})",
                    part.benchmark,
                    plain(&facts.join("; "))
                ));
            }
        }
        lines
    }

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
            command: manifest.call.as_ref().map(|call| call.command.clone()),
            provenance: provenance(manifest),
            references: manifest.references.iter().map(cited).collect(),
            config: manifest.config.clone(),
        }
    }
}

/// The date, the version and the machine.
fn provenance(manifest: &Manifest) -> String {
    let (host, call) = (
        &manifest.host,
        manifest.call.as_ref().filter(|call| call.jobs > 0),
    );
    let facts = [
        Some(format!("halfway {}", manifest.version)),
        call.map(|call| call.date.clone()),
        manifest
            .profile
            .as_ref()
            .map(|profile| format!("profile {profile}")),
        Some(format!("seed {}", manifest.seed)),
        call.map(|call| counted(call.jobs, "job")),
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

/// "Hart, P. E. and Nilsson, N. J. (1968). A formal basis. IEEE Transactions. For astar."
fn cited(reference: &Reference) -> String {
    let Reference {
        author,
        title,
        year,
        ..
    } = reference;
    let venue = reference.journal.iter().chain(&reference.booktitle);
    let sentences = [
        format!("{} ({year})", author.replace(" and ", "; ")),
        title.clone(),
    ]
    .into_iter()
    .chain(venue.cloned());
    format!(
        "{}. For {}.",
        sentences.collect::<Vec<_>>().join(". "),
        joined(&reference.cited_for)
    )
}
