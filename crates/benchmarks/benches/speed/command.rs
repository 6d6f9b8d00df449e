//! Running a build of the `halfway` command, each time in a fresh process.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Which binary is run. `make bench` sets the variables that name them.
#[derive(Clone, Copy)]
pub enum Build {
    Current,
    Released,
}

impl Build {
    fn variable(self) -> &'static str {
        match self {
            Self::Current => "HALFWAY_BINARY",
            Self::Released => "HALFWAY_RELEASED",
        }
    }

    /// Says that its rows are skipped, if it is not at hand.
    pub fn is_at_hand(self) -> bool {
        let is_set = std::env::var_os(self.variable()).is_some();
        if !is_set {
            eprintln!(
                "skipped: {} is not set; `make bench` sets it",
                self.variable()
            );
        }
        is_set
    }

    fn command(self, folder: &Path, arguments: &[&str]) -> Command {
        let mut command = Command::new(std::env::var_os(self.variable()).unwrap());
        command
            .args(arguments)
            .args(["--out", ".", "--offline", "--no-cache"])
            .current_dir(folder)
            .stdout(Stdio::null());
        command
    }

    /// Runs an experiment.
    pub fn run(self, config: &str, flags: &[&str]) -> Finished {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("timed.toml"), config).unwrap();
        let mut command = self.command(folder.path(), &[&["run", "timed.toml"], flags].concat());
        let started = Instant::now();
        assert!(command.status().unwrap().success(), "{command:?} failed");
        let wall = started.elapsed().as_secs_f64();
        Finished { folder, wall }
    }

    /// A folder whose `files` holds the export of `config`.
    pub fn export(self, config: &str) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("timed.toml"), config).unwrap();
        let mut command = Command::new(std::env::var_os(self.variable()).unwrap());
        command
            .args(["export", "timed.toml", "--to", "files"])
            .current_dir(&folder);
        assert!(
            command.output().unwrap().status.success(),
            "{command:?} failed"
        );
        folder
    }

    /// The wall seconds and peak resident bytes of a long command. The peak is read as Linux
    /// reports it, and is not a number elsewhere.
    pub fn watch(self, arguments: &[&str]) -> (f64, f64) {
        let (folder, started) = (tempfile::tempdir().unwrap(), Instant::now());
        let mut child = self.command(folder.path(), arguments).spawn().unwrap();
        let mut peak = f64::NAN;
        while child.try_wait().unwrap().is_none() {
            peak = high_water_bytes(child.id()).unwrap_or(peak);
            std::thread::sleep(Duration::from_millis(200));
        }
        assert!(child.wait().unwrap().success(), "{arguments:?} failed");
        (started.elapsed().as_secs_f64(), peak)
    }
}

fn high_water_bytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let mut words = status.split_once("VmHWM:")?.1.split_whitespace();
    Some(words.next()?.parse::<f64>().ok()? * 1024.0)
}

/// A finished `halfway run`.
pub struct Finished {
    folder: tempfile::TempDir,
    pub wall: f64,
}

impl Finished {
    /// The total of a column of `runs.csv`.
    pub fn sum(&self, column: &str) -> f64 {
        self.column(column).iter().sum()
    }

    /// A column of `runs.csv`.
    pub fn column(&self, column: &str) -> Vec<f64> {
        let mut runs = csv::Reader::from_path(self.folder.path().join("timed/runs.csv")).unwrap();
        let headers = runs.headers().unwrap().clone();
        let [status, value] =
            ["status", column].map(|name| headers.iter().position(|each| each == name).unwrap());
        let runs = runs.records().map(Result::unwrap);
        runs.inspect(|run| assert!(["solved", "unreachable"].contains(&&run[status])))
            .map(|run| run[value].parse::<f64>().unwrap())
            .collect()
    }

    /// The `seconds` or `bytes` of the first benchmark's tables.
    pub fn preprocessing(&self, key: &str) -> f64 {
        let text = std::fs::read(self.folder.path().join("timed/manifest.json")).unwrap();
        let manifest: serde_json::Value = serde_json::from_slice(&text).unwrap();
        manifest["benchmarks"][0]["preprocessing"][key]
            .as_f64()
            .unwrap()
    }
}
