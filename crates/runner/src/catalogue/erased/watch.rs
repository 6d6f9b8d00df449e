//! What surrounds every search: watching it, and replaying its path.

use halfway_algorithms::{Event, Limits, Observer, Outcome, Status};
use halfway_graphs::{Direction, Graph, Query};
use halfway_report::{Artefacts, BoundRecorder, Improvement, Playback, Side};

use super::answer::{Answer, Detail, Ending};
use super::sketch::Sketch;
use super::tables::GoalTest;
use crate::catalogue::entries::domain::Domain;
use crate::catalogue::entries::refusal::Refusal;
use crate::host;

/// Calls `solve`, with an observer if `detail` needs one, and checks the path that it returns.
pub(crate) fn answer<G: Graph + Sync + 'static>(
    domain: &dyn Domain<Graph = G>,
    query: Query<G::State>,
    threads: usize,
    limits: &Limits,
    detail: Detail,
    solve: impl FnOnce(Option<&mut dyn Observer<G::State>>) -> Result<Outcome<G::State>, Refusal>,
) -> Result<Answer, Refusal> {
    let graph = domain.graph();
    let ends = || [domain.point(query.start), domain.point(query.goal)];
    let playback = || Playback::new(domain.backdrop().map(|backdrop| (backdrop, ends())));
    let budget = limits.budget.clone().unwrap_or_default();
    let mut watcher = Watcher {
        domain,
        bounds: detail.wanted.bounds.then(BoundRecorder::default),
        sketch: (detail.wanted.picture)
            .then(|| Sketch::new(domain, query, &budget))
            .flatten(),
        playback: detail.playback.then(playback).map(Box::new),
    };
    let is_watched = watcher.bounds.is_some() || watcher.sketch.is_some() || detail.playback;
    let observer = is_watched.then_some(&mut watcher as &mut dyn Observer<_>);
    let (outcome, processor_time) = host::with_processor_time(threads, || solve(observer));
    let outcome = outcome?;

    let mut answer = checked_answer(graph, query, None, &outcome)?;
    let states = outcome.path().or(outcome.best_path());
    let states = states.map_or(&[][..], |path| &path.states);
    let shown = if detail.path { states } else { &[] };
    let picture = watcher.sketch.map(|mut sketch| {
        // The picture may have taken what the search lacked, which is not the search's fault.
        if answer.is_crowded() {
            sketch.reserve(budget.available() + 1);
        }
        sketch.draw(states, &|state| domain.point(state))
    });
    let picture = picture.transpose().map_err(crate::Error::from)?;
    if let Some((playback, cost)) = watcher.playback.as_mut().zip(outcome.cost()) {
        let drawn = if playback.has_map() { states } else { &[] };
        playback.finish(
            cost,
            drawn.iter().map(|&state| domain.point(state)).collect(),
        );
        // The search may prove that its path is the best without stating one more bound.
        if outcome.guarantee.is_optimal() && outcome.counts.necessary.is_some() {
            playback.raise_bound(cost);
        }
    }
    let bounds = watcher.bounds.zip(outcome.cost());
    let bounds = bounds.and_then(|(recorder, cost)| recorder.finish(cost));
    let artefacts = Artefacts { bounds, picture };
    let record = &mut answer.record;
    record.processor_nanoseconds = processor_time.map(|time| time.as_nanos() as u64);
    record.artefacts = (artefacts != Artefacts::default()).then(|| Box::new(artefacts));
    answer.path = shown.iter().map(|&state| domain.show(state)).collect();
    answer.playback = watcher.playback;
    Ok(answer)
}

