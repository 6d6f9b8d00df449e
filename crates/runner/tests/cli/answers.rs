//! Right answers are given, and wrong ones are caught.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{
    Row, SMALL, Sandbox, assert_has, column, in_crate, listed, public_data, read_csv, stderr,
    unsealed,
};

/// Runs `algorithms` on rows of `graph,start,goal,cost`, whose graphs are in `folder`.
fn assert_costs(algorithms: &str, folder: &Path, expected: &[Row]) {
    let sandbox = Sandbox::new();
    let mut by_graph: BTreeMap<&str, Vec<&Row>> = BTreeMap::new();
    for row in expected {
        by_graph.entry(&row["graph"]).or_default().push(row);
    }
    let mut config = format!("algorithms = [{algorithms}]\nlimits = {{ expansions = 100_000 }}\n");
    for (graph, rows) in &by_graph {
        let mut queries = format!("p aux sp p2p {}\n", rows.len());
        for row in rows {
            writeln!(queries, "q {} {}", row["start"], row["goal"]).unwrap();
        }
        sandbox.write(&format!("{graph}.p2p"), queries);
        let file = folder.join(graph);
        writeln!(
            config,
            "[[benchmarks]]\nlabel = '{graph}'\ndomain = {{ name = 'road', graph = '{}' }}\n\
             instances = {{ file = '{graph}.p2p' }}",
            file.display()
        )
        .unwrap();
    }
    sandbox.write("x.toml", config);
    sandbox.run("");
    let rows = sandbox.rows();
    assert!(rows.len() >= expected.len());
    for row in rows {
        let cost = &by_graph[&*row["benchmark"]][row["instance"].parse::<usize>().unwrap()]["cost"];
        let has_path = cost.parse::<u64>().is_ok();
        match &*row["status"] {
            "solved" if row["alpha"] == "1" => assert_eq!(&row["cost"], cost, "{row:?}"),
            "solved" => {
                let [found, least] = [&row["cost"], cost].map(|text| text.parse::<u64>().unwrap());
                assert!(found >= least, "{row:?}");
            }
            "unreachable" => assert!(!has_path, "{row:?}"),
            // Without a table of states, a search cannot tell that it has seen them all.
            "expansion_limit" => {
                assert!(!has_path && row["algorithm"].contains("idastar"), "{row:?}");
            }
            status => {
                assert_eq!(status, "not_applicable", "{row:?}");
                assert!(is_unmet_on_these_graphs(&row), "{row:?}");
            }
        }
    }
}

/// Whether a run was refused for the lack of something that a plain network can lack.
fn is_unmet_on_these_graphs(row: &Row) -> bool {
    let needs: &[&str] = match row["algorithm"].split(['(', ' ']).next() {
        Some("ff" | "fff") => &["axis-parallel"],
        Some("jps") => &["eight moves"],
        Some("idbihs") => &["zero-cost"],
        Some("pem-bae" | "pem-mm" | "pem-astar" | "astar-necessary") => &["cost 1", "undirected"],
        Some("tb") if row["algorithm"].contains("17") => &["undirected"],
        Some("mvc-gmx-cu") => &["undirected"],
        _ => &[],
    };
    needs.iter().any(|need| row["message"].contains(need))
}

#[test]
fn every_algorithm_answers_the_awkward_graphs() {
    let tables = listed("algorithms").into_iter();
    let table = |(name, table): (String, String)| match name.as_str() {
        "tb" => format!("{{ {table}, bound = [1, 4, 7, 17] }}"),
        _ => format!("{{ {table} }}"),
    };
    let tables: Vec<String> = tables.map(table).collect();
    let folder = in_crate("tests/cli/fixtures/cases");
    assert_costs(
        &tables.join(", "),
        &folder,
        &read_csv(&folder.join("expected.csv")),
    );
}

#[test]
fn costs_on_rome_and_dc_equal_the_reference() {
    let Some((data, reference)) = public_data("the costs on Rome and DC") else {
        return;
    };
    let expected = read_csv(&reference.join("road-costs.csv"));
    assert_costs(
        "'dijkstra', 'reverse-astar', 'bae', 'bidijkstra', 'ch'",
        &data.join("roads"),
        &expected,
    );
}

#[test]
fn landmarks_and_regions_give_the_right_costs() {
    let pairs = [
        ("alt", &["astar", "bae", "balanced", "biastar", "nba"][..]),
        ("r2r", &["astar", "reverse-astar", "biastar"]),
    ];
    let mut tables = Vec::new();
    for (heuristic, names) in pairs {
        tables.extend(names.iter().map(|name| {
            format!(
                "{{ name = '{name}', label = '{name} {heuristic}', heuristic = '{heuristic}' }}"
            )
        }));
    }
    let check =
        |folder: &Path, costs: &Path| assert_costs(&tables.join(", "), folder, &read_csv(costs));
    let cases = in_crate("tests/cli/fixtures/cases");
    check(&cases, &cases.join("expected.csv"));
    if let Some((data, reference)) = public_data("landmarks and regions on Rome and DC") {
        check(&data.join("roads"), &reference.join("road-costs.csv"));
    }
}

