//! One expansion of a bidirectional search, whatever holds its open nodes.

use halfway_graphs::{Cost, Direction, Graph, MAX_PATH_COST};
use halfway_heuristics::Heuristic;

use super::{Entry, Incumbent, Label, Meter, NodeStore, Successors};
use crate::bounds::Key;
use crate::{Limit, Problem};

/// All that a bound can know of a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Values {
    pub g: Cost,
    /// The estimate towards the direction's target.
    pub own: Cost,
    /// The estimate back to its origin, or 0 if the search reads none.
    pub opposite: Cost,
}

impl Values {
    #[inline(always)]
    pub fn f(self) -> Cost {
        self.g + self.own
    }

    #[inline(always)]
    pub fn key(self, key: Key) -> i64 {
        key.of(self.g, self.own, self.opposite)
    }
}

/// A node that has just been labelled as open.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reached<S> {
    pub state: S,
    pub values: Values,
    /// Its label before.
    pub known: Label,
}

impl<S> Reached<S> {
    /// The open node of the same state that this one improves on.
    #[inline(always)]
    pub fn replaced(&self) -> Option<Values> {
        self.known.is_open().then_some(Values {
            g: self.known.g(),
            ..self.values
        })
    }
}

/// The labels and the open nodes of a search.
pub(crate) trait Open<G: Graph> {
    fn nodes(&self) -> &NodeStore<'_, G>;

    fn entry(&mut self, state: G::State) -> Entry<'_, G::State, G::StoredCost>;

    fn insert(&mut self, direction: Direction, node: Reached<G::State>);
}

/// Where the searches differ in how they generate a node.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules {
    /// A node's own estimate is raised to this.
    pub least_estimate: Cost,
    pub reads_opposite_estimate: bool,
    /// A state that the other side has closed is not stored. That needs consistency.
    pub skips_closed_opposite: bool,
    /// A cheaper path opens a closed node again.
    pub reopens: bool,
}

/// Generates successors, keeps the incumbent, and drops each node whose f is not below it.
pub(crate) struct Expander<'a, G: Graph, H> {
    problem: Problem<'a, G, H>,
    rules: Rules,
    successors: Successors<G::State>,
    pub incumbent: Incumbent<G::State>,
}

impl<'a, G: Graph, H: Heuristic<G::State>> Expander<'a, G, H> {
    #[inline(always)]
    pub fn new(problem: Problem<'a, G, H>, rules: Rules) -> Self {
        Self {
            problem,
            rules,
            successors: Successors::new(),
            incumbent: Incumbent::new(problem.query),
        }
    }

    /// Opens the start and the goal, unless the heuristic shows that no path joins them.
    #[inline(always)]
    pub fn begin(&self, open: &mut impl Open<G>, meter: &mut Meter<'_, G::State>) {
        meter.lower_bound(0);
        for direction in Direction::BOTH {
            let state = self.problem.query.origin(direction);
            let values = self.values(state, 0, direction, meter);
            if values.own <= MAX_PATH_COST {
                open.entry(state).set(direction, Label::open(0));
                let known = Label::UNSEEN;
                open.insert(
                    direction,
                    Reached {
                        state,
                        values,
                        known,
                    },
                );
            }
        }
    }

    /// The values with which `state` was inserted at cost `g`.
    #[inline(always)]
    pub fn values(
        &self,
        state: G::State,
        g: Cost,
        direction: Direction,
        meter: &mut Meter<'_, G::State>,
    ) -> Values {
        let heuristic = self.problem.heuristic;
        meter.estimated(1 + u64::from(self.rules.reads_opposite_estimate));
        let own = heuristic
            .estimate(state, direction)
            .max(self.rules.least_estimate);
        let opposite = if self.rules.reads_opposite_estimate {
            heuristic.estimate(state, direction.opposite()).min(g)
        } else {
            0
        };
        Values { g, own, opposite }
    }

    /// Expands a state that has been closed at cost `parent_g`.
    #[inline(always)]
    pub fn expand(
        &mut self,
        parent: G::State,
        parent_g: Cost,
        direction: Direction,
        open: &mut impl Open<G>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        let (heuristic, rules) = (self.problem.heuristic, self.rules);
        meter.expand(parent, direction, parent_g)?;
        let own_estimate = heuristic.around(parent, direction);
        let opposite_estimate = rules.reads_opposite_estimate.then(
            #[inline(always)]
            || heuristic.around(parent, direction.opposite()),
        );
        let mut estimated = 0;
        for &edge in self
            .successors
            .of(open.nodes(), parent, parent_g, direction, meter)
        {
            let (state, g) = (edge.to, parent_g + edge.cost);
            let early = open.nodes().has_dear_labels().then(
                #[inline(always)]
                || own_estimate(edge),
            );
            estimated += u64::from(early.is_some());
            // No cheaper path meets here either: the other side's g is at least this estimate.
            if early.is_some_and(|own| g + own >= self.incumbent.cost()) {
                continue;
            }
            let mut entry = open.entry(state);
            let known = entry.label(direction);
            if (g >= known.g()) | (known.is_closed() & !rules.reopens) {
                continue;
            }
            let own = match early {
                Some(own) => own,
                None => own_estimate(edge),
            };
            estimated += u64::from(early.is_none());
            if g + own > MAX_PATH_COST {
                continue;
            }
            let own = own.max(rules.least_estimate);
            let other = entry.label(direction.opposite());
            let is_meeting = self.incumbent.offer(state, g + other.g(), meter);
            let is_useless = (g + own >= self.incumbent.cost())
                | (other.is_closed() & rules.skips_closed_opposite);
            if is_useless && !is_meeting {
                continue;
            }
            entry.set(direction, Label::open(g));
            if rules.reopens && known.is_closed() {
                meter.reopen(state, direction);
            }
            let mut opposite = 0;
            if let Some(estimate) = &opposite_estimate {
                opposite = estimate(edge).min(g);
                estimated += 1;
            }
            let values = Values { g, own, opposite };
            open.insert(
                direction,
                Reached {
                    state,
                    values,
                    known,
                },
            );
        }
        meter.estimated(estimated);
        Ok(())
    }
}
