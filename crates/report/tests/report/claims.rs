use std::fs;

use halfway_report::{Record, Status, write_overview};

use crate::kit::{CsvRow, Experiment, solved, stopped};

fn experiment(claim: &str) -> Experiment {
    let told = Record {
        ceiling: true,
        ..solved(1)
    };
    let silent = Record {
        cost: Some(10),
        counts: halfway_report::Counts::NONE,
        ..Record::default()
    };
    Experiment::new(&format!("[[claims]]\ntext = 'c'\n{claim}"))
        .expanding("X", "A", &[100, 300])
        .expanding("X", "B", &[50, 50])
        .with("X", "L", [solved(10), stopped(Status::Timeout)])
        .with("X", "told", vec![told; 2])
        .with("X", "silent", vec![silent; 2])
        .expanding("Y", "A", &[10, 10])
        .expanding("Y", "B", &[20, 20])
        .printed("X,A,expanded,90\nX,B,expanded,30")
        .exact()
}

/// For each benchmark: its label, the outcome, our value, the paper's, and the remarks.
fn parts(experiment: &Experiment) -> String {
    let part = |row: &CsvRow| {
        let fields = ["benchmark", "outcome", "value", "printed_value", "remarks"]
            .map(|column| &*row[column]);
        fields.join("|").trim_end_matches('|').to_owned()
    };
    let rows = experiment.write().rows("claims.csv");
    rows.iter().map(part).collect::<Vec<_>>().join(" & ")
}

fn judged(claim: &str) -> String {
    parts(&experiment(claim))
}

fn a_over(divisor: &str, rest: &str) -> String {
    judged(&format!(
        "of = {{ benchmark = 'X', algorithm = 'A', metric = 'expanded' }}\nover = {{ {divisor} }}\n{rest}"
    ))
}

#[test]
fn a_claim_holds_or_fails_by_its_bounds() {
    for (divisor, bounds, expected) in [
        ("algorithm = 'B'", "at_least = 4", "X|holds|4|3"),
        ("algorithm = 'B'", "above = 4", "X|fails|4|3"),
        ("algorithm = 'B'", "above = 1\nbelow = 4", "X|fails|4|3"),
        ("metric = 'necessary'", "at_most = 2", "X|holds|2"),
        (
            "benchmark = 'Y'",
            "above = 1",
            "X / Y|holds|20||on different instances",
        ),
        ("best_of = ['A', 'B']", "at_most = 1", "X|fails|4|3"),
        ("worst_of = ['A', 'B']", "at_most = 1", "X|holds|1|1"),
    ] {
        assert_eq!(a_over(divisor, bounds), expected);
    }
}

#[test]
fn a_claim_is_judged_on_each_benchmark() {
    let claim =
        "of = { algorithm = 'B', metric = 'expanded' }\nover = { algorithm = 'A' }\nbelow = 1";
    assert_eq!(judged(claim), "X|holds|0.25|0.333333333 & Y|fails|2");
    assert!(
        judged(&format!("{claim}\nbenchmarks = ['X', 'elsewhere']"))
            .ends_with("elsewhere|not_judged|||not run")
    );
    let written = experiment(&format!("{claim}\npaper = 'a third'\ncause = 'Why.'")).write();
    written.assert_has(
        "claims.md",
        "| X | **holds** | 0.250× | exact | 2–0–0 | a third |",
    );
    written.assert_has("claims.md", "| Y | **fails**<sup>a</sup> | 2× |");
}

#[test]
fn a_claim_on_runs_that_fell_short_is_not_judged() {
    for (divisor, rest, expected) in [
        (
            "algorithm = 'L'",
            "",
            "X|not_judged|||L did not finish (time limit)",
        ),
        (
            "algorithm = 'L'",
            "instances = 'common'",
            "X|inconclusive|10||on 1 of 2 instances; L, 1 of 2: time limit; fewer than 5 instances",
        ),
        ("algorithm = 'absent'", "", "X|not_judged|||not run"),
        (
            "algorithm = 'silent'",
            "",
            "X|not_judged|||silent has no value of `expanded`",
        ),
        (
            "algorithm = 'told', metric = 'seconds'",
            "",
            "X|not_judged|||told ran with a ceiling",
        ),
        (
            "best_of = ['B', 'L']",
            "",
            "X|holds|4|3|L is not the best, though it did not finish",
        ),
    ] {
        assert_eq!(a_over(divisor, &format!("above = 1\n{rest}")), expected);
    }
}

#[test]
fn solving_more_is_a_claim_about_runs_that_fell_short() {
    let claim =
        "of = { algorithm = 'A', metric = 'solved' }\nover = { algorithm = 'L' }\nabove = 1";
    assert_eq!(judged(claim), "X|holds|2");
}

/// A paper's claim that A is below B, on ten instances where it is twice as high.
fn false_claim(metric: &str, divisor: &str) -> Experiment {
    let spec = format!(
        "paper = 'P'\n[[claims]]\ntext = 'c'\nof = {{ algorithm = 'A', metric = '{metric}' }}\nover = {{ {divisor} }}\nbelow = 1"
    );
    Experiment::new(&spec)
        .expanding("X", "A", &[20; 10])
        .expanding("X", "B", &[10; 10])
}

