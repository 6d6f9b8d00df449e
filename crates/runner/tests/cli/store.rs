//! Stored runs outlive damage, upgrades and folders that cannot be written.

use std::fs;

use crate::support::{SMALL, Sandbox, assert_has, column, in_crate, read_csv, stderr, stdout};

#[test]
fn a_changed_count_is_noticed_and_run_again() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    let (expected, file) = (sandbox.rows(), &sandbox.record_files()[0]);
    let text = fs::read_to_string(file).unwrap();
    fs::write(file, text.replacen("\"cost\":", "\"cost\":9", 1)).unwrap();
    let said = stderr(&sandbox.halfway("report out/x").success());
    assert_has(&said, "skipped 1 damaged line");
    assert_has(&said, "missing: 1 of 24 runs");
    assert_has(&sandbox.run(""), "1 run made");
    assert_eq!(sandbox.rows(), expected);

    let plan = sandbox.read("out/x/plan.json");
    sandbox.write("out/x/plan.json", plan.replace("stacks", "stacjs"));
    let refusal = stderr(&sandbox.halfway("report out/x").code(2));
    assert_has(&refusal, "fails its checksum");
    assert_has(&sandbox.run(""), "0 runs made");
}

#[test]
fn an_earlier_builds_runs_stay_one_report_away() {
    let sandbox = Sandbox::with(SMALL);
    for name in ["plan.json", "records/000001.jsonl"] {
        let bytes = fs::read(in_crate("tests/cli/fixtures/format-1").join(name)).unwrap();
        sandbox.write(&format!("out/x/{name}"), bytes);
    }
    sandbox.halfway("report out/x").success();
    let before = sandbox.read("out/x/runs.csv");

    let earlier = "out/x/earlier-builds/0.1.0+aa90e5c876f217b5";
    let upgraded = sandbox.halfway("run x.toml --out out").success();
    assert_has(&stderr(&upgraded).replace('\\', "/"), earlier);
    assert_eq!(sandbox.rows().len(), 24);
    for flags in ["", "--force"] {
        sandbox.run(flags);
        sandbox.halfway(&format!("report {earlier}")).success();
        assert_eq!(sandbox.read(&format!("{earlier}/runs.csv")), before);
    }
}

#[test]
fn a_report_elsewhere_writes_nothing_to_the_stored_folder() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    // Permissions would not stop the superuser.
    for name in ["plan.json", "records/000001.jsonl"] {
        sandbox.write(
            &format!("kept/x/{name}"),
            sandbox.read(&format!("out/x/{name}")),
        );
    }
    sandbox.write("kept/x/.locks", "");
    assert_has(&stderr(&sandbox.halfway("report kept/x").code(2)), "--out");
    for (folder, out) in [("kept/x", "one"), ("kept", "all")] {
        sandbox
            .halfway(&format!("report {folder} --out {out}"))
            .success();
        let rows = read_csv(&sandbox.path(&format!("{out}/x/runs.csv")));
        assert_eq!(column(&rows, "status"), ["solved"; 24]);
    }
    assert!(sandbox.path("all/report.html").is_file());
    let entries = |folder| fs::read_dir(sandbox.path(folder)).unwrap().count();
    assert_eq!([entries("kept"), entries("kept/x")], [1, 3]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_to_standard_output_is_an_error() {
    use assert_cmd::assert::OutputAssertExt;

    let sandbox = Sandbox::with(SMALL);
    for arguments in ["list", "--help", "run x.toml --out out"] {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        let failed = sandbox.command(arguments).stdout(full).assert().code(2);
        assert_has(&stderr(&failed), "standard output");
    }
    assert_eq!(sandbox.rows().len(), 24);

    let (reader, closed) = std::io::pipe().unwrap();
    drop(reader);
    sandbox.command("list").stdout(closed).assert().success();
}

#[test]
fn the_cache_lists_and_clears_its_own_files_alone() {
    let sandbox = Sandbox::with(SMALL);
    let said = |arguments| stdout(&sandbox.halfway(arguments).success());
    assert_has(&said("cache list"), "holds 0 files");
    sandbox.run("");
    let foreign = "cache/thesis-0123456789abcdef0123456789abcdef";
    sandbox.write(foreign, "a long text of somebody's own. ".repeat(9));
    // A file that the test has made has the permissions that the umask allows.
    let usual = fs::metadata(sandbox.path(foreign)).unwrap().permissions();
    for entry in fs::read_dir(sandbox.path("cache")).unwrap() {
        assert_eq!(entry.unwrap().metadata().unwrap().permissions(), usual);
    }
    assert_eq!(said("cache list").matches("hanoi-").count(), 2);
    assert_has(&said("cache clear"), "cleared of 2 files");
    assert_eq!(fs::read_dir(sandbox.path("cache")).unwrap().count(), 1);
    assert!(sandbox.path(foreign).is_file());
}

#[test]
fn a_report_never_replaces_rows_whose_records_are_gone() {
    let sandbox = Sandbox::with(SMALL);
    for shard in ["0/2", "1/2"] {
        sandbox.run(&format!("--shard {shard}"));
    }
    let (before, files) = (sandbox.read("out/x/runs.csv"), sandbox.record_files());
    fs::rename(sandbox.path("out/x/records"), sandbox.path("away")).unwrap();
    assert_has(
        &stderr(&sandbox.halfway("report out/x").code(2)),
        "none of its runs",
    );
    assert_eq!(sandbox.read("out/x/runs.csv"), before);

    fs::rename(sandbox.path("away"), sandbox.path("out/x/records")).unwrap();
    fs::remove_file(&files[0]).unwrap();
    assert_has(
        &stderr(&sandbox.halfway("report out/x").success()),
        "no longer stored",
    );
    assert_eq!(sandbox.read("out/x/set-aside/1/runs.csv"), before);
}

#[test]
fn force_moves_nothing_in_a_folder_of_a_later_format() {
    for name in ["out/x/plan.json", "out/x/records/000001.jsonl"] {
        let sandbox = Sandbox::with(SMALL);
        sandbox.run("");
        sandbox.write(
            name,
            sandbox
                .read(name)
                .replacen("\"format\":3", "\"format\":99", 1),
        );
        let refused = sandbox.halfway("run x.toml --out out --force").code(2);
        assert_has(&stderr(&refused), "format 99");
        assert!(!sandbox.path("out/x/set-aside").exists());
    }
}

#[test]
fn runs_that_an_earlier_build_set_aside_do_not_come_back() {
    let sandbox = Sandbox::with(SMALL);
    let fixture =
        |name| fs::read_to_string(in_crate("tests/cli/fixtures/format-1").join(name)).unwrap();
    let records = fixture("records/000001.jsonl");
    for folder in ["out/x", "out/x/set-aside/1"] {
        sandbox.write(&format!("{folder}/plan.json"), fixture("plan.json"));
    }
    sandbox.write("out/x/set-aside/1/records/000001.jsonl", &records);
    // That build was interrupted before its last run, after `--force`.
    let last_run = records.trim_end().rfind('\n').unwrap();
    sandbox.write("out/x/records/000001.jsonl", &records[..=last_run]);
    let earlier = "out/x/earlier-builds/0.1.0+aa90e5c876f217b5";
    for flags in ["", "--force"] {
        sandbox.run(flags);
        sandbox.halfway(&format!("report {earlier}")).success();
        assert_eq!(
            read_csv(&sandbox.path(&format!("{earlier}/runs.csv"))).len(),
            3
        );
    }
}

#[test]
fn two_copies_of_an_experiment_are_not_reported_together() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    fs::rename(sandbox.path("out/x"), sandbox.path("out/x-old")).unwrap();
    sandbox.run("");
    assert_has(&stderr(&sandbox.halfway("report out").code(2)), "both hold");
    assert!(!sandbox.path("out/report.html").exists());
}

