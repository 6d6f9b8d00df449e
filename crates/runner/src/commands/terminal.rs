//! What the program says. Results go to standard output, all else to standard error.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::sync::OnceLock;
use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressState, ProgressStyle};

/// The first failure to write to standard output. The work goes on, since its results are stored.
static OUTPUT_FAILURE: OnceLock<io::Error> = OnceLock::new();

/// Prints a line of results.
pub(crate) fn print(text: impl Display) {
    keep_failure(writeln!(io::stdout().lock(), "{text}"));
}

/// Takes what came of a write to standard output. A closed pipe, as after `| head`, is no failure.
pub(crate) fn keep_failure(written: io::Result<()>) {
    if let Err(error) = written
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        OUTPUT_FAILURE.get_or_init(|| error);
    }
}

/// Why some results did not reach standard output, if any did not.
pub(crate) fn output_failure() -> Option<&'static io::Error> {
    OUTPUT_FAILURE.get()
}

/// Prints a line that is no result.
pub(crate) fn note(text: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{text}");
}

/// The number of columns for tables, and whether they may be styled.
pub(crate) fn layout() -> (usize, bool) {
    let size = console::Term::stdout().size_checked();
    let width = size.map_or(160, |(_, columns)| columns.into());
    (width, console::colors_enabled())
}

/// A bar with an estimate of the time left, which shows only on a terminal.
pub(crate) fn progress_bar(length: u64) -> ProgressBar {
    let template =
        "{prefix:.bold} {bar:24} {human_pos}/{human_len}, {elapsed} gone{left}  {wide_msg}";
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    let time_left = |state: &ProgressState, out: &mut dyn fmt::Write| {
        if state.pos() > 0 {
            let _ = write!(out, ", about {:#} left", HumanDuration(state.eta()));
        }
    };
    let bar = ProgressBar::new(length).with_style(style.with_key("left", time_left));
    let bar = bar.with_finish(indicatif::ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}

/// Lines up rows in columns. The first `left` columns are flush left, the rest flush right.
pub(crate) fn columns(rows: &[Vec<String>], left: usize) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| console::measure_text_width(cell)).max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let side = [console::Alignment::Left, console::Alignment::Right];
            let cell = cell.replace(char::is_control, " ");
            let side = side[usize::from(column >= left)];
            console::pad_str(&cell, widths[column], side, None).into_owned()
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
