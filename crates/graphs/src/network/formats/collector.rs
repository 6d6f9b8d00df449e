//! What every reader of graphs does with the arcs that it finds.

use std::sync::Arc;

use super::{Costs, ReadOptions};
use crate::network::dimacs::MAX_UNTOUCHED_NODES;
use crate::network::names::{Names, Register};
use crate::network::{MAX_ARCS, MAX_NODES, Network, NetworkBuilder, NetworkError};
use crate::text::{Decimal, Decimals, Line, Noted, Occurrences, ReadError, Text, quoted};
use crate::{Cost, MAX_PATH_COST, Reservation};

/// The budget is asked again whenever so many more arcs or names have been read.
const STEPS_BETWEEN_RESERVATIONS: u32 = 1 << 14;

/// Which ways a line of a file leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ways {
    One,
    Both,
}

/// Gathers arcs, gives names their ids, and keeps all costs in one unit.
pub(crate) struct Collector<'a> {
    options: &'a ReadOptions,
    builder: NetworkBuilder,
    register: Register,
    reservation: Reservation,
    steps: u32,
    has_two_way_lines: bool,
    decimals: Decimals,
    /// Costs are in units of 10^-`places`.
    places: u32,
    /// The greatest cost, and its line.
    dearest: (Cost, u64),
    /// Whether an arc without a cost is worth a note.
    pub(crate) has_costs: bool,
    without_cost: Occurrences,
    rounded_to_zero: Occurrences,
    pub(crate) notes: Vec<String>,
}

impl<'a> Collector<'a> {
    pub(crate) fn new(text: &Text<'_>, options: &'a ReadOptions) -> Result<Self, ReadError> {
        let reservation = options.budget.reserve("the graph", 0);
        Ok(Self {
            options,
            builder: NetworkBuilder::unbounded(),
            register: Register::default(),
            reservation: reservation.map_err(|refusal| text.last_line().over_budget(refusal))?,
            steps: 0,
            has_two_way_lines: false,
            decimals: Decimals::default(),
            places: 0,
            dearest: (0, 1),
            has_costs: false,
            without_cost: Occurrences::default(),
            rounded_to_zero: Occurrences::default(),
            notes: Vec::new(),
        })
    }

    /// Refuses at once a header that states more than the limits or the budget allow. `lines` is
    /// its count of arcs or edges.
    pub(crate) fn expect(
        &mut self,
        header: &Line<'_>,
        nodes: u64,
        lines: u64,
        ways: Ways,
    ) -> Result<(), ReadError> {
        let arcs = lines.saturating_mul(if self.is_two_way(ways) { 2 } else { 1 });
        if !(1..=MAX_NODES.into()).contains(&nodes) {
            return Err(header.error(NetworkError::NodeCount(nodes)));
        } else if arcs > MAX_ARCS as u64 {
            return Err(header.error(NetworkError::TooManyArcs));
        } else if nodes > 2 * lines + MAX_UNTOUCHED_NODES {
            return Err(header.error(format!(
                "{nodes} nodes and {lines} arcs leave more nodes without an arc than the limit of \
                 {MAX_UNTOUCHED_NODES}"
            )));
        }
        self.reserve(header, nodes, arcs)
    }

    fn is_two_way(&self, ways: Ways) -> bool {
        ways == Ways::Both || self.options.undirected
    }

    /// The id of the node called `name`. `what` names the field in an error, as in "the tail".
    #[inline]
    pub(crate) fn node(
        &mut self,
        line: &Line<'_>,
        name: &str,
        what: &str,
    ) -> Result<u32, ReadError> {
        self.step(line)?;
        self.register.id(line, name, what)
    }

    /// Adds an arc between two ids. If its `cost` is empty, it costs 1.
    #[inline]
    pub(crate) fn add(
        &mut self,
        line: &Line<'_>,
        [tail, head]: [u32; 2],
        cost: &str,
        ways: Ways,
    ) -> Result<(), ReadError> {
        self.step(line)?;
        let cost = self.cost(line, cost)?;
        let added = if self.is_two_way(ways) && tail != head {
            self.has_two_way_lines = true;
            self.builder.add_edge(tail, head, cost)
        } else {
            self.builder.add_arc(tail, head, cost)
        };
        added.map_err(|cause| line.error(cause))
    }

