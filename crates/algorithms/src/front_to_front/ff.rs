//! FF, which visits a closest pair of the two wavefronts at each step.
//!
//! A vertex that joins a wavefront is queued with its closest partner. It looks for another only
//! if the pair comes up after the partner has left. So no pair has a lower priority than the entry
//! of its younger vertex, and the first entry that is still whole is a closest pair.

use std::cmp::Reverse;

use halfway_graphs::{Cost, Direction};

use super::wavefronts::{Queue, Wavefronts};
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

pub(super) fn search(wavefronts: &mut Wavefronts<'_>) -> Result<(), Limit> {
    let mut queue = wavefronts.queue();
    let mut inserted = [Vec::new(), Vec::new()];
    let start = wavefronts.terminal(Direction::Forward);
    push_pair(wavefronts, &mut queue, start, Direction::Forward)?;
    while !wavefronts.is_a_front_empty()
        && let Some(pair) = queue.pop()
        && !wavefronts.is_done_at(pair.lambda)
    {
        let Reverse([(id, sigma), (partner, partner_sigma)]) = pair.ends;
        if !wavefronts.holds(pair.side, id, sigma) {
            continue;
        }
        if !wavefronts.holds(pair.side.opposite(), partner, partner_sigma) {
            push_pair(wavefronts, &mut queue, id, pair.side)?;
            continue;
        }
        for side in Direction::BOTH {
            let vertex = if side == pair.side { id } else { partner };
            wavefronts.visit(vertex, side, &mut inserted[side.index()])?;
        }
        for side in Direction::BOTH {
            for site in &inserted[side.index()] {
                wavefronts.offer_path_through(site.id);
                push_pair(wavefronts, &mut queue, site.id, side)?;
            }
        }
    }
    Ok(())
}

fn push_pair(
    wavefronts: &mut Wavefronts<'_>,
    queue: &mut Queue<Pair>,
    id: u32,
    side: Direction,
) -> Result<(), Limit> {
    let sigma = wavefronts.label(id, side).g();
    let Some(partner) = wavefronts.closest(side.opposite(), id)? else {
        return Ok(());
    };
    queue.push(Pair {
        lambda: sigma + partner.distance,
        delta: partner.gap(),
        ends: Reverse([(id, sigma), (partner.id, partner.sigma)]),
        side,
    })
}
