//! All the edges at one state, laid out for vector instructions.

use crate::{Cost, Edge, State};

/// The most edges that [`Edges`] holds.
pub const LANES: usize = 16;

/// The edges at one state, with a *lane* for each in every array. Lanes from `len` on mean nothing.
#[derive(Clone, Debug, Default)]
#[repr(C, align(64))]
pub struct Edges<S> {
    /// Each [`Edge::to`].
    pub to: [S; LANES],
    /// Each [`Edge::cost`].
    pub cost: [Cost; LANES],
    /// Each [`Edge::action`].
    pub action: [u32; LANES],
    /// How many edges there are.
    pub len: usize,
}

impl<S: State> Edges<S> {
    /// The edge in `lane`.
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Edge<S> {
        let lane = lane % LANES;
        Edge::with_action(self.to[lane], self.cost[lane], self.action[lane])
    }

    /// Puts `edge` into `lane`.
    #[inline(always)]
    pub fn set(&mut self, lane: usize, edge: Edge<S>) {
        (self.to[lane], self.cost[lane], self.action[lane]) = (edge.to, edge.cost, edge.action);
    }
}
