//! The versions that a `Cargo.lock` gives to a crate's dependencies.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use toml::Value;

use crate::package::{Package, read_toml, text};

pub(crate) struct Lock {
    /// The folder that holds it.
    pub(crate) workspace: PathBuf,
    entries: Vec<Value>,
}

impl Lock {
    /// The nearest one in `place` or above it that has the package `name`.
    pub(crate) fn above(place: &Path, name: &str) -> Option<Self> {
        place.ancestors().find_map(|folder| {
            let file = read_toml(&folder.join("Cargo.lock")).ok()?;
            let lock = Self {
                workspace: folder.to_owned(),
                entries: file.get("package")?.as_array()?.clone(),
            };
            let has_it = lock.find(name).next().is_some();
            has_it.then_some(lock)
        })
    }

    /// The name, version and checksum or revision of all that `packages` are built with.
    pub(crate) fn versions_used_by(&self, packages: &[Package]) -> BTreeSet<String> {
        let mut waiting = Vec::new();
        for package in packages {
            // The entry of a package on this machine also lists what only its tests use.
            let is_built_with = |dependency: &&str| {
                let name = dependency.split(' ').next();
                (package.dependencies.iter()).any(|(used, _)| name == Some(used))
            };
            let listed = self.find(&package.name).flat_map(dependencies);
            waiting.extend(listed.filter(is_built_with));
        }
        let mut versions = BTreeSet::new();
        while let Some(dependency) = waiting.pop() {
            for entry in self.find(dependency) {
                let Some(origin) = text(entry, "checksum").or(text(entry, "source")) else {
                    continue;
                };
                let [name, version] = ["name", "version"].map(|key| text(entry, key).unwrap_or(""));
                if versions.insert(format!("{name} {version} {origin}")) {
                    waiting.extend(dependencies(entry));
                }
            }
        }
        versions
    }

    /// The entries that `NAME` or `NAME VERSION` means.
    fn find<'a>(&'a self, dependency: &'a str) -> impl Iterator<Item = &'a Value> {
        self.entries.iter().filter(move |entry| {
            let mut words = dependency.split(' ').zip(["name", "version"]);
            words.all(|(word, key)| text(entry, key) == Some(word))
        })
    }
}

fn dependencies(entry: &Value) -> impl Iterator<Item = &str> {
    let list = entry.get("dependencies").and_then(Value::as_array);
    list.into_iter().flatten().filter_map(Value::as_str)
}
