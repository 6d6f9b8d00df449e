//! Counts on the papers' own instances, against those of other programs.

use halfway_algorithms::{AStar, Dvcbs, KkAdd, Problem, Search};
use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::wilt2013::Cities;
use halfway_graphs::{Graph, siag2023};
use halfway_heuristics::EuclideanTable;
use halfway_heuristics::pdb::HanoiTables;

/// The other program has real-valued costs.
#[test]
fn a_city_of_wilt_and_ruml_gives_the_counts_of_a_separate_program() {
    let (network, query) = Cities::new(1500, 1500).unwrap().instance(6);
    let table = EuclideanTable::new(&network).unwrap();
    let heuristic = table.heuristic(query);
    let problem = Problem::new(&network, &heuristic, query);
    let astar = AStar::new().solve(problem).unwrap();
    let kkadd = KkAdd::fixed_in_full(1000).solve(problem).unwrap();
    let cost = astar.cost().unwrap() as f64 / network.facts().scale as f64;
    assert!((cost / 68.790_804 - 1.0).abs() < 1e-4, "{cost}");
    for (ours, theirs) in [
        (astar.counts.expanded, 21_226),
        (astar.counts.generated, 127_494),
        (kkadd.counts.expanded, 13_271),
    ] {
        assert!(100 * ours.abs_diff(theirs) < theirs, "{ours} for {theirs}");
    }
}

/// Seven large instances differ, by up to 0.02%.
#[test]
fn leaning_dvcbs_makes_the_necessary_expansions_of_siag_et_al_on_hanoi() {
    let hanoi = Hanoi::new(12).unwrap();
    let tables = HanoiTables::new(&hanoi, &[10, 2]).unwrap();
    let theirs = [
        (0, 131_984),
        (1, 145_686),
        (2, 369_620),
        (3, 41_282),
        (4, 560_420),
        (5, 220_362),
        (6, 232_343),
        (7, 170_161),
        (8, 375_492),
        (9, 196_454),
        (10, 209_403),
        (11, 44_151),
        (12, 6_280),
        (13, 390_779),
        (14, 597_610),
        (15, 240_628),
        (16, 464_592),
        (17, 345_976),
        (18, 45_389),
        (19, 271_784),
        (20, 267_105),
        (21, 725_054),
        (22, 414_389),
        (23, 55_013),
        (24, 48_772),
        (25, 108_129),
        (26, 309_859),
        (27, 249_112),
        (28, 111_274),
        (29, 220_251),
        (30, 386_287),
        (31, 69_106),
        (32, 255_770),
        (33, 300_897),
        (34, 175_674),
        (35, 84_168),
        (36, 62_539),
        (37, 8_183),
        (38, 226_845),
        (39, 94_315),
        (40, 212_614),
        (41, 15_992),
        (42, 156_449),
        (43, 5_540),
        (44, 305_770),
        (45, 173_166),
        (46, 155_268),
        (47, 1_211_752),
        (48, 107_804),
        (49, 21_972),
    ];
    for (number, theirs) in theirs {
        let query = siag2023::hanoi_queries(hanoi).nth(number).unwrap();
        let pdb = tables.heuristic(query);
        let outcome = Dvcbs::new()
            .leaning_forward()
            .solve(Problem::new(&hanoi, &pdb, query));
        let ours = outcome.unwrap().counts.necessary.unwrap();
        assert_eq!(ours, theirs, "instance {number}");
    }
}
