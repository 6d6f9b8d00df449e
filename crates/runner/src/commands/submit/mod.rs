//! `halfway submit`: an experiment as a Slurm job array, and a job that reports on it.

mod job;
mod slurm;

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};

use super::exit_status::ExitStatus;
use super::options::Options;
use crate::Harness;
use crate::commands::terminal;
use crate::error::{AtPath, Error, Result};
use crate::wording::counted;
use job::{Job, log_pattern, shell_word};

/// Run an experiment as a Slurm job array, then write its report. A second call resumes
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Each task asks for --jobs cores (one by default) and for --memory.

Examples:
  halfway submit experiment.toml --shards 8 --dry-run
  halfway submit experiment.toml --shards 64 --time 2:00:00 --memory 16GiB --partition long
  halfway submit experiment.toml --shards 64 --sbatch=--account=search --sbatch=--exclusive")]
pub(super) struct Submit {
    /// A config file, or a name from `halfway list experiments`
    #[arg(value_name = "CONFIG")]
    config: PathBuf,
    /// How many tasks share the instances
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=slurm::MAX_ARRAY_SIZE.into()))]
    shards: u32,
    /// The most tasks that run at one time
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    at_once: Option<u32>,
    /// The time limit of each task, as Slurm writes it: 90 (minutes), 1:30:00 or 2-00:00:00
    #[arg(long, value_parser = slurm::parse_time)]
    time: Option<String>,
    /// The partition, or several with commas between them
    #[arg(long, value_name = "NAME")]
    partition: Option<String>,
    /// One more option for sbatch, such as --sbatch=--account=search. May be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true, value_parser = slurm::parse_option)]
    sbatch: Vec<String>,
    /// Print the script, and neither submit nor write anything
    #[arg(long)]
    dry_run: bool,
}

impl Submit {
    pub(super) fn run(
        &self,
        harness: &Harness,
        options: &Options,
        program: &[OsString],
    ) -> Result<ExitStatus> {
        // Planning reads every input, so that a mistake shows now and not after a day in the queue.
        let experiment = harness.load(&self.config)?;
        let plan = harness.plan_shards(&experiment, self.shards)?;
        let name = experiment.name();
        let folder = absolute(&harness.out().join(name))?;
        let logs = format!("{folder}/logs");
        let program = &this_program(program)?;
        let array = self.array_job(name, &logs, program, harness, options)?;
        let report = self.report_job(name, &folder, &logs, program, options)?;
        if self.dry_run {
            terminal::print(array.script());
            terminal::print("# This job follows, with --dependency=afterany on the array:\n#");
            for line in report.script().lines() {
                terminal::print(format!("#   {line}").trim_end());
            }
            return Ok(ExitStatus::Passed);
        }

        // Another cluster has limits of its own.
        if !self.gives("clusters") && std::env::var_os("SBATCH_CLUSTERS").is_none() {
            slurm::check_array_size(self.shards)?;
        }
        harness.store_plan(&experiment, &plan)?;
        // Slurm does not make the folder of a log, and a job without one fails without a word.
        std::fs::create_dir_all(&logs).at(logs.as_ref())?;
        let quoted = shell_word(&folder)?;
        let array_id = slurm::submit(&array, None)?;
        let tasks = counted(self.shards as usize, "task");
        terminal::print(format_args!("Job {array_id} runs {name} in {tasks}."));
        let report_id = slurm::submit(&report, Some(&array_id)).inspect_err(|_| {
            terminal::note(format_args!(
                "note: the tasks are queued; when they end, run: halfway report {quoted}"
            ));
        })?;
        terminal::print(format_args!(
            "Job {report_id} then writes {folder}/report.html.\nThe logs go to {logs}."
        ));
        Ok(ExitStatus::Passed)
    }

    fn array_job(
        &self,
        name: &str,
        logs: &str,
        program: &str,
        harness: &Harness,
        options: &Options,
    ) -> Result<Job> {
        let (last, cores) = (self.shards - 1, options.jobs.or(self.cores()).unwrap_or(1));
        let at_once = self
            .at_once
            .map_or(String::new(), |most| format!("%{most}"));
        let own = [
            format!("--job-name={name}"),
            format!("--array=0-{last}{at_once}"),
            format!("--output={}", log_pattern(logs, "%A_%a.log")?),
            format!("--cpus-per-task={cores}"),
        ];
        let config = if self.config.is_file() {
            absolute(&self.config)?
        } else {
            self.config.display().to_string()
        };
        let (config, count) = (shell_word(&config)?, self.shards);
        let command = format!(
            "{program} run {config} --jobs={cores} {}",
            run_flags(harness, options)?
        );
        let command = format!("{command} --shard=\"$SLURM_ARRAY_TASK_ID/{count}\"");
        Job::new(self.sbatch_options(own, options), command)
    }

