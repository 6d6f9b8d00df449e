//! Limits end a run with a status, never the process.

use crate::support::{Sandbox, assert_has, column, read_csv, straight_rows};

/// Runs that only a limit can end.
fn hopeless(algorithms: &str, instances: u32) -> String {
    format!(
        "algorithms = [{algorithms}]\n[[benchmarks]]\ndomain = {{ name = 'pancake', size = 15 }}\n\
         heuristic = 'zero'\ninstances = {{ random = {instances} }}\n"
    )
}

#[test]
fn each_limit_has_its_status() {
    let algorithms = "{ name = 'astar', label = 'e' },\
        { name = 'bae', label = 't', limits = { seconds = 0.02, expansions = false } },\
        { name = 'astar', label = 'm', limits = { memory = '1MiB', expansions = false } }";
    let sandbox = Sandbox::with(&(hopeless(algorithms, 1) + "limits = { expansions = 500 }"));
    sandbox.run("");
    let rows = sandbox.rows();
    assert_eq!(
        column(&rows, "status"),
        ["expansion_limit", "timeout", "out_of_memory"]
    );
    assert_eq!(column(&rows, "cost"), ["", "", ""]);
    assert_eq!(rows[0]["expanded"], "500");
    assert_ne!(rows[1]["expanded"], "0");
}

#[test]
fn a_run_that_was_crowded_out_is_run_again_alone() {
    let config = hopeless("{ name = 'astar', limits = { expansions = 150_000 } }", 2);
    let roomy = Sandbox::with(&config);
    roomy.run("--jobs 1");
    let rows = read_csv(&roomy.path("out/x/runs.csv"));
    let peak: u64 = rows[0]["peak_bytes"].parse().unwrap();
    // Room for the process itself and for one of the two runs.
    let process = if cfg!(debug_assertions) { 34 } else { 24 };
    let tight = Sandbox::with(&config);
    tight.run(&format!("--jobs 2 --memory {}", peak + (process << 20)));
    assert_eq!(tight.rows(), roomy.rows());
}

#[test]
fn a_larger_budget_repeats_what_the_smaller_stopped() {
    let config = hopeless("{ name = 'astar', limits = { expansions = 20_000 } }", 1);
    let sandbox = Sandbox::with(&config);
    sandbox.run("--memory 1MiB");
    assert_eq!(column(&sandbox.rows(), "status"), ["out_of_memory"]);
    assert_has(&sandbox.run("--memory 1MiB"), "0 runs made");
    sandbox.run("--memory 1GiB");
    assert_eq!(sandbox.rows(), straight_rows(&config));
}
