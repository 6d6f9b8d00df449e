//! Slurm's commands, and what their manuals say of their arguments.

use std::io::{self, Seek, Write};
use std::process::{Command, Output, Stdio};

use super::job::Job;
use crate::error::{Error, Result};

/// The highest `MaxArraySize` that slurm.conf(5) allows. Its default is 1001.
pub(super) const MAX_ARRAY_SIZE: u32 = 4_000_001;

/// Checks the forms of sbatch(1): `M`, `M:S`, `H:M:S`, `D-H`, `D-H:M` and `D-H:M:S`.
pub(super) fn parse_time(text: &str) -> Result<String, &'static str> {
    let (days, clock) = text.split_once('-').unwrap_or(("0", text));
    let is_number = |part: &str| part.parse::<u32>().is_ok() && !part.starts_with('+');
    if is_number(days) && clock.split(':').count() <= 3 && clock.split(':').all(is_number) {
        return Ok(text.to_owned());
    }
    Err("expected minutes, such as 90, or HOURS:MM:SS, or DAYS-HH:MM:SS")
}

/// Takes `--name` or `--name=value`, unless it would undo the way in which the jobs fit together.
pub(super) fn parse_option(text: &str) -> Result<String, &'static str> {
    let name = text.split('=').next().unwrap_or_default();
    let is_name = |name: &&str| {
        let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '-';
        !name.is_empty() && name.chars().all(is_letter)
    };
    match name.strip_prefix("--").filter(is_name) {
        None => Err("expected one long option, such as --account=search"),
        Some("array" | "dependency" | "wrap") => Err("halfway sets this itself"),
        Some(_) => Ok(text.to_owned()),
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

/// Queues `job`, to start once the job `after` has ended in any way. Returns its id.
pub(super) fn submit(job: &Job, after: Option<u64>) -> Result<u64> {
    let output = sbatch(job, after).map_err(|cause| {
        Error::input(format!(
            "cannot run sbatch: {cause}\nsubmit from a node that has Slurm; --dry-run prints the script"
        ))
    })?;
    if !output.status.success() {
        let status = output.status;
        return Err(Error::input(format!("sbatch refused the job ({status})")));
    }
    // The answer is `ID` or `ID;CLUSTER`. Some indices' wrappers print more around it.
    let answer = String::from_utf8_lossy(&output.stdout);
    let id = |line: &str| line.split(';').next()?.trim().parse().ok();
    (answer.lines().rev().find_map(id))
        .ok_or_else(|| Error::input(format!("sbatch gave no job id, but {answer:?}")))
}

fn sbatch(job: &Job, after: Option<u64>) -> io::Result<Output> {
    let mut script = tempfile::tempfile()?;
    script.write_all(job.script().as_bytes())?;
    script.rewind()?;
    Command::new("sbatch")
        .arg("--parsable")
        // The script has these too, but variables such as SBATCH_PARTITION would override it.
        .args(job.options())
        .args(after.map(|id| format!("--dependency=afterany:{id}")))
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
        for time in ["90", "5:30", "1:30:00", "2-12", "2-12:30", "2-12:30:00"] {
            assert_eq!(parse_time(time).as_deref(), Ok(time));
        }
        for time in ["", "2h", "-5", "1.5", "1:2:3:4", "1-2-3", "1:", "+1"] {
            assert!(parse_time(time).is_err(), "{time}");
        }
    }
}
