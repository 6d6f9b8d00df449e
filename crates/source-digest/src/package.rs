//! A package on this machine: its code, and its dependencies.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use toml::{Table, Value};

/// The extensions of code that may lie outside `src`, such as what a build script compiles.
const CODE: [&str; 10] = ["rs", "c", "cc", "cpp", "cxx", "h", "hpp", "cu", "s", "S"];

/// Folders of a package whose code is no part of its library or program.
const OTHER_TARGETS: [&str; 4] = ["tests", "examples", "benches", "target"];

pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) root: PathBuf,
    /// Those that it is built with, by name, each with its folder if it is a path dependency.
    pub(crate) dependencies: Vec<(String, Option<PathBuf>)>,
}

impl Package {
    pub(crate) fn read(root: &Path) -> io::Result<Self> {
        let root = root.canonicalize().map_err(at(root))?;
        let manifest = read_toml(&root.join("Cargo.toml"))?;
        let workspace = root.ancestors().find_map(|folder| {
            let workspace = read_toml(&folder.join("Cargo.toml"))
                .ok()?
                .get("workspace")?
                .clone();
            Some((folder, workspace))
        });
        let dependency = |(key, entry): (&String, &Value)| {
            let inherited = workspace
                .as_ref()
                .filter(|_| entry.get("workspace").is_some());
            let inherited = inherited
                .and_then(|(folder, table)| Some((*folder, table.get("dependencies")?.get(key)?)));
            let (folder, entry) = inherited.unwrap_or((&root, entry));
            named_path(folder, key, entry)
        };
        let targets = entries(manifest.get("target")).map(|(_, target)| target);
        let lists = (targets.chain([&manifest]))
            .flat_map(|part| ["dependencies", "build-dependencies"].map(|kind| part.get(kind)));
        let dependencies = lists.flat_map(entries).map(dependency).collect();
        let name = manifest
            .get("package")
            .and_then(|package| text(package, "name"));
        Ok(Self {
            name: name.unwrap_or_default().to_owned(),
            root,
            dependencies,
        })
    }

    /// It, and all the packages on this machine that it depends on.
    pub(crate) fn with_path_dependencies(
        self,
        patches: &BTreeMap<String, PathBuf>,
    ) -> io::Result<Vec<Self>> {
        let (mut packages, mut next) = (vec![self], 0);
        while let Some(package) = packages.get(next) {
            next += 1;
            for (name, path) in package.dependencies.clone() {
                if let Some(path) = path.as_ref().or(patches.get(&name)) {
                    let found = Self::read(path)?;
                    if packages.iter().all(|known| known.root != found.root) {
                        packages.push(found);
                    }
                }
            }
        }
        Ok(packages)
    }

    /// Its manifest, all of `src`, its other code, and the files that its code includes.
    pub(crate) fn files(&self) -> io::Result<Vec<PathBuf>> {
        let source = self.root.join("src");
        let mut files = files_in(&self.root, |path| {
            if path.starts_with(&source) {
                true
            } else if path.is_dir() {
                let is_other = OTHER_TARGETS
                    .iter()
                    .any(|name| path == self.root.join(name));
                !is_other && !path.is_symlink() && !path.join("Cargo.toml").exists()
            } else {
                has_extension(path, &CODE) || path.ends_with("Cargo.toml")
            }
        })?;
        let rust = files.iter().filter(|file| has_extension(file, &["rs"]));
        let included: Vec<_> = rust.flat_map(|file| included_by(file)).collect();
        files.extend(included);
        Ok(files)
    }
}

/// The files that `file` names in `include!`, `include_str!`, `include_bytes!` or `#[path]`.
fn included_by(file: &Path) -> Vec<PathBuf> {
    let code = fs::read_to_string(file).unwrap_or_default();
    let starts = ["include!(", "include_str!(", "include_bytes!(", "#[path ="];
    let rests = starts
        .into_iter()
        .flat_map(|start| code.split(start).skip(1));
    let names = rests.filter_map(|rest| rest.trim_start().strip_prefix('"')?.split('"').next());
    let paths = names.map(|name| file.with_file_name(name));
    paths
        .filter(|path| path.is_file() && !has_extension(path, &["md"]))
        .collect()
}

/// The folders that the manifest in `workspace` puts in place of published packages, by name.
pub(crate) fn patches(workspace: &Path) -> Vec<(String, PathBuf)> {
    let manifest = read_toml(&workspace.join("Cargo.toml")).ok();
    let sources = entries(manifest.as_ref().and_then(|manifest| manifest.get("patch")));
    let patches = sources.flat_map(|(_, source)| entries(Some(source)));
    let patches = patches.map(|(key, entry)| named_path(workspace, key, entry));
    patches
        .filter_map(|(name, path)| Some((name, path?)))
        .collect()
}

/// `path` if it is a file, or else the files under it that are `wanted`, in wanted folders.
pub(crate) fn files_in(
    path: &Path,
    wanted: impl Fn(&Path) -> bool + Copy,
) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).map_err(at(path))?;
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.exists() && !is_transient(path) && wanted(path));
    paths.sort();
    let files = paths.iter().map(|path| files_in(path, wanted));
    Ok(files.collect::<io::Result<Vec<_>>>()?.concat())
}

/// Swap files, backups and a build's products come and go without any change to the code.
fn is_transient(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with(['.', '#']) || name.ends_with('~') || path.join("CACHEDIR.TAG").exists()
}

fn has_extension(path: &Path, known: &[&str]) -> bool {
    (path.extension()).is_some_and(|found| known.iter().any(|known| found == *known))
}

/// The package that a dependency's `entry` names, and its folder if it gives one.
fn named_path(folder: &Path, key: &str, entry: &Value) -> (String, Option<PathBuf>) {
    let name = text(entry, "package").unwrap_or(key);
    (
        name.to_owned(),
        text(entry, "path").map(|path| folder.join(path)),
    )
}

fn entries(table: Option<&Value>) -> impl Iterator<Item = (&String, &Value)> {
    table.and_then(Value::as_table).into_iter().flatten()
}

pub(crate) fn text<'a>(table: &'a Value, key: &str) -> Option<&'a str> {
    table.get(key)?.as_str()
}

pub(crate) fn read_toml(file: &Path) -> io::Result<Value> {
    let table =
        fs::read_to_string(file).and_then(|text| text.parse::<Table>().map_err(io::Error::other));
    table.map(Value::Table).map_err(at(file))
}

/// Names the file in an error.
pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |cause| io::Error::other(format!("cannot read {}: {cause}", path.display()))
}
