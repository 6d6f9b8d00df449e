//! `halfway list`.

use super::verdict::Verdict;
use crate::built_in::{self, HeuristicEntry};
use crate::catalogue::Parameter;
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
    pub(super) fn run(&self) -> Result<Verdict> {
        let wants = |part| self.part.is_none_or(|only| only == part);
        let mut sections = Vec::new();
        if wants(Part::Domains) || wants(Part::Heuristics) {
            sections.push((
                "Domains, and their heuristics (the first is the default)",
                domains(),
            ));
        }
        if wants(Part::Algorithms) {
            sections.push(("Algorithms", algorithms()));
        }
        if wants(Part::Experiments) {
            sections.push(("Built-in experiments", experiments()?));
        }
        let show =
            |(title, rows): &(&str, Rows)| format!("{title}\n{}", terminal::columns(rows, 2));
        terminal::print(sections.iter().map(show).collect::<Vec<_>>().join("\n\n"));
        Ok(Verdict::Passed)
    }
}

fn entry(depth: usize, name: &str, summary: &str, parameters: &[Parameter]) -> Rows {
    let indent = "  ".repeat(depth);
    let parameter = |parameter: &Parameter| {
        let (name, help, values) = (parameter.name, parameter.help, parameter.values());
        vec![format!("{indent}  {name} ="), format!("{help} ({values})")]
    };
    let mut rows = vec![vec![format!("{indent}{name}"), summary.to_owned()]];
    rows.extend(parameters.iter().map(parameter));
    rows
}

fn domains() -> Rows {
    let mut rows = Vec::new();
    for domain in built_in::domains() {
        rows.push(Vec::new());
        rows.extend(entry(1, domain.name, domain.summary, domain.parameters));
        if !domain.sets.is_empty() {
            rows.extend(entry(2, "instance sets", &domain.sets.join(", "), &[]));
        }
        for HeuristicEntry {
            name,
            summary,
            parameters,
        } in domain.heuristics
        {
            rows.extend(entry(2, &format!("heuristic {name}"), summary, parameters));
        }
    }
    rows
}

fn algorithms() -> Rows {
    let mut rows = Vec::new();
    for algorithm in built_in::algorithms() {
        let mut parameters = algorithm.parameters.to_vec();
        if algorithm.takes_known_cost {
            let help = "use the optimal cost that another run found";
            parameters.push(Parameter::flag("known_cost", help));
        }
        rows.extend(entry(1, algorithm.name, algorithm.summary, &parameters));
    }
    rows
}

fn experiments() -> Result<Rows> {
    let mut rows = Vec::new();
    for source in Source::built_in() {
        let experiment = Experiment::read(source, Profile::Full)?;
        let title = experiment.report.title.as_deref().unwrap_or_default();
        rows.extend(entry(1, experiment.source.stem(), title, &[]));
    }
    Ok(rows)
}
