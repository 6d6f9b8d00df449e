//! The instances of Wilt and Ruml.

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::wilt2013::{self, Cities};
use halfway_graphs::{Direction, Graph};

use crate::citynav::arcs;

#[test]
fn streets_lead_to_the_first_places_and_to_the_nearest() {
    const PLACES: u32 = 40;
    let (network, query) = Cities::new(12, PLACES as usize).unwrap().instance(3);
    assert_eq!(network.id(query.start) / PLACES, 0);
    assert_eq!(network.id(query.goal) / PLACES, 11);
    let point = |id| network.coordinates().unwrap()[network.node(id).index()];
    let length = |from, to| {
        let [dx, dy] = [0, 1].map(|axis| f64::from(point(from)[axis] - point(to)[axis]));
        dx.hypot(dy)
    };
    let all = arcs(&network, Direction::Forward);
    assert_eq!(all, arcs(&network, Direction::Backward));
    for from in 0..network.node_count() {
        let hub = from - from % PLACES;
        let others = (hub..hub + PLACES).filter(|&to| to != from);
        let by_length = |a: &u32, b: &u32| length(from, *a).total_cmp(&length(from, *b));
        let mut expected: Vec<_> = others.clone().take(5).collect();
        expected.sort_by(by_length);
        expected[0] = others.min_by(by_length).unwrap();
        expected.push(hub + (from + 1) % PLACES);
        expected.sort_unstable();

        let leaving = all.iter().filter(|arc| arc.0 == from);
        let (streets, highways): (Vec<_>, Vec<_>) =
            leaving.partition(|arc| arc.1 / PLACES == from / PLACES);
        let heads = streets.iter().map(|arc: &&(u32, u32, u64)| arc.1);
        assert_eq!(heads.collect::<Vec<_>>(), expected);
        for &(_, to, cost) in streets {
            let length = length(from, to);
            assert!((length..1.1 * length + 1.0).contains(&(cost as f64)));
        }
        assert_eq!(highways.len(), if from == hub { 6 } else { 0 });
        for &(_, to, cost) in highways {
            assert!(to.is_multiple_of(PLACES) && cost as f64 > length(from, to));
        }
    }
}

#[test]
fn the_smallest_countries_are_built_and_impossible_ones_refused() {
    for (cities, places) in [(1, 1), (1, 3), (3, 1), (2, 6)] {
        let (network, _) = Cities::new(cities, places).unwrap().instance(0);
        assert_eq!(network.index_bound(), Some(cities * places));
    }
    assert!(Cities::new(0, 5).is_err() && Cities::new(100_000, 100_000).is_err());
}

#[test]
fn a_tower_takes_its_pegs_from_the_seed() {
    // Java's `nextInt(4)` gives 2, 3, 0, 2, 2 from the seed 0.
    let puzzle = Hanoi::new(5).unwrap();
    let query = wilt2013::hanoi_query(puzzle, 0);
    assert_eq!(puzzle.display(query.start), "(0) 4 (1) 5 2 1 (2) (3) 3");
}
