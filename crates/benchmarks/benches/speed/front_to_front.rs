//! How FFF's time for each visited vertex grows with the search.

use halfway_algorithms::{ClosestPoints, FrontToFront, Limits, Problem, Search};
use halfway_graphs::Seed;
use halfway_graphs::lattice::Family;
use halfway_graphs::network::Network;
use halfway_heuristics::Zero;

use crate::figures::{Figures, Target, timed};

const SIDE: u32 = 1200;
const VISITS: [u64; 3] = [1000, 10_000, 100_000];

pub fn measure(figures: &mut Figures) {
    let lattice = std::cell::LazyCell::new(|| {
        let random = Family::Random { density: 0.7 };
        random.generate(2, SIDE, &mut Seed(1).world()).unwrap().0
    });
    for (label, structure, target) in [
        ("k-d tree", ClosestPoints::KdTree, Target::AtMost(3.0)),
        ("range tree", ClosestPoints::RangeTree, Target::None),
    ] {
        let name = format!("lattice: FFF time a vertex at 10⁵ / at 10³, {label}");
        if figures.wants(&name) {
            let search = FrontToFront::fast().with_structure(structure);
            let [few, more, most] = VISITS.map(|visits| microseconds(search, &lattice, visits));
            let detail = format!("{few:.2}, {more:.2} and {most:.2} µs at 10³, 10⁴ and 10⁵");
            figures.add(&name, most / few, target, &detail);
        }
    }
}

/// The time for each vertex of searches along three rows, each stopped after `visits` vertices.
fn microseconds(search: FrontToFront, lattice: &Network, visits: u64) -> f64 {
    let mut limits = Limits::default();
    limits.expansions = Some(visits);
    let visit = |row: u32| {
        let query = lattice.query(row * SIDE + 10, (row + 1) * SIDE - 10);
        let outcome = search.solve_with(Problem::new(lattice, &Zero, query), &limits, None);
        outcome.unwrap().counts.expanded
    };
    // A search that ends sooner, for one because an end is cut off, says nothing about this size.
    let rows = (SIDE / 3..SIDE * 2 / 3).step_by(SIDE as usize / 24);
    let rows: Vec<u32> = rows.filter(|&row| visit(row) == visits).take(3).collect();
    assert!(!rows.is_empty(), "every search ended early");
    let (visited, seconds) = timed(|| rows.iter().map(|&row| visit(row)).sum::<u64>());
    seconds * 1e6 / visited as f64
}
