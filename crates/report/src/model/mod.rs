//! What is stored: the record of a run, the manifest of an experiment, and what its report should show.

pub(crate) mod counts;
pub(crate) mod factors;
pub(crate) mod manifest;
pub(crate) mod metric;
pub(crate) mod number;
pub(crate) mod picture;
pub(crate) mod printed;
pub(crate) mod record;
pub mod spec;
pub(crate) mod trace;
