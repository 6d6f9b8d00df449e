//! When KKAdd searches backward, and for how long.

use halfway_graphs::{Cost, Direction};

use super::regression::Regression;
use crate::engine::{BothWays, Ratio};

/// The size of the first backward batch.
const FIRST_BATCH: u64 = 10;
/// The incremental rounds with which the adaptive rule gathers its first points, and their ratio.
const TRIAL_ROUNDS: u32 = 3;
const TRIAL_RATIO: Ratio = Ratio::TENTH;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    Fixed(u64),
    /// The same, for a backward search that never stops early.
    InFull(u64),
    Incremental(Ratio),
    Adaptive,
}

/// Deals out batches of expansions by a [`Rule`].
pub(super) struct Schedule {
    rule: Rule,
    batches: u32,
    last: Option<Direction>,
    /// By direction: the expansions dealt out, and how the least key has risen with them.
    sizes: BothWays<u64>,
    trends: BothWays<Regression>,
}

impl Schedule {
    pub(super) fn new(rule: Rule) -> Self {
        Self {
            rule,
            batches: 0,
            last: None,
            sizes: BothWays::default(),
            trends: BothWays::default(),
        }
    }

    /// The direction and size of the next batch, given each direction's least key after the last.
    pub(super) fn next_batch(&mut self, least_keys: BothWays<Cost>) -> (Direction, u64) {
        if let Some(side) = self.last {
            self.trends[side].add(self.sizes[side], least_keys[side]);
        }
        let (direction, count) = match self.rule {
            Rule::Fixed(backward) | Rule::InFull(backward) if self.batches == 0 => {
                (Direction::Backward, backward)
            }
            Rule::Fixed(_) | Rule::InFull(_) => (Direction::Forward, u64::MAX),
            Rule::Incremental(ratio) => self.in_turn(ratio),
            Rule::Adaptive if self.batches < 2 * TRIAL_ROUNDS => self.in_turn(TRIAL_RATIO),
            Rule::Adaptive => self.double_the_more_promising(),
        };
        self.batches += 1;
        self.last = Some(direction);
        let size = &mut self.sizes[direction];
        *size = size.saturating_add(count);
        (direction, count)
    }

    fn in_turn(&self, ratio: Ratio) -> (Direction, u64) {
        let backward = FIRST_BATCH.saturating_mul(2_u64.saturating_pow(self.batches / 2));
        if self.batches.is_multiple_of(2) {
            (Direction::Backward, backward)
        } else {
            (Direction::Forward, ratio.forward_for(backward))
        }
    }

    /// Doubling a search raises its least key by its trend's slope, and costs its present size.
    /// Forward wins a tie.
    fn double_the_more_promising(&self) -> (Direction, u64) {
        let [forward, backward] = Direction::BOTH.map(|side| {
            let other_size = self.sizes[side.opposite()];
            let slope = self.trends[side].slope();
            slope.saturating_mul(other_size.into())
        });
        let direction = if backward > forward {
            Direction::Backward
        } else {
            Direction::Forward
        };
        (direction, self.sizes[direction])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Direction::{Backward, Forward};

    /// The batches of a search whose least keys are `keys` of its two sizes.
    fn batches(
        rule: Rule,
        count: usize,
        keys: impl Fn([u64; 2]) -> [Cost; 2],
    ) -> Vec<(Direction, u64)> {
        let mut schedule = Schedule::new(rule);
        (0..count)
            .map(|_| schedule.next_batch(BothWays(keys(schedule.sizes.0))))
            .collect()
    }

    #[test]
    fn incremental_batches_double_and_keep_the_ratio() {
        let rule = Rule::Incremental(Ratio::new(0.01).unwrap());
        let expected = [
            (Backward, 10),
            (Forward, 990),
            (Backward, 20),
            (Forward, 1980),
        ];
        assert_eq!(batches(rule, 4, |_| [0, 0]), expected);
    }

    #[test]
    fn the_adaptive_rule_never_returns_to_a_side_that_gained_nothing() {
        let later = &batches(Rule::Adaptive, 9, |[forward, _]| [forward, 0])[6..];
        assert_eq!(later, [(Forward, 630), (Forward, 1260), (Forward, 2520)]);
    }

    #[test]
    fn the_adaptive_rule_sizes_each_side_by_its_slope() {
        // A doubling gains 4 times as much forward, so the forward search is kept 4 times as large.
        let log = |size: u64| (1000.0 * (size as f64).log2()) as Cost;
        let later = &batches(Rule::Adaptive, 10, |[f, b]| [4 * log(f), log(b)])[6..];
        let expected = [
            (Backward, 70),
            (Backward, 140),
            (Forward, 630),
            (Backward, 280),
        ];
        assert_eq!(later, expected);
    }
}
