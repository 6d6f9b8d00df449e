//! The flags that all commands take.

use std::path::PathBuf;

use clap::builder::FalseyValueParser;

use super::progress;
use crate::syntax::parse_bytes;
use crate::{HarnessBuilder, Profile};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Common options")]
pub(crate) struct Options {
    /// The size at which experiments run
    #[arg(long, global = true, value_enum, default_value_t)]
    pub(crate) profile: Profile,

    /// Replaces the config's seed, from which generated maps and instances follow
    #[arg(long, global = true, value_name = "N")]
    pub(crate) seed: Option<u64>,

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
    /// Gives a harness these flags, and the terminal as its listener.
    pub(super) fn apply(&self, builder: HarnessBuilder) -> HarnessBuilder {
        let mut builder = (builder.profile(self.profile))
            .offline(self.offline)
            .allow_commands(self.allow_commands)
            .listener(progress::listener());
        if let Some(seed) = self.seed {
            builder = builder.seed(seed);
        }
        if let Some(folder) = &self.out {
            builder = builder.out(folder);
        }
        if let Some(folder) = &self.data {
            builder = builder.data(folder);
        }
        if let Some(folder) = &self.scratch {
            builder = builder.scratch(folder);
        }
        if self.no_cache || self.cache.is_some() {
            builder = builder.cache(self.cache.as_deref().filter(|_| !self.no_cache));
        }
        if let Some(jobs) = self.jobs {
            builder = builder.jobs(jobs.into());
        }
        if let Some(bytes) = self.memory {
            builder = builder.memory(bytes);
        }
        builder
    }
}
