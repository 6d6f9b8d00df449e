//! `halfway list`.

use super::verdict::Verdict;
use crate::catalogue::{About, AnyParameter, Catalogue, Parameter};
use crate::error::Result;
use crate::experiment::{Experiment, Profile};
use crate::syntax::Source;
use crate::terminal;

/// Show the domains, heuristics, algorithms and built-in experiments, with their parameters
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  halfway list\n  halfway list algorithms")]
pub(super) struct List {
    /// Only this part
    part: Option<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    Domains,
    /// Shown with their domains
    Heuristics,
    Algorithms,
    Experiments,
}

type Rows = Vec<Vec<String>>;

impl List {
    pub(super) fn run(&self, catalogue: &'static Catalogue) -> Result<Verdict> {
        let wants = |part| self.part.is_none_or(|only| only == part);
        let mut sections = Vec::new();
        if wants(Part::Domains) || wants(Part::Heuristics) {
            sections.push((
                "Domains, and their heuristics (the first is the default)",
                domains(catalogue),
            ));
        }
        if wants(Part::Algorithms) {
            sections.push(("Algorithms", algorithms(catalogue)));
        }
        if wants(Part::Experiments) {
            sections.push(("Built-in experiments", experiments(catalogue)?));
        }
        let show =
            |(title, rows): &(&str, Rows)| format!("{title}\n{}", terminal::columns(rows, 2));
        terminal::print(sections.iter().map(show).collect::<Vec<_>>().join("\n\n"));
        Ok(Verdict::Passed)
    }
}

fn entry(depth: usize, name: &str, summary: &str, parameters: &[&dyn AnyParameter]) -> Rows {
    let indent = "  ".repeat(depth);
    let parameter = |parameter: &&dyn AnyParameter| {
        let declared = parameter.declaration();
        let (name, help, values) = (declared.name(), declared.help(), declared.values());
        vec![format!("{indent}  {name} ="), format!("{help} ({values})")]
    };
    let mut rows = vec![vec![format!("{indent}{name}"), summary.to_owned()]];
    rows.extend(parameters.iter().map(parameter));
    rows
}

fn domains(catalogue: &Catalogue) -> Rows {
    let mut rows = Vec::new();
    for domain in catalogue.domains() {
        let (about, sets) = (domain.entry.about, domain.entry.sets);
        rows.push(Vec::new());
        rows.extend(entry(1, about.name, about.summary, about.parameters));
        if !sets.is_empty() {
            rows.extend(entry(2, "instance sets", &sets.join(", "), &[]));
        }
        for About {
            name,
            summary,
            parameters,
        } in domain.heuristics()
        {
            rows.extend(entry(2, &format!("heuristic {name}"), summary, parameters));
        }
    }
    rows
}

fn algorithms(catalogue: &Catalogue) -> Rows {
    const KNOWN_COST: Parameter<bool> =
        Parameter::flag("known_cost", "use the optimal cost that another run found");
    let mut rows = Vec::new();
    for algorithm in catalogue.algorithms() {
        let about = algorithm.about;
        let mut parameters = about.parameters.to_vec();
        if algorithm.traits.takes_known_cost {
            parameters.push(&KNOWN_COST);
        }
        rows.extend(entry(1, about.name, about.summary, &parameters));
    }
    rows
}

fn experiments(catalogue: &'static Catalogue) -> Result<Rows> {
    let mut rows = Vec::new();
    for source in Source::built_in() {
        let experiment = Experiment::read(source, Profile::Full, catalogue)?;
        let title = experiment.report.title.as_deref().unwrap_or_default();
        rows.extend(entry(1, experiment.source.stem(), title, &[]));
    }
    Ok(rows)
}
