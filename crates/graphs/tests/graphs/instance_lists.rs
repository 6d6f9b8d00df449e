//! Lists of puzzle instances, as people write them.

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::{Puzzle, read_list};
use halfway_graphs::text::Text;
use halfway_graphs::tiles::Tiles;

fn read<P: Puzzle>(puzzle: &P, text: &str) -> Result<Vec<String>, String> {
    let list = read_list(puzzle, Text::from_bytes("list.txt", text));
    let instances = list.map_err(|error| error.to_string())?.value.into_iter();
    let shown = instances.map(|each| format!("{}: {}", each.id, puzzle.display(each.query.start)));
    Ok(shown.collect())
}

fn pancakes() -> Pancake {
    Pancake::new(4).unwrap()
}

#[test]
fn every_spelling_of_a_list_reads_alike() {
    for text in [
        "2 0 3 1\n3 2 1 0\n",
        "\u{feff}2\t0\t3\t1 \r\n\r\n3 2 1 0",
        "[2, 0, 3, 1]\n(3,2,1,0)\n",
        "[\n{2, 0, 3, 1},\n{3, 2, 1, 0}\n]\n",
        "2;0;3;1\n;;;\n\"3\",\"2\",\"1\",\"0\"\n",
        "3 1 4 2\n4 3 2 1\n",
        "2.0 0.0 3.0 1.0\n[3. 2. 1. 0.]\n",
        "2.000000e+00 0.000000e+00 3E+00 1e0\n3 2 1 0\n",
        "# two stacks\n2 0 3 1 # the harder: 5 flips\n3 2 1 0\n",
        "0 2 0 3 1\n1 3 2 1 0\n",
        "0: 2 0 3 1\n1 : [4, 3, 2, 1]\n",
        "0. 2 0 3 1\n1) 3 2 1 0\n",
    ] {
        let list = read(&pancakes(), text);
        assert_eq!(list.unwrap(), ["0: 2 0 3 1", "1: 3 2 1 0"], "{text:?}");
    }
}

#[test]
fn ids_are_kept() {
    let list = read(&pancakes(), "9 2 0 3 1\n4 3 2 1 0").unwrap();
    assert_eq!(list, ["9: 2 0 3 1", "4: 3 2 1 0"]);
    for text in [
        "7: (0) 4 1 (1) 3 (2) (3) 2",
        "7 (0) 4, 1 (3) [2] (1) 3",
        "7:( 0 )4 1(1)3(3)2",
    ] {
        let list = read(&Hanoi::new(4).unwrap(), text).unwrap();
        assert_eq!(list, ["7: (0) 4 1 (1) 3 (2) (3) 2"]);
    }
}

fn assert_refused<P: Puzzle>(puzzle: &P, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let error = read(puzzle, text).unwrap_err();
        let expected = format!("list.txt, line {expected}");
        assert!(error.starts_with(&expected), "{text:?} gave {error}");
    }
}

#[test]
fn faults_in_permutations_are_named() {
    let cases = [
        ("0 1 2 3\n\n0 1 1 3", "3: not a permutation: 1 occurs twice"),
        ("1 2 2 4", "1: not a permutation: 2 occurs twice and 3 is"),
        ("0 1 2 4", "1: there is no pancake 4"),
        ("0 1 2 259", "1: there is no pancake 259"),
        ("0 1 2", "1: expected 4 numbers, found 3"),
        ("0 1 2 3 4 5", "1: expected 4 numbers, found 6"),
        ("0 1 -2 3", "1: expected a whole number, found `-2`"),
        ("0 1 2.5 3", "1: expected a whole number, found `2.5`"),
        ("0 1 2 3\n4 0 1 2 3", "2: this line has an id or a number"),
        ("4 0 1 2 3\n0 1 2 3", "2: line 1 begins with an id"),
        (
            "4 0 1 2 3\n4 1 0 2 3",
            "2: the id 4 is already used on line 1",
        ),
        ("#N/A,1,2,3\n0,1,2,3", "1: expected a whole number"),
        ("0 1 25e-1 3", "1: expected a whole number"),
        ("# nothing", "1: the file lists no instance"),
    ];
    assert_refused(&pancakes(), &cases);
    let cases = [
        ("0 1 2 3 4 5 6 7 8 9 10 11 12 13 15 14", "1: unsolvable"),
        (
            "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16",
            "1: there is no tile 16",
        ),
    ];
    assert_refused(&Tiles::<u64>::new(4, 4).unwrap(), &cases);
}

