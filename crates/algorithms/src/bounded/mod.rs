//! Searches from the start whose path costs at most a weight W times the optimum.

mod batch;
mod best_first;
mod dps;
mod ees;
mod focal;
mod ios;

pub use batch::BatchAStar;
pub use best_first::{BestFirst, KeyTerms};
pub use dps::Dps;
pub use ees::Ees;
pub use focal::Focal;
pub use ios::Ios;
