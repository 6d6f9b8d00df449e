//! Every search on every input, through `Harness::run_afresh`.

use std::collections::BTreeMap;

use halfway::{Count, Run};

use crate::Bench;
use crate::inputs::{self, Costs, Floor, Shape};
use crate::ratios::{Against, ROUNDS, Ratios};

/// A test makes sure that this suite has every algorithm of `halfway list`.
const REGRESSION: &str = include_str!("../../../../configs/regression.toml");
/// The search with which all others are compared.
const SIBLING: &str = "bae(side=alternate)";
/// Fewer nodes a query say more of a search's set-up than of its rate.
const LEAST_NODES_FOR_A_RATE: f64 = 500.0;

const FAR: &str = "instances = { random = 1 }\nlimits = { expansions = 40_000, seconds = 0.08 }";
const NEAR_QUERIES: u32 = 12;
const NEAR_LIMITS: &str = "limits = { expansions = 100, seconds = 0.003 }";

/// Generated domains: a name, the domain with `N` for its size, the heuristic, and two sizes. Those of
/// puzzles lie on either side of a change in how a state is packed, and the others are tenfold apart.
const DOMAINS: [(&str, &str, &str, [u32; 2]); 12] = [
    (
        "pancakes, 16 and 17",
        "name = 'pancake', size = N",
        "name = 'gap', ignore = 2",
        [16, 17],
    ),
    (
        "pancakes, 30 and 40",
        "name = 'pancake', size = N",
        "name = 'gap'",
        [30, 40],
    ),
    (
        "tiles, 16 and 20 cells",
        "name = 'tiles', width = N",
        "name = 'manhattan'",
        [4, 5],
    ),
    (
        "tiles, 25 and 30 cells",
        "name = 'tiles', width = N, height = 5",
        "name = 'manhattan'",
        [5, 6],
    ),
    (
        "heavy tiles",
        "name = 'tiles', width = N, costs = 'heavy'",
        "name = 'manhattan'",
        [3, 4],
    ),
    (
        "Hanoi, 12 and 17 disks",
        "name = 'hanoi', disks = N",
        "name = 'zero'",
        [12, 17],
    ),
    (
        "TopSpin",
        "name = 'topspin', size = N",
        "name = 'pdb', disks = 4",
        [12, 16],
    ),
    (
        "roads",
        "name = 'road', nodes = N",
        "name = 'euclidean'",
        [20_000, 200_000],
    ),
    (
        "cities",
        "name = 'citynav', cities = N, places = 100",
        "name = 'euclidean'",
        [100, 1000],
    ),
    (
        "rooms",
        "name = 'grid', width = N, moves = 4",
        "name = 'manhattan'",
        [316, 1000],
    ),
    (
        "lattice",
        "name = 'lattice', family = 'random', dimensions = 3, side = N",
        "name = 'manhattan'",
        [20, 43],
    ),
    (
        "robot",
        "name = 'robot', width = N, blocked = 0.1",
        "name = 'top-speed'",
        [20, 63],
    ),
];

pub fn measure(bench: &Bench, ratios: &mut Ratios) {
    let mut compare = |name: &str, benchmark: &dyn Fn(usize) -> String| {
        if bench.wants(name) {
            add_ratios(
                name,
                &[0, 1].map(|size| rates(bench, &benchmark(size))),
                ratios,
            );
        }
    };
    for (name, domain, heuristic, sizes) in DOMAINS {
        compare(name, &|size| {
            let domain = domain.replace('N', &sizes[size].to_string());
            format!("domain = {{ {domain} }}\nheuristic = {{ {heuristic} }}\n{FAR}")
        });
    }
    for floor in Floor::ALL {
        let side = |size: usize| [632, 2000][size];
        let domain = |size| {
            let file = bench.write("floor.map", &floor.map(side(size), bench.seed));
            format!("domain = {{ name = 'grid', map = {file} }}")
        };
        compare(&format!("{floor:?} map, far"), &|size| {
            format!("{}\n{FAR}", domain(size))
        });
        compare(&format!("{floor:?} map, near"), &|size| {
            let scenario = inputs::near_cells("floor.map", side(size), NEAR_QUERIES, bench.seed);
            let file = bench.write("floor.scen", &scenario);
            format!(
                "{}\ninstances = {{ file = {file}, check_lengths = false }}\n{NEAR_LIMITS}",
                domain(size)
            )
        });
    }
    // Each shape meets three kinds of cost, and the seed decides which.
    for (turn, shape) in (bench.seed.0 as usize % 4..).zip(Shape::ALL) {
        let kinds = [
            ("zero", false),
            ("{ name = 'alt', landmarks = 4 }", false),
            ("zero", true),
        ];
        for (turn, (heuristic, is_near)) in (turn..).zip(kinds) {
            let costs = Costs::ALL[turn % 4];
            let guide = if heuristic == "zero" {
                "no heuristic"
            } else {
                "landmarks"
            };
            let reach = if is_near { "near" } else { "far" };
            compare(
                &format!("{shape:?} graph, {costs:?} costs, {guide}, {reach}"),
                &|size| {
                    let edges = shape.edges([40_000, 400_000][size], costs, bench.seed);
                    let graph = bench.write("graph.csv", &inputs::edge_list(&edges));
                    let pairs = bench.write(
                        "pairs.csv",
                        &inputs::near_pairs(&edges, NEAR_QUERIES, bench.seed),
                    );
                    let near = format!("instances = {{ file = {pairs} }}\n{NEAR_LIMITS}");
                    format!(
                        "domain = {{ name = 'road', graph = {graph}, undirected = true }}\nheuristic = {}\n{}",
                        heuristic.replace("zero", "'zero'"),
                        if is_near { &near } else { FAR }
                    )
                },
            );
        }
    }
}

