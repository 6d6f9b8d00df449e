//! Slurm's commands, and what their manuals say of their arguments.

use std::fmt;
use std::io::{self, Seek, Write};
use std::process::{Command, Output, Stdio};

use super::job::Job;
use crate::error::{Error, Result};

/// The highest `MaxArraySize` that slurm.conf(5) allows. Its default is 1001.
pub(super) const MAX_ARRAY_SIZE: u32 = 4_000_001;

/// Checks the forms of sbatch(1): `M`, `M:S`, `H:M:S`, `D-H`, `D-H:M`, `D-H:M:S` and `UNLIMITED`.
pub(super) fn parse_time(text: &str) -> Result<String, &'static str> {
    if matches!(&*text.to_uppercase(), "UNLIMITED" | "INFINITE" | "-1") {
        return Ok(text.to_owned());
    }
    let (days, clock) = text.split_once('-').unwrap_or(("0", text));
    let is_number = |part: &str| part.parse::<u32>().is_ok() && !part.starts_with('+');
    if is_number(days) && clock.split(':').count() <= 3 && clock.split(':').all(is_number) {
        return Ok(text.to_owned());
    }
    Err("expected minutes, such as 90, or HOURS:MM:SS, DAYS-HH:MM:SS or UNLIMITED")
}

/// Takes `--name` or `--name=value`, unless it would undo the way in which the jobs fit together.
pub(super) fn parse_option(text: &str) -> Result<String, &'static str> {
    let name = name_of(text);
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '-';
    let is_any = |options: &[&str]| options.iter().any(|option| means(text, option));
    if name.is_empty() || !name.chars().all(is_letter) {
        Err("expected one long option, such as --account=search")
    } else if is_any(&["array", "dependency", "wrap"]) {
        Err("halfway sets this itself")
    } else if is_any(&["wait", "test-only", "help", "usage", "version"]) {
        Err("halfway needs sbatch to queue the job and answer at once")
    } else {
        Ok(text.to_owned())
    }
}

/// The name of a long option, or nothing if `text` is none.
fn name_of(text: &str) -> &str {
    let option = text.strip_prefix("--").unwrap_or_default();
    option.split('=').next().unwrap_or_default()
}

/// Whether sbatch, which takes any beginning of an option's name, may read `text` as `option`.
pub(super) fn means(text: &str, option: &str) -> bool {
    let name = name_of(text);
    // `--mem` is an option in its own right.
    option == name || (name != "mem" && option.starts_with(name))
}

/// A job in the queue.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Queued {
    id: u64,
    /// Where it went, if sbatch had a choice. Each cluster numbers its own jobs.
    cluster: Option<String>,
}

impl Queued {
    /// Reads `ID` or `ID;CLUSTER`. Some sites' wrappers print more around it.
    fn from_answer(answer: &str) -> Option<Self> {
        answer.lines().rev().find_map(|line| {
            let (id, cluster) = line.trim().split_once(';').unwrap_or((line.trim(), ""));
            Some(Self {
                id: id.parse().ok()?,
                cluster: (!cluster.is_empty()).then(|| cluster.to_owned()),
            })
        })
    }

    /// The options of a job that is to start once this one has ended in any way.
    fn options_to_follow(&self) -> impl Iterator<Item = String> {
        let cluster = self.cluster.iter().map(|name| format!("--clusters={name}"));
        cluster.chain([format!("--dependency=afterany:{}", self.id)])
    }
}

impl fmt::Display for Queued {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cluster {
            Some(cluster) => write!(out, "{} on {cluster}", self.id),
            None => write!(out, "{}", self.id),
        }
    }
}

/// Refuses an array that the cluster would, with the reason; sbatch only calls it invalid. If the
/// cluster does not tell its limit, sbatch has the last word.
pub(super) fn check_array_size(tasks: u32) -> Result<()> {
    let config = Command::new("scontrol").args(["show", "config"]).output();
    let config = config.map_or(Vec::new(), |output| output.stdout);
    match array_limit(&String::from_utf8_lossy(&config)) {
        Some((limit, setting)) if tasks > limit => Err(Error::input(format!(
            "--shards {tasks} is too many: this cluster's {setting} allows arrays of {limit} tasks"
        ))),
        _ => Ok(()),
    }
}

/// The most tasks in an array that counts from 0, and the setting that says so.
fn array_limit(config: &str) -> Option<(u32, &'static str)> {
    let value_of = |setting: &'static str| {
        let pairs = config.lines().filter_map(|line| line.split_once('='));
        let nested = pairs.clone().flat_map(|(_, list)| list.split(','));
        let mut pairs = pairs.chain(nested.filter_map(|item| item.split_once('=')));
        let (_, value) = pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case(setting))?;
        Some((value.trim().parse().ok()?, setting))
    };
    let settings = ["MaxArraySize", "max_array_tasks"];
    settings.into_iter().filter_map(value_of).min()
}

/// Queues `job`, to start once the job `after` has ended in any way.
pub(super) fn submit(job: &Job, after: Option<&Queued>) -> Result<Queued> {
    let output = sbatch(job, after).map_err(|cause| {
        Error::input(format!(
            "cannot run sbatch: {cause}\nsubmit from a node that has Slurm; --dry-run prints the script"
        ))
    })?;
    if !output.status.success() {
        let status = output.status;
        return Err(Error::input(format!("sbatch refused the job ({status})")));
    }
    let answer = String::from_utf8_lossy(&output.stdout);
    Queued::from_answer(&answer)
        .ok_or_else(|| Error::input(format!("sbatch gave no job id, but {answer:?}")))
}

fn sbatch(job: &Job, after: Option<&Queued>) -> io::Result<Output> {
    let mut script = tempfile::tempfile()?;
    script.write_all(job.script().as_bytes())?;
    script.rewind()?;
    Command::new("sbatch")
        .arg("--parsable")
        // The script has these too, but variables such as SBATCH_PARTITION would override it.
        .args(job.options())
        .args(after.into_iter().flat_map(Queued::options_to_follow))
        // From inside another job, a task would take that job's memory for its own.
        .env_remove("SLURM_MEM_PER_NODE")
        .env_remove("SLURM_MEM_PER_CPU")
        // These stand for options that `parse_option` refuses.
        .env_remove("SBATCH_ARRAY_INX")
        .env_remove("SBATCH_WAIT")
        .stdin(script)
        .stderr(Stdio::inherit())
        .output()
}

#[cfg(test)]
mod tests {
    use super::{array_limit, parse_time};

    #[test]
    fn the_lower_of_two_settings_limits_an_array() {
        let size = "MaxJobCount  = 10000\nMaxArraySize            = 1001\n";
        assert_eq!(array_limit(size), Some((1001, "MaxArraySize")));
        let both = format!("{size}SchedulerParameters = bf_continue,max_array_tasks=50,defer\n");
        assert_eq!(array_limit(&both), Some((50, "max_array_tasks")));
        assert_eq!(array_limit(""), None);
    }

    #[test]
    fn times_take_the_forms_of_the_manual() {
        for time in [
            "90",
            "5:30",
            "1:30:00",
            "2-12",
            "2-12:30",
            "2-12:30:00",
            "UNLIMITED",
            "infinite",
        ] {
            assert_eq!(parse_time(time).as_deref(), Ok(time));
        }
        for time in ["", "2h", "-5", "1.5", "1:2:3:4", "1-2-3", "1:", "+1"] {
            assert!(parse_time(time).is_err(), "{time}");
        }
    }
}
