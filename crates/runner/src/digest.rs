//! Digests, by which stored runs are recognised.

use std::fmt;
use std::hash::{Hash, Hasher};

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest as _, Sha256};

/// 128 bits of SHA-256.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Digest([u64; 2]);

impl Digest {
    pub(crate) fn of(value: &(impl Hash + ?Sized)) -> Self {
        let mut hasher = Sha(Sha256::new());
        value.hash(&mut hasher);
        let bytes = hasher.0.finalize();
        let word = |at: usize| u64::from_be_bytes(std::array::from_fn(|i| bytes[at + i]));
        Self([word(0), word(8)])
    }

    /// A digest of the pair, at no cost. The two must be digests of different kinds of thing.
    pub(crate) fn with(self, other: Self) -> Self {
        Self([self.0[0] ^ other.0[0], self.0[1] ^ other.0[1]])
    }

    fn hex(self) -> [u8; 32] {
        std::array::from_fn(|i| {
            let nibble = self.0[i / 16] >> (60 - 4 * (i % 16)) & 15;
            b"0123456789abcdef"[nibble as usize]
        })
    }
}

struct Sha(Sha256);

impl Hasher for Sha {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        unreachable!("`Digest::of` reads the whole digest")
    }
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
        let value = u128::from_str_radix(&text, 16).map_err(serde::de::Error::custom)?;
        Ok(Self([(value >> 64) as u64, value as u64]))
    }
}
