//! Costs as text.

use halfway_graphs::Cost;
use halfway_report::Record;

/// A cost of this run in the domain's own units: exact if it is whole, else to six decimals.
pub(crate) fn cost_text(record: &Record, cost: Cost) -> String {
    match record.scale {
        0 | 1 => cost.to_string(),
        _ => plain(&format!("{:.6}", record.in_domain_units(cost))),
    }
}

/// Drops the zeros at the end of a number that has a decimal point.
pub(crate) fn plain(decimal: &str) -> String {
    decimal
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}
