//! `halfway data`.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;

use super::exit_status::ExitStatus;
use super::terminal;
use crate::Harness;
use crate::data::fetch::{MIRROR, Origin, Outcome};
use crate::data::folder::{self, Condition};
use crate::data::sets::{PublicFile, SETS, Set};
use crate::data::transport::Miss;
use crate::error::{Error, Result};
use crate::wording::counted;

/// How many faulty files of a set are named.
const MOST_NAMED: usize = 5;

/// List, download or verify the public data sets
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  halfway data list
  halfway data fetch dao new-york
  halfway data fetch --from /mnt/mirror --data ~/benchmarks
  halfway data verify")]
pub(crate) struct Data {
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, clap::Subcommand)]
enum Action {
    /// Show the sets, and which of them the data folder has
    List,
    /// Download the files that are missing. One that fails its checksum is set aside first
    Fetch {
        #[command(flatten)]
        choice: Choice,
        /// Copy from a folder or server that is laid out like a data folder
        #[arg(long, value_name = "DIR_OR_URL", env = MIRROR, hide_env_values = true)]
        from: Option<PathBuf>,
    },
    /// Test the files in the data folder against their checksums
    Verify(Choice),
}

#[derive(Debug, clap::Args)]
struct Choice {
    /// The sets [default: those that paper-tables uses; to verify, also any that are here]
    #[arg(value_name = "SET", value_parser = PossibleValuesParser::new(SETS.iter().map(|set| set.name)))]
    names: Vec<String>,
}

/// How a set stands after a command.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SetState {
    Complete,
    /// None of its files is there.
    Absent,
    Faulty,
}

impl Choice {
    /// The sets that are named, or else those that pass `by_default`.
    fn sets(&self, by_default: impl Fn(&Set) -> bool) -> Vec<&'static Set> {
        let chosen = |set: &&Set| match &self.names[..] {
            [] => by_default(set),
            names => names.iter().any(|name| name == set.name),
        };
        SETS.iter().filter(chosen).collect()
    }

    /// A folder or mirror need not have every set, but must have those that were named.
    fn exit_status(&self, states: &[SetState]) -> ExitStatus {
        let tolerated = |state: &SetState| match state {
            SetState::Complete => true,
            SetState::Absent => self.names.is_empty(),
            SetState::Faulty => false,
        };
        if states.contains(&SetState::Complete) && states.iter().all(tolerated) {
            ExitStatus::Passed
        } else {
            ExitStatus::Failed
        }
    }
}

impl Data {
    pub(crate) fn run(&self, harness: &Harness) -> Result<ExitStatus> {
        let folder = harness.environment.data.clone();
        let status = match &self.action {
            Action::List => {
                list(&folder);
                ExitStatus::Passed
            }
            Action::Fetch { choice, from } => {
                let origin = harness.origin(from.as_deref())?.ok_or_else(|| {
                    Error::input("--offline or HALFWAY_OFFLINE forbids downloads; `--from DIR` copies from a folder")
                })?;
                let sets = choice.sets(|set| set.is_usual);
                choice.exit_status(&fetch_sets(harness, &sets, &origin)?)
            }
            Action::Verify(choice) => {
                let states: Vec<_> = choice
                    .sets(|set| set.is_usual || count_here(&folder, set) > 0)
                    .iter()
                    .map(|set| verify(&folder, set))
                    .collect();
                choice.exit_status(&states)
            }
        };
        terminal::print(format_args!("The data folder is {}", folder.display()));
        Ok(status)
    }
}

fn list(folder: &Path) {
    let mut rows = vec![
        ["set", "here", "what", "credit", "unpacked"]
            .map(String::from)
            .to_vec(),
    ];
    for set in SETS.iter() {
        let files = set.files();
        let here = match count_here(folder, set) {
            0 if set.is_usual => "missing".to_owned(),
            0 => "on request".to_owned(),
            count if count == files.len() => "present".to_owned(),
            count => format!("{count} of {} files", files.len()),
        };
        let bytes = files.iter().map(|file| file.plain_bytes).sum();
        rows.push(vec![
            set.name.into(),
            here,
            set.what.clone(),
            set.credit.into(),
            indicatif::HumanBytes(bytes).to_string(),
        ]);
    }
    terminal::print(terminal::columns(&rows, 4));
}

