//! Damaged files are read or refused, and never cause a panic.

mod readers;

use std::io::Write;
use std::path::Path;

use halfway_graphs::{Seed, Stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

use readers::{READERS, check};

const MUTANTS: u32 = 3000;

/// Values at the edges of the integer types and of the readers' limits, and odd characters.
const SPLINTERS: &str = "0 1 2 -1 -0 +1 1.0 1.5 1e9 NaN inf 255 256 32768 65536 2147483648 \
    4294967296 268435457 72057594037927936 9223372036854775808 18446744073709551616 \
    999999999999999999999999999999999999999999 # : , ; ( ) [ \" \0 \x1a \x1b é \u{2212} \u{feff}";

/// The files of one reader: a few clean ones, and all that the fuzzer has found.
fn samples(reader: &str) -> Vec<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples");
    let entries = folder.join(reader).read_dir().unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files.iter().map(|f| std::fs::read(f).unwrap()).collect()
}

fn mutate(bytes: &mut Vec<u8>, stream: &mut Stream) {
    let at = stream.random_range(0..=bytes.len());
    let around = |is_edge: fn(&u8) -> bool| {
        let start = bytes[..at].iter().rposition(is_edge).map_or(0, |i| i + 1);
        let length = bytes[at..].iter().position(is_edge);
        start..length.map_or(bytes.len(), |length| at + length)
    };
    let (word, line) = (around(u8::is_ascii_whitespace), around(|&b| b == b'\n'));
    let splinters: Vec<_> = SPLINTERS.split(' ').collect();
    let splinter = splinters.choose(stream).unwrap().as_bytes().to_vec();
    let one_byte = at..bytes.len().min(at + 1);
    let (range, replacement) = match stream.random_range(0..10) {
        0 => (one_byte, vec![stream.random()]),
        1 => (one_byte, Vec::new()),
        2 => (at..bytes.len(), Vec::new()),
        3 => (at..at, splinter),
        4 => (line, Vec::new()),
        5 => (line.end..line.end, [b"\n", &bytes[line]].concat()),
        6 => (at..at, vec![*b" \t\r\n".choose(stream).unwrap()]),
        7 => (word, vec![stream.random_range(b'0'..=b'9')]),
        _ => (word, splinter),
    };
    bytes.splice(range, replacement);
}

/// The same file in UTF-16 or gzip, or as it is.
fn saved_again(bytes: Vec<u8>, stream: &mut Stream) -> Vec<u8> {
    match stream.random_range(0..20) {
        0 => {
            let text = format!("\u{feff}{}", String::from_utf8_lossy(&bytes));
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
        1 => {
            let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
            packer.write_all(&bytes).unwrap();
            packer.finish().unwrap()
        }
        _ => bytes,
    }
}

#[test]
fn every_reader_copes_with_its_samples_and_their_mutants() {
    for &(name, reader) in READERS {
        let samples = samples(name);
        let sound = samples.iter().filter(|sample| check(reader, sample));
        assert!(sound.count() > 0, "{name} accepts none of its samples");
        let mut accepted = 0;
        for number in 0..MUTANTS {
            let stream = &mut Seed(7).instance(number);
            let mut bytes = samples.choose(stream).unwrap().clone();
            for _ in 0..stream.random_range(1..=2) {
                mutate(&mut bytes, stream);
                bytes = saved_again(bytes, stream);
            }
            let outcome = std::panic::catch_unwind(|| check(reader, &bytes));
            let is_accepted = outcome.unwrap_or_else(|_| {
                panic!("{name} failed on b\"{}\"", bytes.escape_ascii());
            });
            accepted += u32::from(is_accepted);
        }
        // Mutants that all fail on their first line would show nothing.
        assert!((30..MUTANTS).contains(&accepted), "{name}: {accepted}");
    }
}
