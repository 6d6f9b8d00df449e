//! The ready nodes of DVCBS in layers of equal g, and the minimum covers of their graph.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, State};

use crate::Limit;
use crate::bidirectional::shared::waiting::Ready;
use crate::engine::{BothWays, MemoryAccount, MemoryCharge, NodeStore, Stack, Stacks, Values};

pub(super) struct ReadyLayers<S: State> {
    sides: BothWays<Layers>,
    arena: Stacks<S>,
}

impl<S: State> ReadyLayers<S> {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            sides: BothWays::from_fn(|_| Layers::new(account)),
            arena: Stacks::new(account),
        }
    }

    /// Counts one node less at `g`.
    #[inline(always)]
    pub(super) fn remove(&mut self, direction: Direction, g: Cost) {
        self.sides[direction].remove(g, &mut self.arena);
    }

    /// See [`choose`].
    #[inline(always)]
    pub(super) fn choose(&self, reach: Cost, leans_forward: bool) -> Direction {
        let BothWays([forward, backward]) = &self.sides;
        choose(&forward.layers, &backward.layers, reach, leans_forward)
    }

    /// Moves the states of the lowest layer to `states`, the oldest last, and returns their g.
    #[inline(always)]
    pub(super) fn take_lowest(
        &mut self,
        direction: Direction,
        states: &mut Vec<S>,
        charge: &mut MemoryCharge,
    ) -> Result<Cost, Limit> {
        let mut layer = self.sides[direction]
            .layers
            .pop()
            .expect("the chosen side has a layer");
        while !layer.states.is_empty() {
            charge.make_room(states)?;
            states.push(self.arena.pop(&mut layer.states));
        }
        self.arena.discard(layer.states);
        Ok(layer.g)
    }
}

impl<S: State> Ready<S> for ReadyLayers<S> {
    const COUNTS_NODES: bool = true;

    #[inline(always)]
    fn takes_one_at_a_time(&self) -> bool {
        false
    }

    #[inline(always)]
    fn add(&mut self, direction: Direction, state: S, node: Values) {
        self.sides[direction].add(node.g, state, &mut self.arena);
    }

    #[inline(always)]
    fn least_g<G: Graph<State = S>>(&mut self, direction: Direction, _: &NodeStore<'_, G>) -> Cost {
        self.sides[direction].least_g()
    }
}

/// The ready nodes of one g.
#[derive(Clone, Copy, Debug)]
struct Layer {
    g: Cost,
    nodes: u64,
    /// Their states, and some whose nodes have since moved to a lower layer.
    states: Stack,
}

/// One side's layers, the lowest last. None is empty.
struct Layers {
    layers: Vec<Layer>,
    charge: MemoryCharge,
}

impl Layers {
    fn new(account: &MemoryAccount) -> Self {
        Self {
            layers: Vec::new(),
            charge: account.charge(),
        }
    }

    #[inline(always)]
    fn least_g(&self) -> Cost {
        self.layers.last().map_or(INFINITE, |layer| layer.g)
    }

    /// How many layers have at least this g. Successors land among the lowest few.
    #[inline(always)]
    fn at_least(&self, g: Cost) -> usize {
        let lowest = self.layers.len().saturating_sub(4);
        match self.layers[lowest..].iter().rposition(|layer| layer.g >= g) {
            Some(at) => lowest + at + 1,
            None => self.layers[..lowest].partition_point(|layer| layer.g >= g),
        }
    }

    #[inline(always)]
    fn add<S: State>(&mut self, g: Cost, state: S, arena: &mut Stacks<S>) {
        let mut end = self.at_least(g);
        if end == 0 || self.layers[end - 1].g != g {
            let (nodes, states) = (0, Stack::EMPTY);
            self.layers.insert(end, Layer { g, nodes, states });
            self.charge.set(self.layers.capacity() * size_of::<Layer>());
            end += 1;
        }
        let layer = &mut self.layers[end - 1];
        layer.nodes += 1;
        arena.push(&mut layer.states, state);
    }

    #[inline]
    fn remove<S: State>(&mut self, g: Cost, arena: &mut Stacks<S>) {
        let at = self.at_least(g) - 1;
        self.layers[at].nodes -= 1;
        if self.layers[at].nodes == 0 {
            arena.discard(self.layers.remove(at).states);
        }
    }
}

/// The side whose lowest layer is to be expanded, where two layers are joined if their g add up to
/// at most `reach`. The lowest two must be.
#[inline]
fn choose(forward: &[Layer], backward: &[Layer], reach: Cost, leans_forward: bool) -> Direction {
    let lowest = |layers: &[Layer]| layers[layers.len() - 1].nodes;
    let (preferred, own, other) = if lowest(forward) < lowest(backward) {
        (Direction::Forward, forward, backward)
    } else {
        (Direction::Backward, backward, forward)
    };
    let is_favoured = leans_forward
        && preferred == Direction::Forward
        && matches!(own, [.., next, lowest] if neighbours(next, other, reach).len() == neighbours(lowest, other, reach).len());
    if is_favoured || is_in_a_minimum_cover(own, other, reach) {
        preferred
    } else {
        preferred.opposite()
    }
}

/// The layers of `other` that are joined to `layer`, the highest first.
#[inline(always)]
fn neighbours<'a>(layer: &Layer, other: &'a [Layer], reach: Cost) -> &'a [Layer] {
    &other[other.partition_point(|other| layer.g + other.g > reach)..]
}

/// Whether the lowest of `own` is in a minimum cover.
///
/// The only minimal cover without it is all its neighbours. Any other trades the highest few of
/// those for the lowest few of `own`, so the question is whether some such trade loses nothing.
#[inline(always)]
fn is_in_a_minimum_cover(own: &[Layer], other: &[Layer], reach: Cost) -> bool {
    let mut untaken = own.iter().rev().peekable();
    let (mut taken, mut spared) = (0, 0);
    for neighbour in neighbours(&own[own.len() - 1], other, reach) {
        while let Some(layer) = untaken.next_if(|layer| layer.g + neighbour.g <= reach) {
            taken += layer.nodes;
        }
        spared += neighbour.nodes;
        if taken <= spared {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn layers() -> impl Strategy<Value = Vec<Layer>> {
        prop::collection::btree_map(0..10u64, 1..6u64, 1..6).prop_map(|sizes| {
            let states = Stack::EMPTY;
            let layer = |(g, nodes)| Layer { g, nodes, states };
            sizes.into_iter().rev().map(layer).collect()
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::with_cases(2000)
        })]

        #[test]
        fn the_trade_agrees_with_trying_every_cover(own in layers(), other in layers(), slack in 0..12u64) {
            let reach = own[own.len() - 1].g + other[other.len() - 1].g + slack;
            let size = |subset: usize| -> u64 {
                let (taken, left): (Vec<_>, Vec<_>) = own.iter().rev().enumerate().partition(|(at, _)| subset >> at & 1 == 1);
                let needed = other.iter().filter(|layer| left.iter().any(|(_, own)| own.g + layer.g <= reach));
                taken.iter().map(|(_, layer)| *layer).chain(needed).map(|layer| layer.nodes).sum()
            };
            let subsets = || 0..1 << own.len();
            let with_lowest = subsets().filter(|subset| subset & 1 == 1).map(size).min();
            prop_assert_eq!(is_in_a_minimum_cover(&own, &other, reach), with_lowest == subsets().map(size).min());
        }
    }
}
