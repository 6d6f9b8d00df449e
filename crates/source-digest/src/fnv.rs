//! FNV-1a, which unlike the standard library's hasher is the same with every compiler.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use crate::package::at;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fnv(u64);

impl Default for Fnv {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Fnv {
    /// Leaves out carriage returns, which a checkout may add.
    pub(crate) fn add(&mut self, text: &[u8]) {
        for &byte in text.iter().filter(|&&byte| byte != b'\r').chain(&[0]) {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    /// Adds each file's path from `root`, and its contents.
    pub(crate) fn add_files(&mut self, root: &Path, files: &[PathBuf]) -> io::Result<()> {
        for file in files {
            for part in file.strip_prefix(root).into_iter().flatten() {
                self.add(part.as_encoded_bytes());
            }
            self.add(&fs::read(file).map_err(at(file))?);
        }
        Ok(())
    }
}

impl fmt::Display for Fnv {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:016x}", self.0)
    }
}
