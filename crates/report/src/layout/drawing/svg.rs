//! A drawing as SVG. It is kept short, since a page holds dozens.

use std::fmt::{self, Write};

use super::font::text_width;
use super::shapes::{Anchor, Colour, Drawing, Marker, Place, Shape, Stroke, TextStyle};
use crate::layout::escape::xml;

/// A longer text states its width, so that it keeps to its place where a wider font stands in.
const LONGEST_FREE_TEXT: usize = 8;

impl Drawing {
    pub(crate) fn to_svg(&self) -> String {
        let (width, height) = (self.width.ceil(), self.height.ceil());
        let mut svg = format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica,Arial,'Liberation Sans',sans-serif" font-size="{}" fill="{}"><rect width="100%" height="100%" fill="#FFF"/>"##,
            TextStyle::PLAIN.size,
            hex(TextStyle::PLAIN.colour),
        );
        for shape in &self.shapes {
            write(&mut svg, shape).expect("a string takes all text");
        }
        svg + "</svg>\n"
    }
}

fn write(svg: &mut String, shape: &Shape) -> fmt::Result {
    match shape {
        Shape::Lines(lines, stroke) => write_lines(svg, lines, *stroke),
        Shape::Markers {
            marker,
            places,
            colour,
            radius,
        } => write_markers(svg, *marker, places, *colour, *radius),
        Shape::Text(place, text, style) => write_text(svg, *place, text, *style),
        Shape::Image([x, y], [width, height], png) => write!(
            svg,
            r#"<image x="{x}" y="{y}" width="{width}" height="{height}" href="data:image/png;base64,{}"/>"#,
            xml(png)
        ),
    }
}

fn write_lines(svg: &mut String, lines: &[Vec<Place>], stroke: Stroke) -> fmt::Result {
    svg.push_str(r#"<path d=""#);
    for (index, place) in lines.iter().flat_map(|line| line.iter().enumerate()) {
        let [x, y] = place.map(short);
        write!(svg, "{}{x} {y}", if index == 0 { 'M' } else { ' ' })?;
    }
    write!(
        svg,
        r#"" fill="none" stroke="{}" stroke-width="{}""#,
        hex(stroke.colour),
        stroke.width
    )?;
    if !stroke.dashes.is_empty() {
        let dashes: Vec<_> = stroke.dashes.iter().map(f32::to_string).collect();
        write!(svg, r#" stroke-dasharray="{}""#, dashes.join(" "))?;
    }
    write!(svg, "/>")
}

/// One path of all the markers: an element for each would be ten times as long.
fn write_markers(
    svg: &mut String,
    marker: Marker,
    places: &[Place],
    colour: Colour,
    radius: f64,
) -> fmt::Result {
    let (mut outline, mut last) = (String::new(), [0.0; 2]);
    for (index, corner) in marker.corners().iter().enumerate() {
        let [x, y] = [0, 1].map(|axis| short((corner[axis] - last[axis]) * radius));
        write!(outline, "{}{x} {y}", if index == 0 { 'm' } else { ' ' })?;
        last = *corner;
    }
    // A line of no length with round ends is a disc.
    let (closing, paint) = match marker {
        Marker::Circle => (
            "h0",
            format!(
                r#"stroke-width="{}" stroke-linecap="round" stroke"#,
                2.0 * radius
            ),
        ),
        _ => ("z", "fill".to_owned()),
    };
    svg.push_str(r#"<path d=""#);
    for place in places {
        let [x, y] = place.map(short);
        write!(svg, "M{x} {y}{outline}{closing}")?;
    }
    write!(svg, r#"" {paint}="{}"/>"#, hex(colour))
}

fn write_text(svg: &mut String, place: Place, text: &str, style: TextStyle) -> fmt::Result {
    let [x, y] = place.map(short);
    write!(svg, r#"<text x="{x}" y="{y}""#)?;
    match style.anchor {
        Anchor::Start => {}
        Anchor::Middle => svg.push_str(r#" text-anchor="middle""#),
        Anchor::End => svg.push_str(r#" text-anchor="end""#),
        Anchor::Upright => write!(
            svg,
            r#" text-anchor="middle" transform="rotate(-90 {x} {y})""#
        )?,
    }
    if style.is_bold {
        write!(svg, r#" font-size="{}" font-weight="bold""#, style.size)?;
    }
    if style.colour != TextStyle::PLAIN.colour {
        write!(svg, r#" fill="{}""#, hex(style.colour))?;
    }
    if text.len() > LONGEST_FREE_TEXT && text.is_ascii() {
        let width = text_width(text, style.size) * if style.is_bold { 1.07 } else { 1.0 };
        write!(
            svg,
            r#" textLength="{}" lengthAdjust="spacingAndGlyphs""#,
            width.round()
        )?;
    }
    write!(svg, ">{}</text>", xml(text))
}

fn short(length: f64) -> f64 {
    (length * 10.0).round() / 10.0
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02X}{green:02X}{blue:02X}")
}
