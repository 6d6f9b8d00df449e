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
