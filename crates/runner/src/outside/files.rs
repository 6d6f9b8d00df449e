//! The files on which a solver's answers depend, and those that it writes itself.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use walkdir::{DirEntry, WalkDir};

use super::program::{Program, is_executable};
use crate::digest::file_checksum;
use crate::error::Result;

/// The extensions of source files, and of compiled code that a program may load.
const CODE: &str = "py pyx pxd pyd pyz c cc cpp cxx h hh hpp hxx cu cuh rs go zig nim d java kt \
    scala clj groovy class jar cs fs js mjs cjs ts wasm jl r m rb pl pm php lua tcl sh bash zsh \
    ps1 bat hs ml lisp scm rkt ex exs erl swift f f90 pas lp pddl mzn so dylib dll exe";

/// A folder with one of these holds installed libraries, a build's products or halfway's results.
const NOT_SOURCES: [&str; 5] = [
    "pyvenv.cfg",
    "conda-meta",
    "CACHEDIR.TAG",
    "plan.json",
    ".locks",
];

/// The SHA-256 of each file, by its name. No name is an absolute path.
#[derive(Clone, Debug, Default)]
pub(crate) struct SolverFiles(BTreeMap<String, SolverFile>);

#[derive(Clone, Debug)]
struct SolverFile {
    checksum: String,
    is_code: bool,
}

impl SolverFiles {
    /// Reads the program, the files that its arguments name, the `listed` files, and the code under
    /// the config's folder and under any folder that an argument names by a relative path.
    pub(crate) fn read(program: &Program, listed: Vec<PathBuf>) -> Result<Self> {
        let folder = program.folder();
        let (mut named, mut folders) = (vec![program.file().to_owned()], vec![folder.to_owned()]);
        for word in program.possible_paths() {
            let path = folder.join(word);
            if path.is_file() {
                named.push(path);
            } else if word.is_relative() && path.is_dir() {
                folders.push(path);
            }
        }
        let mut paths: BTreeMap<PathBuf, bool> = BTreeMap::new();
        paths.extend(
            folders
                .iter()
                .flat_map(|each| code_in(each))
                .map(|file| (file, false)),
        );
        paths.extend(named.into_iter().chain(listed).map(|file| (file, true)));

        let mut files = BTreeMap::new();
        for (path, is_named) in paths {
            let checksum = match file_checksum(&path) {
                // What halfway may not read, the program cannot read either.
                Err(_) if !is_named => continue,
                other => other?,
            };
            let mut name = name_from(folder, &path);
            while files.contains_key(&name) {
                name.push('\'');
            }
            let is_code = is_code(&path);
            files.insert(name, SolverFile { checksum, is_code });
        }
        Ok(Self(files))
    }

    /// The name and checksum of each file, as they were before the solver wrote its `outputs`.
    pub(crate) fn inputs<'a>(&'a self, outputs: &'a SolverOutputs) -> Vec<(&'a str, &'a str)> {
        let input = |(name, file): (&'a String, &'a SolverFile)| {
            let checksum = match outputs.unchanged(name, file) {
                Some(output) => output.before.as_ref()?,
                None => &file.checksum,
            };
            Some((name.as_str(), checksum.as_str()))
        };
        self.0.iter().filter_map(input).collect()
    }
}

/// The files that solvers have written, such as a log that an argument names.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SolverOutputs(BTreeMap<String, Output>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Output {
    /// Its checksum before a solver first wrote it, if it was there.
    before: Option<String>,
    /// Its checksum when the solver had ended. With any other, somebody else has changed it.
    after: String,
}

impl SolverOutputs {
    /// Adds the files that changed while a solver ran. A change to code that was already there is
    /// taken for the user's edit.
    pub(crate) fn add(&mut self, start: &SolverFiles, end: &SolverFiles) {
        for (name, file) in &end.0 {
            let before = match start.0.get(name) {
                None => None,
                Some(old) if old.checksum == file.checksum => continue,
                Some(_) if self.unchanged(name, file).is_some() => continue,
                Some(old) => match self.unchanged(name, old) {
                    Some(known) => known.before.clone(),
                    None if old.is_code => continue,
                    None => Some(old.checksum.clone()),
                },
            };
            let after = file.checksum.clone();
            self.0.insert(name.clone(), Output { before, after });
        }
    }

    fn unchanged(&self, name: &str, file: &SolverFile) -> Option<&Output> {
        self.0
            .get(name)
            .filter(|output| output.after == file.checksum)
    }
}

fn code_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let is_skipped = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let holds = |mark| entry.path().join(mark).exists();
        name.starts_with('.')
            || entry.file_type().is_dir()
                && (name == "node_modules" || NOT_SOURCES.into_iter().any(holds))
    };
    let entries = WalkDir::new(folder).follow_links(true).into_iter();
    let entries = entries.filter_entry(move |entry| entry.depth() == 0 || !is_skipped(entry));
    let files = entries
        .flatten()
        .filter(|entry| entry.file_type().is_file());
    files.map(DirEntry::into_path).filter(|file| is_code(file))
}

fn is_code(file: &Path) -> bool {
    match file.extension() {
        Some(found) => CODE
            .split(' ')
            .any(|known| found.eq_ignore_ascii_case(known)),
        None => is_executable(file),
    }
}

/// The path from `folder`, or else the file's own name.
fn name_from(folder: &Path, file: &Path) -> String {
    let own_name = || Path::new(file.file_name().unwrap_or_default());
    let path = file.strip_prefix(folder).unwrap_or_else(|_| own_name());
    let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    parts.join("/")
}
