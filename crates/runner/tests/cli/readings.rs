//! Files that are easily misread give the right cost, or a refusal that names the cause. They are
//! those of `fixtures/files/doubtful`.

use assert_cmd::assert::{Assert, OutputAssertExt};

use crate::own_files::{case, field};
use crate::support::{Sandbox, assert_has, column, stderr, stdout};

/// The domain `road` with its parameters after `graph=`, a start and a goal, the cost and the path.
#[rustfmt::skip]
const READ: &[(&str, &str, &str, &str, &str)] = &[
    ("space-in-id.csv", "1", "3", "70", "1 2 3"),
    ("space-in-id.csv,columns.from=from_node_id,columns.to=to_node_id,columns.cost=length", "1", "3", "70", "1 2 3"),
    ("gephi-type-undirected.csv", "Ash", "Birch", "3", "Ash Dale Cedar Birch"),
    ("reverse-cost.csv", "1", "2", "2", "1 3 2"),
    ("reverse-cost-minus-one.csv", "1", "2", "2", "1 3 2"),
    ("oneway-column.csv,undirected=true", "B", "A", "9", "B A"),
    ("oneway-column.csv", "A", "B", "2", "A C B"),
    ("cytoscape-key-for-node.graphml", "a", "c", "2", "a b c"),
    ("cytoscape-key-for-node.graphml,columns.cost=weight", "a", "c", "2", "a b c"),
    ("hashtag-names.csv", "ann", "bob", "2", "ann #rust bob"),
    ("tiny-costs.csv", "A", "D", "0.0000009", "A D"),
    ("seven-decimals.csv", "A", "C", "0.0000026", "A C"),
    ("yed-labels.graphml", "Ash", "Birch", "12", "Ash Birch"),
    ("igraph-names.graphml", "Ash", "Birch", "2", "Ash Birch"),
    ("igraph-names.graphml", "n0", "n1", "2", "Ash Birch"),
    ("character-reference.graphml", "a", "b", "1.5", "a b"),
    ("inf-cost.csv", "A", "B", "2", "A C B"),
    ("unsigned.mtx", "1", "3", "5", "1 2 3"),
    ("size-in-comment.mtx", "1", "3", "2", "1 2 3"),
    ("counts-on-two-lines.txt", "0", "2", "0.75", "0 1 2"),
    ("units-row.csv", "1", "3", "7", "1 2 3"),
    ("r-write-table.txt", "5", "7", "4", "5 6 7"),
    ("r-exponent-id.csv", "99999", "100001", "2", "99999 100000 100001"),
    ("pandas-index.csv", "5", "7", "2", "5 6 7"),
    ("networkx-tuples.txt", "(0, 0)", "(1, 1)", "5", "(0, 0)"),
    ("networkx-commas.csv", "Leeds", "Hull", "99.5", "Leeds York Hull"),
    ("net.tntp", "1", "3", "7", "1 2 3"),
    ("net.tntp,format=edge-list,columns.from=1,columns.to=2,columns.cost=4", "1", "3", "7", "1 2 3"),
    ("no-constraints.graph", "1", "4", "2", "1 2 4"),
    ("cost-with-unit.csv", "A", "C", "100", "A B C"),
    ("says-undirected.txt", "2", "1", "1", "2 1"),
    // Each of these has the key that its refusal names.
    ("pandas-numbered-header.csv,header=true", "0", "2", "99.5", "0 1 2"),
    ("pandas-numbered-header.csv,header=false", "0", "2", "63", "0 1 2"),
    ("three-by-three.txt,format=edge-list", "0", "1", "9", "0 1"),
    ("german-thousands.csv,decimal=\",\"", "A1", "B1", "1250", "A1 B1"),
    ("german-thousands.csv,decimal=.", "A1", "B1", "1.25", "A1 B1"),
    ("max-weight.csv,columns.cost=Entfernung", "A", "C", "100", "A B C"),
    ("speed-column.csv,columns.cost=false", "A", "C", "2", "A B C"),
    ("alike-ends.csv,undirected=true", "B", "A", "1", "B A"),
    ("alike-ends.csv,undirected=false", "B", "A", "100", "B C A"),
];

