//! A finished plot or picture.

use serde::Serialize;

use crate::layout::drawing::Drawing;
use crate::layout::frame::Medium;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Figure {
    /// The stem of its files' names.
    pub name: String,
    pub title: String,
    pub svg: String,
    #[serde(skip)]
    pub pdf: Vec<u8>,
}

impl Figure {
    pub(crate) fn new(name: String, title: String, draw: impl Fn(Medium) -> Drawing) -> Self {
        Self {
            name,
            title,
            svg: draw(Medium::Screen).to_svg(),
            pdf: draw(Medium::Column).to_pdf(),
        }
    }
}
