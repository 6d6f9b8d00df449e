//! `halfway solve`.

use std::path::PathBuf;

use halfway_report::Count;

use super::drawing::Drawing;
use super::exit_status::ExitStatus;
use super::{solutions, terminal};
use crate::results::cost_text;
use crate::{Harness, Result, Run, Solution, SolveRequest, Status};

/// Answer one query with its cost, path and counts, or many as CSV
#[derive(Debug, clap::Args)]
#[command(after_help = "\
A domain, heuristic or algorithm is NAME or NAME:KEY=VALUE,KEY=VALUE, as `halfway list` shows them.

Examples:
  halfway solve --domain pancake:size=6 --start '3 0 5 1 4 2'
  halfway solve --domain hanoi:disks=12 --heuristic 'pdb:split=[10,2]' --instances set=siag2023 --id 7
  halfway solve --domain grid:width=80,height=60 --algorithm bae --draw bae.html
  halfway solve --domain road:graph=roads.csv,coordinates=towns.csv --start Leeds --goal Hull --draw way.svg
  halfway solve --domain road:graph=roads.csv --algorithm ch --queries pairs.csv > paths.csv
  halfway solve --domain tiles --instances file=boards.txt --goal blank-last")]
pub(super) struct Solve {
    /// The domain and its parameters
    #[arg(long)]
    domain: String,
    /// [default: the domain's first]
    #[arg(long)]
    heuristic: Option<String>,
    /// The algorithm and its parameters
    #[arg(long, default_value = "astar")]
    algorithm: String,
    /// The start: a puzzle as in its instance files, a cell as X,Y, or a node's name
    #[arg(long, value_name = "STATE", allow_hyphen_values = true, conflicts_with_all = ["instances", "id"])]
    start: Option<String>,
    /// The goal, written likewise. A puzzle has a usual one; tiles also take blank-first and blank-last
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    goal: Option<String>,
    /// In place of --start, an instance of random=N, file=PATH or set=NAME
    #[arg(long, default_value = "random=1")]
    instances: String,
    /// Which of the instances [default: the first]
    #[arg(long)]
    id: Option<String>,
    /// Answer all of the instances, and print a row of CSV for each
    #[arg(long, conflicts_with_all = ["start", "id", "draw"])]
    all: bool,
    /// The same as --instances file=FILE --all
    #[arg(long, value_name = "FILE", conflicts_with_all = ["start", "instances", "id", "draw"])]
    queries: Option<PathBuf>,
    /// As in a config: seconds=10,memory=1GiB,expansions=1000000
    #[arg(long)]
    limits: Option<String>,
    /// Picture what was searched, in a .png or .svg file, or play it back in an .html file
    #[arg(long, value_name = "FILE")]
    draw: Option<PathBuf>,
}

impl Solve {
    pub(super) fn run(&self, harness: &Harness) -> Result<ExitStatus> {
        let drawing = self.draw.as_deref().map(Drawing::new).transpose()?;
        let mut request = SolveRequest {
            heuristic: self.heuristic.clone(),
            start: self.start.clone(),
            goal: self.goal.clone(),
            instances: self.instances.clone(),
            id: self.id.clone(),
            limits: self.limits.clone(),
            ..SolveRequest::new(&self.domain)
                .algorithm(&self.algorithm)
                .seed(harness.seed.map_or(1, |seed| seed.0))
        };
        if let Some(file) = &self.queries {
            return solutions::print(harness, &request.queries(file));
        } else if self.all {
            return solutions::print(harness, &request);
        }
        if let Some(drawing) = &drawing {
            drawing.ask_for(&mut request.detail);
        }
        let solution = harness.solve(&request)?;
        let run = solution.run();
        if run.status() == Status::NotApplicable {
            let (label, need) = (run.algorithm(), run.message().unwrap_or_default());
            terminal::print(format_args!("status  not_applicable: {label} {need}"));
            return Ok(ExitStatus::Passed);
        }
        terminal::print(describe(&solution));
        if let Some(drawing) = drawing.filter(|_| !solution.goal().is_empty()) {
            drawing.write(&solution.answer, &title(&run))?;
        }
        Ok(ExitStatus::passed_if(run.status() != Status::Error))
    }
}

/// "bae: 120 expanded", and what came of it unless that was a path.
fn title(run: &Run<'_>) -> String {
    let ending = match run.status() {
        Status::Solved => String::new(),
        Status::Unreachable => ", no path".to_owned(),
        status => format!(", {}", status.name()),
    };
    let count = run.expanded().map(|count| format!(": {count} expanded"));
    format!("{}{}{ending}", run.algorithm(), count.unwrap_or_default())
}

/// A line for each main column of `runs.csv` that has a value, what was asked, and the path.
fn describe(solution: &Solution) -> String {
    let (record, path) = (solution.run().record, solution.path());
    let units = |cost| cost_text(record, cost);
    let seconds = |nanoseconds: u64| format!("{:.6}", nanoseconds as f64 / 1e9);
    let guarantee = (record.guarantee).map(|promise| {
        if promise.is_none() {
            "no bound is promised".to_owned()
        } else {
            format!("{} × optimum + {}", promise.alpha, units(promise.beta))
        }
    });
    let mut fields = vec![
        ("status", Some(record.status.name().to_owned())),
        ("message", record.message.as_deref().map(str::to_owned)),
        ("cost", record.cost.map(units)),
        (
            "best_cost",
            record
                .best_cost()
                .filter(|&best| Some(best) != record.cost)
                .map(units),
        ),
        ("at most", guarantee.filter(|_| record.cost.is_some())),
    ];
    fields.extend(
        Count::MAIN.map(|count| (count.name(), record.counts[count].map(|n| n.to_string()))),
    );
    let counters: Vec<_> = (record.counters.iter())
        .map(|(name, count)| (format!("count.{name}"), count.to_string()))
        .collect();
    fields.extend(
        counters
            .iter()
            .map(|(name, count)| (name.as_str(), Some(count.clone()))),
    );
    fields.extend([
        ("seconds", Some(seconds(record.nanoseconds))),
        (
            "processor_seconds",
            record.processor_nanoseconds.map(seconds),
        ),
        (
            "query_tables_seconds",
            record.query_tables_nanoseconds.map(seconds),
        ),
        ("peak_bytes", record.peak_bytes.map(|n| n.to_string())),
        ("read", solution.reading().map(str::to_owned)),
        ("heuristic", solution.heuristic().map(str::to_owned)),
        (
            "goal",
            Some(solution.goal().to_owned()).filter(|goal| !goal.is_empty()),
        ),
    ]);
    let row = |(name, value): (&str, Option<String>)| Some(vec![name.to_owned(), value?]);
    let mut rows: Vec<Vec<String>> = fields.into_iter().filter_map(row).collect();
    // Puzzles read best one state a line; cells and junctions, all on one.
    let lines = if path.iter().any(|state| state.contains(' ')) {
        path.to_vec()
    } else {
        Vec::from_iter((!path.is_empty()).then(|| path.join(" ")))
    };
    for (index, line) in lines.into_iter().enumerate() {
        rows.push(vec![if index == 0 { "path" } else { "" }.to_owned(), line]);
    }
    terminal::columns(&rows, 2)
}