#[test]
fn faults_in_towers_are_named() {
    let cases = [
        ("1: (0) 3 1", "1: disk 2 is missing"),
        ("1: (0) 3 2 1 (1) 2", "1: disk 2 occurs twice"),
        ("1: (0) 3 (0) 2 1", "1: peg 0 occurs twice"),
        ("1: (4) 3 2 1", "1: there is no peg 4"),
        ("1: (0) 4 3 2 1", "1: there is no disk 4"),
        ("1: (0) 2 1 0", "1: there is no disk 0"),
        ("1: (0) 1 2 3", "1: disk 2 lies on the smaller disk 1"),
        ("1: 3 2 1", "1: expected a peg"),
        ("1: (0 3 2 1", "1: expected a whole number"),
    ];
    assert_refused(&Hanoi::new(3).unwrap(), &cases);
}

/// Each instance of an 8-puzzle's list as `ID: START > GOAL = LENGTH`, without spaces in boards.
fn boards(text: &str) -> Vec<String> {
    let puzzle = Tiles::<u64>::new(3, 3).unwrap();
    let list = read_list(&puzzle, Text::from_bytes("list.txt", text));
    let board = |state| puzzle.display(state).replace(' ', "");
    let instances = list.unwrap_or_else(|e| panic!("{text:?}: {e}")).value;
    let shown = instances.iter().map(|each| {
        let (start, goal) = (board(each.query.start), board(each.query.goal));
        format!("{}: {start} > {goal} = {:?}", each.id, each.length)
    });
    shown.collect()
}

#[test]
fn lists_may_have_titles_headers_and_further_columns() {
    for text in [
        "1 2 0 3 4 5 6 7 8 2\n3 1 2 0 4 5 6 7 8 1",
        "0 1 2 0 3 4 5 6 7 8 2\n1 3 1 2 0 4 5 6 7 8 1",
        "0: 1 2 0 3 4 5 6 7 8 2\n1: 3 1 2 0 4 5 6 7 8 1",
        "2 boards (2002)\n\nno initial state      dist  nodes\n 0 1,2,0,3,4,5,6,7,8  2  5\n 1 3,1,2,0,4,5,6,7,8  1  9",
        "no board nodes length\n0 1,2,0,3,4,5,6,7,8 5 2\n1 3,1,2,0,4,5,6,7,8 9 1",
        "start,length\n\"[1, 2, 0, 3, 4, 5, 6, 7, 8]\",2\n\"[3, 1, 2, 0, 4, 5, 6, 7, 8]\",1",
        "length,a,b,c,d,e,f,g,h,i\n2,1,2,0,3,4,5,6,7,8\n1,3,1,2,0,4,5,6,7,8",
        "1 2 0 3 4 5 6 7 8;2\n3 1 2 0 4 5 6 7 8;1",
        "1 2 0 3 4 5 6 7 8,2\nboard,length\n3 1 2 0 4 5 6 7 8,1",
        "# length\tboard\n2\t1 2 0 3 4 5 6 7 8\n1\t3 1 2 0 4 5 6 7 8",
        "type;initial;goal;cstar\ntile;[1, 2, 0, 3, 4, 5, 6, 7, 8];;2\ntile;[3, 1, 2, 0, 4, 5, 6, 7, 8];;1",
    ] {
        let expected = [
            "0: 120345678 > 012345678 = Some(2)",
            "1: 312045678 > 012345678 = Some(1)",
        ];
        assert_eq!(boards(text), expected, "{text:?}");
    }
    for text in [
        "Two boards\n1 2 0 3 4 5 6 7 8\n3 1 2 0 4 5 6 7 8",
        "0 1 2 0 3 4 5 6 7 8 2 5\n1 3 1 2 0 4 5 6 7 8 1 9",
        "board,length\n1 2 0 3 4 5 6 7 8,\n3 1 2 0 4 5 6 7 8,?",
        "1 2 0\n3 4 5\n6 7 8\n\n3 1 2\n0 4 5\n6 7 8",
        "3 3 2\n1 2 _\n3 4 5\n6 7 8\n3 1 2\n. 4 5\n6 7 8",
        "2\n1 2 0 3 4 5 6 7 8\n3 1 2 0 4 5 6 7 8",
        ",0,1,2,3,4,5,6,7,8\n0,1,2,0,3,4,5,6,7,8\n1,3,1,2,0,4,5,6,7,8",
        "\"V1\" \"V2\" \"V3\" \"V4\" \"V5\" \"V6\" \"V7\" \"V8\" \"V9\"\n\"0\" 1 2 0 3 4 5 6 7 8\n\"1\" 3 1 2 0 4 5 6 7 8",
        "board,name\n1 2 0 3 4 5 6 7 8,two moves\n3 1 2 0 4 5 6 7 8,one",
        "3\n1 2 0\n3 4 5\n6 7 8\nPuzzle 2\n[[3, 1, 2],\n [0, 4, 5],\n [6, 7, 8]]",
    ] {
        let expected = [
            "0: 120345678 > 012345678 = None",
            "1: 312045678 > 012345678 = None",
        ];
        assert_eq!(boards(text), expected, "{text:?}");
    }
    let towers = read(&Hanoi::new(2).unwrap(), "id;start;moves\n7;(0) 2 1;3");
    assert_eq!(towers.unwrap(), ["7: (0) 2 1 (1) (2) (3)"]);
}

