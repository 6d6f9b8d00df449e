//! Checks of a report's spec that its types cannot make.

use std::collections::HashSet;

use super::{
    AxisScale, CellSpec, ClaimSpec, ComparisonSpec, Dimension, Judge, PlotKind, PlotSpec,
    ReportSpec, TableSpec,
};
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

/// The names that a config defines, in any profile. Start from [`Vocabulary::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Vocabulary<'a> {
    /// The labels of the benchmarks.
    pub benchmarks: Vec<&'a str>,
    /// The labels of the algorithms.
    pub algorithms: Vec<&'a str>,
    /// Each algorithm's name in configs with its label, to suggest the one for the other.
    pub names: Vec<(&'a str, &'a str)>,
    /// The numeric parameters of the algorithms and benchmarks. With `None`, axes are not checked.
    pub parameters: Option<Vec<&'a str>>,
}

impl ReportSpec {
    /// Checks the spec against the labels of all benchmarks and algorithms of the config, in any
    /// profile. A report leaves out the labels that its manifest lacks.
    ///
    /// # Errors
    /// The first unknown label, or table, claim or plot that cannot be made.
    pub fn validate(&self, benchmarks: &[&str], algorithms: &[&str]) -> Result<(), SpecError> {
        self.validate_with(&Vocabulary {
            benchmarks: benchmarks.to_vec(),
            algorithms: algorithms.to_vec(),
            ..Vocabulary::default()
        })
    }

