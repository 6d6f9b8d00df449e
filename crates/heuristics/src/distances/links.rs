//! The arcs of one node, in a graph that is being contracted.

use halfway_graphs::{Cost, MAX_PATH_COST};

/// Where a link leads, and whatever else a contraction remembers of it.
pub(crate) trait Head: Copy + Ord {
    fn node(self) -> u32;
}

impl Head for u32 {
    #[inline(always)]
    fn node(self) -> u32 {
        self
    }
}

/// Nodes or regions, each once, with a cost. They are searched linearly.
#[derive(Clone)]
pub(crate) struct Links<H = u32>(pub(crate) Vec<(H, Cost)>);

impl<H> Default for Links<H> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<H: Head> Links<H> {
    /// The cheapest of each set of parallel arcs.
    pub(crate) fn cheapest(arcs: impl Iterator<Item = (H, Cost)>) -> Self {
        let mut links: Vec<_> = arcs.collect();
        links.sort_unstable();
        links.dedup_by_key(|link| link.0.node());
        Self(links)
    }

    pub(crate) fn cost(&self, to: u32) -> Option<Cost> {
        let link = self.0.iter().find(|link| link.0.node() == to);
        link.map(|link| link.1)
    }

    /// Adds a link, or replaces a costlier one. What passes `MAX_PATH_COST` is no simple path.
    pub(crate) fn lower(&mut self, to: H, cost: Cost) {
        match self.0.iter_mut().find(|link| link.0.node() == to.node()) {
            Some(link) if cost < link.1 => *link = (to, cost),
            None if cost <= MAX_PATH_COST => self.0.push((to, cost)),
            _ => {}
        }
    }

    /// Adds each of `others`, at `extra` more.
    pub(crate) fn merge(&mut self, others: &Self, extra: Cost) {
        for &(to, cost) in &others.0 {
            self.lower(to, cost + extra);
        }
    }

    pub(crate) fn remove(&mut self, to: u32) {
        self.0.retain(|link| link.0.node() != to);
    }
}
