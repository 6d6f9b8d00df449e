//! The runs that a claim rests on, and what had to be left out of them.

use crate::Metric;
use crate::analysis::estimate::{Estimate, Term};
use crate::analysis::results::{Pair, Results, Series, part_of};
use crate::analysis::sample::{DEFAULT_DNF_BELOW, Sample};
use crate::analysis::statistics::FEWEST_INSTANCES;
use crate::model::number::listed;
use crate::model::spec::{ClaimSpec, Mean};

pub(super) struct Evidence {
    pub terms: Vec<Term>,
    pub sample: Sample,
    pub estimate: Estimate,
    pub remarks: Vec<String>,
    /// Whether the runs are less than the claim is about: a part of the paper's own instances,
    /// those that were easy enough to finish, or a search that the profile changed.
    pub is_partial: bool,
    /// Which way the algorithms that were left out could move the value: down, and up.
    pub could_move: [bool; 2],
    /// Whether one of those was run, and fell short.
    pub lacks_tried: bool,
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
        let pairs: Vec<_> = terms.iter().flat_map(|term| term.pairs.clone()).collect();
        let clock = results.fair_clock(Metric::Seconds, pairs);
        if clock != Metric::Seconds && terms.iter().all(|term| term.metric == Metric::Seconds) {
            for term in &mut terms {
                term.metric = clock;
            }
            remarks.push("by processor time, since the machine was busy".into());
        }
        let (mut could_move, mut lacks_tried) = ([false; 2], false);
        for (index, (term, cell)) in terms.iter_mut().zip(claim.cells()).enumerate() {
            let benchmark = term.pairs[0].benchmark;
            let left_out = narrow(
                results,
                claim,
                term,
                claim.naming(cell).algorithms(),
                &mut remarks,
            );
            if !left_out.is_empty() {
                remarks.push(format!("without {}", listed(&left_out, "algorithm")));
                could_move[usize::from(term.takes_least != (index == 0))] = true;
                let mut algorithms = left_out
                    .iter()
                    .filter_map(|label| results.find_algorithm(label));
                lacks_tried |=
                    algorithms.any(|at| results.series(Pair::new(benchmark, at)).is_some());
            }
        }

        let cells: Vec<_> = terms.iter().flat_map(Term::cells).collect();
        for &(pair, metric) in cells.iter().filter(|cell| !cell.1.is_preprocessing()) {
            let label = results.label(pair.algorithm);
            let remark = admit(results, claim, pair, metric)
                .map_err(|reason| format!("{label} {reason}"))?;
            let remark = remark.map(|remark| format!("{label}, {remark}"));
            remarks.extend(remark.filter(|remark| !remarks.contains(remark)));
            if !results.count_alike([(pair, metric), cells[0]]) {
                let first = results.label(cells[0].0.algorithm);
                return Err(format!("{first} and {label} count their steps differently"));
            }
        }
        let sample = results.sample(&cells, Mean::Arithmetic, None);
        if !sample.is_whole() && !claim.takes_common() {
            return Err(format!(
                "it has a value on only {} instances",
                part_of(sample.len(), sample.asked())
            ));
        }
        let estimate = results.estimate(&terms, Mean::Arithmetic.into(), &sample);
        let estimate = estimate
            .filter(|estimate| !estimate.value.is_nan())
            .ok_or("no value")?;

        let of_runs = || {
            cells
                .iter()
                .filter(|cell| !cell.1.is_preprocessing())
                .map(|cell| cell.0)
        };
        let subset = |pair: Pair| results.benchmark(pair.benchmark).subset_of;
        let all = of_runs().find_map(subset).map(|all| all as usize);
        if let Some(all) = all.or((!sample.is_whole()).then(|| sample.asked())) {
            remarks.insert(0, format!("on {} instances", part_of(sample.len(), all)));
        }
        remarks.extend((!sample.is_paired).then(|| "on different instances".into()));
        if estimate.is_sampled && sample.len() < FEWEST_INSTANCES {
            remarks.push(format!("fewer than {FEWEST_INSTANCES} instances"));
        }
        let is_less = |pair: Pair| {
            results.algorithm(pair).altered
                || (subset(pair).is_some() && results.has_own_instances(pair.benchmark))
        };
        let is_partial = !sample.is_whole() || of_runs().any(is_less);
        Ok(Self {
            terms,
            sample,
            estimate,
            remarks,
            is_partial,
            could_move,
            lacks_tried,
        })
    }
}

/// What to say of a pair's runs, if they fell short.
///
/// # Errors
/// Why they can carry no claim.
fn admit(
    results: &Results,
    claim: &ClaimSpec,
    pair: Pair,
    metric: Metric,
) -> Result<Option<String>, String> {
    let series = results.series(pair).ok_or("was not run")?;
    let size = results.size(pair.benchmark, None);
    let is_short = if metric == Metric::Solved || metric.is_score() {
        series.missing() > 0
    } else {
        !series.is_complete()
    };
    let wants_all = !claim.takes_common();
    if results.is_flattered(pair, metric) {
        Err("ran with a ceiling".into())
    } else if is_short && (wants_all || series.finished() == 0) {
        Err(format!("did not finish ({})", series.why_unfinished()))
    } else if series.planned < size && wants_all {
        Err(format!(
            "was given only {} instances",
            part_of(series.planned, size)
        ))
    } else if results
        .sample(&[(pair, metric)], Mean::Arithmetic, None)
        .len()
        == 0
    {
        Err(format!("has no value of `{}`", metric.name()))
    } else {
        Ok(is_short.then(|| series.shortfall()))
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
    let size = results.size(benchmark, None);
    let effort = |series: &Series| {
        series
            .runs
            .iter()
            .filter_map(|run| metric.of_run(run))
            .sum::<f64>()
    };
    let is_whole = |&&pair: &&Pair| {
        results
            .sample(&[(pair, metric)], Mean::Arithmetic, None)
            .is_whole()
    };
    let whole = term
        .pairs
        .iter()
        .filter(is_whole)
        .filter_map(|&pair| results.series(pair));
    let least = whole.map(effort).reduce(f64::min);
    let takes_best = term.takes_least != metric.higher_is_better();
    let mut left_out = Vec::new();
    for label in labels {
        let pair = results
            .find_algorithm(label)
            .map(|algorithm| Pair::new(benchmark, algorithm));
        let Some((pair, series)) = pair.and_then(|pair| Some((pair, results.series(pair)?))) else {
            left_out.push(label.as_str());
            continue;
        };
        if series.is_inapplicable() {
            // One that does not apply is not the best, but a claim about all of them includes it.
            left_out.extend((!takes_best).then_some(label.as_str()));
            continue;
        }
        let Some(least) = least.filter(|_| {
            series.finished() < size && metric.is_mean() && !metric.takes_unfinished_runs()
        }) else {
            continue;
        };
        // Effort only grows, so a search that has already spent more than another is not the best.
        if term.takes_least && effort(series) > least {
            if !series.is_complete() {
                remarks.push(format!("{label} is not the best, though it did not finish"));
            }
        } else if claim.takes_common()
            && (series.finished() as f64) < DEFAULT_DNF_BELOW * size as f64
        {
            left_out.push(label.as_str());
        } else {
            continue;
        }
        term.pairs.retain(|&other| other != pair);
    }
    left_out
}
