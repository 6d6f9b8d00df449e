//! Queries: runs that keep their paths, and are not stored.

use std::path::Path;

use halfway_graphs::Seed;
use halfway_report::{Status, Wanted};

use super::Harness;
use crate::catalogue::{Answer, Detail, InstanceSource};
use crate::error::{Error, Result};
use crate::execute::{Pending, Task, Work};
use crate::experiment::{BenchmarkSetup, Experiment};
use crate::plan::Plan;
use crate::results::{Run, check_stated};

/// What [`Harness::solve`] is asked. Each text is written as for the flag of `halfway solve` that
/// has its name: `NAME`, `NAME:KEY=VALUE,…`, or an inline table as in a config.
#[derive(Clone, Debug)]
#[must_use]
pub struct SolveRequest {
    pub(crate) domain: String,
    pub(crate) heuristic: Option<String>,
    pub(crate) algorithm: String,
    pub(crate) start: Option<String>,
    pub(crate) goal: Option<String>,
    pub(crate) instances: String,
    pub(crate) id: Option<String>,
    pub(crate) seed: u64,
    pub(crate) limits: Option<String>,
    pub(crate) detail: Detail,
}

impl SolveRequest {
    /// A* on a random instance of `domain`, with its first heuristic.
    pub fn new(domain: impl Into<String>) -> Self {
        Self {
            domain: domain.into(),
            heuristic: None,
            algorithm: "astar".to_owned(),
            start: None,
            goal: None,
            instances: "random=1".to_owned(),
            id: None,
            seed: 1,
            limits: None,
            detail: Detail {
                path: true,
                ..Detail::default()
            },
        }
    }

    /// The heuristic and its parameters.
    pub fn heuristic(mut self, heuristic: impl Into<String>) -> Self {
        self.heuristic = Some(heuristic.into());
        self
    }

    /// The algorithm and its parameters.
    pub fn algorithm(mut self, algorithm: impl Into<String>) -> Self {
        self.algorithm = algorithm.into();
        self
    }

    /// The start: a puzzle as in its instance files, a cell as `X,Y`, or a node's name.
    pub fn start(mut self, state: impl Into<String>) -> Self {
        self.start = Some(state.into());
        self
    }

    /// The goal, written likewise.
    pub fn goal(mut self, state: impl Into<String>) -> Self {
        self.goal = Some(state.into());
        self
    }

    /// In place of a start, the instance with this `id` among `instances`, such as `set=korf100`.
    pub fn instance(mut self, instances: impl Into<String>, id: impl Into<String>) -> Self {
        (self.instances, self.id) = (instances.into(), Some(id.into()));
        self
    }

    /// In place of a start, all of `instances`, such as `random=100`, for [`Harness::solve_each`].
    pub fn instances(mut self, instances: impl Into<String>) -> Self {
        (self.instances, self.id) = (instances.into(), None);
        self
    }

    /// As [`instances`](Self::instances), for a file of queries, scenarios or puzzles.
    pub fn queries(self, file: impl AsRef<Path>) -> Self {
        let name = toml::Value::from(&*file.as_ref().to_string_lossy());
        self.instances(format!("{{ file = {name} }}"))
    }

    /// The seed of whatever is generated.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// As in a config: `seconds=10,memory=1GiB,expansions=1000000`.
    pub fn limits(mut self, limits: impl Into<String>) -> Self {
        self.limits = Some(limits.into());
        self
    }
}

/// The answer to one query.
#[derive(Debug)]
pub struct Solution {
    /// The benchmark, the instance and the algorithm.
    labels: [String; 3],
    heuristic: Option<String>,
    reading: Option<String>,
    pub(crate) answer: Answer,
}

impl Solution {
    /// Its status, cost and counts.
    pub fn run(&self) -> Run<'_> {
        let [benchmark, instance, algorithm] = &self.labels;
        Run::new(benchmark, instance.into(), algorithm, &self.answer.record)
    }

    /// The states of the path from start to goal, as users write them. It is empty without a path.
    pub fn path(&self) -> &[String] {
        &self.answer.path
    }

    /// The start, written likewise. It is empty if the search never began.
    pub fn start(&self) -> &str {
        &self.answer.start
    }

    /// The goal, written likewise. It is empty if the search never began.
    pub fn goal(&self) -> &str {
        &self.answer.goal
    }

    /// The heuristic that ran, unless the algorithm takes none.
    pub fn heuristic(&self) -> Option<&str> {
        self.heuristic.as_deref()
    }

    /// How the graph's file was read, in a line, if the graph is from a file.
    pub fn reading(&self) -> Option<&str> {
        self.reading.as_deref()
    }
}

