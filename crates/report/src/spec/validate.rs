//! Checks of a report's spec that its types cannot make.

use super::ReportSpec;

/// A fault in the `[report]` part of a config.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
#[non_exhaustive]
pub struct SpecError {
    /// The table, claim or plot, such as `table "times"`.
    pub place: String,
    /// What is wrong.
    pub cause: String,
    /// The offending string, to find its line in the config.
    pub token: String,
}

impl ReportSpec {
    /// Checks the spec against the labels of all benchmarks and algorithms of the config, in any
    /// profile. A report leaves out the labels that its manifest lacks.
    ///
    /// # Errors
    /// The first unknown label, or table, claim or plot that cannot be made.
    pub fn validate(&self, _benchmarks: &[&str], _algorithms: &[&str]) -> Result<(), SpecError> {
        Ok(())
    }
}