    fn report_job(
        &self,
        name: &str,
        folder: &str,
        logs: &str,
        program: &str,
        options: &Options,
    ) -> Result<Job> {
        let own = [
            format!("--job-name={name}-report"),
            format!("--output={}", log_pattern(logs, "report-%j.log")?),
        ];
        let command = format!("{} report {} --jobs=1", program, shell_word(folder)?);
        let mut all = self.sbatch_options(own, options);
        all.retain(|option| !slurm::means(option, "cpus-per-task"));
        all.push("--cpus-per-task=1".to_owned());
        Job::new(all, command)
    }

    /// A job's `own` options, then those of both jobs. The user's come last, and so prevail.
    fn sbatch_options(&self, own: impl Into<Vec<String>>, options: &Options) -> Vec<String> {
        let mut all = own.into();
        all.extend(["--ntasks=1", "--requeue", "--open-mode=append"].map(str::to_owned));
        all.extend(self.time.iter().map(|time| format!("--time={time}")));
        let mebibytes = options.memory.map(|bytes| bytes.div_ceil(1 << 20));
        // sbatch takes only one way of asking for memory.
        let mebibytes =
            mebibytes.filter(|_| !self.gives("mem-per-cpu") && !self.gives("mem-per-gpu"));
        all.extend(mebibytes.map(|size| format!("--mem={size}M")));
        all.extend((self.partition.iter()).map(|name| format!("--partition={name}")));
        // `--quiet` would only hide the job's id, which halfway reads and nobody else sees.
        let own = self
            .sbatch
            .iter()
            .filter(|text| !slurm::means(text, "quiet"));
        all.extend(own.cloned());
        all
    }

    /// The cores that `--sbatch` asks for each task, if it does.
    fn cores(&self) -> Option<u16> {
        let option = self
            .sbatch
            .iter()
            .rfind(|text| slurm::means(text, "cpus-per-task"))?;
        option.split_once('=')?.1.parse().ok()
    }

    /// Whether `--sbatch` gives this option.
    fn gives(&self, option: &str) -> bool {
        self.sbatch.iter().any(|text| slurm::means(text, option))
    }
}

/// The flags of each task but `--jobs`, for a shell.
fn run_flags(harness: &Harness, options: &Options) -> Result<String> {
    // Each field is named, so that a new flag cannot be forgotten here.
    let Options {
        profile,
        seed,
        out: _,
        jobs: _,
        memory,
        data: _,
        cache,
        no_cache,
        scratch,
        allow_commands,
        offline,
    } = options;
    let mut flags = vec![format!("--profile={}", profile.name())];
    flags.extend(seed.map(|seed| format!("--seed={seed}")));
    flags.extend(memory.map(|bytes| format!("--memory={bytes}B")));
    for (name, folder) in [
        ("out", &Some(harness.out().to_owned())),
        ("data", &Some(harness.environment.data.clone())),
        ("cache", cache),
        ("scratch", scratch),
    ] {
        if let Some(folder) = folder {
            flags.push(format!("--{name}={}", shell_word(&absolute(folder)?)?));
        }
    }
    for (name, &is_set) in [
        ("offline", offline),
        ("no-cache", no_cache),
        ("allow-commands", allow_commands),
    ] {
        flags.extend(is_set.then(|| format!("--{name}")));
    }
    Ok(flags.join(" "))
}

/// The words that start halfway, or else the path of this binary, for a shell.
fn this_program(words: &[OsString]) -> Result<String> {
    if words.is_empty() {
        return shell_word(&absolute(&std::env::current_exe().at("halfway".as_ref())?)?);
    }
    let words = words.iter().map(|word| shell_word(&word.to_string_lossy()));
    Ok(words.collect::<Result<Vec<_>>>()?.join(" "))
}

fn absolute(path: &Path) -> Result<String> {
    let absolute = path::absolute(path).at(path)?.into_os_string();
    absolute.into_string().map_err(|_| {
        let path = path.display();
        Error::input(format!("{path}: a job script needs a path in UTF-8"))
    })
}
