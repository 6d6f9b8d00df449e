//! The graph and the meter behind a front-to-front search, with the type of the states erased.

use halfway_graphs::{Cost, Direction, Graph};
use rustc_hash::FxHashMap;

use super::closest_point::Site;
use crate::Limit;
use crate::engine::{MemoryAccount, MemoryCharge, Meter};

/// A lattice whose vertices are numbered from 0 as they are first reached.
pub(super) trait ErasedSearch {
    /// Counts the expansion of `site`, and lists its neighbours with their costs through it.
    fn expand(
        &mut self,
        site: &Site,
        side: Direction,
        reached: &mut Vec<Site>,
    ) -> Result<(), Limit>;

    /// Counts a closest-point query.
    fn query(&mut self) -> Result<(), Limit>;

    fn incumbent(&mut self, cost: Cost);

    fn lower_bound(&mut self, bound: Cost);

    fn account(&self) -> &MemoryAccount;
}

pub(super) struct GraphSearch<'a, 'm, G: Graph> {
    graph: &'a G,
    meter: &'a mut Meter<'m, G::State>,
    states: Vec<G::State>,
    ids: FxHashMap<G::State, u32>,
    charge: MemoryCharge,
}

impl<'a, 'm, G: Graph> GraphSearch<'a, 'm, G> {
    /// The list of states, and the map at the moment when it doubles.
    const BYTES_PER_STATE: usize = size_of::<G::State>() + 4 * size_of::<(G::State, u32)>();

    pub(super) fn new(graph: &'a G, meter: &'a mut Meter<'m, G::State>) -> Self {
        Self {
            graph,
            charge: meter.account().charge(),
            meter,
            states: Vec::new(),
            ids: FxHashMap::default(),
        }
    }

    pub(super) fn state(&self, id: u32) -> G::State {
        self.states[id as usize]
    }

    /// The site of `state`, at no cost.
    pub(super) fn site(&mut self, state: G::State) -> Result<Site, Limit> {
        if self.states.len() == self.states.capacity() {
            let capacity = self.states.len() + (self.states.len() / 4).max(64);
            u32::try_from(capacity).map_err(|_| Limit::Memory)?;
            self.charge.request(capacity * Self::BYTES_PER_STATE)?;
            self.states.reserve_exact(capacity - self.states.len());
        }
        let id = *self.ids.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.states.len() as u32 - 1
        });
        Ok(Site {
            id,
            point: self.graph.lattice_point(state),
            sigma: 0,
        })
    }
}

impl<G: Graph> ErasedSearch for GraphSearch<'_, '_, G> {
    fn expand(
        &mut self,
        site: &Site,
        side: Direction,
        reached: &mut Vec<Site>,
    ) -> Result<(), Limit> {
        let state = self.state(site.id);
        self.meter.expand(state, side, site.sigma)?;
        reached.clear();
        let mut verdict = Ok(());
        let graph = self.graph;
        graph.neighbours(state, side, |edge| match self.site(edge.to) {
            Ok(neighbour) => reached.push(Site {
                sigma: site.sigma + edge.cost,
                ..neighbour
            }),
            Err(limit) => verdict = Err(limit),
        });
        self.meter.generated(reached.len() as u64);
        self.meter.stored(self.states.len() as u64);
        verdict
    }

    fn query(&mut self) -> Result<(), Limit> {
        self.meter.estimated(1);
        self.meter.step()
    }

    fn incumbent(&mut self, cost: Cost) {
        self.meter.incumbent(cost);
    }

    fn lower_bound(&mut self, bound: Cost) {
        self.meter.lower_bound(bound);
    }

    fn account(&self) -> &MemoryAccount {
        self.meter.account()
    }
}
