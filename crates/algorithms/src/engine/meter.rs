//! Counting a search's work, and stopping it at its limits.

use std::time::Instant;

use halfway_graphs::{Cost, Direction, INFINITE, Path};

use super::clock::Clock;
use super::memory::{MemoryAccount, MemoryCharge};
use super::policy::Estimates;
use super::stop::StopSignal;
use crate::{
    Counts, Event, Guarantee, Improvement, Limit, Limits, Observer, Outcome, Reads, Status,
};

/// Why a selected node was not expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// Its own f reached the incumbent.
    OwnBound,
    /// The opposite search has shown that no cheaper path leads through it.
    OppositeBound,
}

/// Where a search reports its work: it keeps the counts, enforces the limits and tells the
/// observer.
pub struct Meter<'a, S> {
    counts: Counts,
    expansion_limit: u64,
    clock: Clock,
    stop: StopSignal,
    steps_to_clock_check: u32,
    account: MemoryAccount,
    /// The highest lower bound so far, and the expansions made before it was reached.
    bound: Cost,
    expanded_below_bound: Option<u64>,
    observer: Option<&'a mut dyn Observer<S>>,
    improvements: Vec<Improvement<S>>,
    /// For the paths in `improvements`, once there are any.
    paths_charge: Option<MemoryCharge>,
    counters: Vec<(&'static str, u64)>,
    has_given_up: bool,
    /// The directions of the heuristic that the search has said it reads.
    pub(crate) reads: Reads,
}

