//! Searches from both ends, whose estimates lead to the ends of the query.

mod bae;
mod balanced;
mod biastar;
mod dbbs;
mod dvcbs;
mod mm;
mod nba;
mod nbs;
mod shared;
mod tb;

pub use bae::Bae;
pub use balanced::Balanced;
pub use biastar::{BiAStar, Stop};
pub use dbbs::{BoundSet, Dbbs, Target};
pub use dvcbs::Dvcbs;
pub use mm::Mm;
pub use nba::Nba;
pub use nbs::Nbs;
pub use shared::waiting::Readiness;
pub use tb::Tb;
