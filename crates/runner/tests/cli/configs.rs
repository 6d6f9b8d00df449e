//! What the keys of a config do.

use std::fs;

use crate::support::{SMALL, Sandbox, assert_has, column, stderr, straight_rows};

const PANCAKES: &str = "[[benchmarks]]\nlabel = 'p'\ndomain = { name = 'pancake', size = 7 }\n";

#[test]
fn lists_expand_and_labels_follow() {
    let rows = straight_rows(&format!(
        "algorithms = ['astar', {{ name = 'astar', weight = [1.5, 2] }},\n\
         {{ name = 'astar', weight = [3], label = 'W{{weight}}' }},\n\
         {{ name = 'bae', side = ['fbi'], label = 'B' }}]\n{PANCAKES}instances = {{ random = 1 }}"
    ));
    assert_eq!(
        column(&rows, "algorithm"),
        [
            "astar",
            "astar(weight=1.5)",
            "astar(weight=2)",
            "W3",
            "B (side=fbi)"
        ]
    );
}

#[test]
fn benchmarks_and_algorithms_choose_their_instances() {
    let rows = straight_rows(&format!(
        "algorithms = ['astar', 'dijkstra', 'bae']\n{PANCAKES}instances = {{ random = 20 }}\n\
         every = 5\nfirst = 3\nmore_algorithms = [{{ name = 'reverse-astar', ids = [10], label = 'r' }}]\n\
         adjust = {{ dijkstra = false, bae = {{ first = 1 }} }}"
    ));
    assert_eq!(column(&rows, "instance"), ["0", "0", "5", "10", "10"]);
    assert_eq!(
        column(&rows, "algorithm"),
        ["astar", "bae", "astar", "astar", "r"]
    );
}

#[test]
fn each_benchmark_keeps_its_own_order_of_algorithms() {
    let rows = straight_rows(&format!("{SMALL}algorithms = ['bae', 'astar']"));
    assert_eq!(
        column(&rows[12..16], "algorithm"),
        ["astar", "bae", "bae", "astar"]
    );
}

#[test]
fn profiles_change_sizes_and_say_so() {
    let sandbox = Sandbox::with(&format!(
        "algorithms = ['astar', {{ name = 'bae', quick = false }}]\n\
         {PANCAKES}instances = {{ random = 4 }}\nquick = {{ first = 2, domain = {{ size = 5 }} }}"
    ));
    sandbox.run("");
    assert_eq!(column(&sandbox.rows(), "algorithm"), ["astar", "astar"]);
    let info = &sandbox.manifest()["benchmarks"][0];
    assert_eq!(
        (&info["subset_of"], &info["altered"]),
        (&4.into(), &true.into())
    );
    assert_eq!(info["domain"]["parameters"]["size"], 5.0);
    sandbox.run("--profile full");
    assert_eq!(sandbox.rows().len(), 8);
    let info = &sandbox.manifest()["benchmarks"][0];
    assert!(info["subset_of"].is_null() && info["altered"].is_null());
}

#[test]
fn the_first_stand_in_with_data_is_run_and_labelled() {
    let config = "algorithms = ['astar']\n[[benchmarks]]\nlabel = 'Roads'\n\
        domain = { name = 'road', set = 'colorado' }\ninstances = { set = 'siag2023' }\nfirst = 2\n";
    let sandbox = Sandbox::with(config);
    let refused = sandbox.halfway("run x.toml --out out").code(2);
    assert_has(&stderr(&refused), "halfway data fetch colorado");
    let stand_ins = "stand_ins = [{ label = 'New York', domain = { set = 'new-york' } },\n\
        { label = 'a made-up town', domain = { name = 'road', nodes = 300 } }]";
    sandbox.write("x.toml", format!("{config}{stand_ins}"));
    assert_has(&sandbox.run(""), "a made-up town");
    assert_has(&sandbox.read("out/x/report.html"), "a made-up town");
    assert_eq!(column(&sandbox.rows(), "status"), ["solved", "solved"]);
}

#[test]
fn a_benchmark_can_itself_be_a_stand_in() {
    let sandbox = Sandbox::with(
        "algorithms = ['astar']\n[[benchmarks]]\nstand_in = 'a made-up town'\n\
         domain = { name = 'road', nodes = 300 }\ninstances = { random = 1 }\n",
    );
    assert_has(&sandbox.run(""), "stand-in: a made-up town");
    assert_eq!(column(&sandbox.rows(), "stand_in"), ["a made-up town"]);
}

#[test]
fn a_known_cost_saves_memory_and_changes_no_expansion() {
    let benchmark = |label: &str, ignore: u32, algorithms: &str| {
        format!(
            "[[benchmarks]]\nlabel = '{label}'\ndomain = {{ name = 'pancake', size = 8 }}\n\
             heuristic = {{ name = 'gap', ignore = {ignore} }}\ninstances = {{ random = 1 }}\n\
             algorithms = [{algorithms}]\n"
        )
    };
    let (plain, told) = ("'astar'", "{ name = 'astar', known_cost = true }");
    let sandbox = Sandbox::with(&(benchmark("easy", 0, plain) + &benchmark("hard", 3, told)));
    sandbox.run("");
    let alone = Sandbox::with(&benchmark("hard", 3, told));
    alone.run("");
    let last_record = |sandbox: &Sandbox| {
        let text = fs::read_to_string(&sandbox.record_files()[0]).unwrap();
        let line: serde_json::Value = serde_json::from_str(text.lines().last().unwrap()).unwrap();
        line["run"]["record"].clone()
    };
    let (with, without) = (last_record(&sandbox), last_record(&alone));
    assert!(with["ceiling"] == true && without["ceiling"].is_null());
    assert_eq!(with["expanded"], without["expanded"]);
    assert!(with["stored"].as_u64() < without["stored"].as_u64());
}

#[test]
fn a_new_picture_repeats_only_its_own_runs() {
    let config = "algorithms = ['astar', 'bae']\n[[benchmarks]]\n\
        domain = { name = 'grid', width = 40, maps = 2 }\ninstances = { random = 5 }\n";
    let sandbox = Sandbox::with(config);
    sandbox.run("");
    let rows = sandbox.rows();
    assert_eq!(
        column(&rows, "instance"),
        ["0", "0", "1", "1", "2", "2", "3", "3", "4", "4"]
    );
    sandbox.write(
        "x.toml",
        format!("{config}[[report.plots]]\nname = 'seen'\nkind = 'picture'"),
    );
    assert_has(&sandbox.run(""), "2 runs made");
    assert_has(&sandbox.run(""), "0 runs made");
    assert_eq!(sandbox.rows(), rows);
    assert_has(&sandbox.read("out/x/report.html"), "<svg");
}

#[test]
fn a_config_is_read_as_windows_saves_it() {
    let text = format!("\u{feff}# é\r\n{}", SMALL.replace('\n', " \r\n"));
    let sandbox = Sandbox::new();
    sandbox.write(
        "x.toml",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    );
    sandbox.run("");
    assert_eq!(sandbox.rows(), straight_rows(SMALL));
}

#[test]
fn a_label_in_windows_1252_is_read() {
    let (before, after) = SMALL.split_once("stacks").unwrap();
    let sandbox = Sandbox::new();
    sandbox.write(
        "x.toml",
        [before.as_bytes(), b"cr\xeapes", after.as_bytes()].concat(),
    );
    sandbox.run("");
    assert_eq!(sandbox.rows()[0]["benchmark"], "crêpes");
}
