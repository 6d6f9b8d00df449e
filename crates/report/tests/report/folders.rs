//! A report destroys only what it wrote.

use std::fs;

use halfway_report::{OutputFolder, Report, check_overview_folder, write_overview};
use tempfile::tempdir;

use crate::kit::Experiment;

fn with_table(name: &str) -> Experiment {
    let spec = format!("[[tables]]\nname = '{name}'\nmetrics = ['cost']");
    Experiment::new(&spec).expanding("B", "A", &[1])
}

#[test]
fn stale_tables_go_and_edited_ones_are_set_aside() {
    let written = with_table("old").write();
    let folder = written.folder.path();
    for name in ["notes.md", "old.tex", "new.md", "runs.csv"] {
        fs::write(folder.join(name), "mine").unwrap();
    }
    let report = with_table("new").write_into(folder);
    let line = report.set_aside().unwrap();
    assert!(
        line.contains("set-aside/files-1") && line.contains("old.tex"),
        "{line}"
    );
    for name in ["old.tex", "new.md", "runs.csv"] {
        assert_eq!(written.text(&format!("set-aside/files-1/{name}")), "mine");
    }
    let mut names = written.names();
    names.retain(|name| {
        !name.starts_with("solved") && (name.contains(".md") || name.contains(".tex"))
    });
    assert_eq!(names, ["new.md", "new.tex", "notes.md", "report.md"]);
    assert_eq!(with_table("newer").write_into(folder).set_aside(), None);
}

#[test]
fn a_folder_of_the_users_is_refused_only_if_a_file_would_be_replaced() {
    let experiment = with_table("t");
    for (name, is_refused) in [
        ("report.md", true),
        ("t.tex", true),
        ("solved-b.svg", true),
        ("manifest.json", true),
        ("graph.csv", false),
        ("thesis.tex", false),
    ] {
        let folder = tempdir().unwrap();
        fs::write(folder.path().join(name), r#"{"format": 1}"#).unwrap();
        let checked = Report::check_folder(folder.path(), &experiment.manifest);
        assert_eq!(checked.is_err(), is_refused, "{name}");
        let written = Report::write(folder.path(), &experiment.manifest, experiment.runs.clone());
        assert_eq!(written.is_err(), is_refused, "{name}");
        assert_eq!(
            fs::read(folder.path().join(name)).unwrap(),
            br#"{"format": 1}"#
        );
        assert_eq!(
            fs::read_dir(folder.path()).unwrap().count() == 1,
            is_refused
        );
    }
}

#[test]
fn a_folder_of_an_earlier_release_opens_and_loses_nothing() {
    let written = with_table("old").write();
    let folder = written.folder.path();
    fs::remove_file(folder.join(".halfway-report")).unwrap();
    fs::write(folder.join(".report-files"), "old.md\nold.tex\n").unwrap();
    let old = written.text("old.md");
    with_table("new").write_into(folder);
    assert_eq!(written.text("set-aside/files-1/old.md"), old);
    assert!(!folder.join("old.md").exists());
    assert_eq!(with_table("new").write_into(folder).set_aside(), None);
}

#[test]
fn a_list_reaches_nothing_outside_its_folder() {
    let root = tempdir().unwrap();
    let folder = root.path().join("out");
    fs::create_dir(&folder).unwrap();
    fs::write(root.path().join("mine"), "mine").unwrap();
    fs::write(folder.join(".halfway-export"), "0  ../mine\n").unwrap();
    assert_eq!(
        OutputFolder::open(&folder, "export")
            .unwrap()
            .finish()
            .unwrap(),
        None
    );
    assert!(root.path().join("mine").exists());
}

#[test]
fn the_overview_keeps_a_users_scorecard() {
    let (folder, reports) = (tempdir().unwrap(), [with_table("t").write().report]);
    let scorecard = folder.path().join("scorecard.md");
    fs::write(&scorecard, "mine").unwrap();
    assert!(check_overview_folder(folder.path()).is_err());
    assert!(write_overview(folder.path(), &reports).is_err());
    assert_eq!(fs::read(&scorecard).unwrap(), b"mine");

    fs::remove_file(&scorecard).unwrap();
    write_overview(folder.path(), &reports).unwrap();
    // As an earlier release left it, but for an edit.
    fs::remove_file(folder.path().join(".halfway-overview")).unwrap();
    fs::write(&scorecard, "edited").unwrap();
    assert!(
        write_overview(folder.path(), &reports)
            .unwrap()
            .contains("set-aside/files-1")
    );
    let kept = folder.path().join("set-aside/files-1/scorecard.md");
    assert_eq!(fs::read(kept).unwrap(), b"edited");
}

#[test]
fn a_copy_of_an_experiment_is_scored_under_its_own_folder() {
    let spec = "paper = 'P'\nown_instances = ['B']\n\
                [[claims]]\ntext = 'few'\nof = { algorithm = 'A', metric = 'expanded' }\nbelow = 5";
    let root = tempdir().unwrap();
    let reports = [("old", 9), ("test", 1)].map(|(folder, count)| {
        (Experiment::new(spec).expanding("B", "A", &[count])).write_into(&root.path().join(folder))
    });
    write_overview(root.path(), &reports).unwrap();
    let rows = fs::read_to_string(root.path().join("scorecard.csv")).unwrap();
    assert!(rows.contains("\nP,0,0,0,0,0,1,0,0"), "{rows}");
    assert!(rows.contains("\nP (in old),0,0,0,0,0,0,1,0"), "{rows}");
}
