//! `--memory` is the budget of the whole process.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::io::Write;
use std::process::Stdio;
use std::time::Duration;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{SMALL, Sandbox, assert_has, binary, column, listed, stderr};

/// What the resident memory may pass the budget by.
const SLACK_MIB: u64 = 48;

/// Each domain at ten times its usual size or more, with each of its heuristics.
const LARGE: &[(&str, &[&str])] = &[
    ("'pancake', size = 20", &["'gap', ignore = 6", "'zero'"]),
    (
        "'tiles', width = 5, height = 5",
        &["'manhattan'", "'pdb', split = [5, 5, 5, 5, 4]", "'zero'"],
    ),
    ("'hanoi', disks = 18", &["'pdb', split = [13, 5]", "'zero'"]),
    ("'topspin', size = 16", &["'pdb', disks = 8", "'zero'"]),
    (
        "'grid', width = 1620, blocked = 0.2",
        &["'octile'", "'alt'", "'r2r', regions = 100", "'zero'"],
    ),
    (
        "'grid', width = 6400, blocked = 0.2, moves = 4, maps = 2",
        &["'manhattan'"],
    ),
    (
        "'road', nodes = 2_700_000",
        &["'euclidean'", "'alt'", "'r2r'", "'zero'"],
    ),
    (
        "'citynav', cities = 1500, places = 1500",
        &["'euclidean'", "'zero'"],
    ),
    ("'robot', width = 64, blocked = 0", &["'time'"]),
    ("'robot', width = 500", &["'time'", "'top-speed'", "'zero'"]),
    (
        "'lattice', family = 'random', side = 1000",
        &["'manhattan'", "'zero'"],
    ),
    (
        "'lattice', family = 'maze', side = 30, dimensions = 4, loops = 1",
        &["'manhattan'"],
    ),
];

fn config(domain: &str, heuristic: &str, instances: u32) -> String {
    format!(
        "algorithms = ['astar', 'bae', 'nbs']\n[[benchmarks]]\ndomain = {{ name = {domain} }}\n\
         heuristic = {{ name = {heuristic} }}\ninstances = {{ random = {instances} }}\n"
    )
}

/// Runs `halfway`, which must keep to a budget of `mebibytes`. Returns its peak, and any refusal.
fn run_within(sandbox: &Sandbox, arguments: &str, mebibytes: u64) -> (u64, Option<String>) {
    let mut command = sandbox.command(&format!("{arguments} --jobs 2 --memory {mebibytes}MiB"));
    command
        .stdout(Stdio::null())
        .stderr(File::create(sandbox.path("said")).unwrap());
    let (mut child, mut peak) = (command.spawn().unwrap(), 0);
    let status = loop {
        std::thread::sleep(Duration::from_millis(3));
        let facts = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        peak = peak.max(number_after(&facts, "VmHWM:").unwrap_or(0) >> 10);
        if let Some(status) = child.try_wait().unwrap() {
            break status;
        }
    };
    let (config, said) = (sandbox.read("x.toml"), sandbox.read("said"));
    assert!(
        peak <= mebibytes + SLACK_MIB,
        "{peak} MiB under {mebibytes}:\n{config}"
    );
    assert!(matches!(status.code(), Some(0 | 2)), "{status}: {said}");
    (peak, (!status.success()).then_some(said))
}

