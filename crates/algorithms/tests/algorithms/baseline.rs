//! Every count of every search, and a digest of its events in order, against baseline.csv.
//!
//! It shows that a change to the engine moves nothing. Where a change is meant to move counts,
//! running the test with `HALFWAY_UPDATE_BASELINE=1` writes the file again.

use std::fmt::Write;
use std::hash::{Hash, Hasher};

use halfway_algorithms::{
    AStar, Bae, Balanced, BiAStar, Bound, BoundSet, BsStar, Cover, Dbbs, DirectionRule, Dvcbs,
    Event, Gbfhs, KkAdd, Lambda, Limits, Mm, Nba, Nbs, NotApplicable, Observer, Outcome, Perimeter,
    Problem, Readiness, Search, Stop, Target, Tb, Wbae, Weight, Weighted,
};
use halfway_graphs::grid::{Diagonal, Grid, Mainland, Moves, generate_obstacles};
use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::{Graph, Seed, State};
use halfway_heuristics::pdb::HanoiTables;
use halfway_heuristics::{Gap, GridDistance, Heuristic};

use crate::kkadd::ratio;
use crate::support::Case;

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/algorithms/baseline.csv");
const HEADER: &str = "instances,search,cost,expanded,expanded_backward,necessary,generated,\
    reopened,heuristic_calls,stored,rejected_by_own_bound,rejected_by_opposite_bound,incumbents,\
    events\n";
const SEED: Seed = Seed(1);

trait Instance<S> {
    fn run(
        &self,
        search: &impl Search,
        limits: &Limits,
        observer: Option<&mut dyn Observer<S>>,
    ) -> Result<Outcome<S>, NotApplicable>;
}

impl Instance<u32> for Case {
    fn run(
        &self,
        search: &impl Search,
        limits: &Limits,
        observer: Option<&mut dyn Observer<u32>>,
    ) -> Result<Outcome<u32>, NotApplicable> {
        self.try_run(search, limits, observer)
    }
}

impl<G: Graph, H: Heuristic<G::State>> Instance<G::State> for Problem<'_, G, H> {
    fn run(
        &self,
        search: &impl Search,
        limits: &Limits,
        observer: Option<&mut dyn Observer<G::State>>,
    ) -> Result<Outcome<G::State>, NotApplicable> {
        search.solve_with(*self, limits, observer)
    }
}

/// FNV-1a.
struct Digest(u64);

impl Hasher for Digest {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }
}

impl<S: State> Observer<S> for Digest {
    fn observe(&mut self, event: Event<'_, S>) {
        match event {
            Event::Expanded {
                state,
                direction,
                g,
            } => (0, state, direction as u8, g).hash(self),
            Event::Reopened { state, direction } => (1, state, direction as u8).hash(self),
            Event::Rejected { state, direction } => (2, state, direction as u8).hash(self),
            Event::Incumbent(cost) => (3, cost).hash(self),
            Event::LowerBound(bound) => (4, bound).hash(self),
            Event::Bounds(bounds) => bounds.iter().for_each(|bound| bound.to_bits().hash(self)),
            _ => {}
        }
    }
}

/// The sums over the instances to which `search` applies, or nothing if it applies to none.
fn sums<S: State>(instances: &[impl Instance<S>], search: &impl Search) -> Option<String> {
    let mut limits = Limits::default();
    limits.expansions = Some(30_000);
    let (mut digest, mut sums) = (Digest(0xcbf2_9ce4_8422_2325), None);
    for instance in instances {
        let Ok(outcome) = instance.run(search, &limits, Some(&mut digest)) else {
            continue;
        };
        let counts = outcome.counts;
        assert_eq!(instance.run(search, &limits, None).unwrap().counts, counts);
        let row = [
            outcome.cost().unwrap_or(0),
            counts.expanded,
            counts.expanded_backward,
            counts.necessary.unwrap_or(0),
            counts.generated,
            counts.reopened,
            counts.heuristic_calls,
            counts.stored,
            counts.rejected_by_own_bound,
            counts.rejected_by_opposite_bound,
            counts.incumbents,
        ];
        let before = sums.unwrap_or([0; 11]);
        sums = Some(std::array::from_fn(|column| before[column] + row[column]));
    }
    let sums = sums?.map(|sum: u64| sum.to_string()).join(",");
    Some(format!("{sums},{:016x}", digest.finish()))
}

