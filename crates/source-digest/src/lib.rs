//! The macro behind `halfway::source_digest!`.
//!
//! A macro runs whenever its caller is compiled, so unlike a build script it needs no setting up
//! and cannot miss an edit.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use proc_macro::{Literal, TokenStream, TokenTree};

/// A digest of the names and texts of files, as a string literal.
///
/// It takes the paths of files and folders, relative to the caller's `Cargo.toml`. Those before a
/// `;` may be missing. The file that calls it is always included.
#[proc_macro]
pub fn digest_files(input: TokenStream) -> TokenStream {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let (mut digest, mut must_exist) = (Fnv::default(), false);
    for token in input {
        let token = token.to_string();
        must_exist |= token == ";";
        let Some(name) = token.split('"').nth(1) else {
            continue;
        };
        let path = package.join(name);
        if (must_exist || path.exists())
            && let Err(cause) = digest.add_tree(&path)
        {
            let message = format!("cannot read {}: {cause}", path.display());
            let error = format!("compile_error!({message:?})");
            return error.parse().unwrap_or_default();
        }
    }
    if let Some(Ok(caller)) = proc_macro::Span::call_site().local_file().map(fs::read) {
        digest.add(&caller);
    }
    TokenTree::from(Literal::string(&format!("{:016x}", digest.0))).into()
}

/// FNV-1a, which unlike the standard library's hasher is the same with every compiler.
struct Fnv(u64);

impl Default for Fnv {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Fnv {
    /// Leaves out carriage returns, which a checkout may add.
    fn add(&mut self, text: &[u8]) {
        for &byte in text.iter().filter(|&&byte| byte != b'\r').chain(&[0]) {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    fn add_tree(&mut self, path: &Path) -> io::Result<()> {
        if !path.is_dir() {
            return fs::read(path).map(|text| self.add(&text));
        }
        let names = fs::read_dir(path)?.map(|entry| Ok(entry?.file_name()));
        let mut names = names.collect::<io::Result<Vec<_>>>()?;
        names.retain(|name| !is_editors_file(&name.to_string_lossy()));
        names.sort();
        names.iter().try_for_each(|name| {
            self.add(name.as_encoded_bytes());
            self.add_tree(&path.join(name))
        })
    }
}

/// Swap files and backups come and go without any change to the code.
fn is_editors_file(name: &str) -> bool {
    name.starts_with(['.', '#']) || name.ends_with('~')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_change_the_digest_and_line_ends_and_swap_files_do_not() {
        let folder = env::temp_dir().join(format!("halfway-digest-{}", std::process::id()));
        fs::create_dir_all(folder.join("inner")).unwrap();
        let after = |name: &str, text: &str| {
            fs::write(folder.join(name), text).unwrap();
            let mut digest = Fnv::default();
            digest.add_tree(&folder).unwrap();
            digest.0
        };
        let first = after("inner/a.rs", "one\n");
        assert_eq!(after("inner/a.rs", "one\r\n"), first);
        assert_eq!(after("inner/.a.rs.swp", "anything"), first);
        assert_ne!(after("inner/a.rs", "two\n"), first);
        fs::remove_dir_all(&folder).unwrap();
    }
}
