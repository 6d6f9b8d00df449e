use halfway_report::{Guarantee, Record, Status};

use crate::kit::{Experiment, solved, stopped};

const TABLE: &str = "[[tables]]\nname = 't'\nmetrics = ['expanded']\n";

#[test]
fn a_limit_is_named_in_every_format_and_stays_out_of_the_mean() {
    let written = Experiment::new(&format!("{TABLE}instances = 'own'"))
        .with(
            "B",
            "lucky",
            [solved(10), solved(20), stopped(Status::OutOfMemory)],
        )
        .expanding("B", "steady", &[100, 200, 300])
        .expanding("B", "slow", &[400, 500, 600])
        .write();
    for file in ["t.md", "t.tex", "cells.csv"] {
        written.assert_has(file, "1 of 3: memory limit");
    }
    written.assert_has("report.html", ": memory limit</small>");
    assert!(
        written
            .report
            .to_terminal(80, false)
            .contains("1 of 3: memory")
    );
    written.assert_has("t.md", "| lucky | 15 *1 of 3");
    written.assert_has("t.md", "| steady | **200** |");
    written.assert_has(
        "failures.md",
        "| lucky | memory limit | 1 of 3 | 1,000,000 | 2 |",
    );
}

#[test]
fn common_instances_leave_out_dnf_and_not_applicable() {
    let limit = || stopped(Status::ExpansionLimit);
    let refused = Record {
        message: Some("needs consistency".into()),
        ..stopped(Status::NotApplicable)
    };
    let written = Experiment::new(&format!("{TABLE}instances = 'common'"))
        .with("B", "A", [solved(10), solved(20), solved(30), limit()])
        .with("B", "K", [limit(), solved(2), solved(4), solved(1000)])
        .with("B", "D", [limit(), solved(1), limit(), limit()])
        .with("B", "N", vec![refused; 4])
        .write();
    assert_eq!(
        ["A", "K", "D", "N"].map(|label| written.cell(label, "expanded")["shown"].clone()),
        ["25", "3", "DNF", "N/A"]
    );
    written.assert_has("t.md", "2 in common");
    written.assert_has("t.md", "DNF *3 of 4: expansion limit*");
    written.assert_has("t.md", "Not applicable: needs consistency.");
}

#[test]
fn a_ratio_is_over_the_instances_that_both_finished() {
    let written = Experiment::new(&format!("{TABLE}baseline = 'A'"))
        .expanding("B", "A", &[100, 9000])
        .with("B", "K", [solved(50), stopped(Status::Timeout)])
        .write();
    assert_eq!(written.cell("K", "expanded")["ratio"], "0.5");
}

#[test]
fn missing_runs_are_noticed() {
    let mut experiment = Experiment::new(TABLE)
        .expanding("B", "A", &[1, 2])
        .expanding("B", "C", &[1, 2]);
    experiment.runs.truncate(1);
    let written = experiment.write();
    written.assert_has("t.md", "1 of 2: missing");
    written.assert_has("t.md", "2 of 2: missing");
    written.assert_has("report.html", "it lacks 3 runs");
}

#[test]
fn a_ceiling_never_passes_for_the_plain_algorithm() {
    let written = Experiment::new("[[tables]]\nname = 't'\nmetrics = ['seconds']\nbaseline = 'B'")
        .with(
            "G",
            "A",
            [Record {
                ceiling: true,
                ..solved(10)
            }],
        )
        .expanding("G", "B", &[20])
        .expanding("G", "C", &[30])
        .write();
    written.assert_has("t.md", "| A | 10.0 µs<sup>a</sup> *with ceiling* |");
    let summary = &written.rows("summary.csv")[0];
    assert_eq!(
        [
            &summary["expanded"],
            &summary["seconds"],
            &summary["peak_bytes"]
        ],
        ["10", "", ""]
    );
}

