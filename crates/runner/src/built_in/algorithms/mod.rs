//! The built-in algorithms. To add one, write its [`AlgorithmEntry`](crate::AlgorithmEntry) in a
//! file of this folder, and give it a line below.

mod anytime;
mod astar;
mod bae;
mod balanced;
mod best_first;
mod biastar;
mod bounded;
mod buckets;
mod cover;
mod dbbs;
mod formula;
mod front_to_front;
mod goal_region;
mod greedy;
mod idastar;
mod mm;
mod nbs;
mod rivals;
mod shared;
mod specialised;
mod tb;

use halfway_algorithms::{
    AStar, Bae, Balanced, BestFirst, BiAStar, BsStar, Cover, Dbbs, Dvcbs, Esbs, FrontToFront,
    Gbfhs, IdaStar, Idbihs, KkAdd, Mm, Nba, Nbs, Perimeter, Tb, Wbae, Weighted,
};
use halfway_heuristics::Either;

use super::families::{on_all, on_maps};
use crate::{Catalogue, HeuristicFamily};

/// Defines [`add_general`] and [`compile_for`] from lines of `Type => [entries]`.
macro_rules! general_searches {
    ($($search:ty => [$($entry:path),+ $(,)?],)*) => {
        fn add_general(mut catalogue: Catalogue) -> Catalogue {
            $(catalogue = on_all::<$search>(catalogue$(.list_algorithm::<$search>($entry))+);)*
            catalogue
        }

        /// Compiles the searches that run on any graph for one more family.
        pub(super) fn compile_for<F: HeuristicFamily>(catalogue: Catalogue) -> Catalogue {
            catalogue$(.combine::<$search, F>())*
        }
    };
}

// Each type is compiled once for each family, so algorithms that can share a type should.
general_searches! {
    AStar => [astar::DIJKSTRA, astar::ASTAR, astar::REVERSE_ASTAR],
    IdaStar => [idastar::IDASTAR, idastar::KKADD_IDASTAR],
    Idbihs => [idastar::IDBIHS],
    KkAdd => [goal_region::KKADD, goal_region::INCREMENTAL, goal_region::ADAPTIVE],
    Perimeter => [goal_region::PERIMETER],
    Esbs => [front_to_front::ESBS],
    Bae => [bae::BAE],
    Wbae => [rivals::WBAE],
    Tb => [tb::TB],
    Either<Mm, Weighted> => [mm::MM],
    Nbs => [nbs::NBS],
    Dvcbs => [nbs::DVCBS],
    Dbbs => [dbbs::DBBS],
    Balanced => [balanced::BIDIJKSTRA, balanced::BALANCED],
    Either<BiAStar, Weighted> => [biastar::BIASTAR],
    Nba => [biastar::NBA],
    BsStar => [rivals::BS],
    Gbfhs => [rivals::GBFHS],
    BestFirst => [
        best_first::BEST_FIRST, bounded::XDP, bounded::XUP, bounded::PWXD, bounded::PWXU,
        greedy::GBFS,
    ],
    shared::BoxedSearch => [
        greedy::BIGBFS, greedy::ANCHOR, greedy::TTBS, greedy::DNR,
        bounded::IOS, bounded::FOCAL, bounded::DPS, bounded::EES, bounded::BATCH_ASTAR,
        anytime::AWA, anytime::ARA, anytime::BEAM, anytime::RECTANGLE,
        bae::TLBAE,
    ],
    buckets::BucketSearch => [
        buckets::PEM_BAE, buckets::PEM_MM, buckets::PEM_ASTAR, buckets::ASTAR_NECESSARY,
    ],
    Cover => [cover::GMX, cover::GMX_C, cover::GMX_CU],
}

/// Adds every algorithm, in the order of `halfway list`: those for any graph, then the others.
pub(super) fn add(catalogue: Catalogue) -> Catalogue {
    on_maps::<FrontToFront>(add_general(catalogue))
        .list_algorithm(front_to_front::FF)
        .list_algorithm(front_to_front::FFF)
        .specialist(specialised::JPS)
        .specialist(specialised::CH)
}
