//! The list of sets, and of their files.

use std::io::Read;
use std::sync::LazyLock;

use flate2::read::MultiGzDecoder;
use serde::Deserialize;
use sha2::{Digest, Sha256};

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

/// A file that passed its checksum.
pub(crate) struct Contents {
    pub(crate) plain: Vec<u8>,
    /// As it came, if that was gzipped.
    pub(crate) packed: Option<Vec<u8>>,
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

    /// Tests `stored`, gzipped or not, against the checksum.
    pub(crate) fn check(&self, stored: Vec<u8>) -> Result<Contents, String> {
        let contents = if stored.starts_with(&[0x1f, 0x8b]) {
            let mut plain = Vec::new();
            let mut unpacked = MultiGzDecoder::new(stored.as_slice()).take(self.plain_bytes + 1);
            (unpacked.read_to_end(&mut plain))
                .map_err(|cause| format!("its gzip data is damaged or cut short ({cause})"))?;
            Contents {
                plain,
                packed: Some(stored),
            }
        } else {
            Contents {
                plain: stored,
                packed: None,
            }
        };
        let (length, expected) = (contents.plain.len() as u64, self.plain_bytes);
        let fault = if length > expected {
            format!("its text is longer than the {expected} bytes expected")
        } else if length < expected {
            format!("its text has {length} bytes, not {expected}")
        } else if sha256(&contents.plain) != self.plain_sha256 {
            "its text has the right length, but other contents".to_owned()
        } else {
            return Ok(contents);
        };
        Err(format!("it fails its checksum: {fault}"))
    }

    /// Reads `source` for [`check`](Self::check), but no further than the file could go.
    pub(crate) fn read(&self, source: impl Read) -> std::io::Result<Vec<u8>> {
        /// More than gzip adds to a text that it does not compress at all.
        const PACKING_BYTES: u64 = 64 << 10;
        let mut stored = Vec::new();
        source
            .take(self.plain_bytes + PACKING_BYTES)
            .read_to_end(&mut stored)?;
        Ok(stored)
    }
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    crate::digest::hex(&Sha256::digest(bytes))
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
