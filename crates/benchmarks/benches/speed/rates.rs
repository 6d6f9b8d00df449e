//! Expansions a second: A* against the peer, and the other searches against A*.

use std::cell::LazyCell;

use halfway_algorithms::{
    AStar, Bae, Bound, Cover, Dbbs, Dvcbs, IdaStar, KkAdd, Nba, Nbs, Problem, Ratio, Search, Side,
    Tb,
};
use halfway_graphs::{Cost, Direction, Graph};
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

    /// The time itself, with that of BAE* for scale.
    fn seconds_beside(self, bae: Self) -> (f64, String) {
        assert_eq!(
            self.total_cost, bae.total_cost,
            "the two disagree on a cost"
        );
        (self.seconds, format!("BAE* takes {:.2} s", bae.seconds))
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
        let astar = LazyCell::new(|| Work::of(&AStar::new(), problems));
        let bae = LazyCell::new(|| Work::of(&Bae::default(), problems));
        let mut add = |what: &str, target, measure: &dyn Fn() -> (f64, String)| {
            let name = format!("{}: {what}", workload.name());
            if self.0.wants(&name) {
                let (figure, detail) = measure();
                self.0.add(&name, figure, target, &detail);
            }
        };
        macro_rules! against_astar {
            ($name:literal, $search:expr, $least:literal) => {
                add(
                    concat!($name, " rate / A*'s"),
                    Target::AtLeast($least),
                    &|| Work::of(&$search, problems).against(*astar),
                )
            };
        }

        let times_the_peer = match workload {
            Workload::Tiles => 6.0,
            Workload::Pancakes => 8.0,
            Workload::Hanoi => 10.0,
            Workload::Dao => 4.5,
            Workload::Roads => 2.5,
        };
        add(
            "A* rate / `pathfinding`'s",
            Target::AtLeast(times_the_peer),
            &|| astar.against(Work::measure(problems, peer::astar)),
        );
        if workload == Workload::Tiles {
            add("IDA* rate / `pathfinding`'s", Target::AtLeast(3.0), &|| {
                Work::of(&IdaStar::new(), problems).against(Work::measure(problems, peer_idastar))
            });
        }
        add("BAE* rate / A*'s", Target::AtLeast(0.7), &|| {
            bae.against(*astar)
        });
        against_astar!("NBA*", Nba, 0.7);
        against_astar!("KKAdd", KkAdd::incremental(Ratio::new(0.01).unwrap()), 0.7);
        if workload != Workload::Roads {
            against_astar!("NBS", Nbs::default(), 0.4);
            against_astar!("DVCBS", Dvcbs::new(), 0.4);
            against_astar!(
                "TB4",
                Tb::new(Bound::numbered(4).unwrap(), Side::Alternate),
                0.4
            );
            against_astar!(
                "TB7",
                Tb::new(Bound::numbered(7).unwrap(), Side::Alternate),
                0.4
            );
        }

        let dbbs = || Work::of(&Dbbs::default(), problems);
        match workload {
            Workload::Dao => add("DBBS time / BAE*'s", Target::AtMost(25.0), &|| {
                let dbbs = dbbs();
                (dbbs.seconds / bae.seconds, dbbs.against(*bae).1)
            }),
            Workload::Roads => add("DBBS seconds to finish", Target::None, &|| {
                dbbs().seconds_beside(*bae)
            }),
            _ => add("DBBS rate / A*'s", Target::AtLeast(0.4), &|| {
                dbbs().against(*astar)
            }),
        }
        if matches!(workload, Workload::Dao | Workload::Roads) {
            for (name, cover) in [("MVC(GMX)", Cover::Gmx), ("MVC(GMX_CU)", Cover::GmxCu)] {
                add(&format!("{name} seconds"), Target::AtMost(180.0), &|| {
                    Work::of(&cover, problems).seconds_beside(*bae)
                });
            }
        }
    }
}

fn peer_idastar<G: Graph, H: Heuristic<G::State>>(problem: Problem<'_, G, H>) -> (Cost, u64) {
    let peer = peer::Adapter::new(problem);
    peer.finish(pathfinding::prelude::idastar(
        &problem.query.start,
        |&state| peer.successors(state),
        |&state| problem.heuristic.estimate(state, Direction::Forward),
        |&state| state == problem.query.goal,
    ))
}
