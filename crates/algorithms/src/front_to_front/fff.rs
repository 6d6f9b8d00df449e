//! FFF. Line numbers are those of Figure 2 in Loh (2003).

use std::cmp::Reverse;

use halfway_graphs::Cost;
use halfway_graphs::Direction::{self, Backward, Forward};

use super::wavefronts::{Queue, Wavefronts};
use crate::Limit;

/// A vertex of the forward wavefront, with the priority that it had when it was pushed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Seed {
    lambda: Cost,
    delta: Cost,
    id: Reverse<u32>,
    sigma: Cost,
}

pub(super) fn search(wavefronts: &mut Wavefronts<'_>) -> Result<(), Limit> {
    let mut queue = wavefronts.queue();
    let mut inserted = Vec::new();
    push_seed(wavefronts, &mut queue, wavefronts.terminal(Forward))?;
    while !wavefronts.is_a_front_empty()
        && let Some(seed) = queue.pop()
        && !wavefronts.is_done_at(seed.lambda)
    {
        // Line 8.
        let Reverse(p) = seed.id;
        if !wavefronts.holds(Forward, p, seed.sigma) {
            continue;
        }
        // Lines 9 to 13.
        let x1 = wavefronts
            .closest(Forward, p)?
            .map_or(p, |closest| closest.id);
        if p != x1 {
            push_seed(wavefronts, &mut queue, p)?;
        }
        if have_crossed(wavefronts, x1, Backward) {
            // Not in the figure. If P is a crossing too, it has just been pushed with the length
            // of its own path, and would be popped for ever while that is below MIN.
            have_crossed(wavefronts, p, Backward);
            continue;
        }
        wavefronts.visit(x1, Forward, &mut inserted)?;
        for site in &inserted {
            push_seed(wavefronts, &mut queue, site.id)?;
        }
        // Lines 14 to 16.
        if let Some(x2) = wavefronts.closest(Backward, x1)?
            && !have_crossed(wavefronts, x2.id, Forward)
        {
            wavefronts.visit(x2.id, Backward, &mut inserted)?;
        }
    }
    Ok(())
}

/// PriorityQueueInsert, lines 21 to 28.
fn push_seed(
    wavefronts: &mut Wavefronts<'_>,
    queue: &mut Queue<Seed>,
    id: u32,
) -> Result<(), Limit> {
    let (sigma, opposite) = (
        wavefronts.label(id, Forward).g(),
        wavefronts.label(id, Backward),
    );
    let (rest, delta) = if opposite.is_closed() {
        (opposite.g(), 0)
    } else if let Some(closest) = wavefronts.closest(Backward, id)? {
        (closest.distance, closest.gap())
    } else {
        return Ok(());
    };
    queue.push(Seed {
        lambda: sigma + rest,
        delta,
        id: Reverse(id),
        sigma,
    })
}

/// WavefrontsCrossed, lines 30 to 37: whether `side` has visited the vertex.
fn have_crossed(wavefronts: &mut Wavefronts<'_>, id: u32, side: Direction) -> bool {
    let is_visited = wavefronts.label(id, side).is_closed();
    if is_visited {
        wavefronts.offer_path_through(id);
    }
    is_visited
}
