//! The driver of a bidirectional search that keeps its open nodes in a structure of its own.

use halfway_graphs::{Cost, Direction, Graph, MAX_PATH_COST, Path};
use halfway_heuristics::Heuristic;

use super::incumbent::Incumbent;
use super::meter::Meter;
use super::policy::Policy;
use super::relax::{Due, Parent, Reached, relax, values_of};
use super::store::{Label, NodeStore};
use super::successors::Successors;
use super::values::Values;
use crate::{Limit, Problem};

/// Where a search on an [`Expander`] keeps its open nodes. It charges its memory to
/// [`Meter::account`].
pub trait OpenSet<S> {
    /// Takes in a node. The copy that it [replaces](Reached::replaced) may stay, since
    /// [`Expander::close`] knows it for outdated.
    fn insert(&mut self, direction: Direction, node: Reached<S>);

    /// Whether such a node will be expanded so soon that its memory is worth fetching now.
    #[inline(always)]
    fn is_due_soon(&self, _node: Values) -> bool {
        false
    }
}

/// A node that [`Expander::close`] has closed, and that can be expanded once.
pub struct ClosedNode<S>(Parent<S>);

/// The labels and the incumbent of a bidirectional search whose order is more than one key. The
/// search picks a state from its [`OpenSet`], [closes](Self::close) it and
/// [expands](Self::expand) it.
pub struct Expander<'a, 'm, G: Graph, H, P> {
    problem: Problem<'a, G, H>,
    policy: P,
    nodes: NodeStore<'a, G>,
    successors: Successors<G::State>,
    incumbent: Incumbent<G::State>,
    meter: &'a mut Meter<'m, G::State>,
}

impl<'a, 'm, G: Graph, H: Heuristic<G::State>, P: Policy> Expander<'a, 'm, G, H, P> {
    /// Puts the start and the goal into `open`, unless the heuristic shows that no path joins them.
    ///
    /// # Errors
    /// If the graph's array of labels exceeds the memory limit.
    #[inline(always)]
    pub fn new(
        problem: Problem<'a, G, H>,
        policy: P,
        open: &mut impl OpenSet<G::State>,
        meter: &'a mut Meter<'m, G::State>,
    ) -> Result<Self, Limit> {
        let mut search = Self::without_origins(problem, policy, meter)?;
        for direction in Direction::BOTH {
            let (state, known) = (problem.query.origin(direction), Label::UNSEEN);
            let values = search.values(state, 0, direction);
            if values.h <= MAX_PATH_COST {
                search.nodes.entry(state).set(direction, Label::open(0));
                open.insert(
                    direction,
                    Reached {
                        state,
                        values,
                        known,
                        position: 0,
                    },
                );
            }
        }
        Ok(search)
    }

    #[inline(always)]
    pub(crate) fn without_origins(
        problem: Problem<'a, G, H>,
        policy: P,
        meter: &'a mut Meter<'m, G::State>,
    ) -> Result<Self, Limit> {
        Ok(Self {
            problem,
            policy,
            nodes: NodeStore::new(problem.graph, meter.account())?,
            successors: Successors::new(),
            incumbent: Incumbent::new(problem.query),
            meter,
        })
    }

    /// Closes `state` if it is open at cost `g`. Otherwise that copy of it is outdated.
    #[inline(always)]
    pub fn close(
        &mut self,
        state: G::State,
        g: Cost,
        direction: Direction,
    ) -> Option<ClosedNode<G::State>> {
        let mut entry = self.nodes.entry(state);
        if entry.label(direction) != Label::open(g) {
            return None;
        }
        entry.overwrite(direction, Label::closed(g));
        Some(ClosedNode(Parent::new(state, g, direction)))
    }

    /// Expands a node that has just been closed.
    ///
    /// # Errors
    /// If a limit forbids it.
    #[inline(always)]
    pub fn expand(
        &mut self,
        ClosedNode(parent): ClosedNode<G::State>,
        open: &mut impl OpenSet<G::State>,
    ) -> Result<(), Limit> {
        self.relax(parent, open)
    }

    #[inline(always)]
    pub(crate) fn relax(
        &mut self,
        parent: Parent<G::State>,
        open: &mut impl OpenSet<G::State>,
    ) -> Result<(), Limit> {
        let direction = parent.direction;
        relax(
            self.problem,
            &self.policy,
            parent,
            &mut self.nodes,
            &mut self.successors,
            &mut self.incumbent,
            self.meter,
            #[inline(always)]
            |node| {
                let is_due_soon = open.is_due_soon(node.values);
                open.insert(direction, node);
                if is_due_soon { Due::Soon } else { Due::Later }
            },
        )
    }

    /// Starts to fetch the memory that expanding the `upcoming` state will touch, if the search is
    /// large enough for that to pay. A few expansions ahead is right.
    #[inline(always)]
    pub fn prepare(&mut self, direction: Direction, upcoming: impl FnOnce() -> Option<G::State>) {
        if self.nodes.is_worth_prefetching()
            && let Some(state) = upcoming()
        {
            (self.successors.upcoming).announce(&self.nodes, state, direction);
        }
    }

    /// As [`prepare`](Self::prepare), for a state of which only the label will be read.
    #[inline(always)]
    pub(crate) fn prepare_label(&self, upcoming: impl FnOnce() -> Option<G::State>) {
        if self.nodes.is_worth_prefetching()
            && let Some(state) = upcoming()
        {
            self.nodes.prefetch(state);
        }
    }

    /// The values with which `state` is opened at cost `g`, worked out again.
    #[inline(always)]
    pub fn values(&mut self, state: G::State, g: Cost, direction: Direction) -> Values {
        values_of(
            self.problem,
            &self.policy,
            (state, g, direction),
            self.meter,
        )
    }

    /// The cost of the best path so far, or [`INFINITE`](halfway_graphs::INFINITE).
    #[inline(always)]
    pub fn incumbent(&self) -> Cost {
        self.incumbent.cost()
    }

    /// Takes `bound` as a lower bound on every path that is still to be found, and says whether it
    /// has reached the incumbent. The count of necessary expansions follows from these calls.
    #[inline(always)]
    pub fn is_proved_by(&mut self, bound: Cost) -> bool {
        self.incumbent.is_proved_by(bound, self.meter)
    }

    /// The best path so far.
    pub fn best_path(&self) -> Option<Path<G::State>> {
        self.incumbent.path(&self.nodes)
    }

    /// The labels.
    #[inline(always)]
    pub fn nodes(&self) -> &NodeStore<'a, G> {
        &self.nodes
    }

    #[inline(always)]
    pub(crate) fn nodes_mut(&mut self) -> &mut NodeStore<'a, G> {
        &mut self.nodes
    }

    /// The meter, for the counts so far and for work that is no expansion.
    #[inline(always)]
    pub fn meter(&mut self) -> &mut Meter<'m, G::State> {
        self.meter
    }
}

impl<G: Graph, H, P> Drop for Expander<'_, '_, G, H, P> {
    fn drop(&mut self) {
        self.meter.held(self.nodes.stored());
        self.incumbent.keep_at_limit(&self.nodes, self.meter);
    }
}
