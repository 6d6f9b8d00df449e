//! The parameters that an entry of the catalogue declares, and the arguments given for them.

use std::collections::BTreeMap;
use std::fmt::{Display, Write as _};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::error::{Error, Result, suggestion};
use crate::syntax::{Item, Place, Table, Value};

/// A parameter of a domain, a heuristic or an algorithm. It is required unless it has a
/// [`default`](Self::default) or is [`optional`](Self::optional).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) help: &'static str,
    kind: Kind,
    absent: Absent,
    keyed: bool,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Integer(u64, u64),
    Integers(u64, u64),
    Lists(u64, u64),
    Number(f64, f64),
    Flag,
    Word(&'static [&'static str]),
    File,
}

/// What happens if no argument is given.
#[derive(Clone, Copy, Debug)]
enum Absent {
    Refused,
    Allowed,
    Default(&'static str),
}

type Text = &'static str;

impl Parameter {
    const fn new(name: Text, kind: Kind, help: Text) -> Self {
        Self {
            name,
            help,
            kind,
            absent: Absent::Refused,
            keyed: true,
        }
    }

    /// A whole number, read as `u64`, `u32` or `usize`.
    pub(crate) const fn integer(name: Text, range: RangeInclusive<u64>, help: Text) -> Self {
        Self::new(name, Kind::Integer(*range.start(), *range.end()), help)
    }

    /// A whole number in a range that a library states.
    pub(crate) const fn size(name: Text, range: RangeInclusive<usize>, help: Text) -> Self {
        Self::integer(name, *range.start() as u64..=*range.end() as u64, help)
    }

    /// A list of whole numbers, read as `Vec<usize>`.
    pub(crate) const fn integers(name: Text, range: RangeInclusive<u64>, help: Text) -> Self {
        Self::new(name, Kind::Integers(*range.start(), *range.end()), help)
    }

    /// A list of lists of whole numbers, read as `Vec<Vec<usize>>`.
    pub(crate) const fn lists(name: Text, range: RangeInclusive<u64>, help: Text) -> Self {
        Self::new(name, Kind::Lists(*range.start(), *range.end()), help)
    }

    /// A number, read as `f64`.
    pub(crate) const fn number(name: Text, range: RangeInclusive<f64>, help: Text) -> Self {
        Self::new(name, Kind::Number(*range.start(), *range.end()), help)
    }

    /// `true` or `false`, read as `bool`; `false` by default.
    pub(crate) const fn flag(name: Text, help: Text) -> Self {
        Self::new(name, Kind::Flag, help).default("false")
    }

    /// One of `words`, read as `&str`.
    pub(crate) const fn word(name: Text, words: &'static [Text], help: Text) -> Self {
        Self::new(name, Kind::Word(words), help)
    }

    /// A file, read as `PathBuf`. Its checksum, not its path, belongs in the keys of runs.
    pub(crate) const fn file(name: Text, help: Text) -> Self {
        Self::new(name, Kind::File, help).unkeyed()
    }

    /// Gives it a default, written as in a config but without quotes.
    pub(crate) const fn default(mut self, value: Text) -> Self {
        self.absent = Absent::Default(value);
        self
    }

    /// Lets it be left out. It is then read as an `Option`.
    pub(crate) const fn optional(mut self) -> Self {
        self.absent = Absent::Allowed;
        self
    }

    /// Leaves it out of the keys of runs, because it changes no count on a given instance.
    pub(crate) const fn unkeyed(mut self) -> Self {
        self.keyed = false;
        self
    }

    pub(crate) fn takes_list(&self) -> bool {
        matches!(self.kind, Kind::Integers(..) | Kind::Lists(..))
    }

    /// The values that it takes, for `halfway list`.
    pub(crate) fn values(&self) -> String {
        let values = match self.kind {
            Kind::Integer(least, u64::MAX) => format!("at least {least}"),
            Kind::Integer(least, most) => format!("{least} to {most}"),
            Kind::Integers(least, most) => format!("a list, each {least} to {most}"),
            Kind::Lists(least, most) => format!("a list of lists, each of {least} to {most}"),
            Kind::Number(least, most) => format!("{least:?} to {most:?}"),
            Kind::Flag => "true or false".to_owned(),
            Kind::Word(words) => words.join(", "),
            Kind::File => "a file".to_owned(),
        };
        match self.absent {
            Absent::Refused => format!("{values}; required"),
            Absent::Allowed => values,
            Absent::Default(value) => format!("{values}; {value} by default"),
        }
    }

