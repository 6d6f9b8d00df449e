//! A successor as a policy sees it.

use halfway_graphs::{Cost, State, StoredCost};

use super::incumbent::Incumbent;
use super::meter::Meter;
use super::policy::{Estimates, Successor};
use super::relax::Parent;
use super::store::{Entry, Label};
use super::values::Values;

/// A successor's two estimates, each asked of the heuristic at most once.
pub(super) struct LazyEstimates<'c, Own, Opposite> {
    /// Gives `None` if the policy does without.
    own: Own,
    opposite: Opposite,
    h: Option<Cost>,
    h_opposite: Option<Cost>,
    calls: &'c mut u64,
}

impl<'c, Own: Fn() -> Option<Cost>, Opposite: Fn() -> Cost> LazyEstimates<'c, Own, Opposite> {
    #[inline(always)]
    pub(super) fn new(own: Own, opposite: Opposite, calls: &'c mut u64) -> Self {
        Self {
            own,
            opposite,
            h: None,
            h_opposite: None,
            calls,
        }
    }

    #[inline(always)]
    pub(super) fn h(&mut self) -> Cost {
        if self.h.is_none() {
            let h = (self.own)();
            *self.calls += u64::from(h.is_some());
            self.h = Some(h.unwrap_or(0));
        }
        self.h.unwrap_or(0)
    }

    #[inline(always)]
    fn h_opposite(&mut self) -> Cost {
        if self.h_opposite.is_none() {
            *self.calls += 1;
            self.h_opposite = Some((self.opposite)());
        }
        self.h_opposite.unwrap_or(0)
    }
}

/// The [`Successor`] that a policy is shown.
pub(super) struct Candidate<'c, 'm, S, C, Own, Opposite> {
    pub state: S,
    pub g: Cost,
    pub parent: Parent<S>,
    pub wanted: Estimates,
    pub least_h: Cost,
    pub estimates: LazyEstimates<'c, Own, Opposite>,
    /// `None` if it is deferred, or known to be unseen.
    pub entry: Option<Entry<'c, S, C>>,
    pub incumbent: &'c mut Incumbent<S>,
    pub meter: &'c mut Meter<'m, S>,
    /// `None` until a meeting has been offered.
    pub is_new_incumbent: Option<bool>,
}

impl<S: State, C: StoredCost, Own, Opposite> Candidate<'_, '_, S, C, Own, Opposite> {
    #[inline(always)]
    fn opposite_label(&self) -> Label {
        match &self.entry {
            Some(entry) => entry.label(self.parent.direction.opposite()),
            None => Label::UNSEEN,
        }
    }
}

impl<S, C, Own, Opposite> Successor for Candidate<'_, '_, S, C, Own, Opposite>
where
    S: State,
    C: StoredCost,
    Own: Fn() -> Option<Cost>,
    Opposite: Fn() -> Cost,
{
    #[inline(always)]
    fn g(&self) -> Cost {
        self.g
    }

    #[inline(always)]
    fn h(&mut self) -> Cost {
        self.estimates.h().max(self.least_h)
    }

    #[inline(always)]
    fn h_opposite(&mut self) -> Cost {
        self.estimates.h_opposite().min(self.g)
    }

    #[inline(always)]
    fn values(&mut self) -> Values {
        Values {
            g: self.g,
            h: self.h(),
            h_opposite: if self.wanted.has_opposite() {
                self.h_opposite()
            } else {
                0
            },
        }
    }

    #[inline(always)]
    fn opposite(&self) -> Label {
        let label = self.opposite_label();
        if label.is_closed() && self.parent.rival == Some(self.state) {
            Label::open(label.g())
        } else {
            label
        }
    }

    #[inline(always)]
    fn offer_meeting(&mut self) {
        let cost = self.g + self.opposite_label().g();
        let is_better = self.incumbent.offer(self.state, cost, self.meter);
        self.is_new_incumbent = Some(is_better || self.is_new_incumbent == Some(true));
    }

    #[inline(always)]
    fn close_older_node(&mut self) {
        let direction = self.parent.direction;
        if let Some(entry) = &mut self.entry
            && let older = entry.label(direction)
            && older.is_open()
        {
            entry.overwrite(direction, Label::closed(older.g()));
        }
    }
}
