use std::fs;

use halfway_report::{Record, Report, Status, write_overview};

use crate::kit::{Experiment, solved, stopped};

#[test]
fn runs_have_the_promised_columns_order_and_exact_costs() {
    let halves = Record {
        id: Some("arena:7".into()),
        cost: Some(739),
        scale: 2,
        ..solved(5)
    };
    let written = Experiment::new("")
        .with("B", "A", [halves, stopped(Status::Timeout)])
        .expanding("B", "C", &[1, 2])
        .write();
    let text = written.text("runs.csv");
    let starts = [
        "benchmark,algorithm,instance,status,cost,expanded,necessary,generated,reopened,heuristic_calls,seconds,peak_bytes,",
        "B,A,arena:7,solved,369.5,5,2,0,0,0,0.000005,,",
        "B,C,0,solved,10,",
        "B,A,1,timeout,,1000000,,",
        "B,C,1,",
    ];
    assert_eq!(text.lines().count(), starts.len());
    for (line, start) in text.lines().zip(starts) {
        assert!(line.starts_with(start), "{line}");
    }
}

#[test]
fn the_same_runs_give_the_same_bytes_in_any_order() {
    let counts: Vec<u64> = (0..60).map(|i| i * i * 7919 % 1009).collect();
    let mut experiment = Experiment::new("")
        .expanding("B", "A", &counts)
        .expanding("B", "C", &[9; 60]);
    let first = experiment.write();
    experiment
        .runs
        .sort_by_key(|run| std::cmp::Reverse(run.instance));
    let second = experiment.write();
    assert_eq!(first.names(), second.names());
    for name in first.names() {
        assert_eq!(first.text(&name), second.text(&name), "{name}");
    }
    experiment.manifest.seed += 1;
    let [one, other] = [first, experiment.write()].map(|written| written.cell("A", "expanded"));
    assert_eq!(one["median"], other["median"]);
    assert_ne!(one["low"], other["low"]);
}

#[test]
fn an_experiment_without_runs_has_a_report() {
    let written = Experiment::new("").write();
    assert_eq!(written.rows("runs.csv").len(), 0);
    written.assert_has("report.html", "<h1>test</h1>");
}

#[test]
fn faults_are_errors_that_name_their_cause() {
    let mut experiment = Experiment::new("").expanding("B", "A", &[1]);
    let written = experiment.write();
    let write = |experiment: &Experiment, name| {
        Report::write(
            &written.folder.path().join(name),
            &experiment.manifest,
            experiment.runs.clone(),
        )
        .unwrap_err()
        .to_string()
    };
    assert!(write(&experiment, "report.html").contains("report.html"));
    experiment.runs[0].algorithm = 7;
    assert!(write(&experiment, "other").contains("not in the manifest"));
}

#[test]
fn a_wide_table_is_cut_to_the_terminal() {
    let table = Experiment::new("[[tables]]\nname = 't'\nmetrics = ['expanded', 'necessary']");
    let experiment = (0..9).fold(table, |experiment, at| {
        experiment.expanding(&format!("bench{at}"), "A", &[1_000_000])
    });
    let text = experiment.write().report.to_terminal(60, false);
    assert!(
        text.lines().all(|line| line.chars().count() <= 60),
        "{text}"
    );
    assert_eq!(text.matches("1,000,000").count(), 9);
}

#[test]
fn the_overview_leaves_out_plots_to_stay_under_a_megabyte() {
    let report = Experiment::new("")
        .expanding("B", "A", &[1])
        .expanding("B", "C", &[9])
        .write()
        .report;
    let folder = tempfile::tempdir().unwrap();
    let page = |copies| {
        write_overview(folder.path(), &vec![report.clone(); copies]).unwrap();
        fs::read_to_string(folder.path().join("report.html")).unwrap()
    };
    assert_eq!(page(2).matches("<svg").count(), 6);
    let crowded = page(170);
    assert!(
        (900_000..1_000_000).contains(&crowded.len()),
        "{}",
        crowded.len()
    );
    assert!(crowded.contains("own report"));
}
