//! The line of JSON with which a program is asked.

use std::collections::BTreeMap;
use std::fmt;

use halfway_algorithms::Limits;
use serde::Serialize;
use serde_json::Value;

/// One instance, as a program is told of it.
#[derive(Clone, Default, Serialize)]
pub(crate) struct Request {
    pub(crate) benchmark: String,
    pub(crate) instance: String,
    pub(crate) domain: Value,
    pub(crate) heuristic: Value,
    pub(crate) start: String,
    pub(crate) goal: String,
    pub(crate) limits: BTreeMap<&'static str, Value>,
    /// The files that hold the graph, and what is needed to read them.
    #[serde(flatten)]
    pub(crate) graph: BTreeMap<&'static str, Value>,
}

impl Request {
    pub(crate) fn under(mut self, limits: &Limits) -> Self {
        let all = [
            (
                "seconds",
                limits.time.map(|time| number(time.as_secs_f64())),
            ),
            ("memory", limits.memory.map(Value::from)),
            ("expansions", limits.expansions.map(Value::from)),
        ];
        let stated = all.into_iter().filter_map(|(key, most)| Some((key, most?)));
        self.limits = stated.collect();
        self
    }
}

impl fmt::Display for Request {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

/// `value` as JSON, without a fraction if it has none.
pub(crate) fn number(value: f64) -> Value {
    whole(value).map_or(value.into(), Value::from)
}

pub(super) fn whole(value: f64) -> Option<u64> {
    (value.fract() == 0.0 && (0.0..1e18).contains(&value)).then_some(value as u64)
}
