//! What was written for the last release still works, and what any release stored still opens.
//! `make compat` runs all of these.

use std::collections::HashMap;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{Row, Sandbox, assert_has, in_crate, read_csv, stdout};

/// The commit of the last release.
const RELEASE: &str = "6c42d4551941db28de0e08d2f51330e35c35f47b";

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

/// Each release made its fixture in two shards, with a picture, a trace of bounds and most statuses.
#[test]
fn the_stored_runs_of_each_release_open_whole() {
    for release in ["a53bac7", "6c42d45"] {
        let sandbox = Sandbox::new();
        let stored = in_crate("tests/cli/fixtures").join(format!("stored-by-{release}"));
        for name in [
            "plan.json",
            "records/000001-shard-0-of-2.jsonl",
            "records/000002-shard-1-of-2.jsonl",
        ] {
            sandbox.write(&format!("x/{name}"), fs::read(stored.join(name)).unwrap());
        }
        sandbox.halfway("report x").success();
        let then = read_csv(&stored.join("runs.csv"));
        let mut now = read_csv(&sandbox.path("x/runs.csv"));
        for row in &mut now {
            row.retain(|column, _| then[0].contains_key(column));
        }
        assert_eq!(now, then, "{release}");
        for plot in ["x/where-grid-bae.svg", "x/rise-towers-tb4.svg"] {
            assert_has(&sandbox.read(plot), "<svg");
        }
    }
}

#[test]
#[ignore = "it needs git; `make compat` runs it"]
fn its_configs_are_planned_and_its_regression_suite_finds_the_same_costs() {
    let Some(sandbox) = released(
        "the released configs",
        &["configs", "experiments", "examples"],
    ) else {
        return;
    };
    let folders = ["configs", "configs/by-name"].map(|name| fs::read_dir(sandbox.path(name)));
    let names = folders.into_iter().flat_map(Result::unwrap);
    let names = names.map(|entry| entry.unwrap().path());
    let configs: Vec<_> = names
        .filter(|path| path.extension().is_some_and(|end| end == "toml"))
        .collect();
    assert_eq!(configs.len(), 12);
    // Planning a config reads it under both profiles.
    sandbox
        .command("run --dry-run")
        .args(&configs)
        .assert()
        .success();

    sandbox
        .halfway("run examples/outside.toml --allow-commands")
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
    // What did not apply then may do so now.
    let is_answered =
        |row: &&Row| !["expansion_limit", "not_applicable"].contains(&&*row["status"]);
    for old in then.iter().filter(is_answered) {
        let new = now[&name(old)];
        assert_eq!(new["status"], old["status"], "{old:?}");
        if new["alpha"] == "1" && new["beta"] == "0" {
            assert_eq!(cost(new), cost(old), "{old:?}");
        }
    }
}

/// One crate holds them all, so that halfway is built only once more.
#[test]
#[ignore = "it needs git and cargo; `make compat` runs it"]
fn its_template_tutorial_and_examples_compile_and_run() {
    const PATHS: [&str; 3] = [
        "crates/runner/template",
        "crates/algorithms/examples",
        "docs/tutorial.md",
    ];
    let Some(sandbox) = released("the released programs", &PATHS) else {
        return;
    };
    sandbox.halfway("new mine").success();
    fs::remove_dir_all(sandbox.path("mine/src")).unwrap();
    for (from, to) in [
        ("crates/runner/template/src", "mine/src"),
        (
            "crates/runner/template/experiment.toml",
            "mine/experiment.toml",
        ),
        ("crates/algorithms/examples", "mine/examples"),
    ] {
        fs::rename(sandbox.path(from), sandbox.path(to)).unwrap();
    }
    let source = |name: &str| {
        format!(
            "{{ path = {} }}",
            toml::Value::from(in_crate(name).to_str().unwrap())
        )
    };
    let libraries = ["graphs", "heuristics", "algorithms"]
        .map(|name| format!("\nhalfway-{name} = {}", source(&format!("../{name}"))));
    let manifest = sandbox
        .read("crates/runner/template/Cargo.toml.in")
        .replace("{name}", "mine");
    sandbox.write(
        "mine/Cargo.toml",
        manifest.replace("{halfway}", &(source("") + &libraries.concat())),
    );

    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("dependents");
    let cargo = |arguments: &str| {
        let mut cargo = sandbox.program(env!("CARGO"));
        cargo
            .current_dir(sandbox.path("mine"))
            .env("CARGO_TARGET_DIR", &target);
        cargo
            .env("CARGO_NET_OFFLINE", "true")
            .args(arguments.split(' '));
        stdout(&cargo.assert().success())
    };
    assert_has(&cargo("run --example own_graph"), "BAE*     123 moves");
    assert_has(&cargo("run --example own_algorithm"), "GAP-4");
    assert_has(&cargo("run -- run experiment.toml"), "240 runs made");

    let tutorial = sandbox.read("docs/tutorial.md");
    let mut blocks = tutorial.split("```").filter_map(|block| {
        (block.strip_prefix("rust\n")).or_else(|| block.strip_prefix("toml\n"))
    });
    for file in ["src/pulled.rs", "src/main.rs", "paper.toml"] {
        let mended = blocks
            .next()
            .unwrap()
            .replace("div_ceil(2)", "div_ceil(2 + self.0)");
        sandbox.write(&format!("mine/{file}"), mended);
    }
    assert_has(&cargo("test --bins"), "3 passed");
    assert_has(&cargo("run -- run paper.toml"), "600 runs made");
}
