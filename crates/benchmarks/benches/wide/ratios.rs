//! The ratios that have been measured, and the clock.

use std::collections::HashSet;
use std::path::Path;

use rustix::time::{ClockId, clock_gettime};

/// What a time is compared with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Against {
    Sibling,
    Smaller,
    Peer,
}

impl Against {
    const ALL: [Self; 3] = [Self::Sibling, Self::Smaller, Self::Peer];

    fn name(self) -> &'static str {
        match self {
            Self::Sibling => "a sibling on the same input",
            Self::Smaller => "the same work on a smaller input",
            Self::Peer => "pathfinding",
        }
    }

    /// A higher ratio needs a reason.
    fn target(self) -> f64 {
        match self {
            Self::Sibling => 4.0,
            Self::Smaller => 3.0,
            Self::Peer => 1.0,
        }
    }
}

struct Ratio {
    against: Against,
    work: String,
    input: String,
    /// Ours and the other's, for each unit of work.
    nanoseconds: [f64; 2],
}

impl Ratio {
    fn value(&self) -> f64 {
        self.nanoseconds[0] / self.nanoseconds[1]
    }
}

/// The worst first.
#[derive(Default)]
pub struct Ratios(Vec<Ratio>);

impl Ratios {
    pub fn add(&mut self, against: Against, work: &str, input: &str, seconds: [f64; 2]) {
        let ratio = Ratio {
            against,
            work: work.to_owned(),
            input: input.to_owned(),
            nanoseconds: seconds.map(|seconds| seconds * 1e9),
        };
        let place = self
            .0
            .partition_point(|other| other.value() > ratio.value());
        self.0.insert(place, ratio);
    }

    /// A table for each comparison, with the worst input of each piece of work that misses the target.
    pub fn print(&self) {
        for against in Against::ALL {
            let all = self.0.iter().filter(|ratio| ratio.against == against);
            let missed = all.clone().filter(|ratio| ratio.value() > against.target());
            println!(
                "\nAgainst {}, {} of {} ratios are over {}.\n",
                against.name(),
                missed.clone().count(),
                all.count(),
                against.target()
            );
            println!("| ratio | work | its worst input | ns | against |\n|--:|---|---|--:|--:|");
            let mut shown = HashSet::new();
            for ratio in missed.filter(|ratio| shown.insert(&ratio.work)) {
                let Ratio {
                    work,
                    input,
                    nanoseconds: [ours, other],
                    ..
                } = ratio;
                println!(
                    "| {:.1} | {work} | {input} | {ours:.0} | {other:.0} |",
                    ratio.value()
                );
            }
        }
    }

    pub fn write(&self, path: &Path) {
        let mut csv = csv::Writer::from_path(path).unwrap();
        let header = [
            "ratio",
            "against",
            "work",
            "input",
            "nanoseconds",
            "against_nanoseconds",
        ];
        csv.write_record(header).unwrap();
        for ratio in &self.0 {
            let [ours, other] = ratio.nanoseconds.map(|time| format!("{time:.1}"));
            let value = format!("{:.2}", ratio.value());
            let row = [
                &value,
                ratio.against.name(),
                &ratio.work,
                &ratio.input,
                &ours,
                &other,
            ];
            csv.write_record(row).unwrap();
        }
        csv.flush().unwrap();
    }
}

/// Each time is the least of so many, since the first meets fresh memory.
pub const ROUNDS: usize = 2;

/// The processor time that `work` takes, on all threads.
pub fn seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let now = || {
        let time = clock_gettime(ClockId::ProcessCPUTime);
        time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
    };
    let round = |_| {
        let before = now();
        std::hint::black_box(work());
        now() - before
    };
    (0..ROUNDS).map(round).fold(f64::INFINITY, f64::min)
}
