//! The lines of JSON that halfway and a program exchange.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use halfway_algorithms::{Limit, Limits};
use halfway_report::{Count, Counts};
use serde::Serialize;
use serde_json::{Map, Value};

/// How much of a faulty answer a message shows.
const SHOWN_CHARACTERS: usize = 120;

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

fn whole(value: f64) -> Option<u64> {
    (value.fract() == 0.0 && (0.0..1e18).contains(&value)).then_some(value as u64)
}

/// What a program says that it has found.
pub(crate) enum Claim {
    Path(Vec<String>),
    Unreachable,
    Stopped(Limit),
}

/// A program's answer.
pub(crate) struct Reply {
    pub(crate) claim: Claim,
    pub(crate) counts: Counts,
    pub(crate) peak_bytes: Option<u64>,
    pub(crate) processor_time: Option<Duration>,
}

impl Reply {
    /// An answer that gives no count.
    pub(crate) fn bare(claim: Claim) -> Self {
        Self {
            claim,
            counts: Counts::NONE,
            peak_bytes: None,
            processor_time: None,
        }
    }

    pub(super) fn parse(line: &[u8]) -> Result<Self, String> {
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        let object = serde_json::from_slice(line).map_err(|_| {
            "it is no JSON object on one line, and other output belongs on standard error".into()
        });
        object.and_then(Self::read).map_err(|fault| {
            let line = String::from_utf8_lossy(line.trim_ascii());
            let mut shown: String = line.chars().take(SHOWN_CHARACTERS).collect();
            shown.extend((shown.len() < line.len()).then_some('…'));
            let shown = shown.replace(char::is_control, " ");
            format!("the answer `{shown}` is malformed: {fault}")
        })
    }

    fn read(mut answer: Map<String, Value>) -> Result<Self, String> {
        let path = answer.remove("path");
        let mut reply = Self::bare(match answer.get("status").and_then(Value::as_str) {
            Some("solved") => {
                Claim::Path(states(path).ok_or("its `path` must be a list of states, as texts")?)
            }
            Some("unreachable") => Claim::Unreachable,
            Some("timeout") => Claim::Stopped(Limit::Time),
            Some("out_of_memory") => Claim::Stopped(Limit::Memory),
            Some("expansion_limit") => Claim::Stopped(Limit::Expansions),
            _ => return Err("its `status` must be \"solved\" or \"unreachable\"".to_owned()),
        });
        let given = |name: &str| {
            let value = answer.get(name).filter(|value| !value.is_null());
            let count = value.map(|value| value.as_u64().or_else(|| whole(value.as_f64()?)));
            let fault = || format!("its `{name}` must be a whole number from 0 up");
            count.map(|count| count.ok_or_else(fault)).transpose()
        };
        for &count in Count::ALL {
            reply.counts[count] = given(count.name())?;
        }
        reply.peak_bytes = given("peak_bytes")?;
        if let Some(seconds) = answer
            .get("processor_seconds")
            .filter(|value| !value.is_null())
        {
            let time =
                (seconds.as_f64()).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            reply.processor_time =
                Some(time.ok_or("its `processor_seconds` must be a number from 0 up")?);
        }
        Ok(reply)
    }
}

/// A node's number may come without quotes.
fn states(path: Option<Value>) -> Option<Vec<String>> {
    let Value::Array(states) = path? else {
        return None;
    };
    let text = |state| match state {
        Value::String(text) => Some(text),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    };
    states.into_iter().map(text).collect()
}
