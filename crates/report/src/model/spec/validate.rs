//! Checks of a report's spec that its types cannot make.

use std::collections::HashSet;

use super::{
    AxisScale, CellSpec, ClaimSpec, ComparisonSpec, Dimension, Judge, Mean, PlotKind, PlotSpec,
    ReportSpec, Statistic, TableSpec,
};
use crate::model::factors::{resolve, short_name};
use crate::{Count, Metric};

/// A fault in the `[report]` part of a config.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct SpecError {
    /// The table, claim or plot, such as `table "times"`.
    pub place: String,
    /// What is wrong.
    pub cause: String,
    /// The keys and positions that lead to the fault from `[report]`: `tables.0.algorithms.2`.
    pub path: String,
}

/// The names that a config defines, in any profile.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary<'a> {
    /// The labels of the benchmarks.
    pub benchmarks: Vec<&'a str>,
    /// The labels of the algorithms.
    pub algorithms: Vec<&'a str>,
    /// Each algorithm's name in configs with its label, to suggest the one for the other.
    pub names: Vec<(&'a str, &'a str)>,
    /// The full names of the factors, such as `algorithm.weight`.
    pub factors: Vec<&'a str>,
}

impl ReportSpec {
    /// Checks the spec against the config's names. A report leaves out the labels that its own
    /// profile lacks.
    ///
    /// # Errors
    /// The first unknown name, or table, claim or plot that cannot be made.
    pub fn validate(&self, known: &Vocabulary) -> Result<(), SpecError> {
        let report = Check {
            place: "report".into(),
            path: String::new(),
            known,
        };
        report.percentages("tolerance", self.tolerance)?;
        report.benchmarks("own_instances", &self.own_instances)?;
        report.algorithms("other_counts", &self.other_counts)?;
        let at = |kind: &str, index, name: &str| Check {
            place: format!("{kind} {name:?}"),
            path: format!("{kind}s.{index}."),
            known,
        };
        let mut names = HashSet::new();
        let mut named = |kind, index, name| {
            let (check, file) = (
                at(kind, index, name),
                if kind == "plot" { kind } else { "table" },
            );
            let taken = format!("another {file} has this name");
            check
                .require(names.insert((file, name)), "name", &taken)
                .map(|()| check)
        };
        for (index, table) in self.tables.iter().enumerate() {
            named("table", index, &table.name)?.table(table)?;
        }
        for (index, comparison) in self.comparisons.iter().enumerate() {
            named("comparison", index, &comparison.name)?.comparison(comparison)?;
        }
        for (index, plot) in self.plots.iter().enumerate() {
            named("plot", index, &plot.name)?.plot(plot)?;
        }
        for (index, cause) in self.causes.iter().enumerate() {
            at("cause", index, &cause.text).labels(&cause.benchmarks, &cause.algorithms)?;
        }
        let mut claims = self.claims.iter().enumerate();
        claims.try_for_each(|(index, claim)| at("claim", index, &claim.text).claim(claim))
    }
}

/// Says that `name` is no known `kind` of thing, and suggests the nearest that is.
pub(crate) fn unknown<'a>(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    format!(
        "unknown {kind} {name:?}; {}",
        halfway_text::suggestion(name, known)
    )
}

/// Checks one table, claim or plot. Each method takes the key at which a fault is shown.
struct Check<'a> {
    place: String,
    path: String,
    known: &'a Vocabulary<'a>,
}

type Checked = Result<(), SpecError>;

const NO_NUMBER: &str = "a guarantee is not a number";

