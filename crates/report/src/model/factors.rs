//! The factors of a run: the name and the parameters of its algorithm, heuristic and domain.
//!
//! Tables and plots group runs by their factors. A label is only shown.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{AlgorithmInfo, BenchmarkInfo};

/// The value that a factor has in a run.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Level {
    /// A number, which an axis can measure.
    Number(f64),
    /// A choice, a flag or a list, as a config writes it.
    Text(String),
}

impl Level {
    pub(crate) fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Text(_) => None,
        }
    }

    /// The distinct `levels`: rising if all are numbers, and else in the order given.
    pub(crate) fn in_order<'a>(levels: impl IntoIterator<Item = &'a Self>) -> Vec<&'a Self> {
        let mut seen = std::collections::BTreeSet::new();
        let mut levels: Vec<_> = levels
            .into_iter()
            .filter(|&level| seen.insert(level))
            .collect();
        if levels.iter().all(|level| level.number().is_some()) {
            levels.sort();
        }
        levels
    }
}

impl fmt::Display for Level {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::Text(text) => text.fmt(out),
        }
    }
}

impl Ord for Level {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.total_cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Number(_), Self::Text(_)) => Ordering::Less,
            (Self::Text(_), Self::Number(_)) => Ordering::Greater,
        }
    }
}

impl PartialOrd for Level {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Level {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Level {}

/// Levels by the names of their factors.
pub type Factors = BTreeMap<String, Level>;

/// A domain or a heuristic.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Component {
    /// Its name in configs.
    pub name: String,
    /// Each parameter as it ran, defaults included.
    pub parameters: Factors,
}

/// The parts of a run. A factor is named `PART.name` or `PART.PARAMETER`. Manifests before format 3
/// did not tell a domain's parameters from a heuristic's, and have both as the benchmark's.
pub(crate) const PARTS: [&str; 4] = ["algorithm", "heuristic", "domain", "benchmark"];

fn add(factors: &mut Factors, part: &str, name: Option<&str>, parameters: &Factors) {
    let name = name.map(|name| ("name", Level::Text(name.to_owned())));
    let parameters = parameters
        .iter()
        .map(|(key, level)| (&**key, level.clone()));
    factors.extend((parameters.chain(name)).map(|(key, level)| (format!("{part}.{key}"), level)));
}

impl BenchmarkInfo {
    /// The factors of the runs of an `algorithm` on it, or without one those of its own.
    pub fn factors(&self, algorithm: Option<&AlgorithmInfo>) -> Factors {
        let mut factors = Factors::new();
        add(&mut factors, "benchmark", None, &self.parameters);
        let own = algorithm.and_then(|algorithm| algorithm.heuristic.as_ref());
        let heuristic = own.or(self.heuristic.as_ref());
        for (part, component) in [("domain", self.domain.as_ref()), ("heuristic", heuristic)] {
            if let Some(Component { name, parameters }) = component {
                add(&mut factors, part, Some(name), parameters);
            }
        }
        if let Some(algorithm) = algorithm {
            add(
                &mut factors,
                "algorithm",
                Some(&algorithm.name),
                &algorithm.parameters,
            );
        }
        factors
    }
}

/// The full name of the factor that a config calls `name`. A bare `weight` is that of the first part
/// that `has` one.
pub(crate) fn resolve(name: &str, has: impl Fn(&str) -> bool) -> Option<String> {
    let qualified = PARTS.map(|part| format!("{part}.{name}"));
    std::iter::once(name.to_owned())
        .chain(qualified)
        .find(|name| has(name))
}

/// `weight` for `algorithm.weight`, and `heuristic` for `heuristic.name`.
pub(crate) fn short_name(factor: &str) -> &str {
    match factor.split_once('.') {
        Some((part, "name")) => part,
        Some((_, parameter)) => parameter,
        None => factor,
    }
}

/// A factor's name in a heading or on an axis: "Weight", "Scaled from".
pub(crate) fn heading(factor: &str) -> String {
    crate::model::number::capitalised(&short_name(factor).replace('_', " "))
}

/// The factors that have different levels among the `runs`. One that only some have does not differ.
pub(crate) fn varying(runs: impl IntoIterator<Item = Factors>) -> Vec<String> {
    let mut first: BTreeMap<String, (Level, bool)> = BTreeMap::new();
    for (name, level) in runs.into_iter().flatten() {
        let (known, varies) = first.entry(name).or_insert_with(|| (level.clone(), false));
        *varies |= *known != level;
    }
    let mut names: Vec<_> = first
        .into_iter()
        .filter(|entry| entry.1.1)
        .map(|entry| entry.0)
        .collect();
    names.sort_by_key(|name| {
        let (part, parameter) = name.split_once('.').unwrap_or_default();
        (
            PARTS.iter().position(|&other| other == part),
            parameter != "name",
        )
    });
    names
}
