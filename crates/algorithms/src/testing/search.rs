//! What must hold of every search.

use halfway_graphs::Seed;

use super::case::Case;
use crate::{Event, Limit, Limits, Outcome, Search, Status};

/// The sizes of the random graphs. The smallest come first, so that a fault shows on a small one.
const NODES: std::ops::Range<u32> = 2..28;
const CASES_OF_EACH_SIZE: u64 = 24;

/// [Checks](Case::check) `search` on over a thousand random graphs, the same on every run, as far as
/// they meet its needs. Half have a consistent heuristic, and half an inconsistent one.
///
/// # Panics
/// At the first fault, with the graph on which it showed; or if no graph meets the search's needs.
pub fn check_search(search: &impl Search) {
    let seeds =
        NODES.flat_map(|nodes| (0..CASES_OF_EACH_SIZE).map(move |seed| (nodes, Seed(seed))));
    let cases = seeds.flat_map(|(nodes, seed)| {
        [Case::consistent, Case::inconsistent].map(|generate| generate(nodes, seed))
    });
    let applies = |case: &Case| case.try_run(search, &Limits::default(), None).is_ok();
    let mut is_checked = false;
    for case in cases.filter(applies) {
        case.check(search);
        is_checked = true;
    }
    assert!(is_checked, "no random graph meets the search's needs");
}

impl Case {
    /// Runs `search`, and checks all that holds for every one:
    ///
    /// - its path is real and keeps its guarantee, unless it gives up; the paths that it reports are real;
    /// - no lower bound that it states exceeds the optimum;
    /// - its counts agree with its events, and are the same without an observer;
    /// - an expansion limit stops it exactly there.
    ///
    /// # Panics
    /// If one of these fails, or the search does not apply.
    pub fn check(&self, search: &impl Search) -> Outcome<u32> {
        let (mut expansions, mut highest_bound) = (0, 0);
        let outcome = self.run(search, &Limits::default(), |event| match event {
            Event::Expanded { .. } => expansions += 1,
            Event::LowerBound(bound) => highest_bound = bound,
            _ => {}
        });
        match (&outcome.status, self.optimum()) {
            (Status::Solved(path), Some(optimum)) => {
                assert!(
                    outcome.guarantee.admits(path.cost, optimum),
                    "{path:?} breaks the guarantee, since the optimum is {optimum}, in {self:?}"
                );
                assert!(
                    highest_bound <= optimum,
                    "the lower bound {highest_bound} exceeds the optimum {optimum} in {self:?}"
                );
            }
            (Status::Unreachable, None) | (Status::GaveUp, _) => {}
            (status, optimum) => panic!("{status:?}, but the optimum is {optimum:?} in {self:?}"),
        }
        assert_eq!(outcome.counts.expanded, expansions, "in {self:?}");

        let unobserved = self.try_run(search, &Limits::default(), None);
        assert_eq!(
            unobserved.map(|unobserved| (unobserved.status, unobserved.counts)),
            Ok((outcome.status.clone(), outcome.counts)),
            "an observer changes the search in {self:?}"
        );
        if expansions > 0 {
            let limits = Limits {
                expansions: Some(expansions / 2),
                ..Limits::default()
            };
            let stopped = self.run(search, &limits, |_| {});
            assert_eq!(
                (stopped.status, stopped.counts.expanded),
                (Status::Stopped(Limit::Expansions), expansions / 2),
                "an expansion limit does not stop the search in {self:?}"
            );
        }
        outcome
    }
}
