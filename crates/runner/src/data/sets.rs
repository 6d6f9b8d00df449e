//! The list of sets, and of their files.

use std::sync::LazyLock;

use serde::Deserialize;

/// Files that belong together.
#[derive(Debug)]
pub(crate) struct Set {
    pub(crate) name: &'static str,
    pub(crate) what: &'static str,
    pub(crate) credit: &'static str,
}

const DIMACS: &str = "9th DIMACS Implementation Challenge";

pub(crate) static SETS: [Set; 4] = [
    Set {
        name: "korf100",
        what: "the 100 standard 15-puzzles",
        credit: "Korf 1985",
    },
    Set {
        name: "dao",
        what: "156 Dragon Age: Origins maps, with scenarios",
        credit: "Sturtevant 2012; maps by BioWare",
    },
    Set {
        name: "new-york",
        what: "road map of 264,346 junctions",
        credit: DIMACS,
    },
    Set {
        name: "colorado",
        what: "road map of 435,666 junctions",
        credit: DIMACS,
    },
];

/// A row of `sources.csv`.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct PublicFile {
    pub(crate) set: String,
    /// Its path in a data folder, with `/`.
    #[serde(rename = "file")]
    pub(crate) name: String,
    pub(crate) plain_bytes: u64,
    pub(crate) plain_sha256: String,
    /// Separated by spaces, the best first.
    pub(crate) urls: String,
}

pub(crate) static FILES: LazyLock<Vec<PublicFile>> = LazyLock::new(|| {
    let rows = csv::Reader::from_reader(include_str!("sources.csv").as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>()
        .expect("a test reads the list")
});

/// The paths of a set's files in a data folder.
pub(crate) fn files(set: &str) -> impl Iterator<Item = &'static str> {
    let files = FILES.iter().filter(move |file| file.set == set);
    files.map(|file| file.name.as_str())
}

impl Set {
    pub(crate) fn files(&self) -> Vec<&'static PublicFile> {
        FILES.iter().filter(|file| file.set == self.name).collect()
    }
}

impl PublicFile {
    /// Its own name, then the same with `.gz` added or taken away.
    pub(crate) fn names(&self) -> [String; 2] {
        let other = match self.name.strip_suffix(".gz") {
            Some(plain) => plain.to_owned(),
            None => format!("{}.gz", self.name),
        };
        [self.name.clone(), other]
    }
}

#[cfg(test)]
mod tests {
    use std::path::{Component, Path};

    use super::{FILES, SETS};

    #[test]
    fn every_file_has_a_set_a_checksum_and_secure_addresses() {
        let counts = SETS.each_ref().map(|set| set.files().len());
        assert_eq!(counts, [1, 312, 3, 2]);
        assert_eq!(FILES.len(), counts.iter().sum::<usize>());
        for file in FILES.iter() {
            assert_eq!(file.plain_sha256.len(), 64);
            assert!(file.urls.split(' ').all(|url| url.starts_with("https://")));
            let mut parts = Path::new(&file.name).components();
            assert!(parts.all(|part| matches!(part, Component::Normal(_))));
        }
    }
}
