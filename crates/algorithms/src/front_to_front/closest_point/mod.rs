//! The dynamic closest-point structure of Loh (2003), sections 2.3 and 2.4.
//!
//! Within the orthant of signs ε around a query q, a site's distance σ + |x − q| is σ + ε·x − ε·q.
//! So the closest site there is the one of least σ + ε·x, whatever q is, and every subtree keeps
//! that site for each ε. A subtree within one orthant is then answered at once. For any other, each
//! ε still gives a lower bound, by which most are passed over.
//!
//! A k-d tree takes the axes in turn. A range tree splits on one axis only, and each of its nodes
//! holds the same sites again in a tree on the next. Both stay balanced by partial rebuilding.

use halfway_graphs::lattice::manhattan;
use halfway_graphs::{Cost, LatticePoint};

use super::structure::ClosestPoints;

/// The most sites in a leaf.
const LEAF: usize = 16;

/// A vertex, and the cost σ at which a wavefront holds it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub id: u32,
    pub point: LatticePoint,
    pub sigma: Cost,
}

/// The answer to a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Closest {
    pub id: u32,
    pub sigma: Cost,
    /// σ plus the distance in the lattice's own space.
    pub distance: Cost,
}

impl Closest {
    /// The distance in the lattice's own space.
    pub(super) fn gap(self) -> Cost {
        self.distance - self.sigma
    }
}

/// A set of sites with different ids.
pub(super) trait Wavefront {
    fn insert(&mut self, site: &Site);

    /// Deletes the site with this id and point, which must be there.
    fn delete(&mut self, site: &Site);

    /// The site of least distance; of those, the one of least gap, and then of highest id.
    fn query(&self, point: &LatticePoint) -> Option<Closest>;

    fn is_empty(&self) -> bool;

    fn bytes(&self) -> usize;
}

pub(super) fn wavefront(dimensions: usize, structure: ClosestPoints) -> Box<dyn Wavefront> {
    let level = Level { axis: 0, structure };
    match dimensions {
        ..=2 => Box::new(Tree::<4>::build(&mut [], level)),
        3 => Box::new(Tree::<8>::build(&mut [], level)),
        _ => Box::new(Tree::<16>::build(&mut [], level)),
    }
}

/// A site's place in the order of the answers. At equal distances, a higher σ is a smaller gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The distance or σ + ε·x in the high half, and the complement of σ in the low half.
    key: i128,
    id_complement: u32,
}

impl Rank {
    const NONE: Self = Self {
        key: i128::MAX / 2,
        id_complement: 0,
    };

    /// The rank of a site at σ + `offset`.
    fn new(site: &Site, offset: i64) -> Self {
        Self {
            key: i128::from(site.sigma as i64 + offset) << 64 | i128::from(!site.sigma),
            id_complement: !site.id,
        }
    }

    fn less(mut self, offset: i64) -> Self {
        self.key -= i128::from(offset) << 64;
        self
    }
}

/// ε·x for each ε.
fn projections<const ORTHANTS: usize>(point: &LatticePoint) -> [i64; ORTHANTS] {
    std::array::from_fn(|signs| {
        let axes = 0..ORTHANTS.ilog2() as usize;
        axes.map(|axis| point[axis] * (1 - 2 * (signs >> axis & 1) as i64))
            .sum()
    })
}

/// How a node splits its sites.
#[derive(Clone, Copy)]
struct Level {
    axis: usize,
    structure: ClosestPoints,
}

impl Level {
    /// A site's place along the axis. No two are equal.
    fn place(self, site: &Site) -> (i64, u32) {
        (site.point[self.axis], site.id)
    }
}

struct Tree<const ORTHANTS: usize> {
    least: [Rank; ORTHANTS],
    len: usize,
    bytes: usize,
    level: Level,
    body: Body<ORTHANTS>,
}

enum Body<const ORTHANTS: usize> {
    Leaf(Vec<Site>),
    Split {
        /// The sites from this place on are in the second half.
        pivot: (i64, u32),
        halves: Box<[Tree<ORTHANTS>; 2]>,
        /// In a range tree, all the sites again, by the next axis.
        by_next_axis: Option<Box<Tree<ORTHANTS>>>,
    },
}

impl<const ORTHANTS: usize> Tree<ORTHANTS> {
    const AXES: usize = ORTHANTS.ilog2() as usize;

    fn build(sites: &mut [Site], level: Level) -> Self {
        let body = if sites.len() <= LEAF * 3 / 4 {
            let mut leaf = Vec::with_capacity(LEAF + 1);
            leaf.extend_from_slice(sites);
            Body::Leaf(leaf)
        } else {
            let axis = (level.axis + 1) % Self::AXES;
            let next = Level { axis, ..level };
            let (below, beside) = match level.structure {
                ClosestPoints::KdTree => (next, None),
                ClosestPoints::RangeTree => (level, (axis > 0).then_some(next)),
            };
            let by_next_axis = beside.map(|level| Box::new(Self::build(sites, level)));
            let middle = sites.len() / 2;
            sites.select_nth_unstable_by_key(middle, |site| level.place(site));
            let pivot = level.place(&sites[middle]);
            let halves = <[_; 2]>::from(sites.split_at_mut(middle));
            Body::Split {
                pivot,
                halves: Box::new(halves.map(|half| Self::build(half, below))),
                by_next_axis,
            }
        };
        let mut tree = Self {
            least: [Rank::NONE; ORTHANTS],
            len: 0,
            bytes: 0,
            level,
            body,
        };
        tree.measure();
        tree.find_least();
        tree
    }

