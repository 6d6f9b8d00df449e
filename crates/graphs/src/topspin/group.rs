//! Permutation groups, by the Schreier–Sims algorithm.

use rand::seq::IndexedRandom;

use crate::Stream;
use crate::puzzle::identity;

type Permutation = Vec<u8>;

/// A group, as a chain of subgroups that fix ever more of the first points. Each member is the
/// product of one representative from each level, in just one way.
#[derive(Clone, Debug)]
pub(super) struct Group {
    levels: Vec<Level>,
}

/// The members that fix every point before this level's own.
#[derive(Clone, Debug)]
struct Level {
    generators: Vec<Permutation>,
    /// One member for each place to which the level's point can be sent.
    representatives: Vec<Permutation>,
}

impl Group {
    pub(super) fn generated_by(
        points: usize,
        generators: impl IntoIterator<Item = Permutation>,
    ) -> Self {
        let trivial = Level {
            generators: Vec::new(),
            representatives: vec![identity(points)],
        };
        let levels = vec![trivial; points];
        let mut group = Self { levels };
        for generator in generators {
            group.add_generator(0, &generator);
        }
        group
    }

    pub(super) fn contains(&self, permutation: &[u8]) -> bool {
        self.level_contains(0, permutation)
    }

    /// Each member is as likely as any other.
    pub(super) fn random_member(&self, stream: &mut Stream) -> Permutation {
        let levels = self.levels.iter();
        levels
            .filter_map(|level| level.representatives.choose(stream))
            .fold(identity(self.levels.len()), |all, next| product(&all, next))
    }

    fn level_contains(&self, point: usize, permutation: &[u8]) -> bool {
        (point..self.levels.len())
            .try_fold(permutation.to_vec(), |rest, point| self.sift(point, &rest))
            .is_some()
    }

    /// What is left of `permutation` once a representative has put `point` back, if one can.
    fn sift(&self, point: usize, permutation: &[u8]) -> Option<Permutation> {
        let mut known = self.levels[point].representatives.iter();
        let alike = known.find(|known| known[point] == permutation[point])?;
        Some(product(&inverse(alike), permutation))
    }

    fn add_generator(&mut self, point: usize, generator: &[u8]) {
        if self.level_contains(point, generator) {
            return;
        }
        self.levels[point].generators.push(generator.to_vec());
        for representative in self.levels[point].representatives.clone() {
            self.add_member(point, &product(generator, &representative));
        }
    }

    fn add_member(&mut self, point: usize, member: &[u8]) {
        if let Some(rest) = self.sift(point, member) {
            return self.add_generator(point + 1, &rest);
        }
        self.levels[point].representatives.push(member.to_vec());
        for generator in self.levels[point].generators.clone() {
            self.add_member(point, &product(&generator, member));
        }
    }
}

/// `outer` after `inner`.
fn product(outer: &[u8], inner: &[u8]) -> Permutation {
    inner.iter().map(|&at| outer[usize::from(at)]).collect()
}

fn inverse(permutation: &[u8]) -> Permutation {
    let mut inverse = vec![0; permutation.len()];
    for (point, &image) in (0..).zip(permutation) {
        inverse[usize::from(image)] = point;
    }
    inverse
}
