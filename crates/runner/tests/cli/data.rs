//! `halfway data`, and the test of public files before they are used.

use std::net::TcpListener;

use crate::support::{Sandbox, assert_has, public_data, stderr, stdout};

const KORF: &str = r#"algorithms = ["astar"]

[[benchmarks]]
domain = "tiles"
instances = { set = "korf100" }
ids = [12]

[[benchmarks.stand_ins]]
label = "random boards"
domain = { name = "tiles", width = 2, height = 2 }
instances = { random = 20 }
"#;

/// A legal instance list, but not Korf's.
const IMPOSTOR: &str = "1 0 2 3 4 5 6 7 8 9 10 11 12 13 14 15\n";

#[test]
fn a_file_that_fails_its_checksum_is_neither_used_nor_copied() {
    let sandbox = Sandbox::with(KORF);
    sandbox.write("bad/tiles/korf100.txt", IMPOSTOR);
    let run = sandbox.halfway("run x.toml --data bad").code(2);
    assert_has(&stderr(&run), "korf100.txt is not the file of the set");
    assert_has(
        &stdout(&sandbox.halfway("data verify --data bad").code(1)),
        "fails its checksum",
    );

    let fetch = sandbox.halfway("data fetch --from bad --data mine").code(1);
    assert_has(&stdout(&fetch), "fails its checksum");
    assert!(!sandbox.path("mine").exists());
}

#[test]
fn bad_requests_are_refused() {
    let sandbox = Sandbox::new();
    for (arguments, words) in [
        ("data fetch --from nowhere", "neither a folder nor"),
        ("data verify new-yrok", "new-york"),
    ] {
        assert_has(&stderr(&sandbox.halfway(arguments).code(2)), words);
    }
    assert_eq!(
        stdout(&sandbox.halfway("data list").success())
            .matches(" missing ")
            .count(),
        4
    );
    sandbox.halfway("data verify").code(1);
}

#[test]
fn a_server_that_does_not_answer_is_named_once_and_offline_asks_none() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let host = listener.local_addr().unwrap().to_string();
    let sandbox = Sandbox::new();
    let arguments = format!("data fetch --from http://{host}");

    assert_has(&stderr(&sandbox.halfway(&arguments).code(2)), "--offline");
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());

    listener.set_nonblocking(false).unwrap();
    std::thread::spawn(move || listener.incoming().for_each(drop));
    let output = sandbox
        .command(&arguments)
        .env_remove("HALFWAY_OFFLINE")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(said.matches(&host).count(), 1, "{said}");
}

#[test]
fn a_mirror_mends_a_folder() {
    let Some((mirror, _)) = public_data("a_mirror_mends_a_folder") else {
        return;
    };
    let sandbox = Sandbox::with(KORF);
    sandbox.write("mine/tiles/korf100.txt", IMPOSTOR);
    for expected in ["1 file fetched", "1 already there"] {
        let mut fetch = sandbox.command("data fetch korf100 --data mine --from");
        let output = fetch.arg(&mirror).output().unwrap();
        assert!(output.status.success());
        assert_has(&String::from_utf8_lossy(&output.stdout), expected);
    }
    sandbox.halfway("data verify --data mine").success();
    sandbox
        .halfway("data verify korf100 dao --data mine")
        .code(1);
    sandbox.run("--data mine");
    assert_eq!(sandbox.rows()[0]["cost"], "45");
}
