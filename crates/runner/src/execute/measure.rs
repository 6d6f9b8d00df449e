//! Timing one run: keeping warm-up and suspensions out of its time, and repeating it if asked.

use std::num::NonZeroU32;
use std::time::Duration;

use halfway_algorithms::Limits;
use halfway_report::Status;

use crate::catalogue::{Answer, AnySearch, Detail, Refusal, RunnableInstance};
use crate::error::Error;
use crate::host::Pauses;
use crate::listener::Listener;

/// A warm-up ends after so many expansions, or so much time.
const WARM_UP: (u64, Duration) = (2000, Duration::from_millis(20));

/// How often a search is begun while the process keeps being suspended.
const MOST_TRIES: u32 = 3;

/// A search on an instance, ready to be made.
pub(super) struct Measurement<'a> {
    pub(super) instance: &'a dyn RunnableInstance,
    pub(super) search: &'a AnySearch,
    pub(super) limits: Limits,
    pub(super) pauses: &'a Pauses,
    pub(super) listener: &'a Listener,
}

impl Measurement<'_> {
    /// Makes a short search that is not kept, so that the next one finds its code and memory ready.
    pub(super) fn warm_up(&self) -> Result<(), Refusal> {
        let (mut limits, (expansions, time)) = (self.limits.clone(), WARM_UP);
        limits.expansions = Some(limits.expansions.map_or(expansions, |n| n.min(expansions)));
        limits.time = Some(limits.time.map_or(time, |own| own.min(time)));
        (self.instance.solve(self.search, &limits, Detail::default())).map(drop)
    }

    /// Makes the run. Pictures and bounds slow a search down, so they come from a second one.
    pub(super) fn run(
        &self,
        detail: Detail,
        repeats: Option<NonZeroU32>,
    ) -> Result<Answer, Refusal> {
        let can_be_watched = self.instance.can_be_watched();
        let unwatched = Detail {
            path: detail.path,
            ..Detail::default()
        };
        let mut answer = self.once(if can_be_watched { unwatched } else { detail })?;
        if let Some(repeats) = repeats.filter(|_| answer.record.status.is_finished()) {
            answer = self.median_of(repeats, answer)?;
        }
        let has_bounds = detail.wanted.bounds && answer.record.status == Status::Solved;
        if can_be_watched && (has_bounds || detail.wanted.picture || detail.playback) {
            let watched = self.instance.solve(self.search, &self.limits, detail)?;
            if watched.is_crowded() {
                return Ok(watched);
            }
            (answer.record.artefacts, answer.playback) =
                (watched.record.artefacts, watched.playback);
        }
        Ok(answer)
    }

    /// `first` with the median times of so many more searches, or the first of those that fails.
    fn median_of(&self, repeats: NonZeroU32, mut first: Answer) -> Result<Answer, Refusal> {
        let mut times = Vec::new();
        for _ in 0..repeats.get() {
            let answer = self.once(Detail::default())?;
            if !answer.record.status.is_finished() {
                return Ok(answer);
            }
            times.push((
                answer.record.nanoseconds,
                answer.record.processor_nanoseconds,
            ));
        }
        let (wall, processor): (Vec<_>, Vec<_>) = times.into_iter().unzip();
        first.record.nanoseconds = median(wall);
        first.record.processor_nanoseconds =
            processor.into_iter().collect::<Option<_>>().map(median);
        Ok(first)
    }

    /// One search during which the process was not suspended.
    fn once(&self, detail: Detail) -> Result<Answer, Refusal> {
        for _ in 0..MOST_TRIES {
            let search = || self.instance.solve(self.search, &self.limits, detail);
            let (answer, pause) = self.pauses.during(search);
            let answer = answer?;
            if !self.is_spoilt_by(pause, &answer) {
                return Ok(answer);
            }
            self.listener.note(format_args!(
                "the process was suspended for {:.1} s during a run, which is not kept",
                pause.as_secs_f64()
            ));
        }
        let fault = "the process was suspended during every try at a run; the same command resumes";
        Err(Error::input(fault).into())
    }

    fn is_spoilt_by(&self, pause: Duration, answer: &Answer) -> bool {
        let (record, pause) = (&answer.record, pause.as_nanos() as u64);
        let own_time = record
            .processor_nanoseconds
            .filter(|_| self.search.threads == 1);
        let was_idle = record.nanoseconds.saturating_sub(own_time.unwrap_or(0)) >= pause / 2;
        // A long run that finished is not thrown away for a hundredth of its time.
        let matters = record.status == Status::Timeout || pause > record.nanoseconds / 100;
        pause > 0 && was_idle && matters
    }
}

fn median(mut values: Vec<u64>) -> u64 {
    values.sort_unstable();
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

#[cfg(test)]
#[test]
fn the_median_of_an_even_number_is_between_the_middle_two() {
    assert_eq!(median(vec![9, 1, 4]), 4);
    assert_eq!(median(vec![9, 1, 4, 6]), 5);
}
