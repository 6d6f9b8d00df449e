//! `halfway compare`.

mod pairs;

use std::path::{Path, PathBuf};

use halfway_report::spec::ComparisonSpec;
use halfway_report::{Count, Metric, markdown_text};

use super::exit_status::ExitStatus;
use super::terminal;
use crate::{Error, Harness, Result, Results};
use pairs::{AFTER, BEFORE, Pairs};

/// Compare the runs in two experiments' folders, instance by instance
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  halfway run mine.toml --out before          then make your change
  halfway run mine.toml --out after
  halfway compare before/mine after/mine")]
pub(super) struct Compare {
    /// An experiment's folder, or a folder that holds just one
    before: PathBuf,
    /// The same, after the change. The ratios are of these runs to the others
    after: PathBuf,
    /// What to compare, with commas between [default: expanded, seconds, and cost if it differs]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = |name: &str| Metric::try_from(name.to_owned()))]
    metric: Vec<Metric>,
    /// Print Markdown, as for a pull request
    #[arg(long)]
    markdown: bool,
}

impl Compare {
    pub(super) fn run(&self, harness: &Harness) -> Result<ExitStatus> {
        let (before, after) = (open(harness, &self.before)?, open(harness, &self.after)?);
        let pairs = Pairs::of(&before, &after);
        let mut notes = pairs.notes();
        if pairs.runs.is_empty() {
            return Err(Error::input(format!(
                "no run of {} has the benchmark, instance and algorithm of one in {}\n{}",
                self.before.display(),
                self.after.display(),
                notes.join("\n")
            )));
        }
        let mut metrics = self.metric.clone();
        if metrics.is_empty() {
            metrics.push(Metric::Count(Count::Expanded));
            metrics.extend(
                pairs
                    .has_lower_bounds
                    .then_some(Metric::Count(Count::Necessary)),
            );
            metrics.extend(pairs.has_other_costs.then_some(Metric::Cost));
            metrics.push(Metric::Seconds);
        }
        if !are_of_one_machine(&before, &after) && metrics.iter().any(|metric| metric.is_time()) {
            metrics.retain(|metric| !metric.is_time());
            notes
                .push("Times are left out, since the runs were made on different machines.".into());
        }
        if metrics.is_empty() {
            return Err(Error::input(
                "times from different machines cannot be compared",
            ));
        }
        let spec = ComparisonSpec {
            title: Some(format!("{}: {AFTER} against {BEFORE}", after.name())),
            algorithms: vec![AFTER.into(), BEFORE.into()],
            metrics,
            ..ComparisonSpec::default()
        };
        let table = halfway_report::compare(&pairs.manifest, pairs.runs, &spec);
        let table =
            table.ok_or_else(|| Error::input("the paired runs have none of these metrics"))?;
        if self.markdown {
            terminal::print(table.to_markdown());
            for note in &notes {
                terminal::print(format_args!("- {}", markdown_text(note)));
            }
        } else {
            let (width, has_colour) = terminal::layout();
            terminal::print(table.to_terminal(width, has_colour));
            for note in &notes {
                terminal::print(note.replace(char::is_control, " "));
            }
        }
        Ok(ExitStatus::Passed)
    }
}

fn open(harness: &Harness, folder: &Path) -> Result<Results> {
    match &harness.experiments_in(folder)?[..] {
        [only] => harness.open(only),
        several => Err(Error::input(format!(
            "{} holds several experiments; name one, such as {}",
            folder.display(),
            several[0].display()
        ))),
    }
}

/// Results hold no machine's name, so one is known by its processor, system and memory.
fn are_of_one_machine(before: &Results, after: &Results) -> bool {
    let [before, after] = [before, after].map(|results| &results.manifest.host);
    // A folder whose runs come from several machines lists them.
    !before.processor.contains("; ")
        && (&before.processor, &before.system) == (&after.processor, &after.system)
        && before.memory_bytes.abs_diff(after.memory_bytes) <= before.memory_bytes / 100
}
