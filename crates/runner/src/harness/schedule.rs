//! What running an experiment would do.

use std::fmt;
use std::path::Path;

use crate::execute::Pending;
use crate::plan::Plan;
use crate::wording::counted;

/// The runs that [`Harness::run`](crate::Harness::run) would make. It displays as the text of
/// `halfway run --dry-run`.
#[derive(Clone, Debug)]
pub struct Schedule {
    left: usize,
    stored: usize,
    text: String,
}

impl Schedule {
    pub(super) fn new(plan: &Plan, pending: &[Pending], folder: &Path) -> Self {
        let (manifest, (left, stored)) = (&plan.manifest, totals(pending));
        let mut lines = vec![format!(
            "{}: {} to make, {stored} already stored, in {}",
            manifest.name,
            counted(left, "run"),
            folder.display()
        )];
        let benchmarks = manifest.benchmarks.iter().zip(&plan.benchmarks);
        for ((info, benchmark), pending) in benchmarks.zip(pending) {
            let algorithms = benchmark.columns.iter().map(|column| {
                let label = &manifest.algorithms[column.algorithm as usize].label;
                match &column.only {
                    Some(only) => format!("{label} (on {})", only.len()),
                    None => label.clone(),
                }
            });
            lines.push(format!("  {}: {}", info.label, info.description));
            lines.extend((info.reading.iter()).map(|line| format!("    read {line}")));
            lines.extend((info.stand_in.iter()).map(|what| format!("    stand-in: {what}")));
            lines.push(format!("    {}", algorithms.collect::<Vec<_>>().join(", ")));
            lines.push(format!(
                "    {}{}, {} to make",
                counted(benchmark.instances.len(), "instance"),
                (info.subset_of).map_or(String::new(), |all| format!(" of {all}")),
                counted(pending.left.len(), "run")
            ));
        }
        let text = lines.join("\n");
        Self { left, stored, text }
    }

    /// How many runs are left to make.
    pub fn runs_left(&self) -> usize {
        self.left
    }

    /// How many are stored already.
    pub fn runs_stored(&self) -> usize {
        self.stored
    }
}

impl fmt::Display for Schedule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// How many runs are left, and how many are stored.
pub(super) fn totals(pending: &[Pending]) -> (usize, usize) {
    let left = pending.iter().map(|each| each.left.len()).sum();
    (left, pending.iter().map(|each| each.stored).sum())
}
