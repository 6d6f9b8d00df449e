//! A parameter without its type: what it takes, and the checked value that it was given.

use std::collections::BTreeMap;
use std::path::PathBuf;

use halfway_report::Level;
use halfway_text::suggestion;

use crate::digest::{Encode, file_checksum};
use crate::error::Result;
use crate::redact::redacted;
use crate::syntax::{Item, Value};

/// A checked value.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Integer(u64),
    Number(f64),
    Flag(bool),
    Text(String),
    File(PathBuf),
    Table(BTreeMap<String, String>),
    List(Vec<Argument>),
}

impl Argument {
    /// Appends it to a key, with a file's checksum in place of its path.
    pub(crate) fn encode(&self, bytes: &mut Vec<u8>) -> Result<()> {
        match self {
            Self::Integer(number) => number.encode(bytes),
            Self::Number(number) => number.encode(bytes),
            Self::Flag(flag) => flag.encode(bytes),
            Self::Text(text) => text.encode(bytes),
            Self::File(file) => file_checksum(file)?.encode(bytes),
            Self::Table(table) => Vec::from_iter(table).encode(bytes),
            Self::List(list) => {
                ("list", list.len()).encode(bytes);
                list.iter().try_for_each(|each| each.encode(bytes))?;
            }
        }
        Ok(())
    }

    /// As a report shows it.
    pub(crate) fn level(&self) -> Level {
        Level::Text(match self {
            Self::Integer(whole) => return Level::Number(*whole as f64),
            Self::Number(number) => return Level::Number(*number),
            Self::Flag(flag) => flag.to_string(),
            Self::Text(text) => redacted(text),
            Self::File(file) => file.file_name().unwrap_or_default().display().to_string(),
            Self::Table(table) => table
                .iter()
                .map(|(key, value)| format!("{key}={value}"))
                .collect::<Vec<_>>()
                .join(", "),
            Self::List(list) => redacted(&format!(
                "[{}]",
                list.iter()
                    .map(|each| each.level().to_string())
                    .collect::<Vec<_>>()
                    .join(", ")
            )),
        })
    }

    /// As an outside program is told it. That runs in another folder, so a path is absolute.
    pub(crate) fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Integer(whole) => (*whole).into(),
            Self::Number(number) => crate::outside::number(*number),
            Self::Flag(flag) => (*flag).into(),
            // A choice such as `moves = 8` is kept as text.
            Self::Text(text) => (text.parse::<u64>()).map_or_else(|_| (&**text).into(), Into::into),
            Self::File(file) => {
                let absolute = std::path::absolute(file).unwrap_or_else(|_| file.clone());
                absolute.to_string_lossy().into()
            }
            Self::Table(table) => table.clone().into_iter().collect(),
            Self::List(list) => list.iter().map(Self::to_json).collect(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Integer(u64, u64),
    Number(f64, f64),
    Bytes,
    Flag,
    Choice,
    Text,
    State,
    File,
    Folder,
    Table(&'static [&'static str]),
}

/// What happens if no value is given.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Absent {
    Refused,
    Allowed,
    Integer(u64),
    Number(f64),
    Flag(bool),
    FirstChoice,
}

/// All that a parameter declares, but for its choices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub(crate) name: &'static str,
    pub(crate) help: &'static str,
    pub(crate) kind: Kind,
    /// How many lists lie around each value of that kind.
    pub(crate) depth: usize,
    pub(crate) absent: Absent,
    pub(crate) is_keyed: bool,
}

/// A parameter without its type.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub(crate) rules: Rules,
    pub(crate) choices: Vec<&'static str>,
}

