//! PEM-BAE*, PEMM and PEM-A*.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Path, Query, State};
use halfway_heuristics::Heuristic;

use super::arena::Arena;
use super::engine::{Buckets, Rules};
use super::scratch::Scratch;
use super::side::{Key, Least};
use super::space::{Bucket, BucketEstimates, ThreadedSpace};
use crate::engine::{Meter, SearchThreads};
use crate::{Limit, Needs, Problem, Reads, Search};

/// The parallel external-memory searches of Siag, Shperberg, Felner and Sturtevant (2024), as
/// their public program defines them.
///
/// A bucket holds a side's states with the same g, estimate h to the target, and estimate r back to
/// the origin; f = g + h, d = g − r and b = f + d. A step takes a side's best bucket, drops its
/// duplicates, looks for the rest in the other side's open buckets, and expands them all.
///
/// - **Key** and **stop:** see each constructor. Among equal keys the lower g wins, then the lower h.
/// - **Prunes** nothing.
/// - **Needs** unit costs, an undirected graph and a consistent heuristic.
/// - **Guarantees** a shortest path. That path and all counts are the same on any number of
///   [threads](Problem::with_threads), in memory or not. `stored` counts an open state once for
///   each time that it waits.
///
/// ```
/// use halfway_algorithms::{Pem, Problem, Search};
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::tiles::Tiles;
/// use halfway_heuristics::TileManhattan;
///
/// let puzzle: Tiles = Tiles::new(4, 4)?;
/// let query = puzzle.query(puzzle.parse_state("14 1 9 6 4 8 12 5 7 2 3 0 10 11 13 15")?);
/// let manhattan = TileManhattan::new(&puzzle, query);
/// let outcome = Pem::bae().solve(Problem::new(&puzzle, &manhattan, query).with_threads(2))?;
/// assert_eq!((outcome.cost(), outcome.counts.expanded), (Some(45), 46_421));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pem {
    kind: Kind,
    scratch: Option<Scratch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Bae,
    Mm,
    AStar(Direction),
}

impl Pem {
    /// PEM-BAE*. The key is b, and the sides take turns, forward first. It stops when its path is
    /// within g_F + g_B, f_F + d_B, d_F + f_B or (b_F + b_B) / 2, each term the least of its side.
    pub const fn bae() -> Self {
        Self::of(Kind::Bae)
    }

    /// PEMM. The key is max(f, 2g), and the side is that of the best bucket, forward on a tie. It
    /// stops when its path is within g_F + g_B or the least key.
    pub const fn mm() -> Self {
        Self::of(Kind::Mm)
    }

    /// PEM-A*, in one direction and without r. The key is f, and it stops when the best bucket holds
    /// the target.
    pub const fn astar(direction: Direction) -> Self {
        Self::of(Kind::AStar(direction))
    }

    /// Spills buckets to `scratch` when memory runs short, instead of stopping.
    #[must_use]
    pub fn spilling_to(mut self, scratch: Scratch) -> Self {
        self.scratch = Some(scratch);
        self
    }

    const fn of(kind: Kind) -> Self {
        Self {
            kind,
            scratch: None,
        }
    }

    pub(super) fn scratch(&self) -> Option<&Scratch> {
        self.scratch.as_ref()
    }

    pub(super) fn run<S: State>(
        &self,
        threaded: &dyn ThreadedSpace<S>,
        query: Query<S>,
        meter: &mut Meter<'_, S>,
    ) -> Result<Option<Path<S>>, Limit> {
        let (key, estimates): (Key, _) = match self.kind {
            Kind::Bae => (Bucket::b, BucketEstimates::Both),
            Kind::Mm => (|bucket| bucket.f().max(2 * bucket.g), BucketEstimates::Both),
            Kind::AStar(_) => (Bucket::f, BucketEstimates::Own),
        };
        let rules = Rules {
            key,
            estimates,
            ceiling: INFINITE,
        };
        let arena = Arena::new(meter.account());
        let mut search = Buckets::new(threaded, rules, &arena, self.scratch(), meter);
        match self.kind {
            Kind::Bae => from_both_ends(&mut search, query, bae_bound, |last, _| last.opposite())?,
            Kind::Mm => from_both_ends(&mut search, query, mm_bound, |_, least| mm_side(least))?,
            Kind::AStar(direction) => from_one_end(&mut search, query, direction)?,
        }
        search.best_path()
    }
}

fn from_one_end<S: State>(
    search: &mut Buckets<'_, '_, S>,
    query: Query<S>,
    direction: Direction,
) -> Result<(), Limit> {
    search.begin(query.origin(direction), direction);
    while let Some(Least { bucket, key, .. }) = search.least(direction)
        && !search.is_proved_by(key)
        && !search.reaches(query.target(direction), bucket, direction)
    {
        search.expand(bucket, direction)?;
    }
    Ok(())
}

/// `next_side` is given the side that went last.
fn from_both_ends<S: State>(
    search: &mut Buckets<'_, '_, S>,
    query: Query<S>,
    bound: fn([Least; 2]) -> Cost,
    next_side: fn(Direction, [Least; 2]) -> Direction,
) -> Result<(), Limit> {
    search.begin(query.start, Direction::Forward);
    search.begin(query.goal, Direction::Backward);
    let mut side = Direction::Backward;
    while let [Some(forward), Some(backward)] = Direction::BOTH.map(|side| search.least(side))
        && !search.is_proved_by(bound([forward, backward]))
    {
        side = next_side(side, [forward, backward]);
        search.expand([forward, backward][side.index()].bucket, side)?;
    }
    Ok(())
}

fn bae_bound([forward, backward]: [Least; 2]) -> Cost {
    (forward.g + backward.g)
        .max(forward.f + backward.d)
        .max(forward.d + backward.f)
        .max((forward.key + backward.key).div_ceil(2))
}

fn mm_bound([forward, backward]: [Least; 2]) -> Cost {
    (forward.g + backward.g).max(forward.key.min(backward.key))
}

fn mm_side(least: [Least; 2]) -> Direction {
    let [forward, backward] = least.map(|side| (side.key, side.bucket.g, side.bucket.h));
    if forward <= backward {
        Direction::Forward
    } else {
        Direction::Backward
    }
}

impl Search for Pem {
    fn needs(&self) -> &'static [Needs] {
        super::NEEDS
    }

    fn reads(&self) -> Reads {
        match self.kind {
            Kind::Bae | Kind::Mm => Reads::Both,
            Kind::AStar(direction) => Reads::only(direction),
        }
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        self.run(&SearchThreads::new(problem), problem.query, meter)
    }
}
