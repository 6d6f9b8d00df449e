//! What a config can name, and how a crate adds to it.
//!
//! Each algorithm, domain and heuristic has one entry, from which `halfway list` and the checking
//! of configs follow.

mod entries;
mod erased;
mod parameters;

pub use entries::domain::{Domain, StateOf};
pub use entries::entry::{AlgorithmEntry, DomainEntry, HeuristicEntry, InstanceFacts};
pub use entries::export::Export;
pub use entries::family::{HeuristicFamily, NoHeuristic};
pub use entries::instance_set::{Instance, InstanceSet};
pub use entries::instance_source::InstanceSource;
pub(crate) use entries::load_notes::LoadNotes;
pub use entries::preparation::{Built, Preparation};
pub use entries::refusal::Refusal;
pub use entries::request::LoadRequest;
pub use entries::specialist::Specialist;
pub use erased::registry::{Catalogue, SourceDigest};
pub use parameters::arguments::Arguments;
pub use parameters::parameter::{AnyParameter, Optional, Parameter, TypedParameter};

pub(crate) use entries::entry::About;
pub(crate) use erased::answer::{Answer, AnySearch, Detail, RunnableInstance, WithTables};
pub(crate) use erased::benchmark_context::BenchmarkContext;
pub(crate) use erased::command::COMMAND_NAME;
pub(crate) use erased::listed::{ListedAlgorithm, ListedDomain};
pub(crate) use erased::loaded_graph::LoadedGraph;
pub(crate) use erased::method::Method;
pub(crate) use erased::tables::Tables;
pub(crate) use erased::type_name::Type;
pub(crate) use erased::watch::checked_answer;
pub(crate) use parameters::guarantee::{GUARANTEE, stated_guarantee};
