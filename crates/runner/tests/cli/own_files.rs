//! Users' own graphs, lists and scenarios. The files are those of `fixtures/files`.

use std::process::Command;

use assert_cmd::assert::{Assert, OutputAssertExt};

use crate::support::{Sandbox, assert_has, column, in_crate, public_data, stderr, stdout};

/// A sandbox with the files of one case.
pub fn case(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let files = in_crate("tests/cli/fixtures/files").join(name).join(".");
    let mut copy = Command::new("cp");
    copy.arg("-R")
        .arg(files)
        .arg(sandbox.path(""))
        .assert()
        .success();
    sandbox
}

/// The value in a row of what `solve` printed.
#[track_caller]
pub fn field(solved: &Assert, name: &str) -> String {
    let printed = stdout(solved);
    let value = printed
        .lines()
        .find_map(|line| line.strip_prefix(&format!("{name}  ")));
    let value = value.unwrap_or_else(|| panic!("no {name} in:\n{printed}{}", stderr(solved)));
    value.trim().to_owned()
}

#[track_caller]
fn cost(sandbox: &Sandbox, arguments: &str) -> String {
    field(
        &sandbox.halfway(&format!("solve {arguments}")).success(),
        "cost",
    )
}

#[track_caller]
fn refusal(sandbox: &Sandbox, arguments: &str) -> String {
    stderr(&sandbox.halfway(arguments).code(2))
}

fn change_config(sandbox: &Sandbox, old: &str, new: &str) {
    let config = sandbox.read("x.toml");
    assert_has(&config, old);
    sandbox.write("x.toml", config.replace(old, new));
}

#[test]
fn graphs_are_read_in_any_format_and_costs_keep_their_units() {
    let sandbox = case("edge-lists");
    for (file, expected) in [
        ("headerless.gr", "7"),
        ("plain.txt", "7"),
        ("tri.mtx", "7"),
        ("tri.graph", "7"),
        ("edges.csv", "7.75"),
        ("fractions.gr", "7.75"),
        ("undirected.col", "2"),
    ] {
        let solved = sandbox.halfway(&format!(
            "solve --domain road:graph={file} --start 1 --goal 3"
        ));
        let fields = ["cost", "path", "heuristic"].map(|name| field(&solved, name));
        assert_eq!(fields, [expected, "1 2 3", "zero"], "{file}");
    }
}

#[test]
fn towns_keep_their_names_from_tables_to_paths_and_pictures() {
    let sandbox = Sandbox::with(
        r#"algorithms = ["astar", "bae"]
[[benchmarks]]
domain = { name = "road", graph = "roads.csv", coordinates = "towns.csv", undirected = true }
instances = { file = "trips.csv" }
"#,
    );
    sandbox.write(
        "roads.csv",
        "from,to,km,minutes\nLeeds,York,38.5,45\nYork,Hull,61,70\nLeeds,Hull,103,65\n",
    );
    sandbox.write(
        "towns.csv",
        "town,lat,lon\nLeeds,53.8,-1.55\nYork,53.96,-1.08\nHull,53.74,-0.33\n",
    );
    sandbox.write("trips.csv", "start,goal\nHull,Leeds\nYork,Leeds\n");
    assert_has(
        &refusal(&sandbox, "run x.toml"),
        "columns = { cost = \"km\" }",
    );
    change_config(
        &sandbox,
        "undirected",
        "columns = { cost = \"km\" }, undirected",
    );
    sandbox.run("");
    assert_eq!(
        column(&sandbox.rows(), "cost"),
        ["99.5", "99.5", "38.5", "38.5"]
    );
    assert_has(&sandbox.read("out/x/manifest.json"), "with euclidean");

    let domain = "--domain road:graph=roads.csv,coordinates=towns.csv";
    for (columns, expected) in [
        ("columns.cost=minutes", "65"),
        ("columns={from=from,to=2,cost=km}", "99.5"),
        ("columns.cost=false", "1"),
    ] {
        let query = "--start Leeds --goal Hull --draw way.svg";
        assert_eq!(
            cost(&sandbox, &format!("{domain},{columns} {query}")),
            expected
        );
    }
    assert_has(&sandbox.read("way.svg"), "<svg");
    let typo = format!("solve {domain},columns.cost=km --start leeds --goal Hull");
    assert_has(&refusal(&sandbox, &typo), "did you mean `Leeds`?");
}

#[test]
fn missing_paths_suggest_undirected_and_the_heuristic_that_ran_is_named() {
    let sandbox = case("unreachable-hidden");
    let hint = "set undirected = true";
    assert_has(
        &stderr(&sandbox.halfway("run x.toml --out out").success()),
        hint,
    );
    let page = sandbox.read("out/x/report.html");
    assert_has(&page, hint);
    assert!(page.contains("with zero") && !page.contains("euclidean"));
    let backwards = sandbox.halfway("solve --domain road:graph=line.gr --start 4 --goal 1");
    assert_has(&stderr(&backwards), hint);

    change_config(&sandbox, "graph =", "undirected = true, graph =");
    sandbox.run("");
    assert_eq!(column(&sandbox.rows(), "cost"), ["30", "30", "20", "10"]);
    assert!(!sandbox.read("out/x/report.html").contains(hint));
}

