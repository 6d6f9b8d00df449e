//! Finding a neighbour in a graph whose edges are inequalities between two points.

/// The terms of lb_CU.
pub(super) const TERMS: usize = 5;
/// Points in a leaf.
pub(super) const LEAF: usize = 4;

/// A vertex's share of each term. Two vertices of opposite sides are joined if all sums of their
/// shares are negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TermShares(pub [i64; TERMS]);

impl TermShares {
    /// Joined to nothing.
    const ABSENT: Self = Self([i64::MAX / 2; TERMS]);

    #[inline(always)]
    fn joins(&self, other: &Self) -> bool {
        (0..TERMS).fold(-1, |signs, term| signs & (self.0[term] + other.0[term])) < 0
    }

    #[inline(always)]
    fn least(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|term| self.0[term].min(other.0[term])))
    }
}

/// A binary tree over vertices in a given order, with the least of each key in every subtree. It is
/// a k-d tree if the order is that of one.
pub(super) struct NeighbourTree {
    /// Node 1 is the root, node n has children 2n and 2n + 1, and the second half are the leaves.
    least: Vec<TermShares>,
    keys: Vec<TermShares>,
    vertices: Vec<u32>,
}

impl NeighbourTree {
    pub(super) fn new(vertices: Vec<u32>, keys_of: impl Fn(usize) -> TermShares) -> Self {
        let mut keys = Vec::with_capacity(vertices.len() + LEAF);
        keys.extend(vertices.iter().map(|&vertex| keys_of(vertex as usize)));
        keys.resize(keys.len().next_multiple_of(LEAF), TermShares::ABSENT);
        let leaves = (keys.len() / LEAF).next_power_of_two();
        let mut least = vec![TermShares::ABSENT; 2 * leaves];
        for (leaf, keys) in keys.as_chunks().0.iter().enumerate() {
            least[leaves + leaf] = least_in_leaf(keys);
        }
        for node in (1..leaves).rev() {
            least[node] = least[2 * node].least(&least[2 * node + 1]);
        }
        Self {
            least,
            keys,
            vertices,
        }
    }

    pub(super) fn vertex(&self, place: usize) -> usize {
        self.vertices[place] as usize
    }

    /// The place of the first vertex that is joined to `keys`.
    #[inline]
    pub(super) fn find(&self, keys: &TermShares) -> Option<usize> {
        let leaves = self.least.len() / 2;
        let mut node = 1;
        loop {
            if self.least[node].joins(keys) {
                if node < leaves {
                    node *= 2;
                    continue;
                }
                let mut places = (node - leaves) * LEAF..(node - leaves + 1) * LEAF;
                if let Some(place) = places.find(|&place| self.keys[place].joins(keys)) {
                    return Some(place);
                }
            }
            // Up past the subtrees that are done, and on to the next.
            node = (node + 1) >> node.trailing_ones();
            if node == 1 {
                return None;
            }
        }
    }

    pub(super) fn remove(&mut self, place: usize) {
        self.keys[place] = TermShares::ABSENT;
        let mut node = self.least.len() / 2 + place / LEAF;
        let mut least = least_in_leaf(&self.keys.as_chunks().0[place / LEAF]);
        while node > 0 && self.least[node] != least {
            self.least[node] = least;
            least = least.least(&self.least[node ^ 1]);
            node /= 2;
        }
    }

    /// Removes every vertex that is joined to one in `others`, and lists it in `taken`.
    pub(super) fn take_neighbours<E>(
        &mut self,
        others: &Self,
        taken: &mut Vec<u32>,
        step: &mut dyn FnMut() -> Result<(), E>,
    ) -> Result<(), E> {
        let leaves = others.least.len() / 2;
        let mut pending = vec![1];
        while let Some(node) = pending.pop() {
            step()?;
            // What is not joined to the least keys of a subtree is joined to nothing in it.
            if self.find(&others.least[node]).is_none() {
                continue;
            }
            if node < leaves {
                pending.extend([2 * node + 1, 2 * node]);
                continue;
            }
            for keys in &others.keys[(node - leaves) * LEAF..][..LEAF] {
                self.take_joined(1, keys, taken);
            }
        }
        Ok(())
    }

    fn take_joined(&mut self, node: usize, keys: &TermShares, taken: &mut Vec<u32>) {
        if !self.least[node].joins(keys) {
            return;
        }
        self.least[node] = if let Some(leaf) = node.checked_sub(self.least.len() / 2) {
            for place in leaf * LEAF..(leaf + 1) * LEAF {
                if self.keys[place].joins(keys) {
                    self.keys[place] = TermShares::ABSENT;
                    taken.push(self.vertices[place]);
                }
            }
            least_in_leaf(&self.keys.as_chunks().0[leaf])
        } else {
            self.take_joined(2 * node, keys, taken);
            self.take_joined(2 * node + 1, keys, taken);
            self.least[2 * node].least(&self.least[2 * node + 1])
        };
    }
}

#[inline(always)]
fn least_in_leaf(keys: &[TermShares; LEAF]) -> TermShares {
    keys.iter()
        .fold(TermShares::ABSENT, |all, one| all.least(one))
}
