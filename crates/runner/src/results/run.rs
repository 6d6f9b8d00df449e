//! One run, as a caller reads it.

use std::borrow::Cow;

use halfway_report::{Count, Record, Status};

/// What came of one algorithm on one instance: a row of `runs.csv`.
#[derive(Clone, Debug)]
pub struct Run<'a> {
    benchmark: &'a str,
    instance: Cow<'a, str>,
    algorithm: &'a str,
    pub(crate) record: &'a Record,
}

impl<'a> Run<'a> {
    pub(crate) fn new(
        benchmark: &'a str,
        instance: Cow<'a, str>,
        algorithm: &'a str,
        record: &'a Record,
    ) -> Self {
        Self {
            benchmark,
            instance,
            algorithm,
            record,
        }
    }

    /// The benchmark's label.
    pub fn benchmark(&self) -> &'a str {
        self.benchmark
    }

    /// The instance's id, or else its position from 0.
    pub fn instance(&self) -> &str {
        &self.instance
    }

    /// The algorithm's label.
    pub fn algorithm(&self) -> &'a str {
        self.algorithm
    }

    /// How it ended.
    pub fn status(&self) -> Status {
        self.record.status
    }

    /// Why the algorithm does not apply, or what went wrong.
    pub fn message(&self) -> Option<&'a str> {
        self.record.message.as_deref()
    }

    /// The cost of its path, in the domain's own units.
    pub fn cost(&self) -> Option<f64> {
        (self.record.cost).map(|cost| self.record.in_domain_units(cost))
    }

    /// The cost of the cheapest path that it found, also if it met a limit afterwards.
    pub fn best_cost(&self) -> Option<f64> {
        (self.record.best_cost()).map(|cost| self.record.in_domain_units(cost))
    }

    /// A counter of the algorithm's own.
    pub fn counter(&self, name: &str) -> Option<f64> {
        self.record.counters.get(name).copied()
    }

    /// That cost exactly, in a domain whose costs are whole numbers.
    pub fn whole_cost(&self) -> Option<u64> {
        self.record.cost.filter(|_| self.record.scale <= 1)
    }

    /// One of its counts, unless the algorithm does not give it.
    pub fn count(&self, count: Count) -> Option<u64> {
        self.record.counts[count]
    }

    /// How often a node's successors were generated, in either direction.
    pub fn expanded(&self) -> Option<u64> {
        self.count(Count::Expanded)
    }

    /// The time of the search alone.
    pub fn seconds(&self) -> f64 {
        self.record.seconds()
    }

    /// The processor time of the search, if it was measured.
    pub fn processor_seconds(&self) -> Option<f64> {
        (self.record.processor_nanoseconds).map(|nanoseconds| nanoseconds as f64 / 1e9)
    }

    /// The most memory that the search held.
    pub fn peak_bytes(&self) -> Option<u64> {
        self.record.peak_bytes
    }
}