#[test]
fn any_puzzle_takes_another_goal() {
    let sandbox = case("blank-last-goal");
    let eight = "--domain tiles:width=3,height=3 --instances file=eight.txt";
    let first = sandbox.halfway(&format!("solve {eight} --goal blank-first"));
    assert_eq!(field(&first, "goal"), "0 1 2 3 4 5 6 7 8");
    let fifteen = "--domain tiles --instances file=fifteen.txt";
    assert_has(
        &refusal(&sandbox, &format!("solve {fifteen}")),
        "goal = \"blank-last\"",
    );
    for query in [
        &format!("{eight} --goal blank-last --heuristic pdb --algorithm bae"),
        &format!("{fifteen} --goal blank-last"),
        "--domain tiles:width=2,height=2,goal=[3,1,0,2] --start 3,1,2,0",
        "--domain pancake:size=4 --start 0,1,2,3 --goal 2,1,0,3",
        "--domain hanoi:disks=2 --start (0)2,1 --goal (0)2(1)1",
        "--domain topspin:size=6 --start 0,1,2,3,4,5 --goal 0,4,3,2,1,5",
    ] {
        assert_eq!(cost(&sandbox, query), "1", "{query}");
    }
    let set = "solve --domain pancake:size=3 --instances set=siag2023 --goal 2,1,0";
    assert_has(&refusal(&sandbox, set), "has its own goal");
    let no_start = "solve --domain grid:width=9 --goal 1,1";
    assert_has(&refusal(&sandbox, no_start), "--goal needs --start");

    sandbox.write(
        "goals.csv",
        "start,goal\n1 0 2 3,0 1 2 3\n3 1 2 0,3 1 0 2\n",
    );
    let own = "--domain tiles:width=2,height=2 --heuristic pdb --instances file=goals.csv --id 1";
    assert_eq!(cost(&sandbox, own), "1");
    let contradicted = refusal(&sandbox, &format!("solve {own} --goal blank-first"));
    assert_has(&contradicted, "states another goal, `3 1 0 2`");
}

#[test]
fn lists_are_read_in_any_shape_and_their_lengths_are_checked() {
    let sandbox = case("list-with-lengths");
    let list = "--domain tiles:width=3,height=3,goal=blank-first --instances file";
    for file in [
        "trailing.txt",
        "table.txt",
        "header.csv",
        "rows.txt",
        "one-per-line.st",
    ] {
        assert_eq!(cost(&sandbox, &format!("{list}={file}")), "2", "{file}");
    }
    sandbox.write("wrong.txt", "1 2 0 3 4 5 6 7 8 4");
    let wrong = sandbox.halfway(&format!("solve {list}=wrong.txt")).code(1);
    assert_has(&field(&wrong, "message"), "states a length of 4;");
}

#[test]
fn solve_checks_a_scenarios_length_unless_told_not_to() {
    let sandbox = case("solve-skips-length");
    let query = "--domain grid --instances file=c.scen";
    let wrong = sandbox.halfway(&format!("solve {query}")).code(1);
    assert_has(&field(&wrong, "message"), "about 1.414");
    assert_has(&field(&wrong, "message"), "check_lengths = false");
    assert_eq!(cost(&sandbox, &format!("{query},check_lengths=false")), "2");
    let old = case("old-scenario");
    assert_eq!(cost(&old, "--domain grid --instances file=old.scen"), "2");
}

