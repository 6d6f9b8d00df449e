//! This build against the last release, from the command line and on one thread unless a row says
//! otherwise. The time is the column `seconds`, which leaves out loading and preprocessing.

use std::iter::zip;

use crate::command::{Build, Finished};
use crate::figures::{Figures, Target};
use crate::workloads::public_path;

const KORF: &str = "domain = 'tiles'\ninstances = { set = 'korf100' }";
const GAP: &str = "domain = { name = 'pancake', size = 14 }\ninstances = { set = 'siag2023' }";
const HANOI: &str = "domain = { name = 'hanoi', disks = 12 }\ninstances = { set = 'siag2023' }";
const DAO: &str = "domain = { name = 'grid', set = 'dao' }\ninstances = { set = 'siag2023' }";
const NEW_YORK: &str = "domain = { name = 'road', set = 'new-york' }\ninstances = { random = 200 }";

/// Runs `algorithms` on a benchmark, which `more` narrows or gives a heuristic.
fn run(build: Build, algorithms: &str, benchmark: &str, more: &str, jobs: &str) -> Finished {
    let config = format!("algorithms = [{algorithms}]\n[[benchmarks]]\n{benchmark}\n{more}");
    build.run(&config, &["--jobs", jobs])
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
    fn seconds(&self, algorithm: Option<&str>) -> f64 {
        let rounds = (self.0.iter()).map(|round| round.column(algorithm, "seconds"));
        let least = rounds.reduce(|a, b| zip(a, b).map(|(a, b)| a.min(b)).collect());
        least.unwrap().iter().sum()
    }

    /// In million expansions a second.
    fn rate(&self, algorithm: Option<&str>) -> f64 {
        let expanded: f64 = self.0[0].column(algorithm, "expanded").iter().sum();
        expanded / self.seconds(algorithm) / 1e6
    }

    /// The total of a column that is the same in every round.
    fn sum(&self, column: &str) -> f64 {
        self.0[0].sum(column)
    }

    fn preprocessing(&self, key: &str) -> f64 {
        let rounds = self.0.iter().map(|round| round.preprocessing(key));
        rounds.fold(f64::INFINITY, f64::min)
    }
}

fn both_builds(algorithm: &str, benchmark: &str, more: &str) -> [Rounds; 2] {
    let builds = [Build::Current, Build::Released];
    Rounds::of(|| builds.map(|build| run(build, algorithm, benchmark, more, "1")))
}

fn add_speedup(figures: &mut Figures, name: &str, least: f64, pair: [&Rounds; 2]) {
    let [ours, other] = pair.map(|side| side.seconds(None));
    let detail = format!("{ours:.3} s against {other:.3} s");
    figures.add(name, other / ours, Target::AtLeast(least), &detail);
}

pub fn measure(figures: &mut Figures) {
    let has_data = ["tiles/korf100.txt", "dao", "roads"].map(public_path);
    if has_data.iter().all(Option::is_some)
        && Build::Current.is_at_hand()
        && Build::Released.is_at_hand()
    {
        nothing_is_slower(figures);
        rates(figures);
        buckets(figures);
        tile_tables(figures);
        specialists(figures);
    }
}

fn nothing_is_slower(figures: &mut Figures) {
    let everywhere = "astar reverse-astar bae balanced biastar nba mm nbs dvcbs kkadd-incremental";
    for (workload, benchmark, more, others) in [
        (
            "tiles",
            KORF,
            "ids = [9, 19, 31, 42]",
            "dbbs idastar perimeter esbs mvc-gmx-cu",
        ),
        (
            "pancakes",
            GAP,
            "first = 6\nheuristic = { name = 'gap', ignore = 2 }",
            "dbbs idastar",
        ),
        ("Hanoi", HANOI, "first = 8", "dbbs bidijkstra mvc-gmx"),
        ("DAO", DAO, "every = 13", "dijkstra bidijkstra perimeter"),
        ("New York", NEW_YORK, "first = 15", "dijkstra bidijkstra"),
    ] {
        let name = format!("released: {workload}, the least ratio of any search's rates");
        if !figures.wants(&name) {
            continue;
        }
        let mut labels: Vec<_> = everywhere.split(' ').chain(others.split(' ')).collect();
        let names: Vec<_> = labels.iter().map(|name| format!("'{name}'")).collect();
        let algorithms = names.join(", ") + ", { name = 'tb', bound = 7, label = 'tb' }";
        labels.push("tb");
        let [ours, other] = both_builds(&algorithms, benchmark, more);
        let ratio = |label| (ours.rate(Some(label)) / other.rate(Some(label)), label);
        let mut ratios: Vec<_> = labels.into_iter().map(ratio).collect();
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        let each = ratios
            .iter()
            .map(|(ratio, label)| format!("{label} {ratio:.2}"));
        let detail = each.collect::<Vec<_>>().join(", ");
        figures.add(&name, ratios[0].0, Target::AtLeast(0.95), &detail);
    }
}

