//! A crate that adds to the catalogue. This test binary plays its part: [`program`] is its `main`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::OnceLock;

use assert_cmd::assert::{Assert, OutputAssertExt};
use halfway::algorithms::{AStar, Balanced, Limits, Observer, Outcome, Problem, Search};
use halfway::graphs::{Cost, Direction, Edge, Graph, GraphFacts, Query};
use halfway::heuristics::{Heuristic, HeuristicFacts, Zero};
use halfway::{
    AlgorithmEntry, Arguments, Built, Catalogue, Domain, DomainEntry, HeuristicEntry,
    HeuristicFamily, InstanceSet, Optional, Parameter, Preparation, Refusal, Result, SourceDigest,
    Specialist,
};

use crate::support::{Sandbox, assert_has, column, stderr, stdout};

/// Places in a row, each a step from the next.
struct Corridor(u64);

impl Graph for Corridor {
    type State = u64;
    type StoredCost = u16;

    fn facts(&self) -> GraphFacts {
        GraphFacts::unit_cost_undirected()
    }

    fn neighbours(&self, place: u64, _: Direction, visit: impl FnMut(Edge<u64>)) {
        let places = [place.wrapping_sub(1), place + 1].into_iter();
        (places.filter(|&to| to < self.0).map(|to| Edge::new(to, 1))).for_each(visit);
    }
}

impl Domain for Corridor {
    type Graph = Self;

    fn graph(&self) -> &Self {
        self
    }

    fn show(&self, place: u64) -> String {
        format!("p{place}")
    }

    fn parse(&self, text: &str) -> Result<u64, String> {
        let place = text.strip_prefix('p').and_then(|n| n.parse().ok());
        place.ok_or_else(|| "it must be like p3".to_owned())
    }
}

const LENGTH: Parameter<u64> = Parameter::integer("length", "in places", 2..=100).default(10);

const CORRIDOR: DomainEntry = DomainEntry::new("corridor", "a row", &[&LENGTH], |request| {
    let corridor = Corridor(request.given.get(&LENGTH));
    let (start, goal) = (0, corridor.0 - 1);
    let instances = request.random_or_typed(&corridor, |_| Query { start, goal })?;
    Ok(vec![InstanceSet::new(
        request.identity(()),
        corridor,
        instances,
    )])
});

const TABLE: Optional<PathBuf> = Parameter::file("table", "it is never read").optional();
const STEPS: HeuristicEntry = HeuristicEntry::new("steps", "exact", &[&TABLE]);

struct Steps;

/// Says which directions it prepares, and panics if it is asked about another.
struct StepsTo(Query<u64>, [OnceLock<()>; 2]);

impl Heuristic<u64> for StepsTo {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT
    }

    fn estimate(&self, place: u64, direction: Direction) -> Cost {
        assert!(self.1[direction.index()].get().is_some(), "unprepared");
        place.abs_diff(self.0.target(direction))
    }
}

impl HeuristicFamily for Steps {
    type Graph = Corridor;
    type ForQuery<'a> = StepsTo;

    fn build(_: &Corridor, _: &Arguments, _: &Preparation<'_>) -> Result<Self> {
        Ok(Self)
    }

    fn for_query(&self, _: &Corridor, query: Query<u64>) -> StepsTo {
        StepsTo(query, Default::default())
    }

    fn prepare(heuristic: &StepsTo, direction: Direction) {
        heuristic.1[direction.index()].set(()).unwrap();
        eprintln!("prepared {direction:?}");
    }
}

/// A specialist for corridors that goes wrong in the way that it is told to.
#[derive(Clone, Copy, PartialEq)]
enum Walk {
    Well,
    Skipping,
    Panicking,
}

const HOW: Parameter<Walk> = Parameter::choice(
    "how",
    "it walks",
    &[
        ("well", Walk::Well),
        ("skipping", Walk::Skipping),
        ("panicking", Walk::Panicking),
    ],
);
const THREADS: Parameter<usize> = Parameter::size("threads", "it asks for", 1..=8).default(1);
const WALK: AlgorithmEntry<Walk> =
    AlgorithmEntry::new("walk", "along", &[&HOW, &THREADS], |given, _| {
        Ok(given.get(&HOW))
    })
    .only_for("a corridor")
    .with_threads(&THREADS);

