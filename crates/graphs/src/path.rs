//! Paths, and checking them against a graph.

use crate::{Cost, Direction, Graph, Query, State};

/// A walk through a graph, with its cost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path<S> {
    /// Every state from the start to the goal, both included.
    pub states: Vec<S>,
    /// The sum of the cheapest edge between each state and the next.
    pub cost: Cost,
}

/// Why a path is no answer to a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReplayError {
    /// It begins or ends elsewhere.
    #[error("the path does not lead from the start to the goal")]
    WrongEnds,
    /// Two states in a row are not joined.
    #[error("step {step} of the path follows no edge")]
    MissingEdge {
        /// The step, from 1.
        step: usize,
    },
    /// Its edges add up to another cost than it states.
    #[error("the path states a cost of {stated}, but its edges add up to {replayed}")]
    WrongCost {
        /// The cost that it states.
        stated: Cost,
        /// The sum of its edges.
        replayed: Cost,
    },
}

impl<S: State> Path<S> {
    /// The path through `states`, by the cheapest edge at each step.
    ///
    /// # Errors
    /// If two states in a row are not joined by an edge.
    pub fn through<G: Graph<State = S>>(graph: &G, states: Vec<S>) -> Result<Self, ReplayError> {
        let cost = cost_of(graph, &states)?;
        Ok(Self { states, cost })
    }

    /// Walks the path on `graph`, trusting nothing that a search said about it.
    ///
    /// # Errors
    /// If it does not answer `query` at the cost that it states.
    pub fn replay<G: Graph<State = S>>(
        &self,
        graph: &G,
        query: Query<S>,
    ) -> Result<(), ReplayError> {
        if self.states.first() != Some(&query.start) || self.states.last() != Some(&query.goal) {
            return Err(ReplayError::WrongEnds);
        }
        match cost_of(graph, &self.states)? {
            replayed if replayed == self.cost => Ok(()),
            replayed => Err(ReplayError::WrongCost {
                stated: self.cost,
                replayed,
            }),
        }
    }
}

fn cost_of<G: Graph>(graph: &G, states: &[G::State]) -> Result<Cost, ReplayError> {
    let mut total: Cost = 0;
    for (index, pair) in states.windows(2).enumerate() {
        let mut cheapest = Cost::MAX;
        graph.neighbours(pair[0], Direction::Forward, |edge| {
            cheapest = cheapest.min(if edge.to == pair[1] {
                edge.cost
            } else {
                Cost::MAX
            });
        });
        if cheapest == Cost::MAX {
            return Err(ReplayError::MissingEdge { step: index + 1 });
        }
        total = total.saturating_add(cheapest);
    }
    Ok(total)
}
