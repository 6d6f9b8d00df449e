//! However an experiment is interrupted or divided, it gives the rows of one straight run.

use std::fs;
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{SMALL, Sandbox, assert_has, binary, column, in_crate, stderr, straight_rows};

/// 120 runs, each long enough to be stored by itself.
const LONGER: &str = r#"algorithms = ["astar", "bae", { name = "astar", known_cost = true }]

[[benchmarks]]
domain = { name = "pancake", size = SIZE }
heuristic = { name = "gap", ignore = 3 }
instances = { random = 40 }
"#;

fn longer() -> String {
    LONGER.replace("SIZE", if cfg!(debug_assertions) { "8" } else { "10" })
}

fn spawn(sandbox: &Sandbox, flags: &str) -> Child {
    let mut command = sandbox.command(&format!("run x.toml --out out {flags}"));
    command.stdout(Stdio::null()).stderr(Stdio::null());
    command.spawn().unwrap()
}

fn wait_until(child: &mut Child, mut is_ready: impl FnMut() -> bool) {
    while !is_ready() && child.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(1));
    }
}

#[test]
fn rows_are_the_same_at_any_number_of_jobs() {
    let expected = straight_rows(SMALL);
    assert_eq!(column(&expected[..3], "instance"), ["0", "0", "1"]);
    assert_eq!(
        column(&expected[..3], "algorithm"),
        ["astar", "bae", "astar"]
    );
    for jobs in [2, 7] {
        let sandbox = Sandbox::with(SMALL);
        sandbox.run(&format!("--jobs {jobs}"));
        assert_eq!(sandbox.rows(), expected);
    }
}

#[test]
fn a_killed_run_resumes_and_repeats_nothing() {
    let sandbox = Sandbox::with(&longer());
    for stored in [0, 1, 20, 45, 90] {
        let mut child = spawn(&sandbox, "--jobs 2");
        wait_until(&mut child, || sandbox.stored_runs() >= stored);
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert!(sandbox.record_files().len() > 1, "no kill came midway");
    sandbox.run("");
    assert_eq!(sandbox.stored_runs(), 120);
    assert_eq!(sandbox.rows(), straight_rows(&longer()));
}

#[test]
fn a_torn_or_damaged_record_is_run_again() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    let (expected, file) = (sandbox.rows(), &sandbox.record_files()[0]);
    let text = fs::read_to_string(file).unwrap();
    let damaged = text[..text.len() - 30].replacen("\"record\":{", "\0\0\0", 1);
    fs::write(file, &damaged).unwrap();
    assert_has(
        &stderr(&sandbox.halfway("report out/x").success()),
        "missing: 2 of 24 runs",
    );
    assert_has(&sandbox.run(""), "2 runs made, 22 already stored");
    assert_eq!(sandbox.rows(), expected);
    assert_eq!(fs::read_to_string(file).unwrap(), damaged);
}

#[cfg(unix)]
#[test]
fn a_full_disk_loses_nothing() {
    let config = SMALL.replace(
        "\"bae\"",
        "{ name = \"astar\", weight = [2, 3, 4, 5, 6, 7] }",
    );
    let sandbox = Sandbox::with(&config);
    // A cap on the size of files, above the plan's and below the records', fails writes likewise.
    let script = "trap '' XFSZ; ulimit -f 12; exec \"$0\" run x.toml --out out";
    let mut capped = sandbox.program("sh");
    capped.args(["-c", script, &binary()]);
    assert_has(
        &stderr(&capped.assert().code(2)),
        "the same command resumes",
    );
    let stored = sandbox.stored_runs();
    assert!(stored > 0);
    assert_has(&sandbox.run(""), &format!("{stored} already stored"));
    assert_eq!(sandbox.rows(), straight_rows(&config));
}

#[test]
fn only_new_runs_are_made() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    assert_has(&sandbox.run(""), "0 runs made, 24 already stored");
    let renamed = SMALL.replace("stacks", "piles");
    let renamed = renamed.replace("\"bae\"", "{ name = \"bae\", side = \"alternate\" }");
    sandbox.write("x.toml", &renamed);
    assert_has(&sandbox.run(""), "0 runs made, 24 already stored");
    let grown = SMALL.replace("random = 5", "random = 6");
    let grown = grown.replace("[\"astar\"", "[\"dijkstra\", \"astar\"");
    sandbox.write("x.toml", &grown);
    assert_has(&sandbox.run(""), "15 runs made, 24 already stored");
    assert_eq!(sandbox.rows(), straight_rows(&grown));
}

