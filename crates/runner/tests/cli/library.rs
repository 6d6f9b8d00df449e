//! The `Harness`, as another program uses it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use halfway::{
    CancelToken, Error, Event, Harness, HarnessBuilder, RunOptions, SolveRequest, Status,
};

use crate::support::{SMALL, Sandbox, assert_has, column, straight_rows};

/// A search that only a limit or a token can end.
const ENDLESS: &str = "[[benchmarks]]\nlabel = 'endless'\nalgorithms = ['idastar']\nheuristic = 'zero'\n\
    domain = { name = 'pancake', size = 15 }\ninstances = { random = 1 }\n";

fn builder(sandbox: &Sandbox) -> HarnessBuilder {
    let builder = Harness::builder().out(sandbox.path("out"));
    builder
        .data(sandbox.path("no-data"))
        .cache(Some(&sandbox.path("cache")))
}

#[test]
fn it_gives_the_rows_of_the_command_as_values_and_resumes() {
    let (sandbox, made) = (Sandbox::with(SMALL), Arc::new(AtomicU64::new(0)));
    let counter = Arc::clone(&made);
    let count = move |event: Event<'_>| {
        counter.fetch_add(matches!(event, Event::RunMade).into(), Relaxed);
    };
    let harness = builder(&sandbox).listener(count).build().unwrap();
    let experiment = harness.load(sandbox.path("x.toml")).unwrap();
    let schedule = harness.plan(&experiment, RunOptions::default()).unwrap();
    assert_eq!((schedule.runs_left(), schedule.runs_stored()), (24, 0));
    assert!(!sandbox.path("out").exists());

    let expected = straight_rows(SMALL);
    let first = harness.run(&experiment).unwrap();
    let again = harness.run(&experiment).unwrap();
    assert_eq!(
        [first.runs_made(), again.runs_made(), again.runs_reused()],
        [24, 0, 24]
    );
    assert_eq!(made.load(Relaxed), 24);
    for results in [harness.report(first.folder()).unwrap(), first, again] {
        let counts = results
            .runs()
            .map(|run| run.expanded().unwrap().to_string());
        assert_eq!(counts.collect::<Vec<_>>(), column(&expected, "expanded"));
    }
    assert_eq!(sandbox.rows(), expected);
    assert_has(&sandbox.run(""), "0 runs made");
}

#[test]
fn a_cancelled_run_stores_only_what_had_finished() {
    let (sandbox, token) = (
        Sandbox::with(&format!("{SMALL}{ENDLESS}")),
        CancelToken::default(),
    );
    let (tell, hear) = mpsc::channel();
    let listener = move |event: Event<'_>| {
        if matches!(event, Event::Searching("endless")) {
            let _ = tell.send(());
        }
    };
    let harness = builder(&sandbox).listener(listener).build().unwrap();
    let experiment = harness.load(sandbox.path("x.toml")).unwrap();
    thread::scope(|scope| {
        let running = scope.spawn(|| harness.with_cancel(token.clone()).run(&experiment));
        hear.recv().unwrap();
        // The same harness answers another thread meanwhile.
        let solution = harness.solve(&SolveRequest::new("pancake:size=4").start("1 0 2 3"));
        assert_eq!(solution.unwrap().path(), ["1 0 2 3", "0 1 2 3"]);
        token.cancel();
        assert!(matches!(running.join().unwrap(), Err(Error::Cancelled)));
    });
    let schedule = harness.plan(&experiment, RunOptions::default()).unwrap();
    assert_eq!((schedule.runs_left(), schedule.runs_stored()), (1, 24));
}

#[test]
fn the_building_of_tables_is_cancelled_and_leaves_nothing() {
    let (sandbox, token) = (Sandbox::new(), CancelToken::default());
    let own = token.clone();
    let listener = move |event: Event<'_>| {
        if matches!(event, Event::Building { .. }) {
            own.cancel();
        }
    };
    let harness = builder(&sandbox)
        .listener(listener)
        .cancel(token)
        .build()
        .unwrap();
    let request = SolveRequest::new("tiles").heuristic("pdb:split=[7,8]");
    assert!(matches!(harness.solve(&request), Err(Error::Cancelled)));
    assert_eq!(
        std::fs::read_dir(sandbox.path("cache"))
            .into_iter()
            .flatten()
            .count(),
        0
    );
}