impl Harness {
    /// Answers one query, and replays its path. Nothing is stored.
    ///
    /// # Errors
    /// If the request or a file is bad, the tables do not fit, or the call is cancelled.
    pub fn solve(&self, request: &SolveRequest) -> Result<Solution> {
        let mut solution = None;
        self.answer(request, Some(1), &mut |only| solution = Some(only))?;
        solution.ok_or_else(|| Error::input("there is no instance to solve"))
    }

    /// Answers every query of the request's instances, and hands the solutions to `receive` in their
    /// order. The graph is loaded once, its tables are built once, and the limits hold for each query.
    ///
    /// ```
    /// use halfway::{Harness, SolveRequest};
    ///
    /// let request = SolveRequest::new("road:nodes=500").instances("random=20");
    /// let mut paths = Vec::new();
    /// Harness::builder().build()?.solve_each(&request, |each| paths.push(each.path().to_vec()))?;
    /// assert_eq!(paths.len(), 20);
    /// # Ok::<(), halfway::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`solve`](Self::solve). Bad input is refused before the first solution.
    pub fn solve_each(
        &self,
        request: &SolveRequest,
        mut receive: impl FnMut(Solution) + Send,
    ) -> Result<()> {
        self.answer(request, None, &mut receive)
    }

    /// Answers the `first` queries, or all.
    fn answer(
        &self,
        request: &SolveRequest,
        first: Option<u32>,
        receive: &mut (dyn FnMut(Solution) + Send),
    ) -> Result<()> {
        let experiment = &Experiment::of_one(self.setup(request, first)?);
        self.permit(experiment)?;
        self.call(|loader| {
            let plan = &Plan::new(experiment, loader)?;
            let (config, benchmark) = (&experiment.benchmarks[0], &plan.benchmarks[0]);
            let setup = &config.setups[0];
            let (algorithm, notes) = (&setup.algorithms[0], &loader.load(setup)?.load_notes);
            let heuristic =
                (algorithm.method.taken_heuristic()).map(|given| notes.describe_heuristic(given));
            let reading = notes.reading.clone();
            let task = |position| Task {
                position,
                column: 0,
                observed: Wanted::default(),
            };
            let (queries, mut unreachable) = (benchmark.instances.len(), 0);
            let left = (0..queries).map(task).collect();
            let work = Work {
                experiment,
                plan,
                pending: &[Pending { left, stored: 0 }],
            };
            work.answer_each(request.detail, loader, &mut |position, mut answer| {
                let instance = &benchmark.instances[position];
                check_stated(&mut answer.record, instance.stated.as_ref());
                unreachable += usize::from(answer.record.status == Status::Unreachable);
                receive(Solution {
                    labels: [&config.label, &instance.id, &algorithm.label].map(String::clone),
                    heuristic: heuristic.clone(),
                    reading: reading.clone(),
                    answer,
                });
            })?;
            if let Some(cause) = benchmark
                .missing_paths
                .as_ref()
                .filter(|_| 2 * unreachable > queries)
            {
                loader.environment.listener.note(cause);
            }
            Ok(())
        })
    }

    pub(super) fn setup(
        &self,
        request: &SolveRequest,
        first: Option<u32>,
    ) -> Result<BenchmarkSetup> {
        let flags = [
            ("domain", Some(&request.domain)),
            ("heuristic", request.heuristic.as_ref()),
            ("algorithm", Some(&request.algorithm)),
            ("instances", Some(&request.instances)),
            ("limits", request.limits.as_ref()),
            ("id", request.id.as_ref()),
        ];
        let flags = (flags.iter()).filter_map(|&(flag, text)| Some((flag, &**text?)));
        let mut flags: Vec<_> = flags.collect();
        let read = |flags: &[_]| {
            BenchmarkSetup::from_flags(flags, first, Seed(request.seed), &self.catalogue)
        };
        let mut setup = read(&flags)?;
        match &request.goal {
            // A puzzle's goal belongs to the domain, and so holds for any instances.
            Some(goal) if setup.domain.takes("goal") => {
                flags.push(("goal", goal));
                setup = read(&flags)?;
            }
            Some(_) if request.start.is_none() => {
                return Err(Error::input("in this domain --goal needs --start"));
            }
            _ => {}
        }
        if setup.algorithms.len() != 1 {
            return Err(Error::input(
                "--algorithm must give one algorithm, not a list",
            ));
        }
        if let Some(start) = request.start.clone() {
            let goal = request.goal.clone();
            setup.instances = InstanceSource::Typed { start, goal };
        }
        Ok(setup)
    }
}
