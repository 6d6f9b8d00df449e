//! Best-first search by a key that the config gives as a formula.

use halfway_algorithms::{BestFirst, Guarantee};

use super::formula::{Formula, Variables};
use super::shared::REOPEN;
use crate::catalogue::{GUARANTEE, stated_guarantee};
use crate::{AlgorithmEntry, Arguments, InstanceFacts, Parameter, Result};

pub(super) const BEST_FIRST: AlgorithmEntry<BestFirst> = AlgorithmEntry::new(
    "best-first",
    "expands the least `key` first, and has no guarantee unless you state one",
    &[&KEY, &WEIGHT, &REOPEN, &GUARANTEE],
    build,
)
.best_first();

const KEY: Parameter<String> = Parameter::text(
    "key",
    "a formula in g, h, w and h0, with + - * /, sqrt, min, max and if(a < b, x, y)",
);

const WEIGHT: Parameter<f64> =
    Parameter::number("weight", "w in the formula", 0.0..=1e9).default(1.0);

fn build(given: &Arguments, instance: &InstanceFacts) -> Result<BestFirst> {
    let formula = Formula::parse(&given.get(&KEY)).map_err(|fault| given.error(&KEY, fault))?;
    let (w, scale) = (given.get(&WEIGHT), instance.scale as f64);
    let search = BestFirst::new(move |node| {
        let [g, h, h0] = [node.g, node.h, node.h0].map(|cost| cost / scale);
        formula.value(&Variables { g, h, w, h0 })
    });
    let search = search.promising(stated_guarantee(given, instance)?.unwrap_or(Guarantee::NONE));
    Ok(if given.get(&REOPEN) {
        search
    } else {
        search.without_reopening()
    })
}
