//! The labels of benchmarks and algorithms.

use crate::error::Result;
use crate::syntax::Item;

pub(super) fn read_label(item: &Item) -> Result<&str> {
    match item.text()? {
        label if label.trim().is_empty() => Err(item.place.error("a label cannot be blank")),
        label => Ok(label),
    }
}
