//! Heuristics for the built-in puzzles that a Python function estimates a batch at a time.

use std::collections::{HashMap, HashSet};
use std::marker::PhantomData;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use halfway::algorithms::engine::SpaceSearch;
use halfway::algorithms::{AStar, BestFirst};
use halfway::graphs::hanoi::Hanoi;
use halfway::graphs::pancake::{HeavyPancake, Pancake};
use halfway::graphs::puzzle::{Bytes, Packing, Puzzle, Word};
use halfway::graphs::tiles::{HeavyTiles, Tiles};
use halfway::graphs::topspin::TopSpin;
use halfway::graphs::{Cost, Direction, MAX_PATH_COST, Query};
use halfway::heuristics::{Heuristic, HeuristicFacts};
use halfway::{Arguments, Catalogue, HeuristicEntry, HeuristicFamily, Preparation, SourceDigest};
use numpy::{AllowTypeChange, IntoPyArray, PyArrayLikeDyn, PyArrayMethods};
use pyo3::prelude::*;

use crate::call::Call;
use crate::error;

/// A heuristic's name in the config, the version of its code, and its function.
pub(crate) type Given = (String, String, Py<PyAny>);

/// The functions of one call, by their names.
struct Functions(HashMap<&'static str, Arc<Py<PyAny>>>, Call);

/// The built-in catalogue, with each of these heuristics for every puzzle.
pub(crate) fn catalogue(given: Vec<Given>, call: &Call) -> Catalogue {
    let (mut catalogue, mut functions) = (Catalogue::built_in(), HashMap::new());
    for (name, version, function) in given {
        let name = lasting(name);
        let entry = HeuristicEntry::new(name, "a Python function", &[]);
        let puzzles: [(_, fn(_, _, _) -> _); 9] = [
            ("pancake", add::<Pancake<u64>>),
            ("pancake", add::<Pancake<Bytes>>),
            ("pancake", add::<HeavyPancake<Bytes>>),
            ("tiles", add::<Tiles<u64>>),
            ("tiles", add::<Tiles<u128>>),
            ("tiles", add::<Tiles<Bytes>>),
            ("tiles", add::<HeavyTiles>),
            ("hanoi", add::<Hanoi>),
            ("topspin", add::<TopSpin>),
        ];
        for (domain, add) in puzzles {
            catalogue = add(catalogue, domain, entry);
        }
        catalogue = catalogue.stamp(SourceDigest(lasting(version)));
        functions.insert(name, Arc::new(function));
    }
    catalogue.with_context(Functions(functions, call.clone()))
}

/// Compiling every search for every puzzle again would double the time of a build. These are the
/// ones that suit a heuristic that may overestimate.
fn add<P: Cells>(catalogue: Catalogue, domain: &str, entry: HeuristicEntry) -> Catalogue {
    (catalogue.list_heuristic::<Learned<P>>(domain, entry))
        .combine::<AStar, Learned<P>>()
        .combine::<BestFirst, Learned<P>>()
        .combine::<Box<dyn SpaceSearch + Send + Sync>, Learned<P>>()
}

/// A catalogue's names last as long as the process, so each different one is kept once.
fn lasting(text: String) -> &'static str {
    static KEPT: LazyLock<Mutex<HashSet<&'static str>>> = LazyLock::new(Mutex::default);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let text = kept.get(&*text).copied().unwrap_or_else(|| text.leak());
    kept.insert(text);
    text
}

/// A puzzle whose state is a row of small numbers.
trait Cells: Puzzle<State: Packing> + Sync + 'static {
    fn cell_count(&self) -> usize {
        self.display(self.goal()).split(' ').count()
    }

    fn cell(state: Self::State, at: usize) -> u8 {
        state.item(at) as u8
    }
}

impl<P: Packing> Cells for Pancake<P> {}
impl<P: Packing> Cells for HeavyPancake<P> {}
impl<W: Word> Cells for Tiles<W> {}
impl Cells for HeavyTiles {}
impl Cells for TopSpin {}

impl Cells for Hanoi {
    fn cell_count(&self) -> usize {
        self.disks()
    }

    fn cell(state: u64, disk: usize) -> u8 {
        Self::peg(state, disk) as u8
    }
}

struct Learned<P> {
    function: Function,
    puzzle: PhantomData<fn(P)>,
}

struct Function(Arc<Py<PyAny>>, Call);

impl Function {
    /// Leaves `estimates` as they are if the function fails, which cancels the search.
    fn estimate(&self, states: Vec<u8>, target: Vec<u8>, estimates: &mut [f64]) {
        self.1.python(|py| {
            let states = states.into_pyarray(py).reshape([estimates.len(), target.len()])?;
            let given = self.0.bind(py).call1((states, target.into_pyarray(py)))?;
            let given = given.extract::<PyArrayLikeDyn<'_, f64, AllowTypeChange>>()?;
            let given = given.as_array();
            if given.len() != estimates.len() || given.iter().any(|estimate| estimate.is_nan()) {
                return Err(error(format!(
                    "a batched heuristic must give a number, and not NaN, for each of its {} states; it gave {given}",
                    estimates.len()
                )));
            }
            for (estimate, given) in estimates.iter_mut().zip(given) {
                *estimate = given.clamp(0.0, MAX_PATH_COST as f64);
            }
            Ok(())
        });
    }
}

impl<P: Cells> HeuristicFamily for Learned<P> {
    type Graph = P;
    type ForQuery<'a> = Estimates<'a, P>;

    fn build(_: &P, given: &Arguments, work: &Preparation<'_>) -> halfway::Result<Self> {
        let Functions(functions, call) = work.context().expect("the catalogue has the functions");
        Ok(Self {
            function: Function(Arc::clone(&functions[given.name()]), call.clone()),
            puzzle: PhantomData,
        })
    }

    fn for_query<'a>(&'a self, puzzle: &'a P, query: Query<P::State>) -> Estimates<'a, P> {
        let function = &self.function;
        Estimates {
            function,
            cells: puzzle.cell_count(),
            query,
        }
    }
}

struct Estimates<'a, P: Cells> {
    function: &'a Function,
    cells: usize,
    query: Query<P::State>,
}

impl<P: Cells> Estimates<'_, P> {
    fn towards(&self, target: P::State, states: &[P::State], estimates: &mut [f64]) {
        let cells_of = |states: &[P::State]| {
            let mut cells = Vec::with_capacity(states.len() * self.cells);
            for &state in states {
                cells.extend((0..self.cells).map(|at| P::cell(state, at)));
            }
            cells
        };
        self.function
            .estimate(cells_of(states), cells_of(&[target]), estimates);
    }
}

impl<P: Cells> Heuristic<P::State> for Estimates<'_, P> {
    fn facts(&self) -> HeuristicFacts {
        let mut facts = HeuristicFacts::INADMISSIBLE;
        facts.between_any_states = true;
        facts
    }

    fn estimate(&self, state: P::State, direction: Direction) -> Cost {
        self.between(state, self.query.target(direction))
    }

    fn between(&self, from: P::State, to: P::State) -> Cost {
        let mut estimate = [0.0];
        if from != to {
            self.towards(to, &[from], &mut estimate);
        }
        estimate[0] as Cost
    }

    fn estimate_batch(&self, states: &[P::State], direction: Direction, estimates: &mut [f64]) {
        self.towards(self.query.target(direction), states, estimates);
    }
}
