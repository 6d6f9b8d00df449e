//! TOML values that remember where they were written, so that an error can show the line.

use std::fmt::{self, Display};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Source;
use crate::error::{Error, Result, suggestion};

/// A stretch of a config's text.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(super) source: Arc<Source>,
    span: Range<usize>,
}

impl Place {
    pub(super) fn new(source: &Arc<Source>, span: Range<usize>) -> Self {
        let source = Arc::clone(source);
        Self { source, span }
    }

    /// An error that shows this place.
    pub(crate) fn error(&self, message: impl Display) -> Error {
        let (text, message) = (self.source.text.as_str(), message.to_string());
        let boundary = |at: usize| (0..=at).rev().find(|&i| text.is_char_boundary(i));
        let start = boundary(self.span.start).unwrap_or(0);
        let line_end = text[start..].find('\n').map_or(text.len(), |n| start + n);
        let end = boundary(self.span.end.clamp(start, line_end)).unwrap_or(start);
        let snippet = Snippet::source(text)
            .path(self.source.name.as_str())
            .annotation(AnnotationKind::Primary.span(start..end));
        let report = [Level::ERROR.primary_title(&message).element(snippet)];
        Error::Config(Renderer::plain().render(&report))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Text(String),
    Integer(i128),
    Number(f64),
    Flag(bool),
    List(Vec<Item>),
    Table(Table),
}

/// A value and its place.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) value: Value,
    pub(crate) place: Place,
}

impl Item {
    /// Reads a whole document.
    pub(super) fn parse(source: &Arc<Source>) -> Result<Self> {
        let document = DeTable::parse(&source.text).map_err(|error| toml_error(source, &error))?;
        let document = Spanned::new(0..0, DeValue::Table(document.into_inner()));
        Self::from_toml(source, &document)
    }

    /// Reads a source that is a single value.
    pub(super) fn parse_value(source: &Arc<Source>) -> Result<Self> {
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

    pub(super) fn is_false(&self) -> bool {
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
}

/// The value as it reads in a label.
impl Display for Item {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Value::Text(text) => formatter.write_str(text),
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

/// Shows an error of the TOML library at its place, with a suggestion for an unknown name.
pub(super) fn toml_error(source: &Arc<Source>, error: &toml::de::Error) -> Error {
    let place = Place::new(source, error.span().unwrap_or_default());
    let message = error.message();
    let mut quoted = message.split('`').skip(1).step_by(2);
    let kind = [("unknown field", "key"), ("unknown variant", "name")]
        .into_iter()
        .find(|(prefix, _)| message.starts_with(prefix));
    if let (Some((_, kind)), Some(word)) = (kind, quoted.next()) {
        let hint = suggestion(word, quoted);
        return place.error(format!("unknown {kind} `{word}`; {hint}"));
    }
    let from = source.text.get(place.span.start..).unwrap_or_default();
    let line = from.lines().next().unwrap_or_default();
    let hint = match line.chars().find(|c| "\u{a0}“”‘’".contains(*c)) {
        Some('\u{a0}') => "; this line has a no-break space, where TOML takes a plain one",
        Some(_) => "; this line has curly quotes, where TOML takes straight ones",
        None => "",
    };
    place.error(format!("{message}{hint}"))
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
    pub(super) fn overlay(&mut self, changes: Self) -> Result<()> {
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
