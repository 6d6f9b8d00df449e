//! Timing two searches on the same problems.
//!
//! The speed of a shared machine drifts by the second. So the two take turns on small parts of the
//! work, which puts both under the same drift, and the round with the median ratio counts.

use halfway_graphs::Cost;

use crate::figures::thread_time;

/// The most parts into which the problems are cut.
const PARTS: usize = 32;
const MOST_ROUNDS: usize = 9;
/// After three rounds, no more are started beyond this many seconds.
const ENOUGH_SECONDS: f64 = 3.0;
/// A round that takes this long has averaged the drift by itself.
const LONG_ROUND_SECONDS: f64 = 10.0;

/// One search's work in a round.
#[derive(Clone, Copy, Default)]
struct Work {
    total_cost: Cost,
    expanded: u64,
    seconds: f64,
}

impl Work {
    fn millions_a_second(self) -> f64 {
        self.expanded as f64 / self.seconds / 1e6
    }
}

/// The work of both sides. Each method gives a figure for the first, and the figures behind it.
#[derive(Clone, Copy, Default)]
pub struct Comparison([Work; 2]);

impl Comparison {
    pub fn rate_ratio(self) -> (f64, String) {
        let [rate, other_rate] = self.0.map(Work::millions_a_second);
        let [seconds, other_seconds] = self.0.map(|work| work.seconds);
        let detail = format!(
            "{rate:.2} against {other_rate:.2} million a second; {seconds:.3} s against {other_seconds:.3} s"
        );
        (rate / other_rate, detail)
    }

    pub fn time_ratio(self) -> (f64, String) {
        (self.0[0].seconds / self.0[1].seconds, self.rate_ratio().1)
    }

    pub fn seconds(self) -> (f64, String) {
        (self.0[0].seconds, self.rate_ratio().1)
    }

    fn total_seconds(self) -> f64 {
        self.0[0].seconds + self.0[1].seconds
    }
}

/// Each of the `sides` solves a problem, and returns its cost and the expansions made.
pub fn comparison<P: Copy>(problems: &[P], sides: [&dyn Fn(P) -> (Cost, u64); 2]) -> Comparison {
    let mut rounds = vec![round(problems, sides)];
    let mut spent = rounds[0].total_seconds();
    let most = if spent > LONG_ROUND_SECONDS {
        1
    } else {
        MOST_ROUNDS
    };
    while rounds.len() < most && (rounds.len() < 3 || spent < ENOUGH_SECONDS) {
        let next = round(problems, sides);
        spent += next.total_seconds();
        rounds.push(next);
    }
    rounds.sort_by(|a, b| a.time_ratio().0.total_cmp(&b.time_ratio().0));
    rounds[rounds.len() / 2]
}

fn round<P: Copy>(problems: &[P], sides: [&dyn Fn(P) -> (Cost, u64); 2]) -> Comparison {
    let mut comparison = Comparison::default();
    for part in problems.chunks(problems.len().div_ceil(PARTS)) {
        for (work, solve) in comparison.0.iter_mut().zip(sides) {
            let before = thread_time();
            for &problem in part {
                let (cost, expanded) = solve(problem);
                work.total_cost += cost;
                work.expanded += expanded;
            }
            work.seconds += thread_time().saturating_sub(before).as_secs_f64();
        }
    }
    let [first, second] = comparison.0;
    assert_eq!(
        first.total_cost, second.total_cost,
        "the two disagree on a cost"
    );
    comparison
}
