//! The searches that expand must-expand pairs: NBS and DVCBS.

use halfway_algorithms::{Dvcbs, Nbs, Readiness};

use crate::{AlgorithmEntry, Parameter};

pub(super) const NBS: AlgorithmEntry<Nbs> = AlgorithmEntry::new(
    "nbs",
    "NBS: expands both nodes of a must-expand pair, at most twice the fewest possible",
    &[&READY],
    |given, _| Ok(Nbs::new(given.get(&READY))),
);

pub(super) const DVCBS: AlgorithmEntry<Dvcbs> = AlgorithmEntry::new(
    "dvcbs",
    "DVCBS: expands from a minimum vertex cover of the must-expand pairs known so far",
    &[&READY, &LEAN_FORWARD],
    |given, _| {
        let mut search = Dvcbs::new().with_readiness(given.get(&READY));
        if given.get(&LEAN_FORWARD) {
            search = search.leaning_forward();
        }
        Ok(search)
    },
);

const READY: Parameter<Readiness> = Parameter::choice(
    "ready",
    "when waiting nodes whose f equals the lower bound become ready",
    &[
        ("as-needed", Readiness::AsNeeded),
        ("at-once", Readiness::AtOnce),
    ],
);

const LEAN_FORWARD: Parameter<bool> = Parameter::flag(
    "lean_forward",
    "favour the forward side and keep improved nodes waiting, as Siag et al. do",
);
