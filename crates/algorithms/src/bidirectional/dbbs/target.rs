//! Which of the expandable groups DBBS takes next.

use std::cmp::Reverse;

use halfway_graphs::{Cost, Direction};

use super::fixpoint::Fixpoint;
use super::level::{B, PerBound, for_each_bound};
use crate::Bound;
use crate::engine::{BothWays, GroupId};

/// The bound whose least key [`Dbbs`](crate::Dbbs) expands.
///
/// A bound's span on one side is the number of expandable nodes at its least key. Ties between
/// bounds go to the one whose key on that side is b, g, f, d, rf, rd, f + g, d + g or b + g, in
/// this order, as in the program of Siag et al.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Always B4, whose key is b.
    #[default]
    B,
    /// The bound with the greatest value.
    Max,
    /// The bound with the smallest span.
    SmallestSpan,
    /// The bound with the largest span. This is what the rows named "max" in Siag et al. ran.
    LargestSpan,
}

/// The bounds in the order that decides ties, for each side. The two are mirror images.
const PREFERENCE: BothWays<PerBound<usize>> = BothWays([
    [3, 2, 0, 1, 7, 8, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15, 16],
    [3, 2, 1, 0, 8, 7, 5, 4, 6, 10, 9, 12, 11, 13, 15, 14, 16],
]);

/// A group to expand, and what a rule for the direction needs to know of its side.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Choice {
    pub group: GroupId,
    /// The span of the bound that it is chosen for, unless it is of a lone pair.
    pub span: u64,
    /// The least b of the expandable groups.
    pub least_b: Cost,
}

impl Target {
    /// The choice on one side of a settled fixpoint. Ties go to the lower g, then f, then d.
    pub(super) fn choose<const SET: u32>(
        self,
        fixpoint: &Fixpoint,
        direction: Direction,
    ) -> Choice {
        if let Some(pair) = &fixpoint.lone_pair {
            let (group, least_b) = (pair[direction].id, pair[direction].key(B) as Cost);
            return Choice {
                group,
                span: 0,
                least_b,
            };
        }
        let (halves, groups) = (&fixpoint.expandable().halves, &fixpoint.groups[direction]);
        let half = &halves[direction];
        let candidates = PREFERENCE[direction]
            .into_iter()
            .filter(|bound| SET >> bound & 1 == 1);
        let spans = || {
            let mut spans = PerBound::<u64>::default();
            for member in &half.members {
                let nodes = groups[member.id].nodes;
                for_each_bound!(bound in SET, {
                    spans[bound] += nodes * u64::from(member.key(bound) == half.least[bound]);
                });
            }
            spans
        };
        let bound = match self {
            Self::B => None,
            Self::Max => candidates.min_by_key(|&bound| {
                let keys = halves[Direction::Forward].least[bound]
                    + halves[Direction::Backward].least[bound];
                Reverse(Bound::ALL[bound].value(keys, &fixpoint.graph))
            }),
            Self::SmallestSpan => {
                let spans = spans();
                candidates.min_by_key(|&bound| spans[bound])
            }
            Self::LargestSpan => {
                let spans = spans();
                candidates.min_by_key(|&bound| Reverse(spans[bound]))
            }
        }
        .unwrap_or(B);

        let (mut choice, mut best) = (Choice::default(), None);
        choice.least_b = half.least[B] as Cost;
        for member in &half.members {
            if member.key(bound) == half.least[bound] {
                let group = &groups[member.id];
                choice.span += group.nodes;
                let rank = (
                    group.values.g,
                    group.values.h,
                    Reverse(group.values.h_opposite),
                );
                if best.is_none_or(|best| rank < best) {
                    (choice.group, best) = (member.id, Some(rank));
                }
            }
        }
        choice
    }
}
