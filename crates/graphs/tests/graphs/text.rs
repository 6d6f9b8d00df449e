//! The text-reading layer.

use std::fmt::Write;

use halfway_graphs::text::{MAX_LINE_BYTES, ReadError, Text, quoted, read_to_string};
use proptest::prelude::*;

use crate::saved::{assert_refused, encodings, gzip};

fn lines(mut text: Text<'_>) -> Result<Vec<(u64, String)>, ReadError> {
    let mut lines = Vec::new();
    while let Some(line) = text.next_line()? {
        lines.push((line.number(), line.text().to_owned()));
    }
    Ok(lines)
}

fn read(bytes: &[u8]) -> Result<Vec<(u64, String)>, ReadError> {
    lines(Text::from_bytes("a.txt", bytes))
}

#[test]
fn every_encoding_gives_the_same_text_wherever_the_blocks_end() {
    // Each shift moves the line ends and the wide characters across the ends of the blocks.
    for shift in 1..12 {
        let mut clean = "#".repeat(shift) + "\n";
        for number in 0..8000 {
            writeln!(
                clean,
                "{number} é € {}",
                if number % 9 == 0 { "\n\nx" } else { "x" }
            )
            .unwrap();
        }
        let numbered = (1..).zip(clean.lines().map(str::to_owned));
        let expected: Vec<_> = numbered
            .filter(|(_, line)| !line.is_empty())
            .map(|(n, l)| (n, l.trim().to_owned()))
            .collect();
        for (name, bytes) in encodings(&clean) {
            assert!(
                Text::from_bytes("a", &bytes).into_string().unwrap() == clean,
                "{name}"
            );
            assert!(read(&bytes).unwrap() == expected, "{name}");
        }
    }
}

#[test]
fn windows_1252_is_known_by_a_single_letter_wherever_it_stands() {
    let filler = "Leeds,York,1\n".repeat(6000);
    let towns = "Köln Zürich Gießen Genève Besançon Nîmes Orléans Málaga Córdoba Logroño São Évora Århus \
        Tromsø Malmö Västerås Forlì Cefalù Liège Ærø Reykjavík Þingvellir Jyväskylä Bœuf L’Aquila 5€ à Ö";
    for town in towns.split(' ') {
        for text in [
            format!("from,to,km\n{town},York,7\n"),
            format!("{filler}York,{town},7\n"),
        ] {
            let bytes = encoding_rs::WINDOWS_1252.encode(&text).0;
            assert!(
                Text::from_bytes("a", &bytes).into_string().unwrap() == text,
                "{town}"
            );
        }
    }
}

#[test]
fn a_text_that_changes_its_encoding_is_refused() {
    let bytes = ["Straße\n".repeat(30_000).as_bytes(), b"Stra\xdfe\n"].concat();
    assert!(
        read(&bytes)
            .unwrap_err()
            .cause()
            .contains("save it as UTF-8")
    );
}

#[test]
fn colour_codes_are_dropped() {
    let expected = [(1, "a\tb".to_owned()), (3, "c".to_owned())];
    assert_eq!(read(b"\x1b[1;32ma\x1b[0m\tb\n\x1b]\nc").unwrap(), expected);
}

#[test]
fn files_are_read_by_their_contents_not_their_names() {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [
        ("my file.txt", gzip(b"a\n")),
        ("my file.gz", b"a\n".to_vec()),
    ] {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        assert_eq!(read_to_string(folder.path().join(name)).unwrap(), "a\n");
    }
    let missing = read_to_string(folder.path().join("gone.txt")).unwrap_err();
    assert!(missing.to_string().contains("gone.txt: cannot open it"));
    assert!(
        read_to_string(folder.path())
            .unwrap_err()
            .cause()
            .contains("folder")
    );
}

#[test]
fn what_is_not_text_is_named() {
    assert_eq!(read(b"").unwrap(), []);
    assert_refused(read(b"PK\x03\x04...."), 1, "zip");
    assert_refused(read(b"\xff\xfe\0\0a\0\0\0"), 1, "UTF-8");
    assert_refused(read(b"a\0,\0b\0"), 1, "UTF-8");
    assert_refused(read(b"\x7fELF\x02\x01\x01\0"), 1, "not a text file");
    let packed = gzip(b"one\ntwo\n");
    assert_refused(read(&packed[..packed.len() - 3]), 1, "cut short");
}

#[test]
fn limits_are_kept() {
    let long = format!("short\n{}", "x".repeat(MAX_LINE_BYTES));
    assert_eq!(read(long.as_bytes()).unwrap().len(), 2);
    assert_refused(read((long + "x").as_bytes()), 2, "longer than 1 MiB");

    assert_eq!(
        lines(Text::from_bytes("a", "12345").limited_to(5))
            .unwrap()
            .len(),
        1
    );
    assert_refused(
        lines(Text::from_bytes("a", "123456").limited_to(5)),
        1,
        "limit of 5 bytes",
    );
}

#[test]
fn a_gzip_bomb_is_refused_early() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    let mebibyte = (" ".repeat(1023) + "\n").repeat(1024);
    std::io::Write::write_all(&mut packed, mebibyte.as_bytes()).unwrap();
    let error = read(&packed.finish().unwrap().repeat(4096)).unwrap_err();
    assert!(error.cause().contains("times its size"), "{error}");
    assert!(error.line().unwrap() <= 65 * 1024);
}

#[test]
fn numbers_are_read_exactly_or_refused() {
    let unsigned = |field: &str| {
        Text::from_bytes("a", field)
            .next_line()?
            .unwrap()
            .fields()
            .unsigned("it")
    };
    let signed = |field: &str| {
        Text::from_bytes("a", field)
            .next_line()?
            .unwrap()
            .fields()
            .signed("it")
    };
    for field in ["7", "007", "+7", "7.0"] {
        assert_eq!((unsigned(field), signed(field)), (Ok(7), Ok(7)));
    }
    assert_eq!(unsigned("18446744073709551615"), Ok(u64::MAX));
    assert_eq!(signed("-9223372036854775808"), Ok(i64::MIN));
    assert_eq!(signed("\u{2212}7"), Ok(-7));
    assert_refused(unsigned("-7"), 1, "it must not be negative, but is `-7`");
    assert_refused(unsigned("18446744073709551616"), 1, "64 bits");
    assert_refused(signed("-9223372036854775809"), 1, "64 bits");
    for field in ["7.5", "7.000", "7,000", "1e3", "-", "--7", "0x7", "٧"] {
        assert_refused(unsigned(field), 1, "whole number");
        assert_refused(signed(field), 1, "whole number");
    }
}

#[test]
fn quoted_text_is_short_and_cannot_steer_a_terminal() {
    assert_eq!(quoted("a\u{1b}[2J"), "`a\\u{1b}[2J`");
    assert_eq!(quoted(&"é".repeat(99)), format!("`{}…`", "é".repeat(40)));
}

proptest! {
    #[test]
    fn any_bytes_give_trimmed_lines_or_an_error(bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        for (_, line) in read(&bytes).unwrap_or_default() {
            prop_assert!(!line.is_empty() && line == line.trim_ascii() && !line.contains(['\r', '\n']));
        }
    }
}
