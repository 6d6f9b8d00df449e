//! Runs an experiment from a program, and reads its results as values.
//!
//! `cargo run --release --example experiment` writes to `results/example/stacks`.

use std::collections::BTreeMap;

use halfway::{Event, Harness};

const CONFIG: &str = r#"
algorithms = ["astar", "bae", "nbs"]

[[benchmarks]]
label = "GAP-2"
domain = { name = "pancake", size = 9 }
heuristic = { name = "gap", ignore = 2 }
instances = { random = 20 }
"#;

fn main() -> halfway::Result<()> {
    let show_notes = |event: Event<'_>| {
        if let Event::Note(text) = event {
            eprintln!("note: {text}");
        }
    };
    let harness = Harness::builder()
        .out("results/example")
        .listener(show_notes)
        .build()?;
    let results = harness.run(&harness.parse("stacks.toml", CONFIG)?)?;

    let mut expanded = BTreeMap::<&str, u64>::new();
    for run in results.runs() {
        *expanded.entry(run.algorithm()).or_default() += run.expanded().unwrap_or(0);
    }
    for (algorithm, total) in expanded {
        println!("{algorithm:6} expanded {total} nodes in all");
    }
    println!("The report is in {}", results.folder().display());
    Ok(())
}
