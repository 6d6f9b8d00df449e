//! Building R2R's table, against the paper's way: one Dijkstra a region.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use halfway_graphs::network::{Network, Node};
use halfway_graphs::{Cost, Direction, Graph, INFINITE};
use halfway_heuristics::{BuildOptions, Heuristic, Regions};

use crate::figures::{Figures, Target, timed};
use crate::workloads::new_york;

/// Each plain search covers the whole graph, so a few tell the time of all.
const SAMPLED_REGIONS: usize = 24;

pub fn measure(figures: &mut Figures) {
    let network = std::cell::LazyCell::new(new_york);
    let one_thread = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    for count in [1118, 5592] {
        let name = format!("New York: one Dijkstra a region / R2R's build, {count} regions");
        if figures.wants(&name)
            && let Some(network) = &*network
        {
            let (ours, plain) = one_thread.install(|| seconds(network, count));
            let detail = format!(
                "{ours:.2} s against {plain:.1} s, scaled from {SAMPLED_REGIONS} regions; one thread"
            );
            figures.add(&name, plain / ours, Target::AtLeast(4.0), &detail);
        }
    }
}

/// The time of the whole build, and that of the plain searches alone.
fn seconds(network: &Network, count: usize) -> (f64, f64) {
    let options = BuildOptions::default();
    let (regions, ours) =
        timed(|| Regions::build(network, network.nodes(), count, &options).unwrap());
    let sample = (0..SAMPLED_REGIONS).map(|place| place * count / SAMPLED_REGIONS);
    let (rows, plain) = timed(|| {
        let rows = sample
            .clone()
            .map(|region| plain_row(network, &regions, region));
        rows.collect::<Vec<_>>()
    });
    let heuristic = regions.heuristic(network, network.query(0, 0));
    for (member, row) in rows {
        let agrees =
            |node: Node| heuristic.between(member, node) == row[regions.region(node.index())];
        assert!(
            network.nodes().all(agrees),
            "the two disagree on a distance"
        );
    }
    (ours, plain * count as f64 / SAMPLED_REGIONS as f64)
}

/// A node of `region`, and the region's distance to each other.
fn plain_row(network: &Network, regions: &Regions, region: usize) -> (Node, Vec<Cost>) {
    let mut distances = vec![INFINITE; network.nodes().len()];
    let mut row = vec![INFINITE; regions.count()];
    let mut queue = BinaryHeap::new();
    for node in network
        .nodes()
        .filter(|node| regions.region(node.index()) == region)
    {
        distances[node.index()] = 0;
        queue.push(Reverse((0, node)));
    }
    let Reverse((_, member)) = *queue.peek().unwrap();
    while let Some(Reverse((distance, node))) = queue.pop() {
        if distance == distances[node.index()] {
            let entry = &mut row[regions.region(node.index())];
            *entry = distance.min(*entry);
            network.neighbours(node, Direction::Forward, |edge| {
                if distance + edge.cost < distances[edge.to.index()] {
                    distances[edge.to.index()] = distance + edge.cost;
                    queue.push(Reverse((distance + edge.cost, edge.to)));
                }
            });
        }
    }
    (member, row)
}
