//! Checks of a report's spec that its types cannot make.

use std::collections::HashSet;

use super::{CellSpec, ClaimSpec, Dimension, Judge, PlotKind, PlotSpec, ReportSpec, TableSpec};
use crate::Metric;

/// A fault in the `[report]` part of a config.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
#[non_exhaustive]
pub struct SpecError {
    /// The table, claim or plot, such as `table "times"`.
    pub place: String,
    /// What is wrong.
    pub cause: String,
    /// The offending string, to find its line in the config.
    pub token: String,
}

impl ReportSpec {
    /// Checks the spec against the labels of all benchmarks and algorithms of the config, in any
    /// profile. A report leaves out the labels that its manifest lacks.
    ///
    /// # Errors
    /// The first unknown label, or table, claim or plot that cannot be made.
    pub fn validate(&self, benchmarks: &[&str], algorithms: &[&str]) -> Result<(), SpecError> {
        let at = |kind, name| Check {
            kind,
            name,
            benchmarks,
            algorithms,
        };
        at("report", "tolerance").percentages(self.tolerance)?;
        let mut names = HashSet::new();
        for table in &self.tables {
            let check = at("table", &table.name);
            check.require(
                names.insert((check.kind, check.name)),
                "another table has this name",
            )?;
            check.table(table)?;
        }
        for plot in &self.plots {
            let check = at("plot", &plot.name);
            check.require(
                names.insert((check.kind, check.name)),
                "another plot has this name",
            )?;
            check.plot(plot)?;
        }
        self.claims
            .iter()
            .try_for_each(|claim| at("claim", &claim.text).claim(claim))
    }
}

/// Says that `name` is no known `kind` of thing, and suggests the nearest that is.
pub(crate) fn unknown<'a>(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    let lower = name.to_lowercase();
    match known
        .into_iter()
        .min_by_key(|other| strsim::damerau_levenshtein(&lower, &other.to_lowercase()))
    {
        Some(nearest) => format!("unknown {kind} {name:?}; the nearest is {nearest:?}"),
        None => format!("unknown {kind} {name:?}"),
    }
}

struct Check<'a> {
    kind: &'a str,
    name: &'a str,
    benchmarks: &'a [&'a str],
    algorithms: &'a [&'a str],
}

type Checked = Result<(), SpecError>;

