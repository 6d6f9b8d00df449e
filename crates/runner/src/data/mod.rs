//! The public data sets: what they are, where they are kept, and how they get there.
//!
//! Every file is known by the checksum of its unpacked text, and is tested against it each time it
//! is used. So nothing but the real file is ever reported as a paper's data.

mod checksum;
pub(crate) mod fetch;
pub(crate) mod folder;
mod patience;
pub(crate) mod sets;
pub(crate) mod transport;

pub(crate) use folder::{locate, user_folder};
pub(crate) use sets::files;
