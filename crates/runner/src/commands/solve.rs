//! `halfway solve`.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfway_graphs::Seed;
use halfway_report::{Record, Status, Wanted};

use super::exit_status::ExitStatus;
use super::options::Options;

use crate::catalogue::{
    Answer, BenchmarkContext, Catalogue, Detail, InstanceFacts, InstanceSource, Preparation,
    Refusal,
};
use crate::error::{Error, Result, guarded, write_file};
use crate::experiment::BenchmarkSetup;
use crate::plan::{InstanceIndex, Loaded, Loader};
use crate::results::{check_stated, cost_text};
use crate::{execute, host, terminal};

/// Answer one query: its cost, path and counts
#[derive(Debug, clap::Args)]
#[command(after_help = "\
A domain, heuristic or algorithm is NAME or NAME:KEY=VALUE,KEY=VALUE, as `halfway list` shows them.

Examples:
  halfway solve --domain pancake:size=6 --start '3 0 5 1 4 2'
  halfway solve --domain hanoi:disks=12 --heuristic 'pdb:split=[10,2]' --instances set=siag2023 --id 7
  halfway solve --domain grid:width=80,height=60 --algorithm bae --draw bae.html
  halfway solve --domain road:graph=roads.csv,coordinates=towns.csv --start Leeds --goal Hull --draw way.svg
  halfway solve --domain tiles --instances file=boards.txt --goal blank-last")]
pub(super) struct Solve {
    /// The domain and its parameters
    #[arg(long)]
    domain: String,
    /// [default: the domain's first]
    #[arg(long)]
    heuristic: Option<String>,
    /// The algorithm and its parameters
    #[arg(long, default_value = "astar")]
    algorithm: String,
    /// The start: a puzzle as in its instance files, a cell as X,Y, or a node's name
    #[arg(long, value_name = "STATE", conflicts_with_all = ["instances", "id"])]
    start: Option<String>,
    /// The goal, written likewise. A puzzle needs none; tiles also take blank-last
    #[arg(long, value_name = "STATE")]
    goal: Option<String>,
    /// In place of --start, an instance of random=N, file=PATH or set=NAME
    #[arg(long, default_value = "random=1")]
    instances: String,
    /// Which of the instances [default: the first]
    #[arg(long)]
    id: Option<String>,
    /// The seed of whatever is generated
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// As in a config: seconds=10,memory=1GiB,expansions=1000000
    #[arg(long)]
    limits: Option<String>,
    /// Picture what was searched, in a .png or .svg file, or play it back in an .html file
    #[arg(long, value_name = "FILE")]
    draw: Option<PathBuf>,
}

