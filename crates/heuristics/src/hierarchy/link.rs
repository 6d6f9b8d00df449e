//! The arcs and shortcuts of a graph that is being contracted.

use halfway_graphs::Cost;

use super::routes::Route;
use crate::distances::{Head, Links};

/// The far end of a link, and the way there from the node that holds the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Far {
    pub(super) node: u32,
    pub(super) route: Route,
}

impl Head for Far {
    #[inline(always)]
    fn node(self) -> u32 {
        self.node
    }
}

pub(super) type Link = (Far, Cost);

/// Each node's links in one direction.
pub(super) type Side = Vec<Links<Far>>;
