//! Means, labels and plots that must be right under default settings, and verdicts that must rest on
//! all the instances that they are about.

use std::fs;

use crate::support::{Row, Sandbox, assert_has, column, in_crate, read_csv, stderr};

/// A config of the fixtures as `x.toml`, with some of its text replaced, and the files beside it.
fn case(name: &str, changes: &[(&str, &str)]) -> Sandbox {
    let config = in_crate(&format!("tests/cli/fixtures/{name}.toml"));
    let text = changes
        .iter()
        .fold(fs::read_to_string(&config).unwrap(), |text, (from, to)| {
            assert_has(&text, from);
            text.replace(from, to)
        });
    let sandbox = Sandbox::with(&text);
    for entry in fs::read_dir(config.parent().unwrap()).unwrap().flatten() {
        sandbox.write(
            entry.file_name().to_str().unwrap(),
            fs::read(entry.path()).unwrap(),
        );
    }
    sandbox
}

fn ran(name: &str, changes: &[(&str, &str)]) -> Sandbox {
    let sandbox = case(name, changes);
    sandbox.run("");
    sandbox
}

fn rows(sandbox: &Sandbox, file: &str) -> Vec<Row> {
    read_csv(&sandbox.path(&format!("out/x/{file}.csv")))
}

fn cells(sandbox: &Sandbox, metric: &str) -> Vec<Row> {
    let mut cells = rows(sandbox, "cells");
    cells.retain(|cell| cell["metric"] == metric);
    cells
}

