//! The one place where a search meets a graph and a heuristic.

use std::any::Any;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::sync::Arc;
use std::time::{Duration, Instant};

use halfway_algorithms::{Limits, Observer, Outcome, Problem, Reads, Search};
use halfway_graphs::{Direction, Query};
use halfway_heuristics::{Either, Zero};

use super::answer::AnySearch;
use super::registry::Catalogue;
use super::tables::{AnyTables, GoalTest, QueryTables, Tables};
use super::type_name::Type;
use crate::catalogue::entries::domain::StateOf;
use crate::catalogue::entries::family::HeuristicFamily;
use crate::catalogue::entries::preparation::Preparation;
use crate::catalogue::entries::refusal::Refusal;
use crate::catalogue::parameters::arguments::Arguments;
use crate::error::Result;

/// Tables of one query that state no size are timed if they take so long.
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
type BuildTables =
    fn(&dyn Any, &Arc<Catalogue>, Option<&Arguments>, &Preparation<'_>) -> Result<AnyTables>;

/// A [`HeuristicFamily`] without its type. Its functions take only graphs of the type `graph`.
#[derive(Clone, Copy)]
pub(crate) struct AnyFamily {
    pub(crate) family: Type,
    pub(crate) graph: Type,
    pub(crate) check: fn(&dyn Any, &Arguments) -> Result<()>,
    pub(crate) build: BuildTables,
}

impl AnyFamily {
    pub(crate) fn of<F: HeuristicFamily>() -> Self {
        Self {
            family: Type::of::<F>(),
            graph: Type::of::<F::Graph>(),
            check: |graph, given| F::check(typed::<F>(graph), given),
            build: |graph, catalogue, given, work| {
                let graph = typed::<F>(graph);
                let build =
                    |given| F::check(graph, given).and_then(|()| F::build(graph, given, work));
                Ok(AnyTables::new(FamilyTables {
                    catalogue: Arc::clone(catalogue),
                    family: given.map(build).transpose()?,
                }))
            },
        }
    }
}

fn typed<F: HeuristicFamily>(graph: &dyn Any) -> &F::Graph {
    (graph.downcast_ref()).expect("a family is chosen by the type of its graph")
}

struct FamilyTables<F> {
    catalogue: Arc<Catalogue>,
    /// `None` for the heuristic `zero`.
    family: Option<F>,
}

impl<F: HeuristicFamily> Tables<F::Graph> for FamilyTables<F> {
    fn for_query<'a>(
        &'a self,
        graph: &'a F::Graph,
        query: Query<State<F>>,
        reads: &[Reads],
    ) -> Box<dyn QueryTables<F::Graph> + 'a> {
        let mut table_times = Vec::new();
        let heuristic = self.family.as_ref().map_or(Either::Right(Zero), |family| {
            let (heuristic, time) = timed(false, || family.for_query(graph, query));
            table_times.extend(time.map(|time| (None, time)));
            for direction in directions(reads) {
                let has_tables = family.query_bytes(graph, query, direction) > 0;
                let ((), time) = timed(has_tables, || F::prepare(&heuristic, direction));
                table_times.extend(time.map(|time| (Some(direction), time)));
            }
            Either::Left(heuristic)
        });
        Box::new(QueryHeuristic::<F> {
            graph,
            pairs: &self.catalogue.pairs,
            heuristic,
            table_times,
            query,
        })
    }

    fn query_bytes(&self, graph: &F::Graph, query: Query<State<F>>, reads: &[Reads]) -> u64 {
        let bytes = |direction| Some(self.family.as_ref()?.query_bytes(graph, query, direction));
        directions(reads).filter_map(bytes).sum()
    }
}

fn directions(reads: &[Reads]) -> impl Iterator<Item = Direction> {
    let is_read = |&direction: &Direction| reads.iter().any(|each| each.includes(direction));
    Direction::BOTH.into_iter().filter(is_read)
}

/// Does `work`, and returns its time if it built tables.
fn timed<T>(has_tables: bool, work: impl FnOnce() -> T) -> (T, Option<Duration>) {
    let started = Instant::now();
    let (result, time) = (work(), started.elapsed());
    (
        result,
        (has_tables || time >= LEAST_TIMED_WORK).then_some(time),
    )
}

struct QueryHeuristic<'a, F: HeuristicFamily> {
    graph: &'a F::Graph,
    pairs: &'a Pairs,
    heuristic: OrZero<'a, F>,
    /// What the query's own tables took, with the direction that they serve unless it is both.
    table_times: Vec<(Option<Direction>, Duration)>,
    query: Query<State<F>>,
}

impl<F: HeuristicFamily> QueryTables<F::Graph> for QueryHeuristic<'_, F> {
    fn solve(
        &self,
        search: &AnySearch,
        is_goal: Option<GoalTest<'_, State<F>>>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<State<F>>>,
    ) -> Result<Outcome<State<F>>, Refusal> {
        let compiled = self.pairs.get::<F>(search.kind);
        let compiled = compiled.ok_or_else(|| Refusal::Needs(search.made_for.to_owned()))?;
        let problem = match is_goal {
            Some(test) => Problem::to_any_goal(self.graph, &self.heuristic, self.query.start, test),
            None => Problem::new(self.graph, &self.heuristic, self.query),
        };
        let problem = problem.with_ties(search.ties).with_threads(search.threads);
        compiled.solve(search, problem, limits, observer)
    }

    fn table_time(&self, reads: Reads) -> Option<Duration> {
        let read = self.table_times.iter().filter(|(direction, _)| {
            direction.map_or(reads != Reads::Nothing, |one| reads.includes(one))
        });
        read.map(|&(_, time)| time).reduce(Duration::saturating_add)
    }
}