    /// As [`validate`](Self::validate), and checks the axes of plots too.
    ///
    /// # Errors
    /// The first unknown label or axis, or table, claim or plot that cannot be made.
    pub fn validate_with(&self, known: &Vocabulary) -> Result<(), SpecError> {
        let at = |kind, name| Check { kind, name, known };
        at("report", "tolerance").percentages(self.tolerance)?;
        at("report", "own_instances").labels(&self.own_instances, &[])?;
        at("report", "other_counts").labels(&[], &self.other_counts)?;
        let mut names = HashSet::new();
        let mut named = |kind, name| {
            let (check, file) = (at(kind, name), if kind == "plot" { kind } else { "table" });
            let taken = format!("another {file} has this name");
            check
                .require(names.insert((file, name)), &taken)
                .map(|()| check)
        };
        for table in &self.tables {
            named("table", &table.name)?.table(table)?;
        }
        for comparison in &self.comparisons {
            named("comparison", &comparison.name)?.comparison(comparison)?;
        }
        for plot in &self.plots {
            named("plot", &plot.name)?.plot(plot)?;
        }
        for cause in &self.causes {
            at("cause", &cause.text).labels(&cause.benchmarks, &cause.algorithms)?;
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
    // "bae" is nearer to "BAE*(a)" than to "A*", whatever the count of edits says.
    let distance = |other: &&str| {
        let other = other.to_lowercase();
        let rest = other.strip_prefix(&lower);
        let is_first_word = rest.is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
        (!is_first_word, strsim::damerau_levenshtein(&lower, &other))
    };
    match known.into_iter().min_by_key(distance) {
        Some(nearest) => format!("unknown {kind} {name:?}; the nearest is {nearest:?}"),
        None => format!("unknown {kind} {name:?}"),
    }
}

struct Check<'a> {
    kind: &'a str,
    name: &'a str,
    known: &'a Vocabulary<'a>,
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
        for label in algorithms {
            if !self.known.algorithms.contains(&label.as_str())
                && let Some((_, meant)) = self.known.names.iter().find(|(name, _)| name == label)
            {
                let cause = format!(
                    "a report names an algorithm by its label, and {label:?} has the label {meant:?}"
                );
                return self.fault(cause, label);
            }
        }
        for (kind, labels, known) in [
            ("benchmark", benchmarks, &self.known.benchmarks),
            ("algorithm", algorithms, &self.known.algorithms),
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
            table.order_by.is_none_or(Metric::is_ranked),
            "`order_by` needs a metric in which one value is better than another",
        )?;
        self.require(
            table.order_by.is_none() || rows.last() == Some(&Dimension::Algorithm),
            "`order_by` needs \"algorithm\" as the last of `rows`",
        )?;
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
            members(&table.algorithms, &self.known.algorithms)
        };
        for (dimension, name, members) in [
            (
                Dimension::Benchmark,
                "benchmark",
                members(&table.benchmarks, &self.known.benchmarks),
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

    fn comparison(&self, comparison: &ComparisonSpec) -> Checked {
        self.labels(&comparison.benchmarks, &comparison.algorithms)?;
        self.require(
            comparison.algorithms.len() == 2,
            "a comparison needs two `algorithms`",
        )?;
        match comparison.metrics.iter().find(|metric| !metric.is_mean()) {
            Some(metric) => self.fault(
                format!(
                    "{} is not a mean over instances, so it cannot be paired",
                    metric.name()
                ),
                metric.name(),
            ),
            None => Ok(()),
        }
    }

    fn claim(&self, claim: &ClaimSpec) -> Checked {
        let cell = |cell: &CellSpec| {
            self.labels(cell.benchmark.as_slice(), cell.algorithms())?;
            self.require(
                cell.algorithms().len()
                    == cell.algorithm.iter().len() + cell.best_of.len() + cell.worst_of.len(),
                "give only one of `algorithm`, `best_of` and `worst_of`",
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
        claim.cells().try_for_each(cell)?;
        self.labels(&claim.benchmarks, &[])?;
        self.require(
            claim.of.benchmark.is_none() || claim.benchmarks.is_empty(),
            "give `benchmarks` or a benchmark in `of`, not both",
        )?;
        let bounds: Vec<_> = claim.bounds().map(|(_, bound)| bound).collect();
        self.require(
            !bounds.is_empty(),
            "it needs one of `at_least`, `at_most`, `above` and `below`",
        )?;
        self.require(
            bounds.iter().all(|bound| bound.is_finite()),
            "its bounds must be finite",
        )
    }

    fn axes(&self, plot: &PlotSpec) -> Checked {
        for (range, scale) in [(plot.x_range, plot.x_scale), (plot.y_range, plot.y_scale)] {
            let Some([low, high]) = range else { continue };
            self.require(
                low < high && (high - low).is_finite(),
                "a range is [low, high], with low below high",
            )?;
            self.require(
                low > 0.0 || scale != Some(AxisScale::Log),
                "the range of a log axis starts above 0",
            )?;
        }
        let x_metric = plot.x.as_deref().and_then(Metric::from_name);
        self.require(
            x_metric != Some(Metric::Guarantee),
            "a guarantee is not a number",
        )?;
        self.axis_names(plot, x_metric)?;
        self.require(
            plot.along.is_none() || (x_metric.is_some() && !plot.per_instance),
            "`along` needs a metric as `x`, and no `per_instance`",
        )
    }

    fn axis_names(&self, plot: &PlotSpec, x_metric: Option<Metric>) -> Checked {
        let Some(parameters) = &self.known.parameters else {
            return Ok(());
        };
        let is_unknown = |name: &&str| !parameters.contains(name);
        if let Some(x) = plot
            .x
            .as_deref()
            .filter(is_unknown)
            .filter(|_| x_metric.is_none())
        {
            let mut axes: Vec<_> = Metric::all().map(Metric::name).collect();
            axes.extend(parameters);
            return self.fault(unknown("metric or numeric parameter", x, axes), x);
        }
        match plot.along.as_deref().filter(is_unknown) {
            Some(along) => self.fault(
                unknown("numeric parameter", along, parameters.iter().copied()),
                along,
            ),
            None => Ok(()),
        }
    }

    fn plot(&self, plot: &PlotSpec) -> Checked {
        use PlotKind::{Bounds, Curve, Picture, Ratio, Scatter, Solved};
        self.labels(&plot.benchmarks, &plot.algorithms)?;
        self.labels(&[], plot.baseline.as_slice())?;
        let keys: [(&str, bool, &[PlotKind]); 12] = [
            ("along", plot.along.is_some(), &[Curve]),
            ("error_bars", plot.error_bars.is_some(), &[Ratio, Curve]),
            (
                "per_benchmark",
                plot.per_benchmark,
                &[Scatter, Ratio, Curve],
            ),
            (
                "x_scale`, `x_range` or `x_label",
                plot.x_scale.is_some() || plot.x_range.is_some() || plot.x_label.is_some(),
                &[Scatter, Solved, Ratio, Bounds, Curve],
            ),
            (
                "y_scale`, `y_range` or `y_label",
                plot.y_scale.is_some() || plot.y_range.is_some() || plot.y_label.is_some(),
                &[Scatter, Solved, Bounds, Curve],
            ),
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
        self.axes(plot)?;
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
