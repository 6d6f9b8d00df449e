//! A figure's SVG as a PDF file, with its font embedded and its labels as text.

use std::io;
use std::sync::{Arc, LazyLock};

use krilla::configure::{Configuration, PdfVersion};
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::{Document, SerializeSettings};
use krilla_svg::{SurfaceExt, SvgSettings};
use usvg::fontdb::{Database, Source};

use crate::layout::figure::Figure;

static FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = Database::new();
    let loaded =
        fonts.load_font_source(Source::Binary(Arc::new(dejavu::sans_condensed::regular())));
    // Text in a family that is not there would be dropped in silence.
    let family = fonts.face(loaded[0]).map(|face| face.families[0].0.clone());
    fonts.set_sans_serif_family(family.expect("the font is built in"));
    Arc::new(fonts)
});

pub(crate) fn of(figure: &Figure) -> io::Result<Vec<u8>> {
    let options = usvg::Options {
        fontdb: Arc::clone(&FONTS),
        dpi: 72.0,
        ..usvg::Options::default()
    };
    let tree =
        usvg::Tree::from_str(&in_the_font(&figure.svg), &options).map_err(io::Error::other)?;
    let size = Size::from_wh(tree.size().width(), tree.size().height());
    let size = size.ok_or_else(|| io::Error::other("the figure has no size"))?;
    let mut document = Document::new_with(SerializeSettings {
        // pdflatex warns of a later version.
        configuration: Configuration::new_with_version(PdfVersion::Pdf15),
        ..SerializeSettings::default()
    });
    let caption = Metadata::new().title(figure.title.clone());
    document.set_metadata(caption.description(figure.notes.clone()));
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    document
        .finish()
        .map_err(|error| io::Error::other(format!("{error:?}")))
}

/// With each character that the font lacks shown by its number.
fn in_the_font(svg: &str) -> String {
    let face = ttf_parser::Face::parse(dejavu::sans_condensed::regular(), 0)
        .expect("the font is built in");
    let shown = |c: char| {
        if c.is_ascii() || face.glyph_index(c).is_some() {
            c.to_string()
        } else {
            format!("[U+{:04X}]", u32::from(c))
        }
    };
    svg.chars().map(shown).collect()
}
