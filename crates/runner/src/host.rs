//! The machine: its description, and the memory that this process may use.

use std::path::Path;
use std::process::Command;
use std::{env, fs, thread};

use halfway_report::Host;

pub(crate) fn describe() -> Host {
    let name = fs::read_to_string("/proc/sys/kernel/hostname").ok();
    let name = name.or_else(|| sysctl("kern.hostname"));
    let processor = field("/proc/cpuinfo", "model name");
    let processor = processor.or_else(|| sysctl("machdep.cpu.brand_string"));
    Host {
        name: name.unwrap_or_default().trim().to_owned(),
        system: format!("{} {}", env::consts::OS, env::consts::ARCH),
        processor: processor.unwrap_or_default(),
        cores: thread::available_parallelism().map_or(1, usize::from),
        memory_bytes: installed_memory().unwrap_or(0),
    }
}

/// Nine tenths of the least of: the machine's free memory, its cgroups' limits, and the Slurm job's.
pub(crate) fn default_memory_budget() -> u64 {
    let machine = kibibytes("/proc/meminfo", "MemAvailable").or_else(installed_memory);
    let slurm = |name| env::var(name).ok()?.parse::<u64>().ok();
    let by_cores = || slurm("SLURM_MEM_PER_CPU")?.checked_mul(slurm("SLURM_CPUS_ON_NODE")?);
    let job = slurm("SLURM_MEM_PER_NODE").or_else(by_cores);
    let job = job.and_then(|mebibytes| mebibytes.checked_mul(1 << 20));
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let group = cgroup_limit(&groups, Path::new("/sys/fs/cgroup"));
    let limits = [machine, job, group].into_iter().flatten();
    limits.filter(|&bytes| bytes > 0).min().unwrap_or(1 << 60) / 10 * 9
}

/// The memory that this process holds now, or 0 where that is unknown.
pub(crate) fn resident_bytes() -> u64 {
    kibibytes("/proc/self/status", "VmRSS").unwrap_or(0)
}

/// The tightest limit on the `groups` of a process and their ancestors, in version 1 or 2.
fn cgroup_limit(groups: &str, root: &Path) -> Option<u64> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            "memory" => (root.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        let ancestors = Path::new(group.trim_start_matches('/')).ancestors();
        let texts = ancestors.flat_map(|group| fs::read_to_string(root.join(group).join(file)));
        texts.flat_map(|text| text.trim().parse::<u64>()).min()
    };
    groups.lines().filter_map(limit).min()
}

fn installed_memory() -> Option<u64> {
    kibibytes("/proc/meminfo", "MemTotal").or_else(|| sysctl("hw.memsize")?.parse().ok())
}

fn kibibytes(file: &str, key: &str) -> Option<u64> {
    let value: u64 = field(file, key)?.strip_suffix(" kB")?.parse().ok()?;
    Some(value << 10)
}

/// The value of `key` in a file of `key: value` lines.
fn field(file: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let mut pairs = text.lines().filter_map(|line| line.split_once(':'));
    let (_, value) = pairs.find(|(name, _)| name.trim() == key)?;
    Some(value.trim().to_owned())
}

/// What macOS says in place of `/proc`.
fn sysctl(key: &str) -> Option<String> {
    if !cfg!(target_os = "macos") {
        return None;
    }
    let output = Command::new("sysctl").args(["-n", key]).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

#[cfg(test)]
mod tests {
    use std::fs;

    #[test]
    fn the_tightest_cgroup_counts() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        fs::create_dir_all(root.join("job/step")).unwrap();
        fs::create_dir_all(root.join("memory/old")).unwrap();
        fs::write(root.join("job/step/memory.max"), "max\n").unwrap();
        fs::write(root.join("job/memory.max"), "5000\n").unwrap();
        fs::write(root.join("memory/old/memory.limit_in_bytes"), "700\n").unwrap();
        assert_eq!(super::cgroup_limit("0::/job/step\n", root), Some(5000));
        assert_eq!(super::cgroup_limit("4:memory:/old\n", root), Some(700));
        assert_eq!(super::cgroup_limit("0::/\n3:cpu:/job\n", root), None);
    }
}
