//! What halfway does not take on an outside solver's word, and what it does not hold against one.

use super::{STACKS, rival_rows, run};
use crate::support::{Sandbox, assert_has, column, stderr};

const TOWNS: &str = "[[benchmarks]]\ninstances.file = 'trips.csv'\n\
                     domain = { name = 'road', graph = 'towns.csv' }";

/// A solver that runs `setup` once and `each` for every request `q`. `say` prints an answer, and
/// `direct` is the one that goes from the start to the goal in a step.
pub(super) fn alone(setup: &str, each: &str, benchmarks: &str) -> Sandbox {
    let sandbox = Sandbox::with(&format!(
        "algorithms = [{{ name = 'command', label = 'Rival', run = ['python3', 's.py'] }}]\n{benchmarks}"
    ));
    sandbox.write(
        "s.py",
        format!(
            "import json, os, sys, time\n\
             def say(answer): print(json.dumps(answer), flush=True)\n{setup}\n\
             for line in sys.stdin:\n  q = json.loads(line)\n  \
             direct = dict(status='solved', path=[q['start'], q['goal']])\n  {each}\n"
        ),
    );
    sandbox.write("stacks.txt", "1 0 2 3 4\n2 1 0 3 4\n4 3 2 1 0\n");
    sandbox.write(
        "towns.csv",
        "from,to,km\nLeeds,York,38.5\nYork,Hull,61\nLeeds,Hull,103\n",
    );
    sandbox.write("trips.csv", "start,goal\nLeeds,Hull\n");
    sandbox
}

#[test]
fn no_optimum_rests_on_its_word() {
    needs_python!();
    let sandbox = alone("", "say(direct)", TOWNS);
    run(&sandbox).success();
    let row = &rival_rows(&sandbox)[0];
    assert_eq!([&row["cost"], &row["optimal_cost"]], ["103", ""]);
}

#[test]
fn unreachable_is_confirmed_by_a_search_of_ours() {
    needs_python!();
    let sandbox = alone("", "say(dict(status='unreachable'))", TOWNS);
    sandbox.write("trips.csv", "start,goal\nLeeds,Hull\nHull,Leeds\n");
    assert_has(&stderr(&run(&sandbox).code(1)), "no path, but there is one");
    assert_eq!(
        column(&rival_rows(&sandbox), "status"),
        ["error", "unreachable"]
    );
}

#[test]
fn its_start_is_in_no_time_and_under_no_limit_of_a_run() {
    needs_python!();
    let limited = format!("limits.seconds = 2\n{STACKS}");
    let sandbox = alone("time.sleep(2.5)", "say(direct)", &limited);
    run(&sandbox).success();
    assert_eq!(column(&rival_rows(&sandbox), "status"), ["solved"; 3]);
}

#[test]
fn a_program_that_fails_on_a_warm_up_does_without() {
    needs_python!();
    let sandbox = alone("", "int(q['instance']); say(direct)", STACKS);
    run(&sandbox).success();
    assert_eq!(column(&rival_rows(&sandbox), "status"), ["solved"; 3]);
}

#[test]
fn an_answer_that_is_printed_twice_is_an_error() {
    needs_python!();
    let twice = "a = dict(status='timeout'); os.write(1, 2 * (json.dumps(a) + '\\n').encode())";
    let sandbox = alone("", twice, STACKS);
    assert_has(&stderr(&run(&sandbox).code(1)), "more than one line");
    assert_eq!(column(&rival_rows(&sandbox), "status"), ["error"; 3]);

    let late = "say(direct)\n  if q['instance'] == '0': time.sleep(0.3); say(direct)";
    let sandbox = alone("", late, STACKS);
    let said = stderr(&run(&sandbox).code(1));
    assert!(said.contains("more than one line") || said.contains("previous answer again"));
    assert_eq!(rival_rows(&sandbox)[2]["status"], "solved");
}

#[test]
#[cfg(target_os = "linux")]
fn shared_pages_are_counted_once() {
    needs_python!();
    let fork = "kids = [os.fork() or (time.sleep(0.5), os._exit(0)) for _ in range(4)]\n  \
                [os.waitpid(kid, 0) for kid in kids]; say(dict(status='timeout'))";
    let limited = format!("limits.memory = '300MiB'\n{STACKS}first = 1");
    let sandbox = alone("table = b'x' * (100 << 20)", fork, &limited);
    run(&sandbox).success();
    assert_eq!(column(&rival_rows(&sandbox), "status"), ["timeout"]);
}

#[test]
fn a_traceback_is_stored_without_absolute_paths_or_passwords() {
    needs_python!();
    let fail = "raise OSError(os.getcwd() + '/m.bin or https://ann:' + 'hunter' + '2@host/m.bin')";
    let sandbox = alone("", fail, STACKS);
    run(&sandbox).code(1);
    assert_has(&rival_rows(&sandbox)[0]["message"], "File \"…/s.py\"");
    assert_can_be_published(&sandbox);
}

#[test]
fn absolute_paths_in_its_command_line_are_not_stored() {
    needs_python!();
    let sandbox = alone("", "say(direct)", STACKS);
    let script = sandbox.path("s.py").display().to_string();
    let config = sandbox.read("x.toml").replace("label = 'Rival', ", "");
    sandbox.write(
        "x.toml",
        config.replace("'s.py'", &format!("'{script}', '--also={script}'")),
    );
    run(&sandbox).success();
    assert_can_be_published(&sandbox);
}

fn assert_can_be_published(sandbox: &Sandbox) {
    let own_name = sandbox.path("").file_name().unwrap().display().to_string();
    for file in walkdir::WalkDir::new(sandbox.path("out"))
        .into_iter()
        .flatten()
    {
        let text = std::fs::read_to_string(file.path()).unwrap_or_default();
        assert!(
            !text.contains(&own_name) && !text.contains("hunter2"),
            "{file:?}"
        );
    }
}

#[test]
fn a_value_that_json_lacks_is_named() {
    needs_python!();
    for (value, word) in [("nan", "NaN"), ("inf", "Infinity"), ("-inf", "Infinity")] {
        let sandbox = alone(
            "",
            &format!("say(direct | dict(loss=[float('{value}')]))"),
            STACKS,
        );
        assert_has(&stderr(&run(&sandbox).code(1)), &format!("it has `{word}`"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_answer_stays_within_the_budget() {
    needs_python!();
    // After its last answer, the solver notes the most memory that halfway has held.
    let setup = "import atexit\natexit.register(lambda: open('peak.log', 'w').write(\
                 open(f'/proc/{os.getppid()}/status').read().split('VmHWM:')[1].split()[0]))";
    let long = "w = sys.stdout.write; w('{\"trace\":[')\n  \
                for _ in range(250): w('{\"g\":1},' * 10000)\n  \
                w('0],' + json.dumps(direct)[1:] + '\\n'); sys.stdout.flush()";
    let sandbox = alone(setup, long, &format!("{STACKS}first = 1"));
    sandbox.run("--allow-commands --memory 100MiB");
    assert_eq!(column(&rival_rows(&sandbox), "status"), ["solved"]);
    assert!(sandbox.read("peak.log").parse::<u64>().unwrap() < 100 << 10);
}
