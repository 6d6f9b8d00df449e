//! The lower bounds of Siag et al. (2023), as data.
//!
//! With consistent heuristics, a path through a forward node u and a backward node v costs at least
//! g(u) + g(v) plus the greatest of five [`Term`]s, and so plus any mean of them. A mean splits
//! into a part that depends on u alone and one that depends on v alone, its two keys. The least
//! key of each open list then gives a bound on every path that is still to be found.

use halfway_graphs::{Cost, Direction, Graph, GraphFacts, greatest_common_divisor};

use super::values::Values;
use crate::Needs;

/// A lower bound on the distance from a forward node u to a backward node v.
#[derive(Clone, Copy, Debug)]
enum Term {
    /// 2a: h_F(u) − h_F(v).
    Forward,
    /// 2b: h_B(v) − h_B(u).
    Backward,
    /// 2c: the least edge cost ε.
    Epsilon,
    /// 3d: h_F(v) − h_F(u), on undirected graphs.
    ForwardReversed,
    /// 3e: h_B(u) − h_B(v), on undirected graphs.
    BackwardReversed,
}

impl Term {
    const ALL: [Self; 5] = [
        Self::Forward,
        Self::Backward,
        Self::Epsilon,
        Self::ForwardReversed,
        Self::BackwardReversed,
    ];
}

/// One direction's share of a [`Bound`]: a linear function of a node's g and two estimates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct KeyWeights {
    pub g: i64,
    /// The weight of the estimate towards the direction's target.
    pub own: i64,
    /// The weight of the estimate back to its origin.
    pub opposite: i64,
}

impl KeyWeights {
    pub(crate) const ZERO: Self = Self {
        g: 0,
        own: 0,
        opposite: 0,
    };

    /// The key of a node whose estimates are finite. Along an edge it never falls.
    #[inline(always)]
    pub(crate) const fn of(self, node: Values) -> i64 {
        self.g * node.g as i64 + self.own * node.h as i64 + self.opposite * node.h_opposite as i64
    }
}

/// A lower bound on the optimal cost: a weighted mean of the terms of lb_CU in Siag et al. (2023).
///
/// ```
/// use halfway_algorithms::Bound;
///
/// // BAE*'s bound, B4, is the mean of terms 2a and 2b.
/// assert_eq!(Bound::weighted([50, 50, 0]), Bound::numbered(4));
/// assert!(Bound::numbered(18).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    /// The sum of the weights.
    total: i64,
    /// The weight of 2a less that of 3d, and of 2b less that of 3e.
    estimates: [i64; 2],
    epsilon: i64,
}

/// There is no such [`Bound`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidBound {
    /// The number is out of range.
    #[error("the bounds are numbered from 1 to {}", Bound::COUNT)]
    Number,
    /// The weights are all zero, or too fine.
    #[error(
        "the weights must add up to between 1 and {}, in lowest terms",
        Bound::GREATEST_TOTAL
    )]
    Weights,
}

impl Bound {
    /// How many bounds the paper numbers.
    pub const COUNT: usize = 17;

    /// B1 to B17.
    pub(crate) const ALL: [Self; Self::COUNT] = Self::enumerate();

    /// f + d, whose forward key is that of A*.
    pub const B1: Self = Self::ALL[0];

    /// d + f, whose backward key is that of reverse A*.
    pub const B2: Self = Self::ALL[1];

    /// g + g + ε, which alone needs no consistency.
    pub const B3: Self = Self::ALL[2];

    /// (b + b) / 2, the bound of BAE*.
    pub const B4: Self = Self::ALL[3];

    /// (f + g + d + g + ε) / 2.
    pub const B5: Self = Self::ALL[4];

    /// (d + g + f + g + ε) / 2.
    pub const B6: Self = Self::ALL[5];

    /// (b + g + b + g + ε) / 3.
    pub const B7: Self = Self::ALL[6];

    /// Keys with weights up to this fit 63 bits on every path that a graph may have.
    const GREATEST_TOTAL: u64 = 100;

    const EMPTY: Self = Self {
        total: 0,
        estimates: [0; 2],
        epsilon: 0,
    };

