//! The one place where a search meets a graph and a heuristic.

use std::any::Any;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::time::{Duration, Instant};

use halfway_algorithms::{Limits, Observer, Outcome, Problem, Reads, Search};
use halfway_graphs::{Direction, Query};
use halfway_heuristics::{Either, Zero};

use super::answer::{Answer, AnySearch, Detail, RunnableInstance, WithTables};
use super::loaded_graph::{Loaded, LoadedGraph};
use super::type_name::Type;
use super::watch;
use crate::catalogue::entries::domain::StateOf;
use crate::catalogue::entries::family::HeuristicFamily;
use crate::catalogue::entries::preparation::Preparation;
use crate::catalogue::entries::refusal::Refusal;
use crate::catalogue::parameters::arguments::Arguments;
use crate::error::Result;
use crate::host;

/// Tables of one query that state no size are timed if they take so much of the processor.
const LEAST_TIMED_WORK: Duration = Duration::from_millis(1);

type State<F> = StateOf<<F as HeuristicFamily>::Graph>;
type OrZero<'a, F> = Either<<F as HeuristicFamily>::ForQuery<'a>, Zero>;

/// One type of search, compiled for one family.
trait Compiled<F: HeuristicFamily>: Send + Sync {
    fn solve(
        &self,
        search: &AnySearch,
        problem: Problem<'_, F::Graph, OrZero<'_, F>>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<State<F>>>,
    ) -> Result<Outcome<State<F>>, Refusal>;
}

impl<A: Search + 'static, F: HeuristicFamily> Compiled<F> for PhantomData<fn(A)> {
    fn solve(
        &self,
        search: &AnySearch,
        problem: Problem<'_, F::Graph, OrZero<'_, F>>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<State<F>>>,
    ) -> Result<Outcome<State<F>>, Refusal> {
        Ok(search
            .downcast::<A>()
            .solve_with(problem, limits, observer)?)
    }
}

/// The compiled searches, by the types of the search and the family.
#[derive(Default)]
pub(crate) struct Pairs(HashMap<(Type, Type), Box<dyn Any + Send + Sync>>);

impl Pairs {
    /// Compiles `A` for `F`, in the crate that names both.
    pub(crate) fn insert<A: Search + 'static, F: HeuristicFamily>(&mut self) {
        let compiled: Box<dyn Compiled<F>> = Box::new(PhantomData::<fn(A)>);
        (self.0).insert((Type::of::<A>(), Type::of::<F>()), Box::new(compiled));
    }

    pub(crate) fn contains(&self, search: Type, family: Type) -> bool {
        self.0.contains_key(&(search, family))
    }

    fn get<F: HeuristicFamily>(&self, search: Type) -> Option<&dyn Compiled<F>> {
        let pair = self.0.get(&(search, Type::of::<F>()))?;
        Some(&**pair.downcast_ref::<Box<dyn Compiled<F>>>()?)
    }
}

/// Without arguments, the heuristic is `zero`.
type BuildTables = for<'a> fn(
    &'a dyn LoadedGraph,
    &'a Pairs,
    Option<&Arguments>,
    &Preparation<'_>,
) -> Result<Box<dyn WithTables + 'a>>;

/// A [`HeuristicFamily`] without its type. Its functions take only graphs of the type `graph`.
#[derive(Clone, Copy)]
pub(crate) struct AnyFamily {
    pub(crate) family: Type,
    pub(crate) graph: Type,
    pub(crate) check: fn(&dyn LoadedGraph, &Arguments) -> Result<()>,
    pub(crate) build: BuildTables,
}

impl AnyFamily {
    pub(crate) fn of<F: HeuristicFamily>() -> Self {
        Self {
            family: Type::of::<F>(),
            graph: Type::of::<F::Graph>(),
            check: |graph, given| F::check(typed::<F>(graph).domain.graph(), given),
            build: |graph, pairs, given, work| {
                let loaded = typed::<F>(graph);
                let graph = loaded.domain.graph();
                let build =
                    |given| F::check(graph, given).and_then(|()| F::build(graph, given, work));
                let tables = given.map(build).transpose()?;
                Ok(Box::new(WithHeuristic {
                    loaded,
                    pairs,
                    tables,
                }))
            },
        }
    }
}

