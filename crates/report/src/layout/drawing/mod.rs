//! Shapes on a page, and the two formats that they are written in.

mod font;
mod pdf;
mod shapes;
mod svg;

pub(crate) use font::text_width;

pub(crate) use shapes::{Anchor, Colour, Drawing, Marker, Place, Shape, Stroke, TextStyle};
