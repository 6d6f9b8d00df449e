//! Helvetica and Symbol, which every PDF reader has: their widths and their codes.

use unicode_width::UnicodeWidthChar;

/// Helvetica's widths from the space to the tilde, in thousandths of its size.
const WIDTHS: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
/// Near enough for any other character.
const USUAL_WIDTH: u16 = 584;

/// Characters beyond Latin-1, and their codes in the same order.
const PUNCTUATION: (&str, &[u8]) = ("…‘’“”–—", b"\x85\x91\x92\x93\x94\x96\x97");
const SYMBOLS: (&str, &[u8]) = (
    "αβγδεζηθικλμνξπρστφχψωΓΔΘΛΠΣΦΩ−∞≤≥≠≈←→√",
    b"abgdezhqiklmnxprstfcywGDQLPSFW-\xa5\xa3\xb3\xb9\xbb\xac\xae\xd6",
);

pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    let width = |c: char| match (c as usize).checked_sub(32).and_then(|at| WIDTHS.get(at)) {
        Some(&width) => f64::from(width),
        None => f64::from(USUAL_WIDTH) * c.width().unwrap_or(0) as f64,
    };
    text.chars().map(width).sum::<f64>() * size / 1000.0
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Face {
    Helvetica,
    Symbol,
}

/// The face that has a character, and its code there.
pub(super) fn encode(c: char) -> Option<(Face, u8)> {
    let find = |(characters, codes): (&str, &[u8])| {
        Some(codes[characters.chars().position(|other| other == c)?])
    };
    let latin = u8::try_from(c).ok().or_else(|| find(PUNCTUATION));
    (latin.map(|code| (Face::Helvetica, code))).or_else(|| Some((Face::Symbol, find(SYMBOLS)?)))
}

#[test]
fn each_character_has_its_code() {
    for (characters, codes) in [PUNCTUATION, SYMBOLS] {
        assert_eq!(characters.chars().count(), codes.len());
    }
    assert_eq!(encode('λ'), Some((Face::Symbol, b'l')));
    assert_eq!(encode('×'), Some((Face::Helvetica, 0xd7)));
}