impl Declaration {
    pub(crate) fn name(&self) -> &'static str {
        self.rules.name
    }

    pub(crate) fn help(&self) -> &'static str {
        self.rules.help
    }

    /// Whether `item` is a list of the values that it takes, and so no value itself.
    pub(crate) fn is_swept_by(&self, item: &Item) -> bool {
        fn first(item: &Item) -> Option<&Item> {
            // `Item::list` would render an error, in time that grows with the config.
            match &item.value {
                Value::List(items) => items.first(),
                _ => None,
            }
        }
        if matches!(self.rules.kind, Kind::State) && is_row_of_numbers(item) {
            return false;
        }
        let mut nested = std::iter::successors(Some(item), |item| first(item));
        let inner = nested.nth(self.rules.depth);
        inner.is_some_and(|inner| matches!(inner.value, Value::List(_)))
    }

    /// The values that it takes, for `halfway list`.
    pub(crate) fn values(&self) -> String {
        let each = match self.rules.kind {
            Kind::Integer(least, u64::MAX) => format!("at least {least}"),
            Kind::Integer(least, most) => format!("{least} to {most}"),
            Kind::Number(least, most) => [&[&*format!("{least:?} to {most:?}")], &*self.choices]
                .concat()
                .join(", "),
            Kind::Bytes => "a size, like \"8GiB\"".to_owned(),
            Kind::Flag => "true or false".to_owned(),
            Kind::Choice => self.choices.join(", "),
            Kind::Text => "text".to_owned(),
            Kind::State => "a state".to_owned(),
            Kind::Folder => "a folder".to_owned(),
            Kind::File => "a file".to_owned(),
            Kind::Table(keys) => format!("a table of {}", keys.join(", ")),
        };
        let values = match self.rules.depth {
            0 => each,
            1 => format!("a list, each {each}"),
            _ => format!("a list of lists, each of {each}"),
        };
        match self.rules.absent {
            Absent::Refused => format!("{values}; required"),
            Absent::Allowed => values,
            Absent::Integer(value) => format!("{values}; {value} by default"),
            Absent::Number(value) => format!("{values}; {value} by default"),
            Absent::Flag(value) => format!("{values}; {value} by default"),
            Absent::FirstChoice => format!("{values}; {} by default", self.choices[0]),
        }
    }

    pub(crate) fn default(&self) -> Option<Argument> {
        match self.rules.absent {
            Absent::Refused | Absent::Allowed => None,
            Absent::Integer(value) => Some(Argument::Integer(value)),
            Absent::Number(value) => Some(Argument::Number(value)),
            Absent::Flag(value) => Some(Argument::Flag(value)),
            Absent::FirstChoice => Some(Argument::Text(self.choices[0].to_owned())),
        }
    }

    pub(crate) fn read(&self, item: &Item) -> Result<Argument> {
        self.read_nested(item, self.rules.depth)
    }

    fn read_nested(&self, item: &Item, depth: usize) -> Result<Argument> {
        // A parameter with both numbers and choices reads a word as a choice.
        let has_choices = !self.choices.is_empty() && depth == self.rules.depth;
        let is_word = has_choices && matches!(item.value, Value::Text(_));
        if depth > 0 && !is_word {
            let each = item.list()?.iter();
            let each = each.map(|item| self.read_nested(item, depth - 1));
            return each.collect::<Result<_>>().map(Argument::List);
        }
        let kind = if is_word {
            Kind::Choice
        } else {
            self.rules.kind
        };
        Ok(match kind {
            Kind::Integer(least, most) => Argument::Integer(item.integer(least..=most)?),
            Kind::Number(least, most) => Argument::Number(item.number(least..=most)?),
            Kind::Bytes => Argument::Integer(item.bytes()?),
            Kind::Flag => Argument::Flag(item.flag()?),
            Kind::State if is_row_of_numbers(item) => {
                let numbers: Vec<_> = item.list()?.iter().map(Item::to_string).collect();
                Argument::Text(numbers.join(" "))
            }
            Kind::Text | Kind::State => Argument::Text(word(item)?),
            Kind::File | Kind::Folder => Argument::File(item.file()?),
            Kind::Table(keys) => {
                let table = item.clone().into_table()?;
                table.allow(keys)?;
                let entries = table.entries.into_iter();
                let pairs = entries.map(|entry| Ok((entry.key, word(&entry.item)?)));
                Argument::Table(pairs.collect::<Result<_>>()?)
            }
            Kind::Choice => {
                let given = item.to_string();
                if !self.choices.contains(&given.as_str()) {
                    let hint = suggestion(&given, self.choices.iter().copied());
                    let message = format!("`{}` cannot be `{given}`; {hint}", self.name());
                    return Err(item.place.error(message));
                }
                Argument::Text(given)
            }
        })
    }
}

fn is_row_of_numbers(item: &Item) -> bool {
    let is_number = |each: &Item| matches!(each.value, Value::Integer(_));
    matches!(&item.value, Value::List(list) if list.iter().all(is_number))
}

/// A text, for which a whole number or `false` will do: the command line has no quotes to tell them apart.
fn word(item: &Item) -> Result<String> {
    match item.value {
        Value::Integer(number) => Ok(number.to_string()),
        _ if item.is_false() => Ok("false".to_owned()),
        _ => item.text().map(str::to_owned),
    }
}
