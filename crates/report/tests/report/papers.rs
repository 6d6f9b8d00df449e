//! The claims of the built-in experiments, held against the papers' own figures.

use std::fs;
use std::path::Path;

use halfway_report::spec::Source;
use halfway_report::{ReportSpec, parse_printed};

use crate::kit::Experiment;

/// Each built-in experiment of a paper, with a token run for each printed figure.
fn experiments() -> Vec<Experiment> {
    #[derive(serde::Deserialize)]
    struct Config {
        #[serde(default)]
        report: ReportSpec,
    }

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../configs");
    let mut experiments = Vec::new();
    for entry in fs::read_dir(&folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "toml") {
            continue;
        }
        let Config { mut report } = toml::from_str(&fs::read_to_string(path).unwrap()).unwrap();
        let text = report
            .printed
            .as_ref()
            .map(|file| fs::read_to_string(folder.join(file)).unwrap());
        let printed = text
            .map(|text| parse_printed(&text).unwrap())
            .unwrap_or_default();
        let mut pairs: Vec<_> = printed
            .iter()
            .map(|figure| (&figure.benchmark, &figure.algorithm))
            .collect();
        pairs.sort();
        pairs.dedup();
        let mut experiment = pairs.into_iter().fold(
            Experiment::default(),
            |experiment, (benchmark, algorithm)| experiment.expanding(benchmark, algorithm, &[1]),
        );
        report.tables.truncate(1);
        report.plots.truncate(1);
        (experiment.manifest.report, experiment.manifest.printed) = (report, printed);
        experiments.push(experiment);
    }
    experiments
}

#[test]
fn each_claim_says_whose_it_is_and_where_it_stands() {
    for experiment in experiments() {
        for claim in experiment.manifest.report.claims {
            let source = claim.source.unwrap_or_else(|| panic!("{}", claim.text));
            assert_eq!(
                source == Source::Paper,
                claim.place.is_some(),
                "{}",
                claim.text
            );
        }
    }
}

#[test]
fn the_printed_figures_meet_the_claims_but_for_the_known_slips() {
    let (mut checked, mut missed) = (0, Vec::new());
    for experiment in experiments() {
        if experiment.manifest.printed.is_empty() || experiment.manifest.report.claims.is_empty() {
            continue;
        }
        for row in experiment.write().rows("claims.csv") {
            checked += usize::from(row["source"] == "paper" && !row["printed_misses"].is_empty());
            if row["printed_misses"] == "true" {
                missed.push(format!(
                    "{}: {}",
                    row["benchmark"],
                    row["test"].replace('\u{a0}', " ")
                ));
            }
        }
    }
    missed.sort();
    missed.dedup();
    assert!(checked > 80, "{checked}");
    assert_eq!(
        missed,
        [
            "CityNav: Time: worst of Adaptive, Incremental 0.1, Incremental 0.01 and Incremental 0.001 / A* < 1",
            "Hanoi 10+2: BAE*(a) expanded / MVC(GMX_CU) necessary ≤ 1.105",
            "Hanoi 6+6: Necessary: MVC(GMX) / MVC(GMX_CU) ≥ 2.5 and < 3.5",
            "TopSpin: Expanded: Incremental 0.01 / A* ≤ 1.03",
        ]
    );
}
