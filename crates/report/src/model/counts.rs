//! What a search counts. Metrics, CSV columns and a baseline's columns all follow from this list.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

/// Declares [`Count`] and [`Counts`] from one list.
macro_rules! counts {
    ($($(#[$doc:meta])* $count:ident($name:ident, $heading:literal, default = $default:expr),)*) => {
        /// One of the things that a search counts.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Count {
            $($(#[$doc])* $count,)*
        }

        impl Count {
            /// Every count.
            pub const ALL: &[Self] = &[$(Self::$count),*];

            /// The name in configs, CSV files and an outside solver's answers.
            pub fn name(self) -> &'static str {
                match self { $(Self::$count => stringify!($name),)* }
            }

            pub(crate) fn heading(self) -> &'static str {
                match self { $(Self::$count => $heading,)* }
            }
        }

        /// The counts of one run. `None` is a count that was not taken.
        ///
        /// The default is that of a search that has not started. A stored record that leaves a
        /// count out has the default there.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
        #[serde(default)]
        pub struct Counts {
            $($(#[$doc])* pub $name: Option<u64>,)*
        }

        impl Counts {
            /// No count was taken.
            pub const NONE: Self = Self { $($name: None),* };
        }

        impl Default for Counts {
            fn default() -> Self {
                Self { $($name: $default),* }
            }
        }

        impl Index<Count> for Counts {
            type Output = Option<u64>;

            fn index(&self, count: Count) -> &Option<u64> {
                match count { $(Count::$count => &self.$name,)* }
            }
        }

        impl IndexMut<Count> for Counts {
            fn index_mut(&mut self, count: Count) -> &mut Option<u64> {
                match count { $(Count::$count => &mut self.$name,)* }
            }
        }
    };
}

// A new count must default to `None`, since records that are already stored do not have it.
counts! {
    /// Times a node's successors were generated, in either direction.
    Expanded(expanded, "Expanded", default = Some(0)),
    /// The backward part of `expanded`.
    ExpandedBackward(expanded_backward, "Expanded backward", default = Some(0)),
    /// Expansions made while the lower bound was below the optimal cost, or a cover's size.
    Necessary(necessary, "Necessary", default = None),
    /// Successors generated.
    Generated(generated, "Generated", default = Some(0)),
    /// Times an expanded node was opened again.
    Reopened(reopened, "Reopened", default = Some(0)),
    /// Estimates asked of the heuristic.
    HeuristicCalls(heuristic_calls, "Heuristic calls", default = Some(0)),
    /// States held when the search ended.
    Stored(stored, "Stored", default = Some(0)),
    /// Nodes dropped because their own f reached the incumbent.
    RejectedByOwnBound(rejected_by_own_bound, "Rejected by own f", default = Some(0)),
    /// Nodes dropped because of what the opposite search had learnt.
    RejectedByOppositeBound(rejected_by_opposite_bound, "Rejected by other side", default = Some(0)),
    /// Times a cheaper path was found, the first included.
    Incumbents(incumbents, "Paths found", default = Some(0)),
    /// Expansions made until the first path was found.
    ExpandedAtFirstIncumbent(expanded_at_first_incumbent, "Expanded at first path", default = None),
}

impl Count {
    /// The counts that `halfway check` compares and `halfway solve` prints. They come first in
    /// `runs.csv`.
    pub const MAIN: [Self; 5] = [
        Self::Expanded,
        Self::Necessary,
        Self::Generated,
        Self::Reopened,
        Self::HeuristicCalls,
    ];
}

/// Leaves out the counts that are at their default.
impl Serialize for Counts {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let default = Self::default();
        let differing = (Count::ALL.iter()).filter(|&&count| self[count] != default[count]);
        out.collect_map(differing.map(|&count| (count.name(), self[count])))
    }
}
