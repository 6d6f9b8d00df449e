//! `halfway check`, and the project's own regression suite.

use std::fs;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{SMALL, Sandbox, assert_has, in_crate, listed, mutations, stderr, stdout};

const CHECK: &str = "check x.toml --baseline b.csv";

/// A sandbox with a baseline, and the baseline's text. It has fractions and awkward labels.
fn recorded() -> (Sandbox, String) {
    let sandbox = Sandbox::with(
        "algorithms = ['dijkstra', { name = 'bae', label = '=B \"é\"' }]\n[[benchmarks]]\n\
         label = 'rooms'\ndomain = { name = 'grid', width = 64 }\ninstances = { random = 2 }",
    );
    sandbox.halfway(&format!("{CHECK} --update")).success();
    let baseline = sandbox.read("b.csv");
    (sandbox, baseline)
}

#[test]
fn any_difference_fails_with_a_table() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.halfway(&format!("{CHECK} --update")).success();
    assert_has(&stdout(&sandbox.halfway(CHECK).success()), "24 runs");
    let changed = SMALL.replace("ignore = 1", "ignore = 2");
    sandbox.write("x.toml", changed.replace("random = 5", "random = 4"));
    let table = stdout(&sandbox.halfway(CHECK).code(1));
    let words: Vec<&str> = table.split_whitespace().collect();
    assert_has(&words.join(" "), "stacks 0 astar expanded");
    assert_has(&words.join(" "), "towers bae 1.000 4 0 0 0 1 0");
    let listed = "results/quick/x-differences.csv";
    assert_has(&sandbox.read(listed), "towers,4,bae,run,present,absent,\n");
    sandbox.write("x.toml", SMALL);
    sandbox.halfway(CHECK).success();
    assert!(!sandbox.path(listed).exists());
}

#[test]
fn the_totals_come_first_and_the_file_has_every_difference() {
    let sandbox = Sandbox::with(&SMALL.replace("random = 7", "random = 70"));
    sandbox.halfway(&format!("{CHECK} --update")).success();
    // Each run on the stacks becomes better by one expansion, and each on the towers worse by half.
    let edit = |line: &str| {
        let mut cells: Vec<String> = line.split(',').map(str::to_owned).collect();
        match (&*cells[0], cells[5].parse::<f64>()) {
            ("stacks", Ok(count)) => cells[5] = (count + 1.0).to_string(),
            ("towers", Ok(count)) => cells[5] = (count / 2.0).floor().to_string(),
            _ => {}
        }
        cells[6].retain(|c| !c.is_ascii_digit());
        cells.join(",") + "\n"
    };
    sandbox.write(
        "b.csv",
        sandbox.read("b.csv").lines().map(edit).collect::<String>(),
    );
    let printed = stdout(&sandbox.halfway(CHECK).code(1));
    let row = |number| {
        printed
            .lines()
            .nth(number)
            .unwrap()
            .split_whitespace()
            .collect::<Vec<_>>()
    };
    assert_eq!([row(1)[0], row(1)[5]], ["towers", "5"]);
    assert!(row(1)[2].parse::<f64>().unwrap() >= 2.0);
    assert_eq!([row(4)[0], row(4)[4]], ["stacks", "70"]);
    assert_eq!(
        sandbox
            .read("results/quick/x-differences.csv")
            .matches(",expanded,")
            .count(),
        150
    );
}

#[test]
fn update_replaces_only_a_baseline() {
    let (sandbox, baseline) = recorded();
    sandbox.run("");
    sandbox.write("g.csv", "from,to,cost\na,b,1\n");
    sandbox.write("noted.csv", baseline.replacen('\n', ",note\n", 1));
    for file in ["x.toml", "g.csv", "noted.csv", "out/x/runs.csv"] {
        let before = sandbox.read(file);
        let update = sandbox.halfway(&format!("check x.toml --update --baseline {file}"));
        assert_has(&stderr(&update.code(2)), "replaces only a baseline");
        assert_eq!(sandbox.read(file), before);
    }
    for old in ["", &baseline.replace(',', ";").to_uppercase()] {
        sandbox.write("b.csv", old);
        sandbox.halfway(&format!("{CHECK} --update")).success();
        assert_eq!(sandbox.read("b.csv"), baseline);
    }
}

