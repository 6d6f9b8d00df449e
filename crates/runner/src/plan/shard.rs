//! Dividing an experiment among processes.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use super::Plan;

/// One of `count` parts of an experiment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    pub(crate) index: u32,
    pub(crate) count: u32,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (index, count) = text.split_once('/').unwrap_or_default();
        match (index.parse(), count.parse()) {
            (Ok(index), Ok(count)) if index < count => Ok(Self { index, count }),
            _ => Err("expected I/N with I from 0 to N − 1, such as 0/4"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

impl Plan {
    /// The shard of each instance of each benchmark.
    ///
    /// Problems are dealt out in turn. All runs on one problem share a shard, so that they share
    /// its heuristic and know its cost just as they do in one process.
    pub(crate) fn deal(&self, shards: u32) -> Vec<Vec<u32>> {
        let mut dealt = HashMap::new();
        let mut shard_of = |problem| {
            let next = dealt.len() as u32 % shards;
            *dealt.entry(problem).or_insert(next)
        };
        let benchmarks = self.benchmarks.iter();
        benchmarks
            .map(|benchmark| {
                benchmark
                    .instances
                    .iter()
                    .map(|i| shard_of(i.problem))
                    .collect()
            })
            .collect()
    }
}
