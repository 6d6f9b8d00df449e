//! A fault of the surroundings is never stored as an algorithm's result.

use crate::support::{Sandbox, assert_has, column, stderr};

#[test]
fn a_scratch_folder_that_fails_stores_nothing_and_the_next_call_goes_on() {
    let sandbox = Sandbox::with(
        "algorithms = [{ name = 'pem-bae', disk = '1GiB' }]\nlimits = { memory = '6MiB' }\n\
         [[benchmarks]]\ndomain = { name = 'pancake', size = 11 }\nheuristic = 'zero'\n\
         instances = { random = 1 }",
    );
    let failed = sandbox
        .halfway("run x.toml --out out --scratch nowhere")
        .code(2);
    assert_has(&stderr(&failed), "nowhere");
    assert_eq!(sandbox.stored_runs(), 0);
    assert_has(&sandbox.run("--scratch ."), "1 run made");
    assert_eq!(column(&sandbox.rows(), "status"), ["solved"]);
}

#[cfg(target_os = "linux")]
mod signals {
    use std::fs;
    use std::process::{Child, Stdio};
    use std::thread::sleep;
    use std::time::Duration;

    use crate::support::{Sandbox, assert_has, column, read_csv};

    /// Starts `x.toml`, and waits until its file of records is ready.
    fn start(sandbox: &Sandbox, is_ready: impl Fn(&str) -> bool) -> Child {
        let mut command = sandbox.command("run x.toml --out out --jobs 1");
        let mut child = command
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let records = || fs::read_to_string(sandbox.record_files().last()?).ok();
        while !records().is_some_and(|text| is_ready(&text)) {
            assert!(child.try_wait().unwrap().is_none(), "it ended too soon");
            sleep(Duration::from_millis(5));
        }
        child
    }

    fn said_by(child: Child) -> String {
        let output = child.wait_with_output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.success(), "{said}");
        said
    }

    #[test]
    fn a_suspended_run_is_made_again() {
        let sandbox = Sandbox::with(
            "algorithms = ['idastar']\nlimits = { seconds = 2 }\n[[benchmarks]]\n\
             domain = { name = 'pancake', size = 15 }\nheuristic = 'zero'\ninstances = { random = 1 }",
        );
        let child = start(&sandbox, |records| records.contains("begun"));
        let script = format!("kill -STOP {0}; sleep 3; kill -CONT {0}", child.id());
        sandbox
            .program("sh")
            .args(["-c", &script])
            .status()
            .unwrap();
        assert_has(&said_by(child), "was suspended");
        // The suspended search ended after more than 3 s by the clock.
        let seconds: f64 = read_csv(&sandbox.path("out/x/runs.csv"))[0]["seconds"]
            .parse()
            .unwrap();
        assert!(seconds < 3.0, "{seconds}");
        assert_eq!(sandbox.stored_runs(), 1);
    }

    #[test]
    fn a_mapped_table_that_is_emptied_is_built_again() {
        let config = |seconds| {
            format!(
                "algorithms = ['idastar']\nlimits = {{ seconds = {seconds} }}\n[[benchmarks]]\n\
                 domain = {{ name = 'tiles', width = 5, height = 5 }}\ninstances = {{ random = 1 }}\n\
                 heuristic = {{ name = 'pdb', split = [4, 4, 4, 4, 4, 4] }}"
            )
        };
        let sandbox = Sandbox::with(&config(0.01));
        sandbox.run("");
        fs::remove_dir_all(sandbox.path("out")).unwrap();
        sandbox.write("x.toml", config(2.0));
        let child = start(&sandbox, |records| records.contains("preprocessing"));
        for entry in fs::read_dir(sandbox.path("cache")).unwrap() {
            fs::write(entry.unwrap().path(), "").unwrap();
        }
        assert_has(&said_by(child), "a mapped file was cut short");
        assert_eq!(column(&sandbox.rows(), "status"), ["timeout"]);
    }
}
