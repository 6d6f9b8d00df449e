//! GraphML, as osmnx, networkx and igraph write it.

use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::collector::{Collector, Ways};
use super::columns::{self, Candidate};
use super::places::Places;
use super::{ReadOptions, node_table};
use crate::network::Network;
use crate::text::{ByteStream, Line, Noted, ReadError, Text};

/// The most text in one tag or value.
const MAX_PIECE_BYTES: usize = 16 << 20;
const MAX_DEPTH: usize = 64;
const MAX_KEYS: usize = 4096;

/// A number is far shorter; this only bounds what is gathered for one.
const MAX_VALUE_BYTES: usize = 4096;

/// A declared attribute of nodes or edges.
struct Key {
    id: String,
    name: String,
    of_nodes: bool,
    of_edges: bool,
    is_numeric: bool,
    default: String,
}

/// What is wanted of an attribute. It is also the index of its value.
#[derive(Clone, Copy)]
enum Role {
    X,
    Y,
    Cost,
}

/// The element whose text is being gathered.
#[derive(Clone, Copy)]
enum Wanted {
    Default,
    Data(Role),
}

enum Open {
    Node(u32),
    Edge([u32; 2], Ways),
}

struct Parser<'a> {
    options: &'a ReadOptions,
    arcs: Collector<'a>,
    places: Places,
    keys: Vec<Key>,
    /// By the key's id. networkx declares an attribute once for each type that its values have.
    roles: HashMap<String, Role>,
    defaults: [String; 3],
    values: [String; 3],
    /// Set by `<graph>`.
    usual_ways: Option<Ways>,
    open: Option<Open>,
    wanted: Option<Wanted>,
    /// Why the coordinates are not used.
    unplaced: Option<String>,
}

pub(super) fn read(text: Text<'_>, options: &ReadOptions) -> Result<Noted<Network>, ReadError> {
    let mut parser = Parser::new(Collector::new(&text, options)?, options);
    let mut xml = Reader::from_reader(ByteStream::new(text));
    xml.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth) = (Vec::new(), 0);
    loop {
        buffer.clear();
        xml.get_mut().allow(MAX_PIECE_BYTES);
        let event = xml.read_event_into(&mut buffer);
        let (stream, line) = (xml.get_ref(), xml.get_ref().line());
        let failure = |fault| stream.failure().unwrap_or_else(|| malformed(&line, fault));
        match event.map_err(failure)? {
            Event::Start(_) if depth == MAX_DEPTH => {
                return Err(line.error(format!(
                    "elements nest deeper than the limit of {MAX_DEPTH}"
                )));
            }
            Event::Start(element) => {
                depth += 1;
                parser.start(&line, &element)?;
            }
            Event::End(element) => {
                depth -= 1;
                parser.end(&line, element.local_name().as_ref())?;
            }
            Event::Text(text) => parser.gather(&text),
            Event::CData(text) => parser.gather(&text),
            Event::GeneralRef(name) => parser.gather(&[b"&", &*name, b";"].concat()),
            Event::Eof if depth > 0 => return Err(line.error("the file ends before `</graphml>`")),
            Event::Eof => return parser.finish(stream.text()),
            _ => {}
        }
    }
}

fn malformed(line: &Line<'_>, fault: impl std::fmt::Display) -> ReadError {
    let fault = fault.to_string().replace(char::is_control, " ");
    let fault: String = fault.chars().take(200).collect();
    line.error(format!("the XML is malformed: {fault}"))
}

/// The values of the attributes called `names`. Those that are missing are empty.
fn attributes<const N: usize>(
    line: &Line<'_>,
    element: &BytesStart<'_>,
    names: [&str; N],
) -> Result<[String; N], ReadError> {
    let mut values = [const { String::new() }; N];
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(|fault| malformed(line, fault))?;
        if let Some(at) = (names.iter()).position(|name| name.as_bytes() == attribute.key.as_ref())
        {
            let escaped = String::from_utf8_lossy(&attribute.value);
            let value = quick_xml::escape::unescape(&escaped).map_err(|e| malformed(line, e))?;
            value.trim_ascii().clone_into(&mut values[at]);
        }
    }
    Ok(values)
}

impl<'a> Parser<'a> {
    fn new(arcs: Collector<'a>, options: &'a ReadOptions) -> Self {
        Self {
            options,
            arcs,
            places: Places::default(),
            keys: Vec::new(),
            roles: HashMap::new(),
            defaults: Default::default(),
            values: Default::default(),
            usual_ways: None,
            open: None,
            wanted: None,
            unplaced: None,
        }
    }