#[test]
fn a_cover_is_never_the_best() {
    let mut experiment = Experiment::new("")
        .expanding("B", "A", &[80])
        .expanding("B", "C", &[60])
        .expanding("B", "MVC", &[20]);
    experiment.manifest.algorithms[2].lower_bound = true;
    let written = experiment.write();
    written.assert_has("means.md", "| MVC |  |  | 10 |");
    written.assert_has("means.md", "| **60** | **30** |");
}

#[test]
fn a_stand_in_is_labelled_wherever_it_appears() {
    let mut experiment = Experiment::new("").expanding("Roads", "A", &[5, 6]).with(
        "Roads",
        "C",
        [solved(3), stopped(Status::Timeout)],
    );
    experiment.manifest.benchmarks[0].stand_in = Some("New York".into());
    let written = experiment.write();
    assert!(written.names().len() > 10);
    // A PDF has its caption in the LaTeX file beside it.
    for name in written
        .names()
        .iter()
        .filter(|name| !name.starts_with('.') && !name.contains(".pdf"))
    {
        written.assert_has(name, "New York");
    }
}

#[test]
fn errors_are_taken_from_an_optimal_run_of_the_same_instance() {
    let exact = |cost| Record {
        cost: Some(cost),
        scale: 2,
        ..solved(1)
    };
    let loose = |cost| Record {
        guarantee: Some(Guarantee {
            alpha: 1.0,
            beta: 41,
        }),
        ..exact(cost)
    };
    let written = Experiment::new("")
        .with("B", "loose", [loose(220), loose(400)])
        .with("B", "A", [exact(200), exact(400)])
        .write();
    written.assert_has("errors.md", "| loose | (1, 20.5) | 5% | 10% | 10 |");
}

#[test]
fn instances_with_no_path_are_counted_wherever_the_benchmark_appears() {
    let pathless = || Record {
        status: Status::Unreachable,
        cost: None,
        ..solved(2)
    };
    let records = || [solved(10), pathless(), pathless(), pathless()];
    let spec = "[[claims]]\ntext = 'c'\nof = { algorithm = 'A', metric = 'cost' }\nabove = 1\n\
                [[comparisons]]\nname = 'duel'\nalgorithms = ['A', 'C']";
    let written = Experiment::new(spec)
        .with("B", "A", records())
        .with("B", "C", records())
        .write();
    let is_page = |name: &&String| {
        name.rsplit_once('.')
            .is_some_and(|(_, kind)| ["md", "tex", "html", "svg"].contains(&kind))
    };
    for name in written.names().iter().filter(is_page) {
        written.assert_has(name, "3 with no path");
    }
    written.assert_has("means.md", "| A | 10 *mean of 1* | 4 |");
    written.assert_has("report.md", "B: 3 of 4 instances had no path");
    assert_eq!(written.cell("A", "cost")["unreachable"], "3");
}

#[test]
fn a_count_that_was_not_given_is_empty_and_never_zero() {
    let record = Record {
        cost: Some(10),
        counts: halfway_report::Counts {
            generated: Some(7),
            ..halfway_report::Counts::NONE
        },
        nanoseconds: 5,
        ..Record::default()
    };
    let stored = serde_json::to_string(&record).unwrap();
    assert!(stored.contains(r#""expanded":null"#) && stored.contains(r#""reopened":null"#));
    assert_eq!(serde_json::from_str::<Record>(&stored).unwrap(), record);

    let written = Experiment::new("")
        .with(
            "B",
            "Rival",
            [
                record,
                Record {
                    status: Status::Timeout,
                    ..Record::default()
                },
            ],
        )
        .expanding("B", "A", &[8, 8])
        .write();
    for file in ["runs.csv", "summary.csv"] {
        let row = written.rows(file).remove(0);
        for column in [
            "expanded",
            "reopened",
            "heuristic_calls",
            "peak_bytes",
            "stored",
            "incumbents",
        ] {
            assert_eq!(row[column], "", "{file}: {column}");
        }
        assert_eq!(row["generated"], "7");
    }
    assert_eq!(written.cell("Rival", "expanded")["value"], "");
    for name in written.names() {
        assert!(
            !written.text(&name).replace(',', "").contains("184467"),
            "{name}"
        );
    }
}
