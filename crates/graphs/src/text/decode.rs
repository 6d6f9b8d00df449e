//! From a file's bytes to blocks of whole lines of UTF-8, each line ended by LF.

use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use super::{FREE_UNPACKED_BYTES, MAX_LINE_BYTES, MAX_UNPACKING_RATIO};

const CHUNK_BYTES: u64 = 64 << 10;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub(super) type Source<'a> = Box<dyn Read + Send + 'a>;

/// Reads a source block by block.
pub(super) struct Blocks<'a> {
    source: Source<'a>,
    pub(super) limit: u64,
    bytes_read: u64,
    utf16: Option<Decoder>,
    /// Bytes that were read, and do not yet end a line.
    pending: Vec<u8>,
    /// The last chunk ended in CR, so an LF that opens the next belongs to the same line break.
    after_cr: bool,
    finished: bool,
}

impl<'a> Blocks<'a> {
    pub(super) fn new(source: Source<'a>, limit: u64) -> Self {
        Self {
            source,
            limit,
            bytes_read: 0,
            utf16: None,
            pending: Vec::new(),
            after_cr: false,
            finished: false,
        }
    }

    /// The next lines, or nothing at the end. An error concerns the first line not yet returned.
    pub(super) fn next(&mut self) -> io::Result<Option<String>> {
        loop {
            let first_line = self.pending.iter().position(|&byte| byte == b'\n');
            if first_line.unwrap_or(self.pending.len()) > MAX_LINE_BYTES {
                let cause = format!("the line is longer than {}", size(MAX_LINE_BYTES as u64));
                return Err(refusal(cause));
            }
            if let Some(last) = self.pending.iter().rposition(|&byte| byte == b'\n') {
                let rest = self.pending.split_off(last + 1);
                let lines = std::mem::replace(&mut self.pending, rest);
                return Ok(Some(utf8_or_windows_1252(lines)));
            }
            if !self.finished {
                self.read_chunk()?;
            } else if self.pending.is_empty() {
                return Ok(None);
            } else {
                self.pending.push(b'\n');
            }
        }
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        let first = self.bytes_read == 0;
        let mut chunk = take_chunk(&mut self.source)?;
        if first && chunk.starts_with(&GZIP_MAGIC) {
            let rest = std::mem::replace(&mut self.source, Box::new(io::empty()));
            self.source = Box::new(Gunzip::new(Cursor::new(chunk).chain(rest)));
            chunk = take_chunk(&mut self.source)?;
        }
        self.finished = (chunk.len() as u64) < CHUNK_BYTES;
        self.bytes_read += chunk.len() as u64;
        if self.bytes_read > self.limit {
            let limit = size(self.limit);
            return Err(refusal(format!(
                "the text is longer than the limit of {limit} for such a file"
            )));
        }
        if first {
            self.detect_encoding(&mut chunk)?;
        }
        if let Some(decoder) = &mut self.utf16 {
            let mut text = String::with_capacity(3 * chunk.len() + 16);
            // The capacity holds any result, and what is malformed becomes U+FFFD.
            let _ = decoder.decode_to_string(&chunk, &mut text, self.finished);
            chunk = text.into_bytes();
        }
        if first && chunk.contains(&0) {
            return Err(refusal("this is not a text file: it holds a NUL byte"));
        }
        self.append_with_lf(&chunk);
        Ok(())
    }