    fn read(&self, item: &Item) -> Result<Argument> {
        Ok(match self.kind {
            Kind::Integer(least, most) => Argument::Integer(item.integer(least..=most)?),
            Kind::Integers(least, most) => Argument::Integers(integers(item, least, most)?),
            Kind::Lists(least, most) => {
                let each = item.list()?.iter().map(|list| integers(list, least, most));
                Argument::Lists(each.collect::<Result<_>>()?)
            }
            Kind::Number(least, most) => Argument::Number(item.number(least..=most)?),
            Kind::Flag => Argument::Flag(item.flag()?),
            Kind::File => Argument::File(item.file()?),
            Kind::Word(words) => {
                let given = item.to_string();
                let word = words.iter().find(|&&word| word == given).ok_or_else(|| {
                    let hint = suggestion(&given, words.iter().copied());
                    let message = format!("`{}` cannot be `{given}`; {hint}", self.name);
                    item.place.error(message)
                })?;
                Argument::Word(word)
            }
        })
    }
}

fn integers(list: &Item, least: u64, most: u64) -> Result<Vec<u64>> {
    let each = list.list()?.iter();
    each.map(|item| item.integer(least..=most)).collect()
}

/// Reads a default as [`Parameter::default`] takes it.
fn default_item(text: &str, place: &Place) -> Item {
    let value = if let Some(list) = text.strip_prefix('[') {
        let parts = list.trim_end_matches(']').split(',');
        Value::List(parts.map(|part| default_item(part.trim(), place)).collect())
    } else {
        (text.parse().map(Value::Integer).ok())
            .or_else(|| text.parse().map(Value::Number).ok())
            .or_else(|| text.parse().map(Value::Flag).ok())
            .unwrap_or_else(|| Value::Text(text.to_owned()))
    };
    let place = place.clone();
    Item { value, place }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Argument {
    Integer(u64),
    Integers(Vec<u64>),
    Lists(Vec<Vec<u64>>),
    Number(f64),
    Flag(bool),
    Word(&'static str),
    File(PathBuf),
}

/// The name of a domain, heuristic or algorithm, with checked values for its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Arguments {
    name: &'static str,
    values: Vec<(&'static Parameter, Option<Argument>)>,
    written: Table,
}

impl Arguments {
    pub(crate) fn read(name: Text, parameters: &'static [Parameter], table: Table) -> Result<Self> {
        let keys = parameters.iter().map(|parameter| parameter.name);
        table.allow(&keys.chain(["name"]).collect::<Vec<_>>())?;
        let read = |parameter: &'static Parameter| {
            let value = match (table.get(parameter.name), parameter.absent) {
                (Some(item), _) => Some(parameter.read(item)?),
                (None, Absent::Default(text)) => {
                    Some(parameter.read(&default_item(text, &table.place))?)
                }
                (None, Absent::Allowed) => None,
                (None, Absent::Refused) => {
                    let (key, help) = (parameter.name, parameter.help);
                    return Err(table.place.error(format!("`{name}` needs `{key}`: {help}")));
                }
            };
            Ok((parameter, value))
        };
        Ok(Self {
            name,
            values: parameters.iter().map(read).collect::<Result<_>>()?,
            written: table,
        })
    }

    pub(crate) fn name(&self) -> &'static str {
        self.name
    }

    /// The value of a parameter.
    ///
    /// # Panics
    /// If the entry declares no such parameter, or one of another type.
    pub(crate) fn get<T: FromArgument>(&self, parameter: &str) -> T {
        let mut values = self.values.iter();
        let value = values.find(|(declared, _)| declared.name == parameter);
        value
            .and_then(|(_, value)| T::from_argument(value.as_ref()))
            .unwrap_or_else(|| panic!("`{}` declares no such `{parameter}`", self.name))
    }

    /// Whether the config itself gives `key`. `"name"` is not given for a default heuristic.
    pub(crate) fn is_given(&self, key: &str) -> bool {
        self.written.get(key).is_some()
    }

    /// The one of these `parameters` that is given.
    pub(crate) fn one_of(&self, parameters: &[Text]) -> Result<Text> {
        let mut given = parameters.iter().filter(|name| self.is_given(name));
        match (given.next(), given.next()) {
            (Some(only), None) => Ok(only),
            (_, second) => {
                let (name, choices) = (self.name, parameters.join("`, `"));
                let message = format!("`{name}` takes exactly one of `{choices}`");
                Err(self.error(second.unwrap_or(&""), message))
            }
        }
    }

    /// Refuses any of these `parameters`, which would have no effect.
    pub(crate) fn refuse(&self, parameters: &[Text], why: &str) -> Result<()> {
        let given = parameters.iter().find(|name| self.is_given(name));
        given.map_or(Ok(()), |name| Err(self.error(name, why)))
    }

    /// An error that shows where `parameter` is given, or else the whole table.
    pub(crate) fn error(&self, parameter: &str, message: impl Display) -> Error {
        let item = self.written.get(parameter);
        let place = item.map_or(&self.written.place, |item| &item.place);
        place.error(message)
    }

    /// The name and every value that can change a count, however they were written.
    pub(crate) fn canonical(&self) -> String {
        let mut text = self.name.to_owned();
        for (parameter, value) in &self.values {
            if let (true, Some(value)) = (parameter.keyed, value) {
                let _ = write!(text, " {}={value:?}", parameter.name);
            }
        }
        text
    }

    /// As the config wrote it: `gap(ignore=2)`.
    pub(crate) fn describe(&self) -> String {
        if self.is_given("name") {
            self.written.describe()
        } else {
            self.name.to_owned()
        }
    }

    /// The numeric values, which a plot can have on an axis.
    pub(crate) fn numbers(&self) -> BTreeMap<String, f64> {
        let number = |(parameter, value): &(&Parameter, Option<Argument>)| match value {
            Some(Argument::Integer(n)) => Some((parameter.name.to_owned(), *n as f64)),
            Some(Argument::Number(x)) => Some((parameter.name.to_owned(), *x)),
            _ => None,
        };
        self.values.iter().filter_map(number).collect()
    }
}

impl PartialEq for Arguments {
    fn eq(&self, other: &Self) -> bool {
        let others = other.values.iter().map(|(_, value)| value);
        self.name == other.name && self.values.iter().map(|(_, value)| value).eq(others)
    }
}

/// A type as which [`Arguments::get`] reads a value.
pub(crate) trait FromArgument: Sized {
    fn from_argument(argument: Option<&Argument>) -> Option<Self>;
}

impl<T: FromArgument> FromArgument for Option<T> {
    fn from_argument(argument: Option<&Argument>) -> Option<Self> {
        argument.map_or(Some(None), |_| T::from_argument(argument).map(Some))
    }
}

macro_rules! from_argument {
    ($($type:ty: $pattern:pat => $value:expr,)*) => {$(
        impl FromArgument for $type {
            fn from_argument(argument: Option<&Argument>) -> Option<Self> {
                match argument? {
                    $pattern => Some($value),
                    _ => None,
                }
            }
        }
    )*};
}

from_argument! {
    u64: Argument::Integer(n) => *n,
    u32: Argument::Integer(n) => (*n).try_into().ok()?,
    usize: Argument::Integer(n) => (*n).try_into().ok()?,
    Vec<usize>: Argument::Integers(list) => list.iter().map(|&n| n as usize).collect(),
    Vec<Vec<usize>>: Argument::Lists(lists) =>
        lists.iter().map(|list| list.iter().map(|&n| n as usize).collect()).collect(),
    f64: Argument::Number(x) => *x,
    bool: Argument::Flag(flag) => *flag,
    &'static str: Argument::Word(word) => *word,
    PathBuf: Argument::File(path) => path.clone(),
}