    fn measure(&mut self) {
        (self.len, self.bytes) = match &self.body {
            Body::Leaf(sites) => (sites.len(), sites.capacity() * size_of::<Site>()),
            Body::Split {
                halves,
                by_next_axis,
                ..
            } => (
                halves[0].len + halves[1].len,
                (halves.iter().chain(by_next_axis.as_deref()))
                    .map(|tree| size_of::<Self>() + tree.bytes)
                    .sum(),
            ),
        };
    }

    fn find_least(&mut self) {
        self.least = match &self.body {
            Body::Leaf(sites) => sites.iter().fold([Rank::NONE; ORTHANTS], Self::least_with),
            Body::Split { halves, .. } => {
                std::array::from_fn(|signs| halves[0].least[signs].min(halves[1].least[signs]))
            }
        };
    }

    fn least_with(least: [Rank; ORTHANTS], site: &Site) -> [Rank; ORTHANTS] {
        let projections = projections::<ORTHANTS>(&site.point);
        std::array::from_fn(|signs| least[signs].min(Rank::new(site, projections[signs])))
    }

    /// After a change, rebuilds a subtree that is too full, too empty or lopsided.
    fn rebalance(&mut self) {
        self.measure();
        let is_balanced = match &self.body {
            Body::Leaf(_) => self.len <= LEAF,
            Body::Split { halves, .. } => {
                self.len > LEAF / 2 && 5 * halves[0].len.min(halves[1].len) >= self.len
            }
        };
        if !is_balanced {
            let mut sites = Vec::with_capacity(self.len);
            self.collect(&mut sites);
            *self = Self::build(&mut sites, self.level);
        }
    }

    fn collect(&self, into: &mut Vec<Site>) {
        match &self.body {
            Body::Leaf(sites) => into.extend_from_slice(sites),
            Body::Split { halves, .. } => halves.iter().for_each(|half| half.collect(into)),
        }
    }

    /// No site here ranks better. If all lie in one orthant, it is the rank of the best.
    fn bound(&self, query: &Query<ORTHANTS>) -> Rank {
        let bounds = self.least.iter().zip(query.projections);
        let bounds = bounds.map(|(least, projection)| least.less(projection));
        bounds.max().unwrap_or(Rank::NONE)
    }

    /// `settled` has a bit for each axis on which all the sites lie to one side of the query.
    fn search(&self, query: &mut Query<ORTHANTS>, settled: usize) {
        let (pivot, halves) = match &self.body {
            Body::Leaf(sites) => {
                let rank =
                    |site: &Site| Rank::new(site, manhattan(&site.point, &query.point) as i64);
                query.best = sites.iter().map(rank).fold(query.best, Rank::min);
                return;
            }
            Body::Split { pivot, halves, .. } => (pivot, halves),
        };
        let far = usize::from(query.point[self.level.axis] < pivot.0);
        let bounds = [halves[0].bound(query), halves[1].bound(query)];
        let first = usize::from(bounds[1] < bounds[0]);
        for half in [first, 1 - first] {
            if bounds[half] >= query.best {
                return;
            }
            let settled = settled | usize::from(half == far) << self.level.axis;
            match &halves[half].body {
                _ if settled == ORTHANTS - 1 => query.best = bounds[half],
                Body::Split {
                    by_next_axis: Some(tree),
                    ..
                } if half == far => tree.search(query, settled),
                _ => halves[half].search(query, settled),
            }
        }
    }
}

struct Query<const ORTHANTS: usize> {
    point: LatticePoint,
    projections: [i64; ORTHANTS],
    best: Rank,
}

impl<const ORTHANTS: usize> Wavefront for Tree<ORTHANTS> {
    fn insert(&mut self, site: &Site) {
        match &mut self.body {
            Body::Leaf(sites) => sites.push(*site),
            Body::Split {
                pivot,
                halves,
                by_next_axis,
            } => {
                halves[usize::from(self.level.place(site) >= *pivot)].insert(site);
                if let Some(tree) = by_next_axis {
                    tree.insert(site);
                }
            }
        }
        self.least = Self::least_with(self.least, site);
        self.rebalance();
    }

    fn delete(&mut self, site: &Site) {
        match &mut self.body {
            Body::Leaf(sites) => sites.retain(|other| other.id != site.id),
            Body::Split {
                pivot,
                halves,
                by_next_axis,
            } => {
                halves[usize::from(self.level.place(site) >= *pivot)].delete(site);
                if let Some(tree) = by_next_axis {
                    tree.delete(site);
                }
            }
        }
        if self.least.iter().any(|rank| rank.id_complement == !site.id) {
            self.find_least();
        }
        self.rebalance();
    }

    fn query(&self, point: &LatticePoint) -> Option<Closest> {
        let mut query = Query {
            point: *point,
            projections: projections(point),
            best: Rank::NONE,
        };
        self.search(&mut query, 0);
        (self.len > 0).then_some(Closest {
            id: !query.best.id_complement,
            sigma: !(query.best.key as Cost),
            distance: (query.best.key >> 64) as Cost,
        })
    }

    fn is_empty(&self) -> bool {
        self.len == 0
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}

#[cfg(test)]
mod tests;
