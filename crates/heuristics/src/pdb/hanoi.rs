//! Additive pattern databases for the Towers of Hanoi.

use std::sync::{Arc, OnceLock};

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::{CancelToken, Cost, Direction, Edge, Graph, Query};

use super::table::{Abstraction, table};
use super::{PatternError, check_sizes};
use crate::cache::Key;
use crate::{BuildError, BuildOptions, Cache, Heuristic, HeuristicFacts, Preprocessing};

/// The distances to the goal of each group of disks, as if the others were not there.
///
/// ```
/// use halfway_graphs::Direction;
/// use halfway_graphs::hanoi::Hanoi;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_heuristics::Heuristic;
/// use halfway_heuristics::pdb::HanoiTables;
///
/// let puzzle = Hanoi::new(6)?;
/// let tables = HanoiTables::new(&puzzle, &[4, 2])?;
/// let query = puzzle.query(puzzle.parse_state("(0) 6 5 4 3 2 1")?);
/// assert_eq!(tables.heuristic(query).estimate(query.start, Direction::Forward), 9 + 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct HanoiTables {
    goal: u64,
    groups: Vec<Group>,
    preprocessing: Preprocessing,
    cancel: CancelToken,
}

/// The sum of [`HanoiTables`] for one query. A move shifts one disk, so it is consistent.
///
/// Tables towards anything but the puzzle's goal, as the backward ones are, belong to the query.
/// They are built on first use, so a search that only looks forward never pays for them. Call
/// [`prepare`](Self::prepare) to keep that work out of a search's time.
#[derive(Clone, Debug)]
pub struct HanoiPdb {
    to_goal: HanoiTables,
    query: Query<u64>,
    groups: [OnceLock<Vec<Group>>; 2],
}

/// Disks of neighbouring sizes, which form a smaller tower.
#[derive(Clone, Debug)]
struct Group {
    tower: Hanoi,
    /// Where the group's bits begin in a state.
    shift: usize,
    distances: Arc<[u8]>,
}

impl Group {
    fn towards(
        target: u64,
        (tower, shift): (Hanoi, usize),
        cache: &Cache,
        cancel: &CancelToken,
    ) -> Result<(Self, Preprocessing), BuildError> {
        let target = (target >> shift) as usize & (tower.entries() - 1);
        let (distances, took) = table(&tower, target, cache, cancel)?;
        Ok((
            Self {
                tower,
                shift,
                distances,
            },
            took,
        ))
    }

    #[inline(always)]
    fn distance(&self, state: u64) -> Cost {
        let index = (state >> self.shift) as usize & (self.distances.len() - 1);
        self.distances[index].into()
    }
}

#[inline(always)]
fn total(groups: &[Group], state: u64) -> Cost {
    match groups {
        [large, small] => large.distance(state) + small.distance(state),
        _ => groups.iter().map(|group| group.distance(state)).sum(),
    }
}

impl Abstraction for Hanoi {
    fn key(&self) -> Key {
        Key::new("hanoi").with(&[self.disks() as u64])
    }

    fn entries(&self) -> usize {
        1 << (2 * self.disks())
    }

    #[inline(always)]
    fn neighbours(&self, index: usize, mut visit: impl FnMut(usize)) {
        Graph::neighbours(self, index as u64, Direction::Forward, |edge| {
            visit(edge.to as usize);
        });
    }
}

impl HanoiTables {
    /// Builds a table for each group in `split`, which gives their sizes from the largest disks to
    /// the smallest. A group of n disks takes 4ⁿ bytes.
    ///
    /// # Errors
    /// If the groups are not the whole tower, or too large.
    pub fn new(puzzle: &Hanoi, split: &[usize]) -> Result<Self, BuildError> {
        Self::build(puzzle, split, &BuildOptions::default())
    }

