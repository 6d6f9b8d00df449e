//! A clean file as people and their programs really save it, and what a refusal must say.

use std::fmt::Debug;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use halfway_graphs::text::ReadError;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The same text in other encodings and with other line ends.
pub fn encodings(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    };
    let (front, back) = clean.as_bytes().split_at(clean.len() / 2);
    vec![
        ("byte-order mark", format!("\u{feff}{clean}").into()),
        ("CRLF", clean.replace('\n', "\r\n").into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("no final newline", clean.trim_end().into()),
        ("UTF-16LE", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&windows, u16::to_be_bytes)),
        (
            "Windows-1252",
            encoding_rs::WINDOWS_1252.encode(clean).0.into(),
        ),
        ("gzip", gzip(clean.as_bytes())),
        ("gzip in two members", [gzip(front), gzip(back)].concat()),
        ("gzip of UTF-16", gzip(&utf16(&windows, u16::to_le_bytes))),
    ]
}

/// Checks that `read` gives the same for every way of saving `clean`.
#[track_caller]
pub fn assert_reads_alike<T: PartialEq + Debug>(
    clean: &str,
    read: impl Fn(&[u8]) -> Result<T, ReadError>,
) {
    let layouts = [
        (
            "blank lines",
            format!("\n \t\n{}", clean.replace('\n', "\n\n")),
        ),
        ("spaces at the ends", clean.replace('\n', " \t\n  ")),
        ("tabs", clean.replace(' ', "\t")),
        ("several spaces", clean.replace(['\t', ' '], "   ")),
        ("no-break spaces", clean.replace(' ', "\u{a0}")),
        ("upper case", clean.to_uppercase()),
        ("DOS end mark", format!("{clean}\u{1a}")),
    ];
    let layouts = layouts.map(|(name, text)| (name, text.into_bytes()));
    let expected = read(clean.as_bytes()).unwrap();
    for (name, bytes) in encodings(clean).into_iter().chain(layouts) {
        assert_eq!(read(&bytes).as_ref(), Ok(&expected), "{name}");
    }
}

/// Checks that `result` is a refusal of this line, whose cause has these words.
#[track_caller]
pub fn assert_refused<T>(result: Result<T, ReadError>, line: u64, words: &str) {
    let Err(error) = result else {
        panic!("accepted, where line {line} should be refused with `{words}`");
    };
    assert!(error.cause().contains(words), "{error}: lacks `{words}`");
    assert_eq!(error.line(), Some(line), "{error}");
}