#[test]
fn a_sorted_baseline_loses_no_row() {
    for count in [5, 5000] {
        let config = SMALL
            .replace("towers", "arena")
            .replace("disks = 5", "disks = 2");
        let config = config
            .replace("[3, 2]", "[1, 1]")
            .replace("random = 5", &format!("random = {count}"));
        let sandbox = Sandbox::with(&config);
        sandbox.halfway(&format!("{CHECK} --update")).success();
        let baseline = sandbox.read("b.csv");
        let mut lines: Vec<&str> = baseline.lines().collect();
        lines.sort_unstable();
        sandbox.write("b.csv", lines.join("\n"));
        sandbox.halfway(CHECK).success();
        sandbox.write("x.toml", config.rsplit_once("[[benchmarks]]").unwrap().0);
        assert_has(&stdout(&sandbox.halfway(CHECK).code(1)), "arena");
        sandbox.halfway(&format!("{CHECK} --update")).success();
    }
}

#[test]
fn nothing_is_checked_or_recorded_without_the_runs_and_the_data_that_it_names() {
    let missing = "algorithms = ['astar']\n[[benchmarks]]\ndomain = 'tiles'\ninstances.set = 'korf100'\n\
        [[benchmarks.stand_ins]]\nlabel = 'S'\ndomain = { name = 'tiles', width = 2, height = 2 }\ninstances.random = 2";
    let none = SMALL.replace("label =", "quick = false\nlabel =");
    for (config, cause) in [
        (missing, "`korf100` is missing"),
        (&none, "nothing to check"),
    ] {
        let (sandbox, baseline) = recorded();
        sandbox.write("x.toml", config);
        for flag in ["", "--update"] {
            assert_has(
                &stderr(&sandbox.halfway(&format!("{CHECK} {flag}")).code(2)),
                cause,
            );
        }
        assert_eq!(sandbox.read("b.csv"), baseline);
    }
}

#[test]
fn update_writes_nothing_that_the_next_check_would_fail() {
    let stacks = "[[benchmarks]]\ndomain = { name = 'pancake', size = 14 }\ninstances.random = 1";
    for (keys, cause) in [
        (
            "algorithms = ['dijkstra']\nlimits.seconds = 0.05",
            "`timeout`",
        ),
        (
            "algorithms = [{ name = 'astar', label = 'W 1' }, { name = 'bae', label = 'W  1' }]",
            "labels",
        ),
    ] {
        let sandbox = Sandbox::with(&format!("{keys}\n{stacks}"));
        assert_has(
            &stderr(&sandbox.halfway(&format!("{CHECK} --update")).code(2)),
            cause,
        );
        assert!(!sandbox.path("b.csv").exists());
    }
    for label in ["#1", "# of stacks", "% a; b", "benchmark", "-"] {
        let sandbox = Sandbox::with(&SMALL.replace("stacks", label));
        sandbox.halfway(&format!("{CHECK} --update")).success();
        sandbox.halfway(CHECK).success();
    }
}

#[test]
fn the_least_change_of_a_cost_fails() {
    let sandbox = Sandbox::with(
        "algorithms = ['dijkstra']\n[[benchmarks]]\ninstances.file = 'q.csv'\n\
         domain = { name = 'road', graph = 'g.csv' }",
    );
    sandbox.write("q.csv", "start,goal\na,b\n");
    for costs in [
        ["0.000001", "0.000002"],
        ["1.0000001", "1.0000002"],
        ["5000000000.5", "5000000004.5"],
    ] {
        let check_with = |cost, flag| {
            sandbox.write("g.csv", format!("from,to,cost\na,b,{cost}\n"));
            sandbox.halfway(&format!("{CHECK} {flag}"))
        };
        check_with(costs[0], "--update").success();
        check_with(costs[0], "").success();
        check_with(costs[1], "").code(1);
    }
}

