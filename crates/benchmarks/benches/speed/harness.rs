//! The `halfway` command itself, which `HALFWAY_BINARY` names.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::scoreboard::{Scoreboard, Target};
use crate::workloads::public_path;

/// The paper's instances on DAO, under the three searches whose runs are shortest.
const TINY_RUNS: &str = r#"
name = "timed"
algorithms = ["astar", "reverse-astar", "bae"]

[[benchmarks]]
domain = { name = "grid", set = "dao", diagonal = 1.5 }
instances = { set = "siag2023" }
"#;

/// The hardest of Korf's instances.
const HARDEST_PUZZLE: &str = r#"
name = "timed"
algorithms = ["astar"]

[[benchmarks]]
domain = "tiles"
instances = { set = "korf100" }
ids = [88]
"#;

pub fn measure(board: &mut Scoreboard) {
    if std::env::var_os("HALFWAY_BINARY").is_none() {
        eprintln!("skipped: HALFWAY_BINARY is not set; `make bench` sets it");
        return;
    }
    let name = "harness: percent of the time on DAO";
    if board.wants(name) && public_path("dao").is_some() {
        let [one, two] = ["1", "2"].map(|jobs| Timing::of(TINY_RUNS, &["--jobs", jobs]));
        let loading = Timing::of(TINY_RUNS, &["--jobs", "1", "--dry-run"]).wall;
        let (searching, rest) = (one.sum("seconds"), one.wall - one.sum("seconds") - loading);
        let detail = format!(
            "{rest:.2} s, besides {searching:.2} s of search and {loading:.2} s to read the maps"
        );
        board.add(name, 100.0 * rest / one.wall, Target::AtMost(5.0), &detail);
        let detail = format!("{:.2} s against {:.2} s", two.wall, one.wall);
        board.add(
            "harness: two jobs / one, on DAO",
            one.wall / two.wall,
            Target::AtLeast(1.7),
            &detail,
        );
    }

    let name = "harness: GiB for A* on Korf's instance 88";
    if board.wants(name) && public_path("tiles/korf100.txt").is_some() {
        let run = Timing::of(HARDEST_PUZZLE, &[]);
        let detail = format!("{} expansions in {:.0} s", run.sum("expanded"), run.wall);
        board.add(
            name,
            run.sum("peak_bytes") / f64::from(1 << 30),
            Target::AtMost(12.0),
            &detail,
        );
    }

    let name = "harness: minutes for `make paper-tables`";
    if board.wants(name) {
        let folder = tempfile::tempdir().unwrap();
        let seconds = wall_seconds(
            folder.path(),
            &["paper-tables", "--jobs", "2", "--no-cache"],
        );
        board.add(
            name,
            seconds / 60.0,
            Target::AtMost(5.0),
            "two jobs, nothing cached",
        );
    }
}

/// A finished `halfway run`.
struct Timing {
    folder: tempfile::TempDir,
    wall: f64,
}

impl Timing {
    fn of(config: &str, flags: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("timed.toml"), config).unwrap();
        let wall = wall_seconds(folder.path(), &[&["run", "timed.toml"], flags].concat());
        Self { folder, wall }
    }

    /// The total of a column of `runs.csv`.
    fn sum(&self, column: &str) -> f64 {
        let mut runs = csv::Reader::from_path(self.folder.path().join("timed/runs.csv")).unwrap();
        let index = runs
            .headers()
            .unwrap()
            .iter()
            .position(|name| name == column)
            .unwrap();
        runs.records()
            .map(|run| run.unwrap()[index].parse::<f64>().unwrap())
            .sum()
    }
}

fn wall_seconds(folder: &Path, arguments: &[&str]) -> f64 {
    let mut command = Command::new(std::env::var_os("HALFWAY_BINARY").unwrap());
    command
        .args(arguments)
        .args(["--out", ".", "--offline"])
        .current_dir(folder)
        .stdout(Stdio::null());
    let started = Instant::now();
    assert!(command.status().unwrap().success(), "{command:?} failed");
    started.elapsed().as_secs_f64()
}
