use std::fs;

use halfway_report::{Preprocessing, Status, write_overview};

use crate::kit::{Experiment, solved, stopped};

const TABLE: &str = "[[tables]]\nname = 't'\nmetrics = ['expanded', 'seconds']\n";

fn beside(ours: u64, printed: &str) -> Experiment {
    Experiment::new(TABLE)
        .expanding("B", "A", &[ours, ours])
        .printed(&format!("B,A,expanded,{printed}"))
        .exact()
}

fn verdict(experiment: &Experiment) -> String {
    let cell = experiment.write().cell("A", "expanded");
    format!("{} {}", cell["verdict"], cell["reason"])
        .trim()
        .to_owned()
}

#[test]
fn a_figure_is_compared_at_its_printed_precision() {
    for (ours, printed, expected) in [
        (1_925_501, "\"1,926K\"", "equal"),
        (1_925_499, "\"1,926K\"", "close"),
        (5322, "\"5,322\"", "equal"),
        (5323, "\"5,322\"", "close"),
        (110, "100", "close"),
        (111, "100", "different"),
        (89, "100", "different"),
        (53_140, "53.1,thousands", "equal"),
        (53_160, "53.1,thousands", "close"),
        (30_400_000, "30e3,thousands", "equal"),
        (0, "0", "equal"),
        (1, "0", "different"),
        (4, "< 5", "equal"),
        (9, "< 5", "different"),
        (7, "N/A", "new"),
        (7, "DNF", "new"),
    ] {
        assert_eq!(
            verdict(&beside(ours, printed)),
            expected,
            "{ours} beside {printed}"
        );
    }
}

#[test]
fn other_data_is_not_comparable_even_if_the_figures_agree() {
    let changed = |change: fn(&mut Experiment)| {
        let mut experiment = beside(100, "100");
        change(&mut experiment);
        verdict(&experiment)
    };
    let subset = "not_comparable a subset of the instances";
    assert_eq!(
        changed(|e| e.manifest.benchmarks[0].subset_of = Some(50)),
        subset
    );
    assert_eq!(changed(|e| e.manifest.benchmarks[0].instances = 3), subset);
    assert_eq!(
        changed(|e| e.runs[1].record = stopped(Status::Timeout)),
        subset
    );
    assert_eq!(changed(|e| e.runs.truncate(1)), subset);
    assert!(changed(|e| e.manifest.benchmarks[0].stand_in = Some("X".into())).contains("stand-in"));
    assert!(changed(|e| e.manifest.algorithms[0].altered = true).contains("scaled down"));
    assert!(
        changed(|e| e.manifest.report.not_comparable = Some("secret".into())).ends_with("secret")
    );
}

#[test]
fn a_partial_mean_is_not_new() {
    let experiment = Experiment::new(TABLE).with("B", "A", [solved(5), stopped(Status::Timeout)]);
    assert!(verdict(&experiment.printed("B,A,expanded,N/A")).starts_with("not_comparable"));
}

#[test]
fn times_are_shown_and_never_judged() {
    let written = beside(2280, "1").printed("B,A,seconds,2.28,ms").write();
    written.assert_has("t.md", "2.28 ms (2.28 ms n/c)");
}

#[test]
fn ratios_are_judged_where_the_instances_differ() {
    let written = Experiment::new(&format!(
        "not_comparable = 'unpublished'\n{TABLE}baseline = 'A'\njudge = 'ratio'"
    ))
    .expanding("B", "A", &[1000])
    .expanding("B", "K", &[210])
    .expanding("B", "P", &[900])
    .printed("B,A,expanded,50\nB,K,expanded,10\nB,P,expanded,10,,Q")
    .exact()
    .write();
    written.assert_has("t.md", "**210**, 0.210× (10 · 0.200× ∝ +5.0%)");
    written.assert_has("t.md", "Beside the paper's Q.");
    assert_eq!(written.cell("P", "expanded")["verdict"], "different");
    assert_eq!(written.cell("A", "expanded")["verdict"], "not_comparable");
}

