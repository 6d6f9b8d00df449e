//! WBAE*: BAE* with a weight on the heuristic, and another on its error.

use halfway_graphs::{Cost, Direction, Graph, greatest_common_divisor};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use crate::engine::{BothWays, Closed, KeyOrder, Label, Meter, Policy, Pruning, TwoWay, Values};
use crate::{DirectionRule, Explored, Guarantee, Limit, Needs, Problem, Search, Weight};

/// Keys stop here, so that two can be added.
const WIDEST_KEY: Cost = 1 << 62;

/// The factor λ of [`Wbae`], by itself or in terms of the weight W.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Lambda {
    /// A number from 0 to W, with at most six decimals.
    Number(f64),
    /// 1 / W².
    InverseSquare,
    /// 1 / W.
    Inverse,
    /// W.
    Weight,
}

impl From<f64> for Lambda {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

/// The [`Lambda`] would break the guarantee, or is too fine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("lambda is a number from 0 to the weight, with at most six decimals")]
#[non_exhaustive]
pub struct InvalidLambda;

/// WBAE* (Shperberg, Morad, Siag, Felner and Atzmon 2025), from a second-hand definition. The sides
/// take turns. With W = λ = 1 it is [`Bae`](crate::Bae).
///
/// - **Key:** g + W·h + λ·d, with h raised to at least the least edge cost. Ties are broken as
///   [`Ties`](crate::Ties) says.
/// - **Stops** when the mean of the two least keys, rounded up to a multiple of W times the costs'
///   divisor, reaches the incumbent. It gives up with [`Limit::KeyWidth`] at a key that needs more
///   than 62 bits as a whole number.
/// - **Prunes** as BAE* does, and reopens no node.
/// - **Needs** a consistent heuristic. **Guarantees** a path of at most W times the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wbae {
    weight: Weight,
    /// 1, W and λ, scaled alike to whole numbers.
    factors: [u64; 3],
}

impl Wbae {
    /// WBAE* with W = `weight`.
    ///
    /// # Errors
    /// If `lambda` is a number below 0, above the weight or with more than six decimals.
    pub fn new(weight: Weight, lambda: Lambda) -> Result<Self, InvalidLambda> {
        let (p, q) = weight.fraction();
        let (above, below) = match lambda {
            Lambda::InverseSquare => (q * q, p * p),
            Lambda::Inverse => (q, p),
            Lambda::Weight => (p, q),
            Lambda::Number(number) => {
                let millionths = (number * 1e6).round() as u64;
                let is_exact = (number * 1e6 - millionths as f64).abs() < 1e-6;
                if !is_exact || millionths > p * 1_000_000 / q {
                    return Err(InvalidLambda);
                }
                (millionths, 1_000_000)
            }
        };
        let factors = [q * below, p * below, q * above];
        let common = factors.into_iter().fold(0, greatest_common_divisor);
        Ok(Self {
            weight,
            factors: factors.map(|factor| factor / common),
        })
    }
}

impl Policy for Wbae {
    #[inline(always)]
    fn key(&self, _: Direction, node: Values) -> Cost {
        let [one, weight, lambda] = self.factors.map(u128::from);
        let [g, h, d] = [node.g, node.h, node.d()].map(u128::from);
        (one * g + weight * h + lambda * d).min(WIDEST_KEY.into()) as Cost
    }

    fn raises_h_to_epsilon(&self) -> bool {
        true
    }

    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }

    fn pruning(&self) -> Pruning {
        Pruning::AtIncumbent
    }

    fn selects(&self, opposite: Label) -> bool {
        !opposite.is_closed()
    }
}

impl Search for Wbae {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn guarantee(&self, _heuristic: &HeuristicFacts) -> Guarantee {
        self.weight.guarantee()
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        if self.weight == Weight::ONE {
            meter.lower_bound(0);
        }
        let ([one, weight, lambda], divisor) = (self.factors, problem.graph.facts().divisor);
        let keys = KeyOrder::rising_if(self.weight == Weight::ONE, one + weight + 2 * lambda);
        let mut search = TwoWay::new(problem, *self, keys, DirectionRule::Alternate, meter)?;
        while let Some(BothWays([forward, backward])) = search.best_nodes() {
            let mean_over_w = (forward.key + backward.key)
                .div_ceil(2 * weight)
                .next_multiple_of(divisor);
            if search.is_proved_within(self.weight, self.weight.key(0, mean_over_w)) {
                break;
            }
            if forward.key.max(backward.key) == WIDEST_KEY {
                return Err(Limit::KeyWidth);
            }
            search.expand(search.choose_direction())?;
        }
        Ok(search.best_path())
    }
}
