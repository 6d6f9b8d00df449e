//! Best-first search by any function of g and h: greedy search, XDP, XUP, pwXD and pwXU.

use std::cell::Cell;
use std::sync::Arc;

use halfway_graphs::{Cost, Direction, Graph, INFINITE};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use crate::engine::{
    Closed, Estimates, KeyOrder, Meter, OneWay, Policy, Successor, Values, ordered,
};
use crate::{Explored, Guarantee, Needs, Problem, Reads, Search, Ties, Weight};

/// What the key of a [`BestFirst`] search is a function of, in units of [`Cost`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct KeyTerms {
    /// The cost at which the node was reached.
    pub g: f64,
    /// Its estimate.
    pub h: f64,
    /// The estimate of the start.
    pub h0: f64,
}

/// A* with another key. It stops when a goal is selected.
///
/// A key should use only `+`, `−`, `×`, `÷` and the square root, which give the same result on
/// every machine. The four weighted keys are those of Chen and Sturtevant (2019, 2021), as their
/// public program has them. They break ties to the higher g, reopen no node, need a consistent
/// heuristic, and guarantee a path of at most W times the optimal cost.
///
/// ```
/// use halfway_algorithms::{BestFirst, Guarantee, testing::check_search};
///
/// let weighted = BestFirst::new(|node| node.g + 1.5 * node.h);
/// check_search(&weighted.promising(Guarantee::multiplicative(3, 2)));
/// ```
#[derive(Clone)]
pub struct BestFirst {
    key: Arc<dyn Fn(KeyTerms) -> f64 + Send + Sync>,
    closed: Closed,
    /// Stands in for [`Ties::Usual`].
    ties: Ties,
    needs: &'static [Needs],
    guarantee: Guarantee,
}

impl BestFirst {
    /// Expands the least `key` first, reopens nodes, and promises nothing.
    pub fn new(key: impl Fn(KeyTerms) -> f64 + Send + Sync + 'static) -> Self {
        Self {
            key: Arc::new(key),
            closed: Closed::Reopen,
            ties: Ties::Usual,
            needs: &[],
            guarantee: Guarantee::NONE,
        }
    }

    /// Leaves a closed node closed.
    #[must_use]
    pub fn without_reopening(self) -> Self {
        Self {
            closed: Closed::Stay,
            ..self
        }
    }

    /// States what the key guarantees.
    #[must_use]
    pub fn promising(self, guarantee: Guarantee) -> Self {
        Self { guarantee, ..self }
    }

    /// Greedy search: the key is h, ties go to the lower g, and no node is reopened.
    pub fn greedy() -> Self {
        Self {
            ties: Ties::Shallow,
            ..Self::new(|node| node.h).without_reopening()
        }
    }

    /// XDP: (g + (2W − 1)h + √((g − h)² + 4Wgh)) / 2W.
    pub fn xdp(weight: Weight) -> Self {
        Self::weighted(weight, |p, q, g, h| {
            q * g + (2.0 * p - q) * h + (q * q * (g - h) * (g - h) + 4.0 * p * q * g * h).sqrt()
        })
    }

    /// XUP: (g + h + √((g + h)² + 4W(W − 1)h²)) / 2W.
    pub fn xup(weight: Weight) -> Self {
        Self::weighted(weight, |p, q, g, h| {
            let f = q * (g + h);
            f + (f * f + 4.0 * p * (p - q) * h * h).sqrt()
        })
    }

    /// pwXD: g + h while g < h, and then (g + (2W − 1)h) / W.
    pub fn pwxd(weight: Weight) -> Self {
        Self::weighted(weight, |p, q, g, h| {
            if g < h {
                p * (g + h)
            } else {
                q * g + (2.0 * p - q) * h
            }
        })
    }

    /// pwXU: g / (2W − 1) + h while g < (2W − 1)h, and then (g + h) / W.
    pub fn pwxu(weight: Weight) -> Self {
        Self::weighted(weight, |p, q, g, h| {
            let steep = 2.0 * p - q;
            if q * g < steep * h {
                p * (q * g + steep * h)
            } else {
                q * steep * (g + h)
            }
        })
    }

    /// `key` is given W as a fraction p / q, and multiplies out, so that equal keys stay equal.
    fn weighted(weight: Weight, key: fn(f64, f64, f64, f64) -> f64) -> Self {
        let (p, q) = weight.fraction();
        let search = Self::new(move |node| key(p as f64, q as f64, node.g, node.h));
        Self {
            ties: Ties::Deep,
            needs: &[Needs::Consistency],
            ..search.without_reopening().promising(weight.guarantee())
        }
    }
}

/// The key, with its latest values remembered: on a puzzle, few pairs of g and h occur.
struct Remembered<'a> {
    search: &'a BestFirst,
    h0: f64,
    keys: Vec<Cell<[Cost; 3]>>,
}

impl Remembered<'_> {
    const BITS: u32 = 11;

    #[inline(never)]
    fn key(&self, g: Cost, h: Cost) -> Cost {
        let hash = (g.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ h).wrapping_mul(0xd6e8_feb8_6659_fd93);
        let slot = &self.keys[(hash >> (Cost::BITS - Self::BITS)) as usize];
        if slot.get()[..2] != [g, h] {
            let terms = KeyTerms {
                g: g as f64,
                h: h as f64,
                h0: self.h0,
            };
            slot.set([g, h, ordered((self.search.key)(terms))]);
        }
        slot.get()[2]
    }
}

impl Policy for Remembered<'_> {
    #[inline(always)]
    fn key(&self, _: Direction, node: Values) -> Cost {
        self.key(node.g, node.h)
    }

    fn estimates(&self) -> Estimates {
        Estimates::Own
    }

    fn closed_nodes(&self) -> Closed {
        self.search.closed
    }

    fn keeps(&self, _: &mut impl Successor) -> bool {
        true
    }
}

impl Search for BestFirst {
    fn needs(&self) -> &'static [Needs] {
        self.needs
    }

    fn reads(&self) -> Reads {
        Reads::Forward
    }

    fn runs_forward_only(&self) -> bool {
        true
    }

    fn guarantee(&self, _: &HeuristicFacts) -> Guarantee {
        self.guarantee
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        mut problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        if problem.ties == Ties::Usual {
            problem.ties = self.ties;
        }
        meter.estimated(1);
        let policy = Remembered {
            search: self,
            h0: problem
                .heuristic
                .estimate(problem.query.start, Direction::Forward) as f64,
            keys: vec![Cell::new([INFINITE; 3]); 1 << Remembered::BITS],
        };
        let mut search = OneWay::new(problem, policy, KeyOrder::real(), Direction::Forward, meter)?;
        while let Some(node) = search.pop() {
            if let Some(path) = search.path_if_target(node) {
                return Ok(Some(path));
            }
            search.expand(node)?;
        }
        Ok(None)
    }
}
