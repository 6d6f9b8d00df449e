//! A graph, as its users see it.

use halfway_graphs::{Graph, Query};
use halfway_report::{Backdrop, Point};

use super::export::Export;
use crate::error::Result;

/// The type of a graph's states.
pub type StateOf<G> = <G as Graph>::State;

/// A graph, and how its states are written and drawn.
///
/// Searches are compiled for the [`Graph`](Self::Graph) alone, so domains that share one cost
/// nothing more to build.
pub trait Domain: Send + Sync + 'static {
    /// The graph that is searched. It may be `Self`.
    type Graph: Graph + Sync + 'static;

    /// That graph.
    fn graph(&self) -> &Self::Graph;

    /// A state as users write it. No two states may read the same, because the keys of stored runs
    /// hold the start and the goal in this form.
    fn show(&self, state: StateOf<Self::Graph>) -> String;

    /// Reads a state as [`show`](Self::show) writes it.
    ///
    /// # Errors
    /// Why `text` is no state of this graph.
    fn parse(&self, text: &str) -> Result<StateOf<Self::Graph>, String>;

    /// The graph as a picture shows it, if it lies in a plane.
    fn backdrop(&self) -> Option<Backdrop> {
        None
    }

    /// Where a state lies. Only called if there is a backdrop.
    fn point(&self, _state: StateOf<Self::Graph>) -> Point {
        Point::default()
    }

    /// Writes the graph for outside solvers and `halfway export`, unless the domain's arguments
    /// say all about it.
    ///
    /// # Errors
    /// If writing fails.
    fn write_graph(&self, _files: &mut Export) -> Result<()> {
        Ok(())
    }

    /// Writes instances, each with its id, if they have a standard format. `halfway export` also
    /// writes them as [`show`](Self::show) does.
    ///
    /// # Errors
    /// If writing fails.
    fn write_instances(
        &self,
        _instances: &[(&str, Query<StateOf<Self::Graph>>)],
        _files: &mut Export,
    ) -> Result<()> {
        Ok(())
    }
}
