//! Loading benchmarks, one at a time.

use std::path::Path;
use std::sync::Mutex;

use halfway_graphs::text::Text;
use halfway_graphs::{MemoryBudget, Reservation, Seed};

use crate::catalogue::{Arguments, InstanceSet, InstanceSource, LoadNotes, LoadRequest};
use crate::environment::Environment;
use crate::error::{Error, Result, guarded};
use crate::experiment::{BenchmarkSetup, InstanceRules};
use crate::wording::counted;

/// The graphs and instances of a benchmark.
pub(crate) struct Loaded {
    pub(crate) sets: Vec<InstanceSet>,
    pub(crate) load_notes: LoadNotes,
    asked: (Arguments, InstanceSource, Seed, InstanceRules),
    _memory: Option<Reservation>,
}

/// Holds the benchmark that was loaded last, since the next often differs only in its heuristic.
pub(crate) struct Loader {
    pub(crate) environment: Environment,
    last: Option<Loaded>,
}

impl Loader {
    pub(crate) fn new(environment: Environment) -> Self {
        Self {
            environment,
            last: None,
        }
    }

    pub(crate) fn load(&mut self, setup: &BenchmarkSetup) -> Result<&Loaded> {
        let (domain, instances) = (setup.domain.clone(), setup.instances.clone());
        let asked = (domain, instances, setup.seed, setup.instance_rules);
        if let Some(loaded) = self.last.take().filter(|last| last.asked == asked) {
            return Ok(self.last.insert(loaded));
        }
        self.environment.cancel.check()?;
        let read = |budget: &MemoryBudget| self.read(setup, budget);
        let ((sets, load_notes), memory) = self.environment.memory.load(read)?;
        let mut loaded = Loaded {
            sets,
            load_notes,
            asked,
            _memory: memory,
        };
        loaded.apply(setup.instance_rules);
        Ok(self.last.insert(loaded))
    }

    fn read(
        &self,
        setup: &BenchmarkSetup,
        budget: &MemoryBudget,
    ) -> Result<(Vec<InstanceSet>, LoadNotes)> {
        let instances = listed_instances(&setup.instances) * BYTES_PER_INSTANCE;
        let _held = budget.reserve("the instances", instances)?;
        let request = LoadRequest {
            given: &setup.domain,
            instances: &setup.instances,
            seed: setup.seed,
            budget,
            domain: setup.domain.digest()?,
            place: &setup.instances_place,
            data: &self.environment.data,
            load_notes: Mutex::default(),
        };
        let sets = guarded(|| (setup.listed.entry.load)(&request));
        let mut sets = sets.map_err(|panic| request.error(format!("loading these {panic}")))??;
        if setup.instance_rules.is_by_rank {
            let ranked = sets
                .into_iter()
                .map(|set| set.by_rank(budget, &self.environment.cancel));
            sets = ranked.collect::<Result<_>>()?;
        }
        Ok((sets, request.load_notes.into_inner().unwrap_or_default()))
    }
}

/// What an instance takes while it is read or drawn.
const BYTES_PER_INSTANCE: u64 = 250;

/// How many instances there will be, or 0 if they are few or it cannot be told.
fn listed_instances(source: &InstanceSource) -> u64 {
    match source {
        InstanceSource::Random(count) => (*count).into(),
        InstanceSource::File(file) => lines_if_many(file),
        _ => 0,
    }
}

/// How many lines a file has, or 0 if it is small. Its reader will tell of any fault.
pub(crate) fn lines_if_many(file: &Path) -> u64 {
    if !file.metadata().is_ok_and(|file| file.len() > 64 << 10) {
        return 0;
    }
    Text::open(file).map_or(0, |mut text| {
        std::iter::from_fn(|| text.next_line().ok()?.map(drop)).count() as u64
    })
}

/// Where an instance is among a benchmark's sets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InstanceIndex {
    pub(crate) set: usize,
    pub(crate) index: usize,
}

impl Loaded {
    fn apply(&mut self, rules: InstanceRules) {
        let infos = self.sets.iter().flat_map(|set| &set.infos);
        let mut faults = infos.filter_map(|info| info.fault.as_ref());
        if let Some(first) = faults.next().filter(|_| rules.skips_bad_rows) {
            let count = 1 + faults.count();
            let (rows, verb) = (
                counted(count, "bad row"),
                if count == 1 { "is" } else { "are" },
            );
            (self.load_notes.notes).push(format!("{rows} {verb} left out, such as {first}"));
        }
        if !rules.checks_lengths {
            let infos = self.sets.iter_mut().flat_map(|set| &mut set.infos);
            infos.for_each(|info| info.stated = None);
        }
    }

    /// Refuses an instance whose row is faulty.
    pub(crate) fn check(&self, at: InstanceIndex) -> Result<()> {
        let fault = self.sets[at.set].infos[at.index].fault.as_ref();
        fault.map_or(Ok(()), |fault| {
            let way_out = "bad_rows = \"skip\" in `instances` leaves such rows out";
            Err(Error::input(format!("{fault}; {way_out}")))
        })
    }

    /// Every instance that is not skipped, in the benchmark's order.
    pub(crate) fn indices(&self) -> Vec<InstanceIndex> {
        let mut indices = Vec::new();
        for (set, InstanceSet { infos, .. }) in self.sets.iter().enumerate() {
            indices.extend((0..infos.len()).map(|index| InstanceIndex { set, index }));
        }
        let (.., rules) = self.asked;
        indices.retain(|&at| !rules.skips_bad_rows || self.check(at).is_ok());
        indices.sort_by_key(|at| self.sets[at.set].infos[at.index].rank);
        indices
    }
}
