//! Reproducible random streams.

use rand::SeedableRng;

/// A random stream that is the same on every machine.
pub type Stream = rand_chacha::ChaCha8Rng;

/// The seed of an experiment, from which all its random streams follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Seed(pub u64);

impl Seed {
    /// The stream of one instance. It depends on the seed and `number` alone, so asking for more
    /// instances leaves the earlier ones as they were.
    pub fn instance(self, number: u32) -> Stream {
        self.stream(number.into())
    }

    /// The stream for what all instances share, such as a generated map.
    pub fn world(self) -> Stream {
        self.stream(u64::MAX)
    }

    /// The stream for a heuristic's preprocessing, such as its choice of landmarks.
    pub fn preprocessing(self) -> Stream {
        self.stream(u64::MAX - 1)
    }

    fn stream(self, number: u64) -> Stream {
        let mut stream = Stream::seed_from_u64(self.0);
        stream.set_stream(number);
        stream
    }
}
