//! The runs that a claim rests on, and what had to be left out of them.

use crate::Metric;
use crate::analysis::estimate::{Estimate, Term};
use crate::analysis::results::Pair;
use crate::analysis::results::{Group, Results};
use crate::analysis::statistics::FEWEST_INSTANCES;
use crate::model::number::{counted, grouped, listed};
use crate::model::spec::{ClaimSpec, Instances, Mean};

pub(super) struct Evidence {
    pub estimate: Estimate,
    pub remarks: Vec<String>,
    /// Whether its instances are no fair draw: a part of the paper's own, or those that were easy
    /// enough to finish.
    pub is_partial: bool,
    /// Whether an algorithm that the claim names and that was left out could lower the value.
    pub could_be_lower: bool,
    pub could_be_higher: bool,
}

impl Evidence {
    /// # Errors
    /// Why the claim has no value.
    pub(super) fn gather(
        results: &Results,
        claim: &ClaimSpec,
        mut terms: Vec<Term>,
    ) -> Result<Self, String> {
        let mut remarks = Vec::new();
        let (mut could_be_lower, mut could_be_higher) = (false, false);
        for (index, (term, cell)) in terms.iter_mut().zip(claim.cells()).enumerate() {
            let labels = claim.naming(cell).algorithms();
            let left_out = narrow(results, claim, term, labels, &mut remarks);
            if !left_out.is_empty() {
                remarks.push(format!("without {}", listed(&left_out, "algorithm")));
                let lowers = term.takes_least == (index == 0);
                (could_be_lower, could_be_higher) =
                    (could_be_lower || lowers, could_be_higher || !lowers);
            }
        }

        let (mut pairs, mut has_dropped) = (Vec::new(), false);
        for term in terms.iter().filter(|term| !term.metric.is_preprocessing()) {
            for (pair, group) in groups(results, term) {
                let label = &results.algorithm(pair.algorithm).label;
                admit(results, claim, pair, group, term.metric)
                    .map_err(|reason| format!("{label} {reason}"))?;
                if term.metric != Metric::Solved && !pairs.contains(&pair) {
                    pairs.push(pair);
                    if !group.is_complete() {
                        has_dropped = true;
                        remarks.push(format!("{label}, {}", group.shortfall()));
                    }
                }
            }
        }
        // Benchmarks of different sizes cannot have the same instances, so they are not paired.
        let size = |pair: &Pair| results.benchmark(pair.benchmark).instances;
        let is_paired = pairs.windows(2).all(|two| size(&two[0]) == size(&two[1]));
        let common = results
            .common_instances(pairs.iter().copied())
            .filter(|_| is_paired);
        let estimate = results
            .estimate(&terms, Mean::Arithmetic, common.as_ref())
            .ok_or("no value")?;

        let benchmark = terms[0].pairs[0].benchmark;
        let info = results.benchmark(benchmark);
        let all = info.subset_of.unwrap_or(info.instances) as usize;
        let used = common.map_or(info.instances as usize, |common| common.len());
        if used < all {
            remarks.insert(
                0,
                format!(
                    "on {} of {}",
                    grouped(used as u64),
                    counted(all, "instance")
                ),
            );
        }
        if estimate.range().is_none() {
            remarks.push(format!("fewer than {FEWEST_INSTANCES} instances"));
        }
        let is_altered = pairs
            .iter()
            .any(|pair| results.algorithm(pair.algorithm).altered);
        Ok(Self {
            estimate,
            remarks,
            is_partial: has_dropped
                || is_altered
                || (used < all && results.has_own_instances(benchmark)),
            could_be_lower,
            could_be_higher,
        })
    }
}

fn groups<'a>(results: &'a Results, term: &'a Term) -> impl Iterator<Item = (Pair, &'a Group<'a>)> {
    let pairs = term.pairs.iter();
    pairs.filter_map(|&pair| Some((pair, results.group(pair)?)))
}

/// Why the runs of a pair can carry no claim, if that is so.
fn admit(
    results: &Results,
    claim: &ClaimSpec,
    pair: Pair,
    group: &Group,
    metric: Metric,
) -> Result<(), String> {
    let is_tolerated = match metric {
        Metric::Solved => group.missing() == 0,
        _ => claim.instances == Instances::Common && group.finished() > 0,
    };
    if results.is_flattered(pair, metric) {
        Err("ran with a ceiling".into())
    } else if !group.is_complete() && !is_tolerated {
        Err(format!("did not finish ({})", group.setbacks()))
    } else if results
        .value(pair, metric, Mean::Arithmetic, None)
        .is_none()
    {
        Err(format!("has no value of `{}`", metric.name()))
    } else {
        Ok(())
    }
}

/// Takes out of a term of several algorithms those that would narrow its instances for no good.
/// Returns the `labels` that are not in it, and that might have changed its value.
fn narrow<'a>(
    results: &Results,
    claim: &ClaimSpec,
    term: &mut Term,
    labels: &'a [String],
    remarks: &mut Vec<String>,
) -> Vec<&'a str> {
    let (benchmark, metric) = (term.pairs[0].benchmark, term.metric);
    let instances = results.benchmark(benchmark).instances as usize;
    let effort = |group: &Group| {
        group
            .runs
            .iter()
            .filter_map(|&run| metric.of_run(run))
            .sum::<f64>()
    };
    let whole = groups(results, term).filter(|(_, group)| group.finished() == instances);
    let least = whole.map(|(_, group)| effort(group)).reduce(f64::min);
    let mut left_out = Vec::new();
    for label in labels {
        let pair = results
            .find_algorithm(label)
            .map(|algorithm| Pair::new(benchmark, algorithm));
        let Some((pair, group)) = pair.and_then(|pair| Some((pair, results.group(pair)?))) else {
            left_out.push(label.as_str());
            continue;
        };
        let is_short = group.finished() < instances && !group.is_inapplicable();
        let Some(least) = least.filter(|_| is_short && metric.is_mean()) else {
            continue;
        };
        // Effort only grows, so a search that has already spent more than another is not the best.
        if term.takes_least && effort(group) > least {
            if !group.is_complete() {
                remarks.push(format!("{label} is not the best, though it did not finish"));
            }
        } else if claim.instances == Instances::Common && 2 * group.finished() < instances {
            left_out.push(label.as_str());
        } else {
            continue;
        }
        term.pairs.retain(|&other| other != pair);
    }
    left_out
}
