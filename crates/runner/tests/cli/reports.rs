//! What a config's `[report]` part makes of real runs, and what it refuses before any.

use std::fs;

use crate::support::{SMALL, Sandbox, assert_has, read_csv, stderr, stdout};

const LEAGUE: &str = r#"
algorithms = ["dijkstra", "astar", "ch", { name = "astar", heuristic = "euclidean", label = "plain" }]

[[benchmarks]]
label = "roads"
domain = { name = "road", nodes = 500 }
heuristic = { name = "alt", landmarks = 2 }
instances = { random = 6 }

[[report.tables]]
name = "league"
rows = ["benchmark", "algorithm"]
metrics = ["expanded", "seconds", "processor_seconds", "peak_bytes", "preprocessing_seconds", "preprocessing_bytes"]
order_by = "preprocessing_bytes"
"#;

const SWEEP: &str = r#"
algorithms = [
  { name = "astar", weight = [1, 1.5, 2, 3], label = "WA* {weight}" },
  { name = "mm", weight = [1, 1.5, 2, 3], label = "WMM {weight}" },
]

[[benchmarks]]
label = "stacks"
domain = { name = "pancake", size = 9 }
heuristic = { name = "gap", ignore = 2 }
instances = { random = 12 }

[[report.plots]]
name = "effort"
kind = "curve"
x = "relative_error"
along = "weight"
y_scale = "log"
"#;

#[test]
fn a_league_charges_each_algorithm_for_the_tables_that_it_uses() {
    let sandbox = Sandbox::with(LEAGUE);
    sandbox.run("");
    let cells = read_csv(&sandbox.path("out/x/cells.csv"));
    let bytes = cells
        .iter()
        .filter(|cell| cell["metric"] == "preprocessing_bytes");
    let bytes: Vec<(&str, f64)> = bytes
        .map(|cell| (&*cell["algorithm"], cell["value"].parse().unwrap()))
        .collect();
    assert_eq!(bytes[..2], [("dijkstra", 0.0), ("plain", 0.0)]);
    assert!(0.0 < bytes[2].1 && bytes[2].1 < bytes[3].1, "{bytes:?}");
}

#[cfg(unix)]
#[test]
fn processor_time_is_stored_with_each_run() {
    let sandbox = Sandbox::with(SMALL);
    assert_has(&sandbox.run("--jobs 2"), "Processor time");
    let first = sandbox.read("out/x/runs.csv");
    let rows = read_csv(&sandbox.path("out/x/runs.csv"));
    assert!(
        rows.iter()
            .all(|row| row["processor_seconds"].parse::<f64>().is_ok())
    );
    sandbox.halfway("report out/x").success();
    assert_eq!(sandbox.read("out/x/runs.csv"), first);
}

#[test]
fn a_sweep_over_weights_has_one_line_for_each_family() {
    let sandbox = Sandbox::with(SWEEP);
    sandbox.run("");
    let plot = sandbox.read("out/x/effort.svg");
    assert!(
        plot.contains(">WA*<") && plot.contains(">WMM<") && !plot.contains("WA* 2"),
        "{plot}"
    );
    assert!(
        fs::read(sandbox.path("out/x/effort.pdf"))
            .unwrap()
            .starts_with(b"%PDF")
    );
}

#[test]
fn mistakes_are_refused_with_a_hint_before_any_run() {
    let labelled = SMALL.replace("\"bae\"", "{ name = 'bae', label = 'BAE*' }");
    let table = "[[report.tables]]\nname = 't'\nmetrics = ['expanded']";
    for (config, hint) in [
        (
            SWEEP.replace("relative_error", "relative_eror"),
            "did you mean `relative_error`?",
        ),
        (
            SWEEP.replace("\"weight\"", "\"wieght\""),
            "did you mean `weight`?",
        ),
        (
            format!("{labelled}{table}\nbaseline = 'bae'"),
            "has the label \"BAE*\"",
        ),
        (
            format!("limits.memory = 8\n{SMALL}"),
            "needs a unit, as in \"8GiB\"",
        ),
        (
            format!("limits.memory = 1.5\n{SMALL}"),
            "needs a unit, as in \"1.5GiB\"",
        ),
    ] {
        let sandbox = Sandbox::with(&config);
        assert_has(
            &stderr(&sandbox.halfway("run x.toml --out out").code(2)),
            hint,
        );
        assert!(!sandbox.path("out").exists());
    }
    let refused = Sandbox::with(SMALL)
        .halfway("run x.toml --memory 16")
        .code(2);
    assert_has(&stderr(&refused), "needs a unit");
}

#[test]
fn every_table_page_and_plot_counts_the_instances_without_a_path() {
    let sandbox = Sandbox::with(
        "algorithms = ['astar', 'bae', { name = 'mm', limits = { expansions = 0 } }]\n\
         [[benchmarks]]\nlabel = 'islands'\ndomain = { name = 'road', graph = 'g.gr' }\n\
         heuristic = { name = 'alt', landmarks = 1 }\ninstances = { file = 'q.p2p' }\n\
         [[report.comparisons]]\nname = 'duel'\nalgorithms = ['astar', 'bae']\n\
         [[report.claims]]\ntext = 'Cheap'\nof = { algorithm = 'bae', metric = 'cost' }\nbelow = 9\n",
    );
    sandbox.write("g.gr", "p sp 4 4\na 1 2 1\na 2 1 1\na 3 4 1\na 4 3 1\n");
    sandbox.write("q.p2p", "q 1 2\nq 1 3\nq 4 2\n");
    assert_has(&sandbox.run(""), "2 with no path");
    let mut checked = 0;
    for entry in fs::read_dir(sandbox.path("out/x")).unwrap() {
        let file = entry.unwrap().path();
        if file.extension().is_some_and(|end| {
            ["md", "tex", "html", "svg", "pdf"]
                .iter()
                .any(|known| end == *known)
        }) {
            // LaTeX may break the remark into lines.
            let text =
                String::from_utf8_lossy(&fs::read(&file).unwrap()).replace(r"}\\ \textit{", " ");
            assert!(text.contains("2 with no path"), "{}", file.display());
            checked += 1;
        }
    }
    assert!(checked >= 16, "{checked}");
}

#[test]
fn the_list_fits_a_hundred_columns() {
    let list = stdout(&Sandbox::new().halfway("list").success());
    assert!(list.lines().count() > 100);
    for line in list.lines() {
        assert!(line.chars().count() <= 100, "{line}");
    }
}