fn rates(figures: &mut Figures) {
    let mut add = |what: String, least, is_memory_held: bool, pair: &dyn Fn() -> [Rounds; 2]| {
        let name = format!("released: {what}, ratio of rates");
        if !figures.wants(&name) {
            return;
        }
        let pair = pair();
        let [ours, other] = pair.each_ref().map(|side| side.rate(None));
        let detail = format!("{ours:.2} against {other:.2} million a second");
        figures.add(&name, ours / other, Target::AtLeast(least), &detail);
        if is_memory_held {
            let [ours, other] = pair.each_ref().map(|side| side.sum("peak_bytes") / 1e6);
            let name = format!("released: {what}, ratio of peak memory");
            let detail = format!("{ours:.0} against {other:.0} MB, summed over the runs");
            figures.add(&name, ours / other, Target::AtMost(1.0), &detail);
        }
    };
    let gap_4 = "first = 3\nheuristic = { name = 'gap', ignore = 4 }";
    for (workload, benchmark, more, least) in [
        ("Korf 1 to 8", KORF, "first = 8", 1.4),
        ("GAP-4", GAP, gap_4, 1.6),
    ] {
        for (search, algorithm) in [
            ("BAE*", "'bae'"),
            ("TB7", "{ name = 'tb', bound = 7 }"),
            ("NBS", "'nbs'"),
            ("DVCBS", "'dvcbs'"),
            ("DBBS", "'dbbs'"),
        ] {
            let pair = || both_builds(algorithm, benchmark, more);
            add(format!("{search} on {workload}"), least, true, &pair);
        }
    }
    let pair = || both_builds("'astar'", DAO, "");
    add("A* on DAO with √2".to_owned(), 0.95, false, &pair);
    let pair = || both_builds("'idastar'", KORF, "ids = [2, 5, 6]");
    add("IDA* on Korf 2, 5 and 6".to_owned(), 1.3, false, &pair);
}

fn buckets(figures: &mut Figures) {
    let pem = |keys: &str, jobs| {
        let algorithm = format!("{{ name = 'pem-bae'{keys} }}");
        run(Build::Current, &algorithm, KORF, "", jobs)
    };
    let names = [
        "released: PEM-BAE* on Korf's 100, times as fast as its BAE*",
        "PEM-BAE* on Korf's 100: two threads, times as fast as one",
        "PEM-BAE* on Korf's 100: in 32 MiB and on disk, times as fast as in memory",
    ];
    if !names.iter().any(|name| figures.wants(name)) {
        return;
    }
    let [bae, alone, shared, spilled] = Rounds::of(|| {
        [
            run(Build::Released, "'bae'", KORF, "", "1"),
            pem("", "1"),
            pem(", threads = 2", "2"),
            pem(", disk = '20GiB', limits = { memory = '32MiB' }", "1"),
        ]
    });
    add_speedup(figures, names[0], 4.0, [&alone, &bae]);
    add_speedup(figures, names[1], 1.6, [&shared, &alone]);
    add_speedup(figures, names[2], 0.5, [&spilled, &alone]);
}

fn tile_tables(figures: &mut Figures) {
    let name = "released: IDA* with 7-8 on Korf's 100, times as fast as its A* with 6-6-3";
    if !figures.wants(name) {
        return;
    }
    let large = "heuristic = { name = 'pdb', split = [7, 8], blank = 'least', reflect = true }";
    let small = "heuristic = { name = 'pdb', split = [6, 6, 3] }";
    let [ours, released] = Rounds::of(|| {
        [
            run(Build::Current, "'idastar'", KORF, large, "1"),
            run(Build::Released, "'astar'", KORF, small, "1"),
        ]
    });
    add_speedup(figures, name, 200.0, [&ours, &released]);
    let millions = ours.sum("expanded") / 1e6;
    figures.add("7-8: million expansions", millions, Target::AtMost(2.5), "");
    let megabytes = ours.preprocessing("bytes") / 1e6;
    figures.add("7-8: MB of tables", megabytes, Target::AtMost(600.0), "");
    let (built, searched) = (ours.preprocessing("seconds"), released.seconds(None));
    let detail = format!("{built:.1} s against {searched:.1} s");
    figures.add(
        "7-8: time to build / that A*'s",
        built / searched,
        Target::AtMost(0.5),
        &detail,
    );
}

fn specialists(figures: &mut Figures) {
    for (what, algorithm, benchmark, least) in [
        ("JPS on DAO with √2", "'jps'", DAO, 1.3),
        ("the hierarchy on New York", "'ch'", NEW_YORK, 1.5),
    ] {
        let name = format!("released: {what}, times as fast");
        if figures.wants(&name) {
            let pair = both_builds(algorithm, benchmark, "");
            add_speedup(figures, &name, least, pair.each_ref());
        }
    }
}
