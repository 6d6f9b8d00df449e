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

/// The road maps whose checksums we lack: the set, its name in files, its nodes and its arcs.
const FURTHER_ROADS: [(&str, &str, u64, u64); 10] = [
    ("bay-area", "BAY", 321_270, 800_172),
    ("florida", "FLA", 1_070_376, 2_712_798),
    ("northwest-usa", "NW", 1_207_945, 2_840_208),
    ("northeast-usa", "NE", 1_524_453, 3_897_636),
    ("california", "CAL", 1_890_815, 4_657_742),
    ("great-lakes", "LKS", 2_758_119, 6_885_658),
    ("eastern-usa", "E", 3_598_623, 8_778_114),
    ("western-usa", "W", 6_262_104, 15_248_146),
    ("central-usa", "CTR", 14_081_816, 34_292_496),
    ("usa", "USA", 23_947_347, 58_333_344),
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
    sets.extend(FURTHER_ROADS.map(|(name, _, nodes, _)| roads(name, nodes, false)));
    sets
});

#[derive(Clone, Debug)]
pub(crate) struct PublicFile {
    pub(crate) set: String,
    /// Its path in a data folder, with `/`.
    pub(crate) name: String,
    pub(crate) expected: Expected,
    /// Separated by spaces, the best first.
    pub(crate) urls: String,
}

/// What is known of a file's unpacked text.
#[derive(Clone, Debug)]
pub(crate) enum Expected {
    Checksum {
        bytes: u64,
        sha256: String,
    },
    /// A DIMACS file with this header, and so many lines of arcs or points.
    Counts {
        header: String,
        lines: u64,
    },
}

pub(crate) static FILES: LazyLock<Vec<PublicFile>> = LazyLock::new(|| {
    let rows = csv::Reader::from_reader(include_str!("sources.csv").as_bytes()).into_deserialize();
    let listed = rows.map(|row| {
        let (set, name, bytes, sha256, urls) = row.expect("a test reads the list");
        PublicFile {
            set,
            name,
            expected: Expected::Checksum { bytes, sha256 },
            urls,
        }
    });
    listed
        .chain(FURTHER_ROADS.into_iter().flat_map(road_files))
        .collect()
});

/// Travel times, distances and coordinates.
fn road_files((set, place, nodes, arcs): (&str, &str, u64, u64)) -> [PublicFile; 3] {
    const HOME: &str = "https://www.diag.uniroma1.it/~challenge9/data";
    let file = |kind, ending, header, lines| {
        let name = format!("USA-road-{kind}.{place}.{ending}.gz");
        PublicFile {
            set: set.to_owned(),
            name: format!("roads/{name}"),
            expected: Expected::Counts { header, lines },
            urls: format!("{HOME}/USA-road-{kind}/{name}"),
        }
    };
    let graph = |kind| file(kind, "gr", format!("p sp {nodes} {arcs}"), arcs);
    let points = file('d', "co", format!("p aux sp co {nodes}"), nodes);
    [graph('t'), graph('d'), points]
}

/// Said wherever a file without a checksum is accepted.
pub(crate) const ONLY_COUNTS: &str =
    "no checksum is known, so only the numbers of nodes and arcs were checked";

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
    /// The length of its unpacked text, which is known if its checksum is.
    pub(crate) fn plain_bytes(&self) -> Option<u64> {
        match self.expected {
            Expected::Checksum { bytes, .. } => Some(bytes),
            Expected::Counts { .. } => None,
        }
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

    use super::{Expected, FILES, SETS};

    #[test]
    fn every_file_has_a_set_and_secure_addresses() {
        let counts: Vec<_> = SETS.iter().map(|set| set.files().len()).collect();
        assert_eq!(counts, [&[1, 312, 3, 2, 1][..], &[3; 10]].concat());
        assert_eq!(FILES.len(), counts.iter().sum::<usize>());
        for file in FILES.iter() {
            if let Expected::Checksum { sha256, .. } = &file.expected {
                assert_eq!(sha256.len(), 64);
            }
            assert!(file.urls.split(' ').all(|url| url.starts_with("https://")));
            let mut parts = Path::new(&file.name).components();
            assert!(parts.all(|part| matches!(part, Component::Normal(_))));
        }
    }
}