#[test]
fn the_papers_instances_give_the_reference_values() {
    let Some((data, reference)) = public_data("the reference counts") else {
        return;
    };
    let benchmarks = [
        (
            "pancake-14 gap-1",
            "name = 'pancake', size = 14",
            "'gap', ignore = 1",
            "first = 5",
        ),
        (
            "hanoi-12 10+2",
            "name = 'hanoi', disks = 12",
            "'pdb', split = [10, 2]",
            "first = 2",
        ),
        (
            "korf100 manhattan",
            "name = 'tiles'",
            "'manhattan'",
            "ids = [12]",
        ),
        (
            "dao octile",
            "name = 'grid', set = 'dao', diagonal = 1.5",
            "'octile'",
            "every = 50",
        ),
        (
            "new-york time euclidean",
            "name = 'road', set = 'new-york'",
            "'euclidean'",
            "first = 3",
        ),
    ];
    let mut config = "algorithms = ['astar', 'reverse-astar']\n".to_owned();
    for (label, domain, heuristic, subset) in benchmarks {
        writeln!(
            config,
            "[[benchmarks]]\nlabel = '{label}'\ndomain = {{ {domain} }}\n\
             heuristic = {{ name = {heuristic} }}\ninstances = {{ set = 'siag2023' }}\n{subset}"
        )
        .unwrap();
    }
    let sandbox = Sandbox::with(&config);
    let mut command = sandbox.command("run x.toml --out out --data");
    command.arg(data).assert().success();
    assert_eq!(sandbox.manifest()["benchmarks"][3]["subset_of"], 3149);
    let (exact, rows) = (read_csv(&reference.join("exact.csv")), sandbox.rows());
    assert_eq!(rows.len(), 2 * (5 + 2 + 1 + 63 + 3));
    for row in rows {
        let is_same = |other: &&Row| {
            ["benchmark", "instance"]
                .iter()
                .all(|&c| other[c] == row[c])
        };
        let expected = exact.iter().find(is_same).unwrap();
        assert_eq!(row["cost"], expected["cost"], "{row:?}");
        let name = format!("{}_necessary", row["algorithm"].replace('-', "_"));
        if let Ok(necessary) = expected[&name].parse::<f64>() {
            // The reference rounds the Euclidean heuristic in its own way.
            let slack = if row["benchmark"].starts_with("new-york") {
                1e-3
            } else {
                0.0
            };
            let found: f64 = row["necessary"].parse().unwrap();
            assert!((found - necessary).abs() <= slack * necessary, "{row:?}");
        }
    }
}

#[test]
fn a_stored_cost_that_another_run_beats_is_an_error() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("--jobs 1");
    let file = &sandbox.record_files()[0];
    let text = fs::read_to_string(file).unwrap();
    fs::write(file, unsealed(&text).replacen("\"cost\":", "\"cost\":9", 1)).unwrap();
    for command in ["report out/x", "run x.toml --out out"] {
        let message = stderr(&sandbox.halfway(command).code(1));
        assert_has(&message, "astar on instance 0 of stacks: its path costs 9");
        assert_has(&message, "but bae found a path");
        assert_eq!(
            column(&sandbox.rows()[..3], "status"),
            ["error", "solved", "solved"]
        );
    }
}

#[test]
fn stated_lengths_are_checked_where_they_apply() {
    let config = "algorithms = ['astar']\n[[benchmarks]]\n\
        domain = { name = 'grid' }\ninstances = { file = 'my maps/a.scen' }";
    let sandbox = Sandbox::with(config);
    sandbox.write(
        "my maps/a.map",
        "type octile\nheight 2\nwidth 3\nmap\n...\n...\n",
    );
    sandbox.write(
        "my maps/a.scen",
        "version 1\n0 a.map 3 2 0 0 2 1 2.41421\n0 a.map 3 2 0 0 2 0 2.5\n",
    );
    let failed = sandbox.halfway("run x.toml --out out").code(1);
    assert_has(&stderr(&failed), "states a length of about 2.5");
    assert_eq!(column(&sandbox.rows(), "status"), ["solved", "error"]);
    sandbox.write("x.toml", config.replace("'grid'", "'grid', diagonal = 1.5"));
    sandbox.run("");
    assert_eq!(column(&sandbox.rows(), "cost"), ["2.5", "2"]);
}