fn typed<F: HeuristicFamily>(graph: &dyn LoadedGraph) -> &Loaded<F::Graph> {
    Loaded::of(graph).expect("a family is chosen by the type of its graph")
}

struct WithHeuristic<'a, F: HeuristicFamily> {
    loaded: &'a Loaded<F::Graph>,
    pairs: &'a Pairs,
    tables: Option<F>,
}

impl<F: HeuristicFamily> WithTables for WithHeuristic<'_, F> {
    fn instance(&self, index: usize, reads: &[Reads]) -> Box<dyn RunnableInstance + '_> {
        let query = self.loaded.queries[index];
        let mut table_times = Vec::new();
        let heuristic = self.tables.as_ref().map_or(Either::Right(Zero), |tables| {
            let graph = self.loaded.domain.graph();
            let (heuristic, time) = timed(false, || tables.for_query(graph, query));
            table_times.extend(time.map(|time| (None, time)));
            for direction in Direction::BOTH {
                if reads.iter().any(|each| each.includes(direction)) {
                    let has_tables = tables.query_bytes(graph, query, direction) > 0;
                    let ((), time) = timed(has_tables, || F::prepare(&heuristic, direction));
                    table_times.extend(time.map(|time| (Some(direction), time)));
                }
            }
            Either::Left(heuristic)
        });
        Box::new(Ready::<F> {
            loaded: self.loaded,
            pairs: self.pairs,
            heuristic,
            table_times,
            query,
        })
    }

    fn instance_bytes(&self, index: usize, reads: &[Reads]) -> u64 {
        let (graph, query) = (self.loaded.domain.graph(), self.loaded.queries[index]);
        let is_read = |&direction: &Direction| reads.iter().any(|each| each.includes(direction));
        let bytes = |direction| Some(self.tables.as_ref()?.query_bytes(graph, query, direction));
        Direction::BOTH
            .into_iter()
            .filter(is_read)
            .filter_map(bytes)
            .sum()
    }
}

/// Does `work`, and returns its time if it built tables.
fn timed<T>(has_tables: bool, work: impl FnOnce() -> T) -> (T, Option<Duration>) {
    let started = Instant::now();
    let (result, processor_time) = host::with_processor_time(1, work);
    let time = started.elapsed();
    let is_work = has_tables || processor_time.unwrap_or(time) >= LEAST_TIMED_WORK;
    (result, is_work.then_some(time))
}

struct Ready<'a, F: HeuristicFamily> {
    loaded: &'a Loaded<F::Graph>,
    pairs: &'a Pairs,
    heuristic: OrZero<'a, F>,
    /// What the query's own tables took, with the direction that they serve unless it is both.
    table_times: Vec<(Option<Direction>, Duration)>,
    query: Query<State<F>>,
}

impl<F: HeuristicFamily> RunnableInstance for Ready<'_, F> {
    fn solve(
        &self,
        search: &AnySearch,
        limits: &Limits,
        detail: Detail,
    ) -> Result<Answer, Refusal> {
        let compiled = self.pairs.get::<F>(search.kind);
        let compiled = compiled.ok_or_else(|| Refusal::Needs(search.made_for.to_owned()))?;
        let domain = &*self.loaded.domain;
        let problem = Problem::new(domain.graph(), &self.heuristic, self.query)
            .with_ties(search.ties)
            .with_threads(search.threads);
        let mut answer = watch::answer(
            domain,
            self.query,
            search.threads,
            limits,
            detail,
            |observer| compiled.solve(search, problem, limits, observer),
        )?;
        let read = self.table_times.iter().filter(|(direction, _)| {
            direction.map_or(search.reads != Reads::Nothing, |one| {
                search.reads.includes(one)
            })
        });
        let times = read.map(|(_, time)| time.as_nanos() as u64);
        answer.record.query_tables_nanoseconds = times.reduce(u64::saturating_add);
        Ok(answer)
    }
}
