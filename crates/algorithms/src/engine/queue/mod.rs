//! The structures that hold open nodes.

mod buckets;
mod calendar;
mod chains;
mod groups;
mod heap;
mod item;
mod keyed;
mod open_list;
mod runs;
mod siblings;
mod stacks;

pub(crate) use groups::{GroupId, Groups};
pub(crate) use item::{DEEPEST_LAYER, Queued};
pub use keyed::{Queue, TieOrder, ordered};
pub(crate) use open_list::{ListLayout, OpenList};
pub(crate) use siblings::{Rises, SiblingList, has_many_edges};
pub(crate) use stacks::{LOOKAHEAD, Stack, Stacks};
