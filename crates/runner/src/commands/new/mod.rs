//! `halfway new`.

mod origin;

use std::fs;
use std::path::{Path, PathBuf};

use origin::{git_origin, is_in_cache};

use super::exit_status::ExitStatus;
use super::terminal;
use crate::error::{AtPath, Error, Result};
use crate::redact::without_passwords;

/// The files that are written as they are.
const SOURCES: [(&str, &str); 5] = [
    (".gitignore", "/target\n/results\n"),
    (
        "experiment.toml",
        include_str!("../../../template/experiment.toml"),
    ),
    ("src/main.rs", include_str!("../../../template/src/main.rs")),
    (
        "src/algorithm.rs",
        include_str!("../../../template/src/algorithm.rs"),
    ),
    (
        "src/domain.rs",
        include_str!("../../../template/src/domain.rs"),
    ),
];
const MANIFEST: &str = include_str!("../../../template/Cargo.toml.in");
const README: &str = include_str!("../../../template/README.md");

/// Where this package lies in a checkout of the project.
const PACKAGE: &str = "crates/runner";

/// Write a crate in which your own algorithms and domains have every command of halfway
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  halfway new my-search && cd my-search
  cargo run --release -- run experiment.toml")]
pub(super) struct New {
    /// The folder to write, which must be new or empty
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The checkout or repository to depend on [default: the one from which this halfway was built]
    #[arg(long, value_name = "PATH_OR_GIT_URL")]
    halfway: Option<String>,
}

/// Where the new crate gets halfway.
#[derive(Debug)]
enum Dependency {
    Checkout(PathBuf),
    Git {
        address: String,
        revision: Option<String>,
    },
}

impl New {
    pub(super) fn run(&self) -> Result<ExitStatus> {
        let (folder, shown) = (&self.folder, self.folder.display());
        let dependency = Dependency::find(self.halfway.as_deref())?;
        if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
            let message = format!("{shown} is not empty, and is left as it is; name a new folder");
            return Err(Error::input(message));
        }
        let lock = dependency.lock_file();
        let source = dependency.to_toml()?;
        fs::create_dir_all(folder.join("src")).at(folder)?;
        let name = package_name(&folder.canonicalize().at(folder)?, lock.as_deref());
        let manifest = MANIFEST
            .replace("{name}", &name)
            .replace("{halfway}", &source);
        let readme = README.replace("{name}", &name);
        let filled = [("Cargo.toml", &*manifest), ("README.md", &*readme)];
        let lock = lock.as_deref().map(|lock| ("Cargo.lock", lock));
        for (file, text) in SOURCES.into_iter().chain(filled).chain(lock) {
            let path = folder.join(file);
            fs::write(&path, text).at(&path)?;
        }
        terminal::print(format_args!(
            "Wrote the crate `{name}` to {shown}, with halfway = {}\n\
             Your algorithm is src/algorithm.rs. In that folder, compare it with A* and BAE*:\n  \
             cargo run --release -- run experiment.toml",
            without_passwords(&source)
        ));
        Ok(ExitStatus::Passed)
    }
}

impl Dependency {
    fn find(given: Option<&str>) -> Result<Self> {
        let Some(given) = given else {
            let recorded = option_env!("HALFWAY_GIT_URL").zip(option_env!("HALFWAY_GIT_REVISION"));
            return Self::of_this_build(Path::new(env!("CARGO_MANIFEST_DIR")), recorded);
        };
        if given.contains("://") {
            return Ok(Self::git(given, None));
        }
        // Cargo takes the short form of an SSH address only as a URL.
        if let Some((host, path)) = given.split_once(':')
            && host.contains('@')
            && !Path::new(given).exists()
        {
            return Ok(Self::git(&format!("ssh://{host}/{path}"), None));
        }
        checkout(Path::new(given)).and_then(Self::lasting).ok_or_else(|| {
            Error::input(format!(
                "--halfway: {given} is no URL, and no checkout of halfway: a folder of your own with {PACKAGE}/Cargo.toml"
            ))
        })
    }

    /// That of a build from the `package` folder, which may have `recorded` an address and revision.
    fn of_this_build(package: &Path, recorded: Option<(&str, &str)>) -> Result<Self> {
        let recorded = recorded.map(|(address, revision)| Self::git(address, Some(revision)));
        recorded
            .or_else(|| Self::lasting(checkout(package)?))
            .ok_or_else(|| {
                Error::input(
                    "the source of this halfway is gone, and its repository is not known; \
                 name a checkout or a git URL with --halfway",
                )
            })
    }

    /// The checkout at `root`, or if that is in cargo's cache, the repository that it came from.
    fn lasting(root: PathBuf) -> Option<Self> {
        if !is_in_cache(&root) {
            return Some(Self::Checkout(root));
        }
        git_origin(&root).map(|(address, revision)| Self::git(&address, Some(&revision)))
    }

    fn git(address: &str, revision: Option<&str>) -> Self {
        Self::Git {
            address: address.to_owned(),
            revision: revision.map(str::to_owned),
        }
    }

    fn to_toml(&self) -> Result<String> {
        let mut table = toml::Table::new();
        match self {
            Self::Checkout(root) => {
                let path = root.join(PACKAGE).into_os_string().into_string();
                let not_text = |_| Error::input("the path of halfway's checkout is not UTF-8");
                table.insert("path".into(), path.map_err(not_text)?.into());
            }
            Self::Git { address, revision } => {
                table.insert("git".into(), address.as_str().into());
                table.extend(
                    revision
                        .as_deref()
                        .map(|revision| ("rev".into(), revision.into())),
                );
            }
        }
        Ok(toml::Value::from(table).to_string())
    }

    /// The checkout's versions of all libraries. They are tested, and need no download.
    fn lock_file(&self) -> Option<String> {
        match self {
            Self::Checkout(root) => fs::read_to_string(root.join("Cargo.lock")).ok(),
            Self::Git { .. } => None,
        }
    }
}

/// The root of the checkout that `path` is, or of which it is this package.
fn checkout(path: &Path) -> Option<PathBuf> {
    let path = dunce::canonicalize(path).ok()?;
    let is_root = |root: &&Path| root.join(PACKAGE).join("Cargo.toml").is_file();
    path.ancestors().take(3).find(is_root).map(Path::to_owned)
}

/// The folder's name, changed as far as cargo requires. It must not be that of a library in `lock`.
fn package_name(folder: &Path, lock: Option<&str>) -> String {
    const RESERVED: [&str; 9] = [
        "halfway",
        "rand",
        "build",
        "deps",
        "examples",
        "incremental",
        "test",
        "std",
        "core",
    ];
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let name = words.join("-").to_ascii_lowercase();
    let is_taken = RESERVED.contains(&name.as_str())
        || lock.is_some_and(|lock| lock.contains(&format!("name = \"{name}\"")));
    match name.chars().next() {
        Some(first) if first.is_ascii_alphabetic() && !is_taken => name,
        Some(_) => format!("my-{name}"),
        None => "my-search".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_build_whose_source_is_gone_uses_what_it_recorded_or_refuses() {
        let gone = Path::new("gone/crates/runner");
        let recorded = Dependency::of_this_build(gone, Some(("https://example.org/h", "abc")));
        assert_eq!(
            recorded.unwrap().to_toml().unwrap(),
            r#"{ git = "https://example.org/h", rev = "abc" }"#
        );
        let refusal = Dependency::of_this_build(gone, None).unwrap_err();
        assert!(refusal.to_string().contains("--halfway"));
    }
}
