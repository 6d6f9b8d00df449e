//! A finished plot or picture.

use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Figure {
    /// The stem of its files' names.
    pub name: String,
    pub title: String,
    pub svg: String,
}
