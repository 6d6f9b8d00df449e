//! Testing a public file against its checksum, in constant memory.

use std::io::{self, BufRead, BufReader, Read, Seek};

use flate2::bufread::MultiGzDecoder;
use sha2::{Digest, Sha256};
use tempfile::SpooledTempFile;

use super::sets::PublicFile;

/// A file that passed its test, as it came: gzipped or not.
pub(super) struct Contents(pub(super) SpooledTempFile);

pub(super) fn is_gzip(source: &mut dyn BufRead) -> io::Result<bool> {
    Ok(source.fill_buf()?.starts_with(&[0x1f, 0x8b]))
}

/// More than gzip adds to a text that it does not compress at all.
const SPARE_BYTES: u64 = 64 << 10;
/// A longer download waits for its test in a temporary file.
const MOST_BYTES_IN_MEMORY: usize = 4 << 20;

impl PublicFile {
    /// Reads `source`, but no further than the file could go.
    pub(super) fn read(&self, source: impl Read) -> io::Result<SpooledTempFile> {
        let mut stored = SpooledTempFile::new(MOST_BYTES_IN_MEMORY);
        let most = self.plain_bytes + SPARE_BYTES;
        io::copy(&mut source.take(most), &mut stored)?;
        stored.rewind()?;
        Ok(stored)
    }

    /// Takes `stored` if it passes.
    pub(super) fn accept(&self, mut stored: SpooledTempFile) -> Result<Contents, String> {
        self.check(&mut BufReader::with_capacity(1 << 16, &mut stored))?;
        stored.rewind().map_err(|cause| cause.to_string())?;
        Ok(Contents(stored))
    }

    /// Tests `stored`, gzipped or not.
    pub(super) fn check(&self, stored: &mut dyn BufRead) -> Result<(), String> {
        let most = self.plain_bytes + 1;
        let fault = if is_gzip(stored).map_err(|cause| cause.to_string())? {
            let unpacked = MultiGzDecoder::new(stored).take(most);
            self.fault(&mut BufReader::with_capacity(1 << 16, unpacked))
                .map_err(|cause| format!("its gzip data is damaged or cut short ({cause})"))?
        } else {
            (self.fault(&mut stored.take(most))).map_err(|cause| cause.to_string())?
        };
        fault.map_or(Ok(()), Err)
    }

    fn fault(&self, text: &mut dyn BufRead) -> io::Result<Option<String>> {
        let ((length, checksum), bytes) = (sha256(text)?, self.plain_bytes);
        let fault = if length > bytes {
            format!("its text is longer than the {bytes} bytes expected")
        } else if length < bytes {
            format!("its text has {length} bytes, not {bytes}")
        } else if checksum != self.plain_sha256 {
            "its text has the right length, but other contents".to_owned()
        } else {
            return Ok(None);
        };
        let doubt = if self.has_untested_checksum() {
            UNTESTED
        } else {
            ""
        };
        Ok(Some(format!("it fails its checksum: {fault}{doubt}")))
    }
}

const UNTESTED: &str = ". That checksum is second-hand and untested, so the file may be sound. To \
    use a copy as your own, name it in the config with `graph` and `coordinates` in place of `set`";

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
