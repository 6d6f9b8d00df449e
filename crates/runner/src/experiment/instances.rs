//! A benchmark's `instances` table.

use super::subset::Subset;
use crate::catalogue::InstanceSource;
use crate::error::{Result, suggestion};
use crate::syntax::Item;

/// The most instances that are generated for a benchmark.
const MAX_RANDOM: u64 = 10_000_000;

pub(super) fn read(item: Item, sets: &[&'static str]) -> Result<InstanceSource> {
    let table = item.into_table()?;
    let mut entries = table.entries.iter();
    if let Some(entry) = entries.find(|entry| Subset::KEYS.contains(&entry.key.as_str())) {
        let message = format!("`{}` belongs beside `instances`, not in it", entry.key);
        return Err(entry.key_place.error(message));
    }
    table.allow(&["random", "file", "set"])?;
    let [entry] = &table.entries[..] else {
        return Err(table.place.error("give one of `random`, `file` and `set`"));
    };
    let item = &entry.item;
    match entry.key.as_str() {
        "random" => Ok(InstanceSource::Random(item.integer(1..=MAX_RANDOM)? as u32)),
        "file" => Ok(InstanceSource::File(item.file()?)),
        _ => {
            let name = item.text()?;
            let set = sets.iter().find(|&&set| set == name).ok_or_else(|| {
                let hint = suggestion(name, sets.iter().copied());
                let message = format!("this domain has no instance set `{name}`; {hint}");
                item.place.error(message)
            })?;
            Ok(InstanceSource::Set(set))
        }
    }
}
