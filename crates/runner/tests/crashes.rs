//! No run can block the rest of an experiment, however it fails.
//!
//! This program is both the test and its subject: with `SUBJECT` set it is a `halfway` with one more
//! algorithm, which fails as the config tells it to.

#[expect(dead_code, reason = "it serves the other tests too")]
#[path = "cli/support.rs"]
mod support;

use std::hint::black_box;
use std::process::{Command, ExitCode};
use std::time::Duration;

use assert_cmd::assert::{Assert, OutputAssertExt};
use halfway::algorithms::{AStar, Limits, Observer, Outcome, Problem, Search, Status};
use halfway::graphs::Query;
use halfway::graphs::hanoi::Hanoi;
use halfway::graphs::puzzle::Puzzle;
use halfway::heuristics::Zero;
use halfway::{AlgorithmEntry, Catalogue, Parameter, Preparation, Refusal, Specialist};

use support::{Sandbox, assert_has, column, stderr};

const SUBJECT: &str = "HALFWAY_TEST_SUBJECT";

#[derive(Clone, Copy)]
struct Faulty {
    fail: fn(),
    while_loading: bool,
}

const HOW: Parameter<fn()> = Parameter::<fn()>::choice(
    "how",
    "how it fails",
    &[
        ("panic", || panic!("a slip")),
        ("abort", || std::process::abort()),
        ("recursion", || recurse(0)),
        ("allocation", || drop(black_box(vec![1_u8; 1 << 60]))),
        ("kill", get_killed),
    ],
);
const WHILE_LOADING: Parameter<bool> = Parameter::choice(
    "when",
    "when it fails",
    &[("searching", false), ("loading", true)],
);
const FAULTY: AlgorithmEntry<Faulty> =
    AlgorithmEntry::new("faulty", "it fails", &[&HOW, &WHILE_LOADING], |given, _| {
        Ok(Faulty {
            fail: given.get(&HOW),
            while_loading: given.get(&WHILE_LOADING),
        })
    });

fn recurse(depth: u64) {
    if black_box([depth; 512])[0] < u64::MAX {
        recurse(depth + 1);
    }
    black_box(depth);
}

/// As by a kernel that is short of memory, once the journal has noted the work.
fn get_killed() {
    let script = "until grep -qs begun \"$(ls out/x/records/* | tail -n 1)\"; do sleep 0.05; done; kill -9 $PPID";
    std::thread::sleep(Duration::from_millis(300));
    Command::new("sh").args(["-c", script]).status().unwrap();
}

impl Specialist for Faulty {
    type Graph = Hanoi;
    type Tables = ();

    fn build(&self, _: &Hanoi, _: &Preparation<'_>) -> Result<(), Refusal> {
        self.while_loading.then(self.fail);
        Ok(())
    }

    fn solve(
        &self,
        _: &Hanoi,
        (): &(),
        _: Query<u64>,
        _: &Limits,
        _: Option<&mut dyn Observer<u64>>,
    ) -> Result<Outcome<u64>, Refusal> {
        (self.fail)();
        unreachable!("it has failed")
    }
}

fn main() -> ExitCode {
    match std::env::var(SUBJECT).as_deref() {
        Ok("halfway") => {
            return halfway::main(
                Catalogue::built_in().specialist(FAULTY),
                halfway::source_digest!("tests/cli/fixtures/cases"),
            );
        }
        Ok(_) => search_without_limits(),
        Err(_) if cfg!(target_os = "linux") => {
            let tests = [
                a_panic_or_a_crash_is_a_row_and_the_same_call_goes_on,
                after_a_crash_under_force_the_next_call_goes_on,
                a_run_that_gets_the_process_killed_is_put_off,
                a_search_that_the_system_refuses_memory_ends_at_its_limit,
            ];
            for test in tests {
                test();
            }
            println!("crashes: {} passed, 0 failed", tests.len());
        }
        Err(_) => println!("skipped the tests of crashes: they need Linux"),
    }
    ExitCode::SUCCESS
}

/// Two faulty runs, and then two sound ones.
fn experiment(how: &str, when: &str) -> Sandbox {
    let benchmark = |label: &str, algorithm: &str| {
        format!(
            "[[benchmarks]]\nlabel = '{label}'\nalgorithms = [{algorithm}]\n\
             domain = {{ name = 'hanoi', disks = 4 }}\ninstances = {{ random = 2 }}\n"
        )
    };
    let faulty = format!("{{ name = 'faulty', how = '{how}', when = '{when}' }}");
    Sandbox::with(&(benchmark("first", &faulty) + &benchmark("second", "'astar'")))
}

fn run(sandbox: &Sandbox, flags: &str) -> Assert {
    let mut subject = sandbox.program(std::env::current_exe().unwrap().to_str().unwrap());
    subject.env(SUBJECT, "halfway").env_remove("RUST_BACKTRACE");
    subject
        .args(format!("run x.toml --out out {flags}").split_whitespace())
        .assert()
}

fn a_panic_or_a_crash_is_a_row_and_the_same_call_goes_on() {
    for (how, status, cause, code) in [
        ("panic", "error", "a slip", 1),
        ("abort", "error", "an abort", 1),
        ("recursion", "error", "a stack overflow", 1),
        ("allocation", "out_of_memory", "an allocation failed", 0),
    ] {
        for when in ["searching", "loading"] {
            let sandbox = experiment(how, when);
            run(&sandbox, "--jobs 2").code(code);
            let rows = sandbox.rows();
            assert_eq!(
                column(&rows, "status"),
                [status, status, "solved", "solved"]
            );
            assert_has(&rows[1]["message"], cause);
        }
    }
}

fn after_a_crash_under_force_the_next_call_goes_on() {
    let sandbox = experiment("abort", "loading");
    assert_has(
        &stderr(&run(&sandbox, "--force").interrupted()),
        "a run crashed",
    );
    run(&sandbox, "").code(1);
    assert_eq!(
        column(&sandbox.rows(), "status"),
        ["error", "error", "solved", "solved"]
    );
}

fn a_run_that_gets_the_process_killed_is_put_off() {
    let sandbox = experiment("kill", "loading");
    for _ in 0..2 {
        run(&sandbox, "").interrupted();
    }
    assert_has(
        &stderr(&run(&sandbox, "").interrupted()),
        "putting off 2 runs",
    );
    sandbox.halfway("report out/x").success();
    assert_eq!(column(&sandbox.rows(), "benchmark"), ["second", "second"]);
}

fn a_search_that_the_system_refuses_memory_ends_at_its_limit() {
    let mut shell = Command::new("sh");
    shell
        .args(["-c", "ulimit -v 150000; exec \"$0\""])
        .arg(std::env::current_exe().unwrap());
    shell.env(SUBJECT, "library").assert().success();
}

fn search_without_limits() {
    let tower = Hanoi::new(24).unwrap();
    let query = tower.query(tower.random_state(&mut halfway::graphs::Seed(1).world()));
    let outcome = AStar::new()
        .solve(Problem::new(&tower, &Zero, query))
        .unwrap();
    assert_eq!(
        outcome.status,
        Status::Stopped(halfway::algorithms::Limit::Memory)
    );
    assert!(outcome.counts.expanded > 0);
}
