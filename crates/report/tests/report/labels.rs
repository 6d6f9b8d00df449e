use std::io::Write;
use std::process::Command;

use halfway_report::{Record, Status};

use crate::kit::{Experiment, Written, solved, stopped};

const LABELS: [&str; 6] = [
    "=1+1 <script>alert(1)</script>",
    r"[1] \input{x} 100% $a_b^c$ & #~|",
    "*bold* ![i](u) `c`\n\u{1b}[31m",
    "../../Écart ε≤½ 迷路 🙂 “q” ðĄ",
    "@\"quoted\", </svg>{{ 7*7 }}",
    "-",
];

fn hostile() -> Written {
    let mut experiment = Experiment::new(
        "[[tables]]\nname = '../runs'\nmetrics = ['expanded']\n[[tables]]\nname = 'Runs'\nmetrics = ['cost']",
    );
    for label in LABELS {
        let failed = Record {
            id: Some(label.into()),
            message: Some(label.into()),
            ..stopped(Status::Error)
        };
        experiment = experiment
            .with(label, label, [solved(5), failed])
            .expanding(label, LABELS[1].trim_start_matches('['), &[7, 8]);
    }
    let all = LABELS.concat();
    experiment.manifest.benchmarks[0].stand_in = Some(all.clone());
    experiment.manifest.report.tables[0].title = Some(all.clone());
    experiment.manifest.report.tables[0].note = Some(all.clone());
    experiment.manifest.report.title = Some(all.clone());
    experiment.manifest.config = all;
    experiment.write()
}

#[test]
fn labels_stay_text() {
    let written = hostile();
    for name in written.names() {
        assert!(
            name.chars()
                .all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c)),
            "{name}"
        );
        let text = written.text(&name);
        match name.rsplit('.').next().unwrap() {
            "html" => assert!(
                !text.contains("<script")
                    && text.matches("<svg").count() == text.matches("</svg>").count()
            ),
            "svg" => assert!(
                !text.contains("<script")
                    && !text.contains('\u{1b}')
                    && text.matches("</svg>").count() == 1
            ),
            "md" => assert!(
                !text.contains("<script") && !text.contains("![i]") && !text.contains("*bold*"),
                "{name}"
            ),
            "tex" => assert!(!text.contains(r"\input{")),
            "csv" => {
                let rows = written.rows(&name);
                assert!(
                    rows.iter()
                        .flat_map(|row| row.values())
                        .all(|field| !field.starts_with(['=', '+', '-', '@']))
                );
            }
            _ => {}
        }
    }
    assert_eq!(
        written.rows("runs.csv")[0]["benchmark"],
        format!("'{}", LABELS[0])
    );
    assert!(!written.report.to_terminal(80, false).contains('\u{1b}'));

    let table = written.text("runs-2.md").replace(r"\|", "");
    let bars: Vec<_> = table
        .lines()
        .filter(|line| line.starts_with('|'))
        .map(|line| line.matches('|').count())
        .collect();
    assert_eq!(bars, [LABELS.len() + 2; LABELS.len() + 3]);
}

#[test]
fn latex_compiles_alone_and_inside_a_document() {
    if Command::new("pdflatex").arg("--version").output().is_err() {
        writeln!(std::io::stderr(), "skipped: pdflatex is not installed").unwrap();
        return;
    }
    let written = hostile();
    let paper = r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}
        \input{runs}\input{failures}\typeout{reached the end}\end{document}";
    std::fs::write(written.folder.path().join("paper.tex"), paper).unwrap();
    for (file, sign) in [
        ("runs.tex", "Output written"),
        ("paper.tex", "reached the end"),
    ] {
        let mut pdflatex = Command::new("pdflatex");
        let output = pdflatex
            .args(["-halt-on-error", "-interaction=nonstopmode", file])
            .current_dir(&written.folder)
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && log.contains(sign), "{log}");
    }
}
