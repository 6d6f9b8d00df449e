//! One run: from an algorithm and an instance to a record.

use halfway_algorithms::{Limit, Limits};
use halfway_graphs::{MemoryBudget, OverBudget};
use halfway_report::{Artefacts, Guarantee, Record, Status, Wanted};

use crate::catalogue::{Answer, AnySearch, Detail, Ending, Refusal, RunnableInstance};
use crate::error::{Result, guarded};
use crate::experiment::RunLimits;

/// What came of trying a run.
pub(super) enum Attempt {
    Finished(Record),
    /// Others held memory that it needed. Unless they are its own tables, it must be run again alone.
    Crowded(Record),
}

/// Runs `search`. What is to be `observed` comes from a second search, whose time is not kept.
pub(super) fn attempt(
    instance: &dyn RunnableInstance,
    search: &AnySearch,
    limits: &Limits,
    observed: Wanted,
) -> Result<Attempt> {
    let solve = |detail| match guarded(|| instance.solve(search, limits, detail)) {
        Ok(Ok(answer)) if answer.ending == Ending::Stopped(Limit::SharedMemory) => {
            Err(Box::new(Ok(Attempt::Crowded(record(&answer)))))
        }
        Ok(Ok(answer)) => Ok(answer),
        Ok(Err(Refusal::Needs(need))) => {
            Err(Box::new(Ok(Attempt::Finished(not_applicable(&need)))))
        }
        Ok(Err(Refusal::Failed(error))) => Err(Box::new(Err(error))),
        Err(message) => Err(Box::new(Ok(Attempt::Finished(failure(&message))))),
    };
    let measure = || {
        let mut record = record(&solve(Detail::default())?);
        let is_wanted = observed.picture || (observed.bounds && record.status == Status::Solved);
        if is_wanted && instance.can_be_watched() {
            let Answer { artefacts, .. } = solve(Detail {
                wanted: observed,
                ..Detail::default()
            })?;
            record.artefacts = (artefacts != Artefacts::default()).then(|| Box::new(artefacts));
        }
        Ok(Attempt::Finished(record))
    };
    measure().or_else(|other: Box<Result<Attempt>>| *other)
}

pub(crate) fn limits(stated: RunLimits, memory: &MemoryBudget) -> Limits {
    let mut limits = Limits::default();
    limits.time = stated.time;
    limits.memory = stated.memory;
    limits.expansions = stated.expansions;
    limits.budget = Some(memory.clone());
    limits
}

pub(super) fn not_applicable(need: &str) -> Record {
    Record {
        status: Status::NotApplicable,
        message: Some(format!("needs {need}").into()),
        ..Record::default()
    }
}

/// The record of a run whose graph or tables the budget has refused.
pub(super) fn refused(refusal: &OverBudget) -> Record {
    Record {
        status: Status::OutOfMemory,
        ..failure(&refusal.to_string())
    }
}

pub(super) fn failure(message: &str) -> Record {
    Record {
        status: Status::Error,
        message: Some(message.into()),
        ..Record::default()
    }
}

pub(crate) fn record(answer: &Answer) -> Record {
    let (status, cost, message) = match answer.ending {
        Ending::Solved(cost) => (Status::Solved, Some(cost), None),
        Ending::Unreachable => (Status::Unreachable, None, None),
        Ending::Stopped(Limit::Expansions) => (Status::ExpansionLimit, None, None),
        Ending::Stopped(Limit::Time) => (Status::Timeout, None, None),
        Ending::Stopped(limit @ Limit::KeyWidth) => {
            (Status::NotApplicable, None, Some(limit.to_string().into()))
        }
        Ending::Stopped(limit) => (Status::OutOfMemory, None, Some(limit.to_string().into())),
        Ending::Faulty(ref fault) => (Status::Error, None, Some(fault.as_str().into())),
    };
    let guarantee = answer.guarantee;
    Record {
        status,
        message,
        cost,
        scale: answer.scale,
        guarantee: (!guarantee.is_optimal()).then(|| Guarantee {
            alpha: guarantee.alpha(),
            beta: guarantee.beta(),
        }),
        counts: answer.counts,
        first_incumbent: answer.first_incumbent,
        processor_nanoseconds: answer.processor_time.map(|time| time.as_nanos() as u64),
        nanoseconds: answer.elapsed.as_nanos() as u64,
        peak_bytes: answer.peak_bytes,
        ..Record::default()
    }
}
