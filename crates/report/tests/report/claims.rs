use halfway_report::{Record, Status};

use crate::kit::{Experiment, solved, stopped};

/// The verdict, our values and the paper's.
fn judged(claim: &str) -> String {
    let text = Experiment::new(&format!("[[claims]]\ntext = 'c'\n{claim}"))
        .expanding("X", "A", &[100, 300])
        .expanding("X", "B", &[50, 50])
        .with("X", "L", [solved(10), stopped(Status::Timeout)])
        .with(
            "X",
            "told",
            vec![
                Record {
                    ceiling: true,
                    ..solved(1)
                };
                2
            ],
        )
        .expanding("Y", "A", &[10, 10])
        .expanding("Y", "B", &[20, 20])
        .printed("X,A,expanded,90\nX,B,expanded,30")
        .write()
        .text("claims.md");
    let cells: Vec<_> = text
        .lines()
        .nth(4)
        .unwrap()
        .trim_matches(['|', ' '])
        .split(" | ")
        .collect();
    [&cells[1..2], &cells[3..]]
        .concat()
        .join(" | ")
        .replace('*', "")
}

fn a_over(divisor: &str, rest: &str) -> String {
    judged(&format!(
        "of = {{ benchmark = 'X', algorithm = 'A', metric = 'expanded' }}\nover = {{ {divisor} }}\n{rest}"
    ))
}

#[test]
fn a_claim_holds_or_fails_by_its_bounds() {
    assert_eq!(
        a_over("algorithm = 'B'", "at_least = 4"),
        "holds | X: 4× | 3×"
    );
    assert_eq!(
        a_over("algorithm = 'B'", "above = 4\npaper = 'five'"),
        "fails | X: 4× | five"
    );
    assert_eq!(
        a_over("algorithm = 'B'", "above = 1\nbelow = 4"),
        "fails | X: 4× | 3×"
    );
    assert_eq!(
        a_over("metric = 'necessary'", "at_most = 2"),
        "holds | X: 2×"
    );
    assert_eq!(a_over("benchmark = 'Y'", "above = 1"), "holds | X / Y: 20×");
    assert_eq!(
        a_over("best_of = ['A', 'B']", "at_most = 1"),
        "fails | X: 4× | 3×"
    );
}

#[test]
fn a_claim_must_hold_on_each_benchmark() {
    let claim =
        "of = { algorithm = 'B', metric = 'expanded' }\nover = { algorithm = 'A' }\nbelow = 1";
    assert_eq!(
        judged(claim),
        "fails | X: 0.250×; Y: 2× (fails) | X: 0.333×"
    );
    assert!(
        judged(&format!("{claim}\nbenchmarks = ['X', 'elsewhere']"))
            .starts_with("cannot be judged")
    );
}

#[test]
fn a_claim_on_runs_that_fell_short_is_not_judged() {
    assert_eq!(
        a_over("algorithm = 'L'", "above = 1"),
        "cannot be judged | X: L did not finish (time limit)"
    );
    assert_eq!(
        a_over("algorithm = 'L'", "above = 1\ninstances = 'common'"),
        "holds | X: 10× on 1 instance"
    );
    assert_eq!(
        a_over("algorithm = 'absent'", "above = 1"),
        "cannot be judged | X: not run"
    );
    assert_eq!(
        a_over("algorithm = 'told', metric = 'seconds'", "above = 1"),
        "cannot be judged | X: told ran with a ceiling"
    );
}

#[test]
fn solving_more_is_a_claim_about_runs_that_fell_short() {
    let claim =
        "of = { algorithm = 'A', metric = 'solved' }\nover = { algorithm = 'L' }\nabove = 1";
    assert_eq!(judged(claim), "holds | X: 2×");
}