impl Solve {
    pub(super) fn run(&self, options: &Options, catalogue: &Arc<Catalogue>) -> Result<ExitStatus> {
        let format = self.draw.as_deref().map(Format::of).transpose()?;
        let setup = self.setup(catalogue)?;
        options.permit(&setup)?;
        let [algorithm] = &setup.algorithms[..] else {
            return Err(Error::input(
                "--algorithm must give one algorithm, not a list",
            ));
        };
        let total = options.memory_budget();
        let mut loader = Loader::new(options.data_folder(), total);
        let loaded = loader.load(&setup)?;
        for note in &loaded.load_notes.notes {
            terminal::note(format_args!("note: {note}"));
        }
        let at = self.index(loaded)?;
        loaded.check(at)?;
        let (method, set) = (&algorithm.method, &loaded.sets[at.set]);
        method.check(set)?;
        let budget = host::budget_from_now(total);
        let (graph, _held) = set.open(&budget)?;
        let facts = InstanceFacts {
            scale: graph.scale(),
            known_cost: None,
            scratch: options.scratch_folder(),
        };
        let bar = terminal::progress_bar(1).with_prefix("building tables");
        let progress = |done, steps| {
            bar.set_length(steps);
            bar.set_position(done);
        };
        let search = method.build(&facts)?;
        let mut build = halfway_heuristics::BuildOptions::default();
        (build.seed, build.cache) = (setup.seed, options.cache());
        (build.budget, build.progress) = (budget.clone(), &progress);
        build.threads = rayon::current_num_threads();
        let preparation = Preparation::new(build, search.reads);
        let context = BenchmarkContext {
            label: setup.domain.name(),
            domain: &setup.domain,
            load_notes: &loaded.load_notes,
        };
        let tables = method.prepare(context, set, &*graph, &facts, &preparation);
        bar.finish_and_clear();
        let tables = match tables {
            Ok(tables) => tables,
            Err(refusal) => return refused(&algorithm.label, refusal),
        };

        let bytes = tables.instance_bytes(at.index, &[search.reads]);
        host::check_room(total, "the tables of one query", bytes)?;
        let instance = tables.instance(at.index, &[search.reads]);
        let memory = host::budget_from_now(total).remainder();
        let limits = execute::limits(algorithm.limits, &memory);
        let mut wanted = Wanted::default();
        wanted.picture = matches!(format, Some(Format::Png | Format::Svg));
        let playback = format == Some(Format::Html);
        let detail = Detail {
            path: true,
            playback,
            wanted,
        };
        let answer = match guarded(|| instance.solve(&search, &limits, detail)) {
            Ok(Ok(answer)) => answer,
            Ok(Err(refusal)) => return refused(&algorithm.label, refusal),
            Err(panic) => {
                terminal::print(format_args!("status  error: {panic}"));
                return Ok(ExitStatus::Failed);
            }
        };
        let mut record = execute::record(&answer);
        check_stated(&mut record, set.infos[at.index].stated.as_ref());
        let heuristic = (method.entry.takes_heuristic())
            .then(|| loaded.load_notes.describe_heuristic(&method.heuristic));
        let [_, goal] = graph.ends(at.index);
        terminal::print(describe(&record, &answer, goal, heuristic));
        if let (Status::Unreachable, Some(cause)) =
            (record.status, &loaded.load_notes.missing_paths)
        {
            terminal::note(format_args!("note: {cause}"));
        }
        if let Some((file, format)) = self.draw.as_ref().zip(format) {
            let bytes = format.draw(&answer, &title(&algorithm.label, &record))?;
            write_file(file, |out| out.write_all(&bytes))?;
        }
        Ok(ExitStatus::passed_if(record.status != Status::Error))
    }

    fn setup(&self, catalogue: &Arc<Catalogue>) -> Result<BenchmarkSetup> {
        let flags = [
            ("domain", Some(&self.domain)),
            ("heuristic", self.heuristic.as_ref()),
            ("algorithm", Some(&self.algorithm)),
            ("instances", Some(&self.instances)),
            ("limits", self.limits.as_ref()),
        ];
        let flags = flags
            .iter()
            .filter_map(|&(flag, text)| Some((flag, &**text?)));
        let mut flags: Vec<_> = flags.collect();
        let mut setup = BenchmarkSetup::from_flags(&flags, Seed(self.seed), catalogue)?;
        match &self.goal {
            // A puzzle's goal belongs to the domain, and so holds for any instances.
            Some(goal) if setup.domain.takes("goal") => {
                flags.push(("goal", goal));
                setup = BenchmarkSetup::from_flags(&flags, Seed(self.seed), catalogue)?;
            }
            Some(_) if self.start.is_none() => {
                return Err(Error::input("in this domain --goal needs --start"));
            }
            _ => {}
        }
        if let Some(start) = self.start.clone() {
            let goal = self.goal.clone();
            setup.instances = InstanceSource::Typed { start, goal };
        }
        Ok(setup)
    }

    fn index(&self, loaded: &Loaded) -> Result<InstanceIndex> {
        let is_wanted = |at: &InstanceIndex| {
            let id = &loaded.sets[at.set].infos[at.index].id;
            self.id.as_ref().is_none_or(|wanted| wanted == id)
        };
        loaded.indices().into_iter().find(is_wanted).ok_or_else(|| {
            let id = self.id.as_deref().unwrap_or("0");
            Error::input(format!("`{}` has no instance `{id}`", self.instances))
        })
    }
}