/// A domain, and what its refusal says.
#[rustfmt::skip]
const REFUSED: &[(&str, &[&str])] = &[
    ("road:graph=adjacency-pairs.txt", &["adjacency list"]),
    ("road:graph=networkx.adjlist", &["adjacency list"]),
    ("road:graph=networkx-multiline.adjlist", &["adjacency list"]),
    ("road:graph=matrix-names.csv", &["dense matrix"]),
    ("road:graph=three-by-three.txt", &["dense matrix", "format = "]),
    ("road:graph=speed-column.csv", &["`speed_km_h`", "columns.cost"]),
    ("road:graph=max-weight.csv", &["`Entfernung` and `max_weight`", "columns.cost"]),
    ("road:graph=first-row-spaces.txt", &["line 1:", "double quotes"]),
    ("road:graph=pandas-numbered-header.csv", &["line 1:", "header = true"]),
    ("road:graph=repeated-entry.mtx", &["row 1 and column 2 is given twice"]),
    ("road:graph=german-thousands.csv", &["line 2:", "`1.250`", "decimal = "]),
    ("road:graph=blank-cost.csv", &["line 4: the cost is missing"]),
    ("road:graph=late-length.txt", &["line 1: the cost is missing, but the edge on line"]),
    ("road:graph=alike-ends.csv", &["`city1` and `city2`", "undirected = true"]),
    ("grid:map=corner.map", &["`octile-corner`", "use a map of the type `octile`"]),
    ("grid:map=cube.3dmap", &["voxel maps"]),
];

const EIGHT: &str = "tiles:width=3,height=3";

fn solve(sandbox: &Sandbox, domain: &str, rest: &[&str]) -> Assert {
    let mut command = sandbox.command("solve");
    command.args(["--domain", domain]).args(rest).assert()
}

#[test]
fn graphs_give_their_costs_and_paths() {
    let sandbox = case("doubtful");
    for (graph, start, goal, cost, path) in READ {
        let query = ["--start", start, "--goal", goal];
        let solved = solve(&sandbox, &format!("road:graph={graph}"), &query).success();
        assert_eq!(
            ["cost", "path"].map(|name| field(&solved, name)),
            [*cost, *path],
            "{graph}"
        );
    }
}

#[test]
fn a_doubtful_file_is_refused_with_its_cause() {
    let sandbox = case("doubtful");
    for (domain, causes) in REFUSED {
        let refusal = stderr(&solve(&sandbox, domain, &[]).code(2));
        for cause in *causes {
            assert_has(&refusal, cause);
        }
    }
}

#[test]
fn queries_boards_and_scenarios_give_their_costs() {
    let (sandbox, last) = (case("doubtful"), format!("{EIGHT},goal=blank-last"));
    for (domain, rest, cost) in [
        (
            "road:graph=od-graph.csv",
            &["--instances", "file=od-queries.csv"][..],
            "10",
        ),
        (
            &last,
            &["--instances", "file=boards-size-and-count.txt"],
            "1",
        ),
        (&last, &["--instances", "file=board-dot-blank.txt"], "1"),
        (&last, &["--start", "1 2 3 4 5 6 7 _ 8"], "1"),
        (
            "grid",
            &["--instances", "file=two-maps.scen", "--id", "1"],
            "1",
        ),
        (
            "grid",
            &["--instances", "file=scenarios/big/a.map.scen"],
            "2",
        ),
        (
            "grid",
            &["--instances", "file=scenarios/mapf/scen-even/b-even-1.scen"],
            "2",
        ),
    ] {
        assert_eq!(
            field(&solve(&sandbox, domain, rest).success(), "cost"),
            cost,
            "{rest:?}"
        );
    }
    let one_map = solve(
        &sandbox,
        "grid:map=one.map",
        &["--instances", "file=two-maps.scen"],
    );
    assert_has(&stderr(&one_map.code(2)), "several maps");
}

#[test]
fn a_scenario_of_several_maps_keeps_the_order_of_its_rows() {
    let sandbox = case("doubtful");
    sandbox.write(
        "s.scen",
        "0 two.map 0 0 2 0 2\n0 one.map 0 0 1 0 1\n0 two.map 0 0 0 1 1\n",
    );
    sandbox.write(
        "x.toml",
        "algorithms = ['astar']\n[[benchmarks]]\ndomain = 'grid'\ninstances.file = 's.scen'",
    );
    sandbox.run("");
    assert_eq!(column(&sandbox.rows(), "instance"), ["0", "1", "2"]);
    assert_eq!(column(&sandbox.rows(), "cost"), ["2", "1", "1"]);
}

