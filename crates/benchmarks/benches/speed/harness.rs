//! The `halfway` command itself, which `HALFWAY_BINARY` names.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::scoreboard::{Scoreboard, Target};
use crate::workloads::public_path;

const GIB: f64 = (1 << 30) as f64;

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
        // These runs last a second or two, so the middle one of five counts.
        let mut rounds: [_; 5] = std::array::from_fn(|_| {
            let [one, two] = ["1", "2"].map(|jobs| Timing::of(TINY_RUNS, &["--jobs", jobs]));
            (
                one,
                two,
                Timing::of(TINY_RUNS, &["--jobs", "1", "--dry-run"]).wall,
            )
        });
        let share = |(one, _, loading): &(Timing, Timing, f64)| {
            1.0 - (one.sum("seconds") + loading) / one.wall
        };
        rounds.sort_by(|a, b| share(a).total_cmp(&share(b)));
        let (one, _, loading) = &rounds[2];
        let (searching, rest) = (one.sum("seconds"), one.wall - one.sum("seconds") - loading);
        let detail = format!(
            "{rest:.2} s, besides {searching:.2} s of search and {loading:.2} s to read the maps"
        );
        board.add(name, 100.0 * rest / one.wall, Target::AtMost(5.0), &detail);
        let gain = |(one, two, _): &(Timing, Timing, f64)| one.wall / two.wall;
        rounds.sort_by(|a, b| gain(a).total_cmp(&gain(b)));
        let (one, two, _) = &rounds[2];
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
            run.sum("peak_bytes") / GIB,
            Target::AtMost(12.0),
            &detail,
        );
    }

    for (profile, most_minutes) in [("quick", 5.0), ("full", 120.0)] {
        let name = format!("harness: minutes for `paper-tables`, {profile}");
        if board.wants_by_word(&name, profile) || (profile == "quick" && board.wants(&name)) {
            let folder = tempfile::tempdir().unwrap();
            let flags = ["--profile", profile, "--jobs", "2", "--no-cache"];
            let (seconds, bytes) =
                watched(folder.path(), &[&["paper-tables"], &flags[..]].concat());
            let detail = "two jobs, nothing cached";
            board.add(&name, seconds / 60.0, Target::AtMost(most_minutes), detail);
            let name = format!("harness: GiB for `paper-tables`, {profile}");
            board.add(
                &name,
                bytes / GIB,
                Target::AtMost(20.0),
                "peak resident memory",
            );
        } else if board.wants(&name) {
            board.skip(&name, "`make bench ONLY=full` measures it");
        }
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

fn halfway(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("HALFWAY_BINARY").unwrap());
    command
        .args(arguments)
        .args(["--out", ".", "--offline"])
        .current_dir(folder)
        .stdout(Stdio::null());
    command
}

fn wall_seconds(folder: &Path, arguments: &[&str]) -> f64 {
    let mut command = halfway(folder, arguments);
    let started = Instant::now();
    assert!(command.status().unwrap().success(), "{command:?} failed");
    started.elapsed().as_secs_f64()
}

/// The wall seconds and peak resident bytes of a long command. The peak is read as Linux reports
/// it, and is not a number elsewhere.
fn watched(folder: &Path, arguments: &[&str]) -> (f64, f64) {
    let started = Instant::now();
    let mut child = halfway(folder, arguments).spawn().unwrap();
    let mut peak = f64::NAN;
    while child.try_wait().unwrap().is_none() {
        peak = high_water_bytes(child.id()).unwrap_or(peak);
        std::thread::sleep(Duration::from_millis(200));
    }
    assert!(child.wait().unwrap().success(), "{arguments:?} failed");
    (started.elapsed().as_secs_f64(), peak)
}

fn high_water_bytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let mut words = status.split_once("VmHWM:")?.1.split_whitespace();
    Some(words.next()?.parse::<f64>().ok()? * 1024.0)
}
