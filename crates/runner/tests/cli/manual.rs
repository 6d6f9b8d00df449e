//! The examples of the manual work as they are typed.

use std::fs;
use std::path::PathBuf;

use assert_cmd::assert::OutputAssertExt;

use crate::support::{Sandbox, in_crate};

/// The blocks in `language` of each page. The tutorial needs the crate that it writes, and has a
/// test of its own.
fn examples(language: &str) -> Vec<(PathBuf, Vec<String>)> {
    let inside = |folder| {
        let entries = fs::read_dir(in_crate(folder)).unwrap();
        entries.map(|entry| entry.unwrap().path())
    };
    let pages = inside("../../docs").filter(|page| !page.ends_with("tutorial.md"));
    let pages = pages.chain(inside("../../experiments").map(|folder| folder.join("README.md")));
    let blocks = |page: PathBuf| {
        let (text, opening) = (
            fs::read_to_string(&page).unwrap_or_default(),
            format!("```{language}\n"),
        );
        let blocks = text.split(&opening).skip(1);
        let blocks = blocks.map(|rest| rest.split("```").next().unwrap().to_owned());
        (page, blocks.collect())
    };
    pages
        .chain([in_crate("../../README.md")])
        .map(blocks)
        .collect()
}

#[test]
fn every_config_runs() {
    let mut count = 0;
    for (page, configs) in examples("toml") {
        for config in configs {
            let run = Sandbox::with(&config).halfway("run x.toml");
            run.append_context("page", page.display().to_string())
                .success();
            count += 1;
        }
    }
    assert!(count >= 5);
}

/// The form in which a line is tested. Builds and downloads have tests of their own, and what takes
/// hours or a cluster is only planned.
#[cfg(unix)]
fn tested(line: &str) -> Option<String> {
    let command = line.split(" #").next()?;
    let has = |words: &[&str]| words.iter().any(|word| command.contains(word));
    if has(&["cargo ", "make ", "data fetch", "data verify"]) {
        None
    } else if has(&["--profile full"]) {
        Some(format!(
            "{} --dry-run",
            command.replace("--profile full", "")
        ))
    } else if has(&["halfway submit"]) {
        Some(format!("{command} --dry-run"))
    } else {
        Some(command.to_owned())
    }
}

#[cfg(unix)]
#[test]
fn every_shell_command_runs() {
    let mut count = 0;
    for (page, blocks) in examples("sh") {
        let lines: Vec<_> = blocks
            .iter()
            .flat_map(|block| block.lines())
            .filter_map(tested)
            .collect();
        count += lines.len();
        let sandbox = Sandbox::new();
        std::os::unix::fs::symlink(in_crate("../../examples"), sandbox.path("examples")).unwrap();
        let script = format!("halfway() {{ \"$BINARY\" \"$@\"; }}\n{}", lines.join("\n"));
        let mut shell = sandbox.program("sh");
        shell
            .env("BINARY", env!("CARGO_BIN_EXE_halfway"))
            .args(["-exc", &script]);
        shell
            .assert()
            .append_context("page", page.display().to_string())
            .success();
    }
    assert!(count >= 20);
}
