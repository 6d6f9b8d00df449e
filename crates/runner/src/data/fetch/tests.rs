//! Fetches made-up files from a server on the loopback interface.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant, SystemTime};

use backon::ExponentialBuilder;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::{Fetched, Origin, Outcome, fetch_with};
use crate::data::checksum::sha256;
use crate::data::folder::{Condition, inspect};
use crate::data::sets::PublicFile;
use crate::data::transport::{Client, Miss, RETRY_DELAYS};

const TEXT: &[u8] = b"p sp 2 1\na 1 2 7\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Starts a server that hands each request's path and connection to `answer`. Gives its address.
fn serve(mut answer: impl FnMut(&str, TcpStream) -> io::Result<()> + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let path = request.first().and_then(|line| line.split(' ').nth(1));
            let _ = answer(path.unwrap_or_default(), stream);
        }
    });
    address
}

/// A server whose answer depends on the path alone.
fn server() -> String {
    serve(answer)
}

/// A server that refuses its first `refusals` requests with `head`. Also gives when it was asked.
fn busy_server(refusals: usize, head: String) -> (String, Arc<Mutex<Vec<Instant>>>) {
    let asked = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&asked);
    let address = serve(move |_, stream| {
        let mut log = log.lock().unwrap();
        log.push(Instant::now());
        if log.len() <= refusals {
            respond(stream, &head, b"")
        } else {
            respond(stream, "200 -", TEXT)
        }
    });
    (address, asked)
}

fn answer(path: &str, mut stream: TcpStream) -> io::Result<()> {
    let (status, body) = match path {
        "/loop" => return respond(stream, "302 -\r\nLocation: /loop", b""),
        "/moved/a" => return respond(stream, "302 -\r\nLocation: b", b""),
        "/moved/b" | "/plain" | "/mirror/roads/a.gr" => (200, TEXT.to_vec()),
        "/packed" => (200, gzip(TEXT)),
        "/other" => (200, TEXT.to_ascii_uppercase()),
        "/torn" => (200, gzip(TEXT)[..15].to_vec()),
        "/swollen" => (200, gzip(&vec![b' '; 1 << 20])),
        "/busy" => (503, Vec::new()),
        "/cut" => return stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 17\r\n\r\np sp"),
        "/endless" => {
            stream.write_all(b"HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n")?;
            loop {
                stream.write_all(&[b' '; 4096])?;
            }
        }
        _ => (404, Vec::new()),
    };
    respond(stream, &format!("{status} -"), &body)
}

fn respond(mut stream: TcpStream, head: &str, body: &[u8]) -> io::Result<()> {
    let length = body.len();
    write!(
        stream,
        "HTTP/1.1 {head}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n"
    )?;
    stream.write_all(body)
}

fn file(name: &str, urls: &[String]) -> PublicFile {
    PublicFile {
        set: "test".into(),
        name: name.into(),
        plain_bytes: TEXT.len() as u64,
        plain_sha256: sha256(&mut &*TEXT).unwrap().1,
        urls: urls.join(" "),
    }
}

const FIRST_DELAY: Duration = Duration::from_millis(2);
const BRISK: ExponentialBuilder = RETRY_DELAYS.with_min_delay(FIRST_DELAY);

/// Fetches `count` files from `server`.
fn fetch_many(server: &str, count: usize, delays: ExponentialBuilder) -> Fetched {
    let files: Vec<_> = (0..count)
        .map(|i| file(&format!("{i}.gr"), &[format!("{server}/{i}")]))
        .collect();
    let (folder, files) = (tempfile::tempdir().unwrap(), Vec::from_iter(&files));
    fetch_with(
        &Client::new(delays, |_| None),
        folder.path(),
        &files,
        &Origin::Published,
        &|| (),
    )
    .unwrap()
}

fn fetch_one(folder: &Path, file: &PublicFile, origin: &Origin) -> Outcome {
    let fetched = fetch_with(
        &Client::new(BRISK, |_| None),
        folder,
        &[file],
        origin,
        &|| (),
    );
    fetched.unwrap().outcomes.remove(0)
}

#[test]
fn stores_the_form_that_the_name_promises() {
    let server = server();
    for (name, packed) in [("roads/a.gr", false), ("roads/a.gr.gz", true)] {
        for served in ["plain", "packed", "moved/a"] {
            let folder = tempfile::tempdir().unwrap();
            let (folder, file) = (folder.path(), file(name, &[format!("{server}/{served}")]));
            assert_eq!(
                fetch_one(folder, &file, &Origin::Published),
                Outcome::Fetched
            );
            assert_eq!(inspect(folder, &file), Condition::Sound(folder.join(name)));
            assert_eq!(fs::read(folder.join(name)).unwrap() != TEXT, packed);
            assert_eq!(fs::read_dir(folder.join("roads")).unwrap().count(), 1);
            assert_eq!(
                fetch_one(folder, &file, &Origin::Published),
                Outcome::AlreadyThere
            );
        }
    }
}