impl Check<'_> {
    fn fault(&self, cause: String, token: &str) -> Checked {
        Err(SpecError {
            place: format!("{} {:?}", self.kind, self.name),
            cause,
            token: token.to_owned(),
        })
    }

    fn require(&self, condition: bool, otherwise: &str) -> Checked {
        if condition {
            Ok(())
        } else {
            self.fault(otherwise.to_owned(), self.name)
        }
    }

    fn percentages(&self, values: impl IntoIterator<Item = f64>) -> Checked {
        let valid = values
            .into_iter()
            .all(|value| value.is_finite() && value >= 0.0);
        self.require(valid, "a tolerance is a percentage, from 0 up")
    }

    fn labels(&self, benchmarks: &[String], algorithms: &[String]) -> Checked {
        for (kind, labels, known) in [
            ("benchmark", benchmarks, self.benchmarks),
            ("algorithm", algorithms, self.algorithms),
        ] {
            for (index, label) in labels.iter().enumerate() {
                if !known.contains(&label.as_str()) {
                    return self.fault(
                        unknown(&format!("{kind} label"), label, known.iter().copied()),
                        label,
                    );
                }
                if labels[..index].contains(label) {
                    return self.fault(format!("the {kind} {label:?} is listed twice"), label);
                }
            }
        }
        Ok(())
    }

    fn table(&self, table: &TableSpec) -> Checked {
        self.labels(&table.benchmarks, &table.algorithms)?;
        self.labels(
            table.baseline_benchmark.as_slice(),
            table.baseline.as_slice(),
        )?;
        self.percentages(table.tolerance.values().copied())?;
        self.require(!table.metrics.is_empty(), "`metrics` is empty")?;
        self.require(
            table
                .dnf_below
                .is_none_or(|share| (0.0..=1.0).contains(&share)),
            "`dnf_below` is a share, from 0 to 1",
        )?;
        let relative = table.judge == Judge::Ratio || table.baseline_benchmark.is_some();
        self.require(
            !relative || table.baseline.is_some(),
            "ratios need a `baseline`",
        )?;

        let (rows, columns) = table.layout();
        self.require(
            !rows.is_empty() && !columns.is_empty(),
            "`rows` and `columns` each need a dimension",
        )?;
        let members = |listed: &[String], all: &[&str]| {
            if listed.is_empty() {
                all.iter().collect::<HashSet<_>>().len()
            } else {
                listed.len()
            }
        };
        let algorithms = if table.is_of_preprocessing() {
            1
        } else {
            members(&table.algorithms, self.algorithms)
        };
        for (dimension, name, members) in [
            (
                Dimension::Benchmark,
                "benchmark",
                members(&table.benchmarks, self.benchmarks),
            ),
            (Dimension::Algorithm, "algorithm", algorithms),
            (Dimension::Metric, "metric", table.metrics.len()),
        ] {
            let uses = rows
                .iter()
                .chain(&columns)
                .filter(|&&other| other == dimension)
                .count();
            self.require(
                uses <= 1,
                &format!("{name:?} is twice in `rows` and `columns`"),
            )?;
            self.require(
                uses == 1 || members <= 1,
                &format!("it has several {name}s, so `rows` or `columns` must have {name:?}"),
            )?;
        }
        Ok(())
    }

    fn claim(&self, claim: &ClaimSpec) -> Checked {
        let cell = |cell: &CellSpec| {
            self.labels(cell.benchmark.as_slice(), cell.algorithms())?;
            self.require(
                cell.algorithm.is_none() || cell.best_of.is_empty(),
                "give `algorithm` or `best_of`, not both",
            )?;
            self.require(
                cell.metric != Some(Metric::Guarantee),
                "a guarantee is not a number",
            )?;
            let preprocessing = cell
                .metric
                .or(claim.of.metric)
                .is_some_and(Metric::is_preprocessing);
            let named = !cell.algorithms().is_empty() || !claim.of.algorithms().is_empty();
            self.require(preprocessing || named, "`of` needs an `algorithm`")
        };
        self.require(claim.of.metric.is_some(), "`of` needs a `metric`")?;
        std::iter::once(&claim.of)
            .chain(&claim.over)
            .try_for_each(cell)?;
        self.labels(&claim.benchmarks, &[])?;
        self.require(
            claim.of.benchmark.is_none() || claim.benchmarks.is_empty(),
            "give `benchmarks` or a benchmark in `of`, not both",
        )?;
        let bounds: Vec<_> = [claim.at_least, claim.at_most, claim.above, claim.below]
            .into_iter()
            .flatten()
            .collect();
        self.require(
            !bounds.is_empty(),
            "it needs one of `at_least`, `at_most`, `above` and `below`",
        )?;
        self.require(
            bounds.iter().all(|bound| bound.is_finite()),
            "its bounds must be finite",
        )
    }

    fn plot(&self, plot: &PlotSpec) -> Checked {
        use PlotKind::{Bounds, Curve, Picture, Ratio, Scatter, Solved};
        self.labels(&plot.benchmarks, &plot.algorithms)?;
        self.labels(&[], plot.baseline.as_slice())?;
        let keys: [(&str, bool, &[PlotKind]); 7] = [
            (
                "metric",
                plot.metric.is_some(),
                &[Scatter, Solved, Ratio, Curve],
            ),
            ("baseline", plot.baseline.is_some(), &[Ratio, Curve]),
            ("x", plot.x.is_some(), &[Curve]),
            ("lines", plot.lines.is_some(), &[Curve]),
            ("per_instance", plot.per_instance, &[Curve]),
            ("bounds", plot.bounds.is_some(), &[Bounds]),
            ("instance", plot.instance.is_some(), &[Picture]),
        ];
        for (key, given, kinds) in keys {
            self.require(
                !given || kinds.contains(&plot.kind),
                &format!("this kind of plot takes no `{key}`"),
            )?;
        }
        self.require(
            plot.metric != Some(Metric::Guarantee),
            "a guarantee is not a number",
        )?;
        match plot.kind {
            Scatter => self.require(
                plot.algorithms.len() == 2,
                "a scatter plot needs two `algorithms`",
            ),
            Ratio => self.require(plot.baseline.is_some(), "a ratio plot needs a `baseline`"),
            Curve => {
                self.require(plot.x.is_some(), "a curve needs an `x`")?;
                self.require(
                    plot.lines != Some(Dimension::Metric),
                    "`lines` is \"algorithm\" or \"benchmark\"",
                )?;
                self.require(
                    !plot.per_instance || plot.baseline.is_none(),
                    "`per_instance` takes no `baseline`",
                )
            }
            Solved | Bounds | Picture => Ok(()),
        }
    }
}
