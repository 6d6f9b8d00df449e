//! The public data sets: what they are, where they are kept, and how they get there.
//!
//! A file is tested each time it is used, against the checksum of its unpacked text. So nothing but
//! the real file is ever reported as a paper's data. Of the larger road maps only the sizes are
//! known, and whatever accepts one says so.

mod checksum;
pub(crate) mod fetch;
pub(crate) mod folder;
mod patience;
pub(crate) mod sets;
pub(crate) mod transport;

pub(crate) use folder::{locate, user_folder};
pub(crate) use sets::files;
