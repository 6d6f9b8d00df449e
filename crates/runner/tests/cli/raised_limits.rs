//! A run that finished also serves under higher limits.

use crate::support::{SMALL, Sandbox, assert_has, column, straight_rows};

#[test]
fn raising_a_limit_keeps_the_runs_that_finished() {
    let limited = |expansions: u32| format!("limits = {{ expansions = {expansions} }}\n{SMALL}");
    let sandbox = Sandbox::with(&limited(15));
    sandbox.run("");
    let rows = sandbox.rows();
    let solved = rows.iter().filter(|row| row["status"] == "solved").count();
    assert!((2..22).contains(&solved), "{solved} runs finished");
    sandbox.write("x.toml", limited(100_000));
    assert_has(&sandbox.run(""), &format!("made, {solved} already stored"));
    assert_eq!(sandbox.rows(), straight_rows(SMALL));
    sandbox.write("x.toml", SMALL);
    assert_has(&sandbox.run(""), "0 runs made");
    assert_eq!(sandbox.rows(), straight_rows(SMALL));
    // A lower limit may stop what had finished.
    sandbox.write("x.toml", limited(5));
    assert_has(&sandbox.run(""), "24 runs made");
    assert_eq!(sandbox.rows(), straight_rows(&limited(5)));
}

#[test]
fn one_algorithm_under_two_limits_keeps_two_results() {
    let low = "{ name = 'astar', label = 'low', limits = { expansions = 1 } }";
    let sandbox = Sandbox::with(&SMALL.replace("\"bae\"", low));
    sandbox.run("");
    assert_eq!(
        column(&sandbox.rows()[..2], "status"),
        ["solved", "expansion_limit"]
    );
}
