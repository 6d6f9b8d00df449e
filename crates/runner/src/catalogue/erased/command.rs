//! The algorithm `command`: somebody else's program, whose every path is replayed.

use std::path::{self, PathBuf};

use halfway_algorithms::{Guarantee, Limit, Limits, Reads};
use halfway_graphs::Cost;
use tempfile::TempDir;

use super::answer::{Answer, AnySearch, Detail, Ending, RunnableInstance, WithTables};
use super::benchmark_context::BenchmarkContext;
use super::loaded_graph::LoadedGraph;
use super::watch::Replayed;
use crate::catalogue::entries::entry::{AlgorithmEntry, InstanceFacts};
use crate::catalogue::entries::export::Export;
use crate::catalogue::entries::instance_set::InstanceSet;
use crate::catalogue::entries::preparation::Preparation;
use crate::catalogue::entries::refusal::Refusal;
use crate::catalogue::parameters::arguments::Arguments;
use crate::catalogue::parameters::parameter::{Optional, Parameter};
use crate::error::{AtPath, Result};
use crate::outside::{Claim, Guard, Pool, Program, Reply, Request, SolverFiles, Verdict};

pub(crate) const COMMAND_NAME: &str = "command";

pub(crate) const COMMAND: AlgorithmEntry<Command> = AlgorithmEntry::new(
    COMMAND_NAME,
    "an outside program, which needs --allow-commands",
    &[&RUN, &GUARANTEE, &DEPENDS_ON, &WARM_UP],
    Command::new,
);

const RUN: Parameter<Vec<String>> = Parameter::texts("run", "the program and its arguments");
const GUARANTEE: Optional<Vec<f64>> = Parameter::numbers(
    "guarantee",
    "[α, β], if its paths cost up to α × optimum + β",
    0.0..=1e9,
)
.optional();
const DEPENDS_ON: Optional<Vec<String>> = Parameter::texts(
    "depends_on",
    "more files, or patterns, whose change repeats its runs",
)
.optional();
const WARM_UP: Parameter<bool> = Parameter::flag(
    "warm_up",
    "a new process first gets an untimed request from the goal to itself",
);

/// The greatest α, and the parts of 1 in which it is kept.
const MOST_ALPHA: f64 = 4000.0;
const ALPHA_PARTS: u32 = 1_000_000;

/// What a config says of a program, besides where it is.
pub(crate) struct Command {
    guarantee: Guarantee,
    warms_up: bool,
}

impl Command {
    fn new(given: &Arguments, facts: &InstanceFacts) -> Result<Self> {
        if given.get(&RUN).first().is_none_or(String::is_empty) {
            return Err(given.error(&RUN, "`run` must begin with a program"));
        }
        let guarantee = match given.get(&GUARANTEE).as_deref() {
            None => Guarantee::OPTIMAL,
            Some(&[alpha, beta]) if (1.0..=MOST_ALPHA).contains(&alpha) => {
                let numerator = (alpha * f64::from(ALPHA_PARTS)).round() as u32;
                let slack = (beta * facts.scale as f64).round() as Cost;
                Guarantee::multiplicative(numerator, ALPHA_PARTS).plus(slack)
            }
            Some(_) => {
                let form = format!("`guarantee` is [α, β], with α from 1 to {MOST_ALPHA}");
                return Err(given.error(&GUARANTEE, form));
            }
        };
        Ok(Self {
            guarantee,
            warms_up: given.get(&WARM_UP),
        })
    }
}

/// The refusal of a config that would start a program without leave.
pub(crate) fn not_allowed(given: &Arguments) -> crate::Error {
    let message = "this starts an outside program; if you trust it, add --allow-commands";
    given.error(&RUN, message)
}

fn program(given: &Arguments) -> Result<Program> {
    let words = given.get(&RUN);
    let program = Program::find(&words[0], &words[1..], &given.folder()?);
    program.map_err(|fault| given.error(&RUN, fault))
}

/// Refuses a program that is not there, and a `depends_on` that matches nothing.
pub(crate) fn check(given: &Arguments) -> Result<()> {
    program(given).and_then(|_| listed_files(given)).map(drop)
}

/// The files on which the program's answers depend.
pub(crate) fn files(given: &Arguments) -> Result<SolverFiles> {
    SolverFiles::read(&program(given)?, listed_files(given)?)
}

