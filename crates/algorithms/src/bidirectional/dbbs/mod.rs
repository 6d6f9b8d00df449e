//! DBBS: bidirectional search that delays every node which some bound puts above the threshold.

mod fixpoint;
mod level;
mod target;

use halfway_graphs::{Cost, Direction, Graph, GraphFacts, State};
use halfway_heuristics::Heuristic;

use self::fixpoint::Fixpoint;
use self::target::Choice;
pub use self::target::Target;
use crate::engine::{
    BothWays, Closed, Expander, GroupId, Meter, OpenSet, Policy, Pruning, Reached, Stack, Stacks,
    Successor,
};
use crate::{DirectionRule, Explored, Limit, Needs, Problem, Search};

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
    side: DirectionRule,
}

impl Dbbs {
    /// DBBS with these policies.
    pub const fn new(bounds: BoundSet, target: Target, side: DirectionRule) -> Self {
        Self {
            bounds,
            target,
            side,
        }
    }
}

impl Policy for Dbbs {
    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }

    fn pruning(&self) -> Pruning {
        Pruning::AtIncumbent
    }

    #[inline(always)]
    fn keeps(&self, next: &mut impl Successor) -> bool {
        next.offer_meeting();
        !next.opposite().is_closed()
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
    ) -> Explored<G> {
        meter.lower_bound(0);
        let facts = problem.graph.facts();
        let wants_least_b =
            self.target == Target::B && self.side != DirectionRule::FastestBoundIncrease;
        let mut open = Grouped {
            arena: Stacks::new(meter.account()),
            fixpoint: Fixpoint::new(facts, wants_least_b, meter.account()),
            routines: Routines::of(self.bounds, &facts),
            open_nodes: BothWays::default(),
        };
        let Routines { settle, choose, .. } = open.routines;
        let mut search = Expander::new(problem, *self, &mut open, meter)?;
        while settle(&mut open.fixpoint, search.incumbent(), &mut || {
            search.meter().step()
        })? {
            let threshold = open.fixpoint.threshold();
            let choices = BothWays::from_fn(|side| choose(self.target, &open.fixpoint, side));
            let mut is_emptied = false;
            while !is_emptied && !search.is_proved_by(threshold) {
                let direction = self.side.choose(
                    search.meter().counts().expanded,
                    |side| open.open_nodes[side],
                    |side| choices[side].span,
                    |side| choices[side].least_b,
                );
                let id = choices[direction].group;
                let group = &mut open.fixpoint.groups[direction][id];
                let node = loop {
                    search.prepare(direction, || open.arena.upcoming(&group.data.states));
                    let newest = open.arena.pop(&mut group.data.states);
                    if let Some(node) = search.close(newest, group.values.g, direction) {
                        break node;
                    }
                };
                is_emptied = open.remove(direction, id);
                search.expand(node, &mut open)?;
            }
        }
        Ok(search.best_path())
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
            (BoundSet::Base, false) => Self::compiled::<{ level::BASE_DIRECTED }>(),
            (BoundSet::Base, true) => Self::compiled::<{ level::BASE_UNDIRECTED }>(),
            (BoundSet::All, false) => Self::compiled::<{ level::ALL_DIRECTED }>(),
            (BoundSet::All, true) => Self::compiled::<{ level::ALL_UNDIRECTED }>(),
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

/// The open nodes by group.
struct Grouped<S: State> {
    arena: Stacks<S>,
    fixpoint: Fixpoint,
    routines: Routines,
    open_nodes: BothWays<u64>,
}

impl<S: State> Grouped<S> {
    /// Counts one node less in a group, and returns whether it was the last.
    #[inline(always)]
    fn remove(&mut self, direction: Direction, id: GroupId) -> bool {
        self.open_nodes[direction] -= 1;
        let states: Option<Stack> = self.fixpoint.remove(direction, id);
        states.map(|states| self.arena.discard(states)).is_some()
    }
}

impl<S: State> OpenSet<S> for Grouped<S> {
    #[inline(always)]
    fn insert(&mut self, direction: Direction, node: Reached<S>) {
        self.open_nodes[direction] += 1;
        let groups = &mut self.fixpoint.groups[direction];
        let id = groups.add(node.values);
        self.arena.push(&mut groups[id].data.states, node.state);
        if groups[id].nodes == 1 {
            (self.routines.admit)(&mut self.fixpoint, direction, id);
        }
        if let Some(replaced) = node.replaced() {
            let id = self.fixpoint.groups[direction].find(replaced);
            self.remove(direction, id);
        }
    }
}
