//! Greedy searches from both ends. They expand no state twice, end when the sides first meet, and
//! promise nothing about the cost.

mod anchor;
mod bidirectional;
mod dnr;
mod ttbs;

pub use anchor::{Anchor, Anchors};
pub use bidirectional::BiGreedy;
pub use dnr::Dnr;
pub use ttbs::Ttbs;

use crate::engine::{Child, Estimates, SearchFacts, SearchSpace};
use crate::{Guarantee, Needs};

/// The facts of the searches that aim at a node of the other side.
const AIMING: SearchFacts = SearchFacts::bidirectional(Guarantee::NONE)
    .needing(&[Needs::EstimatesBetweenAnyStates])
    .with_estimates(Estimates::Neither);

/// Reports the path through `child` if the other side has reached it, and says whether it has.
fn meets(space: &mut SearchSpace<'_>, child: Child) -> bool {
    let has_met = space[space.opposite(child.id)].is_seen();
    if has_met {
        space.lower(child);
        space.report_meeting(child.id);
    }
    has_met
}
