//! What every reader of graphs does with the arcs that it finds.

use std::sync::Arc;

use halfway_text::{Line, Noted, Number, Numbers, ReadError, Text, is_infinity, quoted};

use super::register::Register;
use super::{ColumnChoice, Directedness, Format, GraphFile, ReadOptions, Reading, scale};
use crate::network::names::Names;
use crate::network::{MAX_ARCS, MAX_NODES, MAX_UNTOUCHED_NODES, NetworkBuilder, NetworkError};
use crate::{Cost, MAX_PATH_COST, OverBudget, Reservation};

/// The budget is asked again whenever so many more arcs or names have been read.
const STEPS_BETWEEN_RESERVATIONS: u32 = 1 << 12;

/// Which ways an edge of a file leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ways {
    /// Forward, and also back if the option `undirected` says so.
    Usual,
    /// As `Usual` in a file of only such edges, since some programs call every edge directed.
    Directed,
    /// Forward, whatever the options say.
    OneWay,
    Both,
    /// Also back, unless the file itself lists an arc that way.
    BothUnlessListed,
}

/// Gathers arcs, gives names their ids, and keeps all costs in one unit.
pub(super) struct Collector<'a> {
    options: &'a ReadOptions,
    builder: NetworkBuilder,
    /// For each of the builder's arcs. Those that lead back are added at the end.
    ways: Vec<Ways>,
    two_way_count: u64,
    /// The costs that are not whole, by arc. The builder has 0 for those.
    fractions: Vec<f64>,
    register: Register,
    reservation: Reservation,
    /// Memory that the reader holds besides.
    pub(super) other_bytes: u64,
    steps: u32,
    pub(super) numbers: Numbers,
    /// The greatest cost, rounded up, and its line.
    dearest: (Cost, u64),
    /// The first line with a cost, and the first without.
    first_lines: [Option<u64>; 2],
    pub(super) reading: Reading,
    pub(super) notes: Vec<String>,
}

fn over_budget(line: &Line<'_>, refusal: OverBudget) -> ReadError {
    line.error(refusal).with_payload(refusal)
}

impl<'a> Collector<'a> {
    pub(super) fn new(
        text: &Text<'_>,
        options: &'a ReadOptions,
        format: Format,
    ) -> Result<Self, ReadError> {
        let reservation = options.budget.reserve("the graph", 0);
        Ok(Self {
            options,
            builder: NetworkBuilder::unbounded(),
            ways: Vec::new(),
            two_way_count: 0,
            fractions: Vec::new(),
            register: Register::default(),
            reservation: reservation.map_err(|refusal| over_budget(&text.last_line(), refusal))?,
            other_bytes: 0,
            steps: 0,
            numbers: Numbers::new(options.decimal),
            dearest: (0, 1),
            first_lines: [None; 2],
            reading: Reading::new(format),
            notes: Vec::new(),
        })
    }

