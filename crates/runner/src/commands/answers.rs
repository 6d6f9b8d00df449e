//! Telling the user of wrong answers and unmet claims.

use super::exit_status::ExitStatus;
use super::terminal;
use crate::Results;
use crate::wording::counted;

/// The most wrong answers that are named one by one.
const MOST_NAMED: usize = 20;

/// Names the runs that went wrong, and the required claims that do not hold. Any of them fails the
/// command.
pub(super) fn check_answers(results: &Results) -> ExitStatus {
    for run in results.errors().take(MOST_NAMED) {
        terminal::note(format_args!(
            "error: {} on instance {} of {}: {}",
            run.algorithm(),
            run.instance(),
            run.benchmark(),
            run.message().unwrap_or_default()
        ));
    }
    let count = results.errors().count();
    if count > MOST_NAMED {
        terminal::note(format_args!(
            "error: {} went wrong in all",
            counted(count, "run")
        ));
    }
    let unmet = results.unmet_requirements();
    for line in &unmet {
        terminal::note(format_args!("error: {line}"));
    }
    ExitStatus::passed_if(count == 0 && unmet.is_empty())
}
