//! One run: from an algorithm and an instance to a record.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use halfway_algorithms::{Limit, Limits, SharedMemory};
use halfway_graphs::Cost;
use halfway_report::{Artefacts, Guarantee, Record, Status, Wanted};

use crate::built_in::InstanceFacts;
use crate::catalogue::{Answer, Detail, Ending, RunnableInstance};
use crate::error::Result;
use crate::experiment::{Algorithm, RunLimits};

/// What came of trying a run.
#[expect(clippy::large_enum_variant, reason = "nearly all runs finish")]
pub(super) enum Attempt {
    Finished(Record),
    /// Other runs held memory that it needed, so it must be run again alone.
    Crowded,
}

/// Runs `algorithm`. What is to be `observed` comes from a second search, whose time is not kept.
pub(super) fn attempt(
    solver: &dyn RunnableInstance,
    algorithm: &Algorithm,
    known_cost: Option<Cost>,
    observed: Wanted,
    memory: &Arc<SharedMemory>,
) -> Result<Attempt> {
    let scale = solver.scale();
    let search =
        (algorithm.entry.build)(&algorithm.arguments, &InstanceFacts { scale, known_cost })?;
    let limits = limits(algorithm.limits, memory);
    let solve = |detail| match guarded(|| solver.solve(&search, &limits, detail)) {
        Ok(Ok(answer)) if answer.ending == Ending::Stopped(Limit::SharedMemory) => {
            Err(Box::new(Attempt::Crowded))
        }
        Ok(Ok(answer)) => Ok(answer),
        Ok(Err(unmet)) => Err(Box::new(Attempt::Finished(Record {
            status: Status::NotApplicable,
            message: Some(unmet.to_string().into()),
            ..Record::default()
        }))),
        Err(message) => Err(Box::new(Attempt::Finished(failure(&message)))),
    };
    let measure = || {
        let mut record = record(&solve(Detail::default())?, scale);
        record.ceiling = known_cost.is_some();
        if observed.picture || (observed.bounds && record.status == Status::Solved) {
            let Answer { artefacts, .. } = solve(Detail {
                path: false,
                wanted: observed,
            })?;
            record.artefacts = (artefacts != Artefacts::default()).then(|| Box::new(artefacts));
        }
        Ok(record)
    };
    Ok(measure().map_or_else(|other: Box<Attempt>| *other, Attempt::Finished))
}

pub(crate) fn limits(stated: RunLimits, memory: &Arc<SharedMemory>) -> Limits {
    let mut limits = Limits::default();
    limits.time = stated.time;
    limits.memory = stated.memory;
    limits.expansions = stated.expansions;
    limits.shared_memory = Some(Arc::clone(memory));
    limits
}

/// Turns a panic into its message.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        format!("panicked: {}", text.unwrap_or("no message"))
    })
}

pub(super) fn failure(message: &str) -> Record {
    Record {
        status: Status::Error,
        message: Some(message.into()),
        ..Record::default()
    }
}

pub(crate) fn record(answer: &Answer, scale: Cost) -> Record {
    let (status, cost, message) = match answer.ending {
        Ending::Solved(cost) => (Status::Solved, Some(cost), None),
        Ending::Unreachable => (Status::Unreachable, None, None),
        Ending::Stopped(Limit::Expansions) => (Status::ExpansionLimit, None, None),
        Ending::Stopped(Limit::Time) => (Status::Timeout, None, None),
        Ending::Stopped(_) => (Status::OutOfMemory, None, None),
        Ending::WrongPath(fault) => (Status::Error, None, Some(fault.to_string().into())),
    };
    let (counts, guarantee) = (answer.counts, answer.guarantee);
    Record {
        status,
        message,
        cost,
        scale,
        guarantee: (!guarantee.is_optimal()).then(|| Guarantee {
            alpha: guarantee.alpha(),
            beta: guarantee.beta(),
        }),
        expanded: counts.expanded,
        expanded_backward: counts.expanded_backward,
        necessary: counts.necessary,
        generated: counts.generated,
        reopened: counts.reopened,
        heuristic_calls: counts.heuristic_calls,
        stored: counts.stored,
        rejected_by_own_bound: counts.rejected_by_own_bound,
        rejected_by_opposite_bound: counts.rejected_by_opposite_bound,
        incumbents: counts.incumbents,
        first_incumbent: counts.first_incumbent,
        expanded_at_first_incumbent: counts.expanded_at_first_incumbent,
        nanoseconds: answer.elapsed.as_nanos() as u64,
        peak_bytes: answer.peak_bytes,
        ..Record::default()
    }
}

#[cfg(test)]
mod tests {
    use halfway_algorithms::NotApplicable;
    use halfway_graphs::Seed;

    use super::*;
    use crate::built_in::AnySearch;
    use crate::experiment::BenchmarkSetup;

    struct Faulty;

    impl RunnableInstance for Faulty {
        fn scale(&self) -> Cost {
            1
        }

        fn solve(&self, _: &AnySearch, _: &Limits, _: Detail) -> Result<Answer, NotApplicable> {
            panic!("a slip")
        }
    }

    #[test]
    fn a_panic_is_an_error_row() {
        let flags = [
            ("domain", "tiles"),
            ("instances", "random=1"),
            ("algorithm", "astar"),
        ];
        let setup = BenchmarkSetup::from_flags(&flags, Seed(1)).unwrap();
        let (algorithm, memory) = (&setup.algorithms[0], Arc::new(SharedMemory::new(1)));
        let attempt = attempt(&Faulty, algorithm, None, Wanted::default(), &memory).unwrap();
        assert!(
            matches!(attempt, Attempt::Finished(record) if record == failure("panicked: a slip"))
        );
    }
}
