//! Heavy pancakes, large boards, and a pattern database from an abstraction of one's own.

use halfway_algorithms::testing::check_facts;
use halfway_algorithms::{AStar, Bae, Beam, BeamOrder, Problem, Search};
use halfway_graphs::pancake::{HeavyPancake, Pancake};
use halfway_graphs::puzzle::{Bytes, Puzzle};
use halfway_graphs::tiles::{HeavyTiles, Tiles};
use halfway_graphs::{Cost, Direction, Edge, Graph, GraphFacts, INFINITE, Query, Seed};
use halfway_heuristics::pdb::PatternDatabase;
use halfway_heuristics::{
    BuildOptions, Cache, Gap, HeavyGap, HeavyManhattan, Heuristic, TileManhattan,
};

#[test]
fn heavy_gap_is_admissible_and_consistent_on_all_stacks_of_seven() {
    let stack = HeavyPancake::new(Pancake::<u64>::new(7).unwrap());
    for (number, ignore) in [(0, 0), (1, 0), (2, 1), (3, 3)] {
        let query = stack.random_query(Seed(1), number);
        let gap = HeavyGap::new(&stack, ignore, query);
        check_facts(Problem::new(&stack, &gap, query));
        let gaps = Gap::new(stack.stack(), ignore, query).estimate(query.start, Direction::Forward);
        assert_eq!(gap.moves_left(query.start, Direction::Forward), Some(gaps));
    }
    // The gaps are between pancakes 3 and 1, 1 and 4, 4 and 2, and 2 and 5, counting from 1.
    let query = stack.query(stack.parse_state("2 0 3 1 4 5 6").unwrap());
    let gap = HeavyGap::new(&stack, 0, query);
    assert_eq!(
        [
            gap.estimate(query.start, Direction::Forward),
            gap.between(query.start, query.goal)
        ],
        [6; 2]
    );
}

#[test]
fn the_moves_left_on_heavy_tiles_are_the_manhattan_distance() {
    let tiles = Tiles::<u64>::new(4, 4).unwrap();
    for query in (0..20).map(|number| tiles.random_query(Seed(1), number)) {
        let (heavy, unit) = (
            HeavyManhattan::new(&HeavyTiles::new(tiles), query),
            TileManhattan::new(&tiles, query),
        );
        for side in Direction::BOTH {
            let board = query.origin(side);
            assert_eq!(
                heavy.moves_left(board, side),
                Some(unit.estimate(board, side))
            );
            assert_eq!(
                heavy.aimed_at(query.target(side), side)(board),
                heavy.estimate(board, side)
            );
        }
    }
}

#[test]
fn a_beam_solves_seven_by_seven_tiles() {
    let tiles = Tiles::<Bytes>::new(7, 7).unwrap();
    let query = tiles.random_query(Seed(1), 0);
    assert_eq!(
        tiles.parse_state(&tiles.display(query.start)),
        Ok(query.start)
    );
    let manhattan = TileManhattan::new(&tiles, query);
    let problem = Problem::new(&tiles, &manhattan, query);
    check_facts(problem);
    let outcome = Beam::new(300, BeamOrder::Moves).solve(problem).unwrap();
    assert_eq!(outcome.path().unwrap().replay(&tiles, query), Ok(()));
}

/// A one-way ring of so many places, and one more that is cut off. A step has this cost.
#[derive(Clone, Copy, Hash)]
struct Ring(u32, Cost);

impl Graph for Ring {
    type State = u32;
    type StoredCost = u32;

    fn facts(&self) -> GraphFacts {
        GraphFacts::default()
    }

    fn neighbours(&self, place: u32, direction: Direction, mut visit: impl FnMut(Edge<u32>)) {
        let step = if direction == Direction::Forward {
            1
        } else {
            self.0 - 1
        };
        if place < self.0 {
            visit(Edge::new((place + step) % self.0, self.1));
        }
    }

    fn index_bound(&self) -> Option<usize> {
        Some(self.0 as usize + 1)
    }

    fn index(&self, place: u32) -> usize {
        place as usize
    }
}

#[test]
fn a_pattern_database_is_as_wide_as_it_must_be_and_is_cached_by_all_that_decides_it() {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), BuildOptions::default());
    options.cache = Cache::in_folder(folder.path());
    for (identity, cached) in [("one", false), ("one", true), ("edited", false)] {
        options.identity = identity;
        // 5 steps of 51 make 255, which in one byte would mean no path.
        for (cost, width) in [(50, 1), (51, 2), (1 << 20, 4), (1 << 40, 8)] {
            let build = |target, side| {
                PatternDatabase::build(Ring(6, cost), target, side, &options).unwrap()
            };
            let (to_goal, from_start) =
                (build(5, Direction::Forward), build(2, Direction::Backward));
            let took = to_goal.preprocessing();
            assert_eq!((took.bytes, took.cached), (7 * width, cached));
            assert_eq!(
                [0, 6].map(|place| to_goal.distance(place)),
                [5 * cost, INFINITE]
            );

            let (ring, query) = (Ring(18, cost), Query { start: 2, goal: 17 });
            let heuristic = to_goal.heuristic(|place: u32| place % 6).and(&from_start);
            assert_eq!(heuristic.estimate(3, Direction::Backward), cost);
            let problem = Problem::new(&ring, &heuristic, query);
            check_facts(problem);
            assert_eq!(
                Bae::default().solve(problem).unwrap().cost(),
                AStar::dijkstra().solve(problem).unwrap().cost()
            );
        }
    }
}
