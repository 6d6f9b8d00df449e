//! A benchmark's `instances` table.

use std::path::{Path, PathBuf};

use halfway_text::suggestion;

use super::subset::Subset;
use crate::catalogue::{DomainEntry, InstanceSource};
use crate::error::{AtPath, Result};
use crate::syntax::{Item, Table, Value};

/// The most instances that are generated for a benchmark.
const MAX_RANDOM: u64 = 10_000_000;

/// The most starts of queries by rank. Each takes a search of the whole graph.
const MAX_STARTS: u64 = 100_000;

/// The most files that a benchmark's instances come from.
const MAX_FILES: usize = 100_000;

/// What is done with the instances that a domain reads or draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct InstanceRules {
    pub(crate) skips_bad_rows: bool,
    pub(crate) checks_lengths: bool,
    /// Whether each gives only its start, for a query of each Dijkstra rank.
    pub(crate) is_by_rank: bool,
}

impl InstanceRules {
    fn take_from(table: &mut Table) -> Result<Self> {
        let skips = |item: Item| match item.text()? {
            "skip" => Ok(true),
            "refuse" => Ok(false),
            _ => Err(item.place.error("`bad_rows` is \"skip\" or \"refuse\"")),
        };
        Ok(Self {
            is_by_rank: table.get("rank").is_some(),
            skips_bad_rows: table.take("bad_rows").map_or(Ok(false), skips)?,
            checks_lengths: table
                .take("check_lengths")
                .map_or(Ok(true), |item| item.flag())?,
        })
    }
}

pub(super) fn read(item: Item, domain: &DomainEntry) -> Result<(InstanceSource, InstanceRules)> {
    let mut table = item.into_table()?;
    let mut entries = table.entries.iter();
    if let Some(entry) = entries.find(|entry| Subset::KEYS.contains(&entry.key.as_str())) {
        let message = format!("`{}` belongs beside `instances`, not in it", entry.key);
        return Err(entry.key_place.error(message));
    }
    table.allow(&["random", "rank", "file", "set", "bad_rows", "check_lengths"])?;
    let rules = InstanceRules::take_from(&mut table)?;
    let [entry] = &table.entries[..] else {
        return Err(table
            .place
            .error("give one of `random`, `rank`, `file` and `set`"));
    };
    let item = &entry.item;
    let source = match entry.key.as_str() {
        "random" => InstanceSource::Random(item.integer(1..=MAX_RANDOM)? as u32),
        "rank" if !domain.has_ranks => {
            let message = format!(
                "`{}` has no queries by rank; give `random`",
                domain.about.name
            );
            return Err(entry.key_place.error(message));
        }
        "rank" => InstanceSource::Random(item.integer(1..=MAX_STARTS)? as u32),
        "file" => files(item)?,
        _ => {
            let (name, sets) = (item.text()?, domain.sets);
            let set = sets.iter().find(|&&set| set == name).ok_or_else(|| {
                let hint = suggestion(name, sets.iter().copied());
                let message = format!("this domain has no instance set `{name}`; {hint}");
                item.place.error(message)
            })?;
            InstanceSource::Set(set)
        }
    };
    Ok((source, rules))
}

/// A file, a folder, a pattern, or a list of those.
fn files(item: &Item) -> Result<InstanceSource> {
    let items = match &item.value {
        Value::List(items) => &items[..],
        _ if several(item)?.is_none() => return Ok(InstanceSource::File(item.file()?)),
        _ => std::slice::from_ref(item),
    };
    let mut files = Vec::new();
    for each in items {
        files.extend(several(each)?.unwrap_or(vec![each.file()?]));
        if files.len() > MAX_FILES {
            return Err(item.place.error(format!("give at most {MAX_FILES} files")));
        }
    }
    Ok(InstanceSource::Files(files))
}

/// The files of a folder or a pattern, by their names, unless `item` names one file.
fn several(item: &Item) -> Result<Option<Vec<PathBuf>>> {
    let (path, text) = (item.file()?, item.text()?);
    let (mut files, lack): (Vec<PathBuf>, _) = if path.is_dir() {
        let entries = path.read_dir().at(&path)?;
        let paths = entries.map(|entry| Ok(entry.at(&path)?.path()));
        let mut paths = paths.collect::<Result<Vec<_>>>()?;
        paths.retain(|path| is_scenario(path));
        (
            paths,
            "this folder has no file that ends in .scen or .scen.gz",
        )
    } else if !path.exists() && text.contains(['*', '?', '[']) {
        // The config's own folder is no pattern, whatever its name holds.
        let whole = path.to_string_lossy();
        let pattern = glob::Pattern::escape(whole.strip_suffix(text).unwrap_or_default()) + text;
        let found = glob::glob(&pattern).map_err(|fault| item.place.error(fault.msg))?;
        let found = found.take(MAX_FILES + 1).collect::<Result<_, _>>();
        (
            found.map_err(|fault| item.place.error(fault))?,
            "no file matches this pattern",
        )
    } else {
        return Ok(None);
    };
    // Archives from macOS put a hidden file beside each one.
    let is_hidden = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".");
    files.retain(|file| file.is_file() && !file.file_name().is_some_and(is_hidden));
    files.sort();
    if files.is_empty() {
        return Err(item.place.error(lack));
    }
    Ok(Some(files))
}

fn is_scenario(file: &Path) -> bool {
    let name = file.to_string_lossy().to_ascii_lowercase();
    [".scen", ".scen.gz"].iter().any(|end| name.ends_with(end))
}
