//! The claims that a config can state.

use serde::{Deserialize, Serialize};

use super::tables::Instances;
use crate::Metric;

/// Whose claim it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    /// The paper that the experiment reproduces.
    Paper,
    /// The experiment's authors.
    Ours,
}

/// A statement about a cell, or about the ratio of two.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClaimSpec {
    /// The claim in words.
    pub text: String,
    /// Whose it is: by default the paper's if the report names one, and else ours.
    pub source: Option<Source>,
    /// Where in the paper it stands, such as "section 5.2". Its key is `where`.
    #[serde(rename = "where")]
    pub place: Option<String>,
    /// The benchmarks on each of which it must hold, if `of` names none; all by default.
    #[serde(default)]
    pub benchmarks: Vec<String>,
    /// The cell.
    pub of: CellSpec,
    /// The cell to divide by. What it leaves out is as in `of`.
    pub over: Option<CellSpec>,
    /// The value must be this or more.
    pub at_least: Option<f64>,
    /// The value must be this or less.
    pub at_most: Option<f64>,
    /// The value must be more than this.
    pub above: Option<f64>,
    /// The value must be less than this.
    pub below: Option<f64>,
    /// Whether the bounds are our reading of words that give no number. A value beyond them then
    /// contradicts nothing.
    #[serde(default)]
    pub our_reading: bool,
    /// The paper's value, as text. By default it is worked out from the printed figures.
    pub paper: Option<String>,
    /// With `own`, the default, an instance that lacks a value leaves the claim unjudged.
    pub instances: Option<Instances>,
    /// Whether the command ends with status 1 if it fails.
    #[serde(default)]
    pub required: bool,
    /// Whether the scorecard leads with it, if the runs go against it.
    #[serde(default)]
    pub headline: bool,
    /// A remark, such as how the bounds follow from the paper's words.
    pub note: Option<String>,
    /// Why it fails or is not seen. It is shown only where that is so.
    pub cause: Option<String>,
}

/// A cell that a claim speaks of.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CellSpec {
    /// The benchmark's label.
    pub benchmark: Option<String>,
    /// The algorithm's label.
    pub algorithm: Option<String>,
    /// In place of `algorithm`: whichever of these is best.
    pub best_of: Vec<String>,
    /// In place of `algorithm`: whichever of these is worst, for a claim about all of them.
    pub worst_of: Vec<String>,
    /// The metric.
    pub metric: Option<Metric>,
}

impl CellSpec {
    pub(crate) fn algorithms(&self) -> &[String] {
        match &self.algorithm {
            Some(one) => std::slice::from_ref(one),
            None if self.worst_of.is_empty() => &self.best_of,
            None => &self.worst_of,
        }
    }
}

impl ClaimSpec {
    /// Whether it is worked out on the instances that are left, if some lack a value.
    pub(crate) fn takes_common(&self) -> bool {
        self.instances == Some(Instances::Common)
    }

    /// The cell, and the divisor if there is one.
    pub(crate) fn cells(&self) -> impl Iterator<Item = &CellSpec> {
        std::iter::once(&self.of).chain(&self.over)
    }

    /// The cell whose algorithms `cell` has: itself, or `of` if it names none.
    pub(crate) fn naming<'a>(&'a self, cell: &'a CellSpec) -> &'a CellSpec {
        if cell.algorithms().is_empty() {
            &self.of
        } else {
            cell
        }
    }

    /// Its bounds, each with its sign.
    pub(crate) fn bounds(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let bounds = [
            ("≥", self.at_least),
            (">", self.above),
            ("≤", self.at_most),
            ("<", self.below),
        ];
        bounds
            .into_iter()
            .filter_map(|(sign, bound)| Some((sign, bound?)))
    }

    /// Whether all values from `low` to `high` meet the bounds, or none; `None` if only some do.
    pub(crate) fn is_met_by(&self, low: f64, high: f64) -> Option<bool> {
        let is_high_enough = |value| {
            self.at_least.is_none_or(|bound| value >= bound)
                && self.above.is_none_or(|bound| value > bound)
        };
        let is_low_enough = |value| {
            self.at_most.is_none_or(|bound| value <= bound)
                && self.below.is_none_or(|bound| value < bound)
        };
        if is_high_enough(low) && is_low_enough(high) {
            Some(true)
        } else {
            (!is_high_enough(high) || !is_low_enough(low)).then_some(false)
        }
    }
}
