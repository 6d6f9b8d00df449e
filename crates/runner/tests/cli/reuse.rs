//! A resumed experiment has the rows of a fresh one, whatever has changed in between.

use crate::support::{SMALL, Sandbox, assert_has, column, read_csv, straight_rows};

#[test]
fn a_run_is_repeated_when_its_cost_becomes_known_or_unknown() {
    let config = |others: &str| {
        format!(
            "algorithms = [{others} {{ name = 'astar', known_cost = true }}]\n[[benchmarks]]\n\
             domain = {{ name = 'pancake', size = 7 }}\ninstances = {{ random = 4 }}\n"
        )
    };
    let sandbox = Sandbox::new();
    for (others, made) in [
        ("", "4 runs made"),
        ("'bae',", "8 runs made"),
        ("'bae', 'nbs',", "4 runs made"),
        ("{ name = 'bae', first = 1 },", "3 runs made"),
        ("{ name = 'bae', first = 1 },", "0 runs made"),
    ] {
        sandbox.write("x.toml", config(others));
        assert_has(&sandbox.run(""), made);
        assert_eq!(sandbox.rows(), straight_rows(&config(others)));
    }
}

#[test]
fn any_larger_budget_repeats_what_a_smaller_one_stopped() {
    let sandbox = Sandbox::with(
        "algorithms = ['dijkstra']\n[[benchmarks]]\ndomain = { name = 'pancake', size = 15 }\n\
         instances = { random = 1 }",
    );
    for (budget, made) in [
        (48, "1 run made"),
        (49, "1 run made"),
        (49, "0 runs"),
        (48, "0 runs"),
    ] {
        assert_has(&sandbox.run(&format!("--memory {budget}MiB")), made);
    }
}

#[test]
fn a_folder_named_like_that_of_earlier_builds_is_like_any_other() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.halfway("run x.toml --out earlier-builds").success();
    let again = sandbox.halfway("run x.toml --out earlier-builds").success();
    assert_has(&crate::support::stdout(&again), "0 runs made");
    assert_eq!(
        read_csv(&sandbox.path("earlier-builds/x/runs.csv")).len(),
        24
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_manifest_names_the_machine_that_made_the_runs() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    let host = sandbox.manifest()["host"].clone();
    assert!(host["cores"].as_u64() > Some(0));
    let mut on_one_core = sandbox.program("taskset");
    on_one_core.args([
        "-c",
        "0",
        &crate::support::binary(),
        "run",
        "x.toml",
        "--out",
        "out",
    ]);
    if on_one_core
        .output()
        .is_ok_and(|output| output.status.success())
    {
        assert_eq!(sandbox.manifest()["host"], host);
    }
}

#[test]
fn repeats_change_the_times_and_no_count() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    let expected = sandbox.rows();
    sandbox.write("x.toml", format!("repeats = 3\n{SMALL}"));
    assert_has(&sandbox.run(""), "24 runs made");
    assert_eq!(sandbox.rows(), expected);
}

#[test]
fn tables_that_are_built_for_each_query_are_timed() {
    let sandbox = Sandbox::with(
        "algorithms = ['astar', 'bae']\n[[benchmarks]]\ninstances = { random = 1 }\n\
         domain = { name = 'tiles', width = 3, height = 3 }\nheuristic = { name = 'pdb', split = [4, 4] }",
    );
    sandbox.run("");
    let rows = read_csv(&sandbox.path("out/x/runs.csv"));
    let [astar, bae] = column(&rows, "query_tables_seconds")[..] else {
        panic!()
    };
    assert_eq!(astar, "");
    assert!(bae.parse::<f64>().unwrap() > 0.0);
    let summary = read_csv(&sandbox.path("out/x/summary.csv"));
    let total = |row: usize| {
        summary[row]["preprocessing_seconds"]
            .parse::<f64>()
            .unwrap()
    };
    assert!(total(1) > total(0));
}