    /// The paper's B`number`. B1 to B7 hold on every graph, B8 to B17 on undirected ones.
    ///
    /// # Errors
    /// If `number` is not from 1 to 17.
    pub fn numbered(number: usize) -> Result<Self, InvalidBound> {
        let bound = Self::ALL.get(number.wrapping_sub(1));
        bound.copied().ok_or(InvalidBound::Number)
    }

    /// The mean of terms 2a, 2b and 2c with these weights.
    ///
    /// # Errors
    /// If the weights are all zero, or add up to more than 100 in lowest terms.
    pub fn weighted(weights: [u32; 3]) -> Result<Self, InvalidBound> {
        let common = weights
            .into_iter()
            .map(u64::from)
            .fold(0, greatest_common_divisor)
            .max(1);
        let weights = weights.map(|weight| u64::from(weight) / common);
        if !(1..=Self::GREATEST_TOTAL).contains(&weights.iter().sum()) {
            return Err(InvalidBound::Weights);
        }
        let terms = Term::ALL.into_iter().zip(weights);
        Ok(terms.fold(Self::EMPTY, |bound, (term, weight)| {
            bound.with(term, weight as i64)
        }))
    }

    /// The numbered bounds that hold on a graph: B1 to B7, or all.
    pub(crate) fn holding_on(graph: &GraphFacts) -> &'static [Self] {
        let all: &[Self] = &Self::ALL;
        &all[..all.partition_point(|bound| graph.undirected || !bound.is_for_undirected_graphs())]
    }

    /// What the bound needs in order to hold.
    pub(crate) const fn needs(self) -> &'static [Needs] {
        if self.is_for_undirected_graphs() {
            &[Needs::Consistency, Needs::UndirectedGraph]
        } else {
            &[Needs::Consistency]
        }
    }

    /// A node's share of the bound, which `direction` minimises. From B8 on it can be negative.
    #[inline(always)]
    pub const fn key(self, direction: Direction, node: Values) -> i64 {
        self.weights(direction).of(node)
    }

    /// The bound on `graph`, for a search that asks for it before each expansion.
    pub fn rising_on(self, graph: &impl Graph) -> RisingBound {
        RisingBound {
            bound: self,
            graph: graph.facts(),
            value: 0,
            allowance: i64::MIN,
        }
    }

    #[inline(always)]
    pub(crate) const fn weights(self, direction: Direction) -> KeyWeights {
        KeyWeights {
            g: self.total,
            own: self.estimates[direction.index()],
            opposite: -self.estimates[direction.opposite().index()],
        }
    }

    /// The bound before rounding, given the sum of a forward and a backward key.
    pub(crate) fn unrounded(self, keys: i64, graph: &GraphFacts) -> f64 {
        self.numerator(keys, graph) as f64 / self.total as f64
    }

    /// The bound, given the sum of a forward and a backward key. It is rounded up to a multiple of
    /// the costs' divisor, since every path's cost is one.
    #[inline]
    pub fn value(self, keys: i64, graph: &GraphFacts) -> Cost {
        let mean = (self.numerator(keys, graph).max(0) as Cost).div_ceil(self.total as Cost);
        mean.next_multiple_of(graph.divisor)
    }

    /// The greatest sum of two keys whose [`value`](Self::value) is at most `cost`, which is a
    /// multiple of the divisor.
    #[inline]
    pub(crate) fn allowance(self, cost: Cost, graph: &GraphFacts) -> i64 {
        self.total.saturating_mul(cost as i64) - self.epsilon * graph.least_cost as i64
    }

    #[inline]
    fn numerator(self, keys: i64, graph: &GraphFacts) -> i64 {
        keys.saturating_add(self.epsilon * graph.least_cost as i64)
    }

    const fn is_for_undirected_graphs(self) -> bool {
        self.estimates[0] < 0 || self.estimates[1] < 0
    }

    const fn with(mut self, term: Term, weight: i64) -> Self {
        self.total += weight;
        match term {
            Term::Forward => self.estimates[0] += weight,
            Term::Backward => self.estimates[1] += weight,
            Term::Epsilon => self.epsilon += weight,
            Term::ForwardReversed => self.estimates[0] -= weight,
            Term::BackwardReversed => self.estimates[1] -= weight,
        }
        self
    }

    /// The mean of the terms in `subset`, whose highest bit stands for the first term.
    const fn mean_of(subset: usize) -> Self {
        let (mut bound, mut term) = (Self::EMPTY, 0);
        while term < Term::ALL.len() {
            let is_member = subset >> (Term::ALL.len() - 1 - term) & 1;
            bound = bound.with(Term::ALL[term], is_member as i64);
            term += 1;
        }
        bound
    }

    /// The mean of each subset in which no two terms cancel, in the paper's order: those for any
    /// graph first, then by size, then alphabetically.
    const fn enumerate() -> [Self; Self::COUNT] {
        const SIZES: i64 = Term::ALL.len() as i64;
        let (mut bounds, mut found) = ([Self::EMPTY; Self::COUNT], 0);
        let mut pass = 0;
        while pass < 2 * SIZES {
            let (is_undirected, size) = (pass >= SIZES, pass % SIZES + 1);
            let mut subset = 1 << SIZES;
            while subset > 0 {
                subset -= 1;
                let mean = Self::mean_of(subset);
                let left = mean.estimates[0].abs() + mean.estimates[1].abs() + mean.epsilon;
                let is_due = mean.total == size && mean.is_for_undirected_graphs() == is_undirected;
                if is_due && left == size {
                    bounds[found] = mean;
                    found += 1;
                }
            }
            pass += 1;
        }
        assert!(found == Self::COUNT);
        bounds
    }
}

