//! `halfway compare`.

use crate::support::{SMALL, Sandbox, assert_has, read_csv, stderr, stdout, unsealed};

/// A sandbox in which [`SMALL`] has run into `before`, and `changed` into `after`.
fn with_runs(changed: &str) -> Sandbox {
    let sandbox = Sandbox::with(SMALL);
    sandbox.halfway("run x.toml --out before").success();
    sandbox.write("x.toml", changed);
    sandbox.halfway("run x.toml --out after").success();
    sandbox
}

fn compare(sandbox: &Sandbox, flags: &str) -> String {
    stdout(
        &sandbox
            .halfway(&format!("compare before/x after {flags}"))
            .success(),
    )
}

#[test]
fn the_ratio_is_of_after_to_before() {
    let sandbox = with_runs(&SMALL.replace("ignore = 1", "ignore = 2"));
    let total = |side: &str| {
        let rows = read_csv(&sandbox.path(&format!("{side}/x/runs.csv")));
        let rows = rows
            .iter()
            .filter(|row| row["benchmark"] == "stacks" && row["algorithm"] == "astar");
        rows.map(|row| row["expanded"].parse::<f64>().unwrap())
            .sum::<f64>()
    };
    let table = compare(&sandbox, "--markdown --metric expanded");
    let cells = |label: &str| {
        let row = table
            .lines()
            .find(|line| line.contains(label))
            .expect(&table);
        row.split('|')
            .map(|cell| cell.trim().to_owned())
            .collect::<Vec<_>>()
    };
    let ratio = |label| {
        let digits = cells(label)[4]
            .chars()
            .take_while(|c| c.is_ascii_digit() || *c == '.')
            .collect::<String>();
        digits.parse::<f64>().expect(&table)
    };
    assert_eq!(cells("astar on stacks")[3], "7");
    assert!((ratio("astar on stacks") * total("before") / total("after") - 1.0).abs() < 0.01);
    assert!((ratio("bae on towers") - 1.0).abs() < 1e-9);
    assert!(!table.contains("Only before") && !table.contains("Only after"));
    assert_has(&compare(&sandbox, ""), "Time");
}

#[test]
fn runs_that_only_one_side_has_are_named() {
    let sandbox = with_runs(
        &SMALL
            .replace("\"bae\"", "\"mm\"")
            .replace("random = 5", "random = 3"),
    );
    let printed = compare(&sandbox, "");
    assert_has(
        &printed,
        "Only before: astar on towers, 2 instances (3, 4).",
    );
    assert_has(&printed, "Only before: bae on stacks, 7 instances");
    assert_has(&printed, "Only after: mm on towers, 3 instances (0, 1, 2).");
}

#[test]
fn instances_that_only_share_a_number_are_not_paired() {
    let sandbox = with_runs(&format!("seed = 2\n{SMALL}"));
    assert_has(
        &stderr(&sandbox.halfway("compare before after").code(2)),
        "share only an id",
    );
    let sandbox = with_runs(&SMALL.replace("size = 7", "size = 8"));
    let printed = compare(&sandbox, "--markdown");
    assert!(!printed.contains("| astar on stacks") && printed.contains("| astar on towers"));
}

#[test]
fn times_from_different_machines_are_not_compared() {
    let sandbox = with_runs(SMALL);
    let file = "after/x/records/000001.jsonl";
    sandbox.write(
        file,
        unsealed(&sandbox.read(file)).replace("\"processor\":\"", "\"processor\":\"Another "),
    );
    let printed = compare(&sandbox, "");
    assert_has(&printed, "different machines");
    assert_eq!(printed.matches("Time").count(), 1, "{printed}");
    sandbox
        .halfway("compare before after --metric seconds")
        .code(2);
}
