//! Expansions a second: A* against the peer, and the other searches against A*.

use halfway_algorithms::{AStar, Bae, Problem, Search};
use halfway_graphs::{Cost, Graph};
use halfway_heuristics::Heuristic;

use crate::peer;
use crate::scoreboard::{Scoreboard, Target, timed};
use crate::workloads::{Visitor, Workload};

/// One algorithm's work on a whole workload.
#[derive(Clone, Copy)]
struct Work {
    total_cost: Cost,
    expanded: u64,
    seconds: f64,
}

impl Work {
    fn measure<P: Copy>(problems: &[P], solve: impl Fn(P) -> (Cost, u64)) -> Self {
        let add = |sum: (Cost, u64), one: (Cost, u64)| (sum.0 + one.0, sum.1 + one.1);
        let ((total_cost, expanded), seconds) = timed(|| {
            problems
                .iter()
                .map(|&problem| solve(problem))
                .fold((0, 0), add)
        });
        Self {
            total_cost,
            expanded,
            seconds,
        }
    }

    fn of<G: Graph, H: Heuristic<G::State>>(
        search: &impl Search,
        problems: &[Problem<'_, G, H>],
    ) -> Self {
        Self::measure(problems, |problem| {
            let outcome = search.solve(problem).unwrap();
            (outcome.cost().unwrap(), outcome.counts.expanded)
        })
    }

    fn millions_a_second(self) -> f64 {
        self.expanded as f64 / self.seconds / 1e6
    }

    /// The ratio of the two rates, and the figures behind it.
    fn against(self, other: Self) -> (f64, String) {
        assert_eq!(
            self.total_cost, other.total_cost,
            "the two disagree on a cost"
        );
        let (rate, other_rate) = (self.millions_a_second(), other.millions_a_second());
        let detail = format!(
            "{rate:.2} against {other_rate:.2} million a second; {:.3} s against {:.3} s",
            self.seconds, other.seconds
        );
        (rate / other_rate, detail)
    }
}

pub struct Rates<'a>(pub &'a mut Scoreboard);

impl Visitor for Rates<'_> {
    fn visit<G: Graph, H: Heuristic<G::State>>(
        &mut self,
        workload: Workload,
        problems: &[Problem<'_, G, H>],
    ) {
        let astar = std::cell::LazyCell::new(|| Work::of(&AStar::new(), problems));
        let mut compare = |what: &str, target, work: &dyn Fn() -> (Work, Work)| {
            let name = format!("{}: {what}", workload.name());
            if self.0.wants(&name) {
                let (ours, other) = work();
                let (ratio, detail) = ours.against(other);
                self.0.add(&name, ratio, target, &detail);
            }
        };

        let times_the_peer = match workload {
            Workload::Tiles => 6.0,
            Workload::Pancakes => 8.0,
            Workload::Hanoi => 10.0,
            Workload::Dao => 4.5,
            Workload::Roads => 2.5,
        };
        compare(
            "A* rate / `pathfinding`'s",
            Target::AtLeast(times_the_peer),
            &|| (*astar, Work::measure(problems, peer::astar)),
        );

        macro_rules! against_astar {
            ($name:literal, $search:expr, $target:expr) => {
                compare(concat!($name, " rate / A*'s"), $target, &|| {
                    (Work::of(&$search, problems), *astar)
                })
            };
        }
        against_astar!("BAE*", Bae::default(), Target::AtLeast(0.7));
    }
}