/// The record of a search, once every path that it gave has been replayed.
pub(crate) fn checked_answer<G: Graph>(
    graph: &G,
    query: Query<G::State>,
    is_goal: Option<GoalTest<'_, G::State>>,
    outcome: &Outcome<G::State>,
) -> Result<Answer, crate::Error> {
    let ending = ending(graph, query, is_goal, outcome)?;
    let mut answer = Answer::new(ending, graph.facts().scale, outcome.guarantee);
    let record = &mut answer.record;
    record.counts = super::answer::recorded(&outcome.counts);
    record.first_incumbent = outcome.counts.first_incumbent;
    let improvements = outcome.improvements.iter().map(|better| Improvement {
        cost: better.path.cost,
        expanded: Some(better.expanded),
        nanoseconds: better.elapsed.as_nanos() as u64,
    });
    record.improvements = improvements.collect();
    let counters = outcome.counters.iter();
    record.counters = counters
        .map(|&(name, count)| (name.into(), count as f64))
        .collect();
    record.nanoseconds = outcome.elapsed.as_nanos() as u64;
    record.peak_bytes = Some(outcome.peak_bytes);
    Ok(answer)
}

fn ending<G: Graph>(
    graph: &G,
    query: Query<G::State>,
    is_goal: Option<GoalTest<'_, G::State>>,
    outcome: &Outcome<G::State>,
) -> Result<Ending, crate::Error> {
    let ending = match &outcome.status {
        Status::Solved(path) => Ending::Solved(path.cost),
        Status::Unreachable if outcome.best_path().is_some() => {
            Ending::Faulty("it reported a path, and then that there is none".to_owned())
        }
        Status::Unreachable => Ending::Unreachable,
        Status::GaveUp => Ending::GaveUp,
        Status::Stopped(limit) => Ending::Stopped(*limit),
        Status::Cancelled => return Err(crate::Error::Cancelled),
        Status::Failed(fault) => return Err(crate::Error::Fault((**fault).clone())),
    };
    let reported = outcome.improvements.iter().map(|better| &better.path);
    let reported = reported.filter(|&path| Some(path) != outcome.path());
    let mut paths = outcome.path().into_iter().chain(reported);
    let fault = paths.find_map(|path| {
        let accepted = path
            .states
            .last()
            .filter(|&&end| is_goal.is_some_and(|test| test(end)));
        let goal = *accepted.unwrap_or(&query.goal);
        path.replay(graph, Query { goal, ..query }).err()
    });
    Ok(fault.map_or(ending, |fault| Ending::Faulty(fault.to_string())))
}

/// Gathers a search's bounds and the places that it visits.
struct Watcher<'a, G: Graph> {
    domain: &'a dyn Domain<Graph = G>,
    bounds: Option<BoundRecorder>,
    sketch: Option<Sketch<G::State>>,
    playback: Option<Box<Playback>>,
}

impl<G: Graph + Sync + 'static> Watcher<'_, G> {
    fn add_to_playback(&mut self, event: Event<'_, G::State>) {
        let Some(playback) = &mut self.playback else {
            return;
        };
        let domain = self.domain;
        match event {
            Event::Expanded {
                state,
                direction,
                g,
            } => {
                let side = match direction {
                    Direction::Forward => Side::Forward,
                    Direction::Backward => Side::Backward,
                };
                let place = playback.has_map().then(|| domain.point(state));
                playback.expand(side, g, place);
                if place.is_some() {
                    (domain.graph()).neighbours(state, direction, |edge| {
                        playback.reach(side, domain.point(edge.to));
                    });
                }
            }
            Event::Rejected { state, .. } if playback.has_map() => {
                playback.reject(domain.point(state));
            }
            Event::Incumbent(cost) => playback.find_path(cost),
            Event::LowerBound(bound) => playback.raise_bound(bound),
            _ => {}
        }
    }
}

impl<G: Graph + Sync + 'static> Observer<G::State> for Watcher<'_, G> {
    fn observe(&mut self, event: Event<'_, G::State>) {
        self.add_to_playback(event);
        if let (Event::Bounds(values), Some(recorder)) = (event, &mut self.bounds) {
            recorder.push(values);
        }
        if let Some(sketch) = &mut self.sketch {
            sketch.add(event);
        }
    }
}
