//! Knowing a format by a file's first lines.

use halfway_text::{Preview, ReadError, Text, is_number};

use super::look_alikes::{adjacency_list_reader, python_string};
use super::{Format, metis};
use crate::network::Network;

/// How many lines are looked at.
const LINES: usize = 200;

/// A format that is not read: the marks by which it is known, its name, and the function of
/// networkx that reads it, if there is one.
type Unread = (&'static [&'static str], &'static str, &'static str);

const DOT: Unread = (
    &[
        "digraph ",
        "digraph{",
        "strict graph",
        "strict digraph",
        "graph {",
        "graph{",
    ],
    "Graphviz's DOT",
    "nx_pydot.read_dot",
);

/// The marks are how the first line begins, in lower case and with single spaces.
const UNREAD: &[Unread] = &[
    (&["graph [", "graph[", "creator \""], "GML", "read_gml"),
    DOT,
    (&["*vertices", "*network"], "Pajek", "read_pajek"),
    (&["{", "["], "JSON", "node_link_graph"),
    (&["voxel "], "a map of voxels", ""),
    (&["name:", "name :"], "TSPLIB", ""),
    (&[">>graph6"], "graph6", "read_graph6"),
    (&[">>sparse6"], "sparse6", "read_sparse6"),
    (&[">>digraph6"], "digraph6", ""),
    (&["leda.graph"], "LEDA", "read_leda"),
    (&["default title 0 "], "Harwell-Boeing", ""),
    (&["33d32945"], "SteinLib", ""),
    (&["nodedef>"], "GDF", ""),
    (
        &["p max ", "p min ", "p asn "],
        "DIMACS's format of flows and assignments",
        "",
    ),
    (&["p cnf "], "DIMACS's format of formulas", ""),
    (&["p tw ", "p td ", "p ds "], "PACE's format", ""),
];

/// The same for files that are no graph, or belong to another domain.
const MISPLACED: &[(&str, &str)] = &[
    (
        "type octile",
        "a Moving AI map; it is the `map` of the domain `grid`",
    ),
    (
        "p lattice ",
        "a lattice; it is the `file` of the domain `lattice`",
    ),
    ("p aux sp co ", "a DIMACS file of coordinates, not a graph"),
    ("p aux sp p2p ", "a DIMACS file of queries, not a graph"),
    (
        "version https://git-lfs",
        "a pointer of Git LFS; fetch the file itself with `git lfs pull`",
    ),
];

/// The marks are elements of other uses of XML.
const OTHER_XML: &[Unread] = &[
    (&["<gexf"], "GEXF", "read_gexf"),
    (&["<osm"], "OpenStreetMap's XML", "graph_from_xml"),
    (&["<html", "<table", "<!doctype html"], "HTML", ""),
    (&["<gxl"], "GXL", ""),
    (&["<kml"], "KML", ""),
    (&["<gpx"], "GPX", ""),
    (&["<?xml"], "XML other than GraphML", ""),
];

pub(super) fn format(text: &mut Text<'_>) -> Result<Format, ReadError> {
    let file = python_string(text.file());
    let found = format_of(text.preview()?, &file);
    found.map_err(|cause| text.error(cause))
}

/// The refusal of a format, which ends with a way to load `file` in Python if there is one.
fn unread(&(_, name, function): &Unread, file: &str) -> String {
    let graph = match function {
        "" => None,
        "node_link_graph" => Some(format!("networkx.{function}(json.load(open({file})))")),
        "graph_from_xml" => Some(format!("osmnx.{function}({file}), weight=\"length\"")),
        _ => Some(format!("networkx.{function}({file})")),
    };
    let python = graph.map(|graph| format!("; or in Python: halfway.Graph.from_networkx({graph})"));
    format!(
        "this is {name}, which is not read; convert it to GraphML or a CSV of edges, or if it is a \
         list of edges after all, set format = \"edge-list\"{}",
        python.unwrap_or_default()
    )
}

fn words(line: &str) -> Vec<&str> {
    line.split_ascii_whitespace().collect()
}

fn content(start: &str) -> impl Iterator<Item = &str> + Clone {
    let lines = start.lines().map(str::trim);
    lines
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']) && !line.starts_with("//"))
}

fn without_dimacs_comments(start: &str) -> impl Iterator<Item = Vec<&str>> {
    let lines = content(start).filter(|line| !line.starts_with(['c', 'C']));
    lines.take(LINES).map(words)
}

