//! The parameter `guarantee`, of algorithms for which only the user can state one.

use halfway_algorithms::Guarantee;
use halfway_graphs::Cost;

use super::arguments::Arguments;
use super::parameter::{Optional, Parameter};
use crate::catalogue::entries::entry::InstanceFacts;
use crate::error::Result;

pub(crate) const GUARANTEE: Optional<Option<Vec<f64>>> = Parameter::numbers_or_word(
    "guarantee",
    "[α, β], if its paths cost up to α × optimum + β; or \"none\"",
    0.0..=1e9,
    NONE,
)
.optional();

const NONE: &[(&str, Option<Vec<f64>>)] = &[("none", None)];

/// The greatest α, and the parts of 1 in which it is kept.
const MOST_ALPHA: f64 = 4000.0;
const ALPHA_PARTS: u32 = 1_000_000;

/// The guarantee, if the config states one.
pub(crate) fn stated_guarantee(
    given: &Arguments,
    facts: &InstanceFacts,
) -> Result<Option<Guarantee>> {
    let guarantee = |numbers: Option<Vec<f64>>| match numbers.as_deref() {
        None => Ok(Guarantee::NONE),
        Some(&[alpha, beta]) if (1.0..=MOST_ALPHA).contains(&alpha) => {
            let numerator = (alpha * f64::from(ALPHA_PARTS)).round() as u32;
            let slack = (beta * facts.scale as f64).round() as Cost;
            Ok(Guarantee::multiplicative(numerator, ALPHA_PARTS).plus(slack))
        }
        Some(_) => Err(given.error(
            &GUARANTEE,
            format!("`guarantee` is [α, β], with α from 1 to {MOST_ALPHA}, or \"none\""),
        )),
    };
    given.get(&GUARANTEE).map(guarantee).transpose()
}
