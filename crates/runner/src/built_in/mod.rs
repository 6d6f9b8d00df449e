//! The algorithms, domains and heuristics that come with halfway.

mod algorithms;
mod domains;
mod families;
mod heuristics;

use halfway_algorithms::Search;

use crate::version::BUILD;
use crate::{AlgorithmEntry, Catalogue, HeuristicEntry, HeuristicFamily, SourceDigest};

impl Catalogue {
    /// All that comes with halfway. It is compiled once, with the library.
    pub fn built_in() -> Self {
        domains::add(algorithms::add(Self::default()).command()).stamp(SourceDigest(BUILD))
    }

    /// Adds a search, and compiles it for every built-in heuristic.
    pub fn algorithm<A: Search + Send + Sync + 'static>(self, entry: AlgorithmEntry<A>) -> Self {
        families::on_all::<A>(self.list_algorithm(entry))
    }

    /// Gives a domain a heuristic that `F` builds, and compiles every built-in search for it. See
    /// [`list_heuristic`](Self::list_heuristic) for the rules.
    pub fn heuristic<F: HeuristicFamily>(self, domain: &str, entry: HeuristicEntry) -> Self {
        algorithms::compile_for::<F>(self.list_heuristic::<F>(domain, entry))
    }
}
