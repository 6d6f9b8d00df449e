//! Jump point search and contraction hierarchies.

use std::fmt::Write;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{Sandbox, assert_has, column, public_data, stderr, straight_rows};

fn config(algorithms: &str, domain: &str) -> String {
    format!(
        "algorithms = [{algorithms}]\n[[benchmarks]]\ndomain = {{ {domain} }}\n\
         instances = {{ random = 1 }}\n"
    )
}

#[test]
fn each_runs_on_its_own_kind_of_graph_and_says_what_it_needs_elsewhere() {
    let domains = [
        ("name = 'grid', width = 40", Some("jps")),
        ("name = 'grid', width = 40, moves = 4", None),
        ("name = 'road', nodes = 500", Some("ch")),
        ("name = 'lattice', family = 'maze', side = 9", Some("ch")),
        ("name = 'pancake', size = 5", None),
    ];
    for (domain, applies) in domains {
        let rows = straight_rows(&config("'dijkstra', 'jps', 'ch'", domain));
        for (row, need) in rows[1..].iter().zip(["eight moves", "a network"]) {
            if applies == Some(&row["algorithm"]) {
                assert_eq!((&row["cost"], &*row["necessary"]), (&rows[0]["cost"], ""));
            } else {
                assert_eq!(row["status"], "not_applicable");
                assert!(row.values().any(|cell| cell.contains(need)), "{row:?}");
            }
        }
    }
}

#[test]
fn jump_point_search_uses_landmarks_and_no_other_heuristic() {
    let expansions = |heuristic: &str| {
        let benchmark =
            "[[benchmarks]]\ndomain = { name = 'grid', width = 150 }\ninstances = { random = 20 }";
        let rows = straight_rows(&format!(
            "algorithms = ['jps']\n{benchmark}\nheuristic = '{heuristic}'"
        ));
        let expanded = rows
            .iter()
            .map(|row| row["expanded"].parse::<u64>().unwrap());
        (column(&rows, "cost").join(" "), expanded.sum::<u64>())
    };
    let [octile, zero, alt] = ["octile", "zero", "alt"].map(expansions);
    assert_eq!(octile, zero);
    assert!(alt.0 == octile.0 && alt.1 < octile.1, "{alt:?} {octile:?}");
}

#[test]
fn their_counts_are_marked_as_not_comparable() {
    let algorithms = "'astar', 'mvc-gmx-cu', { name = 'jps', label = 'J' }, 'ch'";
    let sandbox = Sandbox::with(&config(algorithms, "name = 'grid', width = 40"));
    sandbox.run("");
    let manifest = sandbox.manifest();
    let algorithms = manifest["algorithms"].as_array().unwrap().iter();
    let marked = algorithms.filter(|each| each["other_counts"] == true);
    let labels: Vec<_> = marked.map(|each| &each["label"]).collect();
    assert_eq!(labels, ["J", "ch"]);
}

#[test]
fn jump_point_search_finds_the_lengths_that_the_dao_scenarios_state() {
    let Some((data, _)) = public_data("jump point search on DAO") else {
        return;
    };
    let sandbox = Sandbox::with(
        "algorithms = ['jps']\n[[benchmarks]]\ndomain = { name = 'grid', set = 'dao' }\n\
         instances = { set = 'siag2023' }",
    );
    let mut command = sandbox.command("run x.toml --out out --data");
    command.arg(data).assert().success();
    assert_eq!(column(&sandbox.rows(), "status"), vec!["solved"; 3149]);
}

#[test]
fn a_graph_that_does_not_contract_is_answered_with_a_note() {
    let mut clique = format!("p sp 150 {}\n", 150 * 150);
    for pair in 0..150 * 150 {
        let (tail, head) = (1 + pair / 150, 1 + pair % 150);
        writeln!(clique, "a {tail} {head} {}", 1 + pair * pair % 97).unwrap();
    }
    let domain = "name = 'road', graph = 'clique.gr'";
    let sandbox = Sandbox::with(&config("'dijkstra', 'ch'", domain));
    sandbox.write("clique.gr", clique);
    sandbox.run("");
    assert_eq!(column(&sandbox.rows(), "status"), ["solved"; 2]);
    assert_has(&sandbox.read("out/x/report.md"), "a core of 150 of its 150");
}

#[test]
fn a_hierarchy_beyond_the_memory_budget_is_refused() {
    let sandbox = Sandbox::with(&config("'ch'", "name = 'road', nodes = 1_000_000"));
    let refused = sandbox.halfway("run x.toml --out out --memory 200MiB");
    assert_has(
        &stderr(&refused.code(2)),
        "contraction hierarchy would need",
    );
}
