//! The limits of a run, as a config states them.

use std::time::Duration;

use super::item::{Item, Value};
use crate::error::Result;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RunLimits {
    pub(crate) time: Option<Duration>,
    pub(crate) memory: Option<u64>,
    pub(crate) expansions: Option<u64>,
}

impl RunLimits {
    /// These limits, with those that `item` names replaced.
    pub(super) fn changed_by(mut self, item: Option<Item>) -> Result<Self> {
        let Some(item) = item else { return Ok(self) };
        let table = item.into_table()?;
        table.allow(&["seconds", "memory", "expansions"])?;
        if let Some(item) = table.get("seconds") {
            self.time = unless_false(item, |item| {
                Ok(Duration::from_secs_f64(item.number(1e-6..=1e9)?))
            })?;
        }
        if let Some(item) = table.get("memory") {
            self.memory = unless_false(item, |item| match &item.value {
                Value::Text(text) => parse_bytes(text).map_err(|cause| item.place.error(cause)),
                _ => item.integer(1..=u64::MAX),
            })?;
        }
        if let Some(item) = table.get("expansions") {
            self.expansions = unless_false(item, |item| item.integer(0..=u64::MAX))?;
        }
        Ok(self)
    }
}

fn unless_false<T>(item: &Item, read: impl FnOnce(&Item) -> Result<T>) -> Result<Option<T>> {
    (!item.is_false()).then(|| read(item)).transpose()
}

/// Reads a size like `8GiB` or `1.5 GB`. A bare `G` is binary, as it is to Slurm.
pub(crate) fn parse_bytes(text: &str) -> Result<u64, String> {
    let lower = text.trim().to_lowercase().replace('_', "");
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let power = unit.chars().next().and_then(|prefix| "kmgt".find(prefix));
    let factor = match power.map(|power| (power as i32 + 1, &unit[1..])) {
        None if matches!(unit, "" | "b") => Some(1.0),
        Some((power, "" | "ib")) => Some(1024_f64.powi(power)),
        Some((power, "b")) => Some(1000_f64.powi(power)),
        _ => None,
    };
    let number = number.trim().parse::<f64>().ok();
    let bytes = number.zip(factor).map(|(number, factor)| number * factor);
    bytes
        .filter(|bytes| (1.0..1e19).contains(bytes))
        .map(|bytes| bytes as u64)
        .ok_or_else(|| format!("expected a size like \"8GiB\" or \"500MB\", found {text:?}"))
}

#[cfg(test)]
mod tests {
    use super::parse_bytes;

    #[test]
    fn reads_sizes() {
        assert_eq!(parse_bytes("8GiB"), Ok(8 << 30));
        assert_eq!(parse_bytes(" 1.5 gb"), Ok(1_500_000_000));
        assert_eq!(parse_bytes("64M"), Ok(64 << 20));
        assert_eq!(parse_bytes("1_000"), Ok(1000));
        for bad in ["", "GiB", "-1GiB", "0", "8 gigs", "1,5GB", "nan", "9é"] {
            assert!(parse_bytes(bad).is_err(), "{bad}");
        }
    }
}
