//! A paper's figures, as it printed them.

mod figure;
mod read;

pub use figure::PrintedFigure;
pub(crate) use figure::Reading;
pub use read::{PrintedError, parse_printed};
