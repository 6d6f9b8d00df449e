//! What a drawing is made of.

/// Across and down from the page's top left corner.
pub(crate) type Place = [f64; 2];
pub(crate) type Colour = [u8; 3];

#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    pub width: f64,
    pub height: f64,
    /// From the bottom up.
    pub shapes: Vec<Shape>,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Lines(Vec<Vec<Place>>, Stroke),
    Markers {
        marker: Marker,
        places: Vec<Place>,
        colour: Colour,
        radius: f64,
    },
    /// The place is on its baseline.
    Text(Place, String, TextStyle),
    /// A PNG of palette colours in Base64, with its top left corner and its size.
    Image(Place, [f64; 2], String),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    pub colour: Colour,
    pub width: f64,
    /// The lengths of dashes and gaps in turn; empty for a solid line.
    pub dashes: &'static [f32],
}

impl Stroke {
    pub(crate) fn thin(colour: Colour) -> Self {
        Self {
            colour,
            width: 1.0,
            dashes: &[],
        }
    }
}

/// The shapes that tell series apart where colour does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Plus,
    Bow,
}

impl Marker {
    /// Its corners around its centre, for a radius of 1. A circle has none.
    pub(super) fn corners(self) -> &'static [Place] {
        match self {
            Self::Circle => &[],
            Self::Square => &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
            Self::Triangle => &[[0.0, -1.3], [1.25, 0.9], [-1.25, 0.9]],
            Self::Diamond => &[[0.0, -1.3], [1.3, 0.0], [0.0, 1.3], [-1.3, 0.0]],
            Self::Wedge => &[[0.0, 1.3], [-1.25, -0.9], [1.25, -0.9]],
            #[rustfmt::skip]
            Self::Plus => &[
                [-0.4, -1.3], [0.4, -1.3], [0.4, -0.4], [1.3, -0.4], [1.3, 0.4], [0.4, 0.4],
                [0.4, 1.3], [-0.4, 1.3], [-0.4, 0.4], [-1.3, 0.4], [-1.3, -0.4], [-0.4, -0.4],
            ],
            Self::Bow => &[[-1.1, -1.1], [1.1, 1.1], [1.1, -1.1], [-1.1, 1.1]],
        }
    }
}

/// Which part of a text is at its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of a text that reads upwards.
    Upright,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextStyle {
    pub size: f64,
    pub colour: Colour,
    pub anchor: Anchor,
    pub is_bold: bool,
}

impl TextStyle {
    pub(crate) const PLAIN: Self = Self {
        size: 13.0,
        colour: [28, 33, 39],
        anchor: Anchor::Start,
        is_bold: false,
    };

    pub(crate) fn anchored(anchor: Anchor) -> Self {
        Self {
            anchor,
            ..Self::PLAIN
        }
    }
}
