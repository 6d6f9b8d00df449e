//! What a [`Harness`](crate::Harness) tells its caller while it works.

use std::fmt::Display;
use std::sync::Arc;

/// Progress, or a remark. It may come from any thread.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A sentence for the user, such as where a file was set aside.
    Note(&'a str),
    /// The runs of an experiment that are not stored yet are about to be made.
    Started {
        /// The experiment's name.
        experiment: &'a str,
        /// How many they are.
        runs: u64,
    },
    /// The runs of the benchmark with this label are under way.
    Searching(&'a str),
    /// A heuristic's tables are being built.
    Building {
        /// The benchmark's label.
        benchmark: &'a str,
        /// The heuristic, as the config gives it.
        tables: &'a str,
        /// How much is built, from 0 to 100.
        percent: u64,
    },
    /// One more run has been made.
    RunMade,
    /// Public data is being downloaded.
    Fetching {
        /// How many files are done.
        done: u64,
        /// How many there are.
        files: u64,
    },
    /// The runs or the downloads are over. It follows every `Started`.
    Finished,
}

#[derive(Clone)]
pub(crate) struct Listener(Arc<dyn Fn(Event<'_>) + Send + Sync>);

impl Listener {
    pub(crate) fn new(hear: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        Self(Arc::new(hear))
    }

    pub(crate) fn tell(&self, event: Event<'_>) {
        self.0(event);
    }

    pub(crate) fn note(&self, text: impl Display) {
        self.tell(Event::Note(&text.to_string()));
    }
}
