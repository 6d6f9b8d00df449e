//! Testing a public file against its length and checksum, in constant memory.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::MultiGzDecoder;
use sha2::{Digest, Sha256};

use super::sets::PublicFile;

/// The bytes of a file that passed its checksum, as they came: gzipped or not.
pub(super) struct Contents(pub(super) Vec<u8>);

pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

impl PublicFile {
    /// Reads `source`, but no further than the file could go.
    pub(super) fn read(&self, source: impl Read) -> io::Result<Vec<u8>> {
        /// More than gzip adds to a text that it does not compress at all.
        const PACKING_BYTES: u64 = 64 << 10;
        let mut stored = Vec::new();
        source
            .take(self.plain_bytes + PACKING_BYTES)
            .read_to_end(&mut stored)?;
        Ok(stored)
    }

    /// Takes `stored` if it passes.
    pub(super) fn accept(&self, stored: Vec<u8>) -> Result<Contents, String> {
        self.check(&mut stored.as_slice())?;
        Ok(Contents(stored))
    }

    /// Tests `stored`, gzipped or not.
    pub(super) fn check(&self, stored: &mut dyn BufRead) -> Result<(), String> {
        let expected = self.plain_bytes;
        let (length, checksum) = if is_gzip(stored.fill_buf().map_err(|cause| cause.to_string())?) {
            let unpacked = MultiGzDecoder::new(stored).take(expected + 1);
            sha256(&mut BufReader::with_capacity(1 << 16, unpacked))
                .map_err(|cause| format!("its gzip data is damaged or cut short ({cause})"))?
        } else {
            sha256(&mut stored.take(expected + 1)).map_err(|cause| cause.to_string())?
        };
        let fault = if length > expected {
            format!("its text is longer than the {expected} bytes expected")
        } else if length < expected {
            format!("its text has {length} bytes, not {expected}")
        } else if checksum != self.plain_sha256 {
            "its text has the right length, but other contents".to_owned()
        } else {
            return Ok(());
        };
        Err(format!("it fails its checksum: {fault}"))
    }
}

/// The length of all that `source` gives, and its SHA-256 in hex.
pub(super) fn sha256(source: &mut dyn BufRead) -> io::Result<(u64, String)> {
    let (mut sha, mut total) = (Sha256::new(), 0);
    while let block @ [_, ..] = source.fill_buf()? {
        let length = block.len();
        sha.update(block);
        source.consume(length);
        total += length as u64;
    }
    Ok((total, crate::digest::hex(&sha.finalize())))
}