/// What one search did on one input.
#[derive(Clone, Copy, Default)]
struct Rate {
    seconds: f64,
    nodes: f64,
    queries: f64,
}

impl Rate {
    fn add(&mut self, run: &Run<'_>) {
        let rejected = [Count::RejectedByOwnBound, Count::RejectedByOppositeBound];
        let rejected: u64 = rejected
            .into_iter()
            .filter_map(|count| run.count(count))
            .sum();
        // A vertex cover has only the second count.
        let expanded = run.expanded().or(run.count(Count::Necessary));
        if let Some((seconds, expanded)) = run.processor_seconds().zip(expanded) {
            self.seconds += seconds;
            self.nodes += (expanded + rejected).max(1) as f64;
            self.queries += 1.0;
        }
    }

    fn seconds_a_node(self) -> f64 {
        self.seconds / self.nodes
    }

    fn is_long(self) -> bool {
        self.nodes >= LEAST_NODES_FOR_A_RATE * self.queries
    }
}

/// Runs every search on `benchmark`, and returns the best round of each that applies, by its label.
fn rates(bench: &Bench, benchmark: &str) -> BTreeMap<String, Rate> {
    let (seed, algorithms) = (bench.seed.0, algorithms());
    let config = format!("seed = {seed}\nalgorithms = {algorithms}\n[[benchmarks]]\n{benchmark}");
    let experiment = bench.harness.parse(bench.path("wide.toml"), config);
    let experiment = experiment.unwrap_or_else(|error| panic!("{error}"));
    let mut best = BTreeMap::<String, Rate>::new();
    for _ in 0..ROUNDS {
        let results = bench
            .harness
            .run_afresh(&experiment)
            .unwrap_or_else(|error| panic!("{error}"));
        for run in results.errors() {
            eprintln!(
                "  ERROR in {}: {}",
                run.algorithm(),
                run.message().unwrap_or_default()
            );
        }
        let mut round = BTreeMap::<String, Rate>::new();
        for run in results.runs() {
            round
                .entry(run.algorithm().to_owned())
                .or_default()
                .add(&run);
        }
        for (label, rate) in round.into_iter().filter(|(_, rate)| rate.seconds > 0.0) {
            let known = best.entry(label).or_insert(rate);
            if rate.seconds_a_node() < known.seconds_a_node() {
                *known = rate;
            }
        }
    }
    best
}

/// The regression suite's algorithms, and each that only some of its benchmarks have.
fn algorithms() -> toml::Value {
    let suite: toml::Table = REGRESSION.parse().unwrap();
    let name = |entry: &toml::Value| entry.get("name").unwrap_or(entry).clone();
    let mut algorithms = suite["algorithms"].as_array().unwrap().clone();
    let benchmarks = suite["benchmarks"].as_array().unwrap().iter();
    let lists =
        benchmarks.flat_map(|each| ["algorithms", "more_algorithms"].map(|key| each.get(key)));
    for entry in lists.flatten().flat_map(|list| list.as_array().unwrap()) {
        if !algorithms.iter().any(|known| name(known) == name(entry)) {
            algorithms.push(entry.clone());
        }
    }
    algorithms.into()
}

fn add_ratios(input: &str, [small, large]: &[BTreeMap<String, Rate>; 2], ratios: &mut Ratios) {
    let sibling = large[SIBLING];
    for (label, &rate) in large {
        let others = [
            (Against::Sibling, Some(&sibling)),
            (Against::Smaller, small.get(label)),
        ];
        for (against, other) in others {
            // Where the two did very different work, the shorter one's set-up would decide.
            let is_alike = |other: &&Rate| {
                (rate.is_long() && other.is_long())
                    || (0.3..3.0).contains(&(rate.nodes / other.nodes))
            };
            if let Some(&other) = other.filter(is_alike) {
                ratios.add(
                    against,
                    label,
                    input,
                    [rate, other].map(Rate::seconds_a_node),
                );
            }
        }
    }
}
