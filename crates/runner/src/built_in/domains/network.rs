//! What all domains share whose graph is a [`Network`].

use halfway_graphs::network::{Network, Node, dimacs};
use halfway_graphs::text::Text;
use halfway_graphs::{Direction, Graph, Query};
use halfway_report::{Backdrop, Point};

use crate::{Domain, Instance, InstanceSource, LoadRequest, Result};

/// The instances on a network. `named` gives those of the domain's named set.
pub(super) fn instances(
    request: &LoadRequest<'_>,
    network: &Network,
    named: impl FnOnce() -> Vec<Query<Node>>,
) -> Result<Vec<Instance<Node>>> {
    match request.instances {
        InstanceSource::File(file) => {
            let queries = dimacs::read_queries(Text::open(file)?, network)?;
            request.checksum(file)?;
            Ok(Instance::numbered(queries))
        }
        InstanceSource::Set(_) => Ok(Instance::numbered(named())),
        _ => request.random_or_typed(network, |stream| network.random_query(stream)),
    }
}

impl Domain for Network {
    type Graph = Self;

    fn graph(&self) -> &Self {
        self
    }

    fn show(&self, node: Node) -> String {
        self.number(node).to_string()
    }

    fn parse(&self, text: &str) -> Result<Node, String> {
        let node = text.trim().parse().ok().and_then(|n| self.numbered(n));
        node.ok_or_else(|| {
            format!(
                "it must be a node's number, from 1 to {}",
                self.node_count()
            )
        })
    }

    fn backdrop(&self) -> Option<Backdrop> {
        if self.coordinates().is_none() && self.facts().lattice_dimensions != Some(2) {
            return None;
        }
        let (is_undirected, mut edges) = (self.facts().undirected, Vec::new());
        for node in self.nodes() {
            self.neighbours(node, Direction::Forward, |edge| {
                if node < edge.to || !is_undirected {
                    edges.push([self.point(node), self.point(edge.to)]);
                }
            });
        }
        Some(Backdrop::Edges(edges))
    }

    fn point(&self, node: Node) -> Point {
        if let Some(points) = self.coordinates() {
            return points[node.index()].map(f64::from);
        }
        let [x, y, ..] = self.lattice_point(node);
        [x as f64, y as f64]
    }
}
