//! From nodes to their names, and back.

use halfway_text::quoted;

use super::names::Names;
use super::spelling::{composed, folded};
use super::{Network, Node};

impl Network {
    /// What the network's file calls `node`. Without a file, that is its [`number`](Self::number).
    pub fn name(&self, node: Node) -> String {
        let id = self.id(node) % self.named_count();
        match self.aliases.as_deref() {
            Some(aliases) if aliases.are_shown => aliases.get(id),
            _ => self.names.get(id),
        }
    }

    /// The node that has this [`name`](Self::name). A node of GraphML may have two: its id, and a
    /// name among its attributes.
    pub fn named(&self, name: &str) -> Option<Node> {
        let name = composed(name);
        (self.exactly_named(&name)).or_else(|| self.exactly_named(name.trim_ascii()))
    }

    fn exactly_named(&self, name: &str) -> Option<Node> {
        let by_name = self.names.position(name, self.named_count());
        let id = match self.aliases.as_deref() {
            Some(aliases) if aliases.are_shown => aliases.id(name).or(by_name),
            Some(aliases) => by_name.or_else(|| aliases.id(name)),
            None => by_name,
        };
        Some(self.node(id?))
    }

    /// As [`named`](Self::named), for a name that a user gave.
    ///
    /// # Errors
    /// If no node has it. The text goes on from "the start" or "the goal", and says what the
    /// nodes are called.
    pub fn end_point(&self, name: &str) -> Result<Node, String> {
        self.named(name).ok_or_else(|| {
            let last = self.named_count() - 1;
            let name_of = |id| self.name(self.node(id));
            let (wanted, [lowest, highest]) = (folded(name), [0, last].map(name_of));
            let hint = if matches!((&*self.names, &self.aliases), (Names::From(_), None)) {
                format!("out of range: nodes are numbered from {lowest} to {highest}")
            } else if let Some(known) = (0..=last)
                .map(name_of)
                .find(|known| folded(known) == wanted)
            {
                format!("no node; did you mean {}?", quoted(&known))
            } else {
                format!(
                    "no node: the graph's are named like {} and {}",
                    quoted(&lowest),
                    quoted(&highest)
                )
            };
            match name.parse::<u64>() {
                Ok(number) => format!("is {number}, which is {hint}"),
                Err(_) => format!("is {}, which is {hint}", quoted(name)),
            }
        })
    }
}
