//! The keys under which runs are stored.
//!
//! A key joins three digests: of the *problem* (the graph, start and goal), of the *method* (the
//! code, seed, heuristic and algorithm) and of the *limits*. Labels and positions are in none, so
//! renaming or adding things repeats no run. The domain's code counts with the method, so that
//! `halfway compare` knows a problem again in another build.
//!
//! Each is 128 bits of SHA-256, over an encoding that no compiler or machine changes.

use halfway_report::{Record, Status};

use crate::digest::Digest;
use crate::error::Result;
use crate::experiment::{Algorithm, BenchmarkSetup, RunLimits};
use crate::version::BUILD;

/// The part of a key that all runs of `algorithm` share.
pub(super) fn method(setup: &BenchmarkSetup, algorithm: &Algorithm) -> Result<Digest> {
    let method = algorithm.method.digest()?;
    let how = (algorithm.known_cost, setup.repeats.map(u32::from));
    let unlimited = Digest::of(&((BUILD, setup.listed.code), setup.seed, method, how));
    Ok(unlimited.with(algorithm.limits.digest()))
}

/// The key of the preprocessing that built `tables` for `graph`.
pub(super) fn preprocessing(setup: &BenchmarkSetup, graph: Digest, tables: Digest) -> Digest {
    Digest::of(&((BUILD, setup.listed.code), setup.seed, graph, tables))
}

impl RunLimits {
    /// Their part of a key.
    pub(crate) fn digest(self) -> Digest {
        let nanoseconds = self.time.map(|time| time.as_nanos() as u64);
        Digest::of(&(nanoseconds, self.memory, self.expansions))
    }
}

/// The different limits of a plan. A run that finished would have gone the same way under higher
/// limits, so it also serves for those.
#[derive(Debug)]
pub(crate) struct PlannedLimits(Vec<RunLimits>);

impl PlannedLimits {
    pub(super) fn new(all: impl Iterator<Item = RunLimits>) -> Self {
        let mut different = Vec::new();
        for limits in all {
            if !different.contains(&limits) {
                different.push(limits);
            }
        }
        Self(different)
    }

    /// The other keys for which the run with this `key`, made under `limits`, can stand.
    pub(crate) fn raised_keys(
        &self,
        key: Digest,
        limits: RunLimits,
        record: &Record,
    ) -> impl Iterator<Item = Digest> + use<'_> {
        let is_finished = matches!(
            record.status,
            Status::Solved | Status::Unreachable | Status::NotApplicable
        );
        let raised = self.0.iter();
        raised
            .filter(move |&&raised| is_finished && raised != limits && raised.allow_all_of(limits))
            .map(move |&raised| key.with(limits.digest()).with(raised.digest()))
    }
}
