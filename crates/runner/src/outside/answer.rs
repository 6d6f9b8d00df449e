//! The line of JSON with which a program answers. It is read in place, so a long one takes no more
//! memory than its text.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use halfway_algorithms::Limit;
use halfway_report::{Count, Counts};
use serde::de::{self, Deserializer as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use serde_json::{Deserializer, Number};

use super::request::whole;
use crate::redact::redacted;

/// How much of a faulty answer a message shows.
const SHOWN_CHARACTERS: usize = 120;

/// The most further numbers in an answer, and the longest key of one.
const MOST_COUNTERS: usize = 64;
const LONGEST_KEY: usize = 64;

/// What a program says that it has found.
pub(crate) enum Claim<'a> {
    Path(States<'a>),
    Unreachable,
    GaveUp,
    Stopped(Limit),
}

/// The figures that a program gives of its own work.
pub(crate) struct Figures {
    pub(crate) counts: Counts,
    /// Its further numbers, by their keys.
    pub(crate) counters: BTreeMap<Box<str>, f64>,
    pub(crate) peak_bytes: Option<u64>,
    pub(crate) processor_time: Option<Duration>,
}

impl Figures {
    pub(crate) const NONE: Self = Self {
        counts: Counts::NONE,
        counters: BTreeMap::new(),
        peak_bytes: None,
        processor_time: None,
    };
}

/// A program's answer.
pub(crate) struct Reply<'a> {
    pub(crate) claim: Claim<'a>,
    pub(crate) figures: Figures,
}

impl<'a> Reply<'a> {
    pub(super) fn parse(line: &'a [u8]) -> Result<Self, String> {
        let line = line
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(line)
            .trim_ascii();
        let mut json = Deserializer::from_slice(line);
        let keys = json
            .deserialize_map(KnownKeys)
            .and_then(|keys| json.end().map(|()| keys));
        let keys = keys.map_err(|error| explain(line, &error));
        keys.and_then(|keys| Self::read(&keys)).map_err(|fault| {
            let start = &line[..line.len().min(32 * SHOWN_CHARACTERS)];
            let start = redacted(&String::from_utf8_lossy(start));
            let mut shown: String = start.chars().take(SHOWN_CHARACTERS).collect();
            shown.extend((shown.len() < start.len()).then_some('…'));
            let shown = shown.replace(char::is_control, " ");
            format!("the answer `{shown}` is malformed: {fault}")
        })
    }

    fn read(answer: &BTreeMap<String, &'a RawValue>) -> Result<Self, String> {
        let given = |name: &str| {
            answer
                .get(name)
                .map(|raw| raw.get())
                .filter(|&raw| raw != "null")
        };
        let status = given("status").and_then(|raw| serde_json::from_str::<String>(raw).ok());
        let claim = match status.as_deref() {
            Some("solved") => Claim::Path(
                (given("path").and_then(States::new))
                    .ok_or("its `path` must be a list of states, as texts")?,
            ),
            Some("unreachable") => Claim::Unreachable,
            Some("gave_up") => Claim::GaveUp,
            Some("timeout") => Claim::Stopped(Limit::Time),
            Some("out_of_memory") => Claim::Stopped(Limit::Memory),
            Some("expansion_limit") => Claim::Stopped(Limit::Expansions),
            _ => return Err("its `status` must be \"solved\" or \"unreachable\"".to_owned()),
        };
        let number = |name| given(name).map(|raw| serde_json::from_str::<Number>(raw).ok());
        let count = |name: &'static str| {
            let exact = |number: Number| number.as_u64().or_else(|| whole(number.as_f64()?));
            let fault = || format!("its `{name}` must be a whole number from 0 up");
            (number(name).map(|number| number.and_then(exact).ok_or_else(fault))).transpose()
        };
        let mut figures = Figures::NONE;
        for &each in Count::ALL {
            figures.counts[each] = count(each.name())?;
        }
        for (key, raw) in answer.iter().filter(|(key, _)| !is_known(key)) {
            let number = serde_json::from_str(raw.get())
                .map_err(|_| format!("its `{key}` is too large a number"))?;
            figures.counters.insert(key.as_str().into(), number);
        }
        figures.peak_bytes = count("peak_bytes")?;
        if let Some(seconds) = number("processor_seconds") {
            let time =
                seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds.as_f64()?).ok());
            let time = time.ok_or("its `processor_seconds` must be a number from 0 up")?;
            figures.processor_time = Some(time);
        }
        Ok(Self { claim, figures })
    }
}

/// Why `line` is no JSON object.
fn explain(line: &[u8], error: &serde_json::Error) -> String {
    let rest = line
        .get(error.column().saturating_sub(1)..)
        .unwrap_or_default();
    let mut words = ["NaN", "Infinity"].into_iter();
    match words.find(|word| line.starts_with(b"{") && rest.starts_with(word.as_bytes())) {
        Some(word) => format!(
            "it has `{word}` at byte {}, which JSON lacks; write null",
            error.column()
        ),
        None => {
            "it is no JSON object on one line, and other output belongs on standard error".into()
        }
    }
}

fn is_known(key: &str) -> bool {
    matches!(key, "status" | "path" | "peak_bytes" | "processor_seconds")
        || Count::ALL.iter().any(|count| count.name() == key)
}

/// Keeps the text of the values that halfway reads and of further numbers, and passes over all others.
struct KnownKeys;

impl<'a> Visitor<'a> for KnownKeys {
    type Value = BTreeMap<String, &'a RawValue>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let (mut known, mut counters) = (BTreeMap::new(), 0);
        while let Some((key, value)) = object.next_entry::<String, &RawValue>()? {
            let is_number = value
                .get()
                .starts_with(|c: char| c.is_ascii_digit() || c == '-');
            let is_counter = is_number
                && !is_known(&key)
                && key.len() <= LONGEST_KEY
                && counters < MOST_COUNTERS;
            counters += usize::from(is_counter);
            if is_counter || is_known(&key) {
                known.insert(key, value);
            }
        }
        Ok(known)
    }
}

/// The states of a path, as the JSON list that the program wrote.
#[derive(Clone, Copy)]
pub(crate) struct States<'a> {
    list: &'a str,
    pub(crate) count: usize,
}

impl<'a> States<'a> {
    fn new(list: &'a str) -> Option<Self> {
        let mut count = 0;
        let mut json = Deserializer::from_str(list);
        json.deserialize_seq(EachState(&mut |_| count += 1)).ok()?;
        Some(Self { list, count })
    }

    pub(crate) fn for_each(self, visit: &mut dyn FnMut(&str)) {
        let visited = Deserializer::from_str(self.list).deserialize_seq(EachState(visit));
        visited.expect("the list has been read before");
    }
}

struct EachState<'v>(&'v mut dyn FnMut(&str));

impl<'a> Visitor<'a> for EachState<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list of states")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(raw) = list.next_element::<&RawValue>()? {
            let raw = raw.get();
            // A node's number may come without quotes.
            let state = if raw.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
                Cow::Borrowed(raw)
            } else {
                serde_json::from_str(raw).map_err(de::Error::custom)?
            };
            (self.0)(&state);
        }
        Ok(())
    }
}
