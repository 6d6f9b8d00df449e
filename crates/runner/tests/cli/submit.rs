//! `halfway submit`, with stand-ins for Slurm's commands. `make test-slurm` uses the real ones.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{SMALL, Sandbox, assert_has, stderr, stdout, straight_rows};

/// Keeps its arguments and its script, as `41.args` and `41.sh` and then as `42.…`.
const SBATCH: &str = r#"#!/bin/sh
if [ -e 41.sh ]; then id=42; else id=41; fi
printf '%s\n' "$@" > $id.args
while IFS= read -r line; do printf '%s\n' "$line"; done > $id.sh
case " $* " in *" --qui"*) exit ;; *" --clusters="*) echo "$id;west" ;; *) echo $id ;; esac
echo "$SLURM_MEM_PER_NODE" > $id.env
"#;

const SCONTROL: &str = "#!/bin/sh\necho 'MaxArraySize            = 4'\n";

fn cluster() -> Sandbox {
    let sandbox = Sandbox::with(SMALL);
    for (name, script) in [("bin/sbatch", SBATCH), ("bin/scontrol", SCONTROL)] {
        sandbox.write(name, script);
        std::fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    sandbox
}

/// Only the sandbox's programs can be found, so a real cluster never gets a job.
fn submit(sandbox: &Sandbox, flags: &str) -> Command {
    let mut command = sandbox.command(&format!("submit x.toml {flags}"));
    command.env("PATH", sandbox.path("bin"));
    command
}

/// Runs a script as a node would, and returns all that it said.
fn start(sandbox: &Sandbox, script: &str, task: u32) -> String {
    let mut shell = sandbox.program("/bin/sh");
    shell.arg(sandbox.path(script)).current_dir("/");
    shell.env("SLURM_ARRAY_TASK_ID", task.to_string());
    let done = shell.assert().success();
    stdout(&done) + &stderr(&done)
}

#[test]
fn the_tasks_add_up_to_a_straight_run() {
    let sandbox = cluster();
    let flags =
        "--out out --shards 3 --at-once 2 --time 1-00 --memory 1GB --partition a,b --jobs 2";
    submit(&sandbox, flags).assert().success();
    let array = sandbox.read("41.args");
    for option in "--array=0-2%2 --time=1-00 --mem=954M --partition=a,b --cpus-per-task=2 --requeue"
        .split(' ')
    {
        assert_has(&array, &format!("{option}\n"));
    }
    assert_has(&sandbox.read("42.args"), "--dependency=afterany:41\n");
    assert!(sandbox.path("out/x/logs").is_dir());

    let too_early = sandbox.halfway("report out/x").code(2);
    assert_has(&stderr(&too_early), "shards 0/3, 1/3, 2/3");
    start(&sandbox, "41.sh", 0);
    start(&sandbox, "41.sh", 2);
    assert_has(&start(&sandbox, "42.sh", 0), "of shard 1/3");
    start(&sandbox, "41.sh", 1);
    assert_has(&start(&sandbox, "41.sh", 1), "0 runs made");
    start(&sandbox, "42.sh", 0);
    assert_eq!(sandbox.rows(), straight_rows(SMALL));
}

#[test]
fn the_report_follows_the_array_to_its_cluster() {
    let sandbox = cluster();
    let mut command = submit(&sandbox, "--shards 9 --sbatch=--clusters=east,west");
    assert_has(&stdout(&command.assert().success()), "Job 41 on west runs");
    let report = sandbox.read("42.args");
    assert!(report.ends_with("--clusters=west\n--dependency=afterany:41\n"));
}

#[test]
fn options_that_would_clash_give_way() {
    let sandbox = cluster();
    let flags = "--shards 2 --memory 1GiB --sbatch=--mem-per-cpu=2G --sbatch=--quiet \
                 --sbatch=--wait-all-nodes=1";
    let mut command = submit(&sandbox, flags);
    command.env("SLURM_MEM_PER_NODE", "5").assert().success();
    for file in ["41.args", "41.sh", "42.args", "42.sh"] {
        let text = sandbox.read(file);
        assert_has(&text, "--mem-per-cpu=2G\n");
        assert!(!text.contains("--mem=") && !text.contains("--quiet"));
    }
    assert_eq!(sandbox.read("41.env"), "\n");
}

#[test]
fn every_flag_that_affects_a_run_reaches_the_tasks() {
    let sandbox = cluster();
    let flags = "--shards 2 --scratch s --cache c --no-cache --memory 1GiB --profile full \
                 --time UNLIMITED --sbatch=--cpus-per-task=8";
    submit(&sandbox, flags).assert().success();
    let script = sandbox.read("41.sh");
    let command = script.lines().last().unwrap();
    for flag in [
        "--jobs=8 ",
        "--no-cache ",
        "--memory=1073741824B ",
        "--profile=full ",
    ] {
        assert_has(command, flag);
    }
    for (flag, folder) in [("--scratch=/", "/s"), ("--cache=/", "/c")] {
        assert!(
            command
                .split(' ')
                .any(|word| word.starts_with(flag) && word.ends_with(folder))
        );
    }
    assert_has(&script, "--time=UNLIMITED\n");
    let report = sandbox.read("42.args");
    assert!(report.contains("--cpus-per-task=1\n") && !report.contains("task=8"));
}

#[test]
fn a_path_stays_text() {
    let sandbox = cluster();
    let out = r#"it's "50%a" #1 $(echo) `echo`; *"#;
    let mut command = submit(&sandbox, "--shards 1 --out");
    command.arg(out).assert().success();
    let directive = r#"/it's \"50%%a\" #1 $(echo) `echo`; */x/logs/%A_%a.log""#;
    assert_has(&sandbox.read("41.sh"), directive);
    start(&sandbox, "41.sh", 0);
    assert!(sandbox.path(out).join("x/runs.csv").is_file());
}

#[test]
fn a_dry_run_needs_no_slurm_and_writes_nothing() {
    let sandbox = Sandbox::with(SMALL);
    let mut command = submit(
        &sandbox,
        "--out out --shards 8 --dry-run --sbatch --qos=low",
    );
    let script = stdout(&command.assert().success());
    assert!(script.starts_with("#!/bin/sh\n#SBATCH "));
    for part in ["\n#SBATCH --array=0-7\n", "--qos=low\n", "afterany"] {
        assert_has(&script, part);
    }
    assert!(!sandbox.path("out").exists());

    let without_slurm = submit(&sandbox, "--out out --shards 8").assert().code(2);
    assert_has(&stderr(&without_slurm), "cannot run sbatch");
}

#[test]
fn mistakes_are_refused_before_anything_is_queued() {
    let sandbox = cluster();
    let refusal =
        |arguments: &[&str]| stderr(&submit(&sandbox, "").args(arguments).assert().code(2));
    assert_has(&refusal(&["--shards=5"]), "MaxArraySize allows arrays of 4");
    assert_has(&refusal(&["--shards=0"]), "--shards");
    for (flag, cause) in [
        ("--time=2h", "expected minutes"),
        ("--partition=a\nb", "control character"),
        ("--out=a\\b", "backslash"),
        ("--sbatch=--array=1", "sets this itself"),
        ("--sbatch=--dep=after:1", "sets this itself"),
        ("--sbatch=--wait", "answer at once"),
        ("--sbatch=--test-only", "answer at once"),
        ("--sbatch=-A x", "one long option"),
    ] {
        assert_has(&refusal(&["--shards=2", flag]), cause);
    }
    sandbox.write("x.toml", SMALL.replace("random = 5", "file = \"gone.txt\""));
    assert_has(&refusal(&["--shards=2"]), "gone.txt");
    assert!(!sandbox.path("41.sh").exists());
}
