//! Explicit graphs and their heuristics, for every domain whose graph is a [`Network`].

use halfway_graphs::network::{Network, Node, dimacs};
use halfway_graphs::text::Text;
use halfway_graphs::{Direction, Graph, Query};
use halfway_heuristics::{Either, EuclideanTable, Heuristic, LatticeDistance, Zero};
use halfway_report::{Backdrop, Point};

use super::HeuristicEntry;
use super::distances::DistanceTables;
use crate::catalogue::Instance;
use crate::catalogue::InstanceSource;
use crate::catalogue::space::Space;
use crate::catalogue::{Arguments, LoadRequest, Preparation};
use crate::error::{Error, Result};

pub(super) const EUCLIDEAN: HeuristicEntry = HeuristicEntry {
    name: "euclidean",
    summary: "the straight line at the top speed of any arc; needs coordinates",
    parameters: &[],
};

/// The instances on a network. `set` gives those of the domain's named set.
pub(super) fn cases(
    request: &LoadRequest<'_>,
    network: &Network,
    set: impl FnOnce() -> Vec<Query<Node>>,
) -> Result<Vec<Instance<Node>>> {
    let node = |flag: &str, text: Option<&str>| {
        let number = text.and_then(|text| text.trim().parse().ok());
        number
            .and_then(|number| network.numbered(number))
            .ok_or_else(|| {
                let last = network.node_count();
                Error::input(format!("{flag} must be a node's number, from 1 to {last}"))
            })
    };
    Ok(match request.instances {
        InstanceSource::Random(count) => {
            request.random(*count, |stream| network.random_query(stream))
        }
        InstanceSource::File(file) => {
            let queries = dimacs::read_queries(Text::open(file)?, network)?;
            request.checksum(file)?;
            Instance::numbered(queries)
        }
        InstanceSource::Set(_) => Instance::numbered(set()),
        InstanceSource::Typed { start, goal } => Instance::numbered([Query {
            start: node("--start", Some(start))?,
            goal: node("--goal", goal.as_deref())?,
        }]),
    })
}

pub(crate) enum Tables {
    Zero,
    Euclidean(EuclideanTable),
    Manhattan,
    Distances(DistanceTables),
}

impl Space for Network {
    type Graph = Self;
    type Tables = Tables;

    fn graph(&self) -> &Self {
        self
    }

    fn check(&self, heuristic: &Arguments) -> Result<()> {
        // As a mere default it gives way to `zero`.
        let is_asked_for = heuristic.name() == EUCLIDEAN.name && heuristic.is_given("name");
        if is_asked_for && self.coordinates().is_none() {
            let message = "`euclidean` needs the domain's `coordinates`; give them, or use `zero`";
            return Err(heuristic.error("name", message));
        }
        DistanceTables::check(self, || self.nodes().len(), heuristic)
    }

    fn preprocess(&self, heuristic: &Arguments, work: &Preparation<'_>) -> Result<Tables> {
        Ok(match heuristic.name() {
            "euclidean" => EuclideanTable::new(self).map_or(Tables::Zero, Tables::Euclidean),
            "manhattan" => Tables::Manhattan,
            "alt" | "r2r" => {
                Tables::Distances(DistanceTables::build(self, self.nodes(), heuristic, work)?)
            }
            _ => Tables::Zero,
        })
    }

    fn heuristic<'a>(
        &'a self,
        tables: &'a Tables,
        query: Query<Node>,
        _backward: bool,
    ) -> impl Heuristic<Node> + Sync + 'a {
        match tables {
            Tables::Euclidean(table) => Either::Left(Either::Left(table.heuristic(query))),
            Tables::Manhattan => Either::Right(
                LatticeDistance::new(self, query).map_or(Either::Right(Zero), Either::Left),
            ),
            Tables::Distances(tables) => Either::Left(Either::Right(tables.heuristic(self, query))),
            Tables::Zero => Either::Right(Either::Right(Zero)),
        }
    }

    fn show(&self, node: Node) -> String {
        self.number(node).to_string()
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
