//! Random cases.

use halfway_graphs::{Cost, INFINITE, Seed};
use halfway_heuristics::HeuristicFacts;
use rand::RngExt;

use super::case::{Case, all_distances};

/// The least cost of an arc, the greatest, and a factor on both.
const COSTS: [(Cost, Cost, Cost); 8] = [
    (1, 1, 1),
    (0, 3, 1),
    (1, 9, 1),
    (2, 3, 1),
    (1, 4, 3),
    (10, 30, 1),
    (1, 1000, 1),
    (1, 5, 3_000_000_000),
];

impl Case {
    /// A graph of at least one node, directed or not and connected or not, with loops, parallel
    /// arcs, and costs that are units, small, sometimes zero, with a common divisor, or past 32
    /// bits.
    ///
    /// The heuristic is consistent between any two states: it is the distance in a copy of the graph
    /// with cheaper arcs. In half of the cases it proves dead ends, by an infinite estimate.
    pub fn consistent(nodes: u32, seed: Seed) -> Self {
        let mut random = seed.instance(nodes);
        let (least, greatest, factor) = COSTS[random.random_range(0..COSTS.len())];
        let [is_undirected, is_dense, is_narrow, proves_dead_ends] = random.random::<[bool; 4]>();
        let weakest = random.random_range(0..=8);
        let (mut arcs, mut cheaper) = (Vec::new(), Vec::new());
        for _ in 0..random.random_range(nodes..4 * nodes) {
            let (from, to) = (random.random_range(0..nodes), random.random_range(0..nodes));
            let cost = factor * random.random_range(least..=greatest);
            let eighths: Cost = random.random_range(weakest..=8);
            let twin = is_undirected.then_some((to, from));
            for (from, to) in std::iter::once((from, to)).chain(twin) {
                arcs.push((from, to, cost));
                cheaper.push((from, to, (cost * eighths + 4) / 8));
            }
        }
        let (start, goal) = (random.random_range(0..nodes), random.random_range(0..nodes));
        let mut case = Self::new(nodes, arcs, start, goal);
        (case.is_dense, case.is_narrow) = (is_dense, is_narrow);
        case.heuristic.table = all_distances(nodes, &cheaper);
        if !proves_dead_ends {
            for estimate in case.heuristic.table.iter_mut().flatten() {
                *estimate = (*estimate).min(6 * greatest * factor);
            }
        }
        case
    }

    /// The same graph, with a heuristic that is inconsistent and states a bound on its error.
    pub fn inconsistent(nodes: u32, seed: Seed) -> Self {
        let (mut case, mut random) = (Self::consistent(nodes, seed), seed.preprocessing());
        let bound = random.random_range(1..4) * case.facts().greatest_cost;
        case.heuristic.facts = HeuristicFacts::ADMISSIBLE.with_error_bound(bound);
        case.heuristic.table = all_distances(nodes, &case.arcs);
        for estimate in case.heuristic.table.iter_mut().flatten() {
            if *estimate < INFINITE {
                *estimate = estimate.saturating_sub(bound * random.random_range(0..=4) / 4);
            }
        }
        case
    }
}
