//! Graphs in every format that is read.

use std::fmt::Write;

use halfway_graphs::network::formats::{
    self, Column, ColumnChoice, Format, GraphFile, ReadOptions, dimacs,
};
use halfway_graphs::network::{Network, RoadCost, generate_roads};
use halfway_graphs::text::{ReadError, Text};
use halfway_graphs::{Direction, Graph, MemoryBudget, OverBudget, Seed};
use proptest::prelude::*;

use crate::saved::{assert_refused, encodings};

pub fn read_with(
    bytes: impl AsRef<[u8]>,
    set: impl FnOnce(&mut ReadOptions),
) -> Result<GraphFile, ReadError> {
    let mut options = ReadOptions::default();
    set(&mut options);
    formats::read_graph(Text::from_bytes("g", &bytes), &options)
}

pub fn read(bytes: impl AsRef<[u8]>) -> Result<GraphFile, ReadError> {
    read_with(bytes, |_| {})
}

/// Every arc as `TAIL>HEAD:COST`, in the file's names and units.
pub fn shown(network: &Network) -> String {
    let mut arcs = Vec::new();
    for tail in (0..network.node_count()).map(|id| network.node(id)) {
        network.neighbours(tail, Direction::Forward, |edge| {
            let cost = edge.cost as f64 / network.facts().scale as f64;
            arcs.push(format!(
                "{}>{}:{cost}",
                network.name(tail),
                network.name(edge.to)
            ));
        });
    }
    arcs.join(" ")
}

#[track_caller]
pub fn assert_arcs(texts: &[&str], expected: &str) {
    for text in texts {
        for (saved, bytes) in encodings(text) {
            let arcs = read(bytes).map(|read| shown(&read.network));
            assert_eq!(arcs.as_deref(), Ok(expected), "{text:?}, {saved}");
        }
    }
}

const GRAPHML: &str = r#"<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d3" for="edge" attr.name="maxspeed" attr.type="string" />
  <key id="d2" for="edge" attr.name="length" attr.type="string"><default>4.5</default></key>
  <key id="d1" for="node" attr.name="x" attr.type="string" />
  <key id="d0" for="node" attr.name="y" attr.type="string" />
  <graph edgedefault="directed">
    <node id="3"><data key="d0">-0.5</data><data key="d1">7</data></node>
    <node id="1"><data key="d0">1.25</data><data key="d1">8</data></node>
    <edge source="1" target="2" id="0">
      <data key="d3">30 &amp; 50</data>
      <data key="d2"> 3.25 </data>
    </edge>
    <edge source="2" target="3"/>
    <node id="2"><data key="d0">0</data><data key="d1">9</data></node>
  </graph>
</graphml>
"#;

#[test]
fn one_directed_graph_reads_alike_in_every_format() {
    let texts = [
        "u,v,length\n1,2,3.25\n2,3,4.5\n",
        "2,3,4.50\n1,2,325e-2\n",
        "1, 2, 3.25\n2, 3, 4.5\n",
        "1\t2\t3.25\n2\t\t3\t4.5\n",
        "1 2\t3.25\n2 3\t4.5\n",
        "1 2 3,25\n2 3 4,5\n",
        "1.0 2.0 3.25 # a lane\n2.0 3.0 4.5\n",
        "sep=;\nFrom;To;Length (km)\n1;2;3,25\n;;\n2;3;4,5\n",
        "\"Roads, 2024\",,\n,,\nweight,Target,Source\n\"3,25\",2,1\n\"4,5\",3,2\n",
        "Roads\nvon|nach|Strecke\n1|2|3.25\n2|3|4.5\n",
        ",from_node_id,to_node_id,name,cost,km\n0,1,2,\"High\nStreet\",3.25,9\n1,2,3,,4.5,9\n",
        "u,v,w\n1,2,3.25\nu,v,w\n2,3,4.5\n",
        "# Directed graph\n# FromNodeId\tToNodeId\tYear\tTime\n1\t2\t1999\t3.25\n2\t3\t1999\t4.5\n",
        "% asym posweighted\n% 2 3 3\n1 2  3.25 1000\n2 3  4.5 1001\n",
        "1 2 {'name': 'a, b: c', 'weight': 3.25}\n2 3 {'weight': np.float64(4.5), 'via': [1, 2]}\n",
        "30 2\n1 2 3.25\n2 3 4.5\n",
        "c roads\np sp 3 2\na 1 2 3.25\na 2 3 4.5\n",
        "a 1 2 3.25\nc more\na 2 3 4.5\n",
        "%%MatrixMarket matrix coordinate real general\n% roads\n3 3 2\n1 2 3.25\n2 3 4.5e0\n",
        GRAPHML,
    ];
    assert_arcs(&texts, "1>2:3.25 2>3:4.5");
}

