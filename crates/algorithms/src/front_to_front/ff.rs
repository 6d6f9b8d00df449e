//! FF, which visits a closest pair of the two wavefronts at each step.
//!
//! A vertex that joins a wavefront is queued with its closest partner. It looks for another only
//! if the pair comes up after the partner has left. So no pair has a lower priority than the entry
//! of its younger vertex, and the first entry that is still whole is a closest pair.

use std::cmp::Reverse;

use halfway_graphs::{Cost, Direction};

use super::waves::{Queue, Waves};
use crate::Limit;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    lambda: Cost,
    delta: Cost,
    /// The vertex that looked for a partner, then the partner; each with its σ.
    ends: Reverse<[(u32, Cost); 2]>,
    /// The side of the first.
    side: Direction,
}

pub(super) fn search(waves: &mut Waves<'_>) -> Result<(), Limit> {
    let mut queue = waves.queue();
    let mut inserted = [Vec::new(), Vec::new()];
    let start = waves.terminal(Direction::Forward);
    push_pair(waves, &mut queue, start, Direction::Forward)?;
    while !waves.is_a_front_empty()
        && let Some(pair) = queue.pop()
        && !waves.is_done_at(pair.lambda)
    {
        let Reverse([(id, sigma), (partner, partner_sigma)]) = pair.ends;
        if !waves.holds(pair.side, id, sigma) {
            continue;
        }
        if !waves.holds(pair.side.opposite(), partner, partner_sigma) {
            push_pair(waves, &mut queue, id, pair.side)?;
            continue;
        }
        for side in Direction::BOTH {
            let vertex = if side == pair.side { id } else { partner };
            waves.visit(vertex, side, &mut inserted[side.index()])?;
        }
        for side in Direction::BOTH {
            for site in &inserted[side.index()] {
                waves.offer_path_through(site.id);
                push_pair(waves, &mut queue, site.id, side)?;
            }
        }
    }
    Ok(())
}

fn push_pair(
    waves: &mut Waves<'_>,
    queue: &mut Queue<Pair>,
    id: u32,
    side: Direction,
) -> Result<(), Limit> {
    let sigma = waves.label(id, side).g();
    let Some(partner) = waves.closest(side.opposite(), id)? else {
        return Ok(());
    };
    queue.push(Pair {
        lambda: sigma + partner.distance,
        delta: partner.gap(),
        ends: Reverse([(id, sigma), (partner.id, partner.sigma)]),
        side,
    })
}
