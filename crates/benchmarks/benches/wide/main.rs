//! Looks for cliffs: times every search, table, reader and report on generated inputs, each small and
//! large, and prints the worst ratios first.
//!
//! `cargo bench --bench wide -- WORD…` takes only the inputs whose names hold all the words. `SEED` in
//! the environment chooses the inputs.

mod inputs;
mod peers;
mod ratios;
mod searches;
mod steps;

use std::fs;
use std::path::{Path, PathBuf};

use halfway::Harness;
use halfway_graphs::Seed;
use ratios::Ratios;
use tempfile::TempDir;

/// What all measurements share.
struct Bench {
    harness: Harness,
    seed: Seed,
    /// Holds the generated files and the results.
    folder: TempDir,
    words: Vec<String>,
}

impl Bench {
    fn wants(&self, name: &str) -> bool {
        let is_wanted = self.words.iter().all(|word| name.contains(word));
        if is_wanted {
            eprintln!("{name}");
        }
        is_wanted
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, and returns its path as a string of TOML.
    fn write(&self, name: &str, text: &str) -> String {
        fs::write(self.path(name), text).unwrap();
        toml::Value::from(self.path(name).to_str().unwrap()).to_string()
    }
}

fn main() {
    let seed = std::env::var("SEED").map_or(1, |seed| seed.parse().expect("SEED is a number"));
    let folder = tempfile::tempdir().unwrap();
    let harness = Harness::builder().jobs(1).cache(None).out(folder.path());
    let bench = Bench {
        harness: harness.scratch(folder.path()).build().unwrap(),
        seed: Seed(seed),
        folder,
        words: std::env::args()
            .skip(1)
            .filter(|word| !word.starts_with("--"))
            .collect(),
    };
    let mut ratios = Ratios::default();
    peers::measure(&bench, &mut ratios);
    steps::measure(&bench, &mut ratios);
    searches::measure(&bench, &mut ratios);
    ratios.print();
    let all = Path::new(env!("CARGO_TARGET_TMPDIR")).join("wide.csv");
    ratios.write(&all);
    println!(
        "\nThe seed was {seed}. Every ratio is in {}.",
        all.display()
    );
}