#[test]
fn preprocessing_belongs_to_the_benchmark() {
    let mut experiment = Experiment::new("").expanding("ALT", "A", &[1]);
    experiment.manifest.benchmarks[0].preprocessing = Some(Preprocessing {
        seconds: 1.5,
        bytes: 620_400_000,
    });
    let written = experiment
        .printed("ALT,,preprocessing_seconds,0:02,h:m\nALT,,preprocessing_bytes,0.62,GB")
        .write();
    written.assert_has(
        "preprocessing.md",
        "| ALT | 1.50 s (0:02 h n/c) | 620 MB (0.62 GB =) |",
    );
}

#[test]
fn the_scorecard_counts_each_cell_of_a_paper_once() {
    let experiment = |ours| {
        let mut experiment = beside(100, "1")
            .expanding("B", "C", &[ours, ours])
            .printed("B,A,expanded,100\nB,C,expanded,100");
        experiment.manifest.report.paper = Some("P".into());
        experiment
    };
    let mut subset = experiment(100);
    subset.manifest.name = "part".into();
    subset.manifest.benchmarks[0].subset_of = Some(9);
    let reports = [subset, experiment(500)].map(|experiment| experiment.write().report);
    let folder = tempfile::tempdir().unwrap();
    assert!(
        write_overview(folder.path(), &reports)
            .unwrap()
            .contains("Scorecard")
    );
    let scorecard = fs::read_to_string(folder.path().join("scorecard.csv")).unwrap();
    assert_eq!(
        scorecard.lines().skip(1).collect::<Vec<_>>(),
        ["P,1,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0"]
    );
    let page = fs::read_to_string(folder.path().join("report.html")).unwrap();
    assert!(page.find("Scorecard").unwrap() < page.find("<section").unwrap());
}

#[test]
fn a_mistyped_label_does_not_drop_a_figure_silently() {
    let warned = |rows| beside(1, "1").printed(rows).write().text("report.md");
    assert!(
        warned("B,A,cost,1\nB,a.,expanded,1")
            .contains("\"a.\" are not used: the label here is \"A\"")
    );
    assert!(warned("Other,A,expanded,1").contains("No printed figure"));
    assert!(!warned("B,A,expanded,1\nOther,A,expanded,1").contains("printed figure has"));
}

#[test]
fn a_figure_that_was_cut_off_stands_for_the_values_above_it() {
    for (ours, expected) in [
        (175_900, "equal"),
        (175_000, "equal"),
        (174_900, "close"),
        (176_100, "close"),
    ] {
        let mut experiment = beside(ours, "175,thousands");
        experiment.manifest.report.cut_off = true;
        assert_eq!(verdict(&experiment), expected, "{ours}");
    }
}

#[test]
fn on_other_instances_a_cell_differs_only_beyond_sampling() {
    let sampled = |counts: &[u64]| {
        verdict(
            &Experiment::new(TABLE)
                .expanding("B", "A", counts)
                .printed("B,A,expanded,100"),
        )
    };
    assert_eq!(sampled(&[20, 30, 50, 90, 200, 510]), "inconclusive");
    assert_eq!(sampled(&[140, 145, 150, 150, 155, 160]), "different");
    assert_eq!(sampled(&[150, 150]), "inconclusive");
    assert_eq!(sampled(&[20, 30, 50, 90, 200, 240]), "close");
}

#[test]
fn the_summary_tells_known_causes_from_unexplained_differences() {
    let spec = format!("paper = 'P'\n{TABLE}[[causes]]\ntext = 'Ties.'\nalgorithms = ['A', 'C']");
    let mut experiment = ["A", "C", "D", "E", "F"]
        .into_iter()
        .fold(Experiment::new(&spec), |experiment, label| {
            experiment.expanding("B", label, &[100])
        })
        .printed(
            "B,A,expanded,100\nB,C,expanded,50\nB,D,expanded,50\nB,E,expanded,50\nB,F,expanded,N/A",
        )
        .exact();
    experiment.manifest.printed[2].cause = "A misprint.".into();
    let written = experiment.write();
    assert_eq!(
        ["A", "C", "D", "E"].map(|label| written.cell(label, "expanded")["cause"].clone()),
        ["", "Ties.", "A misprint.", ""]
    );
    for part in [
        "**P does not reproduce:** of 4 comparable figures, 1 is equal, 2 differ for a known cause and 1 differs unexplained.",
        "- 1 figure, of E on B. Unexplained.",
        "we fill 1 cell: F on B (expanded 100).",
    ] {
        written.assert_has("report.md", part);
    }
}