    /// Refuses at once a header that states more than the limits or the budget allow. `lines` is
    /// its count of arcs or edges.
    pub(super) fn expect(
        &mut self,
        header: &Line<'_>,
        nodes: u64,
        lines: u64,
        ways: Ways,
    ) -> Result<(), ReadError> {
        let arcs = lines.saturating_mul(1 + u64::from(self.may_lead_back(ways)));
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

    #[inline]
    fn may_lead_back(&self, ways: Ways) -> bool {
        match ways {
            Ways::Usual | Ways::Directed => self.options.undirected == Some(true),
            Ways::OneWay => false,
            Ways::Both | Ways::BothUnlessListed => true,
        }
    }

    /// An id for the node called `name`. `what` names the field in an error, as in "the tail".
    #[inline(always)]
    pub(super) fn node(
        &mut self,
        line: &Line<'_>,
        name: &str,
        what: &str,
    ) -> Result<u32, ReadError> {
        match self.register.id_of_number(name) {
            Some(id) => Ok(id),
            None => self.counted_node(line, name, what),
        }
    }

    /// As [`node`](Self::node), with ids that count from 0. A reader uses only one of the two.
    pub(super) fn counted_node(
        &mut self,
        line: &Line<'_>,
        name: &str,
        what: &str,
    ) -> Result<u32, ReadError> {
        self.step(line)?;
        self.register.id(line, name, what)
    }

    /// Adds an edge between two ids, unless its `cost` is infinite. Either every edge has a cost,
    /// or none has, and all cost 1.
    #[inline]
    pub(super) fn add(
        &mut self,
        line: &Line<'_>,
        [tail, head]: [u32; 2],
        cost: &str,
        ways: Ways,
    ) -> Result<(), ReadError> {
        self.step(line)?;
        let is_without = cost.is_empty() || matches!(self.options.cost, ColumnChoice::None);
        if self.first_lines[usize::from(is_without)].is_none() {
            self.first_lines[usize::from(is_without)] = Some(line.number());
            self.check_all_or_none(line)?;
        }
        let whole = match cost {
            _ if is_without => 1,
            _ if is_infinity(cost) => return Ok(()),
            _ => self.read_cost(line, cost)?,
        };
        self.ways.push(ways);
        self.two_way_count += u64::from(self.may_lead_back(ways));
        (self.builder.add_arc(tail, head, whole)).map_err(|cause| line.error(cause))
    }

    fn check_all_or_none(&self, line: &Line<'_>) -> Result<(), ReadError> {
        let [Some(with), Some(without)] = self.first_lines else {
            return Ok(());
        };
        Err(line.error_at(without, format!(
            "the cost is missing, but the edge on line {with} has one; give every edge a cost, or \
             let all cost 1 with columns = {{ cost = false }}"
        )))
    }

    /// The cost if it is whole. Any other goes into `fractions`.
    #[inline]
    fn read_cost(&mut self, line: &Line<'_>, field: &str) -> Result<Cost, ReadError> {
        let (whole, rounded_up) = match self.numbers.read(line, field, "the cost")? {
            Number::Whole(whole) => (whole, whole),
            Number::Real(value) if value < 0.0 => {
                let cause = format!("the cost must not be negative, but is {}", quoted(field));
                return Err(line.error(cause));
            }
            Number::Real(value) if (value as Cost as f64) < value && value < 1e18 => {
                self.fractions.resize(self.ways.len(), 0.0);
                self.fractions.push(value);
                (0, value as Cost + 1)
            }
            Number::Real(value) => (value as Cost, value as Cost),
        };
        if rounded_up > MAX_PATH_COST {
            return Err(line.error(format!(
                "the cost is {}, above the limit of 2^56; for no arc, write inf",
                quoted(field)
            )));
        } else if rounded_up > self.dearest.0 {
            self.dearest = (rounded_up, line.number());
        }
        Ok(whole)
    }

    #[inline]
    fn step(&mut self, line: &Line<'_>) -> Result<(), ReadError> {
        self.steps = self.steps.wrapping_add(1);
        if !self.steps.is_multiple_of(STEPS_BETWEEN_RESERVATIONS) {
            return Ok(());
        }
        self.reserve(line, self.register.count().into(), self.most_arcs())
    }

    fn most_arcs(&self) -> u64 {
        self.ways.len() as u64 + self.two_way_count
    }

    fn reserve(&mut self, line: &Line<'_>, nodes: u64, arcs: u64) -> Result<(), ReadError> {
        // Once scaled, a cost with decimals may need all 64 bits.
        let dearest = if self.fractions.is_empty() {
            self.dearest.0
        } else {
            MAX_PATH_COST
        };
        let building = NetworkBuilder::peak_bytes(nodes, arcs, dearest);
        let bytes = building + self.register.peak_bytes() + self.other_bytes;
        let resized = self.reservation.resize(bytes.max(self.reservation.bytes()));
        resized.map_err(|refusal| over_budget(line, refusal))
    }

    /// The ends of each edge so far, as `arrange` puts them, in order.
    pub(super) fn sorted_ends(&self, arrange: impl Fn(u32, u32) -> [u32; 2]) -> Vec<u64> {
        let ends = self
            .builder
            .arcs()
            .map(|(tail, head, _)| joined(arrange(tail, head)));
        let mut ends: Vec<_> = ends.collect();
        // Files often come row by row, and many short sorts are quicker than one long one.
        ends.chunk_by_mut(|a, b| a >> 32 == b >> 32)
            .for_each(<[_]>::sort_unstable);
        ends.sort_unstable();
        ends
    }

    /// The graph of a file whose `count` nodes are numbered from `first` up, and were added by
    /// those numbers. No path may pass through the first `zones` of them.
    pub(super) fn numbered(
        mut self,
        text: &Text<'_>,
        first: u32,
        count: u32,
        zones: u32,
    ) -> Result<GraphFile, ReadError> {
        self.builder.rename(count, |number| number - first);
        self.build(text, Names::From(first.into()), zones)
    }

    /// The graph of a file whose nodes have names, and the id in it for each id that came from
    /// [`counted_node`](Self::counted_node).
    pub(super) fn named(mut self, text: &Text<'_>) -> Result<(GraphFile, Vec<u32>), ReadError> {
        if self.register.count() == 0 {
            return Err(text.error("the file holds no graph: it has no node or arc"));
        }
        self.reserve(
            &text.last_line(),
            self.register.count().into(),
            self.most_arcs(),
        )?;
        let sorted = std::mem::take(&mut self.register).sorted();
        self.notes.extend(sorted.names.note_look_alikes());
        self.builder.rename(sorted.count, |id| sorted.new_id(id));
        Ok((self.build(text, sorted.names, 0)?, sorted.new_ids))
    }

    /// Adds the arcs that lead back.
    fn mirror(&mut self) -> Result<(), NetworkError> {
        let ways = std::mem::take(&mut self.ways);
        if self.two_way_count == 0 {
            return Ok(());
        }
        let is_mixed = ways.contains(&Ways::Both);
        let listed = ways
            .contains(&Ways::BothUnlessListed)
            .then(|| self.sorted_ends(|a, b| [a, b]));
        let listed = listed.unwrap_or_default();
        let mut one_way_count = 0;
        for (arc, &ways) in ways.iter().enumerate() {
            let (tail, head, cost) = self.builder.arc(arc);
            if !self.may_lead_back(ways) || ways == Ways::Directed && is_mixed {
                one_way_count += 1;
            } else if tail != head
                && (ways != Ways::BothUnlessListed
                    || listed.binary_search(&joined([head, tail])).is_err())
            {
                self.builder.add_arc(head, tail, cost)?;
                if let Some(&fraction) = self.fractions.get(arc) {
                    self.fractions.push(fraction);
                }
            }
        }
        // Many files list an edge from both of its ends.
        self.builder.merge_equal_arcs();
        self.reading.directedness = match one_way_count {
            0 => Directedness::Undirected,
            _ => Directedness::ByEdge,
        };
        Ok(())
    }

    fn build(mut self, text: &Text<'_>, names: Names, zones: u32) -> Result<GraphFile, ReadError> {
        self.numbers.finish()?;
        let count = self.builder.node_count();
        self.reserve(&text.last_line(), (count + zones).into(), self.most_arcs())?;
        if !self.fractions.is_empty() {
            self.fractions.resize(self.ways.len(), 0.0);
        }
        self.mirror().map_err(|cause| text.error(cause))?;
        self.builder.split_zones(zones);
        let mut places = 0;
        if !self.fractions.is_empty() {
            let scale = scale::make_whole(&mut self.builder, &std::mem::take(&mut self.fractions));
            let cause = NetworkError::CostsTooSmall;
            let scale = scale.ok_or_else(|| text.error_at(self.dearest.1, cause))?;
            places = scale.places;
            if scale.rounded > 0 {
                self.notes
                    .push(format!("costs are rounded to {places} decimal places"));
            }
        }
        let network = self.builder.build();
        let network = network.map_err(|cause| text.error_at(self.dearest.1, cause))?;
        let mut network = network.with_scale(10_u64.pow(places));
        (network.names, network.zones) = (Arc::new(names), zones);
        (self.reading.nodes, self.reading.arcs) = (count, network.arc_count());
        self.reading.has_costs = self.first_lines[0].is_some();
        Ok(GraphFile {
            network,
            reading: self.reading,
            notes: Noted::new((), text.file(), self.notes).notes,
        })
    }
}

#[inline]
fn joined([high, low]: [u32; 2]) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}
