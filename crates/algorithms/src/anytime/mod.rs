//! Searches that find a path quickly and then better ones; and beam search, which finds just the first.

mod ara;
mod awa;
mod beam;
mod rectangle;

pub use ara::{Ara, InvalidStep};
pub use awa::Awa;
pub use beam::{Beam, BeamOrder};
pub use rectangle::Rectangle;
