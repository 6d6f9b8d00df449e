//! Bad input is refused with status 2, and a message that names the place and the cause.

use crate::support::{SMALL, Sandbox, assert_has, mutations, stderr, unsealed};

/// What is replaced in `SMALL`, by what, and the line and cause that the message then names.
#[rustfmt::skip]
const FAULTS: &[(&str, &str, u32, &str)] = &[
    ("algorithms", "algoritms", 1, "did you mean `algorithms`?"),
    ("\"bae\"", "\"baee\"", 1, "did you mean `bae`?"),
    ("\"bae\"", "\"astar\"", 1, "two algorithms have the label `astar`"),
    ("\"bae\"", "{ name = 'bae', side = 'fib' }", 1, "did you mean `fbi`?"),
    ("\"bae\"", "{ name = 'bae', side = [] }", 1, "lists must give"),
    ("\"bae\"", "{ name = 'bae', known_cost = true }", 1, "no use for a known cost"),
    ("\"bae\"", "{ name = 'astar', weight = 0.5 }", 1, "from 1 to 100"),
    ("\"bae\"", "{ name = 'astar', weight = nan }", 1, "from 1 to 100"),
    ("\"stacks\"", "\"stacks", 4, "error"),
    ("\"stacks\"", "“stacks”", 4, "curly quotes"),
    ("\"pancake\"", "\"pancakes\"", 5, "did you mean `pancake`?"),
    ("size = 7", "sise = 7", 5, "did you mean `size`?"),
    ("size = 7", "size = 7000", 5, "from 2 to 64"),
    ("size = 7", "size = '7'", 5, "found the text"),
    (", size = 7", "", 5, "`pancake` needs `size`"),
    ("\"gap\"", "\"octile\"", 6, "unknown pancake heuristic"),
    ("ignore = 1", "ignore = 8", 6, "only 7 pancakes"),
    ("random = 7", "random = 4e9", 7, "from 1 to 10000000"),
    ("random = 7", "set = 'siag'", 7, "did you mean `siag2023`?"),
    ("random = 7 }", "random = 7 }\nids = [7]", 8, "no instance has the id `7`"),
    ("random = 7 }", "random = 7 }\nlimits.memory = '8 gigs'", 8, "expected a size"),
    ("random = 7 }", "random = 7 }\nlimits.seconds = -1", 8, "expected a number"),
    ("random = 7 }", "random = 7 }\nfull.frist = 1", 8, "did you mean `first`?"),
    ("random = 7 }", "random = 7 }\nadjust.astr = false", 8, "did you mean `astar`?"),
    ("\"towers\"", "\"stacks\"", 10, "two benchmarks have the label"),
    ("[3, 2]", "[3, 3]", 12, "6"),
    ("random = 5 }", "random = 5 }\n[report]\ntitel = ''", 15, "did you mean `title`?"),
];

#[test]
fn a_faulty_config_is_refused_with_its_line() {
    for (right, wrong, line, cause) in FAULTS {
        let sandbox = Sandbox::with(&SMALL.replacen(right, wrong, 1));
        let message = stderr(&sandbox.halfway("run x.toml --out out").code(2));
        assert_has(&message, &format!("x.toml:{line}:"));
        assert_has(&message, cause);
        assert!(
            !sandbox.path("out").exists(),
            "{wrong} was refused too late"
        );
    }
}

#[test]
fn a_name_cannot_lead_outside() {
    for name in ["..", "../up", "a/../..", "/abs", "a\\b", "", ".", " "] {
        let sandbox = Sandbox::with(&format!("name = '{name}'\n{SMALL}"));
        assert_has(
            &stderr(&sandbox.halfway("run x.toml").code(2)),
            "cannot be a folder's",
        );
    }
}

#[test]
fn a_faulty_data_file_is_refused_before_any_run() {
    let sandbox = Sandbox::with(&SMALL.replace("random = 5", "file = 'towers.txt'"));
    assert_has(
        &stderr(&sandbox.halfway("run x.toml --out out").code(2)),
        "towers.txt",
    );
    sandbox.write("towers.txt", "(0) 5 4 3 2 1\n(0) 5 4 3 (1) 3 1\n");
    assert_has(
        &stderr(&sandbox.halfway("run x.toml --out out").code(2)),
        "towers.txt, line 2",
    );
    assert!(!sandbox.path("out").exists());
}

#[test]
fn bad_arguments_are_refused() {
    let sandbox = Sandbox::with(SMALL);
    for arguments in [
        "run missing.toml",
        "run no-such-experiment",
        "run x.toml x.toml",
        "run x.toml --shard 2/2",
        "run x.toml --jobs 0",
        "run x.toml --memory lots",
        "run x.toml --out x.toml",
        "report .",
        "report missing",
        "check x.toml --baseline missing.csv",
        "solve --domain pancake:size=3 --start 0,0,1",
        "solve --domain pancake:size=3 --draw p.png",
        "solve --domain grid:width=20 --start 1,1",
        "solve --domain road:nodes=9 --start 1 --goal 10",
        "solve --domain road:nodes=9 --draw p.gif",
    ] {
        assert_has(&stderr(&sandbox.halfway(arguments).code(2)), "error");
    }
}

#[test]
fn mutated_configs_never_panic() {
    let config = format!(
        "name = 'é'\nlimits = {{ seconds = 1.5, memory = '1GiB' }}\n{SMALL}quick = {{ first = 2 }}\n\
         adjust = {{ bae = {{ side = 'fbi' }} }}\n[[report.tables]]\nname = 't'\nmetrics = ['cost']\n"
    );
    let sandbox = Sandbox::new();
    for mutant in mutations(&config, 300) {
        sandbox.write("x.toml", &mutant);
        let output = sandbox.command("run x.toml --dry-run").output().unwrap();
        let shown = String::from_utf8_lossy(&mutant);
        assert!(
            matches!(output.status.code(), Some(0 | 2)),
            "{output:?}\n{shown}"
        );
    }
}

#[test]
fn a_mutated_store_never_panics() {
    let sandbox = Sandbox::with(&SMALL.replace("random = 7", "random = 1"));
    sandbox.run("--shard 0/3");
    for name in ["out/x/plan.json", "out/x/records/000001-shard-0-of-3.jsonl"] {
        let whole = unsealed(&sandbox.read(name));
        for mutant in mutations(&whole, 40) {
            sandbox.write(name, &mutant);
            let output = sandbox.command("report out/x").output().unwrap();
            assert!(matches!(output.status.code(), Some(0..=2)), "{output:?}");
        }
        sandbox.write(name, whole);
    }
}