    fn detect_encoding(&mut self, start: &mut Vec<u8>) -> io::Result<()> {
        let other = match start[..] {
            [0xef, 0xbb, 0xbf, ..] => {
                start.drain(..3);
                return Ok(());
            }
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "in UTF-32; save it as UTF-8",
            [b'P', b'K', 3, 4, ..] => "a zip archive or a workbook; unpack it or save it as text",
            [b'B', b'Z', b'h', _, 0x31, 0x41, ..] => "packed with bzip2; unpack it, or use gzip",
            [0xfd, b'7', b'z', b'X', b'Z', ..] => "packed with xz; unpack it, or use gzip",
            [0x28, 0xb5, 0x2f, 0xfd, ..] => "packed with zstd; unpack it, or use gzip",
            [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Excel workbook; save it as CSV",
            [b'P', b'A', b'R', b'1', 0x15, ..] => "in Parquet; save it as CSV",
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => "a NumPy array; save it as text",
            [0x80, 2..=5, ..] => "a Python pickle; save it as text",
            [0, 0, 0x27, 0x0a, ..] => "a shapefile; convert it to GraphML or CSV",
            _ if start.starts_with(b"SQLite format 3\0") => "a database or GeoPackage; export CSV",
            _ if start.get(6..15) == Some(b"OSMHeader") => {
                "OpenStreetMap's PBF; convert it to GraphML, as osmnx can"
            }
            _ if start.get(257..262) == Some(b"ustar") && start.contains(&0) => {
                "a tar archive; unpack it"
            }
            [0xff, 0xfe, ..] | [1..=127, 0, ..] => {
                self.utf16 = Some(UTF_16LE.new_decoder_with_bom_removal());
                return Ok(());
            }
            [0xfe, 0xff, ..] | [0, 1..=127, ..] => {
                self.utf16 = Some(UTF_16BE.new_decoder_with_bom_removal());
                return Ok(());
            }
            _ => return Ok(()),
        };
        Err(refusal(format!("the file is {other}")))
    }

    fn append_with_lf(&mut self, chunk: &[u8]) {
        if !self.after_cr && !chunk.contains(&b'\r') {
            self.pending.extend_from_slice(chunk);
            return;
        }
        for &byte in chunk {
            match byte {
                b'\r' => self.pending.push(b'\n'),
                b'\n' if self.after_cr => {}
                _ => self.pending.push(byte),
            }
            self.after_cr = byte == b'\r';
        }
    }
}

fn take_chunk(source: &mut Source<'_>) -> io::Result<Vec<u8>> {
    let mut chunk = Vec::with_capacity(CHUNK_BYTES as usize);
    source.take(CHUNK_BYTES).read_to_end(&mut chunk)?;
    Ok(chunk)
}

/// Decides line by line, so that the result does not depend on where blocks end.
fn utf8_or_windows_1252(lines: Vec<u8>) -> String {
    String::from_utf8(lines).unwrap_or_else(|invalid| {
        let lines = invalid.as_bytes().split_inclusive(|&byte| byte == b'\n');
        lines
            .map(|line| match str::from_utf8(line) {
                Ok(text) => text.into(),
                Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
            })
            .collect()
    })
}

fn refusal(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

fn size(bytes: u64) -> String {
    match bytes.trailing_zeros() {
        30.. => format!("{} GiB", bytes >> 30),
        20.. => format!("{} MiB", bytes >> 20),
        _ => format!("{bytes} bytes"),
    }
}

/// Unpacks gzip, and gives up on a stream that grows more than any real file does.
struct Gunzip<R> {
    /// The limit of `Take` counts down the packed bytes.
    decoder: MultiGzDecoder<io::Take<R>>,
    unpacked: u64,
}

impl<R: Read> Gunzip<R> {
    fn new(packed: R) -> Self {
        Self {
            decoder: MultiGzDecoder::new(packed.take(u64::MAX)),
            unpacked: 0,
        }
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (self.decoder.read(buffer))
            .map_err(|error| refusal(format!("the gzip data is damaged or cut short ({error})")))?;
        self.unpacked += count as u64;
        let packed = u64::MAX - self.decoder.get_ref().limit();
        if self.unpacked > FREE_UNPACKED_BYTES.max(packed * MAX_UNPACKING_RATIO) {
            return Err(refusal(format!(
                "the gzip data unpacks to over {} and over {MAX_UNPACKING_RATIO} times its size, \
                 which is the limit; if that is right, unpack the file first",
                size(FREE_UNPACKED_BYTES)
            )));
        }
        Ok(count)
    }
}