/// The source, the verdict, the outcome, and the scorecard's `claims_fail`.
fn standing(experiment: &Experiment) -> String {
    let written = experiment.write();
    let row = written.rows("claims.csv").remove(0);
    write_overview(
        &written.folder.path().join("all"),
        std::slice::from_ref(&written.report),
    )
    .unwrap();
    let papers = written.rows("all/scorecard.csv");
    let fail = papers.first().map_or("0", |paper| &paper["claims_fail"]);
    format!(
        "{} {} {} {fail}",
        row["source"], row["verdict"], row["outcome"]
    )
}

#[test]
fn a_paper_is_contradicted_only_on_its_own_instances_or_distribution() {
    let changed = |change: fn(&mut Experiment)| {
        let mut experiment = false_claim("expanded", "algorithm = 'B'");
        change(&mut experiment);
        standing(&experiment)
    };
    let (contradicted, not_seen) = ("paper fails fails 1", "paper not_judged not_seen 0");
    assert_eq!(changed(|_| ()), contradicted);
    assert_eq!(changed(|e| *e = e.clone().exact()), contradicted);
    assert_eq!(
        changed(|e| e.manifest.benchmarks[0].subset_of = Some(50)),
        contradicted
    );
    let unfair: [fn(&mut Experiment); 6] = [
        |e| e.manifest.report.claims[0].our_reading = true,
        |e| e.manifest.benchmarks[0].stand_in = Some("S".into()),
        |e| e.manifest.benchmarks[0].altered = true,
        |e| e.manifest.report.not_comparable = Some("other data".into()),
        |e| {
            *e = e.clone().exact();
            e.manifest.benchmarks[0].subset_of = Some(50);
        },
        |e| {
            e.manifest.report.claims[0].instances = Some(halfway_report::spec::Instances::Common);
            e.runs[0].record = stopped(Status::Timeout);
        },
    ];
    for change in unfair {
        assert_eq!(changed(change), not_seen);
    }
    assert_eq!(
        standing(&false_claim("seconds", "algorithm = 'B'")),
        not_seen
    );
    assert_eq!(
        changed(|e| e.manifest.report.paper = None),
        "ours fails fails 0"
    );
}

#[test]
fn the_summary_speaks_of_only_stand_ins_where_there_is_nothing_else() {
    let mut experiment = false_claim("expanded", "algorithm = 'B'");
    experiment.manifest.benchmarks[0].stand_in = Some("S".into());
    experiment
        .write()
        .assert_has("report.html", "P could be tried only on stand-ins");
    let mut experiment = experiment
        .expanding("Y", "A", &[2])
        .expanding("Y", "B", &[1]);
    experiment.manifest.benchmarks[1].subset_of = Some(50);
    experiment.manifest.profile = Some("quick".into());
    let written = experiment.write();
    written.assert_has("report.html", "P is not settled by this run");
    written.assert_has("report.html", "--profile full");
}

#[test]
fn one_rival_refutes_a_claim_to_be_best_and_only_all_confirm_it() {
    let mut experiment = false_claim("expanded", "best_of = ['B', 'absent']");
    assert_eq!(standing(&experiment), "paper fails fails 1");
    experiment.manifest.report.claims[0].below = Some(3.0);
    assert_eq!(parts(&experiment), "X|seen|2||without absent");
}

#[test]
fn claims_on_time_and_our_own_stand_apart() {
    let claim = |source, metric| {
        format!(
            "[[claims]]\ntext = '{source} {metric}'\nsource = '{source}'\nof = {{ algorithm = 'A', metric = '{metric}' }}\nabove = 0\n"
        )
    };
    let spec = claim("ours", "cost") + &claim("paper", "seconds") + &claim("paper", "cost");
    let experiment = Experiment::new(&spec).expanding("X", "A", &[1; 5]);
    let written = experiment.write();
    written.assert_has("claims.md", "paper cost");
    written.assert_has("claims-on-time.md", "paper seconds");
    written.assert_has("claims-of-ours.md", "ours cost");
    written.assert_has("report.md", "## New findings\n\n- ours cost (X: 10).");

    Experiment::new("").write_into(written.folder.path());
    assert!(!fs::exists(written.folder.path().join("claims.csv")).unwrap());
}

#[test]
fn a_claim_that_the_papers_own_figures_miss_is_a_finding_about_the_paper() {
    let misses = |bound| {
        let claim = format!(
            "source = 'paper'\nof = {{ benchmark = 'X', algorithm = 'A', metric = 'expanded' }}\nover = {{ algorithm = 'B' }}\nat_least = {bound}"
        );
        let written = experiment(&claim).write();
        let is_told = written
            .text("report.md")
            .contains("The paper's own figures miss it (X: 3×)");
        assert_eq!(
            written.rows("claims.csv")[0]["printed_misses"],
            is_told.to_string()
        );
        is_told
    };
    // 90 over 30 could be as much as 90.5 over 29.5.
    assert!(!misses(3.05) && misses(3.1));
}
