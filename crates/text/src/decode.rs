//! From a file's bytes to chunks of UTF-8 with LF at the end of each line, within limits on size.

use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;

use crate::MAX_TEXT_BYTES;

const CHUNK_BYTES: u64 = 64 << 10;

/// A gzip stream may unpack to this much at any ratio.
const FREE_UNPACKED_BYTES: u64 = 64 << 20;

/// Beyond that, it may grow this many times. Road maps grow about 4 times, and grids about 50.
const MAX_UNPACKING_RATIO: u64 = 200;

/// A country's domain, which makes the detector prefer Windows-1252 among the legacy encodings.
const WESTERN_DOMAIN: &[u8] = b"fr";

/// Reads a source chunk by chunk.
pub(crate) struct Chunks<'a> {
    source: BufReader<Box<dyn Read + Send + 'a>>,
    pub(crate) limit: u64,
    bytes_read: u64,
    /// Chosen at the first chunk that is not ASCII, which may lie anywhere in the file.
    decoder: Option<Decoder>,
    last_byte: u8,
}

impl<'a> Chunks<'a> {
    pub(crate) fn new(mut bytes: impl BufRead + Send + 'a) -> Self {
        let unpacked: Box<dyn Read + Send> = if bytes.fill_buf().is_ok_and(infer::archive::is_gz) {
            Box::new(Gunzip {
                decoder: MultiGzDecoder::new(bytes.take(u64::MAX)),
                unpacked: 0,
            })
        } else {
            Box::new(bytes)
        };
        let mut by_mark = DecodeReaderBytesBuilder::new();
        let source = by_mark.utf8_passthru(true).strip_bom(true).build(unpacked);
        Self {
            source: BufReader::new(Box::new(source)),
            limit: MAX_TEXT_BYTES,
            bytes_read: 0,
            decoder: None,
            last_byte: b'\n',
        }
    }

    /// The next chunk, or nothing at the end. It ends within a line only if that is very long.
    pub(crate) fn next(&mut self) -> io::Result<Option<String>> {
        let mut bytes = Vec::with_capacity(CHUNK_BYTES as usize + 256);
        (&mut self.source)
            .take(CHUNK_BYTES)
            .read_to_end(&mut bytes)?;
        (&mut self.source)
            .take(CHUNK_BYTES)
            .read_until(b'\n', &mut bytes)?;
        if self.bytes_read == 0 && bytes.iter().any(|&byte| byte < 8) {
            let kind = infer::get(&bytes).map(|kind| format!(" ({})", kind.extension()));
            return Err(io::Error::other(format!(
                "this is not a text file{}; unpack it, or save it as CSV or other text in UTF-8",
                kind.unwrap_or_default()
            )));
        }
        self.bytes_read += bytes.len() as u64;
        if self.bytes_read > self.limit {
            let limit = size(self.limit);
            let cause = format!("the text is longer than the limit of {limit} for such a file");
            return Err(io::Error::other(cause));
        }
        let last = bytes.last().copied().unwrap_or(self.last_byte);
        if self.source.fill_buf()?.is_empty() && !matches!(last, b'\n' | b'\r') {
            bytes.push(b'\n');
        }
        let Some(&last) = bytes.last() else {
            return Ok(None);
        };
        if std::mem::replace(&mut self.last_byte, last) == b'\r' && bytes[0] == b'\n' {
            bytes.remove(0);
        }
        let text = self.decode(bytes)?;
        Ok(Some(if text.contains('\r') {
            text.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text
        }))
    }

    fn decode(&mut self, bytes: Vec<u8>) -> io::Result<String> {
        if self.decoder.is_none() && bytes.is_ascii() {
            return String::from_utf8(bytes).map_err(io::Error::other);
        }
        let decoder = self.decoder.get_or_insert_with(|| {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(&bytes, false);
            let encoding = detector.guess(Some(WESTERN_DOMAIN), Utf8Detection::Allow);
            encoding.new_decoder_without_bom_handling()
        });
        let mut text = String::with_capacity(3 * bytes.len() + 16);
        match decoder.decode_to_string_without_replacement(&bytes, &mut text, false) {
            (DecoderResult::InputEmpty, _) => Ok(text),
            _ => Err(io::Error::other(format!(
                "the text is in {} up to here, but not all the rest is; save it as UTF-8",
                decoder.encoding().name()
            ))),
        }
    }
}

pub(crate) fn size(bytes: u64) -> String {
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

impl<R: BufRead> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |e| io::Error::other(format!("the gzip data is damaged or cut short ({e})"));
        let count = self.decoder.read(buffer).map_err(damaged)?;
        self.unpacked += count as u64;
        let packed = u64::MAX - self.decoder.get_ref().limit();
        if self.unpacked > FREE_UNPACKED_BYTES.max(packed * MAX_UNPACKING_RATIO) {
            return Err(io::Error::other(format!(
                "the gzip data unpacks to over {} and over {MAX_UNPACKING_RATIO} times its size, \
                 which is the limit; if that is right, unpack the file first",
                size(FREE_UNPACKED_BYTES)
            )));
        }
        Ok(count)
    }
}
