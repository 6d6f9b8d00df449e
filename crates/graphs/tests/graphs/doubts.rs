//! Each kind of file that could be misread gives the right graph, or a refusal with its cause.

use std::fmt::Write;

use halfway_graphs::Graph;
use halfway_graphs::network::formats::{Column, ColumnChoice, Format, ReadOptions};
use halfway_graphs::text::{DecimalMark, MAX_LINE_BYTES};

use crate::formats::{assert_arcs, read, read_with, shown};
use crate::saved::assert_refused;

#[test]
fn ordinary_files_need_no_key() {
    assert_arcs(
        &[
            "0 1 5\n1 2 3\n2 0 4",
            "0,1,5\n1,2,3\n2,0,4",
            "0;1;5.0\n1;2;3\n2;0;4",
        ],
        "0>1:5 1>2:3 2>0:4",
    );
    assert_arcs(
        &[
            "\tsource\ttarget\tweight\n0\t0\t1\t2\n1\t1\t2\t1\n2\t2\t0\t1",
            "\t0\t1\t2\n0\t0\t1\t2\n1\t1\t2\t1\n2\t2\t0\t1",
        ],
        "0>1:2 1>2:1 2>0:1",
    );
    assert_arcs(&["0,1,2\n1,2,3.5\n0,2,7"], "0>1:2 0>2:7 1>2:3.5");
    assert_arcs(
        &["0,1\n1,0", "0 1\n1 0", "# edges\n0 1\n1 0"],
        "0>1:1 1>0:1",
    );
    assert_arcs(
        &[
            "a,b,1.250\nb,c,38.500",
            "u\tv\tw\na\tb\t1.250\nb\tc\t38.500",
        ],
        "a>b:1.25 b>c:38.5",
    );
    assert_arcs(&["u;v;w\na;b;1.250\nb;c;0.500"], "a>b:1.25 b>c:0.5");
    assert_arcs(&["from,to,km\n0,1,9\n1,0,2\n9,2,0"], "0>1:9 1>0:2 9>2:0");
    assert_arcs(
        &["city1,city2,km\nx,y,1\ny,x,2", "V1,V2,V3\nx,y,1\ny,x,2"],
        "x>y:1 y>x:2",
    );
    assert_arcs(
        &["0,0 0,1 4\n0,1 1,1 5", "u v w\n0,0 0,1 4\n0,1 1,1 5"],
        "0,0>0,1:4 0,1>1,1:5",
    );
}

#[test]
fn one_table_reads_alike_in_every_layout() {
    let texts = [
        "from,to,km\nstr,str,float64\n,,(km)\nx,y,3\ny,z,4.5",
        "from | to | km\n-----+----+---\nx | y | 3\ny | z | 4.5",
        "| from | to | km |\n|:--|:--|--:|\n| x | y | 3 |\n| y | z | 4.5 |",
        "x,y,3\nfrom,to,km\ny,z,4.5",
        "x,y,3\ny,z,4.5\nfrom,to,km",
        "\"from\" \"to\" \"km\"\n\"7\" \"x\" \"y\" 3\n\"2\" \"y\" \"z\" 4.5",
        "\"V1\" \"V2\" \"V3\"\n\"1\" \"x\" \"y\" 3\n\"2\" \"y\" \"z\" 4.5",
        "\"\",\"from\",\"to\",\"km\"\n\"1\",\"x\",\"y\",3\n\"2\",\"y\",\"z\",4.5",
        ",0,1,2\n0,x,y,3\n1,y,z,4.5",
        "0,1,2\nx,y,3\ny,z,4.5",
        "Roads of the north\nfrom,to,Strecke\nx,y,3 km\ny,z,4.5km",
        "from,to,fare\nx,y,$3\ny,z,$4.50",
        "from,to,length,maxspeed,capacity,way_id\nx,y,3,50,900,7\ny,z,4.5,30,900,8",
        "from,to,w\nx,y,3\n#y,x,1\n// closed, \"for now\ny,z,4.5\nx,z,Inf",
        "id,source,target,cost\n1,x,y,3\n2,y,z,4.5\n3,x,z,-1",
        "x,y,{'name': \"King's, Road\", 'weight': 3}\ny,z,{'weight': 4.5}",
        "\u{1b}[1mfrom,to,km\u{1b}[0m\nx,y,3\ny,z,4.5",
    ];
    assert_arcs(&texts, "x>y:3 y>z:4.5");
    let coloured =
        "\u{1b}[32m%%MatrixMarket\u{1b}[0m matrix coordinate real symmetric\n2 2 1\n2 1 3";
    assert_arcs(&[coloured], "1>2:3 2>1:3");
    assert_arcs(
        &["2\n0 1\n1 2", "3\n2\n0 1\n1 2", "3 3 2\n0 1\n1 2"],
        "0>1:1 1>2:1",
    );
}