impl Specialist for Walk {
    type Graph = Corridor;
    type Tables = ();

    fn build(&self, _: &Corridor, work: &Preparation<'_>) -> Result<(), Refusal> {
        work.built(Built::of_bytes(1_000_000));
        eprintln!("built");
        Ok(())
    }

    fn solve(
        &self,
        corridor: &Corridor,
        (): &(),
        query: Query<u64>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<u64>>,
    ) -> Result<Outcome<u64>, Refusal> {
        assert!(*self != Self::Panicking, "a slip");
        let problem = Problem::new(corridor, &Zero, query);
        let mut outcome = AStar::new().solve_with(problem, limits, observer)?;
        if let (Self::Skipping, halfway::algorithms::Status::Solved(path)) =
            (self, &mut outcome.status)
        {
            path.states.remove(1);
        }
        Ok(outcome)
    }
}

const MINE: AlgorithmEntry<AStar> = AlgorithmEntry::new("mine", "A*", &[], |_, _| Ok(AStar::new()));

/// These have the names of built-in entries.
const OWN_BEAM: AlgorithmEntry<AStar> =
    AlgorithmEntry::new("beam", "A*", &[], |_, _| Ok(AStar::new()));
const OWN_OCTILE: HeuristicEntry = HeuristicEntry::new("octile", "my own estimate", &[]);
const OWN_ROBOT: DomainEntry = DomainEntry::new("robot", "my own robot", &[], |_| Ok(Vec::new()));

#[test]
#[ignore = "the other tests of this file start it"]
fn program() {
    let Ok(arguments) = std::env::var("ARGUMENTS") else {
        return;
    };
    let catalogue = Catalogue::built_in()
        .list_algorithm(MINE)
        .list_algorithm(OWN_BEAM)
        .list_heuristic::<Steps>("grid", OWN_OCTILE)
        .domain(OWN_ROBOT)
        .specialist(WALK)
        .domain(CORRIDOR)
        .list_heuristic::<Steps>("corridor", STEPS)
        .combine::<AStar, Steps>()
        .combine::<Balanced, Steps>();
    let code = SourceDigest(std::env::var("CODE").unwrap().leak());
    let status = halfway::run(
        catalogue,
        code,
        arguments.split(' ').map(Into::into).collect(),
    );
    std::process::exit(
        (0..=2)
            .find(|&n| ExitCode::from(n) == status)
            .unwrap()
            .into(),
    );
}

/// Runs [`program`], as if it had been built from this version of its code.
fn own(sandbox: &Sandbox, code: &str, arguments: &str) -> Assert {
    let mut command = sandbox.program(std::env::current_exe().unwrap().to_str().unwrap());
    command.args(["--exact", "extension::program", "--ignored", "--nocapture"]);
    command
        .env("CODE", code)
        .env("ARGUMENTS", arguments)
        .assert()
}

const RUN: &str = "run x.toml --out out";
const ON_CORRIDOR: &str = "[[benchmarks]]\ndomain = 'corridor'\ninstances = { random = 1 }\n";
const ON_HANOI: &str =
    "[[benchmarks]]\ndomain = { name = 'hanoi', disks = 3 }\ninstances = { random = 1 }\n";

#[test]
fn an_edit_repeats_the_runs_that_use_the_code_and_no_others() {
    let sandbox = Sandbox::with(&format!(
        "algorithms = ['astar', 'mine']\n{ON_HANOI}{ON_CORRIDOR}"
    ));
    let made = |code| stdout(&own(&sandbox, code, RUN).success());
    assert_has(&made("one"), "4 runs made");
    assert_has(&made("one"), "0 runs made");
    assert_has(&made("two"), "3 runs made, 1 already stored");
    sandbox.write("x.toml", format!("algorithms = ['astar']\n{ON_HANOI}"));
    assert_has(&sandbox.run(""), "0 runs made, 1 already stored");
}

#[test]
fn an_own_entry_replaces_a_built_in_one_of_its_name() {
    let sandbox = Sandbox::with(&format!("algorithms = ['astar', 'beam']\n{ON_HANOI}"));
    own(&sandbox, "", RUN).success();
    let rows = sandbox.rows();
    assert_eq!(rows[0]["expanded"], rows[1]["expanded"]);
    let list = stdout(&own(&sandbox, "", "list").success());
    assert_has(&list, "my own estimate");
    assert_has(&list, "my own robot");
    assert!(!list.contains("beam search"));
}

