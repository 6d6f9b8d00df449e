//! Counts on Korf's 100 boards, beside those of the algorithms' authors' programs.

use halfway_algorithms::*;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::tiles::{HeavyTiles, Tiles};
use halfway_heuristics::{HeavyManhattan, TileManhattan};

/// The boards, or none if the public data is not at hand.
fn korf() -> Vec<u64> {
    let data = std::path::PathBuf::from(std::env::var_os("HALFWAY_DATA").unwrap_or_default());
    let text = std::fs::read_to_string(data.join("tiles/korf100.txt")).unwrap_or_else(|_| {
        eprintln!("skipped: HALFWAY_DATA holds no korf100");
        String::new()
    });
    let tiles = Tiles::<u64>::new(4, 4).unwrap();
    text.lines()
        .map(|line| tiles.parse_state(line).unwrap())
        .collect()
}

fn solve(search: &impl Search, board: u64, is_heavy: bool) -> Outcome<u64> {
    let tiles = Tiles::<u64>::new(4, 4).unwrap();
    let (heavy, query) = (HeavyTiles::new(tiles), tiles.query(board));
    if is_heavy {
        search.solve(Problem::new(
            &heavy,
            &HeavyManhattan::new(&heavy, query),
            query,
        ))
    } else {
        search.solve(Problem::new(
            &tiles,
            &TileManhattan::new(&tiles, query),
            query,
        ))
    }
    .unwrap()
}

#[test]
fn anchor_search_has_its_authors_counts_exactly() {
    let boards = korf();
    for row in include_str!("anchor.csv")
        .lines()
        .skip(1)
        .filter(|_| !boards.is_empty())
    {
        let (anchors, numbers) = row.split_once(',').unwrap();
        let numbers: Vec<u64> = numbers
            .split(',')
            .map(|cell| cell.parse().unwrap())
            .collect();
        let anchors = match anchors {
            "last" => Anchors::Last,
            "nearer" => Anchors::Nearer,
            _ => Anchors::NearerAndFixed,
        };
        let outcome = solve(
            &Anchor::new(anchors, 10),
            boards[numbers[0] as usize - 1],
            false,
        );
        assert_eq!(
            [outcome.cost().unwrap(), outcome.counts.expanded],
            numbers[1..],
            "{row}"
        );
    }
}
