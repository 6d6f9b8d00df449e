//! The `halfway` command itself.

use crate::command::{Build, Finished};
use crate::figures::{Figures, Target};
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

pub fn measure(figures: &mut Figures) {
    if !Build::Current.is_at_hand() {
        return;
    }
    let name = "harness: percent of the time on DAO";
    if figures.wants(name) && public_path("dao").is_some() {
        // These runs last a second or two, so the middle one of five counts.
        let mut rounds: [_; 5] = std::array::from_fn(|_| {
            let [one, two] =
                ["1", "2"].map(|jobs| Build::Current.run(TINY_RUNS, &["--jobs", jobs]));
            (
                one,
                two,
                Build::Current
                    .run(TINY_RUNS, &["--jobs", "1", "--dry-run"])
                    .wall,
            )
        });
        let share = |(one, _, loading): &(Finished, Finished, f64)| {
            1.0 - (one.sum("seconds") + loading) / one.wall
        };
        rounds.sort_by(|a, b| share(a).total_cmp(&share(b)));
        let (one, _, loading) = &rounds[2];
        let (searching, rest) = (one.sum("seconds"), one.wall - one.sum("seconds") - loading);
        let detail = format!(
            "{rest:.2} s, besides {searching:.2} s of search and {loading:.2} s to read the maps"
        );
        figures.add(name, 100.0 * rest / one.wall, Target::AtMost(5.0), &detail);
        let gain = |(one, two, _): &(Finished, Finished, f64)| one.wall / two.wall;
        rounds.sort_by(|a, b| gain(a).total_cmp(&gain(b)));
        let (one, two, _) = &rounds[2];
        let detail = format!("{:.2} s against {:.2} s", two.wall, one.wall);
        figures.add(
            "harness: two jobs / one, on DAO",
            one.wall / two.wall,
            Target::AtLeast(1.7),
            &detail,
        );
    }

    let name = "harness: GiB for A* on Korf's instance 88";
    if figures.wants(name) && public_path("tiles/korf100.txt").is_some() {
        let run = Build::Current.run(HARDEST_PUZZLE, &[]);
        let detail = format!("{} expansions in {:.0} s", run.sum("expanded"), run.wall);
        figures.add(
            name,
            run.sum("peak_bytes") / GIB,
            Target::AtMost(12.0),
            &detail,
        );
    }

    for (profile, most_minutes) in [("quick", 2.0), ("full", 80.0)] {
        let name = format!("harness: minutes for `paper-tables`, {profile}");
        if figures.wants_by_word(&name, profile) || (profile == "quick" && figures.wants(&name)) {
            let arguments = ["paper-tables", "--profile", profile, "--jobs", "2"];
            let (seconds, bytes) = Build::Current.watch(&arguments);
            let detail = "two jobs, nothing cached";
            figures.add(&name, seconds / 60.0, Target::AtMost(most_minutes), detail);
            let name = format!("harness: GiB for `paper-tables`, {profile}");
            figures.add(
                &name,
                bytes / GIB,
                Target::AtMost(20.0),
                "peak resident memory",
            );
        } else if figures.wants(&name) {
            figures.skip(&name, "`make bench ONLY=full` measures it");
        }
    }
}
