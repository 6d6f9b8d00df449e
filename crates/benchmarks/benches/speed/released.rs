//! This build against that of `LAST_RELEASE` in the Makefile, from the command line and on one thread
//! unless a row says otherwise. Each side of a row searches for some seconds in each round.

use std::iter::zip;

use crate::bare;
use crate::command::{Build, Finished};
use crate::figures::{Figures, Target, warm_memory};
use crate::workloads::public_path;

const KORF: &str = "domain = 'tiles'\ninstances = { set = 'korf100' }\n";
const GAP: &str = "domain = { name = 'pancake', size = 14 }\ninstances = { set = 'siag2023' }\n";
const HANOI: &str = "domain = { name = 'hanoi', disks = 12 }\ninstances = { set = 'siag2023' }\n";
const NEW_YORK: &str = "domain = { name = 'road', set = 'new-york' }\n";

/// The processor time of a search, without loading and preprocessing.
const PROCESSOR: &str = "processor_seconds";

fn config(algorithm: &str, benchmark: &str) -> String {
    format!("algorithms = [{algorithm}]\n[[benchmarks]]\nlabel = 'timed'\n{benchmark}")
}

fn run(build: Build, algorithm: &str, benchmark: &str, jobs: &str) -> Finished {
    warm_memory();
    build.run(&config(algorithm, benchmark), &["--jobs", jobs])
}

/// The same command, run several times.
struct Rounds(Vec<Finished>);

impl Rounds {
    /// Runs the sides in turn, three times over.
    fn of<const SIDES: usize>(round: impl Fn() -> [Finished; SIDES]) -> [Self; SIDES] {
        let mut sides = [(); SIDES].map(|()| Self(Vec::new()));
        for _ in 0..3 {
            for (side, finished) in sides.iter_mut().zip(round()) {
                side.0.push(finished);
            }
        }
        sides
    }

    /// The total of each search's least time. A shared host only ever slows a search down, and it
    /// seldom leaves a whole round alone.
    fn seconds(&self, clock: &str) -> f64 {
        let rounds = self.0.iter().map(|round| round.column(clock));
        let least = rounds.reduce(|a, b| zip(a, b).map(|(a, b)| a.min(b)).collect());
        least.unwrap().iter().sum()
    }

    /// The total of a column that is the same in every round.
    fn sum(&self, column: &str) -> f64 {
        self.0[0].sum(column)
    }
}

pub fn measure(figures: &mut Figures) {
    let has_data = ["tiles/korf100.txt", "dao", "roads"].map(public_path);
    if has_data.iter().all(Option::is_some)
        && Build::Current.is_at_hand()
        && Build::Released.is_at_hand()
    {
        puzzles(figures);
        maps(figures);
        buckets(figures);
        tile_tables(figures);
    }
}

/// Adds how many times as fast this build is, and returns its million expansions a second.
fn compare(
    figures: &mut Figures,
    what: &str,
    least: f64,
    algorithm: &str,
    benchmark: &str,
) -> Option<f64> {
    let name = format!("released: {what}, times as fast");
    if !figures.wants(&name) {
        return None;
    }
    let builds = [Build::Current, Build::Released];
    let pair = Rounds::of(|| builds.map(|build| run(build, algorithm, benchmark, "1")));
    let [ours, other] = pair.each_ref().map(|side| side.seconds(PROCESSOR));
    let [bytes, other_bytes] = pair.each_ref().map(|side| side.sum("peak_bytes"));
    let rate = pair[0].sum("expanded") / ours / 1e6;
    let detail = format!(
        "{ours:.2} s against {other:.2} s; {rate:.1} million expansions a second; {:.2} of the memory",
        bytes / other_bytes
    );
    figures.add(&name, other / ours, Target::AtLeast(least), &detail);
    Some(rate)
}

