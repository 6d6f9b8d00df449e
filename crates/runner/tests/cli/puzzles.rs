//! Pattern databases, threads and the disk, from the command line.

use assert_cmd::assert::OutputAssertExt;

use crate::support::{
    Sandbox, assert_has, column, public_data, read_csv, stderr, stdout, straight_rows,
};

const BOARD: &str = "solve --domain tiles --instances file=board.txt --jobs 2";

fn with_a_board() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("board.txt", "3 14 9 11 5 4 8 2 13 12 6 7 10 1 15 0\n");
    sandbox
}

#[test]
fn threads_and_the_disk_change_no_count() {
    let sandbox = with_a_board();
    let counts = |flags: &str| {
        let said = stdout(&sandbox.halfway(&format!("{BOARD} {flags}")).success());
        let is_measured = |line: &&str| line.contains("seconds") || line.contains("peak_bytes");
        said.lines()
            .filter(|line| !is_measured(line))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let plain = counts("--algorithm pem-bae");
    assert_has(&plain, "185794");
    assert_eq!(counts("--algorithm pem-bae:threads=2"), plain);
    assert_has(
        &counts("--algorithm pem-bae --limits memory=2MiB"),
        "out_of_memory",
    );
    if cfg!(unix) {
        assert_eq!(
            counts("--algorithm pem-bae:disk=1GiB --limits memory=2MiB --scratch ."),
            plain
        );
        assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 1);
    }
    assert_eq!(
        counts("--algorithm idastar:threads=2"),
        counts("--algorithm idastar")
    );
    assert_has(&counts("--algorithm idastar:counts=korf"), "1650696");
}

#[cfg(unix)]
#[test]
fn a_run_that_cannot_spill_says_why() {
    let spill = |flags| {
        with_a_board().halfway(&format!(
            "{BOARD} --limits memory=2MiB --algorithm pem-bae:{flags}"
        ))
    };
    let said = stdout(&spill("disk=100KiB").success());
    assert_has(&said, "out_of_memory");
    assert_has(&said, "the disk limit was met");
    let said = crate::support::stderr(&spill("disk=1GiB --scratch nowhere").code(2));
    assert_has(&said, "the scratch folder nowhere");
}

#[test]
fn tables_that_follow_the_blank_are_stronger_and_state_their_facts() {
    let rows = straight_rows(
        "algorithms = ['astar', 'bae']\n[[benchmarks]]\ndomain = { name = 'tiles', width = 4, height = 3 }\n\
         heuristic = { name = 'pdb', split = [4, 4, 3], blank = ['ignore', 'least', 'region'] }\n\
         instances = { random = 1 }",
    );
    let status = column(&rows, "status");
    assert_eq!(
        status,
        [
            "solved",
            "solved",
            "solved",
            "not_applicable",
            "solved",
            "solved"
        ]
    );
    let [ignore, least, region] =
        [0, 2, 4].map(|row| rows[row]["necessary"].parse::<u64>().unwrap());
    assert!(
        ignore > least && least >= region,
        "{ignore} {least} {region}"
    );
}

#[test]
fn what_a_board_cannot_have_is_refused() {
    for (flags, cause) in [
        (
            "tiles:width=4,height=3 --heuristic pdb:reflect=true",
            "needs a mirror",
        ),
        (
            "tiles:costs=heavy --heuristic pdb",
            "heavy tiles take `manhattan`",
        ),
        ("tiles:costs=heavy,width=5,height=5", "at most 16 cells"),
        ("tiles --instances set=korf24", "width and height of 5"),
    ] {
        let refused = Sandbox::new()
            .halfway(&format!("solve --domain {flags}"))
            .code(2);
        assert_has(&stderr(&refused), cause);
    }
}

#[test]
fn the_bucket_searches_and_korfs_order_give_their_authors_counts() {
    let Some((data, reference)) = public_data("the counts of PEM and of Korf's IDA*") else {
        return;
    };
    let mut expected = read_csv(&reference.join("later.csv"));
    expected.retain(|row| row["benchmark"] == "korf100 manhattan");
    let mut algorithms = Vec::new();
    for (label, keys) in [
        ("PEM-BAE*", "'pem-bae'"),
        ("PEMM", "'pem-mm'"),
        ("PEM-A*", "'pem-astar'"),
        ("PEM-rA*", "'pem-astar', direction = 'backward'"),
        ("IDA* (Korf 1985)", "'idastar', counts = 'korf'"),
    ] {
        let own = expected.iter().filter(|row| row["algorithm"] == label);
        let ids = own
            .map(|row| &*row["instance"])
            .collect::<Vec<_>>()
            .join(", ");
        algorithms.push(format!(
            "{{ label = '{label}', name = {keys}, ids = [{ids}] }}"
        ));
    }
    let sandbox = Sandbox::with(&format!(
        "algorithms = [{}]\n[[benchmarks]]\ndomain = 'tiles'\ninstances = {{ set = 'korf100' }}",
        algorithms.join(", ")
    ));
    sandbox
        .command("run x.toml --out out")
        .env("HALFWAY_DATA", data)
        .assert()
        .success();
    let rows = sandbox.rows();
    assert_eq!(rows.len(), expected.len());
    for row in rows {
        let is_same = |other: &&crate::support::Row| {
            ["instance", "algorithm"]
                .iter()
                .all(|&key| other[key] == row[key])
        };
        let theirs = expected.iter().find(is_same).unwrap();
        let count = if theirs["expanded"].is_empty() {
            "generated"
        } else {
            "expanded"
        };
        assert_eq!(
            [&row["cost"], &row[count]],
            [&theirs["cost"], &theirs[count]],
            "{row:?}"
        );
    }
}
