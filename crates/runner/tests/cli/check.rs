//! `halfway check`, and the project's own regression suite.

use std::fs;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{SMALL, Sandbox, assert_has, in_crate, listed, mutations, stderr, stdout};

const CHECK: &str = "check x.toml --baseline b.csv";

/// A sandbox with a baseline, and the baseline's text. It has fractions and awkward labels.
fn recorded() -> (Sandbox, String) {
    let sandbox = Sandbox::with(
        "algorithms = ['dijkstra', { name = 'bae', label = '=B \"é\"' }]\n[[benchmarks]]\n\
         label = 'rooms'\ndomain = { name = 'grid', width = 64 }\ninstances = { random = 2 }",
    );
    sandbox.halfway(&format!("{CHECK} --update")).success();
    let baseline = sandbox.read("b.csv");
    (sandbox, baseline)
}

#[test]
fn any_difference_fails_with_a_table() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.halfway(&format!("{CHECK} --update")).success();
    assert_has(&stdout(&sandbox.halfway(CHECK).success()), "24 runs");
    let changed = SMALL.replace("ignore = 1", "ignore = 2");
    sandbox.write("x.toml", changed.replace("random = 5", "random = 4"));
    let table = stdout(&sandbox.halfway(CHECK).code(1));
    let words: Vec<&str> = table.split_whitespace().collect();
    assert_has(&words.join(" "), "stacks 0 astar expanded");
    assert_has(&words.join(" "), "towers 4 bae run present absent");
}

#[test]
fn a_baseline_survives_a_spreadsheet() {
    let (sandbox, baseline) = recorded();
    assert_has(&baseline, "'=B");
    let (header, rows) = baseline.split_once('\n').unwrap();
    let reversed: Vec<&str> = rows.lines().rev().collect();
    let continental = baseline.replace(',', ";").replace('.', ",");
    for saved in [
        format!("\u{feff}{}", baseline.replace('\n', "\r\n")),
        format!("sep=;\n{continental};;;;;;;;;\n"),
        format!(
            "Counts,,,\n\n{}\n{}",
            header.to_uppercase(),
            reversed.join("\n")
        ),
        baseline.replace(',', "\t").replace("'=", "="),
    ] {
        sandbox.write("b.csv", &saved);
        sandbox
            .halfway(CHECK)
            .append_context("baseline", saved)
            .success();
    }
}

#[test]
fn runs_csv_serves_as_a_baseline() {
    let (sandbox, _) = recorded();
    sandbox.run("");
    sandbox
        .halfway("check x.toml --baseline out/x/runs.csv")
        .success();
}

#[test]
fn a_faulty_baseline_is_refused_with_its_line() {
    let (sandbox, baseline) = recorded();
    let second = baseline.lines().nth(1).unwrap();
    for (saved, cause) in [
        (
            baseline.replace("expanded", "x"),
            "line 1: there is no column `expanded`",
        ),
        (format!("{baseline}\n{second}"), "line 7: an earlier row"),
        (
            format!("{baseline}rooms,9,x,solved,1,1.2E+11"),
            "line 6: `expanded`",
        ),
        (String::new(), "line 1: no line names the columns"),
    ] {
        sandbox.write("b.csv", saved);
        assert_has(&stderr(&sandbox.halfway(CHECK).code(2)), cause);
    }
}

#[test]
fn mutated_baselines_never_panic() {
    let (sandbox, baseline) = recorded();
    for mutant in mutations(&baseline, 100) {
        sandbox.write("b.csv", &mutant);
        let output = sandbox.command(CHECK).output().unwrap();
        assert!(matches!(output.status.code(), Some(0..=2)), "{output:?}");
    }
}

#[test]
fn the_regression_suite_passes() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("check --baseline");
    command.args(["configs/regression.csv", "configs/regression.toml"].map(in_crate));
    command.assert().success();
}

#[test]
fn the_regression_suite_has_every_algorithm_and_domain() {
    let config = fs::read_to_string(in_crate("configs/regression.toml")).unwrap();
    for (name, _) in [listed("algorithms"), listed("domains")].concat() {
        assert!(config.contains(&format!("\"{name}\"")), "{name} is missing");
    }
}