    #[inline]
    fn cost(&mut self, line: &Line<'_>, field: &str) -> Result<Cost, ReadError> {
        let value = if field.is_empty() || matches!(self.options.costs, Costs::Unit) {
            self.without_cost.add(line);
            Decimal::ONE
        } else {
            self.has_costs = true;
            self.decimals.read(line, field, "the cost")?
        };
        if value.is_negative {
            let cause = format!("the cost must not be negative, but is {}", quoted(field));
            return Err(line.error(cause));
        }
        if value.is_rounded && value.digits == 0 {
            self.rounded_to_zero.add(line);
        }
        if value.places > self.places {
            let factor = 10_u64.pow(value.places - self.places);
            self.places = value.places;
            self.dearest.0 = self.dearest.0.saturating_mul(factor);
            self.check_dearest(line)?;
            self.builder.multiply_costs(factor);
        }
        let cost = value.units(self.places);
        if cost > self.dearest.0 {
            self.dearest = (cost, line.number());
            self.check_dearest(line)?;
        }
        Ok(cost)
    }

    fn check_dearest(&self, line: &Line<'_>) -> Result<(), ReadError> {
        if self.dearest.0 <= MAX_PATH_COST {
            return Ok(());
        }
        let (its_line, unit) = (self.dearest.1, self.unit());
        let cause = format!("the cost on line {its_line} is above the limit of 2^56{unit}");
        Err(line.error(cause))
    }

    fn unit(&self) -> String {
        match self.places {
            0 => String::new(),
            places => format!(" units of 10^-{places}; round the costs to fewer places"),
        }
    }

    #[inline]
    fn step(&mut self, line: &Line<'_>) -> Result<(), ReadError> {
        self.steps = self.steps.wrapping_add(1);
        if !self.steps.is_multiple_of(STEPS_BETWEEN_RESERVATIONS) {
            return Ok(());
        }
        let (nodes, arcs) = (self.register.count(), self.builder.arc_count());
        self.reserve(line, nodes.into(), arcs as u64)
    }

    fn reserve(&mut self, line: &Line<'_>, nodes: u64, arcs: u64) -> Result<(), ReadError> {
        let building = NetworkBuilder::peak_bytes(nodes, arcs, self.dearest.0);
        let bytes = (building + self.register.peak_bytes()).max(self.reservation.bytes());
        let resized = self.reservation.resize(bytes);
        resized.map_err(|refusal| line.over_budget(refusal))
    }

    /// The network of a file whose `count` nodes are numbered from `first` up, and were added by
    /// those numbers.
    pub(crate) fn numbered(
        mut self,
        text: &Text<'_>,
        first: u32,
        count: u32,
    ) -> Result<Noted<Network>, ReadError> {
        self.builder.rename(count, |number| number - first);
        self.build(text, Names::From(first.into()), count)
    }

    /// The network of a file whose ids came from [`node`](Self::node), and the id in the network
    /// for each of those.
    pub(crate) fn named(
        mut self,
        text: &Text<'_>,
    ) -> Result<(Noted<Network>, Vec<u32>), ReadError> {
        if self.register.count() == 0 {
            return Err(text.error("the file holds no graph: it has no node or arc"));
        }
        let (nodes, arcs) = (self.register.count(), self.builder.arc_count());
        self.reserve(&text.last_line(), nodes.into(), arcs as u64)?;
        let (names, count, new_ids) = std::mem::take(&mut self.register).sorted();
        self.notes.extend(names.note_look_alikes());
        self.builder.rename(count, |id| new_ids[id as usize]);
        Ok((self.build(text, names, count)?, new_ids))
    }

    fn build(
        mut self,
        text: &Text<'_>,
        names: Names,
        count: u32,
    ) -> Result<Noted<Network>, ReadError> {
        self.decimals.finish()?;
        let arcs = self.builder.arc_count() as u64;
        self.reserve(&text.last_line(), count.into(), arcs)?;
        if self.has_two_way_lines {
            // Many files list an edge from both of its ends.
            self.builder.merge_equal_arcs();
        }
        let unit = self.unit();
        let network = self.builder.build();
        let network = network.map_err(|e| text.error_at(self.dearest.1, format!("{e}{unit}")))?;
        let mut network = network.with_scale(10_u64.pow(self.places));
        network.names = Arc::new(names);
        let rounded = &self.decimals.rounded;
        let notes = [
            (self.without_cost.note("an arc without a cost costs 1")).filter(|_| self.has_costs),
            rounded.note("a cost is rounded to six decimal places"),
            self.rounded_to_zero.note("a cost is rounded to 0"),
        ];
        let notes = self.notes.into_iter().chain(notes.into_iter().flatten());
        Ok(Noted::new(network, text.file(), notes))
    }
}
