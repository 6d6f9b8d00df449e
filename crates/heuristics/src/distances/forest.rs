//! Dijkstra's algorithm from any number of roots.

use std::ops::ControlFlow;

use halfway_graphs::{CancelToken, Cancelled, Cost, INFINITE};

use super::Adjacency;
use super::calendar::Calendar;

/// How many nodes ahead their arcs are fetched.
const LOOKAHEAD: usize = 6;

/// Shortest paths from the nearest of some roots. Growing it again costs only what was reached.
pub(crate) struct Forest {
    /// By node; `INFINITE` where it did not reach.
    pub(crate) distances: Vec<Cost>,
    /// By node. A root is its own parent.
    pub(crate) parents: Vec<u32>,
    /// The settled nodes, nearest first, and each after its parent.
    pub(crate) order: Vec<u32>,
    queue: Calendar,
    cancel: CancelToken,
}

impl Forest {
    pub(crate) fn new(index_bound: usize, cancel: &CancelToken) -> Self {
        Self {
            distances: vec![INFINITE; index_bound],
            parents: vec![0; index_bound],
            order: Vec::new(),
            queue: Calendar::new(),
            cancel: cancel.clone(),
        }
    }

    /// Grows anew from `roots`, as far as the arcs lead.
    pub(crate) fn grow(&mut self, arcs: &Adjacency, roots: &[u32]) -> Result<(), Cancelled> {
        self.grow_until(arcs, roots, |_, _| ControlFlow::<()>::Continue(()))
            .map(drop)
    }

    /// Grows anew until `settled`, which sees each node with its distance, breaks off with a value.
    pub(crate) fn grow_until<T>(
        &mut self,
        arcs: &Adjacency,
        roots: &[u32],
        mut settled: impl FnMut(u32, Cost) -> ControlFlow<T>,
    ) -> Result<Option<T>, Cancelled> {
        let mut forget = |node: u32| self.distances[node as usize] = INFINITE;
        self.order.drain(..).for_each(&mut forget);
        self.queue.restart(arcs.usual_cost, forget);
        for &root in roots {
            self.reach(root, 0, root);
        }
        while let Some((distance, node)) = self.queue.pop() {
            if let Some(next) = self.queue.upcoming(LOOKAHEAD) {
                arcs.prefetch(next);
            }
            if distance > self.distances[node as usize] {
                continue;
            }
            self.order.push(node);
            self.cancel.check()?;
            if let ControlFlow::Break(value) = settled(node, distance) {
                return Ok(Some(value));
            }
            for (head, cost) in arcs.of(node) {
                self.reach(head, distance + cost, node);
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn reach(&mut self, node: u32, distance: Cost, parent: u32) {
        if distance < self.distances[node as usize] {
            self.distances[node as usize] = distance;
            self.parents[node as usize] = parent;
            self.queue.push(distance, node);
        }
    }

    /// The node that was settled last.
    pub(crate) fn farthest(&self) -> u32 {
        self.order[self.order.len() - 1]
    }
}
