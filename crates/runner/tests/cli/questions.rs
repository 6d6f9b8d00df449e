//! Effort by the length of the query, tails, parameters, and repeating an experiment.

use crate::support::{Row, Sandbox, assert_has, column, read_csv, stderr};

const ROADS: &str = "algorithms = ['dijkstra', 'bae']
[[benchmarks]]
label = 'R'
domain = { name = 'road', nodes = 600 }
instances = { rank = 6 }
";

fn cells(sandbox: &Sandbox) -> Vec<Row> {
    read_csv(&sandbox.path("out/x/cells.csv"))
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn dijkstra_expands_as_many_nodes_as_the_rank_of_the_goal() {
    let sandbox = Sandbox::with(ROADS);
    sandbox.run("");
    let rows = sandbox.rows();
    let blind: Vec<_> = rows
        .iter()
        .filter(|row| row["algorithm"] == "dijkstra")
        .collect();
    assert_eq!(blind.len(), 6 * 10);
    assert_eq!(
        [&blind[8]["instance"], &blind[8]["group"]],
        ["0:256", "256"]
    );
    for row in blind {
        // Ties at the goal's distance may fall either way.
        assert!(
            (number(row, "expanded") - number(row, "group")).abs() <= 2.0,
            "{row:?}"
        );
    }
    assert_has(&sandbox.read("out/x/groups-r.svg"), ">Dijkstra rank<");
    assert_has(&sandbox.read("out/x/groups.md"), "| 512 |");

    let grid = Sandbox::with(&ROADS.replace(
        "'road', nodes = 600",
        "'grid', width = 12, height = 12, maps = 2",
    ));
    grid.run("");
    assert!(
        grid.rows()
            .iter()
            .all(|row| row["status"] == "solved" && !row["group"].is_empty())
    );
    let puzzle = Sandbox::with(&ROADS.replace("'road', nodes = 600", "'pancake', size = 5"));
    assert_has(
        &stderr(&puzzle.halfway("run x.toml").code(2)),
        "no queries by rank",
    );
}

#[test]
fn a_scenarios_bucket_is_its_group() {
    let sandbox = Sandbox::with(
        "algorithms = ['astar']\n[[benchmarks]]\ndomain = 'grid'\ninstances = { file = 'm.scen' }",
    );
    sandbox.write("m.map", "type octile\nheight 1\nwidth 6\nmap\n......\n");
    sandbox.write(
        "m.scen",
        "version 1\n0 m.map 6 1 0 0 1 0 1\n1 m.map 6 1 0 0 5 0 5\n",
    );
    sandbox.run("");
    assert_eq!(column(&sandbox.rows(), "group"), ["0", "1"]);
}

#[test]
fn a_table_shows_the_statistic_that_it_is_asked_for() {
    let table = |name| {
        format!(
            "[[report.tables]]\nname = '{name}'\nmetrics = ['expanded']\nalgorithms = ['bae']\nstatistic = '{name}'\n"
        )
    };
    let sandbox = Sandbox::with(
        &(ROADS.replace("rank = 6", "random = 101")
            + &["median", "p95", "p99", "max"].map(table).concat()),
    );
    sandbox.run("");
    let mut counts: Vec<u64> = (sandbox.rows().iter().skip(1).step_by(2))
        .map(|row| row["expanded"].parse().unwrap())
        .collect();
    counts.sort_unstable();
    assert_eq!(
        column(&cells(&sandbox), "value"),
        [50, 95, 99, 100].map(|rank| counts[rank].to_string())
    );
    assert_has(
        &sandbox.read("out/x/p95.md"),
        "95th percentiles over all instances",
    );
}

const WEIGHTS: &str =
    "algorithms = ['bae', { name = 'wbae', weight = [1.5, 2, 3], lambda = [0.5, 1, 2] }]
[[benchmarks]]
label = 'P'
domain = { name = 'pancake', size = 8 }
instances = { random = 6 }
[[report.tables]]
name = 'grid'
metrics = ['expanded']
rows = ['algorithm.weight']
columns = ['algorithm.lambda']
[[report.plots]]
name = 'heat'
kind = 'heatmap'
x = 'weight'
y = 'lambda'
";

#[test]
fn a_sweep_is_laid_out_by_its_parameters_and_survives_an_invalid_corner() {
    let sandbox = Sandbox::with(WEIGHTS);
    sandbox.run("");
    let rows = sandbox.rows();
    let corner = [
        "algorithm.name",
        "algorithm.weight",
        "algorithm.lambda",
        "status",
    ]
    .map(|name| &*rows[3][name]);
    assert_eq!(corner, ["wbae", "1.5", "2", "not_applicable"]);
    assert!(rows[0]["algorithm.weight"].is_empty() && !rows[0].contains_key("domain.size"));
    assert_eq!(
        rows.iter().filter(|row| row["status"] == "solved").count(),
        6 * 9
    );
    assert_eq!(cells(&sandbox).len(), 10);
    assert_has(
        &sandbox.read("out/x/grid.md"),
        "| Algorithm | Weight | Lambda 0.5 | Lambda 1 | Lambda 2 |",
    );
    let heat = sandbox.read("out/x/heat.svg");
    for part in [">Weight<", ">Lambda<", ">N/A<", "Not drawn: bae"] {
        assert_has(&heat, part);
    }
    let hopeless = Sandbox::with(&WEIGHTS.replace("[0.5, 1, 2]", "[4, 5]"));
    assert_has(&stderr(&hopeless.halfway("run x.toml").code(2)), "x.toml:1");
    let mistyped = Sandbox::with(&WEIGHTS.replace("'algorithm.weight'", "'algorithm.wieght'"));
    let message = stderr(&mistyped.halfway("run x.toml").code(2));
    assert!(
        message.contains("x.toml:9") && message.contains("algorithm.weight"),
        "{message}"
    );
}

#[test]
fn a_report_ends_with_what_repeats_it() {
    let sandbox = Sandbox::with(WEIGHTS);
    sandbox.run("--seed 7 --jobs 2");
    let seventh = sandbox.rows();
    let report = sandbox.read("out/x/report.md");
    for part in [
        "halfway run x.toml --seed 7",
        "2 jobs",
        "Landmark Heuristics for the Pancake Problem",
    ] {
        assert_has(&report, part);
    }
    assert_eq!(
        sandbox.manifest()["call"]["date"].as_str().unwrap().len(),
        10
    );
    let bibliography = sandbox.read("out/x/references.bib");
    assert!(bibliography.contains("@inproceedings{alcazar2020,") && !bibliography.contains("Hart"));

    sandbox.run("");
    assert_ne!(sandbox.rows(), seventh);
    sandbox.write("x.toml", format!("seed = 7\n{WEIGHTS}"));
    assert_has(&sandbox.run(""), "0 runs made");
    assert_eq!(sandbox.rows(), seventh);
}

#[test]
fn a_copy_of_a_built_in_experiment_runs_under_its_own_name() {
    let sandbox = Sandbox::new();
    sandbox
        .halfway("init mine.toml --from siag-2023-table-2")
        .success();
    assert_has(&sandbox.read("mine-printed.csv"), "GAP-2");
    let plan = sandbox.halfway("run mine.toml --dry-run").success();
    assert!(crate::support::stdout(&plan).starts_with("mine: "));
    for again in [
        "mine.toml --from league",
        "league.toml --from league",
        "other.toml --from leage",
    ] {
        sandbox.halfway(&format!("init {again}")).code(2);
    }
}