fn listed_files(given: &Arguments) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let folder = glob::Pattern::escape(&given.folder()?.to_string_lossy());
    for pattern in given.get(&DEPENDS_ON).unwrap_or_default() {
        let found = glob::glob(&PathBuf::from(&folder).join(&pattern).to_string_lossy());
        let found = found.map_err(|fault| given.error(&DEPENDS_ON, fault.msg))?;
        let before = files.len();
        files.extend(found.flatten().filter(|file| file.is_file()));
        if files.len() == before {
            let fault = format!("no file matches `{pattern}`; all in a folder are `FOLDER/**/*`");
            return Err(given.error(&DEPENDS_ON, fault));
        }
    }
    Ok(files)
}

/// Writes the graph of `set` for the program, which is started when it is first asked.
pub(crate) fn prepare<'a>(
    [given, heuristic]: [&Arguments; 2],
    context: BenchmarkContext<'_>,
    (set, graph): (&'a InstanceSet, &'a dyn LoadedGraph),
    facts: &InstanceFacts,
    work: &Preparation<'_>,
) -> Result<Box<dyn WithTables + 'a>> {
    let scratch = &facts.scratch;
    let folder = path::absolute(scratch).and_then(|scratch| {
        std::fs::create_dir_all(&scratch)?;
        let folder = TempDir::with_prefix_in("halfway-graph-", scratch)?;
        Ok((Guard::of_folder(folder.path())?, folder))
    });
    let folder = folder.at(scratch)?;
    let path = folder.1.path();
    let files = &mut Export::new(path, "graph");
    Ok(Box::new(Served {
        request: context.request(heuristic, graph, files, path)?,
        pool: Pool::new(program(given)?, work.budget.clone()),
        set,
        graph,
        _folder: folder,
    }))
}

/// A graph, with the programs that answer its instances.
struct Served<'a> {
    set: &'a InstanceSet,
    graph: &'a dyn LoadedGraph,
    request: Request,
    pool: Pool,
    /// It holds the graph's files, and so is dropped after the pool.
    _folder: (Guard, TempDir),
}

impl WithTables for Served<'_> {
    fn instance(&self, index: usize, _: &[Reads]) -> Box<dyn RunnableInstance + '_> {
        Box::new((self, index))
    }
}

impl RunnableInstance for (&Served<'_>, usize) {
    fn solve(
        &self,
        search: &AnySearch,
        limits: &Limits,
        detail: Detail,
    ) -> Result<Answer, Refusal> {
        let ((served, index), command) = (*self, search.downcast::<Command>());
        let mut request = served.request.clone().under(limits);
        request.instance.clone_from(&served.set.infos[index].id);
        [request.start, request.goal] = served.graph.ends(index);
        let line = request.to_string();
        let warm_up = command.warms_up.then(|| {
            request.start.clone_from(&request.goal);
            "warm-up".clone_into(&mut request.instance);
            request.to_string()
        });
        let judge = |reply: Reply| {
            let (ending, replayed) = match &reply.claim {
                Claim::Path(states) => {
                    let replayed = served.graph.replay(index, states, detail)?;
                    (Ending::Solved(replayed.cost), replayed)
                }
                Claim::Unreachable => (Ending::Unreachable, Replayed::default()),
                Claim::Stopped(limit) => (Ending::Stopped(*limit), Replayed::default()),
            };
            let expanded = reply.counts.expanded;
            if limits.expansions.is_some_and(|most| expanded > Some(most)) {
                let ending = Ending::Stopped(Limit::Expansions);
                return Ok((ending, reply, Replayed::default()));
            }
            Ok((ending, reply, replayed))
        };
        let (verdict, elapsed) = (served.pool).ask(&line, warm_up.as_deref(), limits, judge)?;
        let unanswered = |ending| (ending, Reply::bare(Claim::Unreachable), Replayed::default());
        let (ending, reply, replayed) = match verdict {
            Verdict::Accepted(judged) => judged,
            Verdict::Stopped(limit) => unanswered(Ending::Stopped(limit)),
            Verdict::Faulty(fault) => unanswered(Ending::Faulty(fault)),
        };
        Ok(Answer {
            ending,
            scale: served.graph.scale(),
            guarantee: command.guarantee,
            counts: reply.counts,
            first_incumbent: None,
            elapsed,
            processor_time: reply.processor_time,
            peak_bytes: reply.peak_bytes,
            path: replayed.path,
            artefacts: replayed.artefacts,
            playback: None,
        })
    }

    fn can_be_watched(&self) -> bool {
        false
    }
}