#[test]
fn a_baseline_survives_a_spreadsheet() {
    let (sandbox, baseline) = recorded();
    assert_has(&baseline, "'=B");
    let (header, rows) = baseline.split_once('\n').unwrap();
    let reversed: Vec<&str> = rows.lines().rev().collect();
    let continental = baseline.replace(',', ";").replace('.', ",");
    for saved in [
        format!("\u{feff}{}", baseline.replace('\n', "\r\n")),
        format!("sep=;\n{continental};;;;;;;;;\n"),
        format!(
            "Counts,,,\n\n{}\n{}",
            header.to_uppercase(),
            reversed.join("\n")
        ),
        baseline.replace(',', "\t").replace("'=", "="),
    ] {
        sandbox.write("b.csv", &saved);
        sandbox
            .halfway(CHECK)
            .append_context("baseline", saved)
            .success();
    }
}

#[test]
fn runs_csv_serves_as_a_baseline() {
    let (sandbox, _) = recorded();
    sandbox.run("");
    sandbox
        .halfway("check x.toml --baseline out/x/runs.csv")
        .success();
}

#[test]
fn a_faulty_baseline_is_refused_with_its_line() {
    let (sandbox, baseline) = recorded();
    let second = baseline.lines().nth(1).unwrap();
    for (saved, cause) in [
        (
            baseline.replace("expanded", "x"),
            "line 1: the header lacks the column `expanded`",
        ),
        (format!("{baseline}\n{second}"), "line 7: an earlier row"),
        (
            format!("{baseline}rooms,9,x,solved,1,1.2E+11"),
            "line 6: `expanded`",
        ),
        (String::new(), "b.csv"),
    ] {
        sandbox.write("b.csv", saved);
        assert_has(&stderr(&sandbox.halfway(CHECK).code(2)), cause);
    }
}

#[test]
fn mutated_baselines_never_panic() {
    let (sandbox, baseline) = recorded();
    for mutant in mutations(&baseline, 100) {
        sandbox.write("b.csv", &mutant);
        let output = sandbox.command(CHECK).output().unwrap();
        assert!(matches!(output.status.code(), Some(0..=2)), "{output:?}");
    }
}

#[test]
fn the_regression_suite_passes() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("check --baseline");
    command.args(["configs/regression.csv", "configs/regression.toml"].map(in_crate));
    command.assert().success();
}

#[test]
fn the_regression_suite_has_every_algorithm_and_domain() {
    let config = fs::read_to_string(in_crate("configs/regression.toml")).unwrap();
    for (name, _) in [listed("algorithms"), listed("domains")].concat() {
        assert!(config.contains(&format!("\"{name}\"")), "{name} is missing");
    }
}

#[test]
fn a_required_claim_gates_every_command_but_an_early_shard() {
    let config = |bound: &str| {
        format!(
            "{SMALL}[[report.claims]]\ntext = 'A* is frugal'\nrequired = true\n\
             of = {{ algorithm = 'astar', metric = 'expanded' }}\n{bound}"
        )
    };
    let sandbox = Sandbox::with(&config("below = 100000"));
    for command in [&format!("{CHECK} --update"), CHECK, "run x.toml"] {
        sandbox.halfway(command).success();
    }
    sandbox.write("x.toml", config("below = 1"));
    sandbox.run("--shard 0/2");
    for command in [
        CHECK,
        "run x.toml",
        "run x.toml --out out --shard 1/2",
        "report out/x",
    ] {
        assert_has(
            &stderr(&sandbox.halfway(command).code(1)),
            "required claim \"A* is frugal\"",
        );
    }
}
