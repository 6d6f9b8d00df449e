//! A picture of where a search went, in the form in which it is stored.

use serde::{Deserialize, Serialize};

/// A drawn [`Scene`](crate::Scene), small enough to store with its run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Picture {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// In Base64.
    pub(crate) png: String,
    /// The nodes expanded forward, backward and both ways, then those reopened and rejected.
    pub(crate) nodes: [usize; 5],
}