#[test]
fn a_file_of_a_heuristic_is_known_by_its_contents() {
    let heuristic = "heuristic = { name = 'steps', table = 't' }";
    let sandbox = Sandbox::with(&format!("algorithms = ['astar']\n{ON_CORRIDOR}{heuristic}"));
    for (contents, made) in [
        ("a", "1 run made"),
        ("a", "0 runs made"),
        ("b", "1 run made"),
    ] {
        sandbox.write("t", contents);
        assert_has(&stdout(&own(&sandbox, "", RUN).success()), made);
    }
}

#[test]
fn an_own_domain_is_listed_and_solved_and_takes_zero() {
    let sandbox = Sandbox::new();
    assert_has(
        &stdout(&own(&sandbox, "", "list").success()),
        "in places (2 to 100; 10 by default)",
    );
    let solve = "solve --domain corridor --heuristic zero --goal p4 --start";
    assert_has(
        &stdout(&own(&sandbox, "", &format!("{solve} p2")).success()),
        "p2 p3 p4",
    );
    assert_has(
        &stderr(&own(&sandbox, "", &format!("{solve} 2")).code(2)),
        "--start: it must be like p3",
    );
}

#[test]
fn a_pair_that_is_not_compiled_is_refused_with_the_line_to_add() {
    let sandbox = Sandbox::with(&format!("algorithms = ['astar', 'bae']\n{ON_CORRIDOR}"));
    let message = stderr(&own(&sandbox, "", RUN).code(2));
    assert_has(&message, ".combine::<Bae, Steps>()");
    assert_has(&message, "x.toml:1");
    assert_eq!(sandbox.stored_runs(), 0);
}

#[test]
fn tables_are_prepared_before_the_search_for_just_the_directions_that_it_reads() {
    for (algorithm, expected) in [
        ("dijkstra", [false, false]),
        ("bidijkstra", [false, false]),
        ("astar", [true, false]),
        ("reverse-astar", [false, true]),
        ("balanced", [true, true]),
    ] {
        let sandbox = Sandbox::with(&format!("algorithms = ['{algorithm}']\n{ON_CORRIDOR}"));
        let said = stderr(&own(&sandbox, "", RUN).success());
        let prepared = Direction::BOTH.map(|each| said.contains(&format!("prepared {each:?}")));
        assert_eq!(prepared, expected, "{algorithm}");
    }
}

#[test]
fn a_specialist_builds_its_tables_once_and_is_not_applicable_elsewhere() {
    let sandbox = Sandbox::with(&format!("algorithms = ['walk']\n{ON_CORRIDOR}{ON_HANOI}"));
    assert_has(&stderr(&own(&sandbox, "", RUN).success()), "built");
    assert_eq!(
        column(&sandbox.rows(), "status"),
        ["solved", "not_applicable"]
    );
    let report = sandbox.read("out/x/report.md");
    assert_has(&report, "walk: 1.0 MB");
    assert_has(&report, "needs a corridor");
    assert!(!stderr(&own(&sandbox, "", RUN).success()).contains("built"));
}

#[test]
fn a_run_with_threads_is_made_too() {
    let walks = "{ name = 'walk', threads = [1, 2] }";
    let sandbox = Sandbox::with(&format!("algorithms = [{walks}]\n{ON_CORRIDOR}"));
    own(&sandbox, "", &format!("{RUN} --jobs 2")).success();
    assert_eq!(column(&sandbox.rows(), "cost"), ["9", "9"]);
}

#[test]
fn a_wrong_path_or_a_panic_is_an_error_row() {
    let walks = "{ name = 'walk', how = ['skipping', 'panicking', 'well'] }";
    let sandbox = Sandbox::with(&format!("algorithms = [{walks}]\n{ON_CORRIDOR}"));
    let said = stderr(&own(&sandbox, "", RUN).code(1));
    assert_has(&said, "step 1 of the path follows no edge");
    assert_has(&said, "panicked: a slip");
    assert_eq!(
        column(&sandbox.rows(), "status"),
        ["error", "error", "solved"]
    );
}
