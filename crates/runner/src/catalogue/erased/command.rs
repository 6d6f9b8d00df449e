//! The algorithm `command`: somebody else's program, whose every path is replayed.

use std::path::{self, PathBuf};
use std::time::Duration;

use halfway_algorithms::{Guarantee, Limit, Limits, Reads};
use halfway_graphs::MemoryBudget;
use tempfile::TempDir;

use super::answer::{Answer, AnySearch, Detail, Ending, RunnableInstance, WithTables};
use super::benchmark_context::BenchmarkContext;
use super::loaded_graph::LoadedGraph;
use super::replay::Replayed;
use crate::catalogue::entries::entry::{AlgorithmEntry, InstanceFacts};
use crate::catalogue::entries::export::Export;
use crate::catalogue::entries::instance_set::InstanceSet;
use crate::catalogue::entries::preparation::Preparation;
use crate::catalogue::entries::refusal::Refusal;
use crate::catalogue::parameters::arguments::Arguments;
use crate::catalogue::parameters::guarantee::{GUARANTEE, stated_guarantee};
use crate::catalogue::parameters::parameter::{Optional, Parameter};
use crate::error::{AtPath, Result};
use crate::outside::{
    Claim, Figures, Guard, Pool, Program, Reply, Request, Response, SolverFiles, WarmUp,
};

pub(crate) const COMMAND_NAME: &str = "command";

pub(crate) const COMMAND: AlgorithmEntry<Command> = AlgorithmEntry::new(
    COMMAND_NAME,
    "an outside program, which needs --allow-commands",
    &[&RUN, &GUARANTEE, &DEPENDS_ON, &WARM_UP],
    Command::new,
);

const RUN: Parameter<Vec<String>> = Parameter::texts("run", "the program and its arguments");
const DEPENDS_ON: Optional<Vec<String>> = Parameter::texts(
    "depends_on",
    "more files, or patterns, whose change repeats its runs",
)
.optional();
const WARM_UP: Parameter<bool> = Parameter::flag(
    "warm_up",
    "a new process first gets an untimed request from the goal to itself",
)
.default(true);

/// A warm-up may take this much longer than the time limit of a run.
const START_UP_TIME: Duration = Duration::from_secs(10);

/// The time limit of a warm-up that the config does not ask for, where runs have none. A program
/// may never end on a query that it was not written for.
const UNASKED_WARM_UP_TIME: Duration = Duration::from_secs(30);

/// What a config says of a program, besides where it is.
pub(crate) struct Command {
    guarantee: Guarantee,
    warms_up: bool,
    /// The time limit of a warm-up where runs have none.
    warm_up_time: Option<Duration>,
}

impl Command {
    fn new(given: &Arguments, facts: &InstanceFacts) -> Result<Self> {
        if given.get(&RUN).first().is_none_or(String::is_empty) {
            return Err(given.error(&RUN, "`run` must begin with a program"));
        }
        Ok(Self {
            guarantee: stated_guarantee(given, facts)?.unwrap_or(Guarantee::OPTIMAL),
            warms_up: given.get(&WARM_UP),
            warm_up_time: (!given.is_given(&WARM_UP)).then_some(UNASKED_WARM_UP_TIME),
        })
    }
}

/// The refusal of a config that would start a program without `--allow-commands`.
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
    let files = &mut Export::open(path)?;
    Ok(Box::new(Served {
        request: context.request(heuristic, graph, files, path)?,
        pool: Pool::new(program(given)?, work.budget.clone()),
        budget: work.budget.clone(),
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
    budget: MemoryBudget,
    /// It holds the graph's files, and so is dropped after the pool.
    _folder: (Guard, TempDir),
}

impl Served<'_> {
    /// Checks the answer to the instance at `index`.
    fn judge(
        &self,
        index: usize,
        Reply { claim, figures }: Reply<'_>,
        limits: &Limits,
        detail: Detail,
    ) -> Result<(Ending, Figures, Replayed), String> {
        let mut replayed = Replayed::default();
        let ending = match claim {
            Claim::Path(states) => {
                let bytes = (states.count * self.graph.bytes_per_state()) as u64;
                if let Ok(_held) = self.budget.reserve("a path", bytes) {
                    replayed = self.graph.replay(index, states, detail)?;
                    Ending::Solved(replayed.cost)
                } else {
                    Ending::Stopped(Limit::SharedMemory)
                }
            }
            Claim::Unreachable => {
                match self.graph.has_path(index, &self.budget, &limits.cancel) {
                    Some(false) => Ending::Unreachable,
                    Some(true) => return Err("it found no path, but there is one".to_owned()),
                    None => return Err(
                        "it found no path, and the graph is too large for halfway to confirm that"
                            .to_owned(),
                    ),
                }
            }
            Claim::GaveUp => Ending::GaveUp,
            Claim::Stopped(limit) => Ending::Stopped(limit),
        };
        if (limits.expansions).is_some_and(|most| figures.counts.expanded > Some(most)) {
            return Ok((
                Ending::Stopped(Limit::Expansions),
                figures,
                Replayed::default(),
            ));
        }
        Ok((ending, figures, replayed))
    }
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
            let mut limits = limits.clone();
            let time = limits.time.map(|time| time.saturating_add(START_UP_TIME));
            limits.time = time.or(command.warm_up_time);
            let request = request.to_string();
            WarmUp { request, limits }
        });
        let judge = |reply: Reply<'_>| served.judge(index, reply, limits, detail);
        let (response, elapsed) = (served.pool).ask(&line, warm_up.as_ref(), limits, judge)?;
        let unanswered = |ending| (ending, Figures::NONE, Replayed::default());
        let (ending, figures, replayed) = match response {
            Response::Accepted(judged) => judged,
            Response::Stopped(limit) => unanswered(Ending::Stopped(limit)),
            Response::Faulty(fault) => unanswered(Ending::Faulty(fault)),
        };
        let mut answer = Answer::new(ending, served.graph.scale(), command.guarantee);
        let record = &mut answer.record;
        (record.counts, record.peak_bytes) = (figures.counts, figures.peak_bytes);
        record.counters = figures.counters;
        record.nanoseconds = elapsed.as_nanos() as u64;
        record.processor_nanoseconds = figures.processor_time.map(|time| time.as_nanos() as u64);
        record.artefacts =
            (replayed.artefacts.picture.is_some()).then(|| Box::new(replayed.artefacts));
        answer.path = replayed.path;
        Ok(answer)
    }

    fn can_be_watched(&self) -> bool {
        false
    }
}
