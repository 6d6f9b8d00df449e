//! The file that `solve --draw` writes.
//!
//! It ends with a checksum of itself, by which halfway knows a drawing that it may replace.

use std::ffi::OsStr;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::catalogue::{Answer, Detail};
use crate::error::{AtPath, Error, Result, write_file};

/// The chunk that ends every PNG file.
const PNG_END: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Png,
    Svg,
    Html,
}

/// A file to which a search may be drawn.
pub(super) struct Drawing<'a> {
    file: &'a Path,
    format: Format,
}

impl<'a> Drawing<'a> {
    /// Refuses a file of another kind, and one that is not a drawing as halfway wrote it.
    pub(super) fn new(file: &'a Path) -> Result<Self> {
        let extension = file.extension().map(OsStr::to_ascii_lowercase);
        let format = match extension.as_deref().and_then(OsStr::to_str) {
            Some("png") => Format::Png,
            Some("svg") => Format::Svg,
            Some("html") => Format::Html,
            _ => {
                return Err(Error::input(
                    "--draw takes a file that ends in .png, .svg or .html",
                ));
            }
        };
        let is_free = match fs::read(file) {
            Err(error) if error.kind() == ErrorKind::NotFound => true,
            present => format.is_signed(&present.at(file)?),
        };
        is_free.then_some(Self { file, format }).ok_or_else(|| {
            Error::input(format!(
                "{} would be replaced, and is not as halfway drew it; move it, or name another file",
                file.display()
            ))
        })
    }

    pub(super) fn ask_for(&self, detail: &mut Detail) {
        detail.playback = self.format == Format::Html;
        detail.wanted.picture = !detail.playback;
    }

    pub(super) fn write(&self, answer: &Answer, title: &str) -> Result<()> {
        let picture = (answer.record.artefacts.as_ref()).and_then(|seen| seen.picture.as_ref());
        let bytes = match (self.format, picture, &answer.playback) {
            (Format::Png, Some(picture), _) => picture.to_png(title),
            (Format::Svg, Some(picture), _) => picture.to_svg(title).into_bytes(),
            (Format::Html, _, Some(playback)) => {
                playback.to_html(title, answer.record.scale).into_bytes()
            }
            (Format::Html, ..) => return Err(Error::input("--draw cannot watch this algorithm")),
            _ => {
                return Err(Error::input(
                    "--draw needs a graph in a plane, such as a grid or a road map with coordinates; \
                     an .html file plays back a search on any graph",
                ));
            }
        };
        let (body, end) = bytes.split_at(bytes.len() - self.format.bytes_after_signature());
        let signed = [body, &self.format.signature(body), end];
        write_file(self.file, |out| out.write_all(&signed.concat()))
    }
}

impl Format {
    fn bytes_after_signature(self) -> usize {
        if self == Self::Png { PNG_END } else { 0 }
    }

    /// A comment that holds the checksum of `body`.
    fn signature(self, body: &[u8]) -> Vec<u8> {
        let text = format!("halfway {:08x}", crc32fast::hash(body));
        if self != Self::Png {
            return format!("<!-- {text} -->\n").into_bytes();
        }
        let chunk = format!("tEXtSoftware\0{text}").into_bytes();
        let (length, crc) = (chunk.len() as u32 - 4, crc32fast::hash(&chunk));
        [&length.to_be_bytes()[..], &chunk, &crc.to_be_bytes()].concat()
    }

    fn is_signed(self, bytes: &[u8]) -> bool {
        let ending = self.signature(&[]).len() + self.bytes_after_signature();
        let (body, rest) = bytes.split_at(bytes.len().saturating_sub(ending));
        rest.starts_with(&self.signature(body))
    }
}
