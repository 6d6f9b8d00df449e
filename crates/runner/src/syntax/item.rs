//! TOML values that remember where they were written, so that an error can show the line.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use halfway_graphs::text::{self, Text};
use halfway_text::suggestion;
use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};

use super::place::{Place, toml_error};
use super::size::parse_bytes;
use super::source::{EMBEDDED, Source};
use crate::error::{Error, Result};
use crate::redact::redacted;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Text(String),
    Integer(i128),
    Number(f64),
    Flag(bool),
    /// Shared, so that a table with a long list is cheap to copy for each of its values.
    List(Arc<[Item]>),
    Table(Table),
}

/// A value and its place.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) value: Value,
    pub(crate) place: Place,
}

impl Item {
    /// Reads a whole document, and its part under `key` as a `T` too.
    pub(crate) fn parse<T: DeserializeOwned + Default>(
        source: &Arc<Source>,
        key: &str,
    ) -> Result<(Self, T)> {
        let document = DeTable::parse(&source.text).map_err(|error| toml_error(source, &error))?;
        let part = document
            .get_ref()
            .get(key)
            .cloned()
            .map(ValueDeserializer::from);
        let part = part
            .map(T::deserialize)
            .transpose()
            .map_err(|error| toml_error(source, &error))?;
        let document = Spanned::new(0..0, DeValue::Table(document.into_inner()));
        Ok((
            Self::from_toml(source, &document)?,
            part.unwrap_or_default(),
        ))
    }

    /// Reads a source that is a single value.
    pub(crate) fn parse_value(source: &Arc<Source>) -> Result<Self> {
        let value = DeValue::parse(&source.text).map_err(|error| toml_error(source, &error))?;
        Self::from_toml(source, &value)
    }

    fn from_toml(source: &Arc<Source>, toml: &Spanned<DeValue<'_>>) -> Result<Self> {
        let place = Place::new(source, toml.span());
        let unreadable = || place.error("this number is too large");
        let value = match toml.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(n) => Value::Integer(
                i128::from_str_radix(n.as_str(), n.radix()).map_err(|_| unreadable())?,
            ),
            DeValue::Float(x) => Value::Number(x.as_str().parse().map_err(|_| unreadable())?),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(_) => return Err(place.error("a date must be in quotes here")),
            DeValue::Array(items) => {
                let items = items.iter().map(|item| Self::from_toml(source, item));
                Value::List(items.collect::<Result<_>>()?)
            }
            DeValue::Table(table) => {
                let mut entries = Vec::new();
                for (key, item) in table {
                    entries.push(Entry {
                        key: key.get_ref().to_string(),
                        key_place: Place::new(source, key.span()),
                        item: Self::from_toml(source, item)?,
                    });
                }
                entries.sort_by_key(|entry| entry.key_place.span.start);
                let place = place.clone();
                Value::Table(Table { entries, place })
            }
        };
        Ok(Self { value, place })
    }

    /// The error for a value that is not `what` it should be.
    pub(crate) fn expected(&self, what: impl Display) -> Error {
        let found = match &self.value {
            Value::Text(text) => format!("the text {text:?}"),
            Value::List(_) => "a list".to_owned(),
            Value::Table(_) => "a table".to_owned(),
            _ => self.to_string(),
        };
        self.place.error(format!("expected {what}, found {found}"))
    }

    pub(crate) fn text(&self) -> Result<&str> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.expected("text in quotes")),
        }
    }

    pub(crate) fn flag(&self) -> Result<bool> {
        match self.value {
            Value::Flag(flag) => Ok(flag),
            _ => Err(self.expected("true or false")),
        }
    }

    pub(crate) fn is_false(&self) -> bool {
        matches!(self.value, Value::Flag(false))
    }

    /// A whole number, which may be written like `5e7`.
    pub(crate) fn integer(&self, range: RangeInclusive<u64>) -> Result<u64> {
        let whole = match self.value {
            Value::Integer(n) => u64::try_from(n).ok(),
            Value::Number(x) if x.fract() == 0.0 && (0.0..1e18).contains(&x) => Some(x as u64),
            _ => None,
        };
        whole.filter(|n| range.contains(n)).ok_or_else(|| {
            self.expected(match range.into_inner() {
                (least, u64::MAX) => format!("a whole number, at least {least}"),
                (least, most) => format!("a whole number from {least} to {most}"),
            })
        })
    }

    pub(crate) fn number(&self, range: RangeInclusive<f64>) -> Result<f64> {
        let number = match self.value {
            Value::Integer(n) => Some(n as f64),
            Value::Number(x) => Some(x),
            _ => None,
        };
        let (least, most) = (range.start(), range.end());
        number
            .filter(|x| range.contains(x))
            .ok_or_else(|| self.expected(format!("a number from {least} to {most}")))
    }

    /// A number of bytes, or a size in quotes.
    pub(crate) fn bytes(&self) -> Result<u64> {
        let size = match &self.value {
            Value::Text(text) => parse_bytes(text),
            Value::Integer(number) => parse_bytes(&number.to_string()),
            Value::Number(number) => parse_bytes(&number.to_string()),
            _ => return Err(self.expected("a size like \"8GiB\"")),
        };
        size.map_err(|cause| self.place.error(cause))
    }

    pub(crate) fn list(&self) -> Result<&[Self]> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ => Err(self.expected("a list in [square brackets]")),
        }
    }

    pub(crate) fn into_table(self) -> Result<Table> {
        match self.value {
            Value::Table(table) => Ok(table),
            _ => Err(self.expected("a table, like { key = value }")),
        }
    }

    /// A table with a `name`, for which a bare name is short.
    pub(crate) fn into_named_table(self) -> Result<Table> {
        match self.value {
            Value::Table(table) => Ok(table),
            Value::Text(_) => {
                let mut table = Table::empty(self.place.clone());
                table.insert("name", self);
                Ok(table)
            }
            _ => Err(self.expected("a name, or a table like { name = \"…\" }")),
        }
    }

    /// The file that this value names, relative to its config.
    pub(crate) fn file(&self) -> Result<PathBuf> {
        Ok(self.place.folder()?.join(self.text()?))
    }

    /// The name and text of the small file that this value names, which may be built in too.
    pub(crate) fn read_file(&self) -> Result<(PathBuf, String)> {
        if self.place.source.folder.is_some() {
            let file = self.file()?;
            let text = text::read_to_string(&file).map_err(|error| self.place.error(error))?;
            return Ok((file, text));
        }
        let wanted = self.text()?.trim_start_matches("../");
        let mut files = EMBEDDED.iter();
        let Some(&(name, text)) = files.find(|(name, _)| *name == wanted) else {
            return Err(self.place.error("no such file is built in"));
        };
        Ok((name.into(), Text::from_bytes(name, text).into_string()?))
    }
}

