//! The generator of city navigation.

use std::collections::HashSet;

use halfway_graphs::citynav::CityNav;
use halfway_graphs::network::Network;
use halfway_graphs::{Cost, Direction, Graph, Seed};

fn generate(cities: usize, places: usize, neighbours: usize, seed: u64) -> Network {
    let sizes = CityNav::new(cities, places, neighbours, 100).unwrap();
    sizes.generate(&mut Seed(seed).world())
}

/// Each arc as `(tail, head, cost)` by ids, as `direction` lists them, sorted.
pub fn arcs(network: &Network, direction: Direction) -> Vec<(u32, u32, Cost)> {
    let mut arcs = Vec::new();
    for node in network.nodes() {
        network.neighbours(node, direction, |edge| {
            let mut ends = [node, edge.to].map(|end| network.id(end));
            ends.rotate_left(direction.index());
            arcs.push((ends[0], ends[1], edge.cost));
        });
    }
    arcs.sort_unstable();
    arcs
}

#[test]
pub fn arcs_follow_the_rules() {
    let network = generate(12, 40, 5, 1);
    let unit = network.facts().scale as f64;
    let point = |id| network.coordinates().unwrap()[network.node(id).index()];
    let all = arcs(&network, Direction::Forward);
    for &(tail, head, cost) in &all {
        let [dx, dy] = [0, 1].map(|axis| f64::from(point(tail)[axis] - point(head)[axis]));
        let (length, cost) = (dx.hypot(dy), cost as f64);
        if tail / 40 == head / 40 {
            assert!(dx.abs().max(dy.abs()) < unit);
            assert!((length..1.1 * length + 3.0).contains(&cost));
        } else {
            assert_eq!((tail % 40, head % 40), (0, 0));
            assert!((0.0..1.0).contains(&(cost - length - 2.0 * unit)));
        }
    }
    for id in 0..network.node_count() {
        let leaving = all.iter().filter(|arc| arc.0 == id).count();
        let expected = if id % 40 == 0 { 10..=12 } else { 5..=6 };
        assert!(expected.contains(&leaving));
    }
    assert_eq!(all, arcs(&network, Direction::Backward));
}

#[test]
fn every_place_can_be_reached_from_every_other() {
    for (cities, places, neighbours) in [(1, 1, 5), (1, 9, 0), (9, 1, 0), (2, 2, 16), (30, 30, 1)] {
        let network = generate(cities, places, neighbours, 2);
        for direction in Direction::BOTH {
            let (mut seen, mut waiting) = (HashSet::new(), vec![network.node(0)]);
            while let Some(node) = waiting.pop() {
                if seen.insert(node) {
                    network.neighbours(node, direction, |edge| waiting.push(edge.to));
                }
            }
            assert_eq!(seen.len(), cities * places);
        }
    }
}

#[test]
fn the_seed_decides_the_network() {
    let [first, again, other] =
        [1, 1, 2].map(|seed| arcs(&generate(5, 9, 3, seed), Direction::Forward));
    assert_eq!(first, again);
    assert_ne!(first, other);
}

#[test]
fn sizes_beyond_the_limits_are_refused() {
    for [cities, places, neighbours, side] in [
        [0, 5, 5, 100],
        [5, 0, 5, 100],
        [100_000, 100_000, 5, 100],
        [usize::MAX, 2, 5, 100],
        [5, 5, 17, 100],
        [5, 5, 5, 0],
        [5, 5, 5, 10_001],
    ] {
        assert!(CityNav::new(cities, places, neighbours, side).is_err());
    }
    let widest = CityNav::new(50, 3, 16, 10_000).unwrap();
    assert_eq!(widest.generate(&mut Seed(1).world()).node_count(), 150);
}
