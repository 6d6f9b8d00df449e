//! `halfway list`.

use std::sync::Arc;

use super::exit_status::ExitStatus;
use super::terminal;
use crate::catalogue::{AnyParameter, Catalogue, Parameter};
use crate::error::Result;
use crate::experiment::{Experiment, Profile};
use crate::syntax::Source;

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

/// The most columns that a line takes.
const WIDTH: usize = 100;
/// Where the descriptions start. A longer name has a line to itself.
const DESCRIPTIONS: usize = 28;

/// Names, with their indentation, and what they stand for.
type Rows = Vec<[String; 2]>;

impl List {
    #[expect(clippy::unnecessary_wraps, reason = "every command returns a result")]
    pub(super) fn run(&self, catalogue: &Arc<Catalogue>) -> Result<ExitStatus> {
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
            sections.push(("Built-in experiments", experiments(catalogue)));
        }
        let show = |(title, rows): &(&str, Rows)| {
            let lines: Vec<_> = rows.iter().map(wrapped).collect();
            format!("{title}\n{}", lines.join("\n"))
        };
        terminal::print(sections.iter().map(show).collect::<Vec<_>>().join("\n\n"));
        Ok(ExitStatus::Passed)
    }
}

fn wrapped([name, description]: &[String; 2]) -> String {
    let margin = " ".repeat(DESCRIPTIONS);
    let options = textwrap::Options::new(WIDTH - DESCRIPTIONS)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let description = textwrap::wrap(description, options).join(&format!("\n{margin}"));
    let row = if name.chars().count() + 2 <= DESCRIPTIONS {
        format!("{name:DESCRIPTIONS$}{description}")
    } else {
        format!("{name}\n{margin}{description}")
    };
    row.trim_end().to_owned()
}

fn entry(depth: usize, name: &str, summary: &str, parameters: &[&dyn AnyParameter]) -> Rows {
    let indent = "  ".repeat(depth);
    let parameter = |parameter: &&dyn AnyParameter| {
        let declared = parameter.declaration();
        let (name, help, values) = (declared.name(), declared.help(), declared.values());
        [format!("{indent}  {name} ="), format!("{help} ({values})")]
    };
    let mut rows = vec![[format!("{indent}{name}"), summary.to_owned()]];
    rows.extend(parameters.iter().map(parameter));
    rows
}

fn domains(catalogue: &Catalogue) -> Rows {
    let mut rows = Vec::new();
    for domain in catalogue.domains() {
        let (about, sets) = (domain.entry.about, domain.entry.sets);
        rows.push(Default::default());
        rows.extend(entry(1, about.name, about.summary, &about.parameters()));
        if !sets.is_empty() {
            rows.extend(entry(2, "instance sets", &sets.join(", "), &[]));
        }
        for about in domain.heuristics() {
            let name = format!("heuristic {}", about.name);
            rows.extend(entry(2, &name, about.summary, &about.parameters()));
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
        let mut parameters = about.parameters();
        if algorithm.flags.takes_known_cost {
            parameters.push(&KNOWN_COST);
        }
        rows.extend(entry(1, about.name, about.summary, &parameters));
    }
    rows
}

fn experiments(catalogue: &Arc<Catalogue>) -> Rows {
    let mut rows = Vec::new();
    for source in Source::built_in() {
        // It may need a built-in entry that this catalogue lacks, or has replaced.
        let Ok(experiment) = Experiment::read(source, Profile::Full, None, catalogue) else {
            continue;
        };
        let title = experiment.report.title.as_deref().unwrap_or_default();
        rows.extend(entry(1, experiment.source.stem(), title, &[]));
    }
    rows
}
