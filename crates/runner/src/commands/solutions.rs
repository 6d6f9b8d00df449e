//! The answers to many queries, as CSV.

use std::io::{self, Write};

use super::exit_status::ExitStatus;
use super::terminal;
use crate::results::cost_text;
use crate::{Export, Harness, Result, Solution, SolveRequest, Status};

const COLUMNS: [&str; 9] = [
    "instance", "start", "goal", "status", "cost", "expanded", "seconds", "message", "path",
];

/// Answers all of `request`, and prints a row for each query as soon as those before it are done.
pub(super) fn print(harness: &Harness, request: &SolveRequest) -> Result<ExitStatus> {
    let (mut is_first, mut has_erred) = (true, false);
    harness.solve_each(request, |solution| {
        has_erred |= solution.run().status() == Status::Error;
        let mut text = Vec::new();
        if std::mem::take(&mut is_first) {
            solution.reading().into_iter().for_each(terminal::note);
            text = line(COLUMNS, b',');
        }
        let cells = cells(&solution);
        let cells = cells.each_ref().map(|cell| Export::csv_cell(cell));
        text.extend(line(cells.iter().map(|cell| &**cell), b','));
        terminal::keep_failure(io::stdout().lock().write_all(&text));
    })?;
    Ok(ExitStatus::passed_if(!has_erred))
}

fn cells(solution: &Solution) -> [String; COLUMNS.len()] {
    let run = solution.run();
    // A path is a row of its own, so that a name may hold the separator too.
    let mut path = Vec::new();
    if !solution.path().is_empty() {
        path = line(solution.path().iter().map(String::as_str), b'>');
        path.pop();
    }
    [
        run.instance().to_owned(),
        solution.start().to_owned(),
        solution.goal().to_owned(),
        run.status().name().to_owned(),
        (run.record.cost).map_or_else(String::new, |cost| cost_text(run.record, cost)),
        run.expanded()
            .map_or_else(String::new, |count| count.to_string()),
        format!("{:.6}", run.seconds()),
        run.message().unwrap_or_default().to_owned(),
        String::from_utf8_lossy(&path).into_owned(),
    ]
}

fn line<'a>(cells: impl IntoIterator<Item = &'a str>, separator: u8) -> Vec<u8> {
    let mut csv = csv::WriterBuilder::new()
        .delimiter(separator)
        .from_writer(Vec::new());
    csv.write_record(cells).expect("a vector takes all bytes");
    csv.into_inner().expect("a vector takes all bytes")
}
