//! The heuristic of the pancake puzzle.

use halfway_graphs::Query;
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::Packing;
use halfway_heuristics::Gap;

use crate::{Arguments, HeuristicEntry, HeuristicFamily, Parameter, Preparation, Result};

pub(crate) const GAP: HeuristicEntry = HeuristicEntry::new(
    "gap",
    "the number of neighbours that must be parted",
    &[&IGNORE],
);

pub(super) const IGNORE: Parameter<usize> = Parameter::size(
    "ignore",
    "GAP-k: leave out the top k pancakes of the target",
    0..=64,
)
.default(0);

pub(crate) struct Heuristics<P> {
    ignore: usize,
    packing: std::marker::PhantomData<P>,
}

impl<P: Packing> HeuristicFamily for Heuristics<P> {
    type Graph = Pancake<P>;
    type ForQuery<'a> = Gap<P>;

    fn check(stack: &Pancake<P>, given: &Arguments) -> Result<()> {
        if given.get(&IGNORE) > stack.size() {
            let message = format!("the stack has only {} pancakes", stack.size());
            return Err(given.error(&IGNORE, message));
        }
        Ok(())
    }

    fn build(_: &Pancake<P>, given: &Arguments, _: &Preparation<'_>) -> Result<Self> {
        Ok(Self {
            ignore: given.get(&IGNORE),
            packing: std::marker::PhantomData,
        })
    }

    fn for_query(&self, stack: &Pancake<P>, query: Query<P>) -> Gap<P> {
        Gap::new(stack, self.ignore, query)
    }
}