fn refused(label: &str, refusal: Refusal) -> Result<ExitStatus> {
    match refusal {
        Refusal::Needs(need) => {
            terminal::print(format_args!("status  not_applicable: {label} needs {need}"));
            Ok(ExitStatus::Passed)
        }
        Refusal::Failed(error) => Err(error),
    }
}

/// The kinds of file that `--draw` writes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Png,
    Svg,
    Html,
}

impl Format {
    fn of(file: &Path) -> Result<Self> {
        let extension = file.extension().map(OsStr::to_ascii_lowercase);
        match extension.as_deref().and_then(OsStr::to_str) {
            Some("png") => Ok(Self::Png),
            Some("svg") => Ok(Self::Svg),
            Some("html") => Ok(Self::Html),
            _ => Err(Error::input(
                "--draw takes a file that ends in .png, .svg or .html",
            )),
        }
    }

    fn draw(self, answer: &Answer, title: &str) -> Result<Vec<u8>> {
        match (self, &answer.artefacts.picture, &answer.playback) {
            (Self::Png, Some(picture), _) => Ok(picture.to_png(title)),
            (Self::Svg, Some(picture), _) => Ok(picture.to_svg(title).into_bytes()),
            (Self::Html, _, Some(playback)) => {
                Ok(playback.to_html(title, answer.scale).into_bytes())
            }
            (Self::Html, ..) => Err(Error::input("--draw cannot watch this algorithm")),
            _ => Err(Error::input(
                "--draw needs a graph in a plane, such as a grid or a road map with coordinates; \
                 an .html file plays back a search on any graph",
            )),
        }
    }
}

/// "bae: 120 expanded", and what came of it unless that was a path.
fn title(label: &str, record: &Record) -> String {
    let ending = match record.status {
        Status::Solved => String::new(),
        Status::Unreachable => ", no path".to_owned(),
        status => format!(", {}", status.name()),
    };
    let count = (record.counts.expanded).map(|count| format!(": {count} expanded"));
    format!("{label}{}{ending}", count.unwrap_or_default())
}

/// A line for each column of `runs.csv` that has a value, what was asked, and the path.
fn describe(record: &Record, answer: &Answer, goal: String, heuristic: Option<String>) -> String {
    let path = &answer.path;
    let units = |cost| cost_text(record, cost);
    let guarantee = (record.guarantee)
        .map(|promise| format!("{} × optimum + {}", promise.alpha, units(promise.beta)));
    let count = |count: Option<u64>| count.map(|count| count.to_string());
    let fields = [
        ("status", Some(record.status.name().to_owned())),
        ("message", record.message.as_deref().map(str::to_owned)),
        ("cost", record.cost.map(units)),
        ("at most", guarantee),
        ("expanded", count(record.counts.expanded)),
        ("necessary", count(record.counts.necessary)),
        ("generated", count(record.counts.generated)),
        ("reopened", count(record.counts.reopened)),
        ("heuristic_calls", count(record.counts.heuristic_calls)),
        ("seconds", Some(format!("{:.6}", record.seconds()))),
        (
            "processor_seconds",
            answer
                .processor_time
                .map(|time| format!("{:.6}", time.as_secs_f64())),
        ),
        ("peak_bytes", count(record.peak_bytes)),
        ("heuristic", heuristic),
        ("goal", Some(goal)),
    ];
    let row = |(name, value): (&str, Option<String>)| Some(vec![name.to_owned(), value?]);
    let mut rows: Vec<Vec<String>> = fields.into_iter().filter_map(row).collect();
    // Puzzles read best one state a line; cells and junctions, all on one.
    let lines = if path.iter().any(|state| state.contains(' ')) {
        path.clone()
    } else {
        Vec::from_iter((!path.is_empty()).then(|| path.join(" ")))
    };
    for (index, line) in lines.into_iter().enumerate() {
        rows.push(vec![if index == 0 { "path" } else { "" }.to_owned(), line]);
    }
    terminal::columns(&rows, 2)
}
