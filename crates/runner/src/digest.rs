//! Digests, by which stored runs are recognised.
//!
//! They rest on an encoding of our own, because Rust does not promise that `Hash` or `Debug` give
//! the same bytes with another compiler or on another machine.

use std::fmt::{self, Write as _};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use halfway_graphs::Seed;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest as _, Sha256};

use crate::error::{AtPath, Result};

/// 128 bits of SHA-256.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Digest(pub(crate) [u64; 2]);

impl Digest {
    pub(crate) fn of(value: &(impl Encode + ?Sized)) -> Self {
        let mut bytes = Vec::with_capacity(128);
        value.encode(&mut bytes);
        Self::of_bytes(&bytes)
    }

    pub(crate) fn of_bytes(bytes: &[u8]) -> Self {
        let bytes = Sha256::digest(bytes);
        let word = |at: usize| u64::from_be_bytes(std::array::from_fn(|i| bytes[at + i]));
        Self([word(0), word(8)])
    }

    /// A digest of the pair, at no cost. The two must be digests of different kinds of thing.
    /// Joining `other` a second time takes it out again.
    pub(crate) fn with(self, other: Self) -> Self {
        Self([self.0[0] ^ other.0[0], self.0[1] ^ other.0[1]])
    }

    pub(crate) fn from_hex(text: &str) -> Option<Self> {
        let value = u128::from_str_radix(text, 16).ok()?;
        Some(Self([(value >> 64) as u64, value as u64]))
    }

    fn hex(self) -> [u8; 32] {
        std::array::from_fn(|i| {
            let nibble = self.0[i / 16] >> (60 - 4 * (i % 16)) & 15;
            b"0123456789abcdef"[nibble as usize]
        })
    }
}

/// A value that can go into the key of a run: a number, a text, a seed, or a list, option or tuple
/// of these.
pub trait Encode {
    /// Appends bytes that are the same on every machine, and with which no other value's begin.
    fn encode(&self, bytes: &mut Vec<u8>);
}

impl Encode for u64 {
    fn encode(&self, bytes: &mut Vec<u8>) {
        bytes.push(b'n');
        bytes.extend(self.to_le_bytes());
    }
}

impl Encode for f64 {
    fn encode(&self, bytes: &mut Vec<u8>) {
        bytes.push(b'x');
        bytes.extend(self.to_le_bytes());
    }
}

impl Encode for str {
    fn encode(&self, bytes: &mut Vec<u8>) {
        bytes.push(b't');
        self.len().encode(bytes);
        bytes.extend(self.as_bytes());
    }
}

impl<T: Encode> Encode for [T] {
    fn encode(&self, bytes: &mut Vec<u8>) {
        bytes.push(b'[');
        for each in self {
            each.encode(bytes);
        }
        bytes.push(b']');
    }
}

/// Encodes each type as the value on the right.
macro_rules! encode_as {
    ($($(for<$generic:ident>)? |$value:ident: $type:ty| $encoded:expr;)*) => {$(
        impl$(<$generic: Encode>)? Encode for $type {
            fn encode(&self, bytes: &mut Vec<u8>) {
                let $value = self;
                $encoded.encode(bytes);
            }
        }
    )*};
}

encode_as! {
    |flag: bool| u64::from(*flag);
    |number: u32| u64::from(*number);
    |number: usize| *number as u64;
    |seed: Seed| seed.0;
    |digest: Digest| digest.0[..];
    |text: String| text.as_str();
    for<T> |list: Vec<T>| list[..];
    for<T> |option: Option<T>| *option.as_slice();
}

impl<T: Encode + ?Sized> Encode for &T {
    fn encode(&self, bytes: &mut Vec<u8>) {
        T::encode(self, bytes);
    }
}

macro_rules! encode_tuples {
    ($(($($part:ident $index:tt),*))*) => {$(
        impl<$($part: Encode),*> Encode for ($($part,)*) {
            fn encode(&self, bytes: &mut Vec<u8>) {
                bytes.push(b'[');
                $(self.$index.encode(bytes);)*
                bytes.push(b']');
            }
        }
    )*};
}

encode_tuples!(() (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

/// The SHA-256 of a file as it is stored, in hexadecimal.
pub(crate) fn file_checksum(file: &Path) -> Result<String> {
    let mut reader = BufReader::with_capacity(1 << 16, File::open(file).at(file)?);
    let mut sha = Sha256::new();
    while let block @ [_, ..] = reader.fill_buf().at(file)? {
        let length = block.len();
        sha.update(block);
        reader.consume(length);
    }
    Ok(hex(&sha.finalize()))
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    })
}

impl fmt::Display for Digest {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&String::from_utf8_lossy(&self.hex()))
    }
}

impl Serialize for Digest {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&String::from_utf8_lossy(&self.hex()))
    }
}

impl<'de> Deserialize<'de> for Digest {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        Self::from_hex(&text).ok_or_else(|| serde::de::Error::custom("expected a digest"))
    }
}

#[cfg(test)]
mod tests {
    use super::Digest;

    /// The expected digest is that of Python's `hashlib`, on the bytes written out by hand.
    #[test]
    fn the_encoding_is_fixed() {
        let digest = Digest::of(&("gap", 2_u32, Some(1.5)));
        assert_eq!(digest.to_string(), "6511c362995840562175c1110fc10c3f");
    }

    #[test]
    fn neighbouring_values_do_not_run_together() {
        assert_ne!(Digest::of(&("ab", "c")), Digest::of(&("a", "bc")));
        let (none, one) = (None::<u64>, Some(1_u64));
        assert_ne!(Digest::of(&(none, one)), Digest::of(&(one, none)));
    }
}
