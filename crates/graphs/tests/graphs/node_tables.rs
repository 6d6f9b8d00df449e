//! Coordinates and queries that call nodes by their names.

use halfway_graphs::network::{Network, formats};
use halfway_graphs::text::{ReadError, Text};

use crate::saved::assert_refused;

fn towns() -> Network {
    crate::formats::read("Leeds,York,1\nYork,St Ives,1")
        .unwrap()
        .network
}

fn points(text: &str) -> Result<([[i32; 2]; 3], String), ReadError> {
    let read = formats::read_coordinates(Text::from_bytes("n", text), towns(), None)?;
    let network = read.value;
    let point = |name| network.coordinates().unwrap()[network.named(name).unwrap().index()];
    Ok((["Leeds", "York", "St Ives"].map(point), read.notes.concat()))
}

fn queries(text: &str) -> Result<Vec<String>, ReadError> {
    let network = towns();
    let read = formats::read_queries(Text::from_bytes("q", text), &network)?.value;
    let ends = read
        .iter()
        .map(|query| [query.start, query.goal].map(|end| network.name(end)));
    Ok(ends.map(|ends| ends.join(">")).collect())
}

#[test]
fn a_table_places_the_nodes() {
    for text in [
        "Node,X,Y\nLeeds,-1.55,53.8\nYork,-1.08,53.96\nSt Ives,0,52",
        "York\t-1.08\t53.96\nLeeds\t-1.55\t53.8\nSt Ives\t0\t52",
        "Towns\nid;Latitude;Longitude;town\n1;53,8;-1,55;Leeds\n2;53,96;-1,08;York\n3;52;0;St Ives",
    ] {
        let expected = [[-155, 5380], [-108, 5396], [0, 5200]];
        assert_eq!(points(text), Ok((expected, String::new())), "{text}");
    }
    let (far, notes) = points("Leeds,430000.12345,1\nYork,2,3\nSt Ives,4,5\nHull,6,7").unwrap();
    assert_eq!(far, [[430_000_123, 1000], [2000, 3000], [4000, 5000]]);
    assert!(notes.contains("not in the graph"));

    for (text, line, words) in [
        ("Leeds,1,2\nYork,1,2", 2, "`St Ives` has no coordinates"),
        ("Leeds,1,2\nLeeds,1,2", 2, "placed twice"),
        ("name,x,y\nLeeds,1,north", 2, "y is `north`"),
        ("name,p,q,r\nLeeds,1,2,3", 1, "call the coordinates x and y"),
    ] {
        assert_refused(points(text), line, words);
    }
}

#[test]
fn a_table_lists_queries() {
    for text in [
        "Leeds,St Ives\nYork,Leeds",
        "Trips\n\nid;goal;start\n7;St Ives;Leeds\n8;Leeds;York",
        "origin,destination,trips\nLeeds,St Ives,40\nYork,Leeds,2",
        "Leeds \"St Ives\"\nYork Leeds",
    ] {
        assert_eq!(
            queries(text).unwrap(),
            ["Leeds>St Ives", "York>Leeds"],
            "{text}"
        );
    }
    assert_eq!(queries("q York Leeds").unwrap(), ["York>Leeds"]);
    for (text, line, words) in [
        (
            "start,goal\nLeeds,Hull",
            2,
            "the goal is `Hull`, which is no node",
        ),
        ("Leeds,York\nYork,", 2, "the goal is missing"),
        ("1,Leeds,York", 1, "add a header"),
        ("start,goal", 1, "no query"),
    ] {
        assert_refused(queries(text), line, words);
    }
}