fn verdicts(name: &str, changes: &[(&str, &str)], file: &str) -> String {
    column(
        &rows(&ran(&format!("verdicts/{name}"), changes), file),
        "verdict",
    )
    .join(" ")
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn means_side_by_side_are_over_the_same_instances() {
    let few = cells(&ran("numbers/limit", &[]), "expanded");
    assert_eq!(few[0]["shown"], "DNF");
    let sandbox = ran("numbers/limit", &[("700", "5000")]);
    let both = cells(&sandbox, "expanded");
    assert!(both[0]["runs"] == both[1]["runs"] && number(&both[0], "runs") < 30.0);
    assert!(number(&both[0], "value") > 2.0 * number(&both[1], "value"));
    assert_has(
        &sandbox.read("out/x/means.md"),
        &format!("{} in common", both[0]["runs"]),
    );
    assert_has(&sandbox.read("out/x/ratio.tex"), "that all finished");

    let subset = ran(
        "numbers/limit",
        &[
            ("limits = { expansions = 700 }", ""),
            ("\"bae\"", "{ name = \"bae\", first = 3 }"),
        ],
    );
    assert_eq!(column(&cells(&subset, "expanded"), "runs"), ["30", "0"]);
}

#[test]
fn a_label_has_the_meaning_that_it_ran_with_on_each_benchmark() {
    let sandbox = ran("numbers/label-cover", &[]);
    let expanded = cells(&sandbox, "expanded");
    let best: Vec<_> = expanded
        .iter()
        .filter(|cell| cell["algorithm"] == "best")
        .collect();
    assert!(best.len() == 1 && best[0]["benchmark"] == "Q" && number(best[0], "value") > 0.0);
    assert_has(
        &sandbox.read("out/x/means.md"),
        "Here algorithm is bae, not mvc-gmx-cu.",
    );

    let sandbox = ran("numbers/label-curve", &[]);
    assert_eq!(sandbox.rows().last().unwrap()["algorithm.weight"], "2");
    let [p, q] = ["p", "q"].map(|name| sandbox.read(&format!("out/x/c-{name}.svg")));
    // The ticks across come before those up.
    let has_tick = |svg: &str, tick: &str| {
        svg.split("<text")
            .any(|text| text.contains("\"middle\"") && text.contains(tick))
    };
    assert!(
        has_tick(&p, ">5<") && has_tick(&q, ">2<") && !has_tick(&q, ">5<"),
        "{q}"
    );
}

#[test]
fn a_label_tells_what_ran() {
    let labels = |name, changes| column(&ran(name, changes).rows()[..2], "algorithm").join(" ");
    assert_eq!(
        labels("numbers/adjust-label", &[]),
        "astar(weight=1) astar(weight=3)"
    );
    assert_eq!(labels("numbers/placeholder", &[]), "WA 1 WA 1");
    let of_heuristic = [("{weight}", "{heuristic.ignore} A_{max}")];
    assert_eq!(
        labels("numbers/placeholder", &of_heuristic),
        "WA 0 A_{max} WA 0 A_{max}"
    );
    let refused = case("numbers/placeholder", &[("{weight}", "{wieght}")])
        .halfway("run x.toml")
        .code(2);
    assert_has(&stderr(&refused), "`weight`");
    let benchmark = ran(
        "numbers/placeholder",
        &[("\"pancakes\"", "\"GAP-{ignore}\"")],
    );
    assert_eq!(benchmark.rows()[0]["benchmark"], "GAP-0");
}

#[test]
fn a_label_steers_no_terminal_and_no_spreadsheet() {
    let sandbox = case("numbers/placeholder", &[("WA {weight}", "=1+1\\u001b[31m")]);
    for command in ["run x.toml --dry-run", "run x.toml --out out"] {
        let output = sandbox.halfway(command).success().get_output().clone();
        assert!(![output.stdout, output.stderr].concat().contains(&0x1b));
    }
    assert_eq!(sandbox.rows()[0]["algorithm"], "'=1+1␛[31m");
}

#[test]
fn a_curve_has_every_level_of_its_parameter_and_level_lines_for_the_rest() {
    let svg = ran("numbers/curve-text", &[]).read("out/x/c.svg");
    for part in [
        ">1/W^2<",
        ">1/W<",
        ">1<",
        ">W<",
        ">wbae(weight=1.5)<",
        ">astar(weight=2, ties=deep)<",
        "level line",
    ] {
        assert_has(&svg, part);
    }
    // The first line's four points and its key, in the first colour.
    assert_eq!(svg.matches("fill=\"#0072B2\"").count(), 5);
    assert!(!svg.contains("Not drawn"));
}

#[test]
fn a_geometric_mean_lies_among_its_values() {
    let sandbox = ran(
        "numbers/geo-cost",
        &[
            ("name = \"geo\"\nalg", "alg"),
            ("[\"cost\"]", "[\"cost\", \"reopened\"]"),
        ],
    );
    let cost = &cells(&sandbox, "cost")[0];
    assert_eq!([&cost["value"], &cost["flag"]], ["0.004", "mean of 2"]);
    assert_eq!(cells(&sandbox, "reopened")[0]["value"], "0");
}

#[test]
fn preprocessing_on_several_maps_is_named_as_a_total() {
    let sandbox = Sandbox::with(
        "algorithms = ['astar']\n[[benchmarks]]\ndomain = { name = 'grid', width = 20, height = 20, maps = 3 }\n\
         heuristic = { name = 'alt', landmarks = 2 }\ninstances = { random = 3 }",
    );
    sandbox.run("");
    let table = sandbox.read("out/x/preprocessing.md");
    assert!(
        table.contains("total of 3 maps") && !table.contains("Means"),
        "{table}"
    );
}

#[test]
fn no_claim_is_judged_on_less_than_its_instances() {
    assert_eq!(
        verdicts("err-claim", &[], "claims"),
        "not_judged not_judged"
    );
    let common = [
        ("at_most", "instances = 'common'\nat_most"),
        ("paper = \"A paper\"", ""),
    ];
    assert_eq!(
        verdicts("err-claim", &common, "claims"),
        "not_judged not_judged"
    );
    assert_eq!(
        verdicts("err-claim", &[(", first = 3", "")], "claims"),
        "fails fails"
    );
    assert_eq!(verdicts("solved-claim", &[], "claims"), "not_judged");
    assert_eq!(
        verdicts("solved-claim", &[(", first = 5", "")], "claims"),
        "holds"
    );
    assert_eq!(
        column(&rows(&ran("verdicts/worst-of", &[]), "claims"), "outcome"),
        ["not_judged"]
    );
    assert_eq!(
        verdicts("worst-of", &[("dijkstra", "jps")], "claims"),
        "not_judged"
    );
}

#[test]
fn no_cell_is_judged_on_less_than_its_instances() {
    for limit in ["1500", "6000"] {
        assert_eq!(
            verdicts("ratio-limit", &[("1500", limit)], "cells"),
            "not_comparable not_comparable"
        );
    }
    assert_eq!(
        verdicts("ratio-limit", &[("1500", "1_000_000")], "cells"),
        "not_comparable close"
    );
    assert_eq!(verdicts("new-zero", &[], "cells"), "not_comparable");
}

#[test]
fn instances_are_paired_by_what_they_are() {
    let cell = &rows(&ran("verdicts/base-bench", &[]), "cells")[1];
    assert_eq!(
        [
            &cell["ratio"],
            &cell["wins"],
            &cell["ties"],
            &cell["losses"]
        ],
        ["1", "0", "5", "0"]
    );
    let other = &rows(
        &ran("verdicts/base-bench", &[("every = 4", "seed = 2")]),
        "cells",
    )[1];
    assert_eq!(
        [&other["flag"], &other["ties"]],
        ["ratio to other instances", ""]
    );
}

#[test]
fn a_comparison_keeps_its_pairs_when_a_total_is_zero() {
    for row in rows(&ran("verdicts/zero-comparison", &[]), "comparisons") {
        let score: f64 = ["wins", "ties", "losses"]
            .iter()
            .map(|column| number(&row, column))
            .sum();
        assert!(row["pairs"] == "20" && score.to_string() == "20", "{row:?}");
    }
}

#[test]
fn a_value_on_a_boundary_falls_on_its_true_side() {
    assert_eq!(verdicts("tenth", &[], "claims"), "holds fails");
    let edge = verdicts("edge", &[], "cells");
    assert!(
        edge.starts_with("different") && !edge.contains("equal"),
        "{edge}"
    );
}

#[test]
fn steps_of_different_kinds_are_not_set_against_each_other() {
    let sandbox = ran("verdicts/jps-claim", &[]);
    assert_eq!(rows(&sandbox, "claims")[0]["verdict"], "not_judged");
    assert_eq!(rows(&sandbox, "comparisons")[0]["wins"], "");
}

#[test]
fn a_printed_figure_is_neither_lost_nor_put_beside_another_cell() {
    let cells = rows(&ran("verdicts/ch-printed", &[]), "cells");
    assert_eq!(column(&cells, "printed"), ["", "100000"]);

    let sandbox = case("verdicts/sorted", &[]);
    let output = sandbox.halfway("run x.toml --out out").get_output().clone();
    if output.status.success() {
        assert_eq!(
            rows(&sandbox, "cells")
                .iter()
                .filter(|cell| !cell["printed"].is_empty())
                .count(),
            3
        );
    } else {
        assert_has(&String::from_utf8_lossy(&output.stderr), "sorted.csv");
    }
}