    fn start(&mut self, line: &Line<'_>, element: &BytesStart<'_>) -> Result<(), ReadError> {
        let refusal = |cause: &str| Err(line.error(cause));
        match (element.local_name().as_ref(), self.usual_ways) {
            (b"key", None) => return self.declare(line, element),
            (b"key", Some(_)) => return refusal("a `<key>` must come before `<graph>`"),
            (b"default", None) => self.wanted = Some(Wanted::Default),
            (b"graph", None) => {
                let [default] = attributes(line, element, ["edgedefault"])?;
                self.usual_ways = Some(match default.as_str() {
                    "directed" | "" => Ways::One,
                    "undirected" => Ways::Both,
                    _ => return refusal("`edgedefault` must be `directed` or `undirected`"),
                });
                self.assign_roles().map_err(|cause| line.error(cause))?;
            }
            (b"graph", Some(_)) => return refusal("a second or nested graph is not read"),
            (b"hyperedge", _) => return refusal("hyperedges are not read"),
            (b"node" | b"edge", ways) if ways.is_none() || self.open.is_some() => {
                return refusal("a node or edge must lie directly in `<graph>`");
            }
            (b"node", _) => {
                let [id] = attributes(line, element, ["id"])?;
                self.open = Some(Open::Node(self.arcs.node(line, &id, "the node's id")?));
                self.values.clone_from(&self.defaults);
            }
            (b"edge", Some(usual)) => {
                let [source, target, directed] =
                    attributes(line, element, ["source", "target", "directed"])?;
                let tail = self.arcs.node(line, &source, "the source")?;
                let head = self.arcs.node(line, &target, "the target")?;
                let ways = match directed.as_str() {
                    "" => usual,
                    "true" | "1" => Ways::One,
                    "false" | "0" => Ways::Both,
                    _ => return refusal("`directed` must be `true` or `false`"),
                };
                self.open = Some(Open::Edge([tail, head], ways));
                self.values.clone_from(&self.defaults);
            }
            (b"data", _) => {
                let [key] = attributes(line, element, ["key"])?;
                if let Some(&role) = self.roles.get(&key) {
                    self.values[role as usize].clear();
                    self.wanted = Some(Wanted::Data(role));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn declare(&mut self, line: &Line<'_>, element: &BytesStart<'_>) -> Result<(), ReadError> {
        if self.keys.len() == MAX_KEYS {
            return Err(line.error(format!("there are more keys than the limit of {MAX_KEYS}")));
        }
        let [id, owner, name, kind] =
            attributes(line, element, ["id", "for", "attr.name", "attr.type"])?;
        self.keys.push(Key {
            name: if name.is_empty() { id.clone() } else { name },
            id,
            of_nodes: matches!(owner.as_str(), "node" | "all" | ""),
            of_edges: matches!(owner.as_str(), "edge" | "all" | ""),
            is_numeric: matches!(kind.as_str(), "int" | "long" | "float" | "double"),
            default: String::new(),
        });
        Ok(())
    }

    fn assign_roles(&mut self) -> Result<(), String> {
        let (mut names, mut candidates) = (Vec::new(), Vec::new());
        for key in self.keys.iter().filter(|key| key.of_edges) {
            if !names.contains(&key.name) {
                candidates.push(Candidate {
                    position: names.len(),
                    name: &key.name,
                    is_numeric: key.is_numeric,
                });
                names.push(key.name.clone());
            }
        }
        let cost = columns::choose_cost(
            &self.options.costs,
            &names,
            &candidates,
            &mut self.arcs.notes,
        )?;
        let of_nodes = self.keys.iter().filter(|key| key.of_nodes);
        let of_nodes: Vec<_> = of_nodes.map(|key| &key.name).collect();
        let axes = node_table::axes(&of_nodes).map(|axes| axes.map(|at| of_nodes[at]));
        for key in &self.keys {
            let role = match axes {
                Some([x, _]) if key.of_nodes && key.name == *x => Role::X,
                Some([_, y]) if key.of_nodes && key.name == *y => Role::Y,
                _ if key.of_edges && cost.is_some_and(|at| names[at] == key.name) => Role::Cost,
                _ => continue,
            };
            self.roles.insert(key.id.clone(), role);
            if !key.default.is_empty() {
                self.defaults[role as usize].clone_from(&key.default);
            }
        }
        Ok(())
    }

    fn gather(&mut self, text: &[u8]) {
        let value = match (self.wanted, self.keys.last_mut()) {
            (Some(Wanted::Data(role)), _) => &mut self.values[role as usize],
            (Some(Wanted::Default), Some(key)) => &mut key.default,
            _ => return,
        };
        if value.len() < MAX_VALUE_BYTES {
            value.push_str(String::from_utf8_lossy(text).trim_ascii());
        }
    }

    fn end(&mut self, line: &Line<'_>, name: &[u8]) -> Result<(), ReadError> {
        self.wanted = None;
        let [x, y, cost] = &self.values;
        match self.open.take_if(|_| matches!(name, b"node" | b"edge")) {
            Some(Open::Edge(ends, ways)) => self.arcs.add(line, ends, cost, ways)?,
            Some(Open::Node(id)) if !(x.is_empty() && y.is_empty()) => {
                // The graph is of use without them.
                if let Err(fault) = self.places.set(line, id, [x, y]) {
                    let cause = || format!("on line {}, {}", line.number(), fault.cause());
                    self.unplaced.get_or_insert_with(cause);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(mut self, text: &Text<'_>) -> Result<Noted<Network>, ReadError> {
        let (mut read, new_ids) = self.arcs.named(text)?;
        if self.places.is_empty() && self.unplaced.is_none() {
            return Ok(read);
        }
        self.places.rename(&new_ids);
        let placed = match self.unplaced.or_else(|| self.places.gaps(&read.value)) {
            Some(cause) => {
                let note = format!("the coordinates are not used: {cause}");
                Noted::new(read.value, text.file(), [note])
            }
            None => self.places.place(text, read.value)?,
        };
        read.value = placed.value;
        read.notes.extend(placed.notes);
        Ok(read)
    }
}
