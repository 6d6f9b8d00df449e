//! A drawing as a PDF of one page, as wide as a column of a paper.

use base64::prelude::{BASE64_STANDARD, Engine};
use pdf_writer::types::{LineCapStyle, LineJoinStyle, Predictor};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};

use super::font::{Face, encode, text_width};
use super::shapes::{Anchor, Colour, Drawing, Marker, Place, Shape, Stroke, TextStyle};
use crate::layout::escape::plain;

/// In points: the 3.3 inches of a column at AAAI, IJCAI, ICAPS and SoCS.
const COLUMN_WIDTH: f64 = 238.0;
const FONTS: [Name; 2] = [Name(b"Helvetica"), Name(b"Symbol")];
const IMAGE: Name = Name(b"Map");

impl Drawing {
    /// It has one image at most.
    pub(crate) fn to_pdf(&self) -> Vec<u8> {
        let [catalog, pages, page, stream, image, fonts @ ..] = [1, 2, 3, 4, 5, 6, 7].map(Ref::new);
        let scale = (COLUMN_WIDTH / self.width) as f32;
        let height = scale * self.height as f32;
        let mut pdf = Pdf::new();
        // pdflatex warns of any later version.
        pdf.set_version(1, 4);

        let mut content = Content::new();
        content.transform([scale, 0.0, 0.0, -scale, 0.0, height]);
        content.set_line_join(LineJoinStyle::RoundJoin);
        let mut has_image = false;
        for shape in &self.shapes {
            content.save_state();
            match shape {
                Shape::Lines(lines, stroke) => draw_lines(&mut content, lines, *stroke),
                Shape::Markers {
                    marker,
                    places,
                    colour,
                    radius,
                } => {
                    draw_markers(&mut content, *marker, places, *colour, *radius);
                }
                Shape::Text(place, text, style) => draw_text(&mut content, *place, text, *style),
                Shape::Image(corner, size, png) => {
                    if !has_image && embed(&mut pdf, image, png).is_some() {
                        let ([x, y], [width, height]) = (short(*corner), short(*size));
                        content
                            .transform([width, 0.0, 0.0, -height, x, y + height])
                            .x_object(IMAGE);
                        has_image = true;
                    }
                }
            }
            content.restore_state();
        }
        pdf.stream(stream, &content.finish());

        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        pdf.type1_font(fonts[0])
            .base_font(FONTS[0])
            .encoding_predefined(Name(b"WinAnsiEncoding"));
        pdf.type1_font(fonts[1]).base_font(FONTS[1]);
        let mut sheet = pdf.page(page);
        sheet.parent(pages).contents(stream).media_box(Rect::new(
            0.0,
            0.0,
            COLUMN_WIDTH as f32,
            height,
        ));
        let mut resources = sheet.resources();
        resources.fonts().pairs(FONTS.into_iter().zip(fonts));
        if has_image {
            resources.x_objects().pair(IMAGE, image);
        }
        resources.finish();
        sheet.finish();
        pdf.finish()
    }
}

fn short(place: Place) -> [f32; 2] {
    place.map(|length| (length * 10.0).round() as f32 / 10.0)
}

fn paint(content: &mut Content, colour: Colour) {
    let [red, green, blue] = colour.map(|part| (f32::from(part) / 0.255).round() / 1000.0);
    content
        .set_fill_rgb(red, green, blue)
        .set_stroke_rgb(red, green, blue);
}

fn trace(content: &mut Content, places: impl Iterator<Item = Place>) {
    for (index, [x, y]) in places.map(short).enumerate() {
        if index == 0 {
            content.move_to(x, y);
        } else {
            content.line_to(x, y);
        }
    }
}

fn draw_lines(content: &mut Content, lines: &[Vec<Place>], stroke: Stroke) {
    paint(content, stroke.colour);
    content.set_line_width(stroke.width as f32);
    content.set_dash_pattern(stroke.dashes.iter().copied(), 0.0);
    for line in lines {
        trace(content, line.iter().copied());
        content.stroke();
    }
}

fn draw_markers(
    content: &mut Content,
    marker: Marker,
    places: &[Place],
    colour: Colour,
    radius: f64,
) {
    paint(content, colour);
    content
        .set_line_width(2.0 * radius as f32)
        .set_line_cap(LineCapStyle::RoundCap);
    for &[x, y] in places {
        if marker == Marker::Circle {
            // A line of next to no length with round ends is a disc.
            trace(content, [[x, y], [x + 0.1, y]].into_iter());
            content.stroke();
        } else {
            let corners = marker.corners().iter();
            trace(
                content,
                corners.map(|[across, down]| [x + across * radius, y + down * radius]),
            );
            content.fill_nonzero();
        }
    }
}

/// A character that the fonts lack is shown by its number, as in the LaTeX tables.
fn draw_text(content: &mut Content, [x, y]: Place, text: &str, style: TextStyle) {
    let spelt = |c: char| match encode(c) {
        Some(_) => c.to_string(),
        None => format!("[U+{:04X}]", u32::from(c)),
    };
    let text: String = plain(text).chars().map(spelt).collect();
    let width = text_width(&text, style.size);
    let [x, y] = short(match style.anchor {
        Anchor::Start => [x, y],
        Anchor::Middle => [x - width / 2.0, y],
        Anchor::End => [x - width, y],
        Anchor::Upright => [x, y + width / 2.0],
    });
    paint(content, style.colour);
    content.begin_text().set_text_matrix(match style.anchor {
        Anchor::Upright => [0.0, -1.0, -1.0, 0.0, x, y],
        _ => [1.0, 0.0, 0.0, -1.0, x, y],
    });
    let codes: Vec<(Face, u8)> = text.chars().filter_map(encode).collect();
    for run in codes.chunk_by(|a, b| a.0 == b.0) {
        let bytes: Vec<_> = run.iter().map(|&(_, code)| code).collect();
        content
            .set_font(FONTS[run[0].0 as usize], style.size as f32)
            .show(Str(&bytes));
    }
    content.end_text();
}

/// PDF reads a PNG's compressed rows as they are. `None` if it is no PNG of palette colours.
fn embed(pdf: &mut Pdf, id: Ref, png: &str) -> Option<()> {
    const SIGNATURE: usize = 8;
    let bytes = BASE64_STANDARD.decode(png).ok()?;
    let reader = png::Decoder::new(std::io::Cursor::new(&bytes))
        .read_info()
        .ok()?;
    let (info, mut rows) = (reader.info(), Vec::new());
    let palette = info.palette.as_ref()?;
    let mut rest = bytes.get(SIGNATURE..)?;
    // A chunk is its length, its kind, its data and a checksum.
    while let Some((length, chunk)) = rest.split_first_chunk() {
        let (data, after) = chunk
            .get(4..)?
            .split_at_checked(u32::from_be_bytes(*length) as usize)?;
        if chunk.starts_with(b"IDAT") {
            rows.extend_from_slice(data);
        }
        rest = after.get(4..)?;
    }
    let mut image = pdf.image_xobject(id, &rows);
    image.filter(Filter::FlateDecode);
    image
        .decode_parms()
        .predictor(Predictor::PngOptimum)
        .columns(info.width as i32);
    image
        .width(info.width as i32)
        .height(info.height as i32)
        .bits_per_component(8);
    image
        .color_space()
        .indexed(Name(b"DeviceRGB"), palette.len() as i32 / 3 - 1, palette);
    Some(())
}
