//! The algorithm `command`, on `fixtures/rival.py` and the example solver.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use assert_cmd::assert::{Assert, OutputAssertExt};
use serde_json::{Value, json};

use crate::support::{Row, Sandbox, assert_has, column, in_crate, read_csv, stderr, stdout};

const STACKS: &str = r#"
[[benchmarks]]
label = "P"
domain = { name = "pancake", size = 5 }
instances = { file = "stacks.txt" }
"#;

/// Skips a test where there is no Python.
macro_rules! needs_python {
    () => {
        use std::io::Write as _;
        if std::process::Command::new("python3")
            .arg("-V")
            .output()
            .is_err()
        {
            let _ = writeln!(std::io::stderr(), "skipped: there is no python3");
            return;
        }
    };
}

mod reuse;
mod trust;

/// A config in which `rival.py` behaves in this `manner`, with `more` keys, beside A*.
fn with_rival(manner: &str, more: &str, benchmarks: &str) -> Sandbox {
    let sandbox = Sandbox::with(&format!(
        "algorithms = ['astar', {{ name = 'command', label = 'Rival', \
         run = ['python3', 'rival.py', '{manner}'], {more} }}]\n{benchmarks}"
    ));
    for (name, file) in [
        ("rival.py", "tests/cli/fixtures/rival.py"),
        ("solver.py", "../../examples/solver.py"),
    ] {
        fs::copy(in_crate(file), sandbox.path(name)).unwrap();
    }
    sandbox.write("stacks.txt", "1 0 2 3 4\n2 0 1 3 4\n4 3 2 1 0\n");
    sandbox
}

fn run(sandbox: &Sandbox) -> Assert {
    sandbox.halfway("run x.toml --out out --jobs 1 --allow-commands")
}

fn rival_rows(sandbox: &Sandbox) -> Vec<Row> {
    let mut rows = read_csv(&sandbox.path("out/x/runs.csv"));
    rows.retain(|row| row["algorithm"] == "Rival");
    rows
}

fn requests(sandbox: &Sandbox) -> Vec<Value> {
    let log = sandbox.read("requests.log");
    let lines = log.lines();
    lines.map(|l| serde_json::from_str(l).unwrap()).collect()
}

