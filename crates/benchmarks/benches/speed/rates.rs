//! IDA* against the peer, and the time of DBBS and the covers on maps.

use halfway_algorithms::{Bae, Cover, Dbbs, IdaStar, Problem, Search};
use halfway_graphs::{Cost, Direction, Graph};
use halfway_heuristics::Heuristic;

use crate::comparison::{Comparison, comparison};
use crate::figures::{Figures, Target};
use crate::peer;
use crate::workloads::{Visitor, Workload};

/// `search` as a side of a comparison.
fn ours<G: Graph, H: Heuristic<G::State>>(
    search: impl Search,
) -> impl Fn(Problem<'_, G, H>) -> (Cost, u64) {
    move |problem| {
        let outcome = search.solve(problem).unwrap();
        (outcome.cost().unwrap(), outcome.counts.expanded)
    }
}

pub struct Rates<'a>(pub &'a mut Figures);

impl Visitor for Rates<'_> {
    fn visit<G: Graph, H: Heuristic<G::State>>(
        &mut self,
        workload: Workload,
        problems: &[Problem<'_, G, H>],
    ) {
        type Figure = fn(Comparison) -> (f64, String);
        let bae = ours(Bae::default());
        let mut add = |what: &str, target, figure: Figure, sides: [&dyn Fn(_) -> _; 2]| {
            let name = format!("{}: {what}", workload.name());
            if self.0.wants(&name) {
                let (figure, detail) = figure(comparison(problems, sides));
                self.0.add(&name, figure, target, &detail);
            }
        };
        if workload == Workload::Tiles {
            add(
                "IDA* rate / `pathfinding`'s",
                Target::AtLeast(3.0),
                Comparison::rate_ratio,
                [&ours(IdaStar::new()), &peer_idastar],
            );
        }

        let dbbs = ours(Dbbs::default());
        match workload {
            Workload::Dao => add(
                "DBBS time / BAE*'s",
                Target::AtMost(25.0),
                Comparison::time_ratio,
                [&dbbs, &bae],
            ),
            Workload::Roads => add(
                "DBBS seconds to finish",
                Target::None,
                Comparison::seconds,
                [&dbbs, &bae],
            ),
            _ => {}
        }
        if matches!(workload, Workload::Dao | Workload::Roads) {
            for (name, cover) in [("MVC(GMX)", Cover::Gmx), ("MVC(GMX_CU)", Cover::GmxCu)] {
                add(
                    &format!("{name} seconds"),
                    Target::AtMost(180.0),
                    Comparison::seconds,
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