fn add_rows<S: State>(table: &mut String, name: &str, instances: &[impl Instance<S>]) {
    macro_rules! rows {
        ($($label:literal => $search:expr,)*) => {$(
            if let Some(sums) = sums(instances, &$search) {
                writeln!(table, "{name},{},{sums}", $label).unwrap();
            }
        )*};
    }
    let tb = |number, side| Tb::new(Bound::numbered(number).unwrap(), side);
    let fbi = DirectionRule::FastestBoundIncrease;
    let weight = Weight::new(1.5).unwrap();
    rows! {
        "dijkstra" => AStar::dijkstra(),
        "astar" => AStar::new(),
        "reverse astar" => AStar::reverse(),
        "weighted astar" => AStar::new().with_weight(weight),
        "astar below 12" => AStar::new().with_ceiling(12),
        "bae" => Bae::default(),
        "bae cardinality" => Bae::new(DirectionRule::Cardinality),
        "bae fbi" => Bae::new(fbi),
        "bidijkstra" => Balanced::dijkstra(),
        "balanced" => Balanced::new(),
        "biastar" => BiAStar::default(),
        "biastar first meeting" => BiAStar::new(Stop::FirstMeeting),
        "biastar intersection" => BiAStar::new(Stop::Intersection),
        "biastar sum" => BiAStar::new(Stop::Sum),
        "nba" => Nba,
        "mm" => Mm::new(),
        "tb1" => tb(1, DirectionRule::Alternate),
        "tb3" => tb(3, DirectionRule::Alternate),
        "tb4" => tb(4, DirectionRule::Alternate),
        "tb7 cardinality" => tb(7, DirectionRule::Cardinality),
        "tb10 fbi" => tb(10, fbi),
        "nbs" => Nbs::new(Readiness::AsNeeded),
        "nbs at once" => Nbs::new(Readiness::AtOnce),
        "dvcbs" => Dvcbs::new(),
        "dvcbs at once" => Dvcbs::new().with_readiness(Readiness::AtOnce),
        "dvcbs lean" => Dvcbs::new().leaning_forward(),
        "dbbs" => Dbbs::default(),
        "dbbs all max fbi" => Dbbs::new(BoundSet::All, Target::Max, fbi),
        "dbbs span cardinality" => Dbbs::new(BoundSet::Base, Target::LargestSpan, DirectionRule::Cardinality),
        "kkadd" => KkAdd::fixed(5),
        "kkadd incremental" => KkAdd::incremental(ratio(0.1)),
        "kkadd adaptive" => KkAdd::adaptive(),
        "perimeter" => Perimeter::new(4),
        "gmx" => Cover::Gmx,
        "gmx-c" => Cover::GmxC,
        "gmx-cu" => Cover::GmxCu,
        "astar without reopening" => AStar::new().with_weight(weight).without_reopening(),
        "wbae" => Wbae::new(weight, Lambda::Inverse).unwrap(),
        "wbiastar" => Weighted::biastar(weight),
        "wmm" => Weighted::mm(weight),
        "fractional mm" => Mm::fractional(ratio(0.25)),
        "gbfhs" => Gbfhs::lazy(),
        "gbfhs eager" => Gbfhs::eager(),
        "bs" => BsStar::new(),
        "dibbs" => Bae::new(DirectionRule::LeastKey),
    }
}

fn problems<'a, G: Graph, H: Heuristic<G::State>>(
    graph: &'a G,
    queries: &'a [(halfway_graphs::Query<G::State>, H)],
) -> Vec<Problem<'a, G, H>> {
    let problem = |(query, heuristic): &'a (_, H)| Problem::new(graph, heuristic, *query);
    queries.iter().map(problem).collect()
}

fn table() -> String {
    let mut table = HEADER.to_owned();
    // Among these are directed graphs whose heuristic proves dead ends.
    let cases = |generate: fn(u32, Seed) -> Case| -> Vec<Case> {
        (0..400)
            .map(|seed| generate(2 + seed % 30, Seed(seed.into())))
            .collect()
    };
    add_rows(&mut table, "consistent", &cases(Case::consistent));
    add_rows(&mut table, "inconsistent", &cases(Case::inconsistent));

    // The puzzles are large enough for nodes to be fetched early, with and without hashing.
    let pancakes: Pancake = Pancake::new(11).unwrap();
    let queries = [0, 1].map(|number| pancakes.random_query(SEED, number));
    let queries = queries.map(|query| (query, Gap::new(&pancakes, 3, query)));
    add_rows(&mut table, "pancakes", &problems(&pancakes, &queries));

    let hanoi = Hanoi::new(9).unwrap();
    let tables = HanoiTables::new(&hanoi, &[6, 3]).unwrap();
    let queries = [0, 1].map(|number| hanoi.random_query(SEED, number));
    let queries = queries.map(|query| (query, tables.heuristic(query)));
    add_rows(&mut table, "hanoi", &problems(&hanoi, &queries));

    let map = generate_obstacles(60, 50, 0.3, &mut SEED.world()).unwrap();
    let mainland = Mainland::of(&map).unwrap();
    for (name, moves) in [
        ("grid", Moves::Four),
        ("diagonals", Moves::Eight(Diagonal::SQRT_2)),
    ] {
        let grid = Grid::new(map.clone(), moves);
        let queries = [0, 1, 2].map(|number| mainland.crossing_query(&mut SEED.instance(number)));
        let queries = queries.map(|query| (query, GridDistance::octile(&grid, query)));
        add_rows(&mut table, name, &problems(&grid, &queries));
    }
    table
}

#[test]
fn no_count_or_event_has_changed() {
    let table = table();
    if std::env::var_os("HALFWAY_UPDATE_BASELINE").is_some() {
        std::fs::write(FILE, &table).unwrap();
    }
    let recorded = std::fs::read_to_string(FILE).unwrap();
    let changed = recorded
        .lines()
        .zip(table.lines())
        .filter(|(old, new)| old != new);
    let changed: Vec<_> = changed
        .map(|(old, new)| format!("- {old}\n+ {new}"))
        .collect();
    assert!(changed.is_empty(), "{HEADER}{}", changed.join("\n"));
    assert_eq!(recorded.lines().count(), table.lines().count());
}
