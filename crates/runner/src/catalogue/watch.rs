//! What surrounds every search: watching it, and replaying its path.

use halfway_algorithms::{Event, Observer, Outcome, Status};
use halfway_graphs::{Direction, Graph, Query};
use halfway_report::{Artefacts, BoundRecorder, Picture, Scene};

use super::answer::{Answer, Detail, Ending};
use super::domain::Domain;
use super::refusal::Refusal;

/// Calls `solve`, with an observer if `detail` needs one, and checks the path that it returns.
pub(super) fn answer<G: Graph + Sync + 'static>(
    domain: &dyn Domain<Graph = G>,
    query: Query<G::State>,
    detail: Detail,
    solve: impl FnOnce(Option<&mut dyn Observer<G::State>>) -> Result<Outcome<G::State>, Refusal>,
) -> Result<Answer, Refusal> {
    let graph = domain.graph();
    let backdrop = detail.wanted.picture.then(|| domain.backdrop()).flatten();
    let mut watcher = Watcher {
        domain,
        bounds: detail.wanted.bounds.then(BoundRecorder::default),
        scene: backdrop.map(|backdrop| Scene {
            backdrop,
            ends: [domain.point(query.start), domain.point(query.goal)],
            ..Scene::default()
        }),
    };
    let is_watched = watcher.bounds.is_some() || watcher.scene.is_some();
    let observer = is_watched.then_some(&mut watcher as &mut dyn Observer<_>);
    let outcome = solve(observer)?;

    let ending = match &outcome.status {
        Status::Solved(path) => (path.replay(graph, query))
            .map_or_else(Ending::WrongPath, |()| Ending::Solved(path.cost)),
        Status::Unreachable => Ending::Unreachable,
        Status::Stopped(limit) => Ending::Stopped(*limit),
    };
    let states = outcome.path().map_or(&[][..], |path| &path.states);
    let shown = if detail.path { states } else { &[] };
    let picture = watcher.scene.map(|mut scene| {
        scene.path = states.iter().map(|&state| domain.point(state)).collect();
        Picture::draw(&scene)
    });
    let bounds = watcher.bounds.zip(outcome.cost());
    let bounds = bounds.and_then(|(recorder, cost)| recorder.finish(cost));
    Ok(Answer {
        ending,
        scale: graph.facts().scale,
        guarantee: outcome.guarantee,
        counts: outcome.counts,
        elapsed: outcome.elapsed,
        peak_bytes: outcome.peak_bytes,
        path: shown.iter().map(|&state| domain.show(state)).collect(),
        artefacts: Artefacts { bounds, picture },
    })
}

/// Gathers a search's bounds and the places that it visits.
struct Watcher<'a, G> {
    domain: &'a dyn Domain<Graph = G>,
    bounds: Option<BoundRecorder>,
    scene: Option<Scene>,
}

impl<G: Graph + Sync + 'static> Observer<G::State> for Watcher<'_, G> {
    fn observe(&mut self, event: Event<'_, G::State>) {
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
        points.push(self.domain.point(state));
    }
}
