//! An algorithm and a heuristic, with their arguments.

use std::any::Any;
use std::sync::Arc;

use super::answer::{AnySearch, WithTables};
use super::benchmark_context::BenchmarkContext;
use super::command;
use super::listed::{Engine, ListedAlgorithm, ListedDomain};
use super::loaded_graph::LoadedGraph;
use super::registry::Catalogue;
use super::tables::AnyTables;
use super::type_name::Type;
use crate::catalogue::entries::entry::{HeuristicEntry, InstanceFacts};
use crate::catalogue::entries::instance_set::InstanceSet;
use crate::catalogue::entries::preparation::Preparation;
use crate::catalogue::entries::refusal::Refusal;
use crate::catalogue::parameters::arguments::Arguments;
use crate::digest::Digest;
use crate::error::Result;
use crate::outside::SolverFiles;

/// How a benchmark's instances are to be solved.
#[derive(Clone)]
pub(crate) struct Method {
    pub(crate) catalogue: Arc<Catalogue>,
    pub(crate) domain: Arc<ListedDomain>,
    pub(crate) entry: Arc<ListedAlgorithm>,
    pub(crate) arguments: Arguments,
    pub(crate) heuristic: Arguments,
}

impl Method {
    /// The heuristic, unless the algorithm ignores it.
    pub(crate) fn taken_heuristic(&self) -> Option<&Arguments> {
        Some(&self.heuristic).filter(|given| self.entry.takes_heuristic(given))
    }

    /// Stands for the code and the arguments of the algorithm, and of any heuristic that it takes.
    pub(crate) fn digest(&self) -> Result<Digest> {
        let heuristic = self
            .taken_heuristic()
            .map(|given| self.domain.heuristic_digest(given));
        let algorithm = (self.entry.code, self.arguments.digest()?);
        if self.is_outside() {
            command::check(&self.arguments)?;
        }
        Ok(Digest::of(&(algorithm, heuristic.transpose()?)))
    }

    /// Stands for the code that builds its tables, and for a `graph` of this type.
    pub(crate) fn tables_identity(&self, set: &InstanceSet) -> Result<String> {
        Ok(Digest::of(&(self.domain.code, set.identity, self.tables_digest()?)).to_string())
    }

    /// Equal for the methods that can share their tables.
    pub(crate) fn tables_digest(&self) -> Result<Digest> {
        if self.entry.has_own_tables() {
            return self.digest();
        }
        self.domain.heuristic_digest(&self.heuristic)
    }

    /// Whether it is an outside solver.
    pub(crate) fn is_outside(&self) -> bool {
        matches!(self.entry.engine, Engine::Command)
    }

    /// The files of an outside solver, which [`digest`](Self::digest) does not cover.
    pub(crate) fn solver_files(&self) -> Result<SolverFiles> {
        command::files(&self.arguments)
    }

    /// Refuses it if it would start an outside program.
    pub(crate) fn refuse_command(&self) -> Result<()> {
        match self.entry.engine {
            Engine::Command => Err(command::not_allowed(&self.arguments)),
            _ => Ok(()),
        }
    }

    /// Refuses a search that its author forgot to compile for a `graph` of this type.
    pub(crate) fn check(&self, graph: Type) -> Result<()> {
        if self.entry.has_own_tables() || self.entry.flags.made_for.is_some() {
            return Ok(());
        }
        let search = self.entry.kind;
        let family = self.domain.family(&self.heuristic, graph)?.family;
        if self.catalogue.pairs.contains(search, family) {
            return Ok(());
        }
        let (algorithm, heuristic) = (self.arguments.name(), self.heuristic.name());
        Err(self.arguments.error_at_name(format!(
            "`{algorithm}` is not compiled for the heuristic `{heuristic}`; add \
             .combine::<{search}, {family}>() to the catalogue"
        )))
    }

    /// The algorithm, for one run.
    pub(crate) fn build(&self, facts: &InstanceFacts) -> Result<AnySearch> {
        (self.entry.build)(&self.arguments, facts)
    }

    /// Builds the tables for `graph`, which `set` has opened.
    pub(crate) fn prepare<'a>(
        &'a self,
        context: BenchmarkContext<'_>,
        set: &'a InstanceSet,
        graph: &'a dyn LoadedGraph,
        facts: &InstanceFacts,
        work: &Preparation<'_>,
    ) -> Result<Box<dyn WithTables + 'a>, Refusal> {
        if self.is_outside() {
            let given = [&self.arguments, &self.heuristic];
            return Ok(command::prepare(given, context, (set, graph), facts, work)?);
        }
        Ok(graph.with_tables(self.build_tables((graph.graph(), set.graph_type), facts, work)?))
    }

    /// The tables of a search or a specialist, for a graph of this type.
    pub(crate) fn build_tables(
        &self,
        (graph, kind): (&dyn Any, Type),
        facts: &InstanceFacts,
        work: &Preparation<'_>,
    ) -> Result<AnyTables, Refusal> {
        if let Engine::Specialist { build, .. } = self.entry.engine {
            return build(graph, &self.build(facts)?, self.taken_heuristic(), work);
        }
        let family = self.domain.family(&self.heuristic, kind)?;
        let given = (!HeuristicEntry::ZERO.is(&self.heuristic)).then_some(&self.heuristic);
        Ok((family.build)(graph, &self.catalogue, given, work)?)
    }
}
