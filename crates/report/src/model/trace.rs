//! How the lower bounds rose during a search.

use serde::{Deserialize, Serialize};

/// A trace has the bounds at 0%, 2%, … 100% of the search.
pub(crate) const STEPS: usize = 50;
/// A recorder holds between half of this and this many samples of a long search.
const CAPACITY: usize = 2048;

/// The bounds B1, B2, … as fractions of the optimal cost, at even steps of a search's progress.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct BoundTrace {
    /// By step, then by bound.
    pub(crate) steps: Vec<Vec<f32>>,
}

/// Makes a [`BoundTrace`] of a search of any length in constant memory.
#[derive(Clone, Debug, Default)]
pub struct BoundRecorder {
    samples: Vec<Vec<f64>>,
    last: Vec<f64>,
    seen: u64,
    halvings: u32,
}

impl BoundRecorder {
    /// Takes the bounds before an expansion. Infinite ones, of an exhausted side, are ignored.
    pub fn push(&mut self, bounds: &[f64]) {
        if !bounds.iter().all(|bound| bound.is_finite()) {
            return;
        }
        if self.seen.trailing_zeros() >= self.halvings {
            if self.samples.len() == CAPACITY {
                self.samples = self.samples.drain(..).step_by(2).collect();
                self.halvings += 1;
            }
            self.samples.push(bounds.to_vec());
        }
        self.seen += 1;
        bounds.clone_into(&mut self.last);
    }

    /// The trace, unless no bounds were seen or `optimal_cost` is 0.
    pub fn finish(self, optimal_cost: u64) -> Option<BoundTrace> {
        if self.seen == 0 || optimal_cost == 0 {
            return None;
        }
        let fraction = |bound: &f64| ((bound / optimal_cost as f64 * 1e4).round() / 1e4) as f32;
        let steps = (0..STEPS as u64)
            .map(|step| (step * (self.seen - 1) / STEPS as u64) >> self.halvings)
            .map(|index| &self.samples[index as usize])
            .chain([&self.last])
            .map(|bounds| bounds.iter().map(fraction).collect())
            .collect();
        Some(BoundTrace { steps })
    }
}
