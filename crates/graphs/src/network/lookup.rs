//! From nodes to their names, and back.

use super::names::{Names, whole_number};
use super::spelling::{composed, outline};
use super::{Network, Node};
use crate::text::quoted;

impl Network {
    /// What the network's file calls `node`. Without a file, that is its [`number`](Self::number).
    pub fn name(&self, node: Node) -> String {
        match &*self.names {
            Names::From(first) => (first + u64::from(self.id(node))).to_string(),
            Names::Sorted(words) => words.get(self.id(node)).to_owned(),
        }
    }

    /// The node that has this [`name`](Self::name).
    pub fn named(&self, name: &str) -> Option<Node> {
        let name = &*composed(name.trim_ascii());
        match &*self.names {
            Names::From(first) => {
                let number = name.parse().ok().or_else(|| whole_number(name))?;
                self.numbered(number.checked_sub(*first)?.checked_add(1)?)
            }
            Names::Sorted(words) => {
                let as_number = || words.position(&whole_number(name)?.to_string());
                Some(self.node(words.position(name).or_else(as_number)?))
            }
        }
    }

    /// As [`named`](Self::named), for a name that a user gave.
    ///
    /// # Errors
    /// If no node has it. The text goes on from "the start" or "the goal", and says what the
    /// nodes are called.
    pub fn end_point(&self, name: &str) -> Result<Node, String> {
        self.named(name).ok_or_else(|| {
            let last = self.node_count() - 1;
            let hint = match &*self.names {
                Names::From(first) => format!(
                    "out of range: nodes are numbered from {first} to {}",
                    first + u64::from(last)
                ),
                Names::Sorted(words) => {
                    let (mut names, wanted) = ((0..=last).map(|id| words.get(id)), outline(name));
                    match names.find(|known| outline(known) == wanted) {
                        Some(known) => format!("no node; did you mean {}?", quoted(known)),
                        None => format!(
                            "no node: the graph's are named like {} and {}",
                            quoted(words.get(0)),
                            quoted(words.get(last))
                        ),
                    }
                }
            };
            match name.parse::<u64>() {
                Ok(number) => format!("is {number}, which is {hint}"),
                Err(_) => format!("is {}, which is {hint}", quoted(name)),
            }
        })
    }
}
