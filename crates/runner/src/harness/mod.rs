//! The whole pipeline as a library: load, plan, run, solve and report. The commands stand on it.

mod builder;
mod data;
mod report;
mod run;
mod schedule;
mod searcher;
mod solve;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfway_graphs::{CancelToken, Seed};

pub use builder::HarnessBuilder;
pub use run::RunOptions;
pub use schedule::Schedule;
pub use searcher::{Found, KeptTables, Searcher, Target};
pub use solve::{Solution, SolveRequest};

use crate::catalogue::Catalogue;
use crate::environment::{Environment, Process};
use crate::error::Result;
use crate::experiment::{Experiment, Profile};
use crate::host;
use crate::listener::{Event, Listener};
use crate::plan::Loader;
use crate::syntax::Source;

/// Runs experiments and single queries from your own program.
///
/// It never prints, exits or handles a signal. Any number of threads may call it at once, and then
/// share its memory budget, as its clones do.
///
/// ```
/// use halfway::{Harness, SolveRequest};
///
/// # let folder = tempfile::tempdir().unwrap();
/// let harness = Harness::builder().out(folder.path()).build()?;
/// let config = "algorithms = ['astar', 'bae']
///     [[benchmarks]]
///     domain = { name = 'pancake', size = 7 }
///     instances = { random = 5 }";
/// let results = harness.run(&harness.parse("stacks.toml", config)?)?;
/// assert_eq!(results.runs().filter(|run| run.algorithm() == "bae").count(), 5);
///
/// let solution = harness.solve(&SolveRequest::new("pancake:size=4").start("1 0 2 3"))?;
/// assert_eq!(solution.run().cost(), Some(1.0));
/// assert_eq!(solution.path(), ["1 0 2 3", "0 1 2 3"]);
/// # Ok::<(), halfway::Error>(())
/// ```
#[derive(Clone)]
#[expect(
    clippy::struct_excessive_bools,
    reason = "they are independent settings"
)]
pub struct Harness {
    pub(crate) catalogue: Arc<Catalogue>,
    pub(crate) profile: Profile,
    pub(crate) seed: Option<Seed>,
    out: PathBuf,
    /// Whether the data folder is the user's own, and not one that is only read.
    may_fetch: bool,
    is_memory_stated: bool,
    is_offline: bool,
    allows_commands: bool,
    pub(crate) environment: Environment,
}

impl Harness {
    /// Its settings, at their defaults.
    pub fn builder() -> HarnessBuilder {
        HarnessBuilder::new()
    }

    /// The same harness with another token, for calls that can be cancelled apart from the rest.
    #[must_use]
    pub fn with_cancel(&self, token: CancelToken) -> Self {
        let mut harness = self.clone();
        harness.environment.cancel = token;
        harness
    }

    /// The same harness with another listener.
    #[must_use]
    pub fn with_listener(mut self, listener: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.environment.listener = Listener::new(listener);
        self
    }

    /// The folder in which each experiment gets one of its name.
    pub fn out(&self) -> &Path {
        &self.out
    }

    /// Reads a config file, or else the built-in experiment of that name.
    ///
    /// # Errors
    /// If it is not a valid config. The message shows the line.
    pub fn load(&self, config: impl AsRef<Path>) -> Result<Experiment> {
        self.read(Source::open(config.as_ref())?)
    }

    /// Reads `text` as if it were the config file at `path`, which gives it its default name and
    /// the folder to which its paths are relative.
    ///
    /// # Errors
    /// As for [`load`](Self::load).
    pub fn parse(&self, path: impl AsRef<Path>, text: impl Into<String>) -> Result<Experiment> {
        self.read(Source::at(path.as_ref(), text.into()))
    }

    /// The built-in experiments that make up `halfway paper-tables`.
    ///
    /// # Errors
    /// If the catalogue lacks an entry that they name.
    pub fn paper_experiments(&self) -> Result<Vec<Experiment>> {
        Source::paper_tables().map(|each| self.read(each)).collect()
    }

    /// Gives back to the system the memory that finished searches have left for later ones.
    pub fn release_memory(&self) {
        self.environment.memory.release_spare();
    }

    fn read(&self, source: Arc<Source>) -> Result<Experiment> {
        Experiment::read(source, self.profile, self.seed, &self.catalogue)
    }

    /// Refuses an experiment that would start outside programs, unless those are allowed.
    pub(crate) fn permit(&self, experiment: &Experiment) -> Result<()> {
        let setups = experiment.benchmarks.iter().flat_map(|each| &each.setups);
        let algorithms = setups.flat_map(|setup| &setup.algorithms);
        let mut unallowed = algorithms.filter(|_| !self.allows_commands);
        unallowed.try_for_each(|algorithm| algorithm.method.refuse_command())
    }

    /// Does the work of one call on threads of its own, which all its parallel loops then use.
    pub(crate) fn call<T: Send>(
        &self,
        work: impl FnOnce(&mut Loader) -> Result<T> + Send,
    ) -> Result<T> {
        let mut environment = self.environment.clone();
        environment.cancel.check()?;
        let is_own = environment.process == Process::Own;
        if is_own {
            host::limit_allocator_arenas();
        }
        host::on_threads(environment.jobs, || {
            self.environment.memory.for_call(|mut memory| {
                let most = is_own.then(host::address_space_budget).flatten();
                if let Some(most) = most.filter(|&most| most < memory.total) {
                    memory.total = most;
                    if self.is_memory_stated {
                        let note = format!("`ulimit` lowers --memory to {} MiB", most >> 20);
                        environment.listener.note(note);
                    }
                }
                environment.memory = memory;
                work(&mut Loader::new(environment))
            })
        })
    }
}
