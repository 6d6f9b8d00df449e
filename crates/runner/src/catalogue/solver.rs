//! The one place where an algorithm meets a graph.

use std::time::Duration;

use halfway_algorithms::{
    Counts, Event, Guarantee, Limit, Limits, NotApplicable, Observer, Problem, Status,
};
use halfway_graphs::{Cost, Direction, Graph, Query, ReplayError};
use halfway_heuristics::Heuristic;
use halfway_report::{Artefacts, BoundRecorder, Picture, Scene, Wanted};

use super::space::{Space, StateOf};
use crate::built_in::AnySearch;

/// An instance and its heuristic, on which any algorithm can be run.
pub(crate) trait RunnableInstance: Sync {
    /// How many units of cost make one of the domain's own.
    fn scale(&self) -> Cost;

    /// Searches, and replays the path that is found.
    fn solve(
        &self,
        search: &AnySearch,
        limits: &Limits,
        detail: Detail,
    ) -> Result<Answer, NotApplicable>;
}

/// What is wanted of a search besides its cost and counts. Bounds and pictures slow it down.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Detail {
    pub(crate) path: bool,
    pub(crate) wanted: Wanted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Solved(Cost),
    Unreachable,
    Stopped(Limit),
    WrongPath(ReplayError),
}

/// An [`Outcome`](halfway_algorithms::Outcome) without its type of state.
#[derive(Debug)]
pub(crate) struct Answer {
    pub(crate) ending: Ending,
    pub(crate) guarantee: Guarantee,
    pub(crate) counts: Counts,
    pub(crate) elapsed: Duration,
    pub(crate) peak_bytes: u64,
    /// The states as users write them, if that was asked for.
    pub(crate) path: Vec<String>,
    pub(crate) artefacts: Artefacts,
}

pub(crate) struct Solvable<'a, S: Space, H> {
    pub(crate) space: &'a S,
    pub(crate) heuristic: H,
    pub(crate) query: Query<StateOf<S>>,
}

impl<S: Space, H: Heuristic<StateOf<S>> + Sync> RunnableInstance for Solvable<'_, S, H> {
    fn scale(&self) -> Cost {
        self.space.graph().facts().scale
    }

    fn solve(
        &self,
        search: &AnySearch,
        limits: &Limits,
        detail: Detail,
    ) -> Result<Answer, NotApplicable> {
        let (space, graph, query) = (self.space, self.space.graph(), self.query);
        let backdrop = detail.wanted.picture.then(|| space.backdrop()).flatten();
        let mut watcher = Watcher {
            space,
            bounds: detail.wanted.bounds.then(BoundRecorder::default),
            scene: backdrop.map(|backdrop| Scene {
                backdrop,
                ends: [space.point(query.start), space.point(query.goal)],
                ..Scene::default()
            }),
        };
        let is_watched = watcher.bounds.is_some() || watcher.scene.is_some();
        let observer = is_watched.then_some(&mut watcher as &mut dyn Observer<_>);
        let problem = Problem::new(graph, &self.heuristic, query);
        let outcome = search.solve_with(problem, limits, observer)?;

        let ending = match &outcome.status {
            Status::Solved(path) => (path.replay(graph, query))
                .map_or_else(Ending::WrongPath, |()| Ending::Solved(path.cost)),
            Status::Unreachable => Ending::Unreachable,
            Status::Stopped(limit) => Ending::Stopped(*limit),
        };
        let states = outcome.path().map_or(&[][..], |path| &path.states);
        let shown = if detail.path { states } else { &[] };
        let picture = watcher.scene.map(|mut scene| {
            scene.path = states.iter().map(|&state| space.point(state)).collect();
            Picture::draw(&scene)
        });
        let bounds = watcher.bounds.zip(outcome.cost());
        let bounds = bounds.and_then(|(recorder, cost)| recorder.finish(cost));
        Ok(Answer {
            ending,
            guarantee: outcome.guarantee,
            counts: outcome.counts,
            elapsed: outcome.elapsed,
            peak_bytes: outcome.peak_bytes,
            path: shown.iter().map(|&state| space.show(state)).collect(),
            artefacts: Artefacts { bounds, picture },
        })
    }
}

/// Gathers a search's bounds and the places that it visits.
struct Watcher<'a, S> {
    space: &'a S,
    bounds: Option<BoundRecorder>,
    scene: Option<Scene>,
}

impl<S: Space> Observer<StateOf<S>> for Watcher<'_, S> {
    fn observe(&mut self, event: Event<'_, StateOf<S>>) {
        if let (Event::Bounds(values), Some(recorder)) = (event, &mut self.bounds) {
            recorder.push(values);
        }
        let Some(scene) = &mut self.scene else { return };
        let (points, state) = match event {
            Event::Expanded {
                state, direction, ..
            } => match direction {
                Direction::Forward => (&mut scene.forward, state),
                Direction::Backward => (&mut scene.backward, state),
            },
            Event::Rejected { state, .. } => (&mut scene.rejected, state),
            Event::Reopened { state, .. } => (&mut scene.reopened, state),
            _ => return,
        };
        points.push(self.space.point(state));
    }
}
