//! When an outside solver's stored runs are used again.

use super::trust::alone;
use super::{STACKS, rival_rows, run};
use crate::support::{Sandbox, assert_has, column, stderr, stdout};

#[track_caller]
fn assert_makes(sandbox: &Sandbox, runs: &str) {
    assert_has(&stdout(&run(sandbox).success()), &format!(": {runs} made"));
}

#[test]
fn an_edit_to_any_source_under_the_configs_folder_repeats_its_runs() {
    needs_python!();
    for words in ["'s.py'", "'-m', 's'"] {
        let each = "say(direct | dict(expanded=lib.method.COUNT))";
        let sandbox = alone("import lib.method", each, STACKS);
        sandbox.write("x.toml", sandbox.read("x.toml").replace("'s.py'", words));
        sandbox.write("lib/method.py", "COUNT = 100");
        assert_makes(&sandbox, "3 runs");
        let checksum = || sandbox.manifest()["checksums"]["Rival: lib/method.py"].clone();
        let first = checksum();
        sandbox.write("notes.txt", "no source");
        sandbox.write("env/pyvenv.cfg", "");
        sandbox.write("env/installed.py", "");
        assert_makes(&sandbox, "0 runs");
        // Its answers stay the same, so only the file shows this.
        sandbox.write("lib/method.py", "COUNT = 100  # edited");
        assert_makes(&sandbox, "3 runs");
        assert!(first.is_string() && checksum() != first);
    }
}

#[test]
fn files_that_it_writes_repeat_nothing_until_somebody_else_changes_them() {
    needs_python!();
    let setup = "for name in ('made.py', 'old.log', 'new.log'): print('#', time.time(), file=open(name, 'a'), flush=True)";
    let sandbox = alone(setup, "say(direct)", STACKS);
    let config = sandbox.read("x.toml");
    sandbox.write(
        "x.toml",
        config.replace("'s.py'", "'s.py', 'old.log', '--log=new.log'"),
    );
    sandbox.write("old.log", "from another day");
    assert_makes(&sandbox, "3 runs");
    assert_makes(&sandbox, "0 runs");
    assert_makes(&sandbox, "0 runs");
    sandbox.write("made.py", "# the user's now");
    assert_makes(&sandbox, "3 runs");
}

#[test]
fn another_answer_to_its_quickest_run_repeats_all_of_them() {
    needs_python!();
    let each = "say(direct | dict(expanded=int(open('.installed').read())))";
    let sandbox = alone("", each, STACKS);
    sandbox.write(".installed", "100");
    assert_makes(&sandbox, "3 runs");
    let rows = sandbox.read("out/x/runs.csv");
    assert_makes(&sandbox, "0 runs");
    assert_eq!(sandbox.read("out/x/runs.csv"), rows);

    // The run that is left out meanwhile must not come back with its old count.
    let config = sandbox.read("x.toml");
    sandbox.write("x.toml", format!("{config}first = 2"));
    sandbox.write(".installed", "7");
    assert_has(&stderr(&run(&sandbox).success()), "differently");
    sandbox.write("x.toml", config);
    assert_makes(&sandbox, "1 run");
    sandbox.halfway("report out/x").success();
    assert_eq!(column(&rival_rows(&sandbox), "expanded"), ["7"; 3]);
    sandbox.run("--allow-commands --force");
    assert_makes(&sandbox, "0 runs");
}

#[test]
fn a_crash_is_tried_again() {
    needs_python!();
    let each = "q['instance'] == '1' and open('.installed'); say(direct)";
    let sandbox = alone("", each, STACKS);
    run(&sandbox).code(1);
    sandbox.write(".installed", "");
    assert_makes(&sandbox, "1 run");
    assert_eq!(column(&rival_rows(&sandbox), "status"), ["solved"; 3]);
}