#[test]
fn one_undirected_graph_reads_alike_in_every_format() {
    let weighted = [
        "3 2 1\n2 3\n1 3 3 4\n2 4\n",
        "% sizes and two weights\n3 2 111 2\n9 9 9 2 3\n% the middle\n9 9 9 1 3 3 4\n9 9 9 2 4\n\n",
        "%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 3\n3 2 4\n",
        "% sym posweighted\n1 2 3\n2 3 4\n",
        "p edge 3 3\ne 1 2 3\ne 2 1 3\ne 3 2 4\n",
    ];
    assert_arcs(&weighted, "1>2:3 2>1:3 2>3:4 3>2:4");
    let plain = [
        "p edge 3 2\nn 1 7\ne 1 2\ne 3 2\n",
        "e 1 2\ne 3 2\n",
        "3 2\n2\n1 3\n2\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
        "# Undirected graph: a.txt\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        "% sym unweighted\n1 2 1 99\n2 3 2 99\n",
        "<graphml><graph edgedefault='undirected'><edge source='1' target='2'/>\
         <edge source='2' target='3' directed='true'/><edge source='3' target='2' directed='true'/>\
         </graph></graphml>\n",
    ];
    assert_arcs(&plain, "1>2:1 2>1:1 2>3:1 3>2:1");
    let listed_twice = read_with("1,2,3\n2,1,3\n2,3,4\n3,3,1", |set| {
        set.undirected = Some(true);
    });
    assert_eq!(
        shown(&listed_twice.unwrap().network),
        "1>2:3 2>1:3 2>3:4 3>2:4 3>3:1"
    );
}

#[test]
fn nodes_keep_their_names() {
    assert_arcs(
        &[
            "from,to,km\nKöln,\"St Ives, Cambs\",7\nYork,Köln,2\n",
            "Köln\tSt Ives, Cambs\t7\nYork\tKöln\t2\n",
            "Köln \"St Ives, Cambs\" 7\nYork Köln 2\n",
        ],
        "York>Köln:2 Köln>St Ives, Cambs:7",
    );
    assert_arcs(
        &["a 0 1 2\na 1 2 3\n", "p sp 3 2\na 0 1 2\na 1 2 3\n"],
        "0>1:2 1>2:3",
    );
    assert_arcs(&["9000000000,7,1\n007,7,1\n"], "007>7:1 9000000000>7:1");
    assert_arcs(&["4 1\n\n3\n2\n\n"], "2>3:1 3>2:1");
    // These first rows are arcs, although they could be headers or lines of DIMACS.
    assert_arcs(
        &["a b\nc d\n", "a,b\nc,d\n", "from to\na b\nc d\n"],
        "a>b:1 c>d:1",
    );
    assert_arcs(&["start,end\nend,x\n"], "end>x:1 start>end:1");
    assert_arcs(&["a b 1\nc a 2\np q 3\n"], "a>b:1 c>a:2 p>q:3");

    let network = read("Leeds,York\nYork,Hull").unwrap().network;
    let refusal = |name| network.end_point(name).unwrap_err();
    assert!(refusal("york").ends_with("did you mean `York`?"));
    assert!(refusal("Bath").ends_with("named like `Hull` and `Leeds`"));

    let accents = read("Bern,Zu\u{308}rich\nZ\u{fc}rich,Chur")
        .unwrap()
        .network;
    assert_eq!(shown(&accents), "Bern>Zürich:1 Zürich>Chur:1");
    assert!(accents.named("Zu\u{308}rich").is_some());
}

#[test]
fn whatever_is_rounded_or_left_out_is_noted() {
    for (text, arcs, note) in [
        (
            "1 2 0.1234567890126\n2 3 0.5",
            "1>2:0.123456789013 2>3:0.5",
            "rounded to 12 decimal places",
        ),
        (
            "Hull,York\nYORK,Bath\nHull.,Ｂath",
            "Hull>York:1 YORK>Bath:1 Hull.>Ｂath:1",
            "`Bath` and `Ｂath` look alike, but are different nodes (and so with 2 more)",
        ),
        ("u,v,w\n1,#a,5\n#tag,2,5", "1>#a:5", "left out as a comment"),
        (
            "Roads\n1,2,5\n2,3,5",
            "1>2:5 2>3:5",
            "line 1 is left out as a title",
        ),
    ] {
        let read = read(text).unwrap();
        assert_eq!(shown(&read.network), arcs);
        assert!(read.notes.concat().contains(note), "{:?}", read.notes);
    }
    assert!(read("u,v,w\n1,2,3.000001").unwrap().notes.is_empty());
}