impl<'a, S: Copy> Meter<'a, S> {
    /// Runs `explore` within `limits`, and returns its answer with its counts. This is for a search
    /// that is made for one kind of graph, and so cannot implement [`Search`](crate::Search).
    pub fn run(
        limits: &Limits,
        observer: Option<&mut dyn Observer<S>>,
        guarantee: Guarantee,
        explore: impl FnOnce(&mut Meter<'_, S>) -> Result<Option<Path<S>>, Limit>,
    ) -> Outcome<S> {
        let mut meter = Meter::start(limits, observer.map(|observer| observer as _));
        let explored = super::memory::until_exhausted(|| {
            meter.stop.check()?;
            explore(&mut meter)
        });
        let status = meter.stop.interruption().unwrap_or(match explored {
            // Its last expansion may have passed the limit, with no step after it to notice.
            Ok(_) if meter.stop.check() == Err(Limit::Memory) => Status::Stopped(Limit::Memory),
            Ok(Some(path)) => Status::Solved(path),
            Ok(None) if meter.has_given_up => Status::GaveUp,
            Ok(None) => Status::Unreachable,
            Err(limit) => Status::Stopped(limit),
        });
        meter.finish(status, guarantee)
    }

    fn start(limits: &Limits, observer: Option<&'a mut dyn Observer<S>>) -> Self {
        let started = Instant::now();
        let deadline = limits.time.and_then(|time| started.checked_add(time));
        let stop = StopSignal::new(deadline, &limits.cancel);
        let clock = Clock::new(started, &stop);
        Self {
            counts: Counts::default(),
            expansion_limit: limits.expansions.unwrap_or(u64::MAX),
            steps_to_clock_check: clock.interval(),
            clock,
            account: MemoryAccount::new(limits, stop.clone()),
            stop,
            bound: 0,
            expanded_below_bound: None,
            observer,
            improvements: Vec::new(),
            paths_charge: None,
            counters: Vec::new(),
            has_given_up: false,
            reads: Reads::Both,
        }
    }

    fn finish(mut self, status: Status<S>, guarantee: Guarantee) -> Outcome<S> {
        let optimum = match &status {
            Status::Solved(path) if guarantee.is_optimal() => Some(path.cost),
            Status::Unreachable => Some(INFINITE),
            _ => None,
        };
        if let (Some(optimum), Some(below)) = (optimum, self.expanded_below_bound) {
            let all = self.counts.expanded;
            let necessary = if self.bound < optimum { all } else { below };
            self.counts.necessary.get_or_insert(necessary);
        }
        Outcome {
            status,
            guarantee,
            counts: self.counts,
            elapsed: self.clock.elapsed(),
            peak_bytes: self.account.peak(),
            improvements: self.improvements,
            counters: self.counters,
        }
    }

    /// The counts so far.
    #[inline(always)]
    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    /// The account to which the search's structures charge their memory.
    pub fn account(&self) -> &MemoryAccount {
        &self.account
    }

    /// A table that a search reads unannounced could be built inside its time.
    #[inline(always)]
    pub(super) fn check_reads(&self, estimates: Estimates, direction: Direction) {
        assert!(
            (!estimates.has_own() || self.reads.includes(direction))
                && (!estimates.has_opposite() || self.reads.includes(direction.opposite())),
            "the policy's `estimates` go beyond what the search's `reads` says"
        );
    }

    /// Counts an expansion that is about to be made.
    ///
    /// # Errors
    /// If a limit forbids it.
    #[inline(always)]
    pub fn expand(&mut self, state: S, direction: Direction, g: Cost) -> Result<(), Limit> {
        if self.counts.expanded == self.expansion_limit {
            return Err(Limit::Expansions);
        }
        self.step()?;
        self.counts.expanded += 1;
        self.counts.expanded_backward += direction.index() as u64;
        self.tell(|| Event::Expanded {
            state,
            direction,
            g,
        });
        Ok(())
    }

    /// Counts expansions that have been made out of the observer's sight, up to the limit.
    pub(crate) fn expand_many(&mut self, count: u64, direction: Direction) -> Result<(), Limit> {
        let allowed = count.min(self.expansions_left());
        self.counts.expanded += allowed;
        self.counts.expanded_backward += allowed * direction.index() as u64;
        if allowed < count {
            return Err(Limit::Expansions);
        }
        self.stop.check()
    }

    pub(crate) fn expansions_left(&self) -> u64 {
        self.expansion_limit - self.counts.expanded
    }

    /// The signal for work that cannot reach the meter. It is raised at the deadline too.
    pub(crate) fn stop_signal(&mut self) -> StopSignal {
        self.clock.start_timer(&self.stop);
        self.stop.clone()
    }

    /// How many expansions may be made out of the meter's sight before it must look at the clock.
    pub(crate) fn clock_interval(&self) -> u64 {
        self.clock.interval().into()
    }

    /// Marks a piece of work that is no expansion, so that long stretches of it meet the limits.
    ///
    /// # Errors
    /// If time or memory has run out, or the search is cancelled.
    #[inline(always)]
    pub fn step(&mut self) -> Result<(), Limit> {
        self.steps_to_clock_check -= 1;
        if self.steps_to_clock_check == 0 {
            return self.check_clock();
        }
        self.stop.check()
    }

    /// Says that the steps to come may be far slower than those so far.
    pub(crate) fn expect_slow_steps(&mut self) {
        self.clock.expect_slow_steps(&self.stop);
        self.steps_to_clock_check = self.clock.interval();
    }

    #[cold]
    pub(crate) fn check_clock(&mut self) -> Result<(), Limit> {
        self.clock.look(&self.stop);
        self.steps_to_clock_check = self.clock.interval();
        self.stop.check()
    }

    /// Counts generated successors. The drivers do this themselves, as they do the next two.
    #[inline(always)]
    pub fn generated(&mut self, successors: u64) {
        self.counts.generated += successors;
    }

    /// Replaces the count of generated successors, for a search that follows another convention.
    pub(crate) fn recount_generated(&mut self, successors: u64) {
        self.counts.generated = successors;
    }

    /// Counts estimates asked of the heuristic.
    #[inline(always)]
    pub fn estimated(&mut self, calls: u64) {
        self.counts.heuristic_calls += calls;
    }

    /// Records how many states the search holds.
    pub fn stored(&mut self, states: u64) {
        self.counts.stored = states;
    }

    /// Records that the search has held `states`, unless an earlier part of it held more.
    pub(super) fn held(&mut self, states: u64) {
        self.counts.stored = self.counts.stored.max(states);
    }

    /// Counts an expanded node that a cheaper path has opened again.
    #[cold]
    pub fn reopen(&mut self, state: S, direction: Direction) {
        self.counts.reopened += 1;
        self.tell(|| Event::Reopened { state, direction });
    }

    /// Counts a selected node that is dropped unexpanded.
    #[inline]
    pub fn reject(&mut self, state: S, direction: Direction, why: Rejection) {
        match why {
            Rejection::OwnBound => self.counts.rejected_by_own_bound += 1,
            Rejection::OppositeBound => self.counts.rejected_by_opposite_bound += 1,
        }
        self.tell(|| Event::Rejected { state, direction });
    }

    /// Counts a path that is cheaper than all before, by its cost alone.
    #[cold]
    pub fn incumbent(&mut self, cost: Cost) {
        self.counts.incumbents += 1;
        if self.counts.first_incumbent.is_none() {
            self.counts.first_incumbent = Some(cost);
            self.counts.expanded_at_first_incumbent = Some(self.counts.expanded);
        }
        self.tell(|| Event::Incumbent(cost));
    }

    /// Reports a path from the start to a goal, and counts it if it is the cheapest so far. The
    /// outcome lists those, so a search that meets a limit keeps its best.
    pub fn report(&mut self, path: Path<S>) {
        let cost = path.cost;
        if self.keep(path) {
            self.incumbent(cost);
        }
    }

    /// The cheapest path that has been [reported](Self::report).
    pub fn best_path(&self) -> Option<&Path<S>> {
        self.improvements.last().map(|last| &last.path)
    }

    /// Lists `path` among the improvements, if it is one.
    #[cold]
    pub(super) fn keep(&mut self, path: Path<S>) -> bool {
        if self.best_path().is_some_and(|best| best.cost <= path.cost) {
            return false;
        }
        let charge = (self.paths_charge).get_or_insert_with(|| self.account.charge());
        charge.add(path.states.capacity() * size_of::<S>());
        let (expanded, elapsed) = (self.counts.expanded, self.clock.elapsed());
        self.improvements.push(Improvement {
            path,
            expanded,
            elapsed,
        });
        true
    }

    /// Whether a limit has been met, and the search's structures are sound.
    pub(super) fn is_at_limit(&self) -> bool {
        (self.expansions_left() == 0 || self.stop.is_raised()) && !std::thread::panicking()
    }

    /// Says that the search has dropped nodes that may lead to a goal. If it returns no path, its
    /// status is then [`GaveUp`](Status::GaveUp), and not `Unreachable`.
    pub fn give_up(&mut self) {
        self.has_given_up = true;
    }

    /// Adds `amount` to a counter of the search's own. In a harness it is the column `count.NAME`.
    pub fn count(&mut self, name: &'static str, amount: u64) {
        match self.counters.iter_mut().find(|counter| counter.0 == name) {
            Some((_, total)) => *total += amount,
            None => self.counters.push((name, amount)),
        }
    }

    /// States a lower bound on the optimal cost, before the expansions made under it. The count
    /// of necessary expansions follows from these calls, and is `None` without any.
    #[inline(always)]
    pub fn lower_bound(&mut self, bound: Cost) {
        if bound > self.bound || self.expanded_below_bound.is_none() {
            self.bound = bound;
            self.expanded_below_bound = Some(self.counts.expanded);
            self.tell(|| Event::LowerBound(bound));
        }
    }

    /// States the number of necessary expansions outright, as a vertex cover does.
    pub fn necessary(&mut self, expansions: u64) {
        self.counts.necessary = Some(expansions);
    }

    /// Whether anyone is watching, so that an event is worth working out.
    #[inline(always)]
    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    /// Tells the observer of an event, if there is one to tell.
    #[inline(always)]
    pub fn tell<'e>(&mut self, event: impl FnOnce() -> Event<'e, S>) {
        if let Some(observer) = &mut self.observer {
            observer.observe(event());
        }
    }
}
