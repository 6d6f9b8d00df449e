//! The algorithms of the catalogue. To add one, write its [`AlgorithmEntry`] in a file of this
//! folder, and give it a line in the list below.

mod alternating;
mod bae;
mod bounded;
mod covers;
mod front_to_front;
mod kkadd;
mod unidirectional;

use halfway_algorithms::{Limits, NotApplicable, Observer, Outcome, Problem, Search};
use halfway_graphs::{Cost, Graph};
use halfway_heuristics::Heuristic;

use crate::catalogue::{Arguments, Named, Parameter};
use crate::error::Result;

/// Defines [`AnySearch`] and [`algorithms`] from lines of `Variant(Type) => [entries]`.
macro_rules! catalogue {
    ($($setup:ident($search:ty) => [$($entry:path),+ $(,)?],)*) => {
        /// Any algorithm, with its parameters. [`Search`] is generic, so it cannot be a trait object.
        pub(crate) enum AnySearch {
            $($setup($search),)*
        }

        $(impl From<$search> for AnySearch {
            fn from(search: $search) -> Self {
                Self::$setup(search)
            }
        })*

        impl AnySearch {
            pub(crate) fn solve_with<G: Graph, H: Heuristic<G::State>>(
                &self,
                problem: Problem<'_, G, H>,
                limits: &Limits,
                observer: Option<&mut dyn Observer<G::State>>,
            ) -> Result<Outcome<G::State>, NotApplicable> {
                match self {
                    $(Self::$setup(search) => search.solve_with(problem, limits, observer),)*
                }
            }
        }

        /// Every algorithm, in the order of `halfway list`.
        pub(crate) fn algorithms() -> std::slice::Iter<'static, AlgorithmEntry> {
            static ENTRIES: &[AlgorithmEntry] = &[$($($entry,)+)*];
            ENTRIES.iter()
        }
    };
}

// Each type is compiled once for each graph type, so algorithms that share a type share a line.
catalogue! {
    AStar(halfway_algorithms::AStar) => [
        unidirectional::DIJKSTRA, unidirectional::ASTAR, unidirectional::REVERSE_ASTAR,
    ],
    IdaStar(halfway_algorithms::IdaStar) => [kkadd::IDASTAR, kkadd::KKADD_IDASTAR],
    KkAdd(halfway_algorithms::KkAdd) => [kkadd::KKADD, kkadd::INCREMENTAL, kkadd::ADAPTIVE],
    Perimeter(halfway_algorithms::Perimeter) => [kkadd::PERIMETER],
    Esbs(halfway_algorithms::Esbs) => [kkadd::ESBS],
    Bae(halfway_algorithms::Bae) => [bae::BAE],
    Tb(halfway_algorithms::Tb) => [bounded::TB],
    Mm(halfway_algorithms::Mm) => [bounded::MM],
    Nbs(halfway_algorithms::Nbs) => [bounded::NBS],
    Dvcbs(halfway_algorithms::Dvcbs) => [bounded::DVCBS],
    Dbbs(halfway_algorithms::Dbbs) => [bounded::DBBS],
    Balanced(halfway_algorithms::Balanced) => [alternating::BIDIJKSTRA, alternating::BALANCED],
    BiAStar(halfway_algorithms::BiAStar) => [alternating::BIASTAR],
    Nba(halfway_algorithms::Nba) => [alternating::NBA],
    FrontToFront(halfway_algorithms::FrontToFront) => [front_to_front::FF, front_to_front::FFF],
    Cover(halfway_algorithms::Cover) => [covers::GMX, covers::GMX_C, covers::GMX_CU],
}

/// An algorithm as configs know it.
#[derive(Debug)]
pub(crate) struct AlgorithmEntry {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) parameters: &'static [Parameter],
    /// Called when the config is read, to check the arguments, and then once for each run.
    pub(crate) build: Build,
    pub(crate) estimates_backward: bool,
    pub(crate) takes_known_cost: bool,
    pub(crate) is_lower_bound: bool,
}

type Build = fn(&Arguments, &InstanceFacts) -> Result<AnySearch>;

impl AlgorithmEntry {
    const fn new(
        name: &'static str,
        summary: &'static str,
        parameters: &'static [Parameter],
        build: Build,
    ) -> Self {
        Self {
            name,
            summary,
            parameters,
            build,
            estimates_backward: true,
            takes_known_cost: false,
            is_lower_bound: false,
        }
    }

    /// It never asks for a backward estimate, so tables for that direction need not be built.
    const fn forward_only(mut self) -> Self {
        self.estimates_backward = false;
        self
    }

    /// It makes use of [`InstanceFacts::known_cost`].
    const fn with_known_cost(mut self) -> Self {
        self.takes_known_cost = true;
        self
    }

    /// It is a bound on the necessary expansions, and no search.
    const fn lower_bound(mut self) -> Self {
        self.is_lower_bound = true;
        self
    }
}

impl Named for AlgorithmEntry {
    fn name(&self) -> &'static str {
        self.name
    }
}

/// What is known of the instance for which an algorithm is built.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InstanceFacts {
    /// How many units of cost make one of the domain's own, in which configs state costs.
    pub(crate) scale: Cost,
    /// The optimal cost, if the config says `known_cost` and another run has found it.
    pub(crate) known_cost: Option<Cost>,
}
