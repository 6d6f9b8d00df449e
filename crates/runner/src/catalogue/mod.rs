//! What a config can name, and how a crate adds to it.
//!
//! Each algorithm, domain and heuristic has one entry, from which `halfway list` and the checking
//! of configs follow.
//!
//! This is also where types end. A search is generic, so it is compiled for each
//! [`HeuristicFamily`] on which it runs. The [`Catalogue`] keeps these pairs by the ids of their
//! types, and the rest of the program sees only a `Method` and a `LoadedGraph`.

mod answer;
mod argument;
mod arguments;
mod command;
mod domain;
mod entry;
mod export;
mod family;
mod findings;
mod instance_set;
mod instance_source;
mod listed;
mod loaded_graph;
mod method;
mod pairs;
mod parameter;
mod preparation;
mod refusal;
mod registry;
mod request;
mod setting;
mod specialist;
mod type_name;
mod watch;

pub use arguments::Arguments;
pub use domain::{Domain, StateOf};
pub use entry::{AlgorithmEntry, DomainEntry, HeuristicEntry, InstanceFacts};
pub use export::Export;
pub use family::{HeuristicFamily, NoHeuristic};
pub(crate) use findings::Findings;
pub use instance_set::{Instance, InstanceSet};
pub use instance_source::InstanceSource;
pub use parameter::{AnyParameter, Optional, Parameter, TypedParameter};
pub use preparation::{Built, Preparation};
pub use refusal::Refusal;
pub use registry::{Catalogue, SourceDigest};
pub use request::LoadRequest;
pub use specialist::Specialist;

pub(crate) use answer::{Answer, AnySearch, Detail, Ending, RunnableInstance, WithTables};
pub(crate) use entry::About;
pub(crate) use listed::{ListedAlgorithm, ListedDomain};
pub(crate) use method::Method;
pub(crate) use setting::Setting;
