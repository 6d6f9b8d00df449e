//! The searches that Siag et al. compare: TB, MM, NBS, DVCBS and DBBS.

use halfway_algorithms::{Bound, BoundSet, Dbbs, Dvcbs, Mm, Nbs, Readiness, Target, Tb};

use super::AlgorithmEntry;
use super::bae::{SIDE, side};
use crate::catalogue::{Arguments, Parameter};

pub(super) const TB: AlgorithmEntry = AlgorithmEntry::new(
    "tb",
    "Targeted bound: one bound of Siag et al. guides the search, and all end it",
    &[
        Parameter::integer(
            "bound",
            1..=Bound::COUNT as u64,
            "its number; from 8 on, for undirected graphs",
        )
        .optional(),
        Parameter::integers(
            "weights",
            0..=100,
            "in place of `bound`: the weights of terms 2a, 2b and 2c in a mean",
        )
        .optional(),
        SIDE,
    ],
    |arguments, _| {
        let given = arguments.one_of(&["bound", "weights"])?;
        let bound = match arguments.get::<Option<Vec<usize>>>("weights").as_deref() {
            None => Bound::numbered(arguments.get("bound")),
            Some(&[a, b, c]) => Bound::weighted([a, b, c].map(|weight| weight as u32)),
            Some(_) => return Err(arguments.error(given, "give three weights, such as [2, 2, 1]")),
        };
        let bound = bound.map_err(|cause| arguments.error(given, cause))?;
        Ok(Tb::new(bound, side(arguments)).into())
    },
);

pub(super) const MM: AlgorithmEntry = AlgorithmEntry::new(
    "mm",
    "MM: the two directions meet in the middle",
    &[],
    |_, _| Ok(Mm::new().into()),
);

pub(super) const NBS: AlgorithmEntry = AlgorithmEntry::new(
    "nbs",
    "NBS: expands both nodes of a must-expand pair, at most twice the fewest possible",
    &[READY],
    |arguments, _| Ok(Nbs::new(readiness(arguments)).into()),
);

pub(super) const DVCBS: AlgorithmEntry = AlgorithmEntry::new(
    "dvcbs",
    "DVCBS: expands from a minimum vertex cover of the must-expand pairs known so far",
    &[
        READY,
        Parameter::flag(
            "lean_forward",
            "favour the forward side, which gives the counts of Siag et al.",
        ),
    ],
    |arguments, _| {
        let mut search = Dvcbs::new().with_readiness(readiness(arguments));
        if arguments.get("lean_forward") {
            search = search.leaning_forward();
        }
        Ok(search.into())
    },
);

pub(super) const DBBS: AlgorithmEntry = AlgorithmEntry::new(
    "dbbs",
    "DBBS: delays every node that some bound puts above the threshold, to a fixpoint",
    &[
        Parameter::word("bounds", &["base", "all"], "B1 to B4, B8 and B9, or all 17")
            .default("base"),
        Parameter::word(
            "target",
            &["b", "max", "smallest-span", "largest-span"],
            "the bound whose least key is expanded",
        )
        .default("b"),
        SIDE,
    ],
    |arguments, _| {
        let bounds = match arguments.get("bounds") {
            "all" => BoundSet::All,
            _ => BoundSet::Base,
        };
        let target = match arguments.get("target") {
            "max" => Target::Max,
            "smallest-span" => Target::SmallestSpan,
            "largest-span" => Target::LargestSpan,
            _ => Target::B,
        };
        Ok(Dbbs::new(bounds, target, side(arguments)).into())
    },
);

const READY: Parameter = Parameter::word(
    "ready",
    &["as-needed", "at-once"],
    "when waiting nodes whose f equals the lower bound become ready",
)
.default("as-needed");

fn readiness(arguments: &Arguments) -> Readiness {
    match arguments.get("ready") {
        "at-once" => Readiness::AtOnce,
        _ => Readiness::AsNeeded,
    }
}
