//! `halfway export`. What it writes is read again, and must give the same costs.

use serde_json::Value;

use crate::support::{Sandbox, assert_has, column, read_csv, stdout};

fn config(domain: &str, instances: &str) -> String {
    format!(
        "algorithms = ['dijkstra']\n[[benchmarks]]\nlabel = 'B'\n\
         domain = {{ name = {domain} }}\ninstances = {{ {instances} }}\n"
    )
}

fn costs(sandbox: &Sandbox) -> Vec<String> {
    sandbox.run("--jobs 1");
    let rows = sandbox.rows();
    rows.iter().map(|row| row["cost"].clone()).collect()
}

#[test]
fn exported_files_hold_the_same_problems() {
    for (domain, again, file) in [
        ("'pancake', size = 6", None, "graph.txt"),
        ("'pancake', size = 6", None, "instances.csv"),
        ("'hanoi', disks = 4", None, "graph.txt"),
        ("'topspin', size = 6", None, "graph.txt"),
        (
            "'hanoi', disks = 3, goal = '(1) 3 1 (2) 2'",
            Some("'hanoi', disks = 3"),
            "instances.csv",
        ),
        (
            "'tiles', width = 3, height = 2, goal = 'blank-last'",
            None,
            "graph.txt",
        ),
        ("'grid', width = 30", Some("'grid'"), "graph.map.scen"),
        (
            "'road', nodes = 200",
            Some("'road', graph = 'e/B/graph.gr', coordinates = 'e/B/graph.co'"),
            "graph.p2p",
        ),
        (
            "'lattice', family = 'maze', side = 9",
            Some("'lattice', file = 'e/B/graph.lattice'"),
            "graph.p2p",
        ),
    ] {
        // Each generated lattice has one instance.
        let count = if domain.contains("family") { 1 } else { 4 };
        let sandbox = Sandbox::with(&config(domain, &format!("random = {count}")));
        let printed = stdout(&sandbox.halfway("export x.toml --to e").success());
        assert_has(&printed, &format!("B: {count} instance"));
        let expected = costs(&sandbox);
        let again = config(again.unwrap_or(domain), &format!("file = 'e/B/{file}'"));
        sandbox.write("x.toml", again);
        assert_eq!(costs(&sandbox), expected, "{domain}");
    }
}

#[test]
fn nodes_keep_their_names_and_costs_their_units() {
    let sandbox = Sandbox::with(&config("'road', graph = 'g.csv'", "file = 'q.csv'"));
    let roads = "from,to,cost\nYork,\"Hull, port\",61\nLeeds,York,38.05\n";
    sandbox.write("g.csv", roads);
    sandbox.write("q.csv", "start,goal\nLeeds,\"Hull, port\"\n");
    sandbox.halfway("export x.toml --to e").success();
    for (file, expected) in [
        ("graph.csv", roads),
        ("graph.names", "York\nLeeds\nHull, port\n"),
        ("graph.gr", "p sp 3 2\na 1 3 6100\na 2 1 3805\n"),
        ("graph.p2p", "p aux sp p2p 1\nq 2 3\n"),
        ("instances.csv", "id,start,goal\n0,Leeds,\"Hull, port\"\n"),
    ] {
        assert_eq!(sandbox.read(&format!("e/B/{file}")), expected);
    }
    let request: Value = serde_json::from_str(&sandbox.read("e/B/requests.jsonl")).unwrap();
    assert_eq!(request["names_file"], "graph.names");
    assert_eq!(request["scale"], 100);
    let again = config(
        "'road', graph = 'e/B/graph.csv'",
        "file = 'e/B/instances.csv'",
    );
    sandbox.write("x.toml", again);
    assert_eq!(costs(&sandbox), ["99.05"]);
}

#[test]
fn each_benchmark_has_a_folder_of_its_own_with_the_instances_that_are_run() {
    let sandbox = Sandbox::with(
        r"algorithms = [{ name = 'command', run = ['./not-yet-written'] }]
[[benchmarks]]
label = '../maps'
domain = { name = 'grid', width = 20, maps = 3 }
instances = { random = 6 }
ids = [0, 2, 3]
[[benchmarks]]
label = 'Maps!'
domain = { name = 'robot', width = 10 }
instances = { random = 1 }
",
    );
    sandbox.halfway("export x.toml --to e").success();
    let rows = read_csv(&sandbox.path("e/maps/instances.csv"));
    assert_eq!(column(&rows, "id"), ["0", "2", "3"]);
    let files = ["graph-0.map", "graph-2.map", "graph-0.map"];
    assert_eq!(column(&rows, "file"), files);
    assert!(!sandbox.path("e/maps/graph-1.map").exists());
    assert_has(&sandbox.read("e/Maps-2/graph.map"), "height 10\nwidth 10");
}