#[test]
fn a_row_that_begins_as_a_comment_is_data_if_its_name_is_known() {
    let mut late = "#a x 2\n#b x 3\n".to_owned();
    (0..300).for_each(|_| late.push_str("x x 1\n"));
    let file = read(late + "x #a 4").unwrap();
    assert!(shown(&file.network).ends_with("x>#a:4 #a>x:2"));
    assert!(file.notes.concat().contains("left out as a comment"));
    assert_arcs(
        &[
            "#a,#b\n#b,#c",
            "source,target\n#a,#b\n#b,#c",
            "# tags\n#a #b\n#b #c",
        ],
        "#a>#b:1 #b>#c:1",
    );
}

#[test]
fn each_row_may_have_its_own_direction() {
    let texts = [
        "u,v,km,oneway\nx,y,3,False\ny,z,4,True",
        "u,v,km,one_way\nx,y,3,\nz,y,4,-1",
        "u,v,km,oneway\nx,y,3,B\nz,y,4,T",
        "u,v,km,two-way\nx,y,3,1\ny,z,4,0",
        "u,v,km,directed\nx,y,3,FALSE\ny,z,4,TRUE",
        "u,v,km,Richtung\nx,y,3,both\ny,z,4,one-way",
        "Source,Target,Type,Weight\nx,y,Undirected,3\ny,z,Directed,4",
        "source,target,cost,reverse_cost\nx,y,3,3\nz,y,-1,4",
        "source,target,time_s,time_s_back\nx,y,3,3\ny,z,4,inf",
        "source,target,cost,rcost\nx,y,3,3\ny,z,4,-4",
    ];
    for text in texts {
        for undirected in [None, Some(true)] {
            let file = read_with(text, |set| set.undirected = undirected);
            assert_eq!(
                file.map(|file| shown(&file.network)).as_deref(),
                Ok("x>y:3 y>x:3 y>z:4"),
                "{text}"
            );
        }
    }
    assert_arcs(
        &["u,v,time,oneway\nx,y,3,False\ny,x,5,False"],
        "x>y:3 y>x:5",
    );
    let by_length =
        |set: &mut ReadOptions| set.cost = ColumnChoice::Given(Column::Named("m".into()));
    let routed = read_with(
        "source,target,m,cost,reverse_cost\nx,y,7,3,3\nz,y,8,-1,4",
        by_length,
    );
    assert_eq!(shown(&routed.unwrap().network), "x>y:7 y>x:7 y>z:8");
    let gephi = read_with("Source,Target,Type\nx,y,Directed", |set| {
        set.undirected = Some(true);
    });
    assert_eq!(shown(&gephi.unwrap().network), "x>y:1 y>x:1");
    let ignored = read_with("u,v,oneway\nx,y,maybe", |set| {
        set.direction = ColumnChoice::None;
    });
    assert_eq!(shown(&ignored.unwrap().network), "x>y:1");

    assert_arcs(
        &[
            "% Undirected\n1 2",
            "# directed: false\n1 2",
            "An undirected road map\nu,v\n1,2",
        ],
        "1>2:1 2>1:1",
    );
    assert_arcs(
        &["# not undirected\n1 2", "# directed, once undirected\n1 2"],
        "1>2:1",
    );
}

