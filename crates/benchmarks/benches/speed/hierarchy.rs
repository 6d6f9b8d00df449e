//! Contraction hierarchies on New York, against the `fast_paths` crate.

use std::cell::RefCell;

use halfway_algorithms::{Ch, Limits};
use halfway_graphs::network::Node;
use halfway_graphs::{Cost, Direction, Graph, Query, Seed};
use halfway_heuristics::{BuildOptions, Hierarchy};

use crate::comparison::comparison;
use crate::figures::{Figures, Target, timed};
use crate::workloads::new_york;

pub fn measure(figures: &mut Figures) {
    let name = "New York: time of the hierarchy / `fast_paths`'s";
    let Some(network) = figures.wants(name).then(new_york).flatten() else {
        return;
    };
    let mut input = fast_paths::InputGraph::new();
    for node in network.nodes() {
        network.neighbours(node, Direction::Forward, |edge| {
            input.add_edge(node.index(), edge.to.index(), edge.cost as usize);
        });
    }
    input.freeze();
    let (hierarchy, ours) = timed(|| Hierarchy::build(&network, &BuildOptions::default()).unwrap());
    let (graph, theirs) = timed(|| fast_paths::prepare(&input));
    let detail = format!("{ours:.1} s against {theirs:.1} s");
    figures.add(
        &format!("{name}, to build"),
        ours / theirs,
        Target::AtMost(1.0),
        &detail,
    );

    let calculator = RefCell::new(fast_paths::create_calculator(&graph));
    let ours = |query| (Ch::new(&hierarchy).solve(query).cost().unwrap(), 1);
    let theirs = |Query { start, goal }: Query<Node>| {
        let path = (calculator.borrow_mut()).calc_path(&graph, start.index(), goal.index());
        (path.unwrap().get_weight() as Cost, 1)
    };
    let draw = |number| network.random_query(&mut Seed(1).instance(number));
    let queries: Vec<_> = (0..50_000).map(draw).collect();
    let (ratio, detail) = comparison(&queries, [&ours, &theirs]).time_ratio();
    figures.add(
        &format!("{name}, for 50,000 paths"),
        ratio,
        Target::AtMost(1.0),
        &detail,
    );

    let limits = Limits::default();
    let alone = |query| {
        (
            Ch::new(&hierarchy).cost(query, &limits).unwrap().unwrap(),
            1,
        )
    };
    let (ratio, detail) = comparison(&queries, [&ours, &alone]).time_ratio();
    let name = "New York: the hierarchy for the cost alone, times as fast as with the path";
    figures.add(name, ratio, Target::None, &detail);
}
