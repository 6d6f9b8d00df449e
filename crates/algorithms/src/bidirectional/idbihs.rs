//! IDBiHS: bidirectional iterative deepening.

use std::collections::HashSet;

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Path, State};
use halfway_heuristics::Heuristic;

use crate::engine::{MemoryCharge, Meter, Values};
use crate::{Explored, Limit, Needs, Problem, Search};

/// After this many expansions for each of a number of states, it looks whether there are so few.
const EXPANSIONS_PER_STATE: u64 = 256;
const MOST_STATES_COUNTED: u64 = 1 << 18;

/// IDBiHS (Shperberg, Danishevski, Felner and Sturtevant 2021), as its authors' public program
/// defines it. It holds only two paths.
///
/// - **An iteration** with threshold T searches forward, depth first, to just past g = ⌈T/2⌉ − ε.
///   For each node n there, a whole backward search looks for n. Both skip only a node's parent.
/// - **Cuts off** a forward node by its f. A backward node m is cut off by g(m) + g(n) + ε, and by
///   f(m) + d(n) and f(n) + d(m), or by f(m) alone if the heuristic is not consistent. The next T is
///   the least value that was cut off.
/// - **Needs** positive costs. **Guarantees** a shortest path. Like IDA*, it suits graphs with few
///   short cycles. It proves that there is no path only if an end reaches at most 2¹⁸ states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Idbihs;

/// Appends the successors of a state that has these values.
type Successors<'a, S> = &'a dyn Fn(S, Values, Direction, &mut Vec<Frame<S>>);

#[derive(Clone, Copy)]
struct Frame<S> {
    state: S,
    values: Values,
    depth: usize,
}

/// One of the two depth-first searches.
struct Descent<S> {
    direction: Direction,
    root: Frame<S>,
    stack: Vec<Frame<S>>,
    /// From the root to the node that was taken last.
    path: Vec<S>,
    charge: MemoryCharge,
}

impl<S: State> Descent<S> {
    fn restart(&mut self) {
        self.stack.clear();
        self.stack.push(self.root);
    }

    fn next(&mut self) -> Option<Frame<S>> {
        let node = self.stack.pop()?;
        self.path.truncate(node.depth);
        self.path.push(node.state);
        Some(node)
    }

    /// Stacks the successors of the node that was taken last, so that the first comes next.
    fn expand(
        &mut self,
        node: Frame<S>,
        successors: Successors<'_, S>,
        meter: &mut Meter<'_, S>,
    ) -> Result<(), Limit> {
        meter.expand(node.state, self.direction, node.values.g)?;
        let (bottom, parent) = (self.stack.len(), self.path[node.depth.saturating_sub(1)]);
        successors(node.state, node.values, self.direction, &mut self.stack);
        let mut top = bottom;
        for at in bottom..self.stack.len() {
            let child = Frame {
                depth: node.depth + 1,
                ..self.stack[at]
            };
            self.stack[top] = child;
            top += usize::from(child.state != parent && child.state != node.state);
        }
        let generated = (self.stack.len() - bottom) as u64;
        meter.generated(generated);
        meter.estimated(2 * generated);
        self.stack.truncate(top);
        self.stack[bottom..].reverse();
        self.charge.set(
            self.stack.capacity() * size_of::<Frame<S>>() + self.path.capacity() * size_of::<S>(),
        );
        Ok(())
    }
}

/// The search, which is compiled for each type of state and not for each graph.
struct Deepening<'a, S> {
    successors: Successors<'a, S>,
    forward: Descent<S>,
    backward: Descent<S>,
    epsilon: Cost,
    is_consistent: bool,
    threshold: Cost,
    next_threshold: Cost,
}

