//! The public data sets: what they are, where they are kept, and how they are downloaded.
//!
//! A file is tested each time it is used, against the checksum of its unpacked text. So nothing but
//! the real file is ever reported as a paper's data.

mod checksum;
pub(crate) mod fetch;
pub(crate) mod folder;
mod proxy;
pub(crate) mod sets;
pub(crate) mod transport;

pub(crate) use folder::{locate, user_folder};
pub(crate) use sets::files;
