//! A* against the peer's, each in a fresh process, as a user meets them. Neither side finds memory
//! that an earlier search has touched, unless that was one of its own.

use std::process::Command;

use halfway_algorithms::{AStar, Problem, Search};
use halfway_graphs::Graph;
use halfway_heuristics::Heuristic;

use crate::figures::{Figures, Target, thread_time, warm_memory};
use crate::peer;
use crate::workloads::{Visitor, Workload};

/// Tells a child process its side and its workload.
const VARIABLE: &str = "HALFWAY_BENCH_SIDE";
const SIDES: [&str; 2] = ["ours", "peer"];

pub fn measure(figures: &mut Figures) {
    for workload in [
        Workload::Tiles,
        Workload::Pancakes,
        Workload::Hanoi,
        Workload::Dao,
        Workload::Roads,
    ] {
        let name = format!("{}: A* rate / `pathfinding`'s", workload.name());
        if !figures.wants(&name) {
            continue;
        }
        let round = |_| Some([rate(SIDES[0], workload)?, rate(SIDES[1], workload)?]);
        if let Some(mut rounds) = (0..3).map(round).collect::<Option<Vec<_>>>() {
            rounds.sort_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
            let [ours, peer] = rounds[1];
            let detail = format!("{ours:.2} against {peer:.2} million a second");
            figures.add(&name, ours / peer, Target::AtLeast(2.5), &detail);
        }
    }
}

/// In million expansions a second, or `None` without the workload's data.
fn rate(side: &str, workload: Workload) -> Option<f64> {
    warm_memory();
    let mut child = Command::new(std::env::current_exe().unwrap());
    let said = child.env(VARIABLE, format!("{side} {}", workload.name()));
    String::from_utf8(said.output().unwrap().stdout)
        .ok()?
        .trim()
        .parse()
        .ok()
}

/// If this process is such a child, prints its rate and says so.
pub fn serve_as_child() -> bool {
    let Ok(task) = std::env::var(VARIABLE) else {
        return false;
    };
    let (side, name) = task.split_once(' ').unwrap();
    let is_ours = side == SIDES[0];
    crate::workloads::visit(&mut Child { is_ours }, |workload| workload.name() == name);
    true
}

struct Child {
    is_ours: bool,
}

impl Visitor for Child {
    fn visit<G: Graph, H: Heuristic<G::State>>(
        &mut self,
        _: Workload,
        problems: &[Problem<'_, G, H>],
    ) {
        let solve = |&problem| {
            if self.is_ours {
                AStar::new().solve(problem).unwrap().counts.expanded
            } else {
                peer::astar(problem).1
            }
        };
        let before = thread_time();
        let expanded: u64 = problems.iter().map(solve).sum();
        let seconds = thread_time().saturating_sub(before).as_secs_f64();
        println!("{}", expanded as f64 / seconds / 1e6);
    }
}
