//! What a domain learns while it loads a benchmark.

use std::collections::BTreeMap;

use crate::catalogue::parameters::arguments::Arguments;

/// What loading leaves for the plan and the report, besides the graphs.
#[derive(Default)]
pub(crate) struct LoadNotes {
    /// The SHA-256 of each input file, by its name.
    pub(crate) checksums: BTreeMap<String, String>,
    /// How the graph's file was read, in a line.
    pub(crate) reading: Option<String>,
    /// Whatever was rounded, assumed or left out.
    pub(crate) notes: Vec<String>,
    /// What to say if most instances turn out to have no path.
    pub(crate) missing_paths: Option<String>,
    /// Whether the domain's default heuristic gives way to `zero`.
    pub(crate) lacks_default_heuristic: bool,
}

impl LoadNotes {
    /// The heuristic that really runs when a config has `given`.
    pub(crate) fn describe_heuristic(&self, given: &Arguments) -> String {
        if self.gives_way_to_zero(given) {
            return "zero".to_owned();
        }
        given.describe()
    }

    pub(crate) fn gives_way_to_zero(&self, heuristic: &Arguments) -> bool {
        self.lacks_default_heuristic && !heuristic.is_named()
    }
}
