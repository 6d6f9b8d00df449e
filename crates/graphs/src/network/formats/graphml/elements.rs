//! From GraphML's keys, nodes and edges to a graph.
//!
//! An attribute counts where it is used, whichever kind of element its key is declared for.

use std::collections::HashMap;

use halfway_text::{Line, Noted, Numbers, ReadError, Text, plain_name};

use super::Attributes;
use crate::network::formats::attributes::CostAttribute;
use crate::network::formats::collector::{Collector, Ways};
use crate::network::formats::places::Places;
use crate::network::formats::register::Register;
use crate::network::formats::{Column, Format, GraphFile, ReadOptions, Role, node_table};
use crate::network::names::Aliases;

const MAX_KEYS: usize = 4096;

/// A number or a name is far shorter; this only bounds what is gathered for one.
const MAX_VALUE_BYTES: usize = 4096;

/// The attributes that name a node, the likeliest first.
const NAMES: [&str; 3] = ["name", "sharedname", "label"];

/// A declared attribute.
struct Key {
    name: String,
    /// The kind of element that it is for.
    owner: String,
    default: String,
}

enum Open {
    Node(u32),
    Edge([u32; 2], Ways),
}

/// Where text goes.
#[derive(Clone, Copy)]
enum Target {
    LastDefault,
    LastValue,
}

/// The names that nodes have beside their ids.
#[derive(Default)]
struct Labels {
    register: Register,
    /// Each node's id, and that of its label.
    pairs: Vec<[u32; 2]>,
    attribute: Option<String>,
    /// Whether some id is not like the `n0` and `n1` that programs make up.
    has_meaningful_ids: bool,
}

pub(super) struct Elements<'a> {
    arcs: Collector<'a>,
    cost: CostAttribute<'a>,
    places: Places,
    /// Why the coordinates are not used.
    unplaced: Option<String>,
    labels: Labels,
    keys: Vec<Key>,
    key_of_id: HashMap<String, usize>,
    /// Set by `<graph>`.
    usual_ways: Option<Ways>,
    open: Option<Open>,
    /// The names and values of the open node or edge.
    values: Vec<(String, String)>,
    target: Option<Target>,
}

impl<'a> Elements<'a> {
    pub(super) fn new(text: &Text<'_>, options: &'a ReadOptions) -> Result<Self, ReadError> {
        Ok(Self {
            arcs: Collector::new(text, options, Format::GraphMl)?,
            cost: CostAttribute::new(&options.cost),
            places: Places::new(Numbers::new(options.decimal)),
            unplaced: None,
            labels: Labels::default(),
            keys: Vec::new(),
            key_of_id: HashMap::new(),
            usual_ways: None,
            open: None,
            values: Vec::new(),
            target: None,
        })
    }

    pub(super) fn start(
        &mut self,
        line: &Line<'_>,
        name: &[u8],
        attributes: &Attributes<'_>,
    ) -> Result<(), ReadError> {
        let refusal = |cause: &str| Err(line.error(cause));
        self.target = None;
        match (name, self.usual_ways) {
            _ if self.keys.len().max(self.values.len()) > MAX_KEYS => {
                return refusal(&format!("there are more keys than the limit of {MAX_KEYS}"));
            }
            (b"key", None) => {
                let [id, owner, name] = attributes.get(["id", "for", "attr.name"])?;
                let name = if name.is_empty() { id.clone() } else { name };
                self.key_of_id.insert(id, self.keys.len());
                self.keys.push(Key {
                    name,
                    owner,
                    default: String::new(),
                });
            }
            (b"key", Some(_)) => return refusal("a `<key>` must come before `<graph>`"),
            (b"default", None) => self.target = Some(Target::LastDefault),
            (b"graph", None) => {
                self.usual_ways = Some(match attributes.get(["edgedefault"])?[0].as_str() {
                    "directed" | "" => Ways::Usual,
                    "undirected" => Ways::Both,
                    _ => return refusal("`edgedefault` must be `directed` or `undirected`"),
                });
            }
            (b"graph", Some(_)) => return refusal("a second or nested graph is not read"),
            (b"hyperedge", _) => return refusal("hyperedges are not read"),
            (b"node" | b"edge", ways) if ways.is_none() || self.open.is_some() => {
                return refusal("a node or edge must lie directly in `<graph>`");
            }
            (b"node", _) => {
                let [id] = attributes.get(["id"])?;
                let is_made_up = id
                    .strip_prefix('n')
                    .is_some_and(|rest| rest.parse::<u32>().is_ok());
                self.labels.has_meaningful_ids |= !is_made_up;
                self.open = Some(Open::Node(self.arcs.counted_node(
                    line,
                    &id,
                    "the node's id",
                )?));
            }
            (b"edge", Some(usual)) => {
                let [source, target, directed] =
                    attributes.get(["source", "target", "directed"])?;
                let tail = self.arcs.counted_node(line, &source, "the source")?;
                let head = self.arcs.counted_node(line, &target, "the target")?;
                let ways = match directed.as_str() {
                    "" => usual,
                    "true" | "1" => Ways::Usual,
                    "false" | "0" => Ways::Both,
                    _ => return refusal("`directed` must be `true` or `false`"),
                };
                self.open = Some(Open::Edge([tail, head], ways));
            }
            (b"data", _) if self.open.is_some() => {
                let [id] = attributes.get(["key"])?;
                let key = self.key_of_id.get(&id).map(|&key| &self.keys[key]);
                self.begin_value(key.map_or(id, |key| key.name.clone()));
            }
            // yEd's.
            (b"NodeLabel" | b"EdgeLabel", _) if self.open.is_some() => {
                self.begin_value("label".into());
            }
            _ => {}
        }
        Ok(())
    }

