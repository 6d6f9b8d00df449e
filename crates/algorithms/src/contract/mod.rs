//! What every search takes, promises and returns.

mod either;
mod limits;
mod needs;
mod observer;
mod outcome;
mod problem;
mod search;
mod ties;

pub use limits::{Limit, Limits};
pub use needs::{Needs, NotApplicable, Reads};
pub use observer::{Event, Observer};
pub use outcome::{Counts, Guarantee, Improvement, Outcome, Status};
pub(crate) use problem::GoalTest;
pub use problem::Problem;
pub use search::{Explored, Search};
pub use ties::Ties;
