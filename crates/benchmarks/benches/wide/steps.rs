//! All that is no search: reading, preprocessing, many queries and reports, through `Harness`.

use halfway::SolveRequest;

use crate::Bench;
use crate::inputs::{self, Costs, Edge, Floor, Shape, lines};
use crate::ratios::{Against, Ratios, seconds};

const EDGES: [u32; 2] = [40_000, 400_000];
const SIDES: [u32; 2] = [316, 1000];

pub fn measure(bench: &Bench, ratios: &mut Ratios) {
    if bench.wants("readers") {
        read(bench, ratios);
    }
    if bench.wants("preprocessing") {
        prepare_graphs(bench, ratios);
        prepare_puzzles(bench, ratios);
    }
    if bench.wants("many queries") {
        answer_many(bench, ratios);
    }
    if bench.wants("reports") {
        report(bench, ratios);
    }
}

/// The time for all that comes before the first expansion.
fn seconds_to_begin(bench: &Bench, request: SolveRequest) -> f64 {
    let request = request.seed(bench.seed.0).limits("expansions=1");
    seconds(|| {
        bench
            .harness
            .solve(&request)
            .unwrap_or_else(|error| panic!("{error}"))
    })
}

/// Adds how the time for each unit grows between two `sizes`, and returns that of the larger.
fn add_growth(
    ratios: &mut Ratios,
    [work, input]: [&str; 2],
    sizes: [u32; 2],
    time: impl Fn(u32) -> f64,
) -> f64 {
    let [small, large] = sizes.map(|size| time(size) / f64::from(size));
    ratios.add(Against::Smaller, work, input, [large, small]);
    large
}

fn road(bench: &Bench, text: &str, more: &str) -> SolveRequest {
    let graph = bench.write("graph.txt", text);
    SolveRequest::new(format!("{{ name = 'road', graph = {graph}{more} }}"))
}

fn grid(bench: &Bench, floor: Floor, cells: u32) -> SolveRequest {
    let map = bench.write("floor.map", &floor.map(cells.isqrt(), bench.seed));
    SolveRequest::new(format!("{{ name = 'grid', map = {map} }}"))
}

fn graph_file(format: &str, edges: &[Edge]) -> String {
    let (nodes, count) = (inputs::node_count(edges), edges.len());
    let from_one = edges
        .iter()
        .map(|&(from, to, cost)| (from + 1, to + 1, cost));
    let spaced = |(from, to, cost)| format!("{from} {to} {cost}");
    match format {
        "CSV" => inputs::edge_list(edges),
        "CSV of names and reals" => lines("from,to,cost", edges, |(from, to, cost)| {
            format!("town {from},town {to},{}", *cost as f64 / 1e6)
        }),
        "DIMACS" => lines(&format!("p sp {nodes} {count}"), from_one, |edge| {
            format!("a {}", spaced(edge))
        }),
        "Matrix Market" => {
            let header = "%%MatrixMarket matrix coordinate integer general";
            lines(
                &format!("{header}\n{nodes} {nodes} {count}"),
                from_one,
                spaced,
            )
        }
        "METIS" => {
            let mut rows = vec![Vec::new(); nodes as usize];
            for (from, to, cost) in from_one {
                rows[from as usize - 1].push(format!("{to} {cost}"));
                rows[to as usize - 1].push(format!("{from} {cost}"));
            }
            lines(&format!("{nodes} {count} 1"), rows, |row| row.join(" "))
        }
        _ => {
            let header = "<graphml><key id='w' for='edge' attr.name='weight'/><graph edgedefault='directed'>";
            let nodes = lines(header, 0..nodes, |node| format!("<node id='{node}'/>"));
            let edge = |&(from, to, cost): &Edge| {
                format!("<edge source='{from}' target='{to}'><data key='w'>{cost}</data></edge>")
            };
            lines(&nodes, edges, edge) + "</graph></graphml>"
        }
    }
}

/// The sibling of each format is CSV.
fn read(bench: &Bench, ratios: &mut Ratios) {
    let mut csv = None;
    for format in [
        "CSV",
        "CSV of names and reals",
        "DIMACS",
        "Matrix Market",
        "METIS",
        "GraphML",
    ] {
        let names @ [work, input] = [&format!("reading {format}"), "Cube graph"];
        let each = add_growth(ratios, names, EDGES, |size| {
            let edges = Shape::Cube.edges(size, Costs::Real, bench.seed);
            seconds_to_begin(bench, road(bench, &graph_file(format, &edges), ""))
        });
        ratios.add(
            Against::Sibling,
            work,
            input,
            [each, *csv.get_or_insert(each)],
        );
    }
    add_growth(
        ratios,
        ["reading a map", "Rocky map"],
        SIDES.map(|side| side * side),
        |cells| seconds_to_begin(bench, grid(bench, Floor::Rocky, cells)),
    );
    add_growth(
        ratios,
        ["reading a scenario", "Open map"],
        [10_000, 100_000],
        |rows| {
            let file = bench.write(
                "floor.scen",
                &inputs::near_cells("floor.map", 100, rows, bench.seed),
            );
            let instances = format!("{{ file = {file}, check_lengths = false }}");
            seconds_to_begin(
                bench,
                grid(bench, Floor::Open, 100 * 100).instances(instances),
            )
        },
    );
    add_growth(
        ratios,
        ["reading puzzles", "12 pancakes"],
        [10_000, 100_000],
        |rows| {
            let stack = |row: u32| (0..12).map(move |at| ((at + row) % 12).to_string());
            bench.write(
                "stacks.txt",
                &lines("# stacks", 0..rows, |row| {
                    stack(row).collect::<Vec<_>>().join(" ")
                }),
            );
            seconds_to_begin(
                bench,
                SolveRequest::new("pancake:size=12").queries(bench.path("stacks.txt")),
            )
        },
    );
}