#[test]
fn tries_the_next_address_and_stores_nothing_that_is_wrong() {
    let server = server();
    let paths = [
        "gone", "busy", "other", "torn", "swollen", "cut", "endless", "loop", "packed",
    ];
    let urls = paths.map(|path| format!("{server}/{path}"));
    let folder = tempfile::tempdir().unwrap();

    let Outcome::Missed(misses) =
        fetch_one(folder.path(), &file("a.gr", &urls[..8]), &Origin::Published)
    else {
        panic!("a wrong file was accepted");
    };
    assert_eq!(misses[0].1, Miss::Absent);
    let causes = [
        "503",
        "other contents",
        "cut short",
        "longer",
        "broke off",
        "longer",
        "redirects without end",
    ];
    assert_eq!(misses.len(), 1 + causes.len());
    for ((url, miss), cause) in misses[1..].iter().zip(causes) {
        assert!(
            matches!(miss, Miss::Faulty(text) if text.contains(cause)),
            "{url}: {miss:?}"
        );
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);

    let outcome = fetch_one(folder.path(), &file("a.gr", &urls), &Origin::Published);
    assert_eq!(outcome, Outcome::Fetched);
}

#[test]
fn names_a_host_that_does_not_answer_once() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let host = listener.local_addr().unwrap().to_string();
    std::thread::spawn(move || listener.incoming().for_each(drop));
    let fetched = fetch_many(&format!("http://{host}"), 50, BRISK);
    let expected = format!("no network connection to {host}");
    assert!(matches!(&fetched.given_up[..], [only] if only.starts_with(&expected)));
    for outcome in fetched.outcomes {
        assert!(matches!(outcome, Outcome::Missed(misses) if misses[0].1 == Miss::Unreachable));
    }
}

#[test]
fn a_busy_host_is_asked_again_after_ever_longer_pauses() {
    for status in [429, 500, 502, 503] {
        let (server, asked) = busy_server(4, format!("{status} -"));
        assert_eq!(fetch_many(&server, 1, BRISK).outcomes, [Outcome::Fetched]);
        let asked = asked.lock().unwrap();
        assert_eq!(asked.len(), 5);
        assert!(asked[4] - asked[3] >= 8 * FIRST_DELAY);
    }
    let (server, _) = busy_server(5, "503 -".into());
    let outcomes = fetch_many(&server, 40, BRISK).outcomes;
    assert!(outcomes.iter().all(|each| *each == Outcome::Fetched));
}

#[test]
fn retry_after_is_honoured_in_seconds_and_as_a_date() {
    let (server, asked) = busy_server(1, "429 -\r\nRetry-After: 1".into());
    assert_eq!(fetch_many(&server, 1, BRISK).outcomes, [Outcome::Fetched]);
    let asked = asked.lock().unwrap();
    assert!(asked[1] - asked[0] >= Duration::from_secs(1));

    let date = httpdate::fmt_http_date(SystemTime::now() + Duration::from_secs(2));
    let (server, _) = busy_server(1, format!("503 -\r\nRetry-After: {date}"));
    assert_eq!(fetch_many(&server, 1, BRISK).outcomes, [Outcome::Fetched]);
    assert!(SystemTime::now() >= httpdate::parse_http_date(&date).unwrap());
}

#[test]
fn the_whole_wait_is_bounded() {
    for (header, advice) in [
        ("Server: busy", "try again later"),
        ("Retry-After: 3600", "try again in 3600 s"),
        ("Retry-After: 18446744073709551615", "try again in 18446"),
    ] {
        let (server, asked) = busy_server(usize::MAX, format!("429 -\r\n{header}"));
        let fetched = fetch_many(&server, 300, BRISK);
        assert!(matches!(&fetched.given_up[..], [only] if only.contains(advice)));
        assert!(asked.lock().unwrap().len() < 100);
    }
}

#[test]
fn a_mirror_replaces_a_damaged_file_and_a_damaged_mirror_does_not() {
    let file = file("roads/a.gr.gz", &[]);
    let [folder, mirror] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let (folder, mirror) = (folder.path(), mirror.path());
    for each in [folder, mirror] {
        fs::create_dir(each.join("roads")).unwrap();
    }
    let on_disk = Origin::mirror(mirror).unwrap();
    let served = Origin::mirror(format!("{}/mirror/", server()).as_ref()).unwrap();

    fs::write(mirror.join("roads/a.gr"), "p sp 2 1\na 1 2 8\n").unwrap();
    assert!(matches!(
        fetch_one(folder, &file, &on_disk),
        Outcome::Missed(_)
    ));
    assert_eq!(inspect(folder, &file), Condition::Missing);

    fs::write(mirror.join("roads/a.gr"), TEXT).unwrap();
    for origin in [on_disk, served] {
        fs::write(folder.join(&file.name), "damaged").unwrap();
        assert!(matches!(inspect(folder, &file), Condition::Damaged(..)));
        let Outcome::Replaced(kept) = fetch_one(folder, &file, &origin) else {
            panic!("the damaged file was not set aside");
        };
        assert_eq!(fs::read(kept).unwrap(), b"damaged");
        assert!(matches!(inspect(folder, &file), Condition::Sound(_)));
    }
}
