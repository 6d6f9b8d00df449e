//! The catalogue itself.

use std::any::Any;
use std::sync::Arc;

use halfway_algorithms::{Reads, Search, Ties};

use super::answer::AnySearch;
use super::command::COMMAND;
use super::listed::{Engine, ListedAlgorithm, ListedDomain, ListedHeuristic, find};
use super::pairs::{AnyFamily, Pairs};
use super::type_name::Type;
use crate::catalogue::entries::entry::{AlgorithmEntry, DomainEntry, HeuristicEntry};
use crate::catalogue::entries::family::HeuristicFamily;
use crate::catalogue::entries::specialist::{self, Specialist};
use crate::catalogue::parameters::parameter::Parameter;
use crate::error::Result;
use crate::syntax::Table;

const TIES: Parameter<Ties> = Parameter::choice(
    "ties",
    "who wins among equal keys",
    &[
        ("usual", Ties::Usual),
        ("deep", Ties::Deep),
        ("shallow", Ties::Shallow),
        ("newest", Ties::Newest),
        ("oldest", Ties::Oldest),
    ],
);

/// Names one version of a crate's code. [`source_digest!`](crate::source_digest) makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceDigest(pub &'static str);

/// Every algorithm, domain and heuristic that a config can name.
///
/// Start from [`built_in`](Self::built_in), add your own, and hand it to [`main`](crate::main).
/// An entry replaces a built-in one of the same name, or any other that is [stamped](Self::stamp).
/// A method that adds an entry panics if two of your own share a name, or if it names a domain that
/// is not there.
#[derive(Default)]
#[must_use]
pub struct Catalogue {
    algorithms: Vec<Arc<ListedAlgorithm>>,
    domains: Vec<Arc<ListedDomain>>,
    pub(crate) pairs: Pairs,
    pub(crate) context: Option<Box<dyn Any + Send + Sync>>,
}

