//! Experiments, and single queries on a built-in domain.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use halfway::{Event, Harness, HarnessBuilder, Profile, RunOptions};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::call::{Call, interruptibly};
use crate::learned::{self, Given};
use crate::result::{self, Method};

const BETWEEN_PROGRESS: Duration = Duration::from_millis(100);

/// The keywords of `halfway.run`, each with the meaning of the flag of its name.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Settings {
    out: Option<PathBuf>,
    data: Option<PathBuf>,
    scratch: Option<PathBuf>,
    profile: String,
    jobs: Option<usize>,
    memory: Option<String>,
    allow_commands: bool,
    force: bool,
}

impl Settings {
    fn apply(self, mut builder: HarnessBuilder) -> halfway::Result<HarnessBuilder> {
        builder = builder
            .allow_commands(self.allow_commands)
            .profile(match &*self.profile {
                "quick" => Profile::Quick,
                "full" => Profile::Full,
                _ => return Err(halfway::Error::input("`profile` is \"quick\" or \"full\"")),
            });
        if let Some(folder) = self.out {
            builder = builder.out(folder);
        }
        if let Some(folder) = self.data {
            builder = builder.data(folder);
        }
        if let Some(folder) = self.scratch {
            builder = builder.scratch(folder);
        }
        if let Some(jobs) = self.jobs {
            builder = builder.jobs(jobs);
        }
        if let Some(size) = self.memory {
            builder = builder.memory(halfway::parse_bytes(&size).map_err(halfway::Error::input)?);
        }
        Ok(builder)
    }
}

fn builder(learned: Vec<Given>, call: &Call) -> HarnessBuilder {
    let builder = Harness::builder().cancel(call.cancel.clone());
    builder.catalogue(learned::catalogue(learned, call), halfway::source_digest!())
}

/// Logs notes, and now and then calls `show(made, runs)`.
fn listener(call: Call, show: Option<Py<PyAny>>) -> impl Fn(Event<'_>) + Send + Sync {
    let progress = Mutex::new((0, 0, Instant::now()));
    move |event| {
        call.log(event);
        let mut progress = progress.lock().unwrap_or_else(PoisonError::into_inner);
        let (made, all, shown) = &mut *progress;
        match event {
            Event::Started { runs, .. } => (*made, *all) = (0, runs),
            Event::RunMade => *made += 1,
            _ => return,
        }
        let is_due = *made == 0 || made == all || shown.elapsed() >= BETWEEN_PROGRESS;
        if let Some(show) = show.as_ref().filter(|_| is_due) {
            *shown = Instant::now();
            call.python(|py| show.call1(py, (*made, *all)));
        }
    }
}

/// Runs the config at `path`, or `text` in its place. Returns its folder, and how many runs were
/// made and reused.
#[pyfunction]
pub(crate) fn run(
    py: Python<'_>,
    path: PathBuf,
    text: Option<String>,
    settings: Settings,
    learned: Vec<Given>,
    progress: Option<Py<PyAny>>,
) -> PyResult<(PathBuf, usize, usize)> {
    interruptibly(py, move |call| {
        let mut options = RunOptions::default();
        options.force = settings.force;
        let builder = builder(learned, call).listener(listener(call.clone(), progress));
        let harness = settings.apply(builder)?.build()?;
        let experiment =
            text.map_or_else(|| harness.load(&path), |text| harness.parse(&path, text))?;
        let results = harness.run_with(&experiment, options)?.whole()?;
        if let count @ 1.. = results.errors().count() {
            call.log(Event::Note(&format!(
                "{count} of the runs went wrong; see their `message`"
            )));
        }
        Ok((
            results.folder().to_owned(),
            results.runs_made(),
            results.runs_reused(),
        ))
    })
}

#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    domain: String,
    method: Method,
    ends: [Option<String>; 2],
    instance: Option<(String, String)>,
    seed: u64,
    learned: Vec<Given>,
) -> PyResult<Bound<'_, PyTuple>> {
    let [start, goal] = ends;
    let mut request = result::request(&domain, method).seed(seed);
    if let Some(start) = start {
        request = request.start(start);
    }
    if let Some(goal) = goal {
        request = request.goal(goal);
    }
    if let Some((instances, id)) = instance {
        request = request.instance(instances, id);
    }
    let solution = interruptibly(py, move |call| {
        call.on(&builder(learned, call).build()?).solve(&request)
    })?;
    result::fields(py, &solution.run(), solution.path().to_vec())
}