/// The value as it reads in a label, which may be published.
impl Display for Item {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Value::Text(text) => formatter.write_str(&redacted(text)),
            Value::Integer(n) => write!(formatter, "{n}"),
            Value::Number(x) => write!(formatter, "{x}"),
            Value::Flag(flag) => write!(formatter, "{flag}"),
            Value::List(items) => {
                let items: Vec<String> = items.iter().map(Self::to_string).collect();
                write!(formatter, "[{}]", items.join(", "))
            }
            Value::Table(_) => formatter.write_str("{…}"),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) key: String,
    pub(crate) key_place: Place,
    pub(crate) item: Item,
}

/// Keys and values in the order written. Readers take out the keys that they know.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) entries: Vec<Entry>,
    pub(crate) place: Place,
}

impl Table {
    pub(crate) fn empty(place: Place) -> Self {
        let entries = Vec::new();
        Self { entries, place }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Item> {
        let entry = self.entries.iter().find(|entry| entry.key == key)?;
        Some(&entry.item)
    }

    pub(crate) fn get_mut(&mut self, key: &str) -> Option<&mut Item> {
        let entry = self.entries.iter_mut().find(|entry| entry.key == key)?;
        Some(&mut entry.item)
    }

    pub(crate) fn take(&mut self, key: &str) -> Option<Item> {
        let index = self.entries.iter().position(|entry| entry.key == key)?;
        Some(self.entries.remove(index).item)
    }

    pub(crate) fn require(&mut self, key: &str) -> Result<Item> {
        self.take(key)
            .ok_or_else(|| self.place.error(format!("`{key}` is missing")))
    }

    /// Sets `key`, which keeps its position if it is there already.
    pub(crate) fn insert(&mut self, key: &str, item: Item) {
        match self.entries.iter_mut().find(|entry| entry.key == key) {
            Some(entry) => entry.item = item,
            None => self.entries.push(Entry {
                key: key.to_owned(),
                key_place: item.place.clone(),
                item,
            }),
        }
    }

    /// A domain or heuristic as it was written: `gap(ignore=2)`.
    pub(crate) fn describe(&self) -> String {
        let name = self.get("name").map(Item::to_string).unwrap_or_default();
        let parameters = self.entries.iter().filter(|entry| entry.key != "name");
        let parameters = parameters.map(|entry| format!("{}={}", entry.key, entry.item));
        match parameters.collect::<Vec<_>>().join(", ").as_str() {
            "" => name,
            parameters => format!("{name}({parameters})"),
        }
    }

    /// Refuses any key but the `known` ones.
    pub(crate) fn allow(&self, known: &[&str]) -> Result<()> {
        let mut entries = self.entries.iter();
        match entries.find(|entry| !known.contains(&entry.key.as_str())) {
            Some(Entry { key, key_place, .. }) => {
                let hint = suggestion(key, known.iter().copied());
                Err(key_place.error(format!("unknown key `{key}`; {hint}")))
            }
            None => Ok(()),
        }
    }

    /// Lets the keys of `changes` replace this table's own. `limits`, `adjust`, and a domain or
    /// heuristic without a name change only the keys that they give.
    pub(crate) fn overlay(&mut self, changes: Self) -> Result<()> {
        for mut change in changes.entries {
            let Some(old) = self.entries.iter_mut().find(|old| old.key == change.key) else {
                self.entries.push(change);
                continue;
            };
            if let Value::Table(part) = &mut change.item.value
                && match change.key.as_str() {
                    "limits" | "adjust" => true,
                    "domain" | "heuristic" => part.get("name").is_none(),
                    _ => false,
                }
            {
                let mut whole = old.item.clone().into_named_table()?;
                whole.overlay(part.clone())?;
                *part = whole;
            }
            *old = change;
        }
        Ok(())
    }
}