    /// As [`new`](Self::new), with these `options`.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if the build is over the budget or cancelled.
    pub fn build(
        puzzle: &Hanoi,
        split: &[usize],
        options: &BuildOptions<'_>,
    ) -> Result<Self, BuildError> {
        Self::check(puzzle, split)?;
        let BuildOptions { cache, cancel, .. } = options;
        let _held = (options.budget).reserve(
            "the pattern databases",
            bytes_to_build(split.iter().copied()),
        )?;
        let (goal, mut smaller) = (puzzle.goal(), puzzle.disks());
        let (mut groups, mut preprocessing) = (Vec::new(), Preprocessing::NONE);
        for tower in split.iter().filter_map(|&disks| Hanoi::new(disks).ok()) {
            smaller -= tower.disks();
            let (group, took) = Group::towards(goal, (tower, 2 * smaller), cache, cancel)?;
            groups.push(group);
            preprocessing = preprocessing.and(took);
        }
        Ok(Self {
            goal,
            groups,
            preprocessing,
            cancel: cancel.clone(),
        })
    }

    /// Checks `split` without building anything.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn check(puzzle: &Hanoi, split: &[usize]) -> Result<(), PatternError> {
        if split.is_empty() || split.contains(&0) {
            return Err(PatternError::Empty);
        }
        let found = split.iter().copied().fold(0, usize::saturating_add);
        let disks = puzzle.disks();
        if found != disks {
            return Err(PatternError::WrongSum { found, disks });
        }
        check_sizes(4, split.iter().copied())
    }

    /// The most memory that a query takes for tables towards a target other than the goal.
    pub fn bytes_per_query(&self) -> u64 {
        bytes_to_build(self.groups.iter().map(|group| group.tower.disks()))
    }

    /// What it took to make the tables. Those that a query builds for itself take as much again.
    pub fn preprocessing(&self) -> Preprocessing {
        self.preprocessing
    }

    /// The heuristic for `query`. It shares these tables, and builds nothing yet.
    pub fn heuristic(&self, query: Query<u64>) -> HanoiPdb {
        HanoiPdb {
            to_goal: self.clone(),
            query,
            groups: Default::default(),
        }
    }

    /// `None` if it is cancelled.
    #[cold]
    fn towards(&self, target: u64, cancel: &CancelToken) -> Option<Vec<Group>> {
        if target == self.goal {
            return Some(self.groups.clone());
        }
        let rebuilt = |group: &Group| {
            let built = Group::towards(target, (group.tower, group.shift), &Cache::none(), cancel);
            Some(built.ok()?.0)
        };
        self.groups.iter().map(rebuilt).collect()
    }
}

fn bytes_to_build(split: impl Iterator<Item = usize> + Clone) -> u64 {
    let sizes = split.map(|disks| 4_u64.saturating_pow(disks as u32));
    // Two layers are listed at four bytes a state, and no large tower's holds an eighth of all.
    sizes
        .clone()
        .chain(sizes.max())
        .fold(0, u64::saturating_add)
}

impl HanoiPdb {
    /// Builds the tables for `direction` now, unless they are there. The token with which the shared
    /// tables were built can cancel that, which leaves them to be built on first use.
    pub fn prepare(&self, direction: Direction) {
        let (groups, target) = (
            &self.groups[direction.index()],
            self.query.target(direction),
        );
        if groups.get().is_none()
            && let Some(built) = self.to_goal.towards(target, &self.to_goal.cancel)
        {
            groups.get_or_init(|| built);
        }
    }

    #[inline(always)]
    fn groups(&self, direction: Direction) -> &[Group] {
        self.groups[direction.index()].get_or_init(|| {
            let built = self
                .to_goal
                .towards(self.query.target(direction), &CancelToken::default());
            built.expect("nothing else has this token")
        })
    }
}

impl Heuristic<u64> for HanoiPdb {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, state: u64, direction: Direction) -> Cost {
        total(self.groups(direction), state)
    }

    #[inline(always)]
    fn around(&self, _parent: u64, direction: Direction) -> impl Fn(Edge<u64>) -> Cost {
        let groups = self.groups(direction);
        #[inline(always)]
        move |edge| total(groups, edge.to)
    }

    /// Two states are at least as far apart as their distances to a third differ. That is summed
    /// over the groups, and the third is the start or the goal, whichever gives more.
    fn between(&self, from: u64, to: u64) -> Cost {
        let differences = |direction| {
            let groups = self.groups(direction).iter();
            groups
                .map(|group| group.distance(from).abs_diff(group.distance(to)))
                .sum::<Cost>()
        };
        differences(Direction::Forward).max(differences(Direction::Backward))
    }
}
