//! The work in which earlier processes crashed, or were killed.
//!
//! A crash is the fault of the work that the crashing thread was doing, which therefore gets its
//! rows untried. A bus error is not: it comes from a mapped file that was cut short or lost, so that
//! work is tried once more. A kill may come from a user, a scheduler or a kernel that is short of
//! memory, so work that it has cut short is only put off, where it holds up nothing else.

use std::collections::HashMap;

use super::pending::Task;
use crate::digest::Digest;
use crate::plan::BenchmarkPlan;
use crate::store::{Crash, Line};

/// Work is put off once so many processes have died during it.
const SUSPECT_KILLS: u32 = 2;

/// Linux's numbers, as the records have them.
const ABORT: i32 = 6;
const BUS_ERROR: i32 = 7;
const SEGMENTATION_FAULT: i32 = 11;

/// Why work that has crashed is not tried again in this call.
pub(super) enum Crashed {
    ByItself(String),
    ForLackOfMemory(String),
    OnMappedFile,
}

/// By the key of the work.
#[derive(Default)]
pub(super) struct Failures {
    crashes: HashMap<Digest, Crash>,
    bus_errors: HashMap<Digest, u32>,
    kills: HashMap<Digest, u32>,
}

/// The keys of the three pieces of work that lead to a run's record.
pub(super) struct WorkKeys {
    /// Generating the graph, and building its tables.
    pub(super) tables: Digest,
    /// Building the tables of one query.
    pub(super) instance: Digest,
    pub(super) run: Digest,
}

impl WorkKeys {
    pub(super) fn of(plan: &BenchmarkPlan, task: &Task) -> Self {
        let heuristic = &plan.heuristics[plan.columns[task.column].heuristic];
        let tables = heuristic.keys[plan.indices[task.position].set];
        Self {
            tables,
            instance: tables.with(plan.instances[task.position].problem),
            run: plan.key(task.position, task.column),
        }
    }
}

impl Failures {
    pub(super) fn note(&mut self, line: &Line<'_>) {
        match *line {
            Line::Begun(key) => *self.kills.entry(key).or_default() += 1,
            Line::Crashed(crash) if crash.signal == BUS_ERROR => {
                *self.bus_errors.entry(crash.key).or_default() += 1;
            }
            Line::Crashed(crash) => drop(self.crashes.insert(crash.key, crash)),
            Line::Ended(key) => {
                self.kills.remove(&key);
                self.crashes.remove(&key);
                self.bus_errors.remove(&key);
            }
            Line::Header(_) | Line::Run(_) | Line::Preprocessing(_) => {}
        }
    }

    pub(super) fn crash(&self, key: Digest) -> Option<Crashed> {
        if self.bus_errors.get(&key) >= Some(&2) {
            return Some(Crashed::OnMappedFile);
        }
        let crash = self.crashes.get(&key)?;
        let message = |cause| format!("crashed with signal {}: {cause}", crash.signal);
        Some(match crash.signal {
            _ if crash.lacked_memory => Crashed::ForLackOfMemory(message("an allocation failed")),
            ABORT => Crashed::ByItself(message("an abort")),
            SEGMENTATION_FAULT => {
                Crashed::ByItself(message("a stack overflow, or a stray access to memory"))
            }
            _ => Crashed::ByItself(message("a fault")),
        })
    }

    /// 0 for a run that is made in its turn. Others follow, the most suspect last.
    pub(super) fn suspicion(&self, plan: &BenchmarkPlan, task: &Task) -> u32 {
        if self.kills.is_empty() {
            return 0;
        }
        let keys = WorkKeys::of(plan, task);
        let kills = [keys.tables, keys.instance, keys.run].map(|key| self.kills.get(&key));
        let most = kills.into_iter().flatten().max();
        most.map_or(0, |kills| (kills + 1).saturating_sub(SUSPECT_KILLS))
    }
}
