//! What was written for the released version still works. `make compat` runs all of these.

use std::collections::HashMap;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{Row, Sandbox, assert_has, in_crate, read_csv, stdout};

/// The commit of version 0.1.0.
const RELEASE: &str = "a53bac711f7b7cd983c33ba978b6e89040aae593";

/// A sandbox with these paths as they were released, or else a notice that `test` is skipped.
fn released(test: &str, paths: &[&str]) -> Option<Sandbox> {
    let sandbox = Sandbox::new();
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.args(["-c", "safe.directory=*"]).args(arguments);
        let output = git.current_dir(in_crate("../..")).output().ok();
        output.filter(|output| output.status.success())
    };
    let archive = || git(&[&["archive", RELEASE], paths].concat());
    // A shallow clone must fetch the commit first.
    let archive = archive().or_else(|| git(&["fetch", "origin", RELEASE]).and_then(|_| archive()));
    let Some(archive) = archive else {
        let _ = writeln!(
            std::io::stderr(),
            "skipped {test}: git cannot get the commit {RELEASE}"
        );
        return None;
    };
    sandbox.write("release.tar", archive.stdout);
    sandbox
        .program("tar")
        .args(["-xf", "release.tar"])
        .assert()
        .success();
    Some(sandbox)
}

/// The release made the fixture in two shards, with a picture, a trace of bounds and most statuses.
#[test]
fn its_stored_runs_open_whole() {
    let (sandbox, stored) = (
        Sandbox::new(),
        in_crate("tests/cli/fixtures/released-0.1.0"),
    );
    for name in [
        "plan.json",
        "records/000001-shard-0-of-2.jsonl",
        "records/000002-shard-1-of-2.jsonl",
    ] {
        sandbox.write(&format!("x/{name}"), fs::read(stored.join(name)).unwrap());
    }
    sandbox.halfway("report x").success();
    let (then, mut now) = (
        read_csv(&stored.join("runs.csv")),
        read_csv(&sandbox.path("x/runs.csv")),
    );
    for row in &mut now {
        row.retain(|column, _| then[0].contains_key(column));
    }
    assert_eq!(now, then);
    for plot in ["x/where-grid-bae.svg", "x/rise-towers-tb4.svg"] {
        assert_has(&sandbox.read(plot), "<svg");
    }
}

#[test]
#[ignore = "it needs git; `make compat` runs it"]
fn its_configs_are_planned_and_its_regression_suite_finds_the_same_costs() {
    let Some(sandbox) = released("the released configs", &["configs", "experiments"]) else {
        return;
    };
    let names = fs::read_dir(sandbox.path("configs")).unwrap();
    let names = names.map(|entry| entry.unwrap().path());
    let configs: Vec<_> = names
        .filter(|path| path.extension().is_some_and(|end| end == "toml"))
        .collect();
    assert_eq!(configs.len(), 8);
    // Planning a config reads it under both profiles.
    sandbox
        .command("run --dry-run")
        .args(&configs)
        .assert()
        .success();

    // Counts that depend on ties may have been corrected since. Costs may not.
    sandbox
        .halfway("run configs/regression.toml --out out")
        .success();
    // A baseline has six decimals.
    let cost = |row: &Row| {
        row["cost"]
            .parse::<f64>()
            .ok()
            .map(|cost| format!("{cost:.6}"))
    };
    let name = |row: &Row| ["benchmark", "instance", "algorithm"].map(|key| row[key].clone());
    let now = read_csv(&sandbox.path("out/regression/runs.csv"));
    let now: HashMap<_, _> = now.iter().map(|row| (name(row), row)).collect();
    let then = read_csv(&sandbox.path("configs/regression.csv"));
    assert_eq!(now.len(), then.len());
    for old in then.iter().filter(|row| row["status"] != "expansion_limit") {
        let new = now[&name(old)];
        assert_eq!(new["status"], old["status"], "{old:?}");
        if new["alpha"] == "1" && new["beta"] == "0" {
            assert_eq!(cost(new), cost(old), "{old:?}");
        }
    }
}

#[test]
#[ignore = "it needs git and cargo; `make compat` runs it"]
fn its_examples_compile_and_run() {
    const EXAMPLES: &str = "crates/algorithms/examples";
    let Some(sandbox) = released("the released examples", &[EXAMPLES]) else {
        return;
    };
    fs::rename(sandbox.path(EXAMPLES), sandbox.path("examples")).unwrap();
    fs::copy(in_crate("../../Cargo.lock"), sandbox.path("Cargo.lock")).unwrap();
    let libraries = ["graphs", "heuristics", "algorithms"].map(|name| {
        let path = in_crate("..").join(name);
        format!(
            "halfway-{name}.path = {}\n",
            toml::Value::from(path.to_str().unwrap())
        )
    });
    sandbox.write(
        "Cargo.toml",
        "package = { name = 'released', edition = '2024' }\nprofile.dev.debug = false\n\
         [workspace]\n[dependencies]\n"
            .to_owned()
            + &libraries.concat(),
    );
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("dependents");
    for (example, expected) in [
        ("own_graph", "BAE*     123 moves"),
        ("own_algorithm", "GAP-4"),
    ] {
        let mut cargo = sandbox.program(env!("CARGO"));
        cargo.args(["run", "--offline", "--example", example]);
        assert_has(
            &stdout(&cargo.env("CARGO_TARGET_DIR", &target).assert().success()),
            expected,
        );
    }
}
