//! What can end a call early.

use std::fmt::Display;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use halfway_heuristics::BuildError;

/// A result whose error ends the call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call could not do its work. A wrong answer is no `Error` but a result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Bad input, said in full.
    #[error("error: {0}")]
    Input(String),
    /// Bad input, rendered with the offending line of a config.
    #[error("{0}")]
    Config(String),
    /// A public data set is not in the data folder. A stand-in may take its place.
    #[error(
        "error: the data set `{set}` is missing: there is no {}\n\
         `halfway data fetch {set}` downloads it, and --data names another folder",
        file.display()
    )]
    MissingData {
        /// Its name.
        set: String,
        /// The first file that was looked for.
        file: PathBuf,
    },
    /// Something does not fit the memory budget.
    #[error("error: {0}; --memory sets the budget")]
    OverBudget(#[from] halfway_graphs::OverBudget),
    /// A folder that the work needed could not be used.
    #[error("error: {0}")]
    Fault(#[from] halfway_graphs::Fault),
    /// The work was cancelled.
    #[error("cancelled")]
    Cancelled,
    /// A fault in a file of data.
    #[error("error: {0}")]
    Read(#[from] halfway_graphs::text::ReadError),
    /// A file could not be read or written.
    #[error("error: {}: {cause}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

impl From<halfway_graphs::Cancelled> for Error {
    fn from(_: halfway_graphs::Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<BuildError> for Error {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::OverBudget(refusal) => refusal.into(),
            BuildError::Cancelled(_) => Self::Cancelled,
            other => Self::input(other),
        }
    }
}

impl Error {
    /// Bad input that no line of a config is to blame for.
    pub fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    /// Names the benchmark in a refusal of memory, which shows no line of the config.
    pub(crate) fn in_benchmark(self, label: &str) -> Self {
        match self {
            Self::OverBudget(refusal) => {
                Self::input(format!("{label}: {refusal}; --memory sets the budget"))
            }
            other => other,
        }
    }
}

/// Turns a panic into its message.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        format!("panicked: {}", text.unwrap_or("no message"))
    })
}

/// Names the file in an I/O error.
pub(crate) trait AtPath<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> AtPath<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::File {
            path: path.to_owned(),
            cause,
        })
    }
}

/// [`write_atomically`](halfway_report::write_atomically), with the file's name in the error.
pub(crate) fn write_file(
    path: &Path,
    fill: impl FnOnce(&mut dyn io::Write) -> io::Result<()>,
) -> Result<()> {
    halfway_report::write_atomically(path, fill).at(path)
}