#[expect(clippy::missing_panics_doc, reason = "the type says when they panic")]
impl Catalogue {
    /// Adds a search, and compiles it for nothing. [`combine`](Self::combine) then says where it
    /// runs; [`algorithm`](Self::algorithm) does both.
    pub fn list_algorithm<A: Search + Send + Sync + 'static>(
        self,
        entry: AlgorithmEntry<A>,
    ) -> Self {
        self.add_algorithm(entry, A::reads, Engine::Search)
    }

    /// Adds an algorithm for one type of graph.
    pub fn specialist<A: Specialist>(self, entry: AlgorithmEntry<A>) -> Self {
        self.add_algorithm(
            entry,
            |_| Reads::Nothing,
            Engine::Specialist {
                build: specialist::build_tables::<A>,
                heuristic: A::HEURISTIC,
            },
        )
    }

    /// Adds `command`, which runs outside programs.
    pub(crate) fn command(self) -> Self {
        self.add_algorithm(COMMAND, |_| Reads::Nothing, Engine::Command)
    }

    fn add_algorithm<A: Send + Sync + 'static>(
        mut self,
        entry: AlgorithmEntry<A>,
        reads: fn(&A) -> Reads,
        engine: Engine,
    ) -> Self {
        let (mut about, flags, kind) = (entry.about, entry.flags, Type::of::<A>());
        if flags.is_best_first {
            about.added_parameters = &[&TIES];
        }
        (self.algorithms).retain(|each| each.about.name != about.name || each.code.is_none());
        let is_taken = self.algorithms().any(|each| each.about.name == about.name);
        assert!(!is_taken, "two algorithms are named `{}`", about.name);
        self.algorithms.push(Arc::new(ListedAlgorithm {
            about,
            flags,
            code: None,
            kind,
            engine,
            build: Box::new(move |given, facts| {
                let search = (entry.build)(given, facts)?;
                Ok(AnySearch {
                    kind,
                    made_for: flags.made_for.unwrap_or("another type of graph"),
                    reads: reads(&search),
                    threads: flags.threads.map_or(1, |threads| given.get(threads)),
                    ties: if flags.is_best_first {
                        given.get(&TIES)
                    } else {
                        Ties::Usual
                    },
                    value: Box::new(search),
                })
            }),
        }));
        self
    }

    /// Adds a domain. Searches run on it once it has a [`heuristic`](Self::heuristic).
    pub fn domain(mut self, entry: DomainEntry) -> Self {
        let name = entry.about.name;
        (self.domains).retain(|each| each.entry.about.name != name || each.code.is_none());
        let is_taken = self.domains().any(|each| each.entry.about.name == name);
        assert!(!is_taken, "two domains are named `{name}`");
        self.domains.push(Arc::new(ListedDomain {
            entry,
            code: None,
            heuristics: Vec::new(),
        }));
        self
    }

    /// Gives a domain a heuristic that `F` builds, and compiles no search for it.
    /// [`heuristic`](Self::heuristic) does both.
    ///
    /// A domain's first heuristic is its default. If the domain loads several types of graph, add
    /// the same entry with a family for each.
    pub fn list_heuristic<F: HeuristicFamily>(self, domain: &str, entry: HeuristicEntry) -> Self {
        self.add_heuristic(domain, entry, AnyFamily::of::<F>())
    }

    fn add_heuristic(mut self, domain: &str, entry: HeuristicEntry, family: AnyFamily) -> Self {
        let (about, heuristics) = (entry.about, &mut self.domain_named(domain).heuristics);
        let name = about.name;
        let listed = ListedHeuristic {
            about,
            code: None,
            families: vec![family],
        };
        match heuristics.iter_mut().find(|each| each.about.name == name) {
            None => heuristics.push(listed),
            Some(same) if same.code.is_some() => *same = listed,
            Some(same) => {
                let is_taken = same.families.iter().any(|each| each.graph == family.graph);
                assert!(!is_taken, "two heuristics of `{domain}` are named `{name}`");
                same.families.push(family);
            }
        }
        self
    }

    /// Gives the domain `to` the heuristics of `from`, whose type of graph it shares. Nothing more
    /// is compiled.
    pub fn share_heuristics(mut self, from: &str, to: &str) -> Self {
        let shared = self.domain_named(from).heuristics.clone();
        self.domain_named(to).heuristics.extend(shared);
        self
    }

    /// Compiles the search `A` for the heuristics of `F`, in the crate that calls this.
    pub fn combine<A: Search + 'static, F: HeuristicFamily>(mut self) -> Self {
        self.pairs.insert::<A, F>();
        self
    }

    /// Gives its entries a value of the running program, such as a model that it has loaded. They
    /// find it in [`Preparation::context`](crate::Preparation::context). It is in no run's key.
    pub fn with_context(mut self, context: impl Any + Send + Sync) -> Self {
        self.context = Some(Box::new(context));
        self
    }

    /// Says which code is behind the entries that were added since the last stamp. Their stored
    /// runs are repeated when that code changes. [`main`](crate::main) stamps what is left.
    pub fn stamp(mut self, SourceDigest(digest): SourceDigest) -> Self {
        let algorithms = self.algorithms.iter_mut().map(unshared);
        let mut codes: Vec<_> = algorithms.map(|algorithm| &mut algorithm.code).collect();
        for domain in self.domains.iter_mut().map(unshared) {
            codes.push(&mut domain.code);
            codes.extend(domain.heuristics.iter_mut().map(|each| &mut each.code));
        }
        for code in codes {
            code.get_or_insert(digest);
        }
        self
    }

    fn domain_named(&mut self, name: &str) -> &mut ListedDomain {
        let mut domains = self.domains.iter_mut().map(unshared);
        (domains.find(|domain| domain.entry.about.name == name))
            .unwrap_or_else(|| panic!("the catalogue has no domain `{name}` yet"))
    }

    /// In the order of `halfway list`.
    pub(crate) fn algorithms(&self) -> std::slice::Iter<'_, Arc<ListedAlgorithm>> {
        self.algorithms.iter()
    }

    /// In the order of `halfway list`.
    pub(crate) fn domains(&self) -> std::slice::Iter<'_, Arc<ListedDomain>> {
        self.domains.iter()
    }

    /// The algorithm that `table` names.
    pub(crate) fn find_algorithm(&self, table: &Table) -> Result<&Arc<ListedAlgorithm>> {
        find("algorithm", self.algorithms(), |each| &each.about, table)
    }

    /// The domain that `table` names.
    pub(crate) fn find_domain(&self, table: &Table) -> Result<&Arc<ListedDomain>> {
        find("domain", self.domains(), |each| &each.entry.about, table)
    }
}

fn unshared<T>(entry: &mut Arc<T>) -> &mut T {
    Arc::get_mut(entry).expect("entries are shared only once a harness owns the catalogue")
}
