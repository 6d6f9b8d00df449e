//! From numbers to tables, plots and pictures, in no particular file format.

pub(crate) mod appendix;
pub(crate) mod claims;
pub(crate) mod comparison;
pub(crate) mod defaults;
pub(crate) mod escape;
pub(crate) mod figure;
pub(crate) mod page;
pub(crate) mod picture;
pub(crate) mod plot;
pub(crate) mod report;
pub(crate) mod sheet;
pub(crate) mod stems;
pub(crate) mod summary;
pub(crate) mod table;
pub(crate) mod wrap;