/// A [`Bound`] whose two keys never fall, so that it is only worked out when it rises.
#[derive(Clone, Copy, Debug)]
pub struct RisingBound {
    bound: Bound,
    graph: GraphFacts,
    value: Cost,
    /// Two keys that add up to no more than this do not raise the value.
    allowance: i64,
}

impl RisingBound {
    /// The bound for the least forward and backward keys, or its earlier value if that is higher.
    #[inline(always)]
    pub fn of(&mut self, forward: Cost, backward: Cost) -> Cost {
        self.of_sum((forward + backward) as i64)
    }

    #[inline(always)]
    pub(crate) fn of_sum(&mut self, keys: i64) -> Cost {
        if keys > self.allowance {
            self.value = self.bound.value(keys, &self.graph);
            self.allowance = self.bound.allowance(self.value, &self.graph);
        }
        self.value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_subsets_give_the_formulas_of_section_3() {
        let (g, own, opposite) = (10_000, 100, 1);
        let (f, d, rf, rd) = (g + own, g - opposite, g - own, g + opposite);
        let b = f + d;
        // The forward key, the backward key, the multiple of ε and the denominator.
        let formulas = [
            (f, d, 0, 1),
            (d, f, 0, 1),
            (g, g, 1, 1),
            (b, b, 0, 2),
            (f + g, d + g, 1, 2),
            (d + g, f + g, 1, 2),
            (b + g, b + g, 1, 3),
            (rf, rd, 0, 1),
            (rd, rf, 0, 1),
            (f + rd, rf + d, 0, 2),
            (rf + d, f + rd, 0, 2),
            (rf + g, rd + g, 1, 2),
            (rd + g, rf + g, 1, 2),
            (rf + rd, rf + rd, 0, 2),
            (f + rd + g, rf + d + g, 1, 3),
            (rf + d + g, f + rd + g, 1, 3),
            (rf + rd + g, rf + rd + g, 1, 3),
        ];
        let generated = Bound::ALL.map(|bound| {
            let [forward, backward] = Direction::BOTH.map(|side| {
                bound.key(
                    side,
                    Values {
                        g: 10_000,
                        h: 100,
                        h_opposite: 1,
                    },
                )
            });
            (forward, backward, bound.epsilon, bound.total)
        });
        assert_eq!(generated, formulas);
        assert_eq!(Bound::holding_on(&GraphFacts::default()), &Bound::ALL[..7]);
    }

    #[test]
    fn values_are_rounded_up_to_the_divisor_and_agree_with_the_allowance() {
        let mut graph = GraphFacts::default();
        (graph.least_cost, graph.divisor) = (6, 3);
        assert_eq!(Bound::B4.value(13, &graph), 9);
        for bound in Bound::ALL {
            let keys = bound.allowance(30, &graph);
            assert_eq!(bound.value(keys, &graph), 30);
            assert_eq!(bound.value(keys + 1, &graph), 33);
        }
    }
}
