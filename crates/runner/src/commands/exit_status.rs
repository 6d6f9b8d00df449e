//! The exit status of a command that did its work.

/// Status 0 or 1; the greater is the worse. An error is status 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ExitStatus {
    Passed,
    /// A check failed, or a run gave a wrong answer.
    Failed,
}

impl ExitStatus {
    pub(super) fn passed_if(condition: bool) -> Self {
        if condition {
            Self::Passed
        } else {
            Self::Failed
        }
    }
}
