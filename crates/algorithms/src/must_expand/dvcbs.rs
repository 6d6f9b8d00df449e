//! DVCBS: dynamic vertex cover bidirectional search.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Path, State};
use halfway_heuristics::Heuristic;

use super::{Readiness, Waiting};
use crate::engine::{
    Charge, Entry, Expander, Keys, LOOKAHEAD, Label, Ledger, Meter, NodeStore, Open, Reached,
    Stack, Stacks,
};
use crate::{Limit, Problem, Search};

/// DVCBS (Shperberg, Felner, Sturtevant, Shimony and Hayoun 2019).
///
/// Ready nodes form layers of equal g, and a forward and a backward layer are joined if their g and
/// ε add up to at most the lower bound. A node generated with f within that bound is ready. Waiting
/// nodes whose f it has reached become ready together, when [`Readiness`] says.
///
/// - **Expands** one side's lowest layer, oldest node first, if it is in a minimum vertex cover of
///   that graph. If both sides' are, it takes the smaller, and the backward one on a tie.
/// - **Stops** and **prunes** as [`Nbs`](crate::Nbs) does.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dvcbs {
    readiness: Readiness,
    leans_forward: bool,
}

impl Dvcbs {
    /// DVCBS as it is defined.
    pub const fn new() -> Self {
        Self {
            readiness: Readiness::AsNeeded,
            leans_forward: false,
        }
    }

    /// Makes waiting nodes ready as `readiness` says.
    #[must_use]
    pub const fn with_readiness(mut self, readiness: Readiness) -> Self {
        self.readiness = readiness;
        self
    }

    /// Also takes the forward layer, if it is the smaller, when the next forward layer has the same
    /// neighbours, even if no minimum cover holds it. This gives the counts of Siag et al.
    #[must_use]
    pub const fn leaning_forward(mut self) -> Self {
        self.leans_forward = true;
        self
    }
}

impl Search for Dvcbs {
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let (shape, ledger) = (Keys::unordered(2).shape(problem.graph), meter.ledger());
        let mut queues = Queues {
            nodes: NodeStore::new(problem.graph, ledger)?,
            waiting: Direction::BOTH.map(|_| Waiting::new(shape, ledger)),
            ready: Direction::BOTH.map(|_| Layers::new(ledger)),
            arena: Stacks::new(ledger),
            search: *self,
            bound: 0,
            all_ready_below: 1,
            least_cost: problem.graph.facts().least_cost,
        };
        let mut expander = Expander::new(problem, super::rules(&problem.heuristic.facts()));
        expander.begin(&mut queues, meter);
        let ending = queues.search(&mut expander, meter);
        meter.stored(queues.nodes.stored());
        ending.map(|()| expander.incumbent.path(&queues.nodes))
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
    charge: Charge,
}

impl Layers {
    fn new(ledger: &Ledger) -> Self {
        Self {
            layers: Vec::new(),
            charge: ledger.charge(),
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

struct Queues<'g, G: Graph> {
    nodes: NodeStore<'g, G>,
    waiting: [Waiting<G::State>; 2],
    ready: [Layers; 2],
    arena: Stacks<G::State>,
    search: Dvcbs,
    bound: Cost,
    /// No node of a lower f is waiting.
    all_ready_below: Cost,
    least_cost: Cost,
}

impl<G: Graph> Open<G> for Queues<'_, G> {
    #[inline(always)]
    fn nodes(&self) -> &NodeStore<'_, G> {
        &self.nodes
    }

    #[inline(always)]
    fn entry(&mut self, state: G::State) -> Entry<'_, G::State, G::StoredCost> {
        self.nodes.entry(state)
    }

    #[inline(always)]
    fn insert(&mut self, direction: Direction, node: Reached<G::State>) {
        if node.values.f() > self.bound {
            self.waiting[direction.index()].push(node);
            return;
        }
        let ready = &mut self.ready[direction.index()];
        ready.add(node.values.g, node.state, &mut self.arena);
        // An older copy that may be either waiting or ready stays counted until its turn.
        if let Some(replaced) = node.replaced().filter(|old| old.f() < self.all_ready_below) {
            ready.remove(replaced.g, &mut self.arena);
        }
    }
}

impl<G: Graph> Queues<'_, G> {
    #[inline(always)]
    fn search<H: Heuristic<G::State>>(
        &mut self,
        expander: &mut Expander<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        let (mut batch, mut charge) = (Vec::new(), meter.ledger().charge());
        while self.raise_bound(expander, meter)? {
            let [forward, backward] = &self.ready;
            let reach = self.bound - self.least_cost;
            let direction = choose(
                &forward.layers,
                &backward.layers,
                reach,
                self.search.leans_forward,
            );
            let Some(Layer { g, mut states, .. }) = self.ready[direction.index()].layers.pop()
            else {
                break;
            };
            while !states.is_empty() {
                charge.make_room(&mut batch)?;
                batch.push(self.arena.pop(&mut states));
            }
            self.arena.discard(states);
            while let Some(state) = batch.pop()
                && self.bound < expander.incumbent.cost()
            {
                if self.nodes.is_worth_prefetching()
                    && let Some(upcoming) = batch.len().checked_sub(LOOKAHEAD)
                {
                    self.nodes.prefetch_around(batch[upcoming], direction);
                }
                if self.nodes.close(state, direction, g) {
                    expander.expand(state, g, direction, self, meter)?;
                }
            }
        }
        Ok(())
    }

    /// Raises the bound until the lowest layers are joined. Returns whether that is below the
    /// incumbent.
    #[inline(always)]
    fn raise_bound<H: Heuristic<G::State>>(
        &mut self,
        expander: &Expander<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<bool, Limit> {
        while self.bound < expander.incumbent.cost() {
            let g_bound = self.ready[0].least_g() + self.ready[1].least_g() + self.least_cost;
            if g_bound <= self.bound {
                return Ok(true);
            }
            let least_f = self.waiting[0].least_f().min(self.waiting[1].least_f());
            if least_f > self.bound {
                self.bound = g_bound.min(least_f).min(expander.incumbent.cost());
                self.all_ready_below = self.bound + Cost::from(least_f > self.bound);
                meter.lower_bound(self.bound);
                if self.search.readiness == Readiness::AsNeeded
                    || self.bound == expander.incumbent.cost()
                {
                    continue;
                }
            }
            self.all_ready_below = self.bound + 1;
            for direction in Direction::BOTH {
                let waiting = &mut self.waiting[direction.index()];
                while waiting.least_f() <= self.bound {
                    meter.step()?;
                    if self.nodes.is_worth_prefetching()
                        && let Some(upcoming) = waiting.list.upcoming()
                    {
                        self.nodes.prefetch(upcoming);
                    }
                    if let Some((state, values)) =
                        waiting.pop(direction, &self.nodes, expander, meter)
                        && self.nodes.label(state, direction) == Label::open(values.g)
                    {
                        self.ready[direction.index()].add(values.g, state, &mut self.arena);
                    }
                }
            }
        }
        Ok(false)
    }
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
