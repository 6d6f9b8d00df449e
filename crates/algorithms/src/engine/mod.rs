//! The parts that searches are made of.

mod ledger;
mod meter;

pub use ledger::{Charge, Ledger};
pub use meter::{Meter, Rejection};
