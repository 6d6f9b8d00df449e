//! Fetches made-up files from a server on the loopback interface.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{Origin, Outcome, fetch};
use crate::data::folder::{Condition, inspect};
use crate::data::sets::{PublicFile, sha256};
use crate::data::transport::Miss;

const TEXT: &[u8] = b"p sp 2 1\na 1 2 7\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Starts a server whose answer depends on the path alone, and gives its address.
fn server() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        listener
            .incoming()
            .flatten()
            .for_each(|stream| drop(answer(stream)));
    });
    address
}

fn answer(mut stream: TcpStream) -> io::Result<()> {
    let lines = BufReader::new(&stream).lines().map_while(Result::ok);
    let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let path = request.first().and_then(|line| line.split(' ').nth(1));
    let (status, body) = match path.unwrap_or_default() {
        "/plain" | "/mirror/roads/a.gr" => (200, TEXT.to_vec()),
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
    let length = body.len();
    write!(
        stream,
        "HTTP/1.1 {status} -\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n"
    )?;
    stream.write_all(&body)
}

fn file(name: &str, urls: &[String]) -> PublicFile {
    PublicFile {
        set: "test".into(),
        name: name.into(),
        plain_bytes: TEXT.len() as u64,
        plain_sha256: sha256(TEXT),
        urls: urls.join(" "),
    }
}

fn fetch_one(folder: &Path, file: &PublicFile, origin: &Origin) -> Outcome {
    fetch(folder, &[file], origin).unwrap().outcomes.remove(0)
}

#[test]
fn stores_the_form_that_the_name_promises() {
    let server = server();
    for (name, packed) in [("roads/a.gr", false), ("roads/a.gr.gz", true)] {
        for served in ["plain", "packed"] {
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
        "gone", "busy", "other", "torn", "swollen", "cut", "endless", "packed",
    ];
    let urls = paths.map(|path| format!("{server}/{path}"));
    let folder = tempfile::tempdir().unwrap();

    let Outcome::Missed(misses) =
        fetch_one(folder.path(), &file("a.gr", &urls[..7]), &Origin::Published)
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
    let files: Vec<_> = (0..50)
        .map(|i| file(&format!("{i}.gr"), &[format!("http://{host}/{i}")]))
        .collect();
    let folder = tempfile::tempdir().unwrap();

    let fetched = fetch(
        folder.path(),
        &files.iter().collect::<Vec<_>>(),
        &Origin::Published,
    )
    .unwrap();
    assert!(matches!(&fetched.silent_hosts[..], [only] if only.starts_with(&host)));
    for outcome in fetched.outcomes {
        assert!(matches!(outcome, Outcome::Missed(misses) if misses[0].1 == Miss::Unreachable));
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
        assert_eq!(fetch_one(folder, &file, &origin), Outcome::Fetched);
        assert!(matches!(inspect(folder, &file), Condition::Sound(_)));
    }
}
