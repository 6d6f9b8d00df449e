//! The part of a search space that sees the types of the graph and the heuristic.
//!
//! Only this is compiled for each pair of them. A search calls it once or twice for an expansion.

use halfway_graphs::{Cost, Direction, Edge, Graph, INFINITE, Path};
use halfway_heuristics::Heuristic;

use super::nodes::{Child, NOT_ESTIMATED, NodeId, PerNode, Sides, SpaceNode};
use super::numbering::Numbering;
use crate::engine::{Estimates, Meter};
use crate::{Limit, Problem};

/// What a search tells the meter, other than its expansions.
#[derive(Clone, Copy)]
pub(super) enum Note {
    Reopened(NodeId),
    LowerBound(Cost),
    Count(&'static str, u64),
    GaveUp,
}

pub(super) trait Erased {
    /// The node of the start or the goal, with its estimates.
    fn origin(&mut self, direction: Direction, nodes: &mut PerNode<SpaceNode>) -> NodeId;

    /// Appends the successors that are no dead ends, with their estimates.
    fn expand(
        &mut self,
        id: NodeId,
        nodes: &mut PerNode<SpaceNode>,
        children: &mut Vec<Child>,
    ) -> Result<(), Limit>;

    fn is_target(&self, id: NodeId) -> bool;

    fn has_edge(&self, from: NodeId, to: NodeId) -> bool;

    fn moves_left(&self, id: NodeId) -> Option<u64>;

    fn estimate_towards(&mut self, target: NodeId, ids: &[NodeId], estimates: &mut Vec<Cost>);

    fn estimate_batch(&mut self, ids: &[NodeId], estimates: &mut [f64]);

    /// Reports the path through these nodes, and returns its cost.
    fn report(&mut self, ids: &[NodeId]) -> Cost;

    fn step(&mut self) -> Result<(), Limit>;

    fn note(&mut self, note: Note);
}

pub(super) struct Typed<'a, 'm, G: Graph, H> {
    problem: Problem<'a, G, H>,
    meter: &'a mut Meter<'m, G::State>,
    sides: Sides,
    estimates: Estimates,
    numbering: Numbering<G::State>,
    edges: Vec<Edge<G::State>>,
}

impl<'a, 'm, G: Graph, H> Typed<'a, 'm, G, H> {
    pub(super) fn new(
        problem: Problem<'a, G, H>,
        meter: &'a mut Meter<'m, G::State>,
        sides: Sides,
        estimates: Estimates,
    ) -> Self {
        Self {
            numbering: Numbering::new(meter.account()),
            problem,
            meter,
            sides,
            estimates,
            edges: Vec::new(),
        }
    }

    #[inline(always)]
    fn state(&self, id: NodeId) -> G::State {
        self.numbering.state(self.sides.state(id))
    }

    /// The nodes of the state of `id` whose estimates the search asks for.
    #[inline(always)]
    fn estimated(&self, id: NodeId) -> impl Iterator<Item = NodeId> + use<G, H> {
        let opposite = self
            .estimates
            .has_opposite()
            .then_some(self.sides.opposite(id));
        self.estimates
            .has_own()
            .then_some(id)
            .into_iter()
            .chain(opposite)
    }
}

impl<G: Graph, H: Heuristic<G::State>> Erased for Typed<'_, '_, G, H> {
    fn origin(&mut self, direction: Direction, nodes: &mut PerNode<SpaceNode>) -> NodeId {
        let state = self.problem.query.origin(direction);
        let origin = self.sides.id(self.numbering.number(state), direction);
        for id in self.estimated(origin) {
            if nodes[id].h == NOT_ESTIMATED {
                nodes[id].h = self
                    .problem
                    .heuristic
                    .estimate(state, self.sides.direction(id));
                self.meter.estimated(1);
            }
        }
        origin
    }