#[test]
fn one_benchmark_takes_a_pattern_a_folder_or_a_list_of_scenarios() {
    for files in [
        r#""town-scen/*.scen""#,
        r#""town-scen""#,
        r#"["town-scen/a.map.scen", "*/b.*.scen"]"#,
    ] {
        let sandbox = case("scenario-sets");
        change_config(&sandbox, r#""town-scen/*.scen""#, files);
        sandbox.run("");
        assert_eq!(column(&sandbox.rows(), "instance"), ["a:0", "b:0"]);
        assert_eq!(column(&sandbox.rows(), "cost"), ["2", "1"]);
    }
    let sandbox = case("scenario-sets");
    std::fs::rename(sandbox.path("town-map"), sandbox.path("elsewhere")).unwrap();
    assert_has(&refusal(&sandbox, "run x.toml"), "map_folder = ");
    let query = "--domain grid:map_folder=elsewhere --instances file=town-scen";
    assert_eq!(cost(&sandbox, &format!("{query} --id b:0")), "1");
    let none = refusal(&sandbox, "solve --domain grid --instances file=*.scen");
    assert_has(&none, "no file matches");
}

#[test]
fn a_bad_row_refuses_only_if_it_is_wanted_and_not_skipped() {
    let sandbox = case("one-blocked-row");
    sandbox.run("");
    assert_eq!(column(&sandbox.rows(), "cost"), ["2"]);
    change_config(&sandbox, "first = 1", "");
    let refused = refusal(&sandbox, "run x.toml");
    assert_has(
        &refused,
        "w.scen, line 3: the start (1, 0) is on a blocked cell",
    );
    assert!(refused.contains("bad_rows = \"skip\"") && refused.contains("w.map"));
    assert!(!refused.contains("swapped"));
    let typed = refusal(
        &sandbox,
        "solve --domain grid --instances file=w.scen --id 1",
    );
    assert_has(&typed, "line 3");

    change_config(&sandbox, "file =", "bad_rows = \"skip\", file =");
    let skipped = "1 bad row is left out";
    assert_has(
        &stderr(&sandbox.halfway("run x.toml --out out").success()),
        skipped,
    );
    assert_has(&sandbox.read("out/x/report.html"), skipped);
    assert_eq!(column(&sandbox.rows(), "cost"), ["2"]);
}

#[test]
fn a_wrong_map_is_named() {
    let sandbox = case("wrong-map-unnamed");
    let instances = "--instances file=scenarios/big/m.map.scen";
    let refused = refusal(
        &sandbox,
        &format!("solve --domain grid:map_folder=maps/small {instances}"),
    );
    assert!(
        refused.contains("maps/small/m.map") && refused.contains("map = "),
        "{refused}"
    );
    for domain in ["map=maps/big/m.map", "map_folder=maps/big"] {
        assert_eq!(
            cost(&sandbox, &format!("--domain grid:{domain} {instances}")),
            "3"
        );
    }
}

#[test]
fn printed_figures_may_have_a_title_a_separator_and_more_columns() {
    let sandbox = case("printed-extra-column");
    let plain = sandbox.read("printed.csv");
    let saved = format!("sep=;\nTable 3\n\n{}", plain.replace(',', ";"));
    for printed in [&plain, &saved] {
        sandbox.write("printed.csv", printed);
        assert_has(&sandbox.run(""), "4.67 (4 ");
    }
    sandbox.write("printed.csv", plain.replace("six", "Six"));
    assert_has(&sandbox.run(""), "\"Six\" are not used");
}

#[test]
fn the_towns_of_the_manual_give_a_path_in_one_command() {
    for page in ["../../README.md", "../../docs/graphs.md"] {
        let text = std::fs::read_to_string(in_crate(page)).unwrap();
        let mut lines = text.lines().filter(|line| line.contains("towns.csv"));
        let (write, solve) = (lines.next().unwrap(), lines.next().unwrap());
        let sandbox = Sandbox::new();
        let mut shell = sandbox.program("sh");
        let script = format!("halfway() {{ \"$BINARY\" \"$@\"; }}\n{write}\n{solve}");
        shell.env("BINARY", env!("CARGO_BIN_EXE_halfway"));
        let solved = shell.args(["-c", &script]).assert().success();
        assert_eq!(field(&solved, "cost"), "99.5");
        assert_has(&field(&solved, "path"), " York ");
    }
}

/// The costs on graphs are those that networkx finds.
#[test]
fn files_from_other_projects_give_their_costs() {
    let Some((data, _)) = public_data("files_from_other_projects_give_their_costs") else {
        return;
    };
    let sandbox = Sandbox::new();
    let (samples, mut copy) = (data.join("../samples/."), sandbox.program("cp"));
    copy.arg("-R").arg(samples).arg(".").assert().success();
    let sioux = "sioux-falls-links.csv,columns.cost=a0,coordinates=sioux-falls-nodes.csv";
    for (graph, start, goal, expected) in [
        ("headerless.gr", 1288, 2232, "400549"),
        (sioux, 1, 20, "22"),
        ("rome.graphml", 1843, 3193, "8651"),
        ("osmnx.graphml", 178_877_282, 178_877_282, "0"),
        ("foodweb.konect", 71, 123, "0.000128375"),
        ("lesmis.graph", 43, 74, "5"),
        ("chesapeake.mtx", 22, 38, "1"),
    ] {
        let query = format!("--domain road:graph={graph} --start {start} --goal {goal}");
        assert_eq!(cost(&sandbox, &query), expected, "{graph}");
    }
    let easy = "--domain tiles --instances file=korf100-with-lengths.csv --id 11";
    assert_eq!(cost(&sandbox, easy), "45");
    for (side, file, count, first) in [
        (4, "one-board.st", 1, "0 14 13 15 7 11 12 9 5 6 0 2 1 4 8"),
        (
            5,
            "korf24-with-lengths.txt",
            51,
            "id\tstart\tgoal\n1\t14 5 9 2 18 8 23 19 12",
        ),
    ] {
        let config = format!(
            "algorithms = ['astar']\n[[benchmarks]]\nlabel = 'B'\ninstances.file = '{file}'\n\
             domain = {{ name = 'tiles', width = {side}, height = {side}, goal = 'blank-first' }}"
        );
        sandbox.write("x.toml", config);
        sandbox.halfway("export x.toml --to e").success();
        let boards = sandbox.read("e/B/graph.txt");
        assert!(boards.starts_with(first) && boards.lines().count() == count);
    }
}
