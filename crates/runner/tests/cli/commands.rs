//! The smaller commands, and what all have in common.

use std::fs;
use std::process::Stdio;

use crate::support::{SMALL, Sandbox, assert_has, in_crate, listed, stderr, stdout};

#[test]
fn init_writes_a_config_that_runs_and_overwrites_nothing() {
    let sandbox = Sandbox::new();
    sandbox.halfway("init").success();
    let run = sandbox.halfway("run experiment.toml").success();
    assert_eq!(stderr(&run), "", "progress is for terminals");
    for name in ["runs.csv", "summary.csv", "manifest.json", "report.html"] {
        assert!(
            sandbox
                .path("results/quick/experiment")
                .join(name)
                .is_file()
        );
    }
    sandbox.write("experiment.toml", "mine");
    sandbox.halfway("init").code(2);
    assert_eq!(sandbox.read("experiment.toml"), "mine");
}

#[test]
fn a_dry_run_writes_nothing() {
    let sandbox = Sandbox::with(SMALL);
    assert_has(&sandbox.run("--dry-run"), "24 runs to make");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn every_built_in_experiment_can_be_planned_without_data() {
    let plans = stdout(&Sandbox::new().halfway("paper-tables --dry-run").success());
    let experiments = listed("experiments");
    assert!(!experiments.is_empty());
    for (name, _) in experiments {
        let heading = format!("{name}: ");
        if in_crate(&format!("../../configs/by-name/{name}.toml")).exists() {
            let plan = Sandbox::new().halfway(&format!("run {name} --dry-run"));
            assert_has(&stdout(&plan.success()), &heading);
            assert!(!plans.contains(&heading));
        } else {
            assert_has(&plans, &heading);
        }
    }
}

#[test]
fn report_joins_the_experiments_of_a_folder() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.write("y.toml", format!("report.title = 'The second'\n{SMALL}"));
    sandbox.halfway("run x.toml y.toml --out out").success();
    let runs = sandbox.read("out/x/runs.csv");
    fs::remove_file(sandbox.path("out/x/runs.csv")).unwrap();
    sandbox.halfway("report out").success();
    assert_eq!(sandbox.read("out/x/runs.csv"), runs);
    assert_has(&sandbox.read("out/report.html"), "The second");
}

#[test]
fn solve_prints_cost_and_path_and_draws() {
    let sandbox = Sandbox::new();
    let words = |arguments: &str| {
        let text = stdout(&sandbox.halfway(arguments).success());
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let flips = words("solve --domain pancake:size=3 --start 2,1,0 --algorithm bae:side=fbi");
    assert_has(&flips, "status solved cost 1 ");
    assert_has(&flips, "path 2 1 0 0 1 2");

    sandbox.write("a.map", "type octile\nheight 2\nwidth 3\nmap\n..@\n...\n");
    let walk = "solve --domain grid:map=a.map,diagonal=1.5 --start 0,0 --goal 2,1 --draw";
    assert_has(&words(&format!("{walk} a.svg")), "cost 2.5 ");
    assert_has(&words(&format!("{walk} a.png")), "path 0,0 1,1 2,1");
    assert_has(&sandbox.read("a.svg"), "<svg");
    assert!(
        fs::read(sandbox.path("a.png"))
            .unwrap()
            .starts_with(b"\x89PNG")
    );

    let stopped = words("solve --domain tiles --instances random=3 --id 2 --limits expansions=9");
    assert_has(&stopped, "status expansion_limit expanded 9 ");
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let sandbox = Sandbox::new();
    for command in [
        "",
        "run",
        "paper-tables",
        "report",
        "check",
        "solve",
        "list",
        "init",
    ] {
        assert_has(
            &stdout(&sandbox.halfway(&format!("{command} --help")).success()),
            "Example",
        );
    }
    assert_has(
        &stdout(&sandbox.halfway("completions bash").success()),
        "paper-tables",
    );
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = Sandbox::with(SMALL);
    for arguments in [
        "list",
        "completions zsh",
        "run x.toml --out out",
        "run x.toml --out out --force",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command(arguments);
        command
            .stdout(writer.try_clone().unwrap())
            .stderr(Stdio::from(writer));
        assert!(command.status().unwrap().success(), "{arguments}");
    }
    assert_eq!(sandbox.rows().len(), 24);
}
