//! The machine: its description, its clocks, and the memory that this process may use.

mod budget;
mod cgroup;
mod clock;
mod pauses;
mod process;

use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use halfway_algorithms::Scratch;
use halfway_report::Host;
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

use crate::error::{Error, Result};
pub(crate) use budget::{Memory, clear_room_for};
pub(crate) use clock::with_processor_time;
pub(crate) use pauses::Pauses;
use process::resident_bytes;
pub(crate) use process::{address_space_budget, limit_allocator_arenas, survive_file_size_limit};

pub(crate) fn describe() -> Host {
    let system = System::new_with_specifics(ram().with_cpu(CpuRefreshKind::nothing()));
    let processor = system.cpus().first().map(|cpu| cpu.brand().trim());
    Host {
        system: format!("{} {}", env::consts::OS, env::consts::ARCH),
        processor: processor.unwrap_or_default().to_owned(),
        cores: cores(),
        memory_bytes: system.total_memory(),
    }
}

/// Does `work` on a pool of its own, which all its parallel loops then use. No thread outlives it.
pub(crate) fn on_threads<T: Send>(
    threads: usize,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(process::stack_bytes(threads));
    let done = pool.build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(work));
    done.map_err(|cause| Error::input(format!("cannot start the threads of --jobs: {cause}")))?
}

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

fn ram() -> RefreshKind {
    RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram())
}

/// Nine tenths of the least that the machine, the process's cgroups and its Slurm job leave it.
/// With `counts_resident`, that includes what the process holds already.
pub(crate) fn default_memory_budget(counts_resident: bool) -> u64 {
    let system = System::new_with_specifics(ram());
    // On macOS the available memory includes what programs are using. A system that does not tell
    // says 0.
    let unused = system.total_memory().saturating_sub(system.used_memory());
    let machine = Some(system.available_memory().min(unused)).filter(|&bytes| bytes > 0);
    let resident = if counts_resident { resident_bytes() } else { 0 };
    let machine = machine.map(|free| nine_tenths(free.saturating_add(resident)));
    let limits = machine
        .into_iter()
        .chain(allowed_memory_budget(counts_resident));
    limits.min().unwrap_or(1 << 60)
}

/// Nine tenths of what the process's cgroups and its Slurm job leave it, if they set a limit.
/// Beyond theirs it would be killed.
pub(crate) fn allowed_memory_budget(counts_resident: bool) -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let resident = if counts_resident { resident_bytes() } else { 0 };
    let group = cgroup::room(&groups, Path::new("/sys/fs/cgroup"));
    let group = group.map(|room| room.saturating_add(resident));
    let job = slurm_job_memory(|name| env::var(name).ok());
    group.into_iter().chain(job).min().map(nine_tenths)
}

fn nine_tenths(bytes: u64) -> u64 {
    rounded_down(bytes / 10 * 9)
}

/// The system's temporary folder. Where `/tmp` is kept in memory, `/var/tmp` is the one on a disk.
pub(crate) fn default_scratch_folder() -> PathBuf {
    let (usual, on_disk) = (env::temp_dir(), Path::new("/var/tmp"));
    let is_better = env::var_os("TMPDIR").is_none()
        && Scratch::is_in_memory(&usual)
        && tempfile::tempfile_in(on_disk).is_ok();
    if is_better { on_disk.to_owned() } else { usual }
}

/// Keeps five binary digits. A larger budget repeats the runs that met a smaller one, so the default
/// must not follow every small change of the free memory.
fn rounded_down(bytes: u64) -> u64 {
    let dropped = bytes.max(1).ilog2().saturating_sub(4);
    bytes >> dropped << dropped
}

/// Slurm sets one of its two variables, and passes on the other from the shell that submitted.
fn slurm_job_memory(variable: impl Fn(&str) -> Option<String>) -> Option<u64> {
    let number = |name| variable(name)?.parse::<u64>().ok().filter(|&n| n > 0);
    let cores = number("SLURM_CPUS_ON_NODE").or_else(|| number("SLURM_CPUS_PER_TASK"));
    let by_cores = number("SLURM_MEM_PER_CPU").map(|each| each.saturating_mul(cores.unwrap_or(1)));
    let mebibytes = by_cores.or_else(|| number("SLURM_MEM_PER_NODE"))?;
    mebibytes.checked_mul(1 << 20)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_jobs_memory_for_each_core_beats_an_inherited_figure_for_the_node() {
        let mebibytes = |variables: &str| {
            let value = |name: &str| {
                let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
                let (_, value) = pairs.find(|(key, _)| name.strip_prefix("SLURM_") == Some(key))?;
                Some(value.to_owned())
            };
            slurm_job_memory(value).map(|bytes| bytes >> 20)
        };
        for inherited in [10, 64_000] {
            let variables = format!("MEM_PER_NODE={inherited} MEM_PER_CPU=500 CPUS_ON_NODE=4");
            assert_eq!(mebibytes(&variables), Some(2000));
        }
        assert_eq!(mebibytes("MEM_PER_NODE=900 CPUS_ON_NODE=4"), Some(900));
        assert_eq!(mebibytes("MEM_PER_NODE=0"), None);
    }

    #[test]
    fn the_budget_is_a_part_of_the_machine() {
        let (host, budget) = (describe(), default_memory_budget(true));
        assert!(0 < resident_bytes() && 0 < budget && budget < host.memory_bytes);
    }
}
