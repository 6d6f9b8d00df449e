//! Knowing a format by a file's first lines.

use halfway_text::{Preview, ReadError, Text, is_number};

use super::look_alikes::is_adjacency_list;
use super::{Format, metis};
use crate::network::Network;

/// How many lines are looked at.
const LINES: usize = 200;

/// How the first line of a format that is not read begins, in lower case and with single spaces.
const UNREAD: &[(&[&str], &str)] = &[
    (&["graph [", "graph[", "creator \""], "GML"),
    (
        &[
            "digraph ",
            "digraph{",
            "strict graph",
            "strict digraph",
            "graph {",
            "graph{",
        ],
        "Graphviz's DOT",
    ),
    (&["*vertices", "*network"], "Pajek"),
    (&["{", "["], "JSON"),
    (&["voxel "], "a map of voxels"),
    (&["name:", "name :"], "TSPLIB"),
    (&[">>graph6", ">>sparse6", ">>digraph6"], "graph6"),
    (&["leda.graph"], "LEDA"),
    (&["default title 0 "], "Harwell-Boeing"),
    (&["33d32945"], "SteinLib"),
    (&["nodedef>"], "GDF"),
    (&["p max "], "DIMACS's format of flows"),
    (
        &["p min ", "p asn "],
        "DIMACS's format of flows and assignments",
    ),
    (&["p cnf "], "DIMACS's format of formulas"),
    (&["p tw ", "p td ", "p ds "], "PACE's format"),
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

const OR_EDGE_LIST: &str = "; if it is a list of edges after all, set format = \"edge-list\"";

/// Elements that mark other uses of XML.
const OTHER_XML: &[(&str, &str)] = &[
    ("<gexf", "GEXF"),
    ("<osm", "OpenStreetMap's XML"),
    ("<html", "HTML"),
    ("<table", "HTML"),
    ("<!doctype html", "HTML"),
    ("<gxl", "GXL"),
    ("<kml", "KML"),
    ("<gpx", "GPX"),
];

pub(super) fn format(text: &mut Text<'_>) -> Result<Format, ReadError> {
    let found = format_of(text.preview()?);
    found.map_err(|cause| text.error(cause))
}

fn unread(name: &str) -> String {
    format!(
        "this is {name}, which is not read; convert it to GraphML or a CSV of edges, as networkx \
         and osmnx can"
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

fn format_of(start: Preview<'_>) -> Result<Format, String> {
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
        } else if let Some((_, name)) = OTHER_XML.iter().find(|(tag, _)| lower.contains(tag)) {
            return Err(unread(name));
        } else if opening.starts_with("<?xml") {
            return Err(unread("XML other than GraphML"));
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
        .find(|(marks, _)| marks.iter().any(|mark| opens_with(mark)));
    let is_dot = first.starts_with("graph ") && first.contains('{');
    if let Some(name) = other
        .map(|(_, name)| *name)
        .or(is_dot.then_some("Graphviz's DOT"))
    {
        return Err(unread(name) + OR_EDGE_LIST);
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
    if !metis::fits(start) && is_adjacency_list(start.text) {
        return Err(unread("an adjacency list, with a line or more for each node") + OR_EDGE_LIST);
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