#[test]
fn a_drawing_replaces_only_an_unedited_drawing() {
    let sandbox = Sandbox::new();
    for file in ["a.svg", "a.png", "a.html"] {
        let draw = format!("solve --domain grid:width=20,height=20 --draw {file}");
        sandbox.halfway(&draw).success();
        sandbox.halfway(&format!("{draw} --seed 2")).success();
        let mut edited = fs::read(sandbox.path(file)).unwrap();
        edited[50] ^= 1;
        sandbox.write(file, &edited);
        assert_has(
            &stderr(&sandbox.halfway(&draw).code(2)),
            "would be replaced",
        );
        assert_eq!(fs::read(sandbox.path(file)).unwrap(), edited);
    }
}

#[test]
fn a_folder_of_results_holds_no_absolute_path_and_no_host_name() {
    let sandbox = Sandbox::new();
    let root = sandbox.path("").to_str().unwrap().replace('\\', "/");
    sandbox.write(
        "in/towns.csv",
        "from,to,km\nLeeds,York,38.5\nYork,Hull,61\n",
    );
    sandbox.write(
        "in/trips.csv",
        "from,to\nLeeds,Hull\nHull,Leeds\nYork,Leeds\n",
    );
    sandbox.write(
        "x.toml",
        format!(
            "algorithms = ['astar']\n[[benchmarks]]\ninstances = {{ file = 'in/trips.csv' }}\n\
             domain = {{ name = 'road', graph = '{root}in/towns.csv' }}\n"
        ),
    );
    let arguments = [
        "run".to_owned(),
        format!("{root}x.toml"),
        format!("--out={root}out"),
    ];
    assert!(
        sandbox
            .command("")
            .args(arguments)
            .output()
            .unwrap()
            .status
            .success()
    );
    let folder = root.trim_end_matches('/').rsplit('/').next().unwrap();
    for entry in walkdir::WalkDir::new(sandbox.path("out"))
        .into_iter()
        .flatten()
    {
        let bytes = fs::read(entry.path()).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        assert!(!text.contains(folder), "{}: {text}", entry.path().display());
    }
    assert!(sandbox.manifest()["host"].get("name").is_none());
    assert!(
        sandbox.manifest()["checksums"]
            .get("in/towns.csv")
            .is_some()
    );
}
