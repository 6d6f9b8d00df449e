//! DBBS: bidirectional search that delays every node which some bound puts above the threshold.

mod fixpoint;
mod target;

use halfway_graphs::{Cost, Direction, Graph, GraphFacts, Path};
use halfway_heuristics::Heuristic;

use self::fixpoint::Fixpoint;
use self::target::Choice;
pub use self::target::Target;
use crate::engine::{
    Entry, Expander, GroupId, Meter, NodeStore, Open, Reached, Rules, Stack, Stacks,
};
use crate::{Limit, Needs, Problem, Search, Side};

/// The bounds that [`Dbbs`] uses, as far as they hold on the graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoundSet {
    /// B1 to B4, B8 and B9: those of Alcázar (2021).
    #[default]
    Base,
    /// All 17.
    All,
}

/// DBBS (Alcázar 2021), with the bounds, targets and sides of Siag et al. (2023).
///
/// Open nodes are grouped by g and both estimates. Under a threshold C a group is expandable if,
/// for every bound in use, its key and the least key among the other side's expandable groups give
/// at most C. C is the least threshold at which that fixpoint is not empty.
///
/// - **Expands** an expandable group with the least key of the [`Target`]; ties go to the lower g,
///   then f, then d. Within it the newest node goes first. Both sides' groups are chosen anew when
///   one of the two empties.
/// - **Stops** when C reaches the incumbent.
/// - **Prunes** a node whose f is not below the incumbent, or that the other side has closed.
/// - **Needs** a consistent heuristic. **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dbbs {
    bounds: BoundSet,
    target: Target,
    side: Side,
}

impl Dbbs {
    /// DBBS with these policies.
    pub const fn new(bounds: BoundSet, target: Target, side: Side) -> Self {
        Self {
            bounds,
            target,
            side,
        }
    }
}

impl Search for Dbbs {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let (facts, ledger) = (problem.graph.facts(), meter.ledger());
        let mut open = Grouped {
            nodes: NodeStore::new(problem.graph, ledger)?,
            arena: Stacks::new(ledger),
            fixpoint: Fixpoint::new(facts, ledger),
            routines: Routines::of(self.bounds, &facts),
            open_nodes: [0; 2],
        };
        let rules = Rules {
            reads_opposite_estimate: true,
            skips_closed_opposite: true,
            ..Rules::default()
        };
        let mut expander = Expander::new(problem, rules);
        expander.begin(&mut open, meter);
        let ending = self.search(&mut open, &mut expander, meter);
        meter.stored(open.nodes.stored());
        ending.map(|()| expander.incumbent.path(&open.nodes))
    }
}

impl Dbbs {
    #[inline(always)]
    fn search<G: Graph, H: Heuristic<G::State>>(
        self,
        open: &mut Grouped<'_, G>,
        expander: &mut Expander<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        let Routines { settle, choose, .. } = open.routines;
        loop {
            let ceiling = expander.incumbent.cost();
            if !settle(&mut open.fixpoint, ceiling, &mut || meter.step())? {
                return Ok(());
            }
            let threshold = open.fixpoint.expandable().threshold;
            meter.lower_bound(threshold);
            let choices = Direction::BOTH.map(|side| choose(self.target, &open.fixpoint, side));
            let mut is_emptied = false;
            while !is_emptied && threshold < expander.incumbent.cost() {
                let direction = self.side.choose(
                    meter.counts().expanded,
                    |side| open.open_nodes[side.index()],
                    |side| choices[side.index()].span,
                );
                let id = choices[direction.index()].group;
                let (state, g) = open.close_newest(direction, id);
                is_emptied = open.remove(direction, id);
                expander.expand(state, g, direction, open, meter)?;
            }
        }
    }
}

type Step<'a> = &'a mut dyn FnMut() -> Result<(), Limit>;

/// The code that is compiled for each set of bounds, and not for each graph.
#[derive(Clone, Copy)]
struct Routines {
    admit: fn(&mut Fixpoint, Direction, GroupId),
    settle: fn(&mut Fixpoint, Cost, Step<'_>) -> Result<bool, Limit>,
    choose: fn(Target, &Fixpoint, Direction) -> Choice,
}

impl Routines {
    fn of(bounds: BoundSet, graph: &GraphFacts) -> Self {
        match (bounds, graph.undirected) {
            (BoundSet::Base, false) => Self::compiled::<{ fixpoint::BASE_DIRECTED }>(),
            (BoundSet::Base, true) => Self::compiled::<{ fixpoint::BASE_UNDIRECTED }>(),
            (BoundSet::All, false) => Self::compiled::<{ fixpoint::ALL_DIRECTED }>(),
            (BoundSet::All, true) => Self::compiled::<{ fixpoint::ALL_UNDIRECTED }>(),
        }
    }

    fn compiled<const SET: u32>() -> Self {
        Self {
            admit: Fixpoint::admit::<SET>,
            settle: Fixpoint::settle::<SET>,
            choose: Target::choose::<SET>,
        }
    }
}

/// The labels, and the open nodes by group.
struct Grouped<'g, G: Graph> {
    nodes: NodeStore<'g, G>,
    arena: Stacks<G::State>,
    fixpoint: Fixpoint,
    routines: Routines,
    open_nodes: [u64; 2],
}

impl<G: Graph> Grouped<'_, G> {
    #[inline(always)]
    fn close_newest(&mut self, direction: Direction, id: GroupId) -> (G::State, Cost) {
        let group = &mut self.fixpoint.groups[direction.index()][id];
        loop {
            if self.nodes.is_worth_prefetching()
                && let Some(upcoming) = self.arena.upcoming(&group.data.states)
            {
                self.nodes.prefetch_around(upcoming, direction);
            }
            let state = self.arena.pop(&mut group.data.states);
            if self.nodes.close(state, direction, group.values.g) {
                return (state, group.values.g);
            }
        }
    }

    /// Counts one node less in a group, and returns whether it was the last.
    #[inline(always)]
    fn remove(&mut self, direction: Direction, id: GroupId) -> bool {
        self.open_nodes[direction.index()] -= 1;
        let states: Option<Stack> = self.fixpoint.remove(direction, id);
        states.map(|states| self.arena.discard(states)).is_some()
    }
}

impl<G: Graph> Open<G> for Grouped<'_, G> {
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
        self.open_nodes[direction.index()] += 1;
        let groups = &mut self.fixpoint.groups[direction.index()];
        let id = groups.add(node.values);
        self.arena.push(&mut groups[id].data.states, node.state);
        if groups[id].nodes == 1 {
            (self.routines.admit)(&mut self.fixpoint, direction, id);
        }
        if let Some(replaced) = node.replaced() {
            let id = self.fixpoint.groups[direction.index()].find(replaced);
            self.remove(direction, id);
        }
    }
}