#[test]
fn an_ambiguous_file_is_refused_with_the_key_that_settles_it() {
    let named = |name: &str| Column::Named(name.into());
    let costs = "LINK,A,B,a0,a1\n0,1,2,6,7\n";
    assert_refused(
        read(costs),
        1,
        "any of `a0` and `a1` could be the cost; choose with columns",
    );
    let arcs = |text, set: &dyn Fn(&mut ReadOptions)| shown(&read_with(text, set).unwrap().network);
    assert_eq!(
        arcs(costs, &|set| set.cost = ColumnChoice::Given(named("a1"))),
        "1>2:7"
    );
    assert_eq!(arcs(costs, &|set| set.cost = ColumnChoice::None), "1>2:1");
    let typo = read_with(costs, |set| set.cost = ColumnChoice::Given(named("a2")));
    assert_refused(typo, 1, "no column `a2`: the file has `LINK`, `A`");

    let ends = "line,here,there,km\nred,x,y,2\n";
    assert_refused(read(ends), 1, "columns = { from =");
    let by_name =
        |set: &mut ReadOptions| (set.from, set.to) = (Some(named("there")), Some(named("here")));
    assert_eq!(arcs(ends, &by_name), "y>x:2");

    assert_refused(read("Node,X,Y\n1,50,510\n2,320,510\n"), 1, "`coordinates`");

    let bare = "7,1,2,3\n8,2,3,4\n";
    assert_refused(read(bare), 1, "columns = { from = 1, to = 2, cost = 3 }");
    let by_number = |set: &mut ReadOptions| {
        (set.from, set.to) = (Some(Column::Numbered(2)), Some(Column::Numbered(3)));
        set.cost = ColumnChoice::Given(Column::Numbered(4));
    };
    assert_eq!(arcs(bare, &by_number), "1>2:3 2>3:4");

    let triangle = "3 3\n2 3\n1 3\n1 2\n";
    assert_refused(
        read(triangle),
        1,
        "set format = \"metis\" or format = \"edge-list\"",
    );
    let metis = arcs(triangle, &|set| set.format = Some(Format::Metis));
    assert_eq!(metis, "1>2:1 1>3:1 2>1:1 2>3:1 3>1:1 3>2:1");
    let list = arcs(triangle, &|set| set.format = Some(Format::EdgeList));
    assert_eq!(list, "1>2:1 1>3:1 2>3:1 3>3:1");

    let two = GRAPHML.replace("maxspeed", "travel_time");
    assert_refused(read(&two), 13, "any of `travel_time` and `length`");
    assert_eq!(
        arcs(&two, &|set| set.cost = ColumnChoice::Given(named("length"))),
        "1>2:3.25 2>3:4.5"
    );
}

#[test]
fn formats_that_are_not_read_are_named() {
    for (text, name) in [
        (&b"graph [\n node [ id 1 ]\n]"[..], "GML"),
        (b"digraph G {\n a -> b\n}", "DOT"),
        (b"graph G {\n a -- b\n}", "DOT"),
        (b"*Vertices 2\n*Arcs\n1 2 1", "Pajek"),
        (b"{\"nodes\": []}", "JSON"),
        (b"<?xml version='1.0'?>\n<gexf/>", "GEXF"),
        (b"<?xml version='1.0'?>\n<osm/>", "OpenStreetMap"),
        (b"\0\0\0\x0d\x0a\x09OSMHeader", "not a text file"),
        (b"c flow\np max 2 1\na 1 2 3", "flows"),
        (b"type octile\nheight 1", "the domain `grid`"),
        (b"% bip unweighted\n1 1", "bipartite"),
        (
            b"%%MatrixMarket matrix array real general",
            "`array` is not read",
        ),
    ] {
        assert_refused(read(text), 1, name);
    }
}

