//! `halfway submit`: an experiment as a Slurm job array, and a job that reports on it.

mod job;
mod slurm;

use std::path::{self, Path, PathBuf};
use std::sync::Arc;

use super::exit_status::ExitStatus;
use super::options::Options;
use crate::catalogue::Catalogue;
use crate::error::{AtPath, Error, Result};
use crate::plan::{Loader, Plan, Shard};
use crate::store::Store;
use crate::terminal::{self, counted};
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
    pub(super) fn run(&self, options: &Options, catalogue: &Arc<Catalogue>) -> Result<ExitStatus> {
        // Planning reads every input, so that a mistake shows now and not after a day in the queue.
        let experiment = options.open(&self.config, catalogue)?;
        let (name, profile) = (&experiment.name, options.profile.name());
        if experiment.benchmarks.is_empty() {
            let message = format!("the {profile} profile leaves out all of {name}");
            return Err(Error::input(message));
        }
        let mut plan = Plan::new(
            &experiment,
            &mut Loader::new(options.data_folder(), options.memory_budget()),
        )?;
        plan.shards = Some(self.shards);

        let folder = absolute(&options.out_folder().join(name))?;
        let logs = format!("{folder}/logs");
        let array = self.array_job(name, &logs, options)?;
        let report = self.report_job(name, &folder, &logs, options)?;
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
        self.prepare_folder(&Store::at(folder.clone().into()), &plan)?;
        // Slurm does not make the folder of a log, and a job without one fails without a word.
        std::fs::create_dir_all(&logs).at(logs.as_ref())?;
        let array_id = slurm::submit(&array, None)?;
        let tasks = counted(self.shards as usize, "task");
        terminal::print(format_args!("Job {array_id} runs {name} in {tasks}."));
        let report_id = slurm::submit(&report, Some(&array_id)).inspect_err(|_| {
            let folder = shell_word(&folder);
            terminal::note(format_args!(
                "note: the tasks are queued; when they end, run: halfway report {folder}"
            ));
        })?;
        terminal::print(format_args!(
            "Job {report_id} then writes {folder}/report.html.\nThe logs go to {logs}."
        ));
        Ok(ExitStatus::Passed)
    }

    /// Stores the plan, so that the report can name the missing shards even if no task starts.
    fn prepare_folder(&self, store: &Store, plan: &Plan) -> Result<()> {
        let (index, count) = (0, self.shards);
        let _claim = store.claim(Some(Shard { index, count }))?;
        store.write_plan(plan)
    }

    fn array_job(&self, name: &str, logs: &str, options: &Options) -> Result<Job> {
        let (last, cores) = (self.shards - 1, options.jobs.unwrap_or(1));
        let at_once = self
            .at_once
            .map_or(String::new(), |most| format!("%{most}"));
        let own = [
            format!("--job-name={name}"),
            format!("--array=0-{last}{at_once}"),
            format!("--output={}", log_pattern(logs, "%A_%a.log")?),
            format!("--cpus-per-task={cores}"),
        ];
        let mut arguments = vec![
            "run".to_owned(),
            if self.config.is_file() {
                absolute(&self.config)?
            } else {
                self.config.display().to_string()
            },
            format!("--profile={}", options.profile.name()),
            format!("--out={}", absolute(&options.out_folder())?),
            format!("--data={}", absolute(&options.data_folder())?),
            format!("--jobs={cores}"),
        ];
        arguments.extend(options.offline.then(|| "--offline".to_owned()));
        arguments.extend(options.no_cache.then(|| "--no-cache".to_owned()));
        arguments.extend((options.allow_commands).then(|| "--allow-commands".to_owned()));
        if let Some(cache) = &options.cache {
            arguments.push(format!("--cache={}", absolute(cache)?));
        }
        let (command, count) = (command_line(&arguments)?, self.shards);
        let command = format!("{command} --shard=\"$SLURM_ARRAY_TASK_ID/{count}\"");
        Job::new(self.sbatch_options(own, options), command)
    }

    fn report_job(&self, name: &str, folder: &str, logs: &str, options: &Options) -> Result<Job> {
        let own = [
            format!("--job-name={name}-report"),
            format!("--output={}", log_pattern(logs, "report-%j.log")?),
        ];
        let command = command_line(&["report", folder, "--jobs=1"].map(str::to_owned))?;
        Job::new(self.sbatch_options(own, options), command)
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

    /// Whether `--sbatch` gives this option.
    fn gives(&self, option: &str) -> bool {
        self.sbatch.iter().any(|text| slurm::means(text, option))
    }
}

/// This very binary with `arguments`, for a shell.
fn command_line(arguments: &[String]) -> Result<String> {
    let binary = std::env::current_exe().at("halfway".as_ref())?;
    let mut words = vec![shell_word(&absolute(&binary)?)];
    words.extend(arguments.iter().map(|argument| shell_word(argument)));
    Ok(words.join(" "))
}

fn absolute(path: &Path) -> Result<String> {
    let absolute = path::absolute(path).at(path)?.into_os_string();
    absolute.into_string().map_err(|_| {
        let path = path.display();
        Error::input(format!("{path}: a job script needs a path in UTF-8"))
    })
}
