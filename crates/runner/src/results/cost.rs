//! Costs as text.

use halfway_graphs::Cost;
use halfway_report::Record;

/// A cost of this run in the domain's own units.
pub(crate) fn cost_text(record: &Record, cost: Cost) -> String {
    scaled_cost_text(cost, record.scale)
}

/// `cost` divided by `scale`. No two costs read the same.
pub(crate) fn scaled_cost_text(cost: Cost, scale: Cost) -> String {
    let decimals = cost_decimals(scale);
    let (scale, unit, width) = (
        u128::from(scale.max(1)),
        10_u128.pow(decimals),
        decimals as usize,
    );
    let rounded = (u128::from(cost) * unit + scale / 2) / scale;
    plain(&format!("{}.{:0width$}", rounded / unit, rounded % unit))
}

/// Six, or as many as it takes to tell costs of this `scale` apart.
pub(crate) fn cost_decimals(scale: Cost) -> u32 {
    (scale.clamp(1_000_000, Cost::MAX / 10) - 1).ilog10() + 1
}

/// Drops the zeros at the end of a number that has a decimal point.
pub(crate) fn plain(decimal: &str) -> String {
    decimal
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}
