//! Costs as text.

use halfway_graphs::Cost;
use halfway_report::Record;

/// A cost of this run in the domain's own units.
pub(crate) fn cost_text(record: &Record, cost: Cost) -> String {
    scaled_cost_text(cost, record.scale)
}

/// `cost` divided by `scale`: exact if that is a power of ten, and else to six decimals.
pub(crate) fn scaled_cost_text(cost: Cost, scale: Cost) -> String {
    let (scale, places) = (scale.max(1), scale.max(1).ilog10());
    if scale == 10_u64.pow(places) {
        let places = places as usize;
        plain(&format!("{}.{:0places$}", cost / scale, cost % scale))
    } else {
        plain(&format!("{:.6}", cost as f64 / scale as f64))
    }
}

/// Drops the zeros at the end of a number that has a decimal point.
pub(crate) fn plain(decimal: &str) -> String {
    decimal
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}