    fn expand(
        &mut self,
        parent: NodeId,
        nodes: &mut PerNode<SpaceNode>,
        children: &mut Vec<Child>,
    ) -> Result<(), Limit> {
        let (sides, state, g) = (self.sides, self.state(parent), nodes[parent].g);
        let direction = sides.direction(parent);
        self.meter.expand(state, direction, g)?;
        self.edges.clear();
        self.problem.graph.neighbours(
            state,
            direction,
            #[inline(always)]
            |edge| {
                self.numbering.prefetch(edge.to);
                self.edges.push(edge);
            },
        );
        self.meter.generated(self.edges.len() as u64);
        self.numbering.reserve(self.edges.len())?;
        children.extend(self.edges.iter().map(|edge| Child {
            id: sides.id(self.numbering.number(edge.to), direction),
            parent,
            g: g + edge.cost,
        }));

        let mut has_dead_ends = false;
        for known in self.estimated(parent) {
            let towards = sides.direction(known);
            let estimate = self
                .problem
                .heuristic
                .around_known(state, nodes[known].h, towards);
            for (child, &edge) in children.iter().zip(&self.edges) {
                let node = &mut nodes[sides.id(sides.state(child.id), towards)];
                if node.h == NOT_ESTIMATED {
                    node.h = estimate(edge);
                    self.meter.estimated(1);
                }
                has_dead_ends |= node.h == INFINITE;
            }
        }
        if has_dead_ends {
            children.retain(|child| nodes[child.id].h != INFINITE);
        }
        Ok(())
    }

    fn is_target(&self, id: NodeId) -> bool {
        self.problem
            .is_target(self.state(id), self.sides.direction(id))
    }

    fn has_edge(&self, from: NodeId, to: NodeId) -> bool {
        let (far, direction, mut is_found) = (self.state(to), self.sides.direction(from), false);
        (self.problem.graph).neighbours(self.state(from), direction, |edge| {
            is_found |= edge.to == far;
        });
        is_found
    }

    fn moves_left(&self, id: NodeId) -> Option<u64> {
        (self.problem.heuristic).moves_left(self.state(id), self.sides.direction(id))
    }

    fn estimate_towards(&mut self, target: NodeId, ids: &[NodeId], estimates: &mut Vec<Cost>) {
        let direction = self.sides.direction(target).opposite();
        let estimate = self
            .problem
            .heuristic
            .aimed_at(self.state(target), direction);
        estimates.extend(ids.iter().map(|&id| estimate(self.state(id))));
        self.meter.estimated(ids.len() as u64);
    }

    fn estimate_batch(&mut self, ids: &[NodeId], estimates: &mut [f64]) {
        let Some(&first) = ids.first() else { return };
        let states: Vec<_> = ids.iter().map(|&id| self.state(id)).collect();
        (self.problem.heuristic).estimate_batch(&states, self.sides.direction(first), estimates);
        self.meter.estimated(ids.len() as u64);
        self.meter.expect_slow_steps();
    }

    fn report(&mut self, ids: &[NodeId]) -> Cost {
        let path = Path::through(
            self.problem.graph,
            ids.iter().map(|&id| self.state(id)).collect(),
        );
        let path = path.expect("a reported path follows the edges, which are the same both ways");
        let cost = path.cost;
        self.meter.report(path);
        cost
    }

    fn step(&mut self) -> Result<(), Limit> {
        self.meter.step()
    }

    fn note(&mut self, note: Note) {
        match note {
            Note::Reopened(id) => self.meter.reopen(self.state(id), self.sides.direction(id)),
            Note::LowerBound(bound) => self.meter.lower_bound(bound),
            Note::Count(name, amount) => self.meter.count(name, amount),
            Note::GaveUp => self.meter.give_up(),
        }
    }
}

impl<G: Graph, H> Drop for Typed<'_, '_, G, H> {
    fn drop(&mut self) {
        self.meter.held(self.numbering.len().into());
    }
}
