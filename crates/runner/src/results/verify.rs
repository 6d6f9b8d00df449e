//! Checking the answers to each problem against each other.
//!
//! Every stored path has been replayed, so the cheapest one is a true upper bound on the optimum.
//! A run that breaks its guarantee against that path is wrong, whichever algorithm found it.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use halfway_graphs::Cost;
use halfway_report::{Record, Run, Status};

use super::cost::cost_text;
use crate::catalogue::COMMAND_NAME;
use crate::digest::Digest;
use crate::plan::Plan;

/// The algorithms whose guarantee is only what a config says.
const GUARANTEED_BY_CONFIG: [&str; 2] = [COMMAND_NAME, "best-first"];

/// The cheapest path found for a problem.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Best {
    cost: Cost,
    /// Whether it comes from a search that has not proved it optimal. `false` sorts first, so an
    /// optimal search of ours wins a tie.
    unproved: bool,
    algorithm: u32,
}

/// Turns wrong answers into errors, and tells each run the optimal cost where that is known.
pub(super) fn cross_check(plan: &Plan, runs: &mut [Run]) {
    let instance =
        |run: &Run| &plan.benchmarks[run.benchmark as usize].instances[run.instance as usize];
    let mut cheapest: HashMap<Digest, Best> = HashMap::new();
    for run in &*runs {
        if let Some(cost) = run.record.best_cost() {
            let name = &*plan.manifest.algorithms[run.algorithm as usize].name;
            let found = Best {
                cost,
                unproved: run.record.guarantee.is_some()
                    || run.record.cost != Some(cost)
                    || GUARANTEED_BY_CONFIG.contains(&name),
                algorithm: run.algorithm,
            };
            let best = cheapest.entry(instance(run).problem).or_insert(found);
            *best = found.min(*best);
        }
    }
    for run in runs {
        let instance = instance(run);
        let best = cheapest.get(&instance.problem);
        let record = &mut run.record;
        record.optimal_cost = best.filter(|best| !best.unproved).map(|best| best.cost);
        if let Some(best) = best.filter(|best| !agrees(record, &(0..=best.cost))) {
            let label = &plan.manifest.algorithms[best.algorithm as usize].label;
            let cost = cost_text(record, best.cost);
            contradict(record, &format!("{label} found a path of cost {cost}"));
        } else {
            check_stated(record, instance.stated.as_ref());
        }
    }
}

/// Turns an answer into an error if it contradicts the optimal cost that its file states.
pub(crate) fn check_stated(record: &mut Record, stated: Option<&RangeInclusive<Cost>>) {
    let Some(stated) = stated.filter(|stated| !agrees(record, stated)) else {
        return;
    };
    let (length, other_rules) = if stated.start() == stated.end() {
        (cost_text(record, *stated.end()), "are for another goal")
    } else {
        let cost = record.in_domain_units(stated.start().midpoint(*stated.end()));
        (format!("about {cost:.3}"), "cut corners")
    };
    let witness = format!(
        "the instance's file states a length of {length}; if its lengths {other_rules} or are \
         wrong, check_lengths = false in `instances` turns this check off"
    );
    contradict(record, &witness);
}

fn contradict(record: &mut Record, witness: &str) {
    let answer = match record.cost.or(record.best_cost()) {
        Some(cost) => format!("its path costs {}", cost_text(record, cost)),
        None => "it found no path".to_owned(),
    };
    record.status = Status::Error;
    record.message = Some(format!("{answer}, but {witness}").into());
}

/// A warning for each benchmark in which most instances have no path, if a cause is known.
pub(super) fn missing_paths(plan: &Plan, runs: &[Run]) -> Vec<String> {
    let mut pathless = vec![HashSet::new(); plan.benchmarks.len()];
    for run in runs
        .iter()
        .filter(|run| run.record.status == Status::Unreachable)
    {
        pathless[run.benchmark as usize].insert(run.instance);
    }
    let benchmarks = plan
        .benchmarks
        .iter()
        .zip(&plan.manifest.benchmarks)
        .zip(pathless);
    let warnings = benchmarks.filter_map(|((benchmark, info), pathless)| {
        let (count, all, label) = (pathless.len(), benchmark.instances.len(), &info.label);
        let cause = benchmark
            .missing_paths
            .as_ref()
            .filter(|_| 2 * count > all)?;
        Some(format!(
            "{label}: {count} of {all} instances have no path, and {cause}"
        ))
    });
    warnings.collect()
}

/// Whether the record's answer keeps its guarantee for some optimum in this range.
fn agrees(record: &Record, optimum: &RangeInclusive<Cost>) -> bool {
    let (cost, most) = match (record.status, record.cost) {
        (Status::Unreachable, _) => return false,
        (Status::Solved, Some(cost)) => (cost, *optimum.end()),
        _ => {
            return record
                .best_cost()
                .is_none_or(|cost| cost >= *optimum.start());
        }
    };
    // α is stored as a float, so only the part of the bound that it adds is given any slack.
    let slack = record.guarantee.map_or(0, |guarantee| {
        if guarantee.is_none() {
            return Cost::MAX;
        }
        let relative = (guarantee.alpha - 1.0) * most as f64 * (1.0 + 1e-9);
        guarantee.beta.saturating_add(relative as u64)
    });
    (*optimum.start()..=most.saturating_add(slack)).contains(&cost)
}

#[cfg(test)]
mod tests {
    use halfway_report::Guarantee;

    use super::*;

    fn solved(cost: Cost, guarantee: Option<(f64, Cost)>) -> Record {
        Record {
            cost: Some(cost),
            guarantee: guarantee.map(|(alpha, beta)| Guarantee { alpha, beta }),
            ..Record::default()
        }
    }

    #[test]
    fn guarantees_hold_to_the_unit() {
        let huge = 1 << 55;
        assert!(agrees(&solved(huge, None), &(0..=huge)));
        assert!(!agrees(&solved(huge + 1, None), &(0..=huge)));
        assert!(agrees(&solved(12, Some((1.2, 0))), &(0..=10)));
        assert!(!agrees(&solved(13, Some((1.2, 0))), &(0..=10)));
        assert!(agrees(&solved(13, Some((1.0, 3))), &(0..=10)));
        assert!(!agrees(&solved(14, Some((1.0, 3))), &(0..=10)));
        assert!(!agrees(&solved(9, Some((2.0, 0))), &(10..=11)));
    }
}
