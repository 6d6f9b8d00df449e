//! `halfway new`, and the tutorial that begins with it.

use std::fmt::Write as _;
use std::fs;
use std::path::Path;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{Sandbox, assert_has, column, in_crate, read_csv, stderr, stdout};

fn manifest(sandbox: &Sandbox, folder: &str) -> toml::Table {
    sandbox
        .read(&format!("{folder}/Cargo.toml"))
        .parse()
        .unwrap()
}

#[test]
fn the_crate_depends_on_this_checkout_unless_another_source_is_named() {
    let sandbox = Sandbox::new();
    let (own, root) = (in_crate("").canonicalize().unwrap(), in_crate("../.."));
    let (own, root) = (own.to_str().unwrap(), root.to_str().unwrap());
    for (folder, given, key, expected) in [
        ("a", None, "path", own),
        ("b", Some(root), "path", own),
        ("c", Some(own), "path", own),
        (
            "d",
            Some("https://example.org/\"x"),
            "git",
            "https://example.org/\"x",
        ),
        (
            "e",
            Some("git@example.org:a/b.git"),
            "git",
            "ssh://git@example.org/a/b.git",
        ),
    ] {
        let mut command = sandbox.command(&format!("new {folder}"));
        command.args(given.iter().flat_map(|given| ["--halfway", given]));
        command.assert().success();
        let source = &manifest(&sandbox, folder)["dependencies"]["halfway"];
        assert_eq!(source[key].as_str(), Some(expected));
    }
    assert_has(
        &stderr(&sandbox.halfway("new f --halfway nowhere").code(2)),
        "no checkout of halfway",
    );
    assert!(!sandbox.path("f").exists());
}

#[test]
fn a_checkout_in_cargos_cache_gives_its_repository_and_revision() {
    let sandbox = Sandbox::new();
    let package = |name| format!("[package]\nname = '{name}'\nversion = '0.1.0'\n");
    sandbox.write("repository/crates/runner/Cargo.toml", package("halfway"));
    sandbox.write("repository/crates/runner/src/lib.rs", "");
    let git = |arguments: &str| {
        let mut git = sandbox.program("git");
        git.args([
            "-C",
            "repository",
            "-c",
            "user.name=a",
            "-c",
            "user.email=a@example.org",
        ]);
        stdout(&git.args(arguments.split(' ')).assert().success())
    };
    let revision = ["init", "add .", "commit -m first", "rev-parse HEAD"].map(git)[3]
        .trim()
        .to_owned();
    let address = format!("file://{}", sandbox.path("repository").display());
    sandbox.write(
        "Cargo.toml",
        format!(
            "{}[dependencies]\nhalfway.git = '{address}'",
            package("user")
        ),
    );
    sandbox.write("src/lib.rs", "");
    let mut cargo = sandbox.program(env!("CARGO"));
    cargo.env_remove("CARGO_NET_OFFLINE");
    cargo
        .arg("fetch")
        .env("CARGO_HOME", sandbox.path("cargo"))
        .assert()
        .success();

    let only_entry = |folder: &Path| {
        fs::read_dir(folder)
            .unwrap()
            .next()
            .unwrap()
            .unwrap()
            .path()
    };
    let checkout = only_entry(&only_entry(&sandbox.path("cargo/git/checkouts")));
    sandbox
        .command("new mine --halfway")
        .arg(checkout)
        .assert()
        .success();
    let source = &manifest(&sandbox, "mine")["dependencies"]["halfway"];
    assert_eq!(
        [source["git"].as_str(), source["rev"].as_str()],
        [Some(&*address), Some(&*revision)]
    );
}

#[test]
fn any_folder_gives_a_name_that_cargo_takes() {
    let sandbox = Sandbox::new();
    for (folder, name) in [
        ("My Search.v2", "my-search-v2"),
        ("2026", "my-2026"),
        ("halfway", "my-halfway"),
        ("csv", "my-csv"),
        ("探索", "my-search"),
    ] {
        sandbox.command("new").arg(folder).assert().success();
        assert_eq!(
            manifest(&sandbox, folder)["package"]["name"].as_str(),
            Some(name)
        );
    }
}

#[test]
fn a_folder_with_files_is_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("work/src/main.rs", "precious");
    assert_has(&stderr(&sandbox.halfway("new work").code(2)), "not empty");
    assert_eq!(sandbox.read("work/src/main.rs"), "precious");
}

/// The tutorial as one shell script. An `sh` block is run. A `text` block lists what the last of
/// those must have printed. Any other block is written to the file that is named just before it.
fn script(tutorial: &str) -> String {
    let parts: Vec<&str> = tutorial.split("```").collect();
    let mut script =
        "said=$PWD/said\nfail() { cat \"$said\"; echo \"failed: $1\"; exit 1; }\n".to_owned();
    for pair in parts.chunks_exact(2) {
        let (before, (language, block)) = (pair[0], pair[1].split_once('\n').unwrap());
        let _ = match language {
            "sh" => {
                script += ": >\"$said\"\n";
                block
                    .lines()
                    .try_for_each(|line| {
                        let (command, remark) = line.split_once('#').unwrap_or((line, ""));
                        // Optimised, it would take minutes longer.
                        let command = command.replace(" --release", "");
                        let not = if remark.contains("fails") { "!" } else { "" };
                        writeln!(
                            script,
                            "{not} {{ {command}; }} >>\"$said\" 2>&1 || fail '{line}'"
                        )
                    })
                    .and_then(|()| writeln!(script, "cat \"$said\""))
            }
            "text" => block
                .lines()
                .filter(|line| *line != "…")
                .try_for_each(|line| {
                    let line = line.split_whitespace().collect::<Vec<_>>().join(" ");
                    writeln!(
                        script,
                        "tr -s ' ' <\"$said\" | grep -qF -e '{line}' || fail '{line}'"
                    )
                }),
            _ => {
                let file = before.rsplit('`').nth(1).unwrap();
                writeln!(script, "cat >{file} <<'END'\n{block}END")
            }
        };
    }
    script
}

#[cfg(unix)]
#[test]
#[ignore = "it builds halfway again; `make test-tutorial` runs it"]
fn the_tutorial_leads_to_a_table() {
    let sandbox = Sandbox::new();
    let tutorial = fs::read_to_string(in_crate("../../docs/tutorial.md")).unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_halfway")).parent().unwrap();
    let mut shell = sandbox.program("sh");
    shell
        .args(["-c", &script(&tutorial)])
        .env(
            "PATH",
            format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()),
        )
        .env(
            "CARGO_TARGET_DIR",
            Path::new(env!("CARGO_TARGET_TMPDIR")).join("dependents"),
        )
        .env("CARGO_NET_OFFLINE", "true");
    let said = stdout(&shell.assert().success());
    assert!(!said.contains("warning"), "{said}");
    let first = read_csv(&sandbox.path("my-search/results/quick/experiment/runs.csv"));
    assert_eq!(column(&first[..3], "algorithm"), ["astar", "bae", "mine"]);
    let table = sandbox.read("my-search/results/quick/paper/necessary.tex");
    for label in ["BAE{*}", "Pulled 1", "Cover"] {
        assert_has(&table, label);
    }
}
