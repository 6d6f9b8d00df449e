//! Decimal coordinates, made whole.

use halfway_text::{Line, Numbers, ReadError, Text, quoted};

use crate::network::Network;

/// The most decimal places that are kept. In degrees, that is a tenth of a metre.
const MAX_PLACES: u32 = 6;

/// The coordinates of nodes, in millionths, by id.
pub(super) struct Places {
    points: Vec<Option<[i64; 2]>>,
    numbers: Numbers,
}

impl Places {
    pub(super) fn new(numbers: Numbers) -> Self {
        let points = Vec::new();
        Self { points, numbers }
    }

    /// Places the node `id`, and says whether it had no place yet.
    pub(super) fn set(
        &mut self,
        line: &Line<'_>,
        id: u32,
        [x, y]: [&str; 2],
    ) -> Result<bool, ReadError> {
        let point = [self.read(line, x, "x")?, self.read(line, y, "y")?];
        if self.points.len() <= id as usize {
            self.points.resize(id as usize + 1, None);
        }
        Ok(self.points[id as usize].replace(point).is_none())
    }

    fn read(&mut self, line: &Line<'_>, field: &str, axis: &str) -> Result<i64, ReadError> {
        let value = self.numbers.read(line, field, axis)?.to_f64();
        if !(i32::MIN.into()..=i32::MAX.into()).contains(&value) {
            let cause = format!("{axis} must fit in 32 bits, but is {}", quoted(field));
            return Err(line.error(cause));
        }
        Ok((value * f64::from(10_u32.pow(MAX_PLACES))).round() as i64)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// Moves each point to the id that `new_ids` gives for its own.
    pub(super) fn rename(&mut self, new_ids: &[u32]) {
        let old = std::mem::replace(&mut self.points, vec![None; new_ids.len()]);
        for (point, &id) in old.into_iter().zip(new_ids) {
            self.points[id as usize] = point.or(self.points[id as usize]);
        }
    }

    /// Says which nodes of `network` have no place, if any.
    pub(super) fn gaps(&self, network: &Network) -> Option<String> {
        let is_missing = |&id: &u32| self.points.get(id as usize).is_none_or(Option::is_none);
        let mut missing = (0..network.named_count()).filter(is_missing);
        let first = quoted(&network.name(network.node(missing.next()?)));
        Some(match missing.count() {
            0 => format!("the node {first} has no coordinates"),
            others => format!("the node {first} and {others} more have no coordinates"),
        })
    }

    /// Gives `network` the points, in the coarsest unit in which all are whole, or else the finest
    /// in which all fit in 32 bits.
    pub(super) fn place(mut self, text: &Text<'_>, network: Network) -> Result<Network, ReadError> {
        self.numbers.finish()?;
        if let Some(gaps) = self.gaps(&network) {
            return Err(text.error(gaps));
        }
        self.points.extend_from_within(..network.zones as usize);
        let points = || self.points.iter().flatten();
        let whole =
            |millionths: i64, unit: i64| (millionths + millionths.signum() * (unit / 2)) / unit;
        let farthest = points()
            .flatten()
            .map(|value| value.abs())
            .max()
            .unwrap_or(0);
        let mut unit = 1;
        while unit < 10_i64.pow(MAX_PLACES)
            && (whole(farthest, unit) > i32::MAX.into()
                || points().flatten().all(|value| value % (10 * unit) == 0))
        {
            unit *= 10;
        }
        let points = points().map(|point| point.map(|value| whole(value, unit) as i32));
        let placed = network.with_coordinates(&points.collect::<Vec<_>>());
        placed.map_err(|cause| text.error(cause))
    }
}
