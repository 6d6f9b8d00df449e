//! Anytime, incomplete and unbounded searches, from a config to its report.

use crate::support::{Row, Sandbox, assert_has, column, read_csv, stderr};

const TILES: &str =
    "[[benchmarks]]\nlabel = 'tiles'\ndomain = 'tiles'\ninstances = { random = 2 }\n";
const SMALL_TILES: &str = "[[benchmarks]]\ndomain = { name = 'tiles', width = 3, height = 3 }\n\
    instances = { random = 6 }\n";
const ROOMS: &str = "[[benchmarks]]\ndomain = { name = 'grid', width = 40, height = 40, diagonal = 1.5 }\n\
    instances = { random = 3 }\n";

fn run(algorithms: &str, rest: &str) -> (Sandbox, Vec<Row>) {
    let sandbox = Sandbox::with(&format!("algorithms = [{algorithms}]\n{rest}"));
    sandbox.run("");
    let rows = sandbox.rows();
    (sandbox, rows)
}

fn number(row: &Row, name: &str) -> f64 {
    row[name].parse().unwrap()
}

#[test]
fn an_anytime_search_keeps_its_best_path_at_a_limit() {
    let limited = format!("limits = {{ expansions = 30000 }}\n{TILES}");
    let (sandbox, rows) = run("'rectangle', 'astar'", &limited);
    assert_eq!(column(&rows, "status"), ["expansion_limit"; 4]);
    assert_eq!(column(&rows, "cost"), [""; 4]);
    assert_eq!(column(&rows, "optimal_cost"), [""; 4]);
    assert_eq!(
        (&*rows[1]["best_cost"], &*rows[1]["count.rounds"]),
        ("", "")
    );
    assert!(number(&rows[0], "count.rounds") > 1.0);

    let mut paths = read_csv(&sandbox.path("out/x/incumbents.csv"));
    paths.retain(|path| path["instance"] == "1");
    assert!(paths.len() > 1);
    assert!(paths.is_sorted_by(|a, b| number(a, "cost") > number(b, "cost")));
    assert!(paths.is_sorted_by_key(|path| number(path, "expanded")));
    assert_eq!(paths.last().unwrap()["cost"], rows[2]["best_cost"]);

    let summary = read_csv(&sandbox.path("out/x/summary.csv"));
    assert_eq!(column(&summary, "coverage"), ["100", "0"]);
    assert_eq!(column(&summary, "quality"), ["100", "0"]);
    assert_has(&sandbox.read("out/x/quality.md"), "100%");
    assert_has(&sandbox.read("out/x/anytime-tiles.svg"), "rectangle");
    assert_has(&sandbox.run(""), "0 runs made");
    assert_eq!(sandbox.rows(), rows);
}

#[test]
fn a_narrow_beam_gives_up_and_is_not_wrong() {
    let maze = "[[benchmarks]]\ndomain = { name = 'lattice', family = 'maze', side = 30 }\n\
        instances = { random = 1 }\n";
    let (sandbox, rows) = run("{ name = 'beam', width = 1 }, 'astar'", maze);
    assert_eq!(column(&rows, "status"), ["gave_up", "solved"]);
    let summary = read_csv(&sandbox.path("out/x/summary.csv"));
    assert_eq!(column(&summary, "gave_up"), ["1", "0"]);
    assert_has(&sandbox.read("out/x/means.md"), "gave up");
}

#[test]
fn quality_is_against_the_best_path_and_an_error_needs_a_proved_optimum() {
    let (sandbox, rows) = run("'gbfs', 'anchor'", SMALL_TILES);
    let quality = |pair: &[Row]| {
        let [own, other] = [0, 1].map(|at| number(&pair[at], "best_cost"));
        100.0 * own.min(other) / own
    };
    let mean = rows.chunks(2).map(quality).sum::<f64>() / 6.0;
    let summary = read_csv(&sandbox.path("out/x/summary.csv"));
    assert!((number(&summary[0], "quality") - mean).abs() < 1e-6);
    assert_eq!(column(&summary, "relative_error"), ["", ""]);
    assert_eq!((&*rows[0]["alpha"], &*rows[0]["necessary"]), ("inf", ""));
    assert_has(&sandbox.read("out/x/errors.md"), "none");
}

#[test]
fn a_formula_expands_what_the_built_in_key_does() {
    for (formula, built_in) in [
        ("key = 'h', reopen = false, ties = 'shallow'", "'gbfs'"),
        (
            "key = 'if(g < h, g + h, (g + (2*w - 1)*h) / w)', weight = 2, reopen = false, \
             ties = 'deep', guarantee = [2, 0]",
            "{ name = 'pwxd', weight = 2 }",
        ),
    ] {
        let algorithms = format!("{{ name = 'best-first', {formula} }}, {built_in}");
        for pair in run(&algorithms, &format!("{SMALL_TILES}{ROOMS}"))
            .1
            .chunks(2)
        {
            for name in ["status", "cost", "expanded", "alpha"] {
                assert_eq!(pair[0][name], pair[1][name], "{formula}");
            }
        }
    }
}

#[test]
fn a_stated_guarantee_is_checked() {
    let config = |guarantee| {
        let greedy = format!("{{ name = 'best-first', key = 'h', guarantee = {guarantee} }}");
        Sandbox::with(&format!("algorithms = ['astar', {greedy}]\n{SMALL_TILES}"))
    };
    config("'none'").run("");
    config("[1, 0]").halfway("run x.toml --out out").code(1);
    for wrong in ["'any'", "[]", "[0.5, 0]", "['none', 0]"] {
        let refusal = config(wrong).halfway("run x.toml --out out").code(2);
        assert_has(&stderr(&refusal), "x.toml:1");
    }
}

#[test]
fn a_wrong_formula_is_refused_at_its_line() {
    let algorithm = "{ name = 'best-first', key = 'g + weight * h' }";
    let sandbox = Sandbox::with(&format!("algorithms = [{algorithm}]\n{TILES}"));
    let message = stderr(&sandbox.halfway("run x.toml --out out").code(2));
    assert_has(&message, "unknown variable `weight`");
    assert_has(&message, "x.toml:1");
}
