//! Measurements that a [`Manifest`](crate::Manifest) and its [`Run`](crate::Run)s have no field for.

use std::collections::BTreeMap;

use crate::Preprocessing;

/// Further measurements of an experiment, for [`Report::write_with`](crate::Report::write_with).
/// Start from [`Supplement::default`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Supplement {
    /// The processor time of each run, in the order of the runs. It may be left empty.
    pub processor_nanoseconds: Vec<Option<u64>>,
    /// By the indices of benchmark and algorithm, the tables of an algorithm that does not use its
    /// benchmark's heuristic. `None` says that it needs no tables.
    pub own_preprocessing: BTreeMap<(u32, u32), Option<Preprocessing>>,
}
