//! The memory that Linux's control groups leave a process, in their versions 1 and 2.

use std::fs;
use std::path::Path;

/// The names of a version's files, and of the lines of `memory.stat` that count cached files.
struct Names {
    limits: &'static [&'static str],
    usage: &'static str,
    cached: [&'static str; 2],
}

const VERSION_1: Names = Names {
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    cached: ["total_active_file", "total_inactive_file"],
};

/// Above `memory.high` a group is not killed, but slowed to a crawl.
const VERSION_2: Names = Names {
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    cached: ["active_file", "inactive_file"],
};

/// The least that is unused in any of a process's `groups` or their ancestors.
pub(super) fn room(groups: &str, root: &Path) -> Option<u64> {
    let room = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let names = match controllers {
            "" => &VERSION_2,
            _ if controllers.split(',').any(|each| each == "memory") => &VERSION_1,
            _ => return None,
        };
        let ancestors = Path::new(group.trim_start_matches('/')).ancestors();
        let folders = ancestors.map(|group| root.join(controllers).join(group));
        folders.filter_map(|folder| room_in(&folder, names)).min()
    };
    groups.lines().filter_map(room).min()
}

fn room_in(group: &Path, names: &Names) -> Option<u64> {
    let text = |file: &str| fs::read_to_string(group.join(file)).unwrap_or_default();
    let number = |file: &str| text(file).trim().parse::<u64>().ok();
    let limit = names.limits.iter().filter_map(|file| number(file)).min()?;
    // The kernel drops cached files to make room.
    let statistics = text("memory.stat");
    let lines = statistics.lines().filter_map(|line| line.split_once(' '));
    let cached = lines.filter(|(name, _)| names.cached.contains(name));
    let cached: u64 = cached.flat_map(|(_, bytes)| bytes.parse::<u64>()).sum();
    let used = number(names.usage).unwrap_or(0).saturating_sub(cached);
    Some(limit.saturating_sub(used))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_group_with_the_least_room_counts() {
        let root = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        };
        let room = |groups| room(groups, root.path());
        write("job/step/memory.max", "max\n");
        write("job/memory.max", "5000\n");
        assert_eq!(room("0::/job/step\n"), Some(5000));
        write("job/step/memory.high", "4000\n");
        assert_eq!(room("0::/job/step\n"), Some(4000));
        write("job/memory.current", "3000\n");
        write(
            "job/memory.stat",
            "anon 9\nactive_file 200\ninactive_file 300\n",
        );
        assert_eq!(room("0::/job/step\n"), Some(2500));

        write("memory/old/memory.limit_in_bytes", "700\n");
        write("memory/old/memory.usage_in_bytes", "300\n");
        write("memory/old/memory.stat", "total_inactive_file 100\n");
        assert_eq!(room("4:memory:/old\n"), Some(500));
        assert_eq!(room("0::/\n3:cpu:/job\n"), None);
    }
}