#[test]
fn a_list_may_state_its_goal() {
    for text in [
        "3 3\nstarting positions:\n1\n2\n3\n4\n5\n6\n7\n0\n8\ngoal positions:\n1\n2\n3\n4\n5\n6\n7\n8\n0",
        "start: 1 2 3 4 5 6 7 0 8\ngoal: 1 2 3 4 5 6 7 8 0",
        "goal,start\n1 2 3 4 5 6 7 8 0,1 2 3 4 5 6 7 0 8",
        "[1,2,3,4,5,6,7,0,8] [1,2,3,4,5,6,7,8,0]",
        "1 2 3 4 5 6 7 0 8 1 2 3 4 5 6 7 8 0",
    ] {
        assert_eq!(
            boards(text),
            ["0: 123456708 > 123456780 = None"],
            "{text:?}"
        );
    }
}

#[test]
fn a_refusal_gives_the_true_cause() {
    let cases = [
        (
            "1 2 0 3 4 5 6 7 8 2\n1 2 0 3 4 5 6 7 7 2",
            "2: not a permutation: 7 occurs twice",
        ),
        (
            "1 2 0 3 4 5 6 7 8 2\n1 2 0 3 4 5 6 7 8",
            "2: this line has 9 cells, but others have 10",
        ),
        (
            "board,length\n1 2 0 3 4 5 6 7 8,two",
            "2: the length must be a whole number",
        ),
        (
            "no board dist\n1 1,0,2,3,4,5 1",
            "2: expected 9 numbers, found 6",
        ),
        (
            "1 0 2 3 4 5 6 7 8 9 10 11",
            "1: expected 9 numbers, found 12",
        ),
        (
            "1 2 0\n3 4 5\n6 7",
            "3: expected 9 numbers in the state that begins on line 1, found 8",
        ),
        (
            "3 3 2\n1 2 0\n3 4 5\n6 7 8",
            "1: this line states 2 instances, but the file has 1",
        ),
        (
            "1 2 5\n3 4 5\n6 7 8",
            "1: not a permutation: 5 occurs twice",
        ),
        (
            "1 2 O 3 4 5 6 7 8\n1 2 0 3 4 5 6 7 8",
            "1: expected a whole number, found `O`",
        ),
    ];
    assert_refused(&Tiles::<u64>::new(3, 3).unwrap(), &cases);
    let fifteen = Tiles::<u64>::new(4, 4).unwrap();
    let refusal = read(&fifteen, "1 2 3 4 5 6 7 8 9 10 11 12 13 14 0 15").unwrap_err();
    assert!(
        refusal.ends_with("14 15 0`, for which set goal = \"blank-last\""),
        "{refusal}"
    );
}