#[test]
fn a_board_that_leads_to_both_usual_goals_needs_one() {
    let sandbox = case("doubtful");
    for given in [
        ["--start", "1 2 3 4 5 6 7 0 8"],
        ["--instances", "file=board-dot-blank.txt"],
    ] {
        let refusal = stderr(&solve(&sandbox, EIGHT, &given).code(2));
        assert_has(&refusal, "goal = \"blank-first\"");
        assert_has(&refusal, "goal = \"blank-last\"");
        for (goal, cost) in [("blank-first", "21"), ("blank-last", "1")] {
            let solved = solve(&sandbox, &format!("{EIGHT},goal={goal}"), &given);
            assert_eq!(field(&solved, "cost"), cost);
        }
    }
    // Generated boards know their goal, and a 15-puzzle leads to only one.
    solve(&sandbox, EIGHT, &[]).success().stderr("");
    let fifteen = ["--start", "1 0 2 3 4 5 6 7 8 9 10 11 12 13 14 15"];
    solve(&sandbox, "tiles", &fifteen).success().stderr("");
}

#[test]
fn a_typed_query_is_refused_with_its_true_cause() {
    let sandbox = case("doubtful");
    for (domain, start, cause) in [
        (
            "pancake:size=3",
            "-3 1 2",
            "--start: expected a whole number, found `-3`",
        ),
        ("road:graph=od-graph.csv", "1", "--start needs --goal"),
        ("grid:map=one.map", "0,0", "--start needs --goal"),
    ] {
        assert_has(
            &stderr(&solve(&sandbox, domain, &["--start", start]).code(2)),
            cause,
        );
    }
}

#[test]
fn no_path_passes_through_a_zone() {
    let sandbox = Sandbox::new();
    let head = "<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 4\n<END OF METADATA>";
    sandbox.write(
        "n.tntp",
        format!("{head}\n1 3 9 1 ;\n3 2 9 1 ;\n2 4 9 1 ;\n3 4 9 5 ;"),
    );
    for (start, goal, cost, path) in [
        ("1", "4", "6", "1 3 4"),
        ("1", "2", "2", "1 3 2"),
        ("2", "4", "1", "2 4"),
        ("2", "2", "0", "2"),
    ] {
        sandbox.write("q.csv", format!("{start},{goal}"));
        for query in [
            &["--start", start, "--goal", goal][..],
            &["--instances", "file=q.csv", "--algorithm", "bae"],
        ] {
            let solved = solve(&sandbox, "road:graph=n.tntp", query);
            assert_eq!(
                ["cost", "path"].map(|name| field(&solved, name)),
                [cost, path]
            );
        }
    }
}

#[test]
fn the_reading_is_shown_and_kept() {
    let sandbox = case("doubtful");
    let reading = "space-in-id.csv: edge-list, directed, 4 nodes, 4 arcs; from `from_node_id`, \
                   to `to_node_id`, cost `length`; ignored `link_id` and `name`";
    let solved = solve(&sandbox, "road:graph=space-in-id.csv", &[]);
    assert_has(&stdout(&solved), reading);
    let domain = "{ name = 'road', graph = 'space-in-id.csv' }";
    sandbox.write(
        "x.toml",
        format!("algorithms = ['astar']\n[[benchmarks]]\ndomain = {domain}\ninstances.random = 1"),
    );
    assert_has(&stdout(&sandbox.halfway("run x.toml --dry-run")), reading);
    sandbox.run("");
    for file in ["manifest.json", "report.html"] {
        assert_has(&sandbox.read(&format!("out/x/{file}")), reading);
    }
}

#[test]
fn the_smallest_costs_reach_the_results() {
    let sandbox = Sandbox::with(
        "algorithms = ['bae']\n[[benchmarks]]\ninstances.file = 'q.csv'\ndomain = { name = 'road', graph = 'g.csv' }",
    );
    sandbox.write("g.csv", "1,2,1e-15\n2,3,2.5e-15\n1,3,4e-15");
    sandbox.write("q.csv", "1,3");
    sandbox.run("");
    assert_eq!(column(&sandbox.rows(), "cost"), ["0.0000000000000035"]);
}
