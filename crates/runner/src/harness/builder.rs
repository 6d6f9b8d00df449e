//! The settings of a harness.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfway_graphs::{CancelToken, Seed};
use halfway_heuristics::Cache;

use super::Harness;
use crate::catalogue::{Catalogue, SourceDigest};
use crate::environment::{Environment, Process};
use crate::error::{Error, Result};
use crate::experiment::Profile;
use crate::host::{self, Memory};
use crate::listener::{Event, Listener};

/// The most runs that are made at once.
const MOST_JOBS: usize = 4096;

/// The settings of a [`Harness`]. Each has the default of the flag with its name.
#[must_use]
pub struct HarnessBuilder {
    catalogue: Option<Catalogue>,
    profile: Profile,
    seed: Option<Seed>,
    out: Option<PathBuf>,
    data: Option<PathBuf>,
    cache: Option<PathBuf>,
    scratch: PathBuf,
    jobs: usize,
    memory: Option<u64>,
    is_offline: bool,
    allows_commands: bool,
    listener: Listener,
    cancel: CancelToken,
    pub(crate) most_default_memory: u64,
    pub(crate) process: Process,
}

impl HarnessBuilder {
    pub(super) fn new() -> Self {
        let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty());
        let folder = |name| variable(name).map(PathBuf::from);
        Self {
            catalogue: None,
            profile: Profile::default(),
            seed: None,
            out: None,
            data: folder("HALFWAY_DATA"),
            cache: folder("HALFWAY_CACHE").or_else(|| Some(dirs::cache_dir()?.join("halfway"))),
            scratch: folder("HALFWAY_SCRATCH").unwrap_or_else(host::default_scratch_folder),
            jobs: host::cores(),
            memory: None,
            is_offline: variable("HALFWAY_OFFLINE").is_some_and(|value| value != "0"),
            allows_commands: false,
            listener: Listener::new(|_| ()),
            cancel: CancelToken::default(),
            most_default_memory: u64::MAX,
            process: Process::Callers,
        }
    }

    /// What configs can name, in place of [`Catalogue::built_in`]. `code` is the caller's
    /// [`source_digest!`](crate::source_digest).
    pub fn catalogue(mut self, catalogue: Catalogue, code: SourceDigest) -> Self {
        self.catalogue = Some(catalogue.stamp(code));
        self
    }

    /// The size at which experiments run.
    pub fn profile(mut self, profile: Profile) -> Self {
        self.profile = profile;
        self
    }

    /// Replaces the seed of each config. A benchmark that has one of its own keeps it.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(Seed(seed));
        self
    }

    /// An experiment writes to a folder of its name in this one.
    pub fn out(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out = Some(folder.into());
        self
    }

    /// The folder of the public data sets, which is only read.
    pub fn data(mut self, folder: impl Into<PathBuf>) -> Self {
        self.data = Some(folder.into());
        self
    }

    /// Where costly tables are kept, or `None` to keep none.
    pub fn cache(mut self, folder: Option<&Path>) -> Self {
        self.cache = folder.map(Path::to_owned);
        self
    }

    /// Where searches may keep files while they run.
    pub fn scratch(mut self, folder: impl Into<PathBuf>) -> Self {
        self.scratch = folder.into();
        self
    }

    /// How many runs each call makes at once.
    pub fn jobs(mut self, jobs: usize) -> Self {
        self.jobs = jobs;
        self
    }

    /// The most bytes for graphs, tables and searches. What else the process holds is not counted.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Whether [`Harness::fetch_data`] keeps off the network. No other call ever uses it.
    pub fn offline(mut self, is_offline: bool) -> Self {
        self.is_offline = is_offline;
        self
    }

    /// Whether a config may start outside programs.
    pub fn allow_commands(mut self, is_allowed: bool) -> Self {
        self.allows_commands = is_allowed;
        self
    }

    /// Who is told of progress and notes. By default nobody is.
    pub fn listener(mut self, listener: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.listener = Listener::new(listener);
        self
    }

    /// Once this token is cancelled, every call ends with [`Error::Cancelled`]: a search at its next
    /// expansion, and the building of tables within a second. Finished runs stay stored.
    pub fn cancel(mut self, token: CancelToken) -> Self {
        self.cancel = token;
        self
    }

    /// # Errors
    /// If the number of jobs is not from 1 to 4,096, or the memory is 0.
    pub fn build(self) -> Result<Harness> {
        if !(1..=MOST_JOBS).contains(&self.jobs) || self.memory == Some(0) {
            let rule = format!("jobs must be from 1 to {MOST_JOBS}, and the memory above 0");
            return Err(Error::input(rule));
        }
        let is_own = self.process == Process::Own;
        let total = match (self.memory, host::allowed_memory_budget(is_own)) {
            (Some(asked), Some(allowed)) if allowed < asked => {
                let mebibytes = allowed >> 20;
                self.listener.note(format_args!(
                    "the limit of this job or container lowers the memory budget to {mebibytes} MiB"
                ));
                allowed
            }
            (Some(asked), _) => asked,
            (None, _) => host::default_memory_budget(is_own).min(self.most_default_memory),
        };
        let cache = self.cache.map_or(Cache::none(), Cache::in_folder);
        let (memory, cache) = match self.process {
            Process::Callers => (Memory::of_harness(total), cache),
            // A fault in a mapped file is a signal, which only the process's owner may handle.
            Process::Own => (Memory::of_process(total), cache.mapping_files()),
        };
        let default_out = || Path::new("results").join(self.profile.name());
        Ok(Harness {
            catalogue: Arc::new(self.catalogue.unwrap_or_else(Catalogue::built_in)),
            profile: self.profile,
            seed: self.seed,
            out: self.out.unwrap_or_else(default_out),
            may_fetch: self.data.is_none(),
            is_memory_stated: self.memory.is_some(),
            is_offline: self.is_offline,
            allows_commands: self.allows_commands,
            environment: Environment {
                data: self.data.unwrap_or_else(crate::data::user_folder),
                cache,
                scratch: self.scratch,
                jobs: self.jobs,
                memory,
                listener: self.listener,
                cancel: self.cancel,
                process: self.process,
            },
        })
    }
}
