//! Recording where a search goes, within the memory budget, and drawing it.

use std::collections::HashSet;

use halfway_algorithms::Event;
use halfway_graphs::{Direction, Graph, MemoryBudget, OverBudget, Query, Reservation, State};
use halfway_report::{Backdrop, Layer, Picture, Point, Scene};

use crate::catalogue::entries::domain::Domain;

/// The budget is asked for room for so many states at a time.
const STATES_PER_STEP: usize = 1 << 14;

/// The makings of one picture. States take less memory than their points.
pub(super) struct Sketch<S> {
    scene: Scene,
    /// Those expanded forward, expanded backward, reopened and rejected.
    visited: [Vec<S>; 4],
    room: usize,
    /// Once the budget has refused, nothing more is recorded.
    memory: Result<Reservation, OverBudget>,
}

impl<S: State> Sketch<S> {
    /// `None` if the graph does not lie in a plane.
    pub(super) fn new<G: Graph<State = S> + Sync + 'static>(
        domain: &dyn Domain<Graph = G>,
        query: Query<S>,
        budget: &MemoryBudget,
    ) -> Option<Self> {
        let backdrop = domain.backdrop()?;
        let bytes = match &backdrop {
            Backdrop::Grid { blocked, .. } => blocked.len(),
            Backdrop::Edges(edges) => size_of_val(&edges[..]),
            _ => 0,
        };
        Some(Self {
            scene: Scene {
                backdrop,
                ends: [domain.point(query.start), domain.point(query.goal)],
                path: Vec::new(),
            },
            visited: Default::default(),
            room: 0,
            memory: budget.reserve("the picture", bytes as u64),
        })
    }

    pub(super) fn add(&mut self, event: Event<'_, S>) {
        let (layer, state) = match event {
            Event::Expanded {
                state, direction, ..
            } => (direction.index(), state),
            Event::Reopened { state, .. } => (2, state),
            Event::Rejected { state, .. } => (3, state),
            _ => return,
        };
        if self.room == 0 {
            self.reserve((STATES_PER_STEP * size_of::<S>()) as u64);
            self.room = STATES_PER_STEP;
        }
        self.room -= 1;
        if self.memory.is_ok() {
            self.visited[layer].push(state);
        }
    }

    /// Takes `bytes` more of the budget.
    pub(super) fn reserve(&mut self, bytes: u64) {
        if let Ok(memory) = &mut self.memory
            && let Err(refusal) = memory.resize(memory.bytes().saturating_add(bytes))
        {
            (self.memory, self.visited) = (Err(refusal), Default::default());
        }
    }

    /// Draws it, with the `path` that was found.
    pub(super) fn draw(
        mut self,
        path: &[S],
        point: &dyn Fn(S) -> Point,
    ) -> Result<Picture, OverBudget> {
        let sides = Direction::BOTH.map(|side| self.visited[side.index()].len());
        // For a set of the smaller side's states, and the list of those that both expanded.
        self.reserve((sides[0].min(sides[1]) * 4 * (size_of::<S>() + 1)) as u64);
        let (_held, [forward, backward, reopened, rejected]) = (self.memory?, self.visited);
        let (fewer, more) = if sides[0] < sides[1] {
            (&forward, &backward)
        } else {
            (&backward, &forward)
        };
        let mut fewer: HashSet<S> = fewer.iter().copied().collect();
        let both: Vec<S> = more
            .iter()
            .copied()
            .filter(|state| fewer.remove(state))
            .collect();

        self.scene.path = path.iter().map(|&state| point(state)).collect();
        let layers = [forward, backward, both, reopened, rejected]
            .map(|states| (states.len(), move |at: usize| point(states[at])));
        let layers = layers
            .each_ref()
            .map(|(len, point)| Layer { len: *len, point });
        Ok(Picture::draw(&self.scene, layers))
    }
}
