//! Embeds the built-in experiments, and the repository from which cargo has fetched this source.

#[path = "src/commands/new/origin.rs"]
mod origin;

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("set by cargo"));
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("set by cargo"));
    fs::write(out.join("built_in.rs"), embedded(&package)).expect("OUT_DIR is writable");
    if let Some((address, revision)) = package.ancestors().nth(2).and_then(origin::git_origin) {
        println!("cargo::rustc-env=HALFWAY_GIT_URL={address}");
        println!("cargo::rustc-env=HALFWAY_GIT_REVISION={revision}");
    }
}

/// The configs and their printed figures, as a Rust list of names and texts.
fn embedded(package: &Path) -> String {
    let mut list = String::from("&[\n");
    for (folder, extension) in [("configs", "toml"), ("experiments", "csv")] {
        // A link in a checkout, a copy in a package, and a mere file where links are unknown.
        let mut root = package.join(folder);
        if root.is_file() {
            root = package.join("../..").join(folder);
        }
        // A new table comes with a new config. Watching all pages would compile every search again
        // for an edit to one.
        if folder == "configs" {
            println!("cargo::rerun-if-changed={}", root.display());
        }
        for (name, path) in files(&root, extension) {
            if !name.starts_with("regression") {
                let path = path.to_str().expect("the checkout's path is UTF-8");
                let name = format!("{folder}/{name}");
                let _ = writeln!(list, "({name:?}, include_str!({path:?})),");
            }
        }
    }
    list + "]"
}

/// The files under `root` with this extension, sorted by their names relative to it.
fn files(root: &Path, extension: &str) -> Vec<(String, PathBuf)> {
    let mut found = Vec::new();
    let mut folders = vec![(String::new(), root.to_owned())];
    while let Some((prefix, folder)) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            let path = entry.path();
            if path.is_dir() {
                folders.push((name + "/", path));
            } else if path.extension().is_some_and(|found| found == extension) {
                found.push((name, path));
            }
        }
    }
    found.sort();
    found
}
