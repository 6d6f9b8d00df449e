//! Expansions a second: A* against the peer, and the other searches against A*.

use halfway_algorithms::{
    AStar, Bae, Bound, Cover, Dbbs, Dvcbs, IdaStar, KkAdd, Nba, Nbs, Problem, Ratio, Search, Side,
    Tb,
};
use halfway_graphs::{Cost, Direction, Graph};
use halfway_heuristics::Heuristic;

use crate::duel::{Duel, duel};
use crate::peer;
use crate::scoreboard::{Scoreboard, Target};
use crate::workloads::{Visitor, Workload};

/// `search` as a side of a duel.
fn ours<G: Graph, H: Heuristic<G::State>>(
    search: impl Search,
) -> impl Fn(Problem<'_, G, H>) -> (Cost, u64) {
    move |problem| {
        let outcome = search.solve(problem).unwrap();
        (outcome.cost().unwrap(), outcome.counts.expanded)
    }
}

pub struct Rates<'a>(pub &'a mut Scoreboard);

impl Visitor for Rates<'_> {
    fn visit<G: Graph, H: Heuristic<G::State>>(
        &mut self,
        workload: Workload,
        problems: &[Problem<'_, G, H>],
    ) {
        type Figure = fn(Duel) -> (f64, String);
        let (astar, bae) = (ours(AStar::new()), ours(Bae::default()));
        let warm_up = std::sync::Once::new();
        let mut add = |what: &str, target, figure: Figure, sides: [&dyn Fn(_) -> _; 2]| {
            let name = format!("{}: {what}", workload.name());
            if self.0.wants(&name) {
                // The first search of a size pays for fresh pages, and a long duel has one round.
                warm_up.call_once(|| problems.iter().for_each(|&problem| _ = astar(problem)));
                let (figure, detail) = figure(duel(problems, sides));
                self.0.add(&name, figure, target, &detail);
            }
        };
        macro_rules! against_astar {
            ($name:literal, $search:expr, $least:literal) => {
                add(
                    concat!($name, " rate / A*'s"),
                    Target::AtLeast($least),
                    Duel::rate_ratio,
                    [&ours($search), &astar],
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
            Duel::rate_ratio,
            [&astar, &peer::astar],
        );
        if workload == Workload::Tiles {
            add(
                "IDA* rate / `pathfinding`'s",
                Target::AtLeast(3.0),
                Duel::rate_ratio,
                [&ours(IdaStar::new()), &peer_idastar],
            );
        }
        against_astar!("BAE*", Bae::default(), 0.7);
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

        let dbbs = ours(Dbbs::default());
        match workload {
            Workload::Dao => add(
                "DBBS time / BAE*'s",
                Target::AtMost(25.0),
                Duel::time_ratio,
                [&dbbs, &bae],
            ),
            Workload::Roads => add(
                "DBBS seconds to finish",
                Target::None,
                Duel::seconds,
                [&dbbs, &bae],
            ),
            _ => against_astar!("DBBS", Dbbs::default(), 0.4),
        }
        if matches!(workload, Workload::Dao | Workload::Roads) {
            for (name, cover) in [("MVC(GMX)", Cover::Gmx), ("MVC(GMX_CU)", Cover::GmxCu)] {
                add(
                    &format!("{name} seconds"),
                    Target::AtMost(180.0),
                    Duel::seconds,
                    [&ours(cover), &bae],
                );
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
