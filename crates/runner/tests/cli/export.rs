//! `halfway export`. What it writes is read again, and must give the same costs.

use serde_json::Value;

use crate::support::{Sandbox, assert_has, column, read_csv, stderr, stdout};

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
            "'hanoi', disks = 3, goal = '(1) 3 1 (2) 2'",
            Some("'hanoi', disks = 3"),
            "graph.txt",
        ),
        (
            "'tiles', width = 3, height = 3, goal = 'blank-last'",
            Some("'tiles', width = 3, height = 3"),
            "graph.txt",
        ),
        ("'tiles', width = 3, height = 3", None, "graph.txt"),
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

const ROADS: &str = "from,to,cost,surface\n=1+1,-5,61,tar\n";

/// A config whose own files are where an export to `.` would write.
fn towns() -> Sandbox {
    let sandbox = Sandbox::with(&config(
        "'road', graph = 'B/graph.csv'",
        "file = 'B/instances.csv'",
    ));
    sandbox.write("B/graph.csv", ROADS);
    sandbox.write("B/instances.csv", "start,goal\n=1+1,-5\n");
    sandbox
}

fn names_in(sandbox: &Sandbox, folder: &str) -> String {
    let entries = std::fs::read_dir(sandbox.path(folder)).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.retain(|name| !name.starts_with('.'));
    names.sort();
    names.join(" ")
}

#[test]
fn a_users_file_is_never_replaced_and_nothing_is_written_then() {
    let sandbox = towns();
    let first = "[[benchmarks]]\nlabel = 'A'\ndomain = { name = 'pancake', size = 4 }\ninstances.random = 1\n[[benchmarks]]";
    sandbox.write(
        "x.toml",
        sandbox.read("x.toml").replace("[[benchmarks]]", first),
    );
    assert_has(
        &stderr(&sandbox.halfway("export x.toml --to .").code(2)),
        "graph.csv would be replaced",
    );
    assert_eq!(sandbox.read("B/graph.csv"), ROADS);
    assert_eq!(names_in(&sandbox, "B"), "graph.csv instances.csv");
    assert!(!sandbox.path("A").exists());
}

#[test]
fn a_second_export_leaves_nothing_of_the_first_but_what_was_edited() {
    for is_of_last_release in [false, true] {
        let sandbox = towns();
        sandbox.halfway("export x.toml --to e").success();
        sandbox.write("e/B/graph.names", "edited");
        sandbox.write("e/B/notes.txt", "");
        if is_of_last_release {
            std::fs::remove_file(sandbox.path("e/B/.halfway-export")).unwrap();
        }
        sandbox.write("x.toml", config("'pancake', size = 4", "random = 1"));
        assert_has(
            &stderr(&sandbox.halfway("export x.toml --to e").success()),
            "set aside",
        );
        assert_eq!(
            names_in(&sandbox, "e/B"),
            "graph.txt instances.csv notes.txt requests.jsonl set-aside"
        );
        assert_eq!(sandbox.read("e/B/set-aside/files-1/graph.names"), "edited");
    }
}

#[test]
fn it_holds_no_absolute_path_and_no_formula() {
    let sandbox = towns();
    let mut export = sandbox.command("export --to e");
    assert!(
        export
            .arg(sandbox.path("x.toml"))
            .output()
            .unwrap()
            .status
            .success()
    );
    let request: Value = serde_json::from_str(&sandbox.read("e/B/requests.jsonl")).unwrap();
    assert_eq!(request["domain"]["graph"], "graph.csv");
    assert_eq!(
        sandbox.read("e/B/instances.csv"),
        "id,start,goal\n0,'=1+1,-5\n"
    );
    assert_eq!(sandbox.read("e/B/graph.csv"), "from,to,cost\n'=1+1,-5,61\n");
    sandbox.write("x.toml", sandbox.read("x.toml").replace("'B/", "'e/B/"));
    assert_eq!(costs(&sandbox), ["61"]);
}
