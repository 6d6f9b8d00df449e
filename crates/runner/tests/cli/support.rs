//! A scratch folder in which to run the binary, and readers of what it writes.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use assert_cmd::assert::{Assert, OutputAssertExt};
use tempfile::TempDir;

/// A row of a CSV file, by the names of its columns.
pub type Row = BTreeMap<String, String>;

/// 24 runs, for a config named `x.toml`.
pub const SMALL: &str = r#"algorithms = ["astar", "bae"]

[[benchmarks]]
label = "stacks"
domain = { name = "pancake", size = 7 }
heuristic = { name = "gap", ignore = 1 }
instances = { random = 7 }

[[benchmarks]]
label = "towers"
domain = { name = "hanoi", disks = 5 }
heuristic = { name = "pdb", split = [3, 2] }
instances = { random = 5 }
"#;

/// The program under test: the one that cargo built, unless `HALFWAY_BINARY` gives another's full path.
pub fn binary() -> String {
    std::env::var("HALFWAY_BINARY").unwrap_or_else(|_| env!("CARGO_BIN_EXE_halfway").into())
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A sandbox with this config as `x.toml`.
    pub fn with(config: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("x.toml", config);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `program` in the sandbox: offline, without public data, and with a cache of its own.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env("HALFWAY_OFFLINE", "1")
            .env("HALFWAY_DATA", self.path("no-data"))
            .env("HALFWAY_CACHE", self.path("cache"))
            .env("XDG_CACHE_HOME", self.path("cache"));
        command
    }

    /// The binary, with arguments parted by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(&binary());
        command.args(arguments.split_whitespace());
        command
    }

    pub fn halfway(&self, arguments: &str) -> Assert {
        self.command(arguments).assert()
    }

    /// Runs `x.toml` into `out`, and returns what it printed.
    pub fn run(&self, flags: &str) -> String {
        stdout(
            &self
                .halfway(&format!("run x.toml --out out {flags}"))
                .success(),
        )
    }

    /// The `runs.csv` of `x.toml` in `out`, without the columns that differ from run to run.
    pub fn rows(&self) -> Vec<Row> {
        let mut rows = read_csv(&self.path("out/x/runs.csv"));
        for row in &mut rows {
            row.remove("seconds").unwrap();
            row.remove("processor_seconds").unwrap();
            row.remove("peak_bytes").unwrap();
            row.remove("query_tables_seconds").unwrap();
        }
        rows
    }

    pub fn manifest(&self) -> serde_json::Value {
        serde_json::from_str(&self.read("out/x/manifest.json")).unwrap()
    }

    /// The files of records of `x.toml`, oldest first.
    pub fn record_files(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.path("out/x/records"))
            .into_iter()
            .flatten();
        let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
        files.sort();
        files
    }

    /// How many whole records of runs those files hold.
    pub fn stored_runs(&self) -> usize {
        let files = self.record_files();
        let texts = files.iter().map(|file| fs::read_to_string(file).unwrap());
        let is_run = |line: &&str| {
            serde_json::from_str::<serde_json::Value>(line).is_ok_and(|l| l.get("run").is_some())
        };
        texts.map(|text| text.lines().filter(is_run).count()).sum()
    }
}

/// Stored lines without their checksums, as in format 1, so that a test can change them unnoticed.
pub fn unsealed(stored: &str) -> String {
    let line = |line: &str| match line.rsplit_once(",\"crc\":") {
        Some((open, _)) => format!("{open}}}\n"),
        None => format!("{line}\n"),
    };
    stored.lines().map(line).collect()
}

/// The rows of one undisturbed run of `config`.
pub fn straight_rows(config: &str) -> Vec<Row> {
    let sandbox = Sandbox::with(config);
    sandbox.run("--jobs 1");
    sandbox.rows()
}

pub fn read_csv(file: &Path) -> Vec<Row> {
    let rows = csv::Reader::from_path(file).unwrap().into_deserialize();
    rows.map(Result::unwrap).collect()
}

pub fn column<'a>(rows: &'a [Row], name: &str) -> Vec<&'a str> {
    rows.iter().map(|row| row[name].as_str()).collect()
}

pub fn stdout(assert: &Assert) -> String {
    String::from_utf8_lossy(&assert.get_output().stdout).into_owned()
}

pub fn stderr(assert: &Assert) -> String {
    String::from_utf8_lossy(&assert.get_output().stderr).into_owned()
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

/// A file of this crate, or with `../..` of the project.
pub fn in_crate(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// The folders of public data and of reference values, or else a notice that `test` is skipped.
pub fn public_data(test: &str) -> Option<(PathBuf, PathBuf)> {
    let data = std::env::var_os("HALFWAY_DATA").and_then(|data| fs::canonicalize(data).ok());
    let folders = data.map(|data| (data.clone(), data.join("../reference")));
    let folders = folders.filter(|(_, reference)| reference.is_dir());
    if folders.is_none() {
        let _ = writeln!(
            std::io::stderr(),
            "skipped {test}: no reference values beside HALFWAY_DATA"
        );
    }
    folders
}

/// Each entry of a part of `halfway list`, as a config would give it: its name, and the least or
/// first value of each required parameter. `command` is left out, since it needs a program.
pub fn listed(part: &str) -> Vec<(String, String)> {
    let list = stdout(&Sandbox::new().halfway(&format!("list {part}")).success());
    // A long description goes on in the next line.
    let list = list.replace(&format!("\n{:28}", ""), " ");
    let mut entries: Vec<(String, String)> = Vec::new();
    for line in list.lines().filter(|line| line.starts_with("  ")) {
        let word = line.split_whitespace().next().unwrap();
        if !line.starts_with("   ") {
            entries.push((word.to_owned(), format!("name = {word:?}")));
        } else if line.ends_with("; required)") {
            let values = line
                .rsplit_once('(')
                .unwrap()
                .1
                .trim_start_matches("at least ");
            let first = values.split([' ', ',', ';']).next().unwrap();
            let value = match first.parse::<f64>() {
                Ok(_) => first.to_owned(),
                Err(_) if word == "key" => "'g + h'".to_owned(),
                Err(_) => format!("{first:?}"),
            };
            let table = &mut entries.last_mut().unwrap().1;
            *table = format!("{table}, {word} = {value}");
        }
    }
    entries.retain(|(name, _)| name != "command");
    entries
}

/// Copies of `text`, each with a few seeded changes of the kinds that slips and damage make.
pub fn mutations(text: &str, count: usize) -> impl Iterator<Item = Vec<u8>> {
    const PIECES: [&[u8]; 16] = [
        b"",
        b"\"",
        b"[",
        b"]",
        b"{",
        b"}",
        b",",
        b"\n",
        b"-",
        b"0",
        b".5",
        b"1e400",
        b"\xff",
        b"\xc3\xa9",
        b"99999999999999999999",
        b"false",
    ];
    let mut state = 1_u64;
    let mut below = move |bound: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as usize % bound
    };
    (0..count).map(move |_| {
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..=below(2) {
            let start = below(bytes.len());
            let end = bytes.len().min(start + below(4));
            bytes.splice(start..end, PIECES[below(PIECES.len())].iter().copied());
        }
        bytes
    })
}