impl<S: State> Deepening<'_, S> {
    fn run(&mut self, meter: &mut Meter<'_, S>) -> Result<Option<Vec<S>>, Limit> {
        let mut counted = 0;
        while self.threshold < INFINITE {
            meter.lower_bound(self.threshold);
            if let Some(states) = self.iterate(meter)? {
                return Ok(Some(states));
            }
            self.threshold = std::mem::replace(&mut self.next_threshold, INFINITE);
            let affordable =
                (meter.counts().expanded / EXPANSIONS_PER_STATE).min(MOST_STATES_COUNTED);
            if affordable > 2 * counted {
                counted = affordable;
                for [from, to] in [
                    [&self.forward, &self.backward],
                    [&self.backward, &self.forward],
                ] {
                    if self.is_cut_off(from, to.root.state, counted, meter)? {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(None)
    }

    /// Notes a value that is above the threshold, and says whether it is.
    fn cuts_off(&mut self, value: Cost) -> bool {
        if value > self.threshold {
            self.next_threshold = self.next_threshold.min(value);
        }
        value > self.threshold
    }

    fn iterate(&mut self, meter: &mut Meter<'_, S>) -> Result<Option<Vec<S>>, Limit> {
        self.forward.restart();
        while let Some(node) = self.forward.next() {
            if self.cuts_off(node.values.f()) {
                continue;
            }
            if node.state == self.backward.root.state {
                return Ok(Some(self.forward.path.clone()));
            }
            if node.values.g + self.epsilon <= self.threshold.div_ceil(2) {
                self.forward.expand(node, self.successors, meter)?;
            } else if self.finds_from_the_goal(node, meter)? {
                let rest = self.backward.path.iter().rev().skip(1);
                return Ok(Some(
                    self.forward.path.iter().chain(rest).copied().collect(),
                ));
            }
        }
        Ok(None)
    }

    fn finds_from_the_goal(
        &mut self,
        aim: Frame<S>,
        meter: &mut Meter<'_, S>,
    ) -> Result<bool, Limit> {
        let error = |node: Values| node.g.saturating_sub(node.h_opposite);
        self.backward.restart();
        while let Some(node) = self.backward.next() {
            let (n, m) = (aim.values, node.values);
            if node.state == aim.state {
                if !self.cuts_off(n.g + m.g) {
                    return Ok(true);
                }
            } else if !self.cuts_off(n.g + m.g + self.epsilon) {
                let bound = if self.is_consistent {
                    (m.f() + error(n)).max(n.f() + error(m))
                } else {
                    m.f()
                };
                if !self.cuts_off(bound) {
                    self.backward.expand(node, self.successors, meter)?;
                }
            }
        }
        Ok(false)
    }

    /// Whether the root of `from` reaches at most `most` states, and `target` is not among them.
    fn is_cut_off(
        &self,
        from: &Descent<S>,
        target: S,
        most: u64,
        meter: &mut Meter<'_, S>,
    ) -> Result<bool, Limit> {
        let (mut seen, mut waiting, mut charge) =
            (HashSet::new(), vec![from.root], meter.account().charge());
        while let Some(node) = waiting.pop() {
            if node.state == target || seen.len() as u64 > most {
                return Ok(false);
            }
            if node.values.h < INFINITE && seen.insert(node.state) {
                (self.successors)(node.state, node.values, from.direction, &mut waiting);
                charge.set(
                    2 * seen.capacity() * size_of::<S>()
                        + waiting.capacity() * size_of::<Frame<S>>(),
                );
                meter.step()?;
            }
        }
        Ok(true)
    }
}

impl Search for Idbihs {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::PositiveCosts]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let Problem {
            graph,
            heuristic,
            query,
            ..
        } = problem;
        let successors = |state, parent: Values, direction: Direction, stack: &mut Vec<_>| {
            let own = heuristic.around_known(state, parent.h, direction);
            let opposite = heuristic.around_known(state, parent.h_opposite, direction.opposite());
            graph.neighbours(state, direction, |edge| {
                let values = Values {
                    g: parent.g + edge.cost,
                    h: own(edge),
                    h_opposite: opposite(edge),
                };
                stack.push(Frame {
                    state: edge.to,
                    values,
                    depth: 0,
                });
            });
        };
        let [forward, backward] = Direction::BOTH.map(|direction| {
            let state = query.origin(direction);
            let [h, h_opposite] =
                [direction, direction.opposite()].map(|side| heuristic.estimate(state, side));
            let root = Frame {
                state,
                values: Values {
                    g: 0,
                    h,
                    h_opposite,
                },
                depth: 0,
            };
            Descent {
                direction,
                root,
                stack: Vec::new(),
                path: Vec::new(),
                charge: meter.account().charge(),
            }
        });
        meter.estimated(4);
        meter.lower_bound(0);
        let epsilon = graph.facts().least_cost;
        let mut search = Deepening {
            successors: &successors,
            threshold: if query.start == query.goal {
                forward.root.values.h
            } else {
                forward.root.values.h.max(epsilon)
            },
            next_threshold: INFINITE,
            forward,
            backward,
            epsilon,
            is_consistent: heuristic.facts().consistent,
        };
        let path = search
            .run(meter)?
            .map(|states| Path::through(graph, states));
        let path = path
            .transpose()
            .expect("backward edges mirror forward edges");
        Ok(path.inspect(|path| meter.incumbent(path.cost)))
    }
}
