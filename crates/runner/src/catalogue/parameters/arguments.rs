//! The values that a config gives for an entry's parameters.

use std::fmt::Display;
use std::path::PathBuf;

use halfway_report::Component;

use super::argument::{Absent, Argument};
use super::parameter::{AnyParameter, TypedParameter};
use crate::digest::{Digest, Encode};
use crate::error::{AtPath, Error, Result};
use crate::syntax::Table;

/// The name of a domain, heuristic or algorithm, with checked values for its parameters.
#[derive(Clone, Debug)]
pub struct Arguments {
    name: &'static str,
    values: Vec<Given>,
    written: Table,
}

#[derive(Clone, Debug, PartialEq)]
struct Given {
    parameter: &'static str,
    is_keyed: bool,
    value: Option<Argument>,
}

impl Arguments {
    pub(crate) fn read(
        name: &'static str,
        parameters: &[&dyn AnyParameter],
        table: Table,
    ) -> Result<Self> {
        let keys = parameters.iter().map(|parameter| parameter.name());
        table.allow(&keys.chain(["name"]).collect::<Vec<_>>())?;
        let read = |parameter: &&dyn AnyParameter| {
            let declared = parameter.declaration();
            let (key, help) = (declared.name(), declared.help());
            let value = match (table.get(key), declared.rules.absent) {
                (Some(item), _) => Some(declared.read(item)?),
                (None, Absent::Refused) => {
                    return Err(table.place.error(format!("`{name}` needs `{key}`: {help}")));
                }
                (None, _) => declared.default(),
            };
            Ok(Given {
                parameter: key,
                is_keyed: declared.rules.is_keyed,
                value,
            })
        };
        Ok(Self {
            name,
            values: parameters.iter().map(read).collect::<Result<_>>()?,
            written: table,
        })
    }

    /// The name of the entry.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The value of a parameter.
    ///
    /// # Panics
    /// If the entry does not list it.
    pub fn get<P: TypedParameter>(&self, parameter: &P) -> P::Value {
        let (entry, name) = (self.name, parameter.name());
        let given = self.values.iter().find(|given| given.parameter == name);
        given
            .and_then(|given| parameter.convert(given.value.as_ref()))
            .unwrap_or_else(|| panic!("the entry `{entry}` does not list the parameter `{name}`"))
    }

    /// Whether the config itself gives this parameter.
    pub fn is_given(&self, parameter: &dyn AnyParameter) -> bool {
        self.written.get(parameter.name()).is_some()
    }

    /// Whether the entry has a parameter called `key`.
    pub(crate) fn takes(&self, key: &str) -> bool {
        self.values.iter().any(|given| given.parameter == key)
    }

    /// Whether the config names this entry. It does not name a heuristic that it takes by default.
    pub fn is_named(&self) -> bool {
        self.written.get("name").is_some()
    }

    /// Requires exactly one of these parameters.
    ///
    /// # Errors
    /// If the config gives none of them, or several.
    pub fn require_one_of(&self, parameters: &[&dyn AnyParameter]) -> Result<()> {
        let names: Vec<&str> = parameters.iter().map(|each| each.name()).collect();
        let mut given = names.iter().filter_map(|name| self.written.get(name));
        let place = match (given.next(), given.next()) {
            (Some(_), None) => return Ok(()),
            (_, second) => second.map_or(&self.written.place, |item| &item.place),
        };
        let (name, choices) = (self.name, names.join("`, `"));
        Err(place.error(format!("`{name}` takes exactly one of `{choices}`")))
    }

    /// Refuses these parameters, which would have no effect.
    ///
    /// # Errors
    /// If the config gives any of them.
    pub fn refuse(&self, parameters: &[&dyn AnyParameter], why: &str) -> Result<()> {
        let given = parameters.iter().find(|&&each| self.is_given(each));
        given.map_or(Ok(()), |&parameter| Err(self.error(parameter, why)))
    }

    /// An error that shows the line where `parameter` is given, or else the entry's.
    pub fn error(&self, parameter: &dyn AnyParameter, message: impl Display) -> Error {
        self.error_at(parameter.name(), &message)
    }

    /// An error that shows the line where the entry is named.
    pub fn error_at_name(&self, message: impl Display) -> Error {
        self.error_at("name", &message)
    }

    fn error_at(&self, key: &str, message: &dyn Display) -> Error {
        let item = self.written.get(key);
        let place = item.map_or(&self.written.place, |item| &item.place);
        place.error(message)
    }

    /// Stands for the name and every value that can change a count, however they were written.
    pub(crate) fn digest(&self) -> Result<Digest> {
        let mut bytes = Vec::new();
        self.name.encode(&mut bytes);
        for given in self.values.iter().filter(|given| given.is_keyed) {
            if let Some(value) = &given.value {
                given.parameter.encode(&mut bytes);
                value.encode(&mut bytes)?;
            }
        }
        Ok(Digest::of_bytes(&bytes))
    }

    /// As the config wrote it: `gap(ignore=2)`.
    pub(crate) fn describe(&self) -> String {
        if self.is_named() {
            self.written.describe()
        } else {
            self.name.to_owned()
        }
    }

    /// The name and every value, defaults included, for an outside program.
    pub(crate) fn to_json(&self) -> serde_json::Value {
        let values = self.values.iter();
        let values = values.filter_map(|given| Some((given.parameter, given.value.as_ref()?)));
        let values = values.map(|(key, value)| (key, value.to_json()));
        values.chain([("name", self.name.into())]).collect()
    }

    /// The folder of the config, as an absolute path.
    pub(crate) fn folder(&self) -> Result<PathBuf> {
        let folder = self.written.place.folder()?.join(".");
        std::path::absolute(&folder).at(&folder)
    }

    /// The name and every value, defaults included, as a report knows them. It holds no folder.
    pub(crate) fn component(&self) -> Component {
        let level =
            |given: &Given| Some((given.parameter.to_owned(), given.value.as_ref()?.level()));
        Component {
            name: self.name.to_owned(),
            parameters: self.values.iter().filter_map(level).collect(),
        }
    }
}

impl PartialEq for Arguments {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.values == other.values
    }
}