/// How many of the set's files the folder has, sound or not.
fn count_here(folder: &Path, set: &Set) -> usize {
    let files = set.files().into_iter();
    files.filter_map(|file| folder::find(folder, file)).count()
}

fn verify(folder: &Path, set: &Set) -> SetState {
    let files = set.files();
    if count_here(folder, set) == 0 {
        terminal::print(format_args!("{}: missing", set.name));
        return SetState::Absent;
    }
    let fault = |file: &&PublicFile| match folder::inspect(folder, file) {
        Condition::Sound(_) => None,
        Condition::Missing => Some(format!(
            "{}: it is missing",
            folder.join(&file.name).display()
        )),
        Condition::Damaged(path, cause) => Some(format!("{}: {cause}", path.display())),
    };
    let faults: Vec<String> = files.iter().filter_map(fault).collect();
    let (sound, all) = (files.len() - faults.len(), counted(files.len(), "file"));
    terminal::print(format_args!("{}: {sound} of {all} ok", set.name));
    print_faults(&faults);
    if faults.is_empty() {
        SetState::Complete
    } else {
        SetState::Faulty
    }
}

fn fetch_sets(harness: &Harness, sets: &[&Set], origin: &Origin) -> Result<Vec<SetState>> {
    let files: Vec<_> = sets.iter().flat_map(|set| set.files()).collect();
    let fetched = harness.fetch(&files, origin)?;
    let mut outcomes = fetched.outcomes.iter();
    let print = |set: &&Set| {
        print_outcomes(
            set,
            &outcomes
                .by_ref()
                .take(set.files().len())
                .collect::<Vec<_>>(),
            origin,
        )
    };
    let states = sets.iter().map(print).collect();
    if let Some(faults) = fetched.host_faults() {
        terminal::note(format_args!("note: {faults}"));
    }
    Ok(states)
}

fn print_outcomes(set: &Set, outcomes: &[&Outcome], origin: &Origin) -> SetState {
    let (mut fetched, mut there, mut misses) = (0, 0, Vec::new());
    for outcome in outcomes {
        match outcome {
            Outcome::Fetched => fetched += 1,
            Outcome::Replaced(kept) => {
                fetched += 1;
                let kept = kept.display();
                terminal::note(format_args!(
                    "note: a file that failed its checksum is set aside as {kept}"
                ));
            }
            Outcome::AlreadyThere => there += 1,
            Outcome::Missed(each) => misses.extend(each),
        }
    }
    let all_absent = fetched + there == 0 && misses.iter().all(|(_, miss)| *miss == Miss::Absent);
    if all_absent && *origin != Origin::Published {
        terminal::print(format_args!("{}: not in the mirror", set.name));
        return SetState::Absent;
    }
    let (failed, fetched) = (outcomes.len() - fetched - there, counted(fetched, "file"));
    terminal::print(format_args!(
        "{}: {fetched} fetched, {there} already there, {failed} failed",
        set.name
    ));
    let fault = |(address, miss): &&(String, Miss)| match miss {
        Miss::Unreachable => None,
        Miss::Absent => Some(format!("{address}: there is no such file")),
        Miss::Faulty(cause) => Some(format!("{address}: {cause}")),
    };
    print_faults(&misses.iter().filter_map(fault).collect::<Vec<_>>());
    if failed == 0 {
        SetState::Complete
    } else {
        SetState::Faulty
    }
}

fn print_faults(faults: &[String]) {
    for fault in faults.iter().take(MOST_NAMED) {
        terminal::print(format_args!("  {fault}"));
    }
    if faults.len() > MOST_NAMED {
        terminal::print(format_args!("  and {} more", faults.len() - MOST_NAMED));
    }
}
