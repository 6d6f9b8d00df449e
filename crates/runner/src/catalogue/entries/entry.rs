//! Algorithms, domains and heuristics, as configs know them.

use std::path::PathBuf;

use halfway_graphs::Cost;

use super::instance_set::InstanceSet;
use super::request::LoadRequest;
use crate::catalogue::parameters::arguments::Arguments;
use crate::catalogue::parameters::parameter::{AnyParameter, Parameter};
use crate::error::Result;
use crate::syntax::Table;

type Text = &'static str;
type Parameters = &'static [&'static dyn AnyParameter];

/// What every entry has.
#[derive(Clone, Copy)]
pub(crate) struct About {
    pub(crate) name: Text,
    pub(crate) summary: Text,
    own_parameters: Parameters,
    /// Those that the harness adds, such as `ties`.
    pub(crate) added_parameters: Parameters,
}

impl About {
    const fn new(name: Text, summary: Text, parameters: Parameters) -> Self {
        Self {
            name,
            summary,
            own_parameters: parameters,
            added_parameters: &[],
        }
    }

    pub(crate) fn parameters(&self) -> Vec<&'static dyn AnyParameter> {
        [self.own_parameters, self.added_parameters].concat()
    }

    pub(crate) fn read(&self, table: Table) -> Result<Arguments> {
        Arguments::read(self.name, &self.parameters(), table)
    }
}

/// An algorithm as configs know it. `A` is a [`Search`](halfway_algorithms::Search) or a
/// [`Specialist`](crate::Specialist).
pub struct AlgorithmEntry<A> {
    pub(crate) about: About,
    pub(crate) flags: AlgorithmFlags,
    pub(crate) build: fn(&Arguments, &InstanceFacts) -> Result<A>,
}

impl<A> Clone for AlgorithmEntry<A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for AlgorithmEntry<A> {}

/// How the harness must treat an algorithm.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub(crate) struct AlgorithmFlags {
    pub(crate) takes_known_cost: bool,
    pub(crate) is_lower_bound: bool,
    pub(crate) has_other_counts: bool,

    pub(crate) is_best_first: bool,
    pub(crate) made_for: Option<Text>,
    pub(crate) threads: Option<&'static Parameter<usize>>,
}

impl<A> AlgorithmEntry<A> {
    /// `build` is called when the config is read, so that it can refuse its arguments, and then for
    /// each run.
    pub const fn new(
        name: Text,
        summary: Text,
        parameters: Parameters,
        build: fn(&Arguments, &InstanceFacts) -> Result<A>,
    ) -> Self {
        Self {
            about: About::new(name, summary, parameters),
            flags: AlgorithmFlags {
                takes_known_cost: false,
                is_lower_bound: false,
                has_other_counts: false,

                is_best_first: false,
                made_for: None,
                threads: None,
            },
            build,
        }
    }

    /// It expands by a key, on [`OneWay`](halfway_algorithms::engine::OneWay) or
    /// [`TwoWay`](halfway_algorithms::engine::TwoWay). That gives it the parameter `ties`.
    #[must_use]
    pub const fn best_first(mut self) -> Self {
        self.flags.is_best_first = true;
        self
    }

    /// It makes use of [`InstanceFacts::known_cost`].
    #[must_use]
    pub const fn with_known_cost(mut self) -> Self {
        self.flags.takes_known_cost = true;
        self
    }

    /// It is a bound on the necessary expansions, and no search.
    #[must_use]
    pub const fn lower_bound(mut self) -> Self {
        self.flags.is_lower_bound = true;
        self
    }

    /// Its steps are not those of a search on the graph itself, so reports mark its counts, and rank
    /// them against no other algorithm or cover.
    #[must_use]
    pub const fn with_other_counts(mut self) -> Self {
        self.flags.has_other_counts = true;
        self
    }

    /// It is compiled only for such `graphs`, as in "a puzzle". On others its runs are
    /// `not_applicable`, and say that it needs one.
    #[must_use]
    pub const fn only_for(mut self, graphs: Text) -> Self {
        self.flags.made_for = Some(graphs);
        self
    }

    /// It uses as many threads as this one of its parameters says, whatever `--jobs` is. A run with more
    /// than one is made alone, so that no other run's work counts as its time.
    #[must_use]
    pub const fn with_threads(mut self, threads: &'static Parameter<usize>) -> Self {
        self.flags.threads = Some(threads);
        self
    }
}

/// What is known of the instance for which an algorithm is built, and of where it runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InstanceFacts {
    /// How many units of cost make one of the domain's own, in which configs state costs.
    pub scale: Cost,
    /// The optimal cost, if the config says `known_cost` and another run has found it.
    pub known_cost: Option<Cost>,
    /// The folder in which a search may keep files while it runs.
    pub scratch: PathBuf,
}

impl InstanceFacts {
    /// Facts with which to try an algorithm's arguments, before any instance is loaded.
    pub(crate) fn on_trial(known_cost: bool) -> Self {
        Self {
            scale: 1,
            known_cost: known_cost.then_some(1),
            scratch: PathBuf::new(),
        }
    }
}

/// A domain as configs know it.
#[derive(Clone, Copy)]
pub struct DomainEntry {
    pub(crate) about: About,
    pub(crate) sets: &'static [Text],
    pub(crate) has_ranks: bool,
    pub(crate) load: fn(&LoadRequest<'_>) -> Result<Vec<InstanceSet>>,
}

impl DomainEntry {
    /// `load` reads or generates a benchmark's graphs, each with its instances.
    pub const fn new(
        name: Text,
        summary: Text,
        parameters: Parameters,
        load: fn(&LoadRequest<'_>) -> Result<Vec<InstanceSet>>,
    ) -> Self {
        Self {
            about: About::new(name, summary, parameters),
            sets: &[],
            has_ranks: false,
            load,
        }
    }

    /// The names that `instances = { set = … }` takes.
    #[must_use]
    pub const fn with_sets(mut self, sets: &'static [Text]) -> Self {
        self.sets = sets;
        self
    }

    /// It takes `instances = { rank = N }`. Its graphs have a dense index, and its heuristics serve
    /// any goal.
    #[must_use]
    pub const fn with_ranks(mut self) -> Self {
        self.has_ranks = true;
        self
    }
}

/// A heuristic as configs know it. A [`HeuristicFamily`](crate::HeuristicFamily) builds it.
#[derive(Clone, Copy)]
pub struct HeuristicEntry {
    pub(crate) about: About,
}

impl HeuristicEntry {
    /// No heuristic. Every domain that has another has this one too.
    pub const ZERO: Self = Self::new("zero", "no heuristic", &[]);

    /// A heuristic with these parameters.
    pub const fn new(name: Text, summary: Text, parameters: Parameters) -> Self {
        Self {
            about: About::new(name, summary, parameters),
        }
    }

    /// Whether `given` are arguments of this heuristic.
    pub fn is(&self, given: &Arguments) -> bool {
        given.name() == self.about.name
    }
}