#[test]
fn costs_keep_twelve_digits_of_the_largest_and_none_becomes_zero() {
    for (text, arcs) in [
        (
            "1 2 3e-15\n2 3 4.25e-15",
            "1>2:0.000000000000003 2>3:0.00000000000000425",
        ),
        ("1 2 0.30000000000000004\n2 3 0.1", "1>2:0.3 2>3:0.1"),
        (
            "1 2 123.4567890123456\n2 3 1e-30",
            "1>2:123.456789012 2>3:0.000000001",
        ),
        ("1 2 100000000\n2 3 0.000001", "1>2:100000000 2>3:0.000001"),
        ("u;v;w\n1;2;1.250\n2;3;1.000,5", "1>2:1250 2>3:1000.5"),
        (
            "u,v,w\n1,2,\"1,250\"\n2,3,\"1,000.5\"",
            "1>2:1250 2>3:1000.5",
        ),
        ("u;v;w\n1;2;1 250\n2;3;1'000", "1>2:1250 2>3:1000"),
    ] {
        assert_arcs(&[text], arcs);
    }
    let whole = read("1 2 72057594037927935\n2 3 1").unwrap();
    assert_eq!(whole.network.facts().greatest_cost, 72_057_594_037_927_935);
    let thousands = read_with("1 2 1,250", |set| set.decimal = Some(DecimalMark::Point));
    assert_eq!(shown(&thousands.unwrap().network), "1>2:1250");

    // A long path leaves room for fewer digits.
    let mut path = String::new();
    (0..100_000).for_each(|node| writeln!(path, "{node} {} 9.87654321012345", node + 1).unwrap());
    let facts = read(path).unwrap().network.facts();
    assert_eq!(
        (facts.greatest_cost, facts.scale),
        (98_765_432_101, 10_000_000_000)
    );
}

#[test]
fn two_readings_or_a_contradiction_are_refused() {
    let late = |row: &str| "1 2\n".repeat(300) + row;
    for (text, line, words) in [
        ("u,v,capacity\n1,2,900", 1, "columns.cost"),
        ("u,v,Speed (km/h)\n1,2,50", 1, "columns.cost"),
        ("u,v,maxWeight\n1,2,7.5", 1, "columns.cost"),
        ("u,v,weight_limit\n1,2,7.5", 1, "columns.cost"),
        ("u,v,Dauer\n1,2,1:30", 1, "columns.cost"),
        ("1 2 {'capacity': 9}", 1, "columns.cost"),
        ("u,v,km\n1,2,3 km\n2,3,900 m", 3, "not in that unit"),
        ("u,v,km\n1,2,\n2,3,", 2, "the cost is missing"),
        ("a,b,NA\nb,c,5\nc,d,6", 1, "not a number"),
        ("1 2 5\n2 3\n1 3 9", 2, "the cost is missing"),
        ("1 2\n2 3 5\n3 4 5", 1, "its cost is missing"),
        ("1 2 {'weight': 5}\n2 3 {}", 2, "the cost is missing"),
        (
            "1 2 {'toll': 5}\n2 3 {'toll': 5, 'km': 1}",
            2,
            "only some edges",
        ),
        (&late("2 3 5"), 301, "3 cells, but the table has 2"),
        (
            "u v km name\n1 2 3 a\n2 3 4",
            3,
            "3 cells, but the table has 4",
        ),
        (
            "New York Albany 150\nBoston Portland 108\nPortland Bangor 130",
            1,
            "double quotes",
        ),
        ("u,v,cost\n1,2,-1", 2, "must not be negative"),
        ("u,v,oneway\n1,2,maybe", 2, "columns.direction"),
        ("u,v,km,direction\n1,2,5,0", 1, "columns.direction"),
        ("node_a,node_b\nx,y\ny,y", 1, "undirected = true"),
        ("5 4\n1 2\n2 3\n3 4\n3 5", 1, "header = true"),
        ("0,1,2\n0,1,38.5\n1,2,61", 1, "header = true"),
        ("u,v\n1.23457e+11,2", 2, "rounded"),
        ("1 2 1e-30\n2 3 2e-30", 1, "too small"),
        (
            "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 3\n2 1 3",
            4,
            "row 2 and column 1",
        ),
    ] {
        assert_refused(read(text), line, words);
    }
}

#[test]
fn look_alikes_of_edge_lists_are_refused_by_name() {
    let json = format!("{{\"links\": [{}]}}", "[1, 2], ".repeat(MAX_LINE_BYTES / 4));
    for (text, name) in [
        ("a b c\nb c\nc", "adjacency list"),
        ("0 1 2 3\n1 2\n2 3 0", "adjacency list"),
        ("1: 2 3\n2: 1 3\n3: 1 2", "adjacency list"),
        ("A B,5 C,9\nB A,5 C,1", "adjacency list"),
        ("# a\nb 1\nc 2\n# b\nc 3", "adjacency list"),
        ("# 0\n1 5\n2 7", "adjacency list"),
        ("0,4,9\n4,0,1\n9,1,0", "dense matrix"),
        ("0.0e+00 2.5e+00\n2.5e+00 0.0e+00", "dense matrix"),
        ("A,B,C\n0,4,9\n4,0,1\n9,1,0", "dense matrix"),
        (",0,1,2\n0,0,4,9\n1,4,0,1\n2,9,1,0", "dense matrix"),
        ("town,Ash,Birch\nAsh,0,4\nBirch,4,0", "dense matrix"),
        ("1 2 3 4\n5 6 7 8\n1 2 3 4\n5 6 7 8", "dense matrix"),
        ("/* Created by igraph */\ngraph {\n 0 -- 1;\n}", "DOT"),
        ("// roads\ndigraph{a->b}", "DOT"),
        (&json, "JSON"),
    ] {
        assert_refused(read(text), 1, name);
    }
}