#[track_caller]
fn wait_until(what: &str, is_so: impl Fn() -> bool) {
    let started = Instant::now();
    while !is_so() {
        assert!(started.elapsed().as_secs() < 60, "never true: {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// Requires that the rival has had so many processes, and that all have ended.
#[track_caller]
fn assert_all_ended(sandbox: &Sandbox, count: usize) {
    let ids = sandbox.read("pids.log");
    assert_eq!(ids.lines().count(), count);
    for id in ids.lines() {
        wait_until(&format!("process {id} has ended"), || {
            let state = Command::new("ps").args(["-o", "stat=", "-p", id]).output();
            matches!(state.unwrap().stdout.trim_ascii(), [] | [b'Z', ..])
        });
    }
}

#[test]
fn the_example_agrees_with_the_built_in_searches_from_any_folder() {
    needs_python!();
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("run --out out --jobs 2 --allow-commands");
    let config = in_crate("../../examples/outside.toml");
    command.arg(config).assert().success();
    let rows = read_csv(&sandbox.path("out/outside/runs.csv"));
    assert_eq!(rows.len(), 60);
    for instance in rows.chunks(3) {
        assert_eq!(column(instance, "algorithm"), ["astar", "bae", "Python"]);
        assert_eq!(column(instance, "status"), ["solved"; 3]);
        assert_eq!(instance[2]["cost"], instance[0]["cost"]);
    }
}

#[test]
fn no_command_starts_a_program_without_leave() {
    let sandbox = with_rival("right", "", STACKS);
    for command in [
        "run x.toml",
        "run x.toml --dry-run",
        "check x.toml --baseline b.csv --update",
        "submit x.toml --shards 2 --dry-run",
        r#"solve --domain pancake:size=3 --algorithm command:run=["python3","rival.py","right"]"#,
    ] {
        let refusal = stderr(&sandbox.halfway(command).code(2));
        assert_has(&refusal, "--allow-commands");
        assert_has(&refusal, "rival.py");
    }
    sandbox.halfway("export x.toml --to files").success();
    assert!(!sandbox.path("pids.log").exists() && !sandbox.path("results").exists());
}

#[test]
fn one_process_answers_many_requests_and_a_count_that_is_not_given_stays_empty() {
    needs_python!();
    let limits = "limits = { seconds = 100, memory = '1GiB' }";
    let sandbox = with_rival("counts", limits, STACKS);
    run(&sandbox).success();
    let request = json!({
        "benchmark": "P", "instance": "0", "domain": { "name": "pancake", "size": 5 },
        "heuristic": { "name": "gap", "ignore": 0 }, "start": "1 0 2 3 4", "goal": "0 1 2 3 4",
        "limits": { "seconds": 100, "memory": 1 << 30 },
    });
    assert_eq!(requests(&sandbox)[1], request);
    assert_all_ended(&sandbox, 1);
    let rows = rival_rows(&sandbox);
    assert_eq!(column(&rows, "cost"), ["1", "2", "1"]);
    let given = ["expanded", "necessary", "generated", "reopened"];
    assert_eq!(given.map(|name| &*rows[0][name]), ["1", "5", "7", "0"]);
    for name in [
        "heuristic_calls",
        "peak_bytes",
        "stored",
        "processor_seconds",
    ] {
        assert_eq!(rows[0][name], "", "{name}");
    }
    assert!(rows[0]["seconds"].parse::<f64>().unwrap() > 0.0);

    let check = "check x.toml --allow-commands --baseline b.csv";
    sandbox.halfway(&format!("{check} --update")).success();
    assert_has(&sandbox.read("b.csv"), "P,0,Rival,solved,1,1,5,7,0,\n");
    sandbox.halfway(check).success();
    let solve = r#"solve --allow-commands --domain pancake:size=3 --start 1,0,2
        --algorithm command:run=["python3","solver.py"]"#;
    let printed = stdout(&sandbox.halfway(solve).success());
    assert!(printed.contains("expanded") && !printed.contains("generated"));
    assert!(printed.trim_end().ends_with("0 1 2"), "{printed}");
}

#[test]
fn a_program_may_give_its_processor_time() {
    needs_python!();
    let sandbox = with_rival("", "", STACKS);
    let answer_with = |seconds: &str| {
        let answer = format!(r#"{{"status": "timeout", "processor_seconds": {seconds}}}"#);
        sandbox.write("rival.py", format!("input()\nprint('{answer}')\n"));
        run(&sandbox)
    };
    answer_with("0.25").success();
    assert_eq!(
        column(&rival_rows(&sandbox), "processor_seconds"),
        ["0.25"; 3]
    );
    assert_has(
        &stderr(&answer_with("-1").code(1)),
        "its `processor_seconds` must be",
    );
}

#[test]
fn a_program_may_end_after_each_answer_and_may_warm_up() {
    needs_python!();
    for (manner, more, processes, asked) in [
        ("once", "", 4, &["warm-up", "0", "1", "2"][..]),
        ("right", "", 1, &["warm-up", "0", "1", "2"]),
        ("right", "warm_up = false", 1, &["0", "1", "2"]),
    ] {
        let sandbox = with_rival(manner, more, STACKS);
        run(&sandbox).success();
        assert_eq!(column(&rival_rows(&sandbox), "cost"), ["1", "2", "1"]);
        let requests = requests(&sandbox);
        let ids: Vec<_> = requests.iter().map(|each| &each["instance"]).collect();
        assert_eq!(ids, asked);
        assert_all_ended(&sandbox, processes);
    }
}

#[test]
fn a_fault_is_an_error_row_that_keeps_the_end_of_standard_error() {
    needs_python!();
    for (manner, cause) in [
        ("jump", "step 1 of the path follows no edge"),
        ("short", "does not lead from the start to the goal"),
        ("empty", "does not lead from the start to the goal"),
        ("no-state", "state 2 of the path, `0 0`"),
        ("no-path", "its `path` must be"),
        ("status", "its `status` must be"),
        ("count", "its `expanded` must be"),
        ("chatter", "`\"thinking\"` is malformed"),
        ("flood", "longer than 64 MiB"),
        ("crash", "SIGABRT"),
        ("fail", "exit status: 3"),
        ("leave", "exit status: 0"),
    ] {
        let sandbox = with_rival(manner, "", STACKS);
        assert_has(&stderr(&run(&sandbox).code(1)), cause);
        let rows = rival_rows(&sandbox);
        assert_eq!(column(&rows, "status"), ["solved", "error", "solved"]);
        let message = &rows[1]["message"];
        assert_has(message, cause);
        assert!(message.ends_with("xx | the last words") && message.len() < 1400);
        assert_eq!([&rows[1]["cost"], &rows[1]["expanded"]], ["", ""]);
    }
}

#[test]
fn a_cost_is_held_against_the_others_within_the_guarantee() {
    needs_python!();
    for (manner, guarantee, status) in [
        ("deny", "", "error"),
        ("detour", "", "error"),
        ("detour", "guarantee = [1.5, 0]", "error"),
        ("detour", "guarantee = [1.5, 1]", "solved"),
    ] {
        let sandbox = with_rival(manner, guarantee, STACKS);
        let said = stderr(&run(&sandbox).code(i32::from(status == "error")));
        assert_eq!(rival_rows(&sandbox)[1]["status"], status);
        assert_eq!(
            said.contains("astar found a path of cost 2"),
            status == "error" && manner == "detour"
        );
    }
}

#[test]
fn limits_hold_for_the_program_and_its_children() {
    needs_python!();
    let last_two = format!("{STACKS}ids = [1, 2]\n");
    for (manner, limits, flags, status, processes) in [
        ("hang", "seconds = 5", "", "timeout", 4),
        ("grow", "memory = '150MiB'", "", "out_of_memory", 4),
        ("grow", "", "--memory 200MiB", "out_of_memory", 4),
        ("right", "expansions = 1", "", "expansion_limit", 1),
        ("give-up", "", "", "timeout", 1),
    ] {
        let sandbox = with_rival(manner, &format!("limits = {{ {limits} }}"), &last_two);
        sandbox.run(&format!("--allow-commands --jobs 1 {flags}"));
        assert_eq!(column(&rival_rows(&sandbox), "status"), [status, "solved"]);
        assert_all_ended(&sandbox, processes);
    }
}

#[test]
fn nothing_is_left_however_halfway_ends() {
    needs_python!();
    let sandbox = with_rival("litter", "", STACKS);
    run(&sandbox).success();
    assert_all_ended(&sandbox, 3);

    let roads = "[[benchmarks]]\ndomain = { name = 'road', nodes = 50 }\ninstances.random = 2";
    for signal in ["INT", "TERM", "KILL"] {
        let sandbox = with_rival("hang", "", roads);
        // Tests that run in the background would pass on that Ctrl-C is ignored.
        let start = "import os, signal, sys\nsignal.signal(signal.SIGINT, signal.SIG_DFL)\n\
                     os.execv(sys.argv[1], sys.argv[1:])";
        let halfway = sandbox.command("run x.toml --out out -j1 --allow-commands --scratch s");
        let mut command = sandbox.program("python3");
        command
            .args(["-c", start])
            .arg(halfway.get_program())
            .args(halfway.get_args());
        let command = command.process_group(0).stderr(Stdio::null());
        let mut halfway = command.spawn().unwrap();
        wait_until("it hangs", || sandbox.path("hanging.log").exists());
        let files_left = || fs::read_dir(sandbox.path("s")).unwrap().count();
        assert_eq!(files_left(), 1);
        // As a terminal does, to the whole group.
        let kill = format!("kill -s {signal} -- -{}", halfway.id());
        Command::new("sh").args(["-c", &kill]).assert().success();
        assert!(!halfway.wait().unwrap().success());
        assert_all_ended(&sandbox, 3);
        wait_until("the graph is removed", || files_left() == 0);
        assert!(sandbox.stored_runs() <= 3, "the last run has no result");
    }
}

#[test]
fn a_change_of_program_script_or_heuristic_repeats_its_runs_and_no_others() {
    needs_python!();
    let sandbox = with_rival("right", "depends_on = ['solv*.py']", STACKS);
    let config = sandbox.read("x.toml").replace("'python3'", "'./start'");
    sandbox.write("x.toml", &config);
    sandbox.write("start", "#!/bin/sh\nexec python3 \"$@\"\n");
    assert_has(&stderr(&run(&sandbox).code(2)), "start is not executable");
    fs::set_permissions(sandbox.path("start"), fs::Permissions::from_mode(0o755)).unwrap();
    assert_has(&stdout(&run(&sandbox).success()), "6 runs made");
    assert_has(&stdout(&run(&sandbox).success()), "0 runs made, 6 already");
    for file in ["start", "rival.py", "solver.py"] {
        sandbox.write(file, sandbox.read(file) + "# changed\n");
        assert_has(&stdout(&run(&sandbox).success()), "3 runs made, 3 already");
    }
    sandbox.write("x.toml", config.replace("dep", "heuristic = 'zero', dep"));
    assert_has(&stdout(&run(&sandbox).success()), "3 runs made, 3 already");
    let last = requests(&sandbox).pop().unwrap();
    assert_eq!(last["heuristic"], json!({ "name": "zero" }));
}

#[test]
fn it_is_sharded_and_submitted_like_any_other() {
    needs_python!();
    let sandbox = with_rival("right", "", STACKS);
    for shard in ["0/2", "1/2"] {
        sandbox.run(&format!("--allow-commands --jobs 1 --shard {shard}"));
    }
    assert_eq!(column(&rival_rows(&sandbox), "cost"), ["1", "2", "1"]);
    assert_eq!(requests(&sandbox).len(), 2 + 3, "a warm-up in each shard");
    let submit = sandbox.halfway("submit x.toml --shards 2 --dry-run --allow-commands");
    assert_has(&stdout(&submit.success()), " --allow-commands ");
}

#[test]
fn a_graph_comes_as_a_file_and_paths_keep_its_names_and_units() {
    needs_python!();
    let towns = "[[benchmarks]]\ninstances.file = 'trips.csv'\n\
                 domain = { name = 'road', graph = 'towns.csv' }";
    let sandbox = with_rival("right", "", towns);
    let roads = "from,to,km\nLeeds,New York,38.5\nNew York,Hull,61\nLeeds,Hull,103\n";
    sandbox.write("towns.csv", roads);
    sandbox.write("trips.csv", "start,goal\nLeeds,Hull\nHull,Leeds\n");
    run(&sandbox).success();
    let rows = rival_rows(&sandbox);
    assert_eq!(column(&rows, "cost"), ["99.5", ""]);
    assert_eq!(column(&rows, "status"), ["solved", "unreachable"]);
    let request = &requests(&sandbox)[0];
    assert_eq!(request["heuristic"], json!({ "name": "zero" }));
    assert_eq!(request["scale"], 10);
    assert!(!fs::exists(request["file"].as_str().unwrap()).unwrap());
}

#[test]
fn a_mistake_in_the_config_is_refused_before_any_run() {
    for (keys, cause) in [
        ("run = []", "must begin with a program"),
        ("run = ['no-such-solver']", "on the PATH"),
        ("run = ['rival.py']", "write \"./rival.py\""),
        ("run = ['sh rival.sh']", "no shell is used"),
        ("run = ['sh'], guarantee = [0.5, 0]", "α from 1"),
        ("run = ['sh'], guarantee = [2]", "[α, β]"),
        ("run = ['sh'], depends_on = ['*.jar']", "no file matches"),
    ] {
        let sandbox = with_rival("right", "", STACKS);
        let config = format!("algorithms = [{{ name = 'command', {keys} }}]\n{STACKS}");
        sandbox.write("x.toml", config);
        assert_has(&stderr(&run(&sandbox).code(2)), cause);
        assert!(!sandbox.path("out").exists());
    }
}
