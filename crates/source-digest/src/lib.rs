//! The macro behind `halfway::source_digest!`, which tells one version of a crate from another.
//!
//! A macro runs whenever its caller is compiled, so unlike a build script it needs no setting up.

mod fnv;
mod lock;
mod package;

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use proc_macro::TokenStream;

use fnv::Fnv;
use package::Package;

/// Cargo is told to watch no larger file, since the compiler would have to load it.
const MOST_WATCHED_BYTES: u64 = 4 << 20;

/// A digest of the calling crate: of its code and features, of its path dependencies, and of the
/// locked versions of all other dependencies.
///
/// Without arguments it is a string literal. It also takes the paths of further files and folders,
/// relative to the caller's `Cargo.toml`.
#[proc_macro]
pub fn digest_crate(input: TokenStream) -> TokenStream {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let names = input.into_iter().map(|token| token.to_string());
    let names = names.filter_map(|token| Some(root.join(token.split('"').nth(1)?)));
    let code = expansion(&root, &names.collect::<Vec<_>>());
    let code = code.unwrap_or_else(|cause| format!("compile_error!({:?})", cause.to_string()));
    code.parse().unwrap_or_default()
}

fn expansion(root: &Path, named: &[PathBuf]) -> io::Result<String> {
    // A crate that is built as a dependency follows the lock file of the workspace that builds it.
    let builders = ["OUT_DIR", "PWD"].into_iter().filter_map(env::var_os);
    let mut digest = digest_of(root, &builders.map(PathBuf::from).collect::<Vec<_>>())?;
    for feature in env::args_os().filter(|word| word.as_encoded_bytes().starts_with(b"feature=")) {
        digest.add(feature.as_encoded_bytes());
    }
    // It may be a test or an example.
    if let Some(Ok(caller)) = proc_macro::Span::call_site().local_file().map(fs::read) {
        digest.add(&caller);
    }
    let mut watched = String::new();
    for path in named {
        let files = package::files_in(path, |_| true)?;
        digest.add_files(path, &files)?;
        for file in files {
            if file.metadata()?.len() <= MOST_WATCHED_BYTES {
                let file = file.to_string_lossy();
                let _ = write!(watched, "const _: &[u8] = include_bytes!({file:?});");
            }
        }
    }
    Ok(match named {
        [] => format!("\"{digest}\""),
        _ => format!("{{ {watched} \"{digest}\" }}"),
    })
}

/// The digest of the package in `root`. Its lock files are the nearest to it and to `builders`.
fn digest_of(root: &Path, builders: &[PathBuf]) -> io::Result<Fnv> {
    let own = Package::read(root)?;
    let places = builders.iter().map(PathBuf::as_path).chain([root]);
    let locks: Vec<_> = places
        .filter_map(|place| lock::Lock::above(place, &own.name))
        .collect();
    let patches = locks
        .iter()
        .flat_map(|lock| package::patches(&lock.workspace));
    let packages = own.with_path_dependencies(&patches.collect())?;

    let mut digest = Fnv::default();
    for package in &packages {
        digest.add_files(&package.root, &package.files()?)?;
    }
    let versions = locks
        .iter()
        .flat_map(|lock| lock.versions_used_by(&packages));
    for version in versions.collect::<std::collections::BTreeSet<_>>() {
        digest.add(version.as_bytes());
    }
    Ok(digest)
}

#[cfg(test)]
mod tests;