impl Check<'_> {
    fn require(&self, condition: bool, key: &str, otherwise: &str) -> Checked {
        condition.then_some(()).ok_or_else(|| SpecError {
            place: self.place.clone(),
            cause: otherwise.to_owned(),
            path: format!("{}{key}", self.path),
        })
    }

    fn percentages(&self, key: &str, values: impl IntoIterator<Item = f64>) -> Checked {
        let is_valid = values
            .into_iter()
            .all(|value| value.is_finite() && value >= 0.0);
        self.require(is_valid, key, "a tolerance is a percentage, from 0 up")
    }

    fn labels(&self, benchmarks: &[String], algorithms: &[String]) -> Checked {
        self.algorithms("algorithms", algorithms)?;
        self.benchmarks("benchmarks", benchmarks)
    }

    fn benchmarks(&self, key: &str, labels: &[String]) -> Checked {
        self.among("benchmark", &self.known.benchmarks, &[], key, labels)
    }

    fn algorithms(&self, key: &str, labels: &[String]) -> Checked {
        self.among(
            "algorithm",
            &self.known.algorithms,
            &self.known.names,
            key,
            labels,
        )
    }

    fn among(
        &self,
        kind: &str,
        known: &[&str],
        names: &[(&str, &str)],
        key: &str,
        labels: &[String],
    ) -> Checked {
        for (index, label) in labels.iter().enumerate() {
            let cause = if labels[..index].contains(label) {
                format!("the {kind} {label:?} is listed twice")
            } else if known.contains(&label.as_str()) {
                continue;
            } else if let Some((_, meant)) = names.iter().find(|(name, _)| name == label) {
                format!(
                    "a report names an algorithm by its label, and {label:?} has the label {meant:?}"
                )
            } else {
                unknown(&format!("{kind} label"), label, known.iter().copied())
            };
            return self.require(false, &format!("{key}.{index}"), &cause);
        }
        Ok(())
    }

    /// Requires a factor's name, or one of the `others`.
    fn factor(&self, key: &str, name: Option<&str>, others: &[&str]) -> Checked {
        let factors = &self.known.factors;
        let is_known = |name: &&str| {
            others.contains(name) || resolve(name, |name| factors.contains(&name)).is_some()
        };
        let Some(name) = name.filter(|name| !is_known(name)) else {
            return Ok(());
        };
        let as_written = |factor| {
            if name.contains('.') {
                factor
            } else {
                short_name(factor)
            }
        };
        let known = others
            .iter()
            .copied()
            .chain(factors.iter().copied().map(as_written));
        self.require(false, key, &unknown("name", name, known))
    }

    fn table(&self, table: &TableSpec) -> Checked {
        self.labels(&table.benchmarks, &table.algorithms)?;
        self.benchmarks("baseline_benchmark", table.baseline_benchmark.as_slice())?;
        self.algorithms("baseline", table.baseline.as_slice())?;
        self.percentages("tolerance", table.tolerance.values().copied())?;
        self.require(!table.metrics.is_empty(), "metrics", "`metrics` is empty")?;
        let is_share = table
            .dnf_below
            .is_none_or(|share| (0.0..=1.0).contains(&share));
        self.require(is_share, "dnf_below", "`dnf_below` is a share, from 0 to 1")?;
        let is_relative = table.judge == Judge::Ratio || table.baseline_benchmark.is_some();
        self.require(
            !is_relative || table.baseline.is_some(),
            "name",
            "ratios need a `baseline`",
        )?;
        let is_one_statistic = table.statistic == Statistic::Mean || table.mean == Mean::Arithmetic;
        self.require(
            is_one_statistic,
            "mean",
            "give `mean` or another `statistic`, not both",
        )?;

        let (rows, columns) = table.layout();
        let cause = "`order_by` needs a metric in which one value is better than another";
        self.require(
            table.order_by.is_none_or(Metric::is_ranked),
            "order_by",
            cause,
        )?;
        let ends_in_algorithm = rows.last() == Some(&Dimension::Algorithm);
        let cause = "`order_by` needs \"algorithm\" as the last of `rows`";
        self.require(
            table.order_by.is_none() || ends_in_algorithm,
            "order_by",
            cause,
        )?;
        let cause = "`rows` and `columns` each need a dimension";
        self.require(!rows.is_empty() && !columns.is_empty(), "rows", cause)?;
        let mut used = Vec::new();
        for (key, dimensions) in [("rows", &rows), ("columns", &columns)] {
            for (index, dimension) in dimensions.iter().enumerate() {
                let (key, name) = (format!("{key}.{index}"), dimension.name());
                self.factor(
                    &key,
                    Some(name),
                    &["benchmark", "algorithm", "metric", "group"],
                )?;
                self.require(
                    !used.contains(&name),
                    &key,
                    &format!("{name:?} is twice in `rows` and `columns`"),
                )?;
                used.push(name);
            }
        }
        // A table that is laid out by factors adds the benchmarks and algorithms that it needs.
        let adds_them = table.factors().next().is_some();
        let several = |listed: &[String], all: &[&str]| {
            !adds_them && listed.len() != 1 && listed.len() + all.len() > 1
        };
        for (name, has_several) in [
            (
                "benchmark",
                several(&table.benchmarks, &self.known.benchmarks),
            ),
            (
                "algorithm",
                several(&table.algorithms, &self.known.algorithms) && !table.is_of_preprocessing(),
            ),
            ("metric", table.metrics.len() > 1),
        ] {
            let cause =
                format!("it has several {name}s, so `rows` or `columns` must have {name:?}");
            self.require(!has_several || used.contains(&name), "rows", &cause)?;
        }
        Ok(())
    }

    fn comparison(&self, comparison: &ComparisonSpec) -> Checked {
        self.labels(&comparison.benchmarks, &comparison.algorithms)?;
        self.require(
            comparison.algorithms.len() == 2,
            "algorithms",
            "a comparison needs two `algorithms`",
        )?;
        comparison
            .metrics
            .iter()
            .enumerate()
            .try_for_each(|(index, metric)| {
                let cause = format!(
                    "{} is not a mean over instances, so it cannot be paired",
                    metric.name()
                );
                self.require(metric.is_mean(), &format!("metrics.{index}"), &cause)
            })
    }

    fn claim(&self, claim: &ClaimSpec) -> Checked {
        let cell = |(key, cell): (&str, &CellSpec)| {
            self.benchmarks(&format!("{key}.benchmark"), cell.benchmark.as_slice())?;
            let lists = [
                ("algorithm", cell.algorithm.as_slice()),
                ("best_of", &cell.best_of),
                ("worst_of", &cell.worst_of),
            ];
            for (name, labels) in lists {
                self.algorithms(&format!("{key}.{name}"), labels)?;
            }
            let given = lists
                .iter()
                .filter(|(_, labels)| !labels.is_empty())
                .count();
            self.require(
                given <= 1,
                key,
                "give only one of `algorithm`, `best_of` and `worst_of`",
            )?;
            self.require(cell.metric != Some(Metric::Guarantee), key, NO_NUMBER)?;
            let needs_none =
                (cell.metric.or(claim.of.metric)).is_some_and(Metric::is_preprocessing);
            self.require(
                needs_none || !claim.naming(cell).algorithms().is_empty(),
                "of",
                "`of` needs an `algorithm`",
            )
        };
        self.require(claim.of.metric.is_some(), "of", "`of` needs a `metric`")?;
        ["of", "over"]
            .into_iter()
            .zip(claim.cells())
            .try_for_each(cell)?;
        self.benchmarks("benchmarks", &claim.benchmarks)?;
        let cause = "give `benchmarks` or a benchmark in `of`, not both";
        self.require(
            claim.of.benchmark.is_none() || claim.benchmarks.is_empty(),
            "benchmarks",
            cause,
        )?;
        let cause = "it needs one of `at_least`, `at_most`, `above` and `below`";
        self.require(claim.bounds().next().is_some(), "text", cause)?;
        self.require(
            claim.bounds().all(|(_, bound)| bound.is_finite()),
            "text",
            "its bounds must be finite",
        )
    }

    fn axes(&self, plot: &PlotSpec) -> Checked {
        for (key, range, scale) in [
            ("x_range", plot.x_range, plot.x_scale),
            ("y_range", plot.y_range, plot.y_scale),
        ] {
            let Some([low, high]) = range else { continue };
            self.require(
                low < high && (high - low).is_finite(),
                key,
                "a range is [low, high], with low below high",
            )?;
            self.require(
                low > 0.0 || scale != Some(AxisScale::Log),
                key,
                "the range of a log axis starts above 0",
            )?;
        }
        let x_metric = plot.x.as_deref().and_then(Metric::from_name);
        self.require(x_metric != Some(Metric::Guarantee), "x", NO_NUMBER)?;
        let metrics: Vec<_> = Metric::all()
            .filter(|_| plot.kind == PlotKind::Curve)
            .map(Metric::name)
            .collect();
        self.factor("x", plot.x.as_deref(), &metrics)?;
        self.factor("y", plot.y.as_deref(), &[])?;
        self.factor("along", plot.along.as_deref(), &[])?;
        let can_follow = x_metric.is_some() && !plot.per_instance;
        self.require(
            plot.along.is_none() || can_follow,
            "along",
            "`along` needs a metric as `x`, and no `per_instance`",
        )
    }

    fn plot(&self, plot: &PlotSpec) -> Checked {
        use PlotKind::{Anytime, Bounds, Box, Curve, Heatmap, Picture, Ratio, Scatter, Solved};
        self.labels(&plot.benchmarks, &plot.algorithms)?;
        self.algorithms("baseline", plot.baseline.as_slice())?;
        let (across, up) = (
            [Scatter, Solved, Anytime, Ratio, Bounds, Curve],
            [Scatter, Solved, Anytime, Bounds, Curve, Box],
        );
        #[rustfmt::skip]
        let keys: [(&str, bool, &[PlotKind]); 19] = [
            ("along", plot.along.is_some(), &[Curve]),
            ("error_bars", plot.error_bars.is_some(), &[Ratio, Curve]),
            ("per_benchmark", plot.per_benchmark, &[Scatter, Ratio, Curve, Box, Heatmap]),
            ("x_scale", plot.x_scale.is_some(), &across),
            ("x_range", plot.x_range.is_some(), &across),
            ("x_label", plot.x_label.is_some(), &[Scatter, Solved, Anytime, Ratio, Bounds, Curve, Box, Heatmap]),
            ("y_scale", plot.y_scale.is_some(), &up),
            ("y_range", plot.y_range.is_some(), &up),
            ("y_label", plot.y_label.is_some(), &[Scatter, Solved, Anytime, Bounds, Curve, Box, Heatmap]),
            ("metric", plot.metric.is_some(), &[Scatter, Solved, Anytime, Ratio, Curve, Box, Heatmap]),
            ("instances", plot.instances.is_some(), &[Ratio, Curve, Box, Heatmap]),
            ("statistic", plot.statistic.is_some(), &[Ratio, Curve, Heatmap]),
            ("baseline", plot.baseline.is_some(), &[Ratio, Curve, Heatmap]),
            ("x", plot.x.is_some(), &[Curve, Heatmap]),
            ("y", plot.y.is_some(), &[Heatmap]),
            ("lines", plot.lines.is_some(), &[Curve]),
            ("per_instance", plot.per_instance, &[Curve]),
            ("bounds", plot.bounds.is_some(), &[Bounds]),
            ("instance", plot.instance.is_some(), &[Picture]),
        ];
        for (key, is_given, kinds) in keys {
            self.require(
                !is_given || kinds.contains(&plot.kind),
                key,
                &format!("this kind of plot takes no `{key}`"),
            )?;
        }
        self.require(plot.metric != Some(Metric::Guarantee), "metric", NO_NUMBER)?;
        self.axes(plot)?;
        match plot.kind {
            Scatter => self.require(
                plot.algorithms.len() == 2,
                "algorithms",
                "a scatter plot needs two `algorithms`",
            ),
            Ratio => self.require(
                plot.baseline.is_some(),
                "kind",
                "a ratio plot needs a `baseline`",
            ),
            Curve => {
                self.require(plot.x.is_some(), "kind", "a curve needs an `x`")?;
                let is_valid = matches!(
                    plot.lines,
                    None | Some(Dimension::Algorithm | Dimension::Benchmark)
                );
                self.require(
                    is_valid,
                    "lines",
                    "`lines` is \"algorithm\" or \"benchmark\"",
                )?;
                self.require(
                    !plot.per_instance || plot.baseline.is_none(),
                    "baseline",
                    "`per_instance` takes no `baseline`",
                )
            }
            Heatmap => {
                let has_two = plot.x.is_some() && plot.y.is_some() && plot.x != plot.y;
                self.require(
                    has_two,
                    "kind",
                    "a heat map needs two parameters, as `x` and `y`",
                )
            }
            Anytime => self.require(
                matches!(
                    plot.metric,
                    None | Some(Metric::Seconds | Metric::Count(Count::Expanded))
                ),
                "metric",
                "an anytime plot is against `expanded` or `seconds`",
            ),
            Solved | Bounds | Picture | Box => Ok(()),
        }
    }
}
