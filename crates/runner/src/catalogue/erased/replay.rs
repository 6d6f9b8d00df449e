//! Checking what an outside program claims, on halfway's own graph.

use std::collections::{HashSet, VecDeque};

use halfway_graphs::text::quoted;
use halfway_graphs::{CancelToken, Cost, Direction, Graph, MemoryBudget, Path, Query};
use halfway_report::Artefacts;

use super::answer::Detail;
use super::sketch::Sketch;
use crate::catalogue::entries::domain::Domain;
use crate::outside::States;

/// In a graph whose states are not numbered, and may be too many to list, the search for any path
/// gives up after so many on each side.
const MOST_UNNUMBERED_STATES: usize = 1_000_000;

/// An outside program's path, once it has been walked.
#[derive(Default)]
pub(crate) struct Replayed {
    pub(crate) cost: Cost,
    /// The states as users write them, if that was asked for.
    pub(crate) path: Vec<String>,
    pub(crate) artefacts: Artefacts,
}

/// Walks a path whose states are `written` as users write them.
pub(super) fn replay<G: Graph + Sync + 'static>(
    domain: &dyn Domain<Graph = G>,
    query: Query<G::State>,
    written: States<'_>,
    detail: Detail,
) -> Result<Replayed, String> {
    let (mut states, mut fault) = (Vec::with_capacity(written.count), None);
    written.for_each(&mut |text| match domain.parse(text) {
        Ok(state) => states.push(state),
        Err(cause) if fault.is_none() => {
            let number = states.len() + 1;
            fault = Some(format!(
                "state {number} of the path, {}: {cause}",
                quoted(text)
            ));
        }
        Err(_) => {}
    });
    fault.map_or(Ok(()), Err)?;
    let path = Path::through(domain.graph(), states);
    let path = path.and_then(|path| path.replay(domain.graph(), query).map(|()| path));
    let Path { states, cost } = path.map_err(|fault| fault.to_string())?;
    let shown = if detail.path { &states[..] } else { &[] };
    // Only the path is drawn, which takes no memory to speak of.
    let sketch = detail
        .wanted
        .picture
        .then(|| Sketch::new(domain, query, &MemoryBudget::default()));
    let picture = sketch
        .flatten()
        .and_then(|sketch| sketch.draw(&states, &|state| domain.point(state)).ok());
    Ok(Replayed {
        cost,
        path: shown.iter().map(|&state| domain.show(state)).collect(),
        artefacts: Artefacts {
            bounds: None,
            picture,
        },
    })
}

/// Whether any path answers `query`, by a search from both ends that stops when either has no state
/// left. `None` if it had to give up.
pub(super) fn has_path<G: Graph>(
    graph: &G,
    query: Query<G::State>,
    budget: &MemoryBudget,
    cancel: &CancelToken,
) -> Option<bool> {
    // A growing set holds its old table and a new one of twice the size, and a state also waits.
    let bytes_per_state = 5 * (size_of::<G::State>() + 1);
    let most = graph.index_bound().unwrap_or(MOST_UNNUMBERED_STATES);
    let mut memory = budget.reserve("the search for any path", 0).ok()?;
    let mut waiting = Direction::BOTH.map(|side| VecDeque::from([query.origin(side)]));
    let mut seen = Direction::BOTH.map(|side| HashSet::from([query.origin(side)]));
    loop {
        for side in Direction::BOTH {
            let Some(state) = waiting[side.index()].pop_front() else {
                return Some(false);
            };
            if seen[side.opposite().index()].contains(&state) {
                return Some(true);
            }
            graph.neighbours(state, side, |edge| {
                if seen[side.index()].insert(edge.to) {
                    waiting[side.index()].push_back(edge.to);
                }
            });
        }
        let held = seen[0].len() + seen[1].len();
        memory.resize((held * bytes_per_state) as u64).ok()?;
        if held / 2 > most || cancel.is_cancelled() {
            return None;
        }
    }
}
