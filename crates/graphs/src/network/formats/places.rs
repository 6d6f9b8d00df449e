//! Decimal coordinates, made whole.

use crate::network::Network;
use crate::text::{Decimals, Line, MAX_PLACES, Noted, ReadError, Text, quoted};

/// The coordinates of nodes, in millionths, by id.
#[derive(Default)]
pub(crate) struct Places {
    points: Vec<Option<[i64; 2]>>,
    decimals: Decimals,
    /// The most decimal places of any.
    finest: u32,
}

impl Places {
    /// Places the node `id`, and says whether it had no place yet.
    pub(crate) fn set(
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
        let value = self.decimals.read(line, field, axis)?;
        if value.units(0) > i32::MAX as u64 + u64::from(value.is_negative) {
            let cause = format!("{axis} must fit in 32 bits, but is {}", quoted(field));
            return Err(line.error(cause));
        }
        self.finest = self.finest.max(value.places);
        Ok(value.units(MAX_PLACES) as i64 * if value.is_negative { -1 } else { 1 })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// Moves each point to the id that `new_ids` gives for its own.
    pub(crate) fn rename(&mut self, new_ids: &[u32]) {
        let old = std::mem::replace(&mut self.points, vec![None; new_ids.len()]);
        for (point, &id) in old.into_iter().zip(new_ids) {
            self.points[id as usize] = point.or(self.points[id as usize]);
        }
    }

    /// Says which nodes of `network` have no place, if any.
    pub(crate) fn gaps(&self, network: &Network) -> Option<String> {
        let is_missing = |&id: &u32| self.points.get(id as usize).is_none_or(Option::is_none);
        let mut missing = (0..network.node_count()).filter(is_missing);
        let first = quoted(&network.name(network.node(missing.next()?)));
        Some(match missing.count() {
            0 => format!("the node {first} has no coordinates"),
            others => format!("the node {first} and {others} more have no coordinates"),
        })
    }

    /// Gives `network` the points, in the finest unit in which all fit in 32 bits.
    pub(crate) fn place(
        mut self,
        text: &Text<'_>,
        network: Network,
    ) -> Result<Noted<Network>, ReadError> {
        self.decimals.finish()?;
        if let Some(gaps) = self.gaps(&network) {
            return Err(text.error(gaps));
        }
        let points = || self.points.iter().flatten();
        let whole = |millionths: i64, places: u32| {
            let unit = 10_i64.pow(MAX_PLACES - places);
            (millionths + millionths.signum() * (unit / 2)) / unit
        };
        let farthest = points().flatten().map(|value| value.abs()).max();
        let fits = |&places: &u32| whole(farthest.unwrap_or(0), places) <= i32::MAX.into();
        let places = (0..=self.finest).rev().find(fits).unwrap_or(0);
        let note = if places < self.finest {
            Some(format!(
                "coordinates are rounded to {places} decimal places, to fit in 32 bits"
            ))
        } else {
            (self.decimals.rounded).note("a coordinate is rounded to six decimal places")
        };
        let points = points().map(|point| point.map(|value| whole(value, places) as i32));
        let network = network.with_coordinates(&points.collect::<Vec<_>>());
        Ok(Noted::new(
            network.map_err(|e| text.error(e))?,
            text.file(),
            note,
        ))
    }
}