#[test]
fn two_threads_run_two_experiments_at_once() {
    let sandbox = Sandbox::new();
    let harness = builder(&sandbox).build().unwrap();
    let expanded = |name| {
        let results = harness.run(&harness.parse(name, SMALL).unwrap()).unwrap();
        results.runs().map(|run| run.expanded()).collect::<Vec<_>>()
    };
    let [a, b] = thread::scope(|scope| {
        let threads = ["a.toml", "b.toml"].map(|name| scope.spawn(move || expanded(name)));
        threads.map(|thread| thread.join().unwrap())
    });
    assert_eq!((a.len(), &a), (24, &b));
}

#[test]
fn its_budget_is_its_own_and_is_whole_again_after_each_call() {
    let callers_own = std::hint::black_box(vec![1_u8; 200 << 20]);
    let sandbox = Sandbox::new();
    let harness = builder(&sandbox).memory(32 << 20).build().unwrap();
    let search = SolveRequest::new("pancake:size=15").heuristic("zero");
    let ending = |request: &SolveRequest| {
        let solution = harness.solve(request).unwrap();
        (
            solution.run().status(),
            solution.run().expanded(),
            solution.run().peak_bytes(),
        )
    };
    let first = ending(&search);
    assert_eq!(first.0, Status::OutOfMemory);
    assert!(
        (16 << 20..=40 << 20).contains(&first.2.unwrap()),
        "{first:?}"
    );
    assert_eq!(
        ending(&SolveRequest::new("grid:width=300,height=300")).0,
        Status::Solved
    );
    harness.release_memory();
    assert_eq!(ending(&search), first);
    drop(callers_own);
}

#[test]
fn bad_input_is_an_error_and_notes_go_to_the_listener() {
    let (sandbox, notes) = (Sandbox::with(SMALL), Arc::new(Mutex::new(String::new())));
    let heard = Arc::clone(&notes);
    let listener = move |event: Event<'_>| {
        if let Event::Note(text) = event {
            heard.lock().unwrap().push_str(text);
        }
    };
    let harness = builder(&sandbox).listener(listener).build().unwrap();
    let refusal = harness
        .parse("y.toml", SMALL.replace("bae", "baee"))
        .err()
        .unwrap();
    assert_has(&refusal.to_string(), "did you mean `bae`?");
    let command = SolveRequest::new("pancake:size=4").algorithm("command:run=['true']");
    assert_has(
        &harness.solve(&command).unwrap_err().to_string(),
        "--allow-commands",
    );

    let (experiment, mut afresh) = (
        harness.load(sandbox.path("x.toml")).unwrap(),
        RunOptions::default(),
    );
    afresh.force = true;
    for _ in 0..2 {
        harness.run_with(&experiment, afresh).unwrap();
    }
    assert_has(&notes.lock().unwrap(), "the earlier runs are set aside");
}

#[cfg(target_os = "linux")]
#[test]
fn it_handles_no_signal_and_maps_no_table() {
    const ABORT: u64 = 1 << 5;
    let sandbox = Sandbox::with(SMALL);
    sandbox.run("");
    let cache = sandbox.path("cache");
    let check_maps = move |_: Event<'_>| {
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
        assert!(!maps.contains(cache.to_str().unwrap()));
    };
    let harness = builder(&sandbox).listener(check_maps).build().unwrap();
    let results = harness
        .run(&harness.parse("y.toml", SMALL).unwrap())
        .unwrap();
    assert_eq!(results.errors().count(), 0);
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:"));
    assert_eq!(
        u64::from_str_radix(caught.unwrap().trim(), 16).unwrap() & ABORT,
        0
    );
}
