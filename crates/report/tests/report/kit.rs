//! Building an experiment in a few lines, and reading its report.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use halfway_report::{
    AlgorithmInfo, BenchmarkInfo, Counts, Manifest, Record, Report, Run, Status, parse_printed,
};
use tempfile::TempDir;

#[derive(Clone, Default)]
pub struct Experiment {
    pub manifest: Manifest,
    pub runs: Vec<Run>,
}

pub fn solved(expanded: u64) -> Record {
    Record {
        cost: Some(10),
        counts: Counts {
            expanded: Some(expanded),
            necessary: Some(expanded / 2),
            ..Counts::default()
        },
        nanoseconds: 1000 * expanded,
        ..Record::default()
    }
}

pub fn stopped(status: Status) -> Record {
    Record {
        status,
        counts: Counts {
            expanded: Some(1_000_000),
            ..Counts::default()
        },
        ..Record::default()
    }
}

impl Experiment {
    /// `spec` is the `[report]` part of a config.
    pub fn new(spec: &str) -> Self {
        let manifest = Manifest {
            name: "test".into(),
            report: toml::from_str(spec).unwrap(),
            ..Manifest::default()
        };
        Self {
            manifest,
            runs: Vec::new(),
        }
    }

    /// `rows` have the columns benchmark, algorithm, metric, printed, unit and printed_as.
    pub fn printed(mut self, rows: &str) -> Self {
        self.manifest.printed = parse_printed(&format!(
            "benchmark,algorithm,metric,printed,unit,printed_as\n{rows}"
        ))
        .unwrap();
        self
    }

    pub fn with(
        mut self,
        benchmark: &str,
        algorithm: &str,
        records: impl IntoIterator<Item = Record>,
    ) -> Self {
        let Manifest {
            benchmarks,
            algorithms,
            ..
        } = &mut self.manifest;
        let b = benchmarks
            .iter()
            .position(|info| info.label == benchmark)
            .unwrap_or_else(|| {
                benchmarks.push(BenchmarkInfo {
                    label: benchmark.into(),
                    ..BenchmarkInfo::default()
                });
                benchmarks.len() - 1
            });
        let a = algorithms
            .iter()
            .position(|info| info.label == algorithm)
            .unwrap_or_else(|| {
                algorithms.push(AlgorithmInfo {
                    label: algorithm.into(),
                    ..AlgorithmInfo::default()
                });
                algorithms.len() - 1
            });
        for (instance, record) in (0..).zip(records) {
            self.runs.push(Run {
                benchmark: b as u32,
                instance,
                algorithm: a as u32,
                record,
            });
            benchmarks[b].instances = benchmarks[b].instances.max(instance + 1);
            benchmarks[b].planned.insert(algorithm.into(), instance + 1);
        }
        self
    }

    pub fn expanding(self, benchmark: &str, algorithm: &str, counts: &[u64]) -> Self {
        self.with(benchmark, algorithm, counts.iter().copied().map(solved))
    }

    /// Declares all benchmarks to be the paper's own instances, on which counts are exact.
    pub fn exact(mut self) -> Self {
        let labels = self
            .manifest
            .benchmarks
            .iter()
            .map(|info| info.label.clone());
        self.manifest.report.own_instances = labels.collect();
        self
    }

    pub fn write(&self) -> Written {
        let folder = TempDir::new().unwrap();
        let report = self.write_into(folder.path());
        Written { folder, report }
    }

    pub fn write_into(&self, folder: &Path) -> Report {
        // As the runner does: an optimal run tells the others on its instance the optimal cost.
        let mut runs = self.runs.clone();
        let optimal =
            |run: &&Run| run.record.guarantee.is_none() && run.record.status == Status::Solved;
        let optima = (self.runs.iter().filter(optimal))
            .map(|run| ((run.benchmark, run.instance), run.record.cost));
        let optima: HashMap<_, _> = optima.collect();
        for run in &mut runs {
            run.record.optimal_cost = optima
                .get(&(run.benchmark, run.instance))
                .copied()
                .flatten();
        }
        Report::write(folder, &self.manifest, runs).unwrap()
    }
}

pub struct Written {
    pub folder: TempDir,
    pub report: Report,
}

pub type CsvRow = HashMap<String, String>;

impl Written {
    pub fn text(&self, name: &str) -> String {
        let bytes = fs::read(self.folder.path().join(name));
        let bytes = bytes.unwrap_or_else(|_| panic!("no {name} in {:?}", self.names()));
        String::from_utf8_lossy(&bytes).into_owned()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.folder.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn rows(&self, name: &str) -> Vec<CsvRow> {
        csv::Reader::from_reader(self.text(name).as_bytes())
            .deserialize()
            .map(Result::unwrap)
            .collect()
    }

    /// The first row of `cells.csv` for an algorithm and a metric.
    pub fn cell(&self, algorithm: &str, metric: &str) -> CsvRow {
        self.rows("cells.csv")
            .into_iter()
            .find(|row| row["algorithm"] == algorithm && row["metric"] == metric)
            .unwrap()
    }

    #[track_caller]
    pub fn assert_has(&self, name: &str, part: &str) {
        let text = self.text(name);
        assert!(text.contains(part), "{name} lacks {part:?}:\n{text}");
    }
}