    fn begin_value(&mut self, name: String) {
        self.values.push((name, String::new()));
        self.target = Some(Target::LastValue);
    }

    pub(super) fn gather(&mut self, text: &[u8]) {
        let value = match (self.target, self.keys.last_mut(), self.values.last_mut()) {
            (Some(Target::LastDefault), Some(key), _) => &mut key.default,
            (Some(Target::LastValue), _, Some((_, value))) => value,
            _ => return,
        };
        let room = MAX_VALUE_BYTES.saturating_sub(value.len());
        let text = if value.is_empty() {
            text.trim_ascii_start()
        } else {
            text
        };
        value.push_str(&String::from_utf8_lossy(&text[..room.min(text.len())]));
    }

    pub(super) fn end(&mut self, line: &Line<'_>, name: &[u8]) -> Result<(), ReadError> {
        self.target = None;
        let Some(open) = self.open.take_if(|_| matches!(name, b"node" | b"edge")) else {
            return Ok(());
        };
        let own = self
            .values
            .iter()
            .map(|(name, value)| (&**name, value.trim_ascii()));
        let is_its = |key: &&Key| key.owner.as_bytes() == name || matches!(&*key.owner, "all" | "");
        let defaults = self
            .keys
            .iter()
            .filter(is_its)
            .map(|key| (&*key.name, key.default.trim_ascii()));
        let values: Vec<_> = own
            .chain(defaults)
            .filter(|(_, value)| !value.is_empty())
            .collect();
        match open {
            Open::Edge(ends, ways) => {
                self.arcs
                    .add(line, ends, self.cost.cost(line, &values)?, ways)?;
            }
            Open::Node(id) => {
                let names: Vec<_> = values.iter().map(|(name, _)| name).collect();
                // The graph is of use without its coordinates.
                if let Some(axes) = node_table::axes(&names)
                    && let Err(fault) = self.places.set(line, id, axes.map(|at| values[at].1))
                {
                    let cause = || format!("on line {}, {}", line.number(), fault.cause());
                    self.unplaced.get_or_insert_with(cause);
                }
                self.labels.add(line, id, &values);
                self.arcs.other_bytes = self.labels.register.peak_bytes();
            }
        }
        self.values.clear();
        Ok(())
    }

    pub(super) fn finish(mut self, text: &Text<'_>) -> Result<GraphFile, ReadError> {
        self.cost
            .finish(&mut self.arcs.reading)
            .map_err(|cause| text.error(cause))?;
        let (mut file, new_ids) = self.arcs.named(text)?;
        let mut notes = Vec::new();
        if let Some(attribute) = self.labels.attribute {
            // Cytoscape's ids are serial numbers of its own.
            let is_cytoscape = self
                .keys
                .iter()
                .any(|key| matches!(&*key.name, "SUID" | "shared name"));
            let are_shown = is_cytoscape || !self.labels.has_meaningful_ids;
            let labels = self.labels.register.sorted();
            let pairs = self
                .labels
                .pairs
                .iter()
                .map(|&[id, label]| [new_ids[id as usize], labels.new_ids[label as usize]]);
            let aliases = Aliases::new(labels.names, pairs, file.reading.nodes, are_shown);
            match (&aliases, are_shown) {
                (Some(_), true) => file
                    .reading
                    .columns
                    .push((Role::Names, Column::Named(attribute))),
                (None, true) => {
                    notes
                        .push("nodes go by their ids, since not each has a name of its own".into());
                }
                (_, false) => {}
            }
            file.network.aliases = aliases.map(Into::into);
        }
        if !self.places.is_empty() || self.unplaced.is_some() {
            self.places.rename(&new_ids);
            if let Some(cause) = self.unplaced.or_else(|| self.places.gaps(&file.network)) {
                notes.push(format!("the coordinates are not used: {cause}"));
            } else {
                file.network = self.places.place(text, file.network)?;
            }
        }
        file.notes.extend(Noted::new((), text.file(), notes).notes);
        Ok(file)
    }
}

impl Labels {
    fn add(&mut self, line: &Line<'_>, id: u32, values: &[(&str, &str)]) {
        let called = |wanted| values.iter().find(|(name, _)| plain_name(name) == wanted);
        if let Some(&(attribute, label)) = NAMES.into_iter().find_map(called) {
            self.attribute.get_or_insert_with(|| attribute.to_owned());
            // A label that cannot be a name leaves its node without one.
            let label = label.split_whitespace().collect::<Vec<_>>().join(" ");
            let label = self.register.id(line, &label, "the name");
            self.pairs.extend(label.map(|label| [id, label]));
        }
    }
}
