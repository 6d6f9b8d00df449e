//! Searches from both ends, whose estimates lead to the ends of the query.

mod bae;
mod balanced;
mod biastar;
mod bs;
mod dbbs;
mod dvcbs;
mod gbfhs;
mod idbihs;
mod mm;
mod nba;
mod nbs;
mod shared;
mod tb;
mod tlbae;
mod wbae;
mod weighted;

pub use bae::Bae;
pub use balanced::Balanced;
pub use biastar::{BiAStar, Stop};
pub use bs::BsStar;
pub use dbbs::{BoundSet, Dbbs, Target};
pub use dvcbs::Dvcbs;
pub use gbfhs::Gbfhs;
pub use idbihs::Idbihs;
pub use mm::Mm;
pub use nba::Nba;
pub use nbs::Nbs;
pub use shared::waiting::Readiness;
pub use tb::Tb;
pub use tlbae::TwoLevelBae;
pub use wbae::{InvalidLambda, Lambda, Wbae};
pub use weighted::Weighted;