#[test]
fn faults_are_named_with_their_lines() {
    let cut = &GRAPHML[..GRAPHML.find("  </graph>").unwrap()];
    let matrix = |rest: &str| format!("%%MatrixMarket matrix coordinate real general\n{rest}");
    for (text, line, words) in [
        ("", 1, "no node or arc"),
        ("u,v,w\n", 1, "no node or arc"),
        ("u,v,w\n1,2,3\n\n2,3,-4", 4, "must not be negative"),
        ("u,v,w\n1,2,3\n2,3,nan", 3, "`nan`, which is not a number"),
        ("1,2,x\n2,3,4\n3,4,5", 1, "`x`, which is not a number"),
        ("u,v,w\n1,2,3\n2,3,4,5", 3, "4 cells, but the table has 3"),
        (
            "u,v,w\n1,2,3\n,3,4",
            3,
            "the node that the arc leaves is missing",
        ),
        ("u,v,w\n1,2,3\n#N/A,3,4", 3, "spreadsheet"),
        ("u,v,w\n1,2,3\n1.23E+11,3,4", 3, "spreadsheet"),
        ("u,v,w\n1,2,3\n\"2,3,4\n3,4,5", 3, "never closed"),
        ("u;v;w\n1;2;1,250\n2;3;7", 2, "decimals or thousands"),
        ("u;v;w\n1;2;1,5\n2;3;1.250", 3, "one decimal mark"),
        ("1 2 0.5\n2 3 1e17", 2, "above the limit of 2^56"),
        ("a b knows\nb c likes", 1, "cost = false"),
        ("5 3\n1 2 7\n2 3 7", 1, "states 3 arcs, but the file has 2"),
        (
            "3 2 1\n2 3\n1 3 3 5\n2 4",
            1,
            "not listed from both its ends",
        ),
        ("3 3\n2\n1 3\n2", 1, "6 neighbours, but the file has 4"),
        ("3 2\n2\n\n1 3\n2", 5, "a blank line is a node too"),
        ("a 1 200000000 3", 1, "without an arc"),
        (&matrix("2 3 0"), 2, "square"),
        (&matrix("2 2 2\n1 2 3"), 2, "states 2 entries"),
        (&matrix("2 2 1\n1 3 3"), 3, "the column is 3"),
        (&matrix("2 2 9999999999"), 2, "at most"),
        (cut, 15, "ends before"),
        (&GRAPHML.replace("</edge>", "</node>"), 13, "malformed"),
        (&GRAPHML.replace("3.25", "far"), 13, "not a number"),
        (&format!("<graphml>{}", "<a>".repeat(99)), 1, "nest deeper"),
    ] {
        assert_refused(read(text), line, words);
    }
}

#[test]
fn graphml_places_its_nodes() {
    let network = read(GRAPHML).unwrap().network;
    let point = |name| network.coordinates().unwrap()[network.named(name).unwrap().index()];
    assert_eq!(
        ["1", "2", "3"].map(point),
        [[800, 125], [900, 0], [700, -50]]
    );
    let partly = read(GRAPHML.replace("<edge source=\"2\"", "<edge source=\"4\"")).unwrap();
    assert_eq!(partly.network.coordinates(), None);
    assert!(partly.notes[0].ends_with("the node `4` has no coordinates"));
}

#[test]
fn files_longer_than_what_detection_sees_are_read_whole_or_stop_at_the_budget() {
    let roads = generate_roads(20_000, RoadCost::Distance, &mut Seed(1).world()).unwrap();
    let (mut csv, mut metis) = (
        String::new(),
        format!("20000 {} 1\n", roads.arc_count() / 2),
    );
    for tail in (0..roads.node_count()).map(|id| roads.node(id)) {
        roads.neighbours(tail, Direction::Forward, |edge| {
            writeln!(
                csv,
                "{},{},{}",
                roads.name(tail),
                roads.name(edge.to),
                edge.cost
            )
            .unwrap();
            write!(metis, "{} {} ", roads.name(edge.to), edge.cost).unwrap();
        });
        metis.push('\n');
    }
    let mut gr = Vec::new();
    dimacs::write_graph(&roads, &mut gr).unwrap();
    for text in [csv.as_bytes(), metis.as_bytes(), &gr] {
        assert!(shown(&read(text).unwrap().network) == shown(&roads));
        let budget = MemoryBudget::new(roads.bytes());
        let refusal = read_with(text, |set| set.budget = budget.clone()).unwrap_err();
        assert!(refusal.payload::<OverBudget>().is_some() && refusal.line() < Some(30_000));
        assert_eq!(budget.available(), roads.bytes());
    }
}

proptest! {
    #[test]
    fn decimal_costs_are_exact_and_the_order_of_rows_does_not_matter(
        arcs in prop::collection::vec(("[A-C][a-c]{2}", "[A-C][a-c]{2}", 0..99_999_u64, 0..=6_u32), 1..20),
    ) {
        let row = |(tail, head, digits, places): &(String, String, u64, u32)| {
            format!("{tail},{head},{digits}e-{places}")
        };
        let mut rows: Vec<_> = arcs.iter().map(row).collect();
        let network = read(rows.join("\n")).unwrap().network;
        prop_assert_eq!(network.arc_count(), arcs.len());
        for (tail, head, digits, places) in &arcs {
            let mut is_there = false;
            network.neighbours(network.named(tail).unwrap(), Direction::Forward, |edge| {
                is_there |= network.name(edge.to) == *head
                    && edge.cost * 10_u64.pow(*places) == digits * network.facts().scale;
            });
            prop_assert!(is_there);
        }
        let is_two_way = |one: &&(String, String, u64, u32)| {
            one.0 != one.1 && arcs.iter().any(|other| (&other.1, &other.0) == (&one.0, &one.1))
        };
        prop_assert_eq!(network.two_way_arc_count(), arcs.iter().filter(is_two_way).count());
        rows.reverse();
        prop_assert_eq!(shown(&read(rows.join("\n")).unwrap().network), shown(&network));
    }
}
