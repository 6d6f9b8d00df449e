//! The list of sets, and of their files.

use std::sync::LazyLock;

use indicatif::HumanCount;

/// Files that belong together.
#[derive(Debug)]
pub(crate) struct Set {
    pub(crate) name: &'static str,
    pub(crate) what: String,
    pub(crate) credit: &'static str,
    /// `paper-tables` uses it. Any other is fetched only by name.
    pub(crate) is_usual: bool,
}

const DIMACS: &str = "9th DIMACS Implementation Challenge";

/// The larger road maps, with their numbers of nodes. Their checksums were copied from another
/// project's script, and have not been tried on the files.
const FURTHER_ROADS: [(&str, u64); 10] = [
    ("bay-area", 321_270),
    ("florida", 1_070_376),
    ("northwest-usa", 1_207_945),
    ("northeast-usa", 1_524_453),
    ("california", 1_890_815),
    ("great-lakes", 2_758_119),
    ("eastern-usa", 3_598_623),
    ("western-usa", 6_262_104),
    ("central-usa", 14_081_816),
    ("usa", 23_947_347),
];

pub(crate) static SETS: LazyLock<Vec<Set>> = LazyLock::new(|| {
    let set = |name, what: &str, credit, is_usual| Set {
        name,
        what: what.to_owned(),
        credit,
        is_usual,
    };
    let roads = |name, nodes, is_usual| {
        let what = format!("road map of {} junctions", HumanCount(nodes));
        set(name, &what, DIMACS, is_usual)
    };
    let dao = "156 Dragon Age: Origins maps, with scenarios";
    let mut sets = vec![
        set("korf100", "the 100 standard 15-puzzles", "Korf 1985", true),
        set("dao", dao, "Sturtevant 2012; maps by BioWare", true),
        roads("new-york", 264_346, true),
        roads("colorado", 435_666, true),
        set(
            "korf24",
            "the 50 standard 24-puzzles",
            "Korf and Felner 2002",
            false,
        ),
    ];
    sets.extend(FURTHER_ROADS.map(|(name, nodes)| roads(name, nodes, false)));
    sets
});

/// A row of `sources.csv`.
#[derive(Clone, Debug, serde::Deserialize)]
pub(crate) struct PublicFile {
    pub(crate) set: String,
    /// Its path in a data folder, with `/`.
    #[serde(rename = "file")]
    pub(crate) name: String,
    /// The length and the checksum of its unpacked text.
    pub(crate) plain_bytes: u64,
    pub(crate) plain_sha256: String,
    /// Separated by spaces, the best first.
    pub(crate) urls: String,
}

static FILES: LazyLock<Vec<PublicFile>> = LazyLock::new(|| {
    let rows = csv::Reader::from_reader(include_str!("sources.csv").as_bytes()).into_deserialize();
    rows.map(|row| row.expect("a test reads the list"))
        .collect()
});

pub(crate) fn file(name: &str) -> Option<&'static PublicFile> {
    FILES.iter().find(|file| file.name == name)
}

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
    pub(super) fn has_untested_checksum(&self) -> bool {
        FURTHER_ROADS.iter().any(|&(set, _)| set == self.set)
    }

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
    fn every_file_has_a_set_and_secure_addresses() {
        let counts: Vec<_> = SETS.iter().map(|set| set.files().len()).collect();
        assert_eq!(counts, [&[1, 312, 3, 2, 1][..], &[3; 10]].concat());
        assert_eq!(FILES.len(), counts.iter().sum::<usize>());
        for file in FILES.iter() {
            assert_eq!(file.plain_sha256.len(), 64);
            assert!(file.urls.split(' ').all(|url| url.starts_with("https://")));
            let mut parts = Path::new(&file.name).components();
            assert!(parts.all(|part| matches!(part, Component::Normal(_))));
        }
    }
}
