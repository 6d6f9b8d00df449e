//! Names for the files of tables and plots.

use std::collections::HashSet;

use crate::layout::escape::file_stem;

/// Gives out file stems, no two alike.
pub(crate) struct Stems(HashSet<String>);

impl Stems {
    pub(crate) fn except(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(|&stem| stem.to_owned()).collect())
    }

    pub(crate) fn take(&mut self, name: &str) -> String {
        let wanted = file_stem(name);
        let mut stem = wanted.clone();
        let mut number = 1;
        while !self.0.insert(stem.clone()) {
            number += 1;
            stem = format!("{wanted}-{number}");
        }
        stem
    }
}
