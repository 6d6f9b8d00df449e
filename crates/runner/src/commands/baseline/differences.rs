//! How the runs of a check differ from its baseline: one by one, and in total.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use halfway_report::{Count, csv_text};

use super::number::is_cost;
use super::{Baseline, NAMES, Row, columns};
use crate::commands::terminal;

/// The most differences that are shown one by one.
const MOST_SHOWN: usize = 40;

const HEADER: [&str; 7] = [
    "benchmark",
    "instance",
    "algorithm",
    "column",
    "baseline",
    "now",
    "change",
];

pub(in crate::commands) struct Differences {
    /// Under [`HEADER`].
    rows: Vec<[String; 7]>,
    /// By benchmark and algorithm.
    totals: BTreeMap<[String; 2], Total>,
}

#[derive(Default)]
struct Total {
    /// The effort of the baseline's runs and of the new ones, where both finished.
    before: u128,
    now: u128,
    same: usize,
    better: usize,
    worse: usize,
    /// Runs that differ, with the same effort.
    other: usize,
    gone: usize,
    new: usize,
}

impl Row {
    fn is_finished(&self) -> bool {
        matches!(&*self.status, "solved" | "unreachable")
    }

    /// Its expansions, or for a lower bound its size.
    fn effort(&self) -> Option<u128> {
        let counts = Count::MAIN.iter().zip(&self.counts);
        let efforts =
            counts.filter(|(count, _)| matches!(count, Count::Expanded | Count::Necessary));
        efforts.filter_map(|(_, value)| value.parse().ok()).max()
    }
}

impl Total {
    fn add(&mut self, old: &Row, new: &Row, differs: bool) {
        let mut order = old.is_finished().cmp(&new.is_finished());
        if old.is_finished()
            && new.is_finished()
            && let Some((before, now)) = old.effort().zip(new.effort())
        {
            (self.before, self.now) = (self.before + before, self.now + now);
            order = now.cmp(&before);
        }
        *match order {
            Ordering::Less => &mut self.better,
            Ordering::Greater => &mut self.worse,
            Ordering::Equal if differs => &mut self.other,
            Ordering::Equal => &mut self.same,
        } += 1;
    }

    fn ratio(&self) -> Option<f64> {
        (self.before > 0).then(|| self.now as f64 / self.before as f64)
    }

    fn changes(&self) -> [usize; 5] {
        [self.better, self.worse, self.other, self.gone, self.new]
    }
}

impl Differences {
    pub(in crate::commands) fn between(baseline: &Baseline, now: &Baseline) -> Self {
        let mut expected: HashMap<_, &Row> =
            baseline.rows.iter().map(|row| (row.key(), row)).collect();
        let mut found = Self {
            rows: Vec::new(),
            totals: BTreeMap::new(),
        };
        for row in &now.rows {
            let Some(old) = expected.remove(&row.key()) else {
                found.add(row, "run", "absent", "present");
                found.total(row).new += 1;
                continue;
            };
            let count = found.len();
            for (name, (before, now)) in columns()
                .skip(NAMES.len())
                .zip(old.values().zip(row.values()))
            {
                let is_same = match row.exact_cost.filter(|_| name == "cost") {
                    Some((cost, scale)) => is_cost(before, cost, scale),
                    None => before == now,
                };
                if !is_same {
                    found.add(row, name, before, now);
                }
            }
            let differs = found.len() > count;
            found.total(row).add(old, row, differs);
        }
        for row in baseline
            .rows
            .iter()
            .filter(|row| expected.contains_key(&row.key()))
        {
            found.add(row, "run", "present", "absent");
            found.total(row).gone += 1;
        }
        // A changed count must not be lost among many new or dropped runs.
        found.rows.sort_by_key(|row| row[NAMES.len()] == "run");
        found
    }

    fn add(&mut self, run: &Row, column: &str, before: &str, now: &str) {
        let change = match (before.parse::<f64>(), now.parse::<f64>()) {
            (Ok(before), Ok(now)) if before > 0.0 => {
                format!("{:+.2}%", 100.0 * (now - before) / before)
            }
            _ => String::new(),
        };
        let [benchmark, instance, algorithm] = run.names.clone();
        let [column, before, now] = [column, before, now].map(str::to_owned);
        self.rows
            .push([benchmark, instance, algorithm, column, before, now, change]);
    }

    fn total(&mut self, run: &Row) -> &mut Total {
        let [benchmark, _, algorithm] = run.key();
        self.totals.entry([benchmark, algorithm]).or_default()
    }

    pub(in crate::commands) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(in crate::commands) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// A table of every benchmark and algorithm that has a difference, the worst first.
    pub(in crate::commands) fn totals(&self) -> String {
        let mut changed: Vec<_> = self
            .totals
            .iter()
            .filter(|(_, total)| total.changes() != [0; 5])
            .collect();
        changed.sort_by(|(_, a), (_, b)| {
            b.ratio()
                .unwrap_or(1.0)
                .total_cmp(&a.ratio().unwrap_or(1.0))
        });
        let header = "benchmark algorithm ratio same better worse other gone new".split(' ');
        let mut rows = vec![header.map(str::to_owned).collect::<Vec<_>>()];
        rows.extend(changed.iter().map(|(names, total)| {
            let ratio = total
                .ratio()
                .map_or(String::new(), |ratio| format!("{ratio:.3}"));
            let runs = [total.same]
                .into_iter()
                .chain(total.changes())
                .map(|count| count.to_string());
            names.iter().cloned().chain([ratio]).chain(runs).collect()
        }));
        format!(
            "{}\nThe ratio is of all expansions now to those of the baseline, on runs that finished in both.\n\
             The other columns count runs. Pairs of a benchmark and an algorithm with no difference: {}.",
            terminal::columns(&rows, 2),
            self.totals.len() - changed.len()
        )
    }

    /// A table of the first differences.
    pub(in crate::commands) fn first(&self) -> String {
        let mut rows = vec![HEADER.map(str::to_owned).to_vec()];
        rows.extend(self.rows.iter().take(MOST_SHOWN).map(|row| row.to_vec()));
        let table = terminal::columns(&rows, 4);
        match self.len().saturating_sub(MOST_SHOWN) {
            0 => table,
            more => format!("{table}\nand {more} more"),
        }
    }

    pub(in crate::commands) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(HEADER)?;
        for row in &self.rows {
            let (texts, change) = row.split_at(HEADER.len() - 1);
            for text in texts {
                csv.write_field(&*csv_text(text))?;
            }
            csv.write_record(change)?;
        }
        csv.flush()
    }
}
