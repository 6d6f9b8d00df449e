//! Lists of values, for the parameters of domains, heuristics and algorithms.

use crate::support::{Sandbox, assert_has, binary, column, stderr, stdout, straight_rows};

fn config(algorithms: &str, benchmarks: &[&str]) -> String {
    let tables = benchmarks
        .iter()
        .map(|keys| format!("[[benchmarks]]\ninstances = {{ random = 1 }}\n{keys}\n"));
    format!(
        "algorithms = [{algorithms}]\n{}",
        tables.collect::<Vec<_>>().concat()
    )
}

#[test]
fn one_table_gives_the_rows_of_the_benchmarks_that_it_stands_for() {
    let block = |label: &str, size: &str, ignore: &str| {
        format!(
            "label = '{label}'\ndomain = {{ name = 'pancake', size = {size} }}\nheuristic = {{ name = 'gap', ignore = {ignore} }}"
        )
    };
    let swept = block("GAP-{ignore}", "[6, 7]", "[1, 2]");
    let each = [(6, 1), (6, 2), (7, 1), (7, 2)].map(|(size, ignore)| {
        block(
            &format!("GAP-{ignore} (size={size})"),
            &size.to_string(),
            &ignore.to_string(),
        )
    });
    assert_eq!(
        straight_rows(&config("'bae'", &[&swept])),
        straight_rows(&config("'bae'", &each.each_ref().map(String::as_str)))
    );
}

#[test]
fn a_parameter_that_is_a_list_is_swept_by_a_list_of_lists() {
    let towers = "domain = { name = 'hanoi', disks = 4 }\nlabel = 'H {heuristic.split}'\nheuristic = { name = 'pdb', split =";
    let tables = [
        format!("{towers} [2, 2] }}"),
        format!("{towers} [[3, 1], [4]] }}"),
    ];
    let tb = "{ name = 'tb', weights = [[1, 1, 0], [2, 2, 1]], label = 'TB' }";
    let rows = straight_rows(&config(tb, &[&tables[0], &tables[1]]));
    let benchmarks: Vec<_> = column(&rows, "benchmark").into_iter().step_by(2).collect();
    assert_eq!(benchmarks, ["H [2, 2]", "H [3, 1]", "H [4]"]);
    assert_eq!(
        column(&rows[..2], "algorithm"),
        ["TB (weights=[1, 1, 0])", "TB (weights=[2, 2, 1])"]
    );
}

#[test]
fn the_heuristic_of_one_algorithm_is_swept_too() {
    let astar =
        "{ name = 'astar', label = 'A* {ignore}', heuristic = { name = 'gap', ignore = [0, 4] } }";
    let rows = straight_rows(&config(astar, &["domain = { name = 'pancake', size = 7 }"]));
    assert_eq!(column(&rows, "algorithm"), ["A* 0", "A* 4"]);
    let expanded = |row: usize| rows[row]["expanded"].parse::<u64>().unwrap();
    assert!(expanded(0) < expanded(1));
}

#[test]
fn a_bad_value_or_an_empty_list_is_shown_at_its_place() {
    for (sizes, message) in [
        ("[5, 99]", "found 99"),
        ("[]", "from 1 to 10000 benchmarks"),
        ("[5, 5]", "two benchmarks"),
    ] {
        let domain = format!("domain = {{ name = 'pancake', size = {sizes} }}");
        let sandbox = Sandbox::with(&config("'astar'", &[&domain]));
        assert_has(&stderr(&sandbox.halfway("run x.toml").code(2)), message);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn nine_thousand_values_take_little_memory() {
    use assert_cmd::assert::OutputAssertExt;

    let weights: Vec<String> = (1000..10_000)
        .map(|n| format!("{}.{:03}", n / 1000, n % 1000))
        .collect();
    let astar = format!("{{ name = 'astar', weight = [{}] }}", weights.join(", "));
    let sandbox = Sandbox::with(&config(
        &astar,
        &["domain = { name = 'pancake', size = 5 }"],
    ));
    let script = "ulimit -v 1000000; exec \"$0\" run x.toml --dry-run --jobs 1";
    let mut capped = sandbox.program("sh");
    capped.args(["-c", script, &binary()]);
    assert_has(&stdout(&capped.assert().success()), "9000 runs to make");
}
