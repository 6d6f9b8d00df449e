use halfway_report::{Preprocessing, Status};

use crate::kit::{CsvRow, Experiment, solved, stopped};

const SPEC: &str = "
[[tables]]
name = 't'
metrics = ['expanded']
baseline = 'B'
spread = true
[[comparisons]]
name = 'duel'
algorithms = ['A', 'B']
[[claims]]
text = 'A expands more than B'
of = { algorithm = 'A', metric = 'expanded' }
over = { algorithm = 'B' }
above = 1
";

fn sample(count: u64, modulus: u64) -> Experiment {
    let a: Vec<_> = (0..count)
        .map(|i| (i * i * 37 + i * 11) % modulus + 5)
        .collect();
    let b: Vec<_> = (0..count)
        .map(|i| (i * i * i * 7 + i * 29 + 3) % (modulus * 4 / 5) + 5)
        .collect();
    Experiment::new(SPEC)
        .expanding("X", "A", &a)
        .expanding("X", "B", &b)
}

fn number(row: &CsvRow, column: &str) -> f64 {
    row[column].parse().unwrap()
}

/// The values are those of SciPy 1.17's `wilcoxon`, `gmean`, and paired percentile `bootstrap`. That
/// interval is too narrow on small samples, so ours must hold it, and come near it on large ones.
/// They cover the exact test and the approximation, each with and without ties, and batches.
#[test]
fn the_statistics_are_scipys() {
    for (count, modulus, score, p, [low, high], geometric) in [
        (8, 1009, [1, 0, 7], 1.5625e-2, [1.3034, 4.1059], 1.887_312),
        (
            12,
            13,
            [7, 2, 3],
            0.253_906_25,
            [0.7162, 1.0461],
            0.828_763_7,
        ),
        (
            26,
            10_007,
            [10, 0, 16],
            9.933_495_52e-2,
            [1.0261, 2.0581],
            1.567_721_6,
        ),
        (
            30,
            23,
            [14, 2, 14],
            0.373_936_728,
            [0.8708, 1.4322],
            1.040_789_7,
        ),
        (
            200,
            1009,
            [73, 1, 126],
            4.086_851_11e-4,
            [1.1281, 1.4533],
            1.288_573_8,
        ),
        (
            3000,
            10_007,
            [1183, 0, 1817],
            1.697_615_36e-45,
            [1.2230, 1.2940],
            1.224_532,
        ),
    ] {
        let written = sample(count, modulus).write();
        let [claim, comparison] =
            ["claims.csv", "comparisons.csv"].map(|file| written.rows(file).remove(0));
        let cell = written.cell("A", "expanded");
        for (row, prefix) in [(&claim, ""), (&comparison, ""), (&cell, "ratio_")] {
            assert_eq!(
                ["wins", "ties", "losses"].map(|column| number(row, column) as u32),
                score
            );
            assert!(
                (number(row, "p") / p - 1.0).abs() < 1e-6,
                "{count}: {row:?}"
            );
            // Other random draws move an end by a few hundredths of the interval.
            for (end, theirs) in [("low", low), ("high", high)] {
                let ours = number(row, &format!("{prefix}{end}"));
                let outwards = if end == "low" {
                    theirs - ours
                } else {
                    ours - theirs
                };
                let most = if count < 1000 { f64::MAX } else { 0.1 };
                assert!(
                    (-0.1..most).contains(&(outwards / (high - low))),
                    "{count}: {row:?}"
                );
            }
        }
        assert!((number(&comparison, "geometric_ratio") - geometric).abs() < 1e-6);
    }
}

#[test]
fn a_claim_on_a_sample_needs_its_whole_interval() {
    let claim = |experiment: Experiment| experiment.write().rows("claims.csv").remove(0);
    assert_eq!(claim(sample(200, 1009))["verdict"], "holds");
    let unsure = claim(sample(30, 23));
    assert!(number(&unsure, "value") > 1.0 && unsure["verdict"] == "inconclusive");
    let exact = claim(sample(30, 23).exact());
    assert_eq!(
        [&exact["verdict"], &exact["low"], &exact["p"]],
        ["holds", "", ""]
    );
    let few = Experiment::new(SPEC)
        .expanding("X", "A", &[9; 4])
        .expanding("X", "B", &[1; 4]);
    assert_eq!(claim(few)["verdict"], "inconclusive");
}

#[test]
fn the_interval_is_paired_and_stands_beside_the_mean() {
    let hard = [1, 10, 100, 1000, 10_000, 100_000];
    let written = Experiment::new(SPEC)
        .expanding("X", "A", &hard.map(|count| 2 * count))
        .expanding("X", "B", &hard)
        .write();
    written.assert_has("t.md", "| A | 37,037 \\[");
    written.assert_has(
        "t.md",
        "\\], 2× \\[2× – 2×\\]; median 1,100; 0–0–6, p = 0.031 |",
    );
}

#[test]
fn runs_that_met_a_limit_are_counted_beside_comparisons_and_geometric_means() {
    let limit = || stopped(Status::Timeout);
    let written =
        Experiment::new(&SPEC.replace("spread = true", "mean = 'geometric'\ninstances = 'own'"))
            .with(
                "X",
                "A",
                [
                    solved(1),
                    solved(100),
                    solved(1000),
                    limit(),
                    limit(),
                    limit(),
                ],
            )
            .with(
                "X",
                "B",
                [solved(0), solved(4), limit(), solved(8), solved(8), limit()],
            )
            .write();
    written.assert_has("t.md", "| A | 46.4, 5× *3 of 6: time limit; ratio on 2* |");
    written.assert_has("duel.md", "| Only A finished | Only B finished | Neither |");
    written.assert_has("duel.md", "| 0 | 0 | 2 | 0.50 | 1 | 2 | 1 |");
}

#[test]
fn a_league_has_each_algorithms_own_time_and_tables() {
    let spec = "other_counts = ['CH']\n[[tables]]\nname = 't'\ninstances = 'own'\norder_by = 'seconds'\n\
                metrics = ['expanded', 'processor_seconds', 'preprocessing_seconds']";
    let mut experiment = Experiment::new(spec)
        .with("X", "lucky", [solved(1), stopped(Status::Timeout)])
        .expanding("X", "slow", &[90, 90])
        .expanding("X", "ALT", &[50, 50])
        .expanding("X", "CH", &[5, 5]);
    let tables = |seconds| Some(Preprocessing { seconds, bytes: 1 });
    experiment.manifest.benchmarks[0].preprocessing = tables(2.0);
    experiment.manifest.benchmarks[0].own_preprocessing =
        [("slow".into(), None), ("CH".into(), tables(7.0))].into();
    for run in &mut experiment.runs {
        run.record.processor_nanoseconds = run.record.counts.expanded;
    }
    let written = experiment.write();
    written.assert_has(
        "t.md",
        "| CH | 5 *counted in its own way* | **5 ns** | 7 s |\n\
         | ALT | **50** | 50.0 ns | 2 s |\n\
         | slow | 90 | 90 ns | **0** |\n\
         | lucky |",
    );
    assert_eq!(
        written.rows("runs.csv")[1]["processor_seconds"],
        "0.00000009"
    );
}
