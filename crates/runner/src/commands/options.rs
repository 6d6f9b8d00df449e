//! The flags that all commands take.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::FalseyValueParser;
use halfway_heuristics::Cache;

use crate::catalogue::Catalogue;
use crate::error::{Error, Result};
use crate::experiment::{BenchmarkSetup, Experiment, Profile};
use crate::syntax::parse_bytes;
use crate::{host, terminal};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Common options")]
pub(crate) struct Options {
    /// The size at which experiments run
    #[arg(long, global = true, value_enum, default_value_t)]
    pub(crate) profile: Profile,

    /// An experiment writes to DIR/<name>/ [default: results/<profile>]
    #[arg(long, global = true, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,

    /// How many runs are made at once [default: one for each core]
    #[arg(long, short, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub(crate) jobs: Option<u16>,

    /// The memory for the whole process, such as 16GiB [default: 90% of what is free]
    #[arg(long, alias = "mem", global = true, value_name = "SIZE", value_parser = parse_bytes)]
    pub(crate) memory: Option<u64>,

    /// The folder of the public data sets [default: your own, which `halfway data list` names]
    #[arg(long, global = true, value_name = "DIR", env = "HALFWAY_DATA")]
    pub(crate) data: Option<PathBuf>,

    /// Where costly preprocessing is kept [default: halfway, in the user's cache folder]
    #[arg(long, global = true, value_name = "DIR", env = "HALFWAY_CACHE")]
    pub(crate) cache: Option<PathBuf>,

    /// Neither read nor write the cache
    #[arg(long, global = true)]
    pub(crate) no_cache: bool,

    /// Where searches may keep files while they run [default: the system's temporary folder]
    #[arg(long, global = true, value_name = "DIR", env = "HALFWAY_SCRATCH")]
    pub(crate) scratch: Option<PathBuf>,

    /// Let a config start outside programs, with the algorithm `command`
    #[arg(long, global = true)]
    pub(crate) allow_commands: bool,

    /// Never use the network
    #[arg(long, global = true, env = "HALFWAY_OFFLINE", value_parser = FalseyValueParser::new())]
    pub(crate) offline: bool,
}

impl Options {
    /// Reads a config whose runs are to be made.
    pub(crate) fn open(&self, config: &Path, catalogue: &Arc<Catalogue>) -> Result<Experiment> {
        let experiment = Experiment::open(config, self.profile, catalogue)?;
        let mut setups = experiment.benchmarks.iter().flat_map(|each| &each.setups);
        setups.try_for_each(|setup| self.permit(setup))?;
        Ok(experiment)
    }

    /// Refuses an outside program, unless those are allowed.
    pub(crate) fn permit(&self, setup: &BenchmarkSetup) -> Result<()> {
        let mut unallowed = setup.algorithms.iter().filter(|_| !self.allow_commands);
        unallowed.try_for_each(|algorithm| algorithm.method.refuse_command())
    }

    pub(crate) fn out_folder(&self) -> PathBuf {
        let default = || Path::new("results").join(self.profile.name());
        self.out.clone().unwrap_or_else(default)
    }

    pub(crate) fn data_folder(&self) -> PathBuf {
        self.data.clone().unwrap_or_else(crate::data::user_folder)
    }

    pub(crate) fn scratch_folder(&self) -> PathBuf {
        self.scratch.clone().unwrap_or_else(std::env::temp_dir)
    }

    pub(crate) fn cache(&self) -> Cache {
        let default = || Some(dirs::cache_dir()?.join("halfway"));
        let folder = self
            .cache
            .clone()
            .or_else(default)
            .filter(|_| !self.no_cache);
        folder
            .map_or(Cache::none(), Cache::in_folder)
            .mapping_files()
    }

    pub(crate) fn memory_budget(&self) -> u64 {
        let wanted = self.memory.unwrap_or_else(host::default_memory_budget);
        let Some(most) = host::address_space_budget().filter(|&most| most < wanted) else {
            return wanted;
        };
        if self.memory.is_some() {
            terminal::note(format_args!(
                "note: `ulimit` lowers --memory to {} MiB",
                most >> 20
            ));
        }
        most
    }

    /// Does `work` on a pool of `--jobs` threads, which all its parallel loops then use.
    pub(crate) fn on_threads<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let threads = self.jobs.map_or_else(host::cores, usize::from);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(host::share_address_space(threads))
            .build()
            .map_err(|cause| {
                Error::input(format!("cannot start the threads of --jobs: {cause}"))
            })?;
        pool.install(work)
    }
}