fn number_after(text: &str, words: &str) -> Option<u64> {
    text.split_once(words)?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

/// Raises the budget by what each refusal lacks, so that the estimates are tried at their tightest.
/// Returns the budget that served, and the peak under it.
fn least_budget(sandbox: &Sandbox, arguments: &str) -> (u64, u64) {
    let mut budget = 32;
    for _ in 0..12 {
        let (peak, refusal) = run_within(sandbox, arguments, budget);
        let Some(said) = refusal else {
            return (budget, peak);
        };
        let needed =
            number_after(&said, "would need").or_else(|| number_after(&said, "would take"));
        let free = number_after(&said, "MiB, but").unwrap_or(budget);
        budget += needed.expect(&said).saturating_sub(free) + 4;
    }
    panic!("no budget serves:\n{}", sandbox.read("x.toml"));
}

const RUN: &str = "run x.toml --out out";

#[test]
fn what_cannot_fit_is_refused_with_what_it_would_need() {
    for (domain, heuristic, instances, budget, what) in [
        (
            "'hanoi', disks = 13",
            "'pdb', split = [13]",
            1,
            32,
            "pattern databases",
        ),
        ("'tiles'", "'pdb', split = [7, 7, 1]", 1, 32, "would need"),
        (
            "'topspin', size = 16",
            "'pdb', disks = 8",
            1,
            64,
            "pattern database",
        ),
        ("'road', nodes = 8_000_000", "'zero'", 1, 100, "the graph"),
        ("'road', nodes = 1_000_000", "'r2r'", 1, 128, "the regions"),
        (
            "'road', nodes = 300_000",
            "'alt', landmarks = 32",
            1,
            64,
            "the landmarks",
        ),
        ("'grid', width = 16000", "'octile'", 1, 64, "the graph"),
        (
            "'citynav', cities = 3000, places = 3000",
            "'zero'",
            1,
            64,
            "the graph",
        ),
        (
            "'lattice', family = 'maze', side = 2000",
            "'zero'",
            1,
            64,
            "the graph",
        ),
        (
            "'robot', width = 64, blocked = 0",
            "'time'",
            1,
            64,
            "would need",
        ),
        (
            "'pancake', size = 9",
            "'gap'",
            1_000_000,
            64,
            "the instances",
        ),
    ] {
        let sandbox = Sandbox::with(&config(domain, heuristic, instances));
        let said = run_within(&sandbox, RUN, budget).1.expect(domain);
        assert_has(&said, what);
        assert!(number_after(&said, "would need").is_some(), "{said}");
    }
}

#[test]
fn files_of_maps_and_lattices_are_charged_before_they_are_read() {
    for (domain, contents) in [
        (
            "'grid', map = 'big'",
            "type octile\nheight 9000\nwidth 9000\nmap\n".into(),
        ),
        ("'lattice', file = 'big'", "e 1 2\n".repeat(400_000)),
    ] {
        let sandbox = Sandbox::with(&config(domain, "'zero'", 1));
        sandbox.write("big", contents);
        let said = run_within(&sandbox, RUN, 32).1.expect(domain);
        assert_has(&said, "the graph would need");
    }
}

#[test]
fn refused_tables_hold_up_no_other_benchmark_and_are_asked_for_again() {
    let first = config("'hanoi', disks = 11", "'pdb', split = [11]", 1);
    let sandbox = Sandbox::with(&(first + SMALL.split_once('\n').unwrap().1));
    sandbox.halfway(&format!("{RUN} --memory 16MiB")).code(2);
    let rows = sandbox.rows();
    assert_eq!(column(&rows[..3], "status"), ["out_of_memory"; 3]);
    assert_has(&rows[0]["message"], "would need");
    assert_eq!(column(&rows[3..], "status"), ["solved"; 36]);
    assert_has(&sandbox.run("--memory 1GiB"), "3 runs made");
}

#[test]
fn the_least_budget_that_is_accepted_is_kept_to() {
    for (domain, heuristic, instances) in [
        ("'hanoi', disks = 18", "'pdb', split = [11, 7]", 3),
        ("'road', nodes = 250_000", "'r2r', regions = 30", 1),
        ("'lattice', family = 'random', side = 500", "'manhattan'", 3),
    ] {
        least_budget(&Sandbox::with(&config(domain, heuristic, instances)), RUN);
    }
}

#[test]
fn a_picture_is_drawn_within_the_budget() {
    let sandbox = Sandbox::with(
        "algorithms = ['bae', 'dijkstra']\n[[benchmarks]]\ninstances.set = 'corners'\n\
         domain = { name = 'grid', width = 3000, blocked = 0.2 }\n\
         [[report.plots]]\nname = 'p'\nkind = 'picture'",
    );
    let (peak, refusal) = run_within(&sandbox, RUN, 200);
    assert!(peak <= 200 && refusal.is_none(), "{peak} MiB: {refusal:?}");
    assert_eq!(column(&sandbox.rows(), "status"), ["solved"; 2]);
    assert!(sandbox.read("out/x/report.html").contains(" forward"));
}

#[test]
fn a_report_of_many_cells_keeps_to_the_budget() {
    let weights: Vec<f64> = (100..200)
        .map(|percent| f64::from(percent) / 100.0)
        .collect();
    let sides: Vec<u32> = (5..10).collect();
    let sandbox = Sandbox::with(&format!(
        "algorithms = [{{ name = 'astar', weight = {weights:?} }}]\n[[benchmarks]]\ninstances.random = 1\n\
         domain = {{ name = 'grid', width = {sides:?}, height = {sides:?}, blocked = 0.1 }}"
    ));
    assert_has(
        &run_within(&sandbox, RUN, 64).1.unwrap(),
        "the report's tables would need",
    );
    least_budget(&sandbox, "report out/x");
}

#[test]
#[ignore = "it takes minutes; `make test-memory` runs it"]
fn every_domain_and_heuristic_keeps_to_the_budget_at_ten_times_its_size() {
    let only = std::env::var("ONLY").unwrap_or_default();
    let cases = LARGE
        .iter()
        .flat_map(|&(domain, heuristics)| heuristics.iter().map(move |&each| (domain, each, 2)));
    for (domain, heuristic, instances) in cases.chain([("'pancake', size = 6", "'gap'", 130_000)]) {
        let name = format!("{domain} with {heuristic}");
        if name.contains(&only) {
            let (budget, peak) =
                least_budget(&Sandbox::with(&config(domain, heuristic, instances)), RUN);
            let _ = writeln!(std::io::stderr(), "{peak:5} MiB under {budget:5}: {name}");
        }
    }
}

#[test]
fn every_domain_has_a_large_case() {
    for (name, _) in listed("domains") {
        assert!(
            LARGE
                .iter()
                .any(|(domain, _)| domain.starts_with(&format!("'{name}'"))),
            "{name}"
        );
    }
}

#[test]
fn under_ulimit_a_hard_run_is_out_of_memory_and_many_threads_start() {
    let hard = config("'pancake', size = 15", "'zero'", 1).replace(", 'bae', 'nbs'", "");
    for (limit, flags) in [
        ("-v 250000", "--jobs 2"),
        ("-v 300000", "--jobs 32 --memory 8GiB"),
        ("-d 150000", "--jobs 2"),
    ] {
        let sandbox = Sandbox::with(&(hard.clone() + SMALL.split_once('\n').unwrap().1));
        let mut shell = sandbox.program("sh");
        let script = format!("ulimit {limit}; exec \"$0\" {RUN} {flags}");
        let said = stderr(&shell.args(["-c", &script, &binary()]).assert().success());
        assert!(!said.contains("crashed"), "{said}");
        assert_eq!(said.contains("lowers --memory"), flags.contains("--memory"));
        let rows = sandbox.rows();
        assert_eq!(rows[0]["status"], "out_of_memory");
        assert_eq!(column(&rows[1..], "status"), ["solved"; 12]);
    }
}