fn format_of(start: Preview<'_>, file: &str) -> Result<Format, String> {
    let lower = start.with_open_line.to_ascii_lowercase();
    let opening = lower.trim_start();
    if opening.starts_with('%')
        && opening
            .trim_start_matches(['%', ' '])
            .starts_with("matrixmarket")
    {
        return Ok(Format::MatrixMarket);
    }
    if opening.starts_with(['<', '~']) && lower.contains("<number of ") {
        return Ok(Format::Tntp);
    } else if opening.starts_with('<') {
        if lower.contains("<graphml") || lower.contains(":graphml") {
            return Ok(Format::GraphMl);
        }
        let is_it = |(marks, ..): &&Unread| marks.iter().any(|mark| lower.contains(mark));
        if let Some(other) = OTHER_XML.iter().find(is_it) {
            return Err(unread(other, file));
        }
    }
    let without_block_comment = opening
        .strip_prefix("/*")
        .and_then(|rest| rest.split_once("*/"));
    let first = content(without_block_comment.map_or(opening, |(_, rest)| rest))
        .take(2)
        .flat_map(words)
        .collect::<Vec<_>>()
        .join(" ");
    let first_record = without_dimacs_comments(&lower)
        .next()
        .unwrap_or_default()
        .join(" ");
    let opens_with = |mark: &str| {
        first.starts_with(mark) || mark.starts_with("p ") && first_record.starts_with(mark)
    };
    if let Some((_, what)) = MISPLACED.iter().find(|(mark, _)| opens_with(mark)) {
        return Err(format!("this is {what}"));
    }
    let other = UNREAD
        .iter()
        .find(|(marks, ..)| marks.iter().any(|mark| opens_with(mark)));
    let is_dot = first.starts_with("graph ") && first.contains('{');
    if let Some(other) = other.or(is_dot.then_some(&DOT)) {
        return Err(unread(other, file));
    }
    if ["p sp ", "p edge ", "p edges ", "p col "]
        .into_iter()
        .any(opens_with)
        || mostly_records(start.text, &["a", "e"], |fields| {
            fields.iter().all(|f| is_number(f))
        })
    {
        return Ok(Format::Dimacs);
    }
    if let Some(function) = adjacency_list_reader(start.text).filter(|_| !metis::fits(start)) {
        let name = "an adjacency list, with a line or more for each node";
        return Err(unread(&(&[], name, function), file));
    }
    metis_or_edge_list(start)
}

/// Whether most lines are one of `letters` and then two or three fields that are `sound`.
fn mostly_records(start: &str, letters: &[&str], sound: impl Fn(&[&str]) -> bool) -> bool {
    let is_record = |line: &Vec<&str>| {
        (3..=4).contains(&line.len())
            && letters
                .iter()
                .any(|letter| line[0].eq_ignore_ascii_case(letter))
            && sound(&line[1..])
    };
    let lines: Vec<_> = without_dimacs_comments(start).collect();
    2 * lines.iter().filter(|line| is_record(line)).count() > lines.len()
}

/// Whether coordinates or queries for `network` are DIMACS's, with lines that open with `letter`.
pub(super) fn is_dimacs(start: &str, letter: &str, network: &Network) -> bool {
    let has_header = without_dimacs_comments(start).next().is_some_and(|line| {
        line.len() > 2 && line[0].eq_ignore_ascii_case("p") && line[1].eq_ignore_ascii_case("aux")
    });
    has_header || network.named(letter).is_none() && mostly_records(start, &[letter], |_| true)
}

/// Both are rows of numbers, and a small or regular graph can be either.
fn metis_or_edge_list(start: Preview<'_>) -> Result<Format, String> {
    if !metis::has_header(start.text) {
        return Ok(Format::EdgeList);
    }
    let rows: Vec<_> = content(start.text).take(LINES).map(words).collect();
    let is_even = rows.iter().all(|row| row.len() == rows[0].len());
    if metis::fits(start) {
        return if is_even {
            Err(
                "this could be a METIS graph or a list of edges; set format = \"metis\" or \
                 format = \"edge-list\""
                    .into(),
            )
        } else {
            Ok(Format::Metis)
        };
    }
    // A faulty METIS file is better refused as one.
    let is_numbers = rows.iter().flatten().all(|word| is_number(word));
    let odd_rows = rows
        .iter()
        .filter(|row| !(2..=3).contains(&row.len()))
        .count();
    let is_ragged = !is_even && odd_rows > 0 && 4 * odd_rows >= rows.len();
    Ok(if is_numbers && is_ragged {
        Format::Metis
    } else {
        Format::EdgeList
    })
}
