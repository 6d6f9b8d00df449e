//! A shard's cost follows its own share.

use std::fs;

use crate::support::{Sandbox, assert_has, stderr, stdout, straight_rows, unsealed};

/// With 6 shards, too many runs for each to report on.
fn large() -> String {
    let weights: Vec<String> = (100..1000).map(|i| format!("1.{i}")).collect();
    format!(
        "algorithms = ['bae', {{ name = 'astar', weight = [{}] }}]\n[[benchmarks]]\n\
         domain = {{ name = 'pancake', size = 6 }}\ninstances = {{ random = 20 }}\n",
        weights.join(", ")
    )
}

#[test]
fn only_the_last_shard_of_a_large_experiment_writes_the_report() {
    let sandbox = Sandbox::with(&large());
    for index in [3, 0, 5, 1, 4] {
        assert_has(
            &sandbox.run(&format!("--shard {index}/6")),
            "the last shard writes",
        );
    }
    assert!(!sandbox.path("out/x/runs.csv").exists());
    assert_has(&sandbox.run("--shard 2/6"), "report.html");
    assert_eq!(sandbox.rows(), straight_rows(&large()));

    // With nothing to do, a shard neither waits for the outputs nor reads the others' records.
    let outputs = fs::File::open(sandbox.path("out/x/.locks/outputs")).unwrap();
    outputs.lock().unwrap();
    let of_shard_3 = &sandbox.record_files()[0];
    let text = unsealed(&fs::read_to_string(of_shard_3).unwrap());
    fs::write(
        of_shard_3,
        text.replacen("\"cost\":", "\"cost\":9", 1) + "damage\n",
    )
    .unwrap();
    let idle = sandbox
        .halfway("run x.toml --out out --shard 2/6")
        .success();
    assert_has(&stdout(&idle), "0 runs made");
    assert_eq!(stderr(&idle), "");
    // It still checks its own answers, and finds its runs under another division.
    let wrong = sandbox.halfway("run x.toml --out out --shard 3/6").code(1);
    assert_has(&stderr(&wrong), "its path costs 9");
    assert_has(&sandbox.run("--shard 0/18"), "0 runs made");
}
