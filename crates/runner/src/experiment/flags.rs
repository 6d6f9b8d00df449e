//! A benchmark given on the command line, as `--domain pancake:size=14`.

use std::sync::Arc;

use halfway_graphs::Seed;

use super::benchmark::{BenchmarkSetup, Defaults};
use super::limits::RunLimits;
use super::profile::Profile;
use crate::catalogue::Catalogue;
use crate::error::Result;
use crate::syntax::{Item, Source, Table, Value};

impl BenchmarkSetup {
    /// Reads a benchmark of one instance from the names of flags and their texts.
    pub(crate) fn from_flags(
        flags: &[(&str, &str)],
        first: Option<u32>,
        seed: Seed,
        catalogue: &Arc<Catalogue>,
    ) -> Result<Self> {
        let mut table: Option<Table> = None;
        for &(flag, text) in flags {
            let text = if matches!(flag, "goal" | "id") {
                quoted(text)
            } else {
                to_toml(text)
            };
            let source = Source::typed(&format!("--{flag}"), text);
            let item = Item::parse_value(&source)?;
            let place = item.place.clone();
            let table = table.get_or_insert_with(|| Table::empty(place.clone()));
            if flag == "algorithm" {
                let value = Value::List([item].into());
                table.insert("more_algorithms", Item { value, place });
            } else if flag == "id" {
                let value = Value::List([item].into());
                table.insert("ids", Item { value, place });
            } else if flag == "goal" {
                let mut domain = table.require("domain")?.into_named_table()?;
                domain.insert(flag, item);
                let (place, value) = (domain.place.clone(), Value::Table(domain));
                table.insert("domain", Item { value, place });
            } else {
                table.insert(flag, item);
            }
        }
        let defaults = Defaults {
            catalogue: Arc::clone(catalogue),
            profile: Profile::Full,
            seed,
            limits: RunLimits::default(),
            repeats: None,
            algorithms: None,
            reduced: false,
        };
        let mut table = table.expect("there is a domain");
        if let Some(first) = first {
            let (value, place) = (Value::Integer(first.into()), table.place.clone());
            table.insert("first", Item { value, place });
        }
        Self::read(table, None, &[], &defaults)
    }
}

/// Turns `NAME:KEY=VALUE,…` or `KEY=VALUE,…` into an inline table, unless it is one.
fn to_toml(text: &str) -> String {
    if text.trim_start().starts_with('{') {
        return text.trim().to_owned();
    }
    let (name, pairs) = match text.find([':', '=']).map(|at| text.split_at(at)) {
        Some((name, rest)) if rest.starts_with(':') => (Some(name), &rest[1..]),
        Some(_) => (None, text),
        None => (Some(text), ""),
    };
    let name = name.map(|name| format!("name = {}", quoted(name.trim())));
    let mut fields = Vec::from_iter(name);
    let mut rest = pairs;
    while !rest.is_empty() {
        // A comma ends a value only if another `KEY=` follows, so lists and paths can hold commas.
        let mut commas = rest.match_indices(',').map(|(at, _)| at);
        let starts_pair = |&at: &usize| {
            let is_in_table = rest[..at].matches('{').count() > rest[..at].matches('}').count();
            !is_in_table && rest[at + 1..].split(',').next().is_some_and(has_key)
        };
        let end = commas.find(starts_pair).unwrap_or(rest.len());
        let (key, value) = rest[..end]
            .split_once('=')
            .unwrap_or((&rest[..end], "true"));
        let value = value.trim();
        let table = value
            .strip_prefix('{')
            .and_then(|inner| inner.strip_suffix('}'));
        let value = match (value.parse::<toml::Value>(), table) {
            (Ok(_), _) => value.to_owned(),
            (_, Some(pairs)) => to_toml(pairs),
            _ => quoted(value),
        };
        fields.push(format!("{} = {value}", key.trim()));
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    format!("{{ {} }}", fields.join(", "))
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn has_key(pair: &str) -> bool {
    pair.contains('=')
}

#[cfg(test)]
mod tests {
    use super::to_toml;

    #[test]
    fn flags_become_tables() {
        assert_eq!(to_toml("bae"), r#"{ name = "bae" }"#);
        assert_eq!(to_toml("random=5"), "{ random = 5 }");
        assert_eq!(
            to_toml("x:split=[10,2],map=a b,c.map"),
            r#"{ name = "x", split = [10,2], map = "a b,c.map" }"#
        );
    }
}
