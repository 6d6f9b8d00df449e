//! Landmarks, regions and their cache.

use std::fs;

use crate::support::{Sandbox, assert_has, column, stderr};

fn config(algorithms: &str, heuristic: &str) -> String {
    format!(
        "algorithms = [{algorithms}]\n[[benchmarks]]\ndomain = {{ name = 'road', nodes = 900 }}\n\
         heuristic = {{ {heuristic} }}\ninstances = {{ random = 1 }}"
    )
}

#[test]
fn what_needs_consistency_does_not_apply_to_regions() {
    let algorithms = "'nba', 'balanced', 'bae', 'bidijkstra', { name = 'biastar', stop = 'sum' }";
    let sandbox = Sandbox::with(&config(
        algorithms,
        "name = 'r2r', regions = 90, scaled_from = 8100",
    ));
    sandbox.run("");
    let rows = sandbox.rows();
    assert_eq!(column(&rows[3..], "status"), ["solved"; 2]);
    for row in &rows[..3] {
        assert_eq!(row["status"], "not_applicable");
        assert!(
            row.values()
                .any(|cell| cell.contains("needs a consistent heuristic"))
        );
    }
    let notes = sandbox.manifest()["benchmarks"][0]["notes"].to_string();
    assert_has(&notes, "R2R has 30 regions");
    assert_has(&notes, "ε = ");
}

#[test]
fn the_first_build_stays_reported_until_its_file_is_damaged() {
    for heuristic in ["name = 'alt', landmarks = 3", "name = 'r2r', regions = 20"] {
        let sandbox = Sandbox::with(&config("'astar'", heuristic));
        let cache = tempfile::tempdir().unwrap();
        let run = || {
            let mut command = sandbox.command("run x.toml --out out --force --cache");
            assert!(command.arg(cache.path()).output().unwrap().status.success());
            let preprocessing = sandbox.manifest()["benchmarks"][0]["preprocessing"].clone();
            (preprocessing, sandbox.rows()[0]["expanded"].clone())
        };
        let first = run();
        assert_eq!(run(), first);
        let file = cache
            .path()
            .read_dir()
            .unwrap()
            .next()
            .unwrap()
            .unwrap()
            .path();
        fs::write(&file, "damaged").unwrap();
        let rebuilt = run();
        assert_eq!(
            (&rebuilt.0["bytes"], &rebuilt.1),
            (&first.0["bytes"], &first.1)
        );
        assert!(fs::metadata(file).unwrap().len() > first.0["bytes"].as_u64().unwrap());
    }
}

#[test]
fn a_table_beyond_the_memory_budget_is_refused() {
    let config = config("'astar'", "name = 'r2r', regions = 20000").replace("900", "20000");
    let sandbox = Sandbox::with(&config);
    let refused = sandbox
        .halfway("run x.toml --out out --memory 1GiB")
        .code(2);
    assert_has(&stderr(&refused), "the regions would need 15");
}

#[test]
fn a_slack_is_only_for_the_max_rule() {
    let algorithm = "{ name = 'biastar', stop = 'sum', beta = 5 }";
    let sandbox = Sandbox::with(&config(algorithm, "name = 'zero'"));
    let refused = sandbox.halfway("run x.toml --out out").code(2);
    assert_has(&stderr(&refused), "`beta` is for stop = \"max\"");
}