#[test]
fn runs_of_other_parameters_are_kept_and_not_used() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    let changed = SMALL.replace("ignore = 1", "ignore = 2");
    sandbox.write("x.toml", &changed);
    let again = sandbox.halfway("run x.toml --out out").success();
    assert_has(&stderr(&again), "14 stored runs");
    assert_eq!(sandbox.rows(), straight_rows(&changed));
    sandbox.write("x.toml", SMALL);
    assert_has(&sandbox.run(""), "0 runs made");
    assert_eq!(sandbox.rows(), straight_rows(SMALL));
}

#[test]
fn a_changed_input_file_is_run_again() {
    let sandbox = Sandbox::with(
        "algorithms = ['dijkstra']\n[[benchmarks]]\n\
         domain = { name = 'road', graph = 'g.gr' }\ninstances = { file = 'q.p2p' }",
    );
    sandbox.write("g.gr", "p sp 3 2\na 1 2 5\na 2 3 1\n");
    sandbox.write("q.p2p", "p aux sp p2p 1\nq 1 3\n");
    sandbox.run("");
    sandbox.write("q.p2p", "p aux sp p2p 2\nq 1 3\nq 1 2\n");
    assert_has(&sandbox.run(""), "1 run made, 1 already stored");
    sandbox.write("g.gr", "p sp 3 2\na 1 2 7\na 2 3 1\n");
    assert_has(&sandbox.run(""), "2 runs made");
    assert_eq!(column(&sandbox.rows(), "cost"), ["8", "7"]);
}

#[test]
fn force_sets_the_stored_runs_aside() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    let before = sandbox.read("out/x/runs.csv");
    assert_has(&sandbox.run("--force"), "24 runs made, 0 already stored");
    assert_eq!(sandbox.stored_runs(), 24);
    sandbox.halfway("report out/x/set-aside/1").success();
    assert_eq!(sandbox.read("out/x/set-aside/1/runs.csv"), before);
}

#[test]
fn shards_run_side_by_side_and_missing_ones_are_named() {
    let sandbox = Sandbox::with(&longer());
    for mut child in [
        spawn(&sandbox, "--shard 0/3"),
        spawn(&sandbox, "--shard 2/3"),
    ] {
        assert!(child.wait().unwrap().success());
    }
    let partial = sandbox.halfway("report out/x").success();
    assert_has(&stderr(&partial), "missing: 39 of 120 runs, of shard 1/3");
    sandbox.run("--shard 1/3");
    fs::remove_file(sandbox.path("x.toml")).unwrap();
    assert_eq!(stderr(&sandbox.halfway("report out/x").success()), "");
    assert_eq!(sandbox.stored_runs(), 120);
    assert_eq!(sandbox.rows(), straight_rows(&longer()));
}

#[test]
fn a_folder_in_use_is_refused() {
    // It would take minutes; the test ends it.
    let sandbox = Sandbox::with(
        "algorithms = ['dijkstra']\nlimits = { expansions = 20_000 }\n[[benchmarks]]\n\
         domain = { name = 'pancake', size = 12 }\ninstances = { random = 20_000 }",
    );
    let mut child = spawn(&sandbox, "--jobs 1 --shard 0/2");
    wait_until(&mut child, || !sandbox.record_files().is_empty());
    let flags = ["", "--force", "--shard 0/2"];
    let others = flags.map(|flags| sandbox.halfway(&format!("run x.toml --out out {flags}")));
    child.kill().unwrap();
    child.wait().unwrap();
    for other in others {
        assert_has(&stderr(&other.code(2)), "is in use");
    }
}

fn stored_fixture() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["plan.json", "records/000001.jsonl"] {
        let bytes = fs::read(in_crate("tests/cli/fixtures/format-1").join(name)).unwrap();
        sandbox.write(&format!("out/x/{name}"), bytes);
    }
    sandbox
}

#[test]
fn a_folder_of_format_1_opens() {
    let sandbox = stored_fixture();
    sandbox.halfway("report out/x").success();
    let rows = sandbox.rows();
    assert_eq!(column(&rows, "algorithm"), ["astar", "bae", "astar", "bae"]);
    assert_eq!(column(&rows, "cost"), ["7", "7", "4", "4"]);
    assert_eq!(
        sandbox.manifest()["benchmarks"][0]["preprocessing"]["bytes"],
        68
    );
}

#[test]
fn a_later_format_is_refused() {
    for name in ["out/x/plan.json", "out/x/records/000001.jsonl"] {
        let sandbox = stored_fixture();
        sandbox.write(
            name,
            sandbox
                .read(name)
                .replacen("\"format\":1", "\"format\":99", 1),
        );
        assert_has(
            &stderr(&sandbox.halfway("report out/x").code(2)),
            "format 99",
        );
    }
}