/// The times include reading the graph.
fn prepare_graphs(bench: &Bench, ratios: &mut Ratios) {
    let with = |request: SolveRequest, tables: &str| match tables {
        "ch" | "jps" => request.algorithm(tables),
        _ => request.heuristic(tables),
    };
    for (turn, shape) in (bench.seed.0 as usize % 4..).zip(Shape::ALL) {
        let costs = Costs::ALL[turn % 4];
        for tables in ["alt:landmarks=4", "r2r:regions=30", "ch"] {
            let names = [
                &*format!("preparing {tables}"),
                &format!("{shape:?} graph, {costs:?} costs"),
            ];
            add_growth(ratios, names, EDGES, |size| {
                let edges = inputs::edge_list(&shape.edges(size, costs, bench.seed));
                seconds_to_begin(
                    bench,
                    with(road(bench, &edges, ", undirected = true"), tables),
                )
            });
        }
    }
    for floor in Floor::ALL {
        for tables in ["alt:landmarks=4", "r2r:regions=30", "jps"] {
            let names = [&*format!("preparing {tables}"), &format!("{floor:?} map")];
            add_growth(ratios, names, SIDES.map(|side| side * side), |cells| {
                seconds_to_begin(bench, with(grid(bench, floor, cells), tables))
            });
        }
    }
}

/// Each pattern database, by its number of entries.
fn prepare_puzzles(bench: &Bench, ratios: &mut Ratios) {
    let tables = [
        (
            "tiles",
            [
                (3 * 43_680 + 3360, "split=[4,4,4,3]"),
                (3 * 524_160, "split=[5,5,5]"),
            ],
        ),
        (
            "hanoi:disks=12",
            [(1 << 18, "split=[9,3]"), (1 << 22, "split=[11,1]")],
        ),
        (
            "topspin:size=16",
            [(32_760, "disks=5"), (360_360, "disks=6")],
        ),
    ];
    for (domain, sizes) in tables {
        add_growth(
            ratios,
            ["preparing pdb", domain],
            sizes.map(|size| size.0),
            |entries| {
                let parameters = sizes[usize::from(entries > sizes[0].0)].1;
                seconds_to_begin(
                    bench,
                    SolveRequest::new(domain).heuristic(format!("pdb:{parameters}")),
                )
            },
        );
    }
}

/// The whole time for each of many near goals, but for reading the map.
fn answer_many(bench: &Bench, ratios: &mut Ratios) {
    const QUERIES: u32 = 20_000;
    let [small, large] = SIDES.map(|side| {
        let file = bench.write(
            "floor.scen",
            &inputs::near_cells("floor.map", side, QUERIES, bench.seed),
        );
        let request = grid(bench, Floor::Open, side * side);
        let all = request
            .clone()
            .instances(format!("{{ file = {file}, check_lengths = false }}"));
        let whole = seconds(|| bench.harness.solve_each(&all, drop).unwrap());
        (whole - seconds_to_begin(bench, request)) / f64::from(QUERIES)
    });
    ratios.add(
        Against::Smaller,
        "solve --queries",
        "Open map, near",
        [large, small],
    );
}

/// A sweep of weights, whose report's sibling is the making of its runs.
fn report(bench: &Bench, ratios: &mut Ratios) {
    let [small, large] = [10, 100].map(|weights| {
        let list: Vec<_> = (0..weights)
            .map(|step| 1.0 + f64::from(step) / 8.0)
            .collect();
        let config = format!(
            "algorithms = [{{ name = 'astar', weight = {list:?} }}]\n[[benchmarks]]\n\
             domain = {{ name = 'grid', width = [20, 22, 24, 26, 28], blocked = 0.2 }}\n\
             instances = {{ random = 100 }}"
        );
        let experiment = bench
            .harness
            .parse(format!("sweep-{weights}.toml"), config)
            .unwrap();
        let results = bench.harness.run(&experiment).unwrap();
        let times = [
            seconds(|| bench.harness.report(results.folder()).unwrap()),
            seconds(|| bench.harness.run_afresh(&experiment).unwrap()),
        ];
        times.map(|time| time / results.runs().len() as f64)
    });
    ratios.add(
        Against::Smaller,
        "a report",
        "100 weights",
        [large[0], small[0]],
    );
    ratios.add(
        Against::Smaller,
        "making runs",
        "100 weights",
        [large[1], small[1]],
    );
    ratios.add(Against::Sibling, "a report", "100 weights", large);
}
