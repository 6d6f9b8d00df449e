//! The limits that a machine, a job or a disk sets.
#![cfg(target_os = "linux")]

use std::fs::File;

use assert_cmd::assert::{Assert, OutputAssertExt};

use crate::support::{SMALL, Sandbox, assert_has, binary, column, stderr};

const SPILL: &str = "algorithms = [{ name = 'pem-astar', disk = '1GiB' }]\nlimits.memory = '8MiB'\n\
    [[benchmarks]]\ndomain = { name = 'pancake', size = 12 }\nheuristic = 'zero'\ninstances.random = 1";

fn under_ulimit(sandbox: &Sandbox, limit: &str, arguments: &str) -> Assert {
    let script = format!("ulimit {limit}; exec \"$0\" {arguments}");
    sandbox
        .program("sh")
        .args(["-c", &script, &binary()])
        .assert()
}

#[test]
fn a_file_that_passes_ulimit_ends_the_command_with_a_message() {
    let sandbox = Sandbox::with(&SMALL.replace("random = 7", "random = 700"));
    for command in [
        "run x.toml --out out",
        "export x.toml --to e",
        "check x.toml --baseline b.csv --update",
    ] {
        assert_has(
            &stderr(&under_ulimit(&sandbox, "-f 20", command).code(2)),
            "File too large",
        );
    }
    sandbox.run("");
}

#[test]
fn memory_is_lowered_to_what_the_job_allows() {
    let hard = SPILL.replace("{ name = 'pem-astar', disk = '1GiB' }", "'astar'");
    let sandbox = Sandbox::with(&hard.replace("limits.memory = '8MiB'", ""));
    let mut command = sandbox.command("run x.toml --out out --memory 1000GiB");
    let run = command.env("SLURM_MEM_PER_NODE", "40").assert().success();
    assert_has(&stderr(&run), "lowers the memory budget to 3");
    assert_eq!(column(&sandbox.rows(), "status"), ["out_of_memory"]);
}

#[test]
fn what_is_spilled_to_memory_counts_against_the_budget_and_is_not_the_searchs_fault() {
    if !halfway::algorithms::Scratch::is_in_memory("/dev/shm".as_ref()) {
        return eprintln!("skipped: /dev/shm is no tmpfs");
    }
    let sandbox = Sandbox::with(SPILL);
    let run = sandbox.halfway("run x.toml --out out --scratch /dev/shm --memory 48MiB");
    assert_has(
        &stderr(&run.code(2)),
        "/dev/shm cannot be used: it is kept in memory",
    );
    assert_eq!(sandbox.stored_runs(), 0);
}

#[test]
fn a_bucket_search_with_too_little_memory_says_so() {
    let sandbox = Sandbox::with(
        &SPILL
            .replace("8MiB", "2MiB")
            .replace("'pem-astar', disk = '1GiB'", "'pem-bae'"),
    );
    sandbox.run("");
    assert_eq!(sandbox.rows()[0]["status"], "out_of_memory");
    assert_has(&sandbox.rows()[0]["message"], "memory");
}

#[test]
fn what_killed_writers_have_left_is_removed_and_what_living_ones_hold_is_not() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    let [dead, living] =
        ["a", "b"].map(|name| sandbox.path(&format!("out/x/.halfway-unfinished-{name}")));
    File::create(&dead).unwrap();
    let held = File::create(&living).unwrap();
    held.lock().unwrap();
    sandbox.run("");
    assert!(!dead.exists() && living.exists());
}

/// In time that grew with the square of the size, this would take over ten minutes.
#[test]
fn a_config_of_many_benchmarks_is_read() {
    let benchmark = |number| {
        format!(
            "[[benchmarks]]\nlabel = 'b{number}'\ndomain = {{ name = 'pancake', size = 5 }}\ninstances.random = 1\n"
        )
    };
    let benchmarks: String = (0..30_000).map(benchmark).collect();
    let sandbox = Sandbox::with(&format!("algorithms = ['astar']\n{benchmarks}"));
    under_ulimit(&sandbox, "-t 120", "run x.toml --dry-run").success();
}

#[test]
fn a_report_keeps_every_digit_of_a_parameter() {
    let sandbox = Sandbox::with(
        "algorithms = ['astar']\n[[benchmarks]]\ninstances.random = 1\n\
         domain = { name = 'grid', width = 9, blocked = [0.10000000000000037, 0.21291890726713458, 0.12345678901234567] }",
    );
    sandbox.run("");
    let manifest = sandbox.read("out/x/manifest.json");
    sandbox.halfway("report out/x").success();
    assert_eq!(sandbox.read("out/x/manifest.json"), manifest);
}
