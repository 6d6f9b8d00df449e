//! `halfway data`, and the test of public files before they are used.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::Command;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use assert_cmd::assert::OutputAssertExt;
use rustls::pki_types::pem::PemObject;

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
    let output = online(&sandbox, &arguments).output().unwrap();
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
    assert_eq!(
        sandbox.read("mine/set-aside/files-1/tiles/korf100.txt"),
        IMPOSTOR
    );
    sandbox.halfway("data verify --data mine").success();
    sandbox
        .halfway("data verify korf100 dao --data mine")
        .code(1);
    sandbox.run("--data mine");
    assert_eq!(sandbox.rows()[0]["cost"], "45");
}

#[test]
fn the_refusal_of_a_large_map_says_that_its_checksum_is_untested() {
    let sandbox = Sandbox::with(
        "algorithms = ['astar']\n[[benchmarks]]\ndomain = { name = 'road', set = 'bay-area' }\n\
         heuristic = 'zero'\ninstances = { random = 1 }\n",
    );
    assert_has(
        &stderr(&sandbox.halfway("run x.toml").code(2)),
        "data fetch bay-area",
    );
    for name in ["t.BAY.gr", "d.BAY.gr", "d.BAY.co"] {
        sandbox.write(&format!("far/roads/USA-road-{name}"), "p sp 2 1\na 1 2 3\n");
    }
    let fetch = sandbox
        .halfway("data fetch bay-area --from far --data mine")
        .code(1);
    let run = sandbox.halfway("run x.toml --data far").code(2);
    for refusal in [stdout(&fetch), stderr(&run)] {
        assert_has(&refusal, "second-hand and untested");
        assert_has(&refusal, "as your own");
    }
}

/// The binary, with the network allowed and no proxy.
fn online(sandbox: &Sandbox, arguments: &str) -> Command {
    let mut command = sandbox.command(arguments);
    command.env_remove("HALFWAY_OFFLINE");
    for name in ["http_proxy", "https_proxy", "all_proxy", "no_proxy"] {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    command
}

/// Starts a server that refuses every request. Gives its host, and the first line of each request.
fn refusing_server() -> (String, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (host, (log, asked)) = (listener.local_addr().unwrap().to_string(), mpsc::channel());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let _ = log.send(request.join("\n"));
            let _ = stream.write_all(b"HTTP/1.1 403 -\r\nContent-Length: 0\r\n\r\n");
        }
    });
    (host, asked)
}

#[test]
fn a_mirrors_password_is_sent_and_never_shown() {
    let ((host, asked), sandbox) = (refusing_server(), Sandbox::new());
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let silent_host = silent.local_addr().unwrap().to_string();
    std::thread::spawn(move || silent.incoming().for_each(drop));
    for (scheme, host, flag) in [
        ("http", &host, ""),
        ("http", &silent_host, ""),
        ("ftp", &host, ""),
        ("http", &host, "--help"),
    ] {
        let mut fetch = online(&sandbox, &format!("data fetch korf100 {flag}"));
        let fetch = fetch
            .env("HALFWAY_MIRROR", format!("{scheme}://ann:hunter2@{host}"))
            .assert();
        let said = stdout(&fetch) + &stderr(&fetch);
        assert!(
            !said.contains("hunter2") && said.contains(host) == flag.is_empty(),
            "{said}"
        );
    }
    assert_has(&asked.recv().unwrap(), "Basic YW5uOmh1bnRlcjI=");
}

#[test]
fn a_proxy_is_used_or_refused_and_never_passed_over() {
    let [(mirror, asked_directly), (proxy, asked_through)] = [(); 2].map(|()| refusing_server());
    let sandbox = Sandbox::new();
    let fetch = || {
        online(
            &sandbox,
            &format!("data fetch korf100 --from http://{mirror}"),
        )
    };
    let socks = fetch()
        .env("ALL_PROXY", format!("socks5://{proxy}"))
        .assert();
    assert_has(
        &stderr(&socks.code(2)),
        "ALL_PROXY names a proxy (socks5://…)",
    );
    fetch().env("http_proxy", &proxy).assert().code(1);
    assert_has(&asked_through.recv().unwrap(), &mirror);
    assert!(asked_directly.try_recv().is_err());

    fetch()
        .env("http_proxy", &proxy)
        .env("no_proxy", "127.0.0.0/8")
        .assert()
        .code(1);
    assert_has(&asked_directly.recv().unwrap(), "GET /tiles/korf100.txt");
}

#[test]
#[cfg(target_os = "linux")]
fn paper_tables_leaves_an_edited_file_alone() {
    let Some((mirror, _)) = public_data("paper_tables_leaves_an_edited_file_alone") else {
        return;
    };
    let sandbox = Sandbox::new();
    let sound = std::fs::read(mirror.join("tiles/korf100.txt")).unwrap();
    sandbox.write("mirror/tiles/korf100.txt", sound);
    sandbox.write("own/halfway/tiles/korf100.txt", IMPOSTOR);
    // No run can begin, since its folder cannot be made.
    sandbox.write("blocked", "");
    let mut command = sandbox.command("paper-tables --out blocked/out");
    command
        .env_remove("HALFWAY_DATA")
        .env("XDG_DATA_HOME", sandbox.path("own"));
    command.env("HALFWAY_MIRROR", "mirror").assert().code(2);
    assert_eq!(sandbox.read("own/halfway/tiles/korf100.txt"), IMPOSTOR);
}

/// Starts a secure server that has no files, under a new certificate `own.pem`. Gives its address,
/// or `None` without OpenSSL.
fn secure_server(sandbox: &Sandbox) -> Option<String> {
    let request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem \
                   -out own.pem -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 \
                   -addext basicConstraints=critical,CA:FALSE";
    sandbox.write("empty.cnf", "");
    let mut openssl = sandbox.program("openssl");
    openssl
        .args(request.split(' '))
        .env("OPENSSL_CONF", "empty.cnf");
    assert!(openssl.output().ok()?.status.success());
    let certificate = PemObject::from_pem_file(sandbox.path("own.pem")).unwrap();
    let key = PemObject::from_pem_file(sandbox.path("key.pem")).unwrap();
    #[expect(deprecated, reason = "the client uses it too")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = rustls::ServerConfig::builder_with_provider(provider);
    let config = config
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth();
    let config = Arc::new(config.with_single_cert(vec![certificate], key).unwrap());

    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("https://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for socket in listener.incoming().flatten() {
            let connection = rustls::ServerConnection::new(Arc::clone(&config)).unwrap();
            let mut stream = rustls::StreamOwned::new(connection, socket);
            let mut lines = BufReader::new(&mut stream).lines().map_while(Result::ok);
            if lines.any(|line| line.is_empty()) {
                let answer = b"HTTP/1.1 404 -\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
                let _ = stream.write_all(answer);
            }
        }
    });
    Some(address)
}

#[test]
fn a_certificate_is_trusted_through_ssl_cert_file_and_else_named_as_the_fault() {
    let sandbox = Sandbox::new();
    let Some(server) = secure_server(&sandbox) else {
        let _ = writeln!(
            std::io::stderr(),
            "skipped the test of certificates: no openssl"
        );
        return;
    };
    let mut fetch = online(&sandbox, &format!("data fetch korf100 --from {server}"));
    let refusal = stderr(&fetch.assert().code(1));
    assert_has(&refusal, "is not trusted");
    assert!(!refusal.contains("no network"), "{refusal}");

    let trusting = fetch.env("SSL_CERT_FILE", "own.pem").assert().code(1);
    assert_has(&stdout(&trusting), "korf100: not in the mirror");
}
