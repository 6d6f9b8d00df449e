//! A user's Moving AI scenarios, and the maps that they are for.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use halfway_graphs::grid::Moves;
use halfway_graphs::grid::moving_ai::{MAX_PROBLEMS, Scenario};
use halfway_graphs::text::{ReadError, Text, quoted};

use super::grid::read_grid;
use crate::{Instance, InstanceSet, InstanceSource, LoadRequest, Result};

/// Where the config says that the maps are.
pub(super) enum Maps {
    /// One serves all scenarios.
    File(PathBuf),
    Folder(PathBuf),
    NearScenarios,
}

/// One set for each map. The instances keep the order of the files and their rows.
pub(super) fn load(
    request: &LoadRequest<'_>,
    files: &[PathBuf],
    maps: &Maps,
    moves: Moves,
) -> Result<Vec<InstanceSet>> {
    let mut by_map: BTreeMap<PathBuf, Vec<(usize, Scenario)>> = BTreeMap::new();
    for (position, file) in files.iter().enumerate() {
        let scenarios = Scenario::read(Text::open(file)?)?;
        request.checksum(file)?;
        if let (Maps::File(_), [first, others @ ..]) = (maps, &scenarios[..])
            && let Some(other) = others.iter().find(|each| !each.has_map_of(first))
        {
            let [first, other] = [first, other].map(|each| quoted(each.map_name()));
            let cause = format!(
                "the rows are for several maps, such as {first} and {other}; leave out `map`, or \
                 give map_folder in its place"
            );
            return Err(ReadError::new(file, None, cause).into());
        }
        for scenario in scenarios {
            let map = match maps {
                Maps::File(map) => map.clone(),
                Maps::Folder(folder) => scenario.find_map_in(folder)?,
                Maps::NearScenarios => {
                    (scenario.find_map()).map_err(|fault| with(&fault, NAME_IT))?
                }
            };
            by_map.entry(map).or_default().push((position, scenario));
        }
    }
    let prefixes = match request.instances {
        InstanceSource::File(_) => vec![String::new()],
        _ => prefixes(files),
    };
    let set = |(map_file, scenarios): (PathBuf, Vec<(usize, Scenario)>)| {
        let grid = read_grid(request, &map_file, moves)?;
        let opened = format!("; the map that was opened is {}", map_file.display());
        let mut instances = Vec::new();
        for (position, scenario) in scenarios {
            let is_wrong_map = scenario.is_for_another_map(grid.map());
            for (row, problem) in scenario.problems(grid.map()) {
                let id = format!("{}{row}", prefixes[position]);
                let instance = match problem.map_err(|fault| with(&fault, &opened)) {
                    Ok(problem) => Instance {
                        stated: problem.length.costs(moves),
                        group: Some(problem.bucket),
                        ..Instance::new(id, problem.query)
                    },
                    Err(fault) if is_wrong_map => return Err(with(&fault, NAME_IT).into()),
                    Err(fault) => Instance::faulty(id, fault),
                };
                let rank = position * MAX_PROBLEMS + row;
                instances.push(Instance { rank, ..instance });
            }
        }
        let identity = request.identity(request.checksum(&map_file)?);
        Ok(InstanceSet::new(identity, grid, instances))
    };
    by_map.into_iter().map(set).collect()
}

const NAME_IT: &str = "; name the right one with map = … or map_folder = … in the domain";

fn with(fault: &ReadError, more: &str) -> ReadError {
    ReadError::new(
        fault.file(),
        fault.line(),
        format!("{}{more}", fault.cause()),
    )
}

/// What each file's ids begin with: `arena:` for `arena.map.scen`. Folders tell equal names apart.
fn prefixes(files: &[PathBuf]) -> Vec<String> {
    let prefix = |file: &Path, parts: usize| {
        let above = file.iter().count().saturating_sub(parts);
        let path: Vec<_> = file
            .iter()
            .skip(above)
            .map(|part| part.to_string_lossy())
            .collect();
        let path = path.join("/");
        let suffixes = [".gz", ".scen", ".map"].into_iter();
        format!(
            "{}:",
            suffixes.fold(&*path, |name, end| name.strip_suffix(end).unwrap_or(name))
        )
    };
    let all = |parts| {
        files
            .iter()
            .map(|file| prefix(file, parts))
            .collect::<Vec<_>>()
    };
    let are_distinct =
        |names: &Vec<String>| names.iter().collect::<HashSet<_>>().len() == names.len();
    (1..=4)
        .map(all)
        .find(are_distinct)
        .unwrap_or_else(|| all(1))
}
