//! From runs to numbers and verdicts: statistics, cells, claims and the scorecard.

pub(crate) mod cells;
pub(crate) mod claims;
pub(crate) mod comparison;
pub(crate) mod estimate;
pub(crate) mod families;
pub(crate) mod measure;
pub(crate) mod quality;
pub(crate) mod results;
pub(crate) mod sample;
pub(crate) mod scorecard;
pub(crate) mod statistics;
pub(crate) mod verdict;
pub(crate) mod warnings;