fn puzzles(figures: &mut Figures) {
    let gap = |ignore, first| {
        format!("{GAP}first = {first}\nheuristic = {{ name = 'gap', ignore = {ignore} }}")
    };
    let korf = |subset| format!("{KORF}{subset}");
    let (many, few) = ("first = 13", "ids = [2, 4, 5, 6, 8, 9, 13]");
    for (search, algorithm, boards, stacks) in [
        ("BAE*", "'bae'", many, 20),
        ("TB7", "{ name = 'tb', bound = 7 }", few, 20),
        ("NBS", "'nbs'", few, 4),
        ("DVCBS", "'dvcbs'", few, 6),
        ("DBBS", "'dbbs'", many, 20),
    ] {
        for (workload, benchmark, least, arguments) in [
            ("Korf's puzzles", korf(boards), 1.4, &["tiles"][..]),
            ("GAP-4", gap(4, stacks), 1.6, &["pancakes", "4"]),
        ] {
            let what = format!("{search} on {workload}");
            if let Some(rate) = compare(figures, &what, least, algorithm, &benchmark)
                && search == "BAE*"
            {
                bare::measure(
                    figures,
                    &what,
                    rate,
                    &config(algorithm, &benchmark),
                    arguments,
                );
            }
        }
    }
    let hanoi = format!("{HANOI}heuristic = {{ name = 'pdb', split = [8, 4] }}\nfirst = 25");
    for (what, least, algorithm, benchmark) in [
        ("A* on GAP-3", 1.5, "'astar'", gap(3, 8)),
        ("A* on Hanoi", 1.3, "'astar'", hanoi),
        (
            "eSBS on Korf's puzzles",
            2.0,
            "'esbs'",
            korf("ids = [5, 6, 8, 13]"),
        ),
        (
            "IDA* on Korf's puzzles",
            1.3,
            "'idastar'",
            korf("ids = [1, 2, 5]"),
        ),
    ] {
        compare(figures, what, least, algorithm, &benchmark);
    }
}

fn maps(figures: &mut Figures) {
    let scenarios = public_path("dao").unwrap_or_default();
    let dao = format!(
        "domain = 'grid'\ninstances = {{ file = '{}' }}\n",
        scenarios.display()
    );
    let new_york = |pairs| format!("{NEW_YORK}instances = {{ random = {pairs} }}");
    for (what, least, algorithm, benchmark) in [
        ("A* on New York", 1.3, "'astar'", new_york(600)),
        ("A* on DAO", 0.95, "'astar'", format!("{dao}every = 25")),
        ("JPS on DAO", 1.3, "'jps'", dao.clone()),
        (
            "JPS with landmarks on DAO",
            2.5,
            "'jps'",
            format!("{dao}heuristic = 'alt'"),
        ),
        ("the hierarchy on New York", 1.5, "'ch'", new_york(100_000)),
    ] {
        compare(figures, what, least, algorithm, &benchmark);
    }
}

fn buckets(figures: &mut Figures) {
    let pem = |keys: &str, jobs| {
        let algorithm = format!("{{ name = 'pem-bae'{keys} }}");
        run(Build::Current, &algorithm, KORF, jobs)
    };
    let names = [
        "PEM-BAE* on Korf's 100: two threads, times as fast as one",
        "PEM-BAE* on Korf's 100: in 32 MiB and on disk, times as fast as in memory",
    ];
    if !names.iter().any(|name| figures.wants(name)) {
        return;
    }
    // By the wall clock, since threads and the disk do not show in processor time.
    let [alone, others @ ..] = Rounds::of(|| {
        [
            pem("", "1"),
            pem(", threads = 2", "2"),
            pem(", disk = '20GiB', limits = { memory = '32MiB' }", "1"),
        ]
    })
    .map(|side| side.seconds("seconds"));
    for ((name, least), seconds) in zip(zip(names, [1.6, 0.5]), others) {
        let detail = format!("{seconds:.2} s against {alone:.2} s");
        figures.add(name, alone / seconds, Target::AtLeast(least), &detail);
    }
}

fn tile_tables(figures: &mut Figures) {
    let name = "IDA* with 7-8 on Korf's 100: million expansions";
    if figures.wants(name) {
        let tables =
            "heuristic = { name = 'pdb', split = [7, 8], blank = 'least', reflect = true }";
        let run = run(Build::Current, "'idastar'", &format!("{KORF}{tables}"), "1");
        let detail = format!(
            "{:.2} s, after {:.1} s to build {:.0} MB",
            run.sum(PROCESSOR),
            run.preprocessing("seconds"),
            run.preprocessing("bytes") / 1e6
        );
        figures.add(
            name,
            run.sum("expanded") / 1e6,
            Target::AtMost(2.5),
            &detail,
        );
    }
}