#[test]
fn graphml_may_be_one_long_line_and_name_its_nodes() {
    let edges =
        "<edge source='61' target='62'><data key='w'>2</data></edge>".repeat(MAX_LINE_BYTES / 30);
    let graph = |keys: &str, second: &str, edges: &str| {
        format!(
            "<?xml version='1.0'?>\n<graphml>{keys}<key id='w' attr.name='weight'/><graph>\
             <node id='61'><data key='name'>Ash &amp; K&#246;ln</data></node>\
             <node id='62'><data key='name'>{second}</data></node>{edges}</graph></graphml>"
        )
    };
    let cytoscape = "<key id='SUID' for='node'/>";
    let network = read(graph(cytoscape, "Elm", &edges)).unwrap().network;
    assert_eq!(network.arc_count(), MAX_LINE_BYTES / 30);
    assert_eq!(network.name(network.named("61").unwrap()), "Ash & Köln");

    let own_ids = read(graph("", "Elm", "")).unwrap().network;
    assert_eq!(own_ids.name(own_ids.named("Elm").unwrap()), "62");
    let twins = read(graph(cytoscape, "Ash &amp; Köln", "")).unwrap();
    assert!(twins.network.named("Ash & Köln").is_none() && twins.notes[0].contains("by their ids"));
}

#[test]
fn tntp_needs_a_choice_only_if_lengths_and_times_differ() {
    let file = |time| {
        format!(
            "<NUMBER OF NODES> 2\t\t\n<NUMBER OF LINKS> 1\n<END OF METADATA>\n\t1\t2\t900\t6\t{time}\t0.15\t4\t0\t0\t1\t;"
        )
    };
    assert_arcs(&[&file("6.0")], "1>2:6");
    assert_refused(read(file("2.5")), 4, "`length` or `free_flow_time`");
    let timed = read_with(file("2.5"), |set| {
        set.cost = ColumnChoice::Given(Column::Named("Free Flow Time".into()));
    });
    let timed = timed.unwrap();
    assert_eq!(
        (shown(&timed.network), timed.reading.format),
        ("1>2:2.5".into(), Format::Tntp)
    );
}

#[test]
fn the_reading_says_what_served_for_what() {
    for (text, reading) in [
        (
            "1 2\n2 3",
            "edge-list, directed, 3 nodes, 2 arcs; from column 1, to column 2; every arc costs 1",
        ),
        (
            "id,u,v,fare,oneway,name\n7,1,2,5,no,High St\n8,2,3,5,yes,",
            "edge-list, a direction for each edge, 3 nodes, 3 arcs; from `u`, to `v`, cost `fare`, \
             direction `oneway`; ignored `id` and `name`",
        ),
        ("2 1 1\n2 7\n1 7", "metis, undirected, 2 nodes, 2 arcs"),
    ] {
        assert_eq!(read(text).unwrap().reading.to_string(), reading);
    }
}

#[test]
fn a_format_that_is_not_read_is_refused_with_a_way_to_load_it_in_python() {
    for (text, expression) in [
        ("graph [\n]", "from_networkx(networkx.read_gml(\"g\"))"),
        (
            "#a.py\n# GMT Mon\n0 1 2",
            "from_networkx(networkx.read_adjlist(\"g\"))",
        ),
        (
            "0,4,9\n4,0,1\n9,1,0",
            "from_scipy(scipy.sparse.csr_array(numpy.loadtxt(\"g\", delimiter=',')))",
        ),
    ] {
        let refusal = read(text).unwrap_err().to_string();
        let (_, python) = refusal
            .split_once("; or in Python: halfway.Graph.")
            .unwrap();
        assert_eq!(python, expression);
    }
}
