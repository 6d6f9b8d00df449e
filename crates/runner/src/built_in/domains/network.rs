//! What all domains share whose graph is a [`Network`].

use halfway_graphs::network::formats::{self, dimacs};
use halfway_graphs::network::{Network, Node};
use halfway_graphs::text::Text;
use halfway_graphs::{Direction, Graph, Query};
use halfway_report::{Backdrop, Point};

use super::network_export;
use crate::{Domain, Export, Instance, InstanceSource, LoadRequest, Result};

/// The instances on a network. `named` gives those of the domain's named set.
pub(super) fn instances(
    request: &LoadRequest<'_>,
    network: &Network,
    named: impl FnOnce() -> Vec<Query<Node>>,
) -> Result<Vec<Instance<Node>>> {
    if network.coordinates().is_none() && network.facts().lattice_dimensions.is_none() {
        request.find(|found| found.lacks_default_heuristic = true);
    }
    match request.instances {
        InstanceSource::File(file) => {
            let queries = request.noted(formats::read_queries(Text::open(file)?, network)?);
            request.checksum(file)?;
            Ok(Instance::numbered(queries))
        }
        InstanceSource::Files(_) => Err(request.only_one_file()),
        InstanceSource::Set(_) => Ok(Instance::numbered(named())),
        InstanceSource::Typed { start, goal } => {
            let typed = Instance::typed(network, start, goal.as_deref())?
                .remove(0)
                .query;
            // A zone's name stands for the node that paths leave, and a goal needs the other.
            Ok(Instance::numbered([
                network.query(network.id(typed.start), network.id(typed.goal))
            ]))
        }
        InstanceSource::Random(count) => {
            Ok(request.random(*count, |stream| network.random_query(stream)))
        }
    }
}

impl Domain for Network {
    type Graph = Self;

    fn graph(&self) -> &Self {
        self
    }

    fn show(&self, node: Node) -> String {
        self.name(node)
    }

    fn parse(&self, text: &str) -> Result<Node, String> {
        self.end_point(text).map_err(|fault| format!("it {fault}"))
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

    fn write_graph(&self, files: &mut Export) -> Result<()> {
        network_export::write(self, files)
    }

    fn write_instances(&self, instances: &[(&str, Query<Node>)], files: &mut Export) -> Result<()> {
        let queries: Vec<_> = instances.iter().map(|&(_, query)| query).collect();
        files.write("instances", "p2p", |out| {
            dimacs::write_queries(self, &queries, out)
        })
    }
}
