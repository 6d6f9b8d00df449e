use std::io::Write;
use std::process::Command;

use halfway_report::{
    Artefacts, Backdrop, BoundRecorder, Guarantee, Layer, Level, LinePlot, Picture, Record, Scene,
};

use crate::kit::{Experiment, solved};

#[test]
fn plots_of_ten_thousand_instances_are_small() {
    let counts = |factor: u64| {
        (0..10_000)
            .map(|i| 1 << (i % 17) | (i * factor % 4093))
            .collect::<Vec<_>>()
    };
    let written = Experiment::new("[[tables]]\nname = 't'\nmetrics = ['solved']")
        .expanding("B", "A", &counts(7919))
        .expanding("B", "C", &counts(104_729))
        .write();
    written.assert_has("scatter.svg", "of 10,000 instances");
    for name in ["scatter.svg", "solved-b.svg"] {
        assert!(written.text(name).len() < 60_000, "{name}");
    }
}

#[test]
fn a_whisker_that_reaches_zero_does_not_stretch_a_log_axis() {
    let written = Experiment::new("[[plots]]\nname = 'boxes'\nkind = 'box'")
        .expanding("B", "A", &[0, 150, 152, 160, 25_000])
        .write();
    written.assert_has("boxes-b.svg", ">1K<");
    assert!(written.text("boxes-b.svg").len() < 20_000);
}

#[test]
fn a_curve_follows_a_parameter_and_an_unknown_one_is_reported() {
    let plot = |name, x| {
        format!("[[plots]]\nname = '{name}'\nkind = 'curve'\nx = '{x}'\nbaseline = 'A'\n")
    };
    let mut experiment = Experiment::new(&(plot("gain", "backward") + &plot("typo", "backwards")))
        .expanding("B", "A", &[100])
        .expanding("B", "K10", &[50])
        .expanding("B", "K1000", &[20]);
    for (algorithm, backward) in [(1, 10.0), (2, 1000.0)] {
        experiment.manifest.algorithms[algorithm]
            .parameters
            .insert("backward".into(), Level::Number(backward));
    }
    let written = experiment.write();
    for part in ["Gain over A", ">5×<", ">1K<"] {
        written.assert_has("gain.svg", part);
    }
    written.assert_has("report.md", "The plot \"typo\" has nothing to show on B.");
}

#[test]
fn a_trace_samples_a_long_search_evenly() {
    let mut recorder = BoundRecorder::default();
    for expansion in 0..=100_000 {
        recorder.push(&[f64::from(expansion), 50_000.0]);
    }
    let trace = recorder.finish(100_000).unwrap();
    let steps: Vec<[f64; 2]> =
        serde_json::from_value(serde_json::to_value(&trace).unwrap()).unwrap();
    assert_eq!(steps.len(), 51);
    for (step, [rising, level]) in (0..).zip(steps) {
        assert!((rising - f64::from(step) / 50.0).abs() < 0.002 && (level - 0.5).abs() < 1e-6);
    }
    let artefacts = Some(Box::new(Artefacts {
        bounds: Some(trace),
        picture: None,
    }));
    let experiment = Experiment::new("[[plots]]\nname = 'p'\nkind = 'bounds'");
    assert!(experiment.manifest.report.wants("B", "A", 3).bounds);
    experiment
        .with(
            "B",
            "A",
            [Record {
                artefacts,
                ..solved(1)
            }],
        )
        .write()
        .assert_has("p-b-a.svg", ">B2<");
}

#[test]
fn a_picture_puts_each_layer_where_it_was() {
    let scene = Scene {
        backdrop: Backdrop::Grid {
            width: 4,
            blocked: [[false; 4], [true; 4]].concat(),
        },
        ends: [[0.0, 0.0], [3.0, 0.0]],
        ..Scene::default()
    };
    let mut layers = [Layer::EMPTY; 5];
    layers[0] = Layer {
        len: 2,
        point: &|column| [column as f64, 0.0],
    };
    layers[1] = Layer {
        len: 1,
        point: &|_| [3.0, 0.0],
    };
    let picture: Picture =
        serde_json::from_str(&serde_json::to_string(&Picture::draw(&scene, layers)).unwrap())
            .unwrap();
    let svg = picture.to_svg("a < b");
    assert!(svg.contains("a &lt; b") && svg.contains("2 forward") && !svg.contains("rejected"));

    let mut reader = png::Decoder::new(std::io::Cursor::new(picture.to_png("title")))
        .read_info()
        .unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    let ink = |column: usize, row: usize| pixels[(row * 190 + 80) * width + column * 190 + 50];
    assert_eq!(
        [ink(0, 0), ink(1, 0), ink(2, 0), ink(3, 0), ink(2, 1)],
        [2, 2, 0, 3, 1]
    );
}

#[test]
fn degenerate_data_is_drawn() {
    for backdrop in [
        Backdrop::default(),
        Backdrop::Grid {
            width: 0,
            blocked: Vec::new(),
        },
        Backdrop::Edges(vec![[[0.0; 2]; 2]]),
    ] {
        assert!(
            Picture::draw(
                &Scene {
                    backdrop,
                    ..Scene::default()
                },
                [Layer::EMPTY; 5]
            )
            .to_png("")
            .starts_with(b"\x89PNG")
        );
    }
    for points in [
        vec![],
        vec![(0.0, 0.0)],
        vec![(5.0, 5.0); 2],
        vec![(f64::NAN, 1.0), (1e-9, 1e18), (1e18, 0.0)],
    ] {
        let svg = LinePlot::new("t", "x", "y")
            .log_x()
            .line("l", points)
            .to_svg();
        assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN"));
    }
}

/// Two families of weighted searches, whose paths get worse as their effort falls.
fn sweep(keys: &str) -> Experiment {
    let spec = format!("[[plots]]\nname = 'p'\nkind = 'curve'\nx = 'relative_error'\n{keys}");
    let mut experiment = Experiment::new(&spec);
    for benchmark in ["B", "C"] {
        experiment = experiment.expanding(benchmark, "A*", &[900, 1000, 1100, 950, 1050]);
        for (family, weight) in [
            ("Mine λ≤1", 2),
            ("Mine λ≤1", 3),
            ("Theirs", 3),
            ("Theirs", 2),
        ] {
            let record = |instance| Record {
                cost: Some(10 + weight + instance),
                guarantee: Some(Guarantee {
                    alpha: 3.0,
                    beta: 0,
                }),
                ..solved(100 * (instance + family.len() as u64) / weight)
            };
            experiment = experiment.with(
                benchmark,
                &format!("{family} W={weight}"),
                (0..5).map(record),
            );
        }
    }
    for info in &mut experiment.manifest.algorithms[1..] {
        let weight = info.label[info.label.len() - 1..].parse().unwrap();
        info.parameters
            .insert("weight".into(), Level::Number(weight));
    }
    experiment
}

#[test]
fn a_sweep_has_a_line_for_each_family_with_error_bars() {
    let svg = sweep("per_benchmark = true").write().text("p-c.svg");
    for part in [
        ">A*<",
        ">Mine λ≤1<",
        ">Theirs<",
        "follows weight",
        "Bars are 95%",
    ] {
        assert_eq!(svg.matches(part).count(), 1, "{part}: {svg}");
    }
    // Each family's line, and its sample in the legend.
    assert_eq!(svg.matches(r#"stroke-width="5""#).count(), 4);
    let svg = sweep("error_bars = false").write().text("p.svg");
    assert!(svg.contains(">C, Theirs<") && !svg.contains("Bars"));
}

#[test]
fn a_plot_says_what_is_too_few_for_a_bar_and_what_is_only_a_part() {
    let mut experiment = Experiment::new("")
        .expanding("B", "A", &[9, 20, 30])
        .expanding("B", "C", &[1, 7, 3]);
    experiment.manifest.benchmarks[0].subset_of = Some(50);
    let svg = experiment.write().text("ratio.svg");
    assert!(
        svg.contains("has no bar") && svg.contains("B: 3 of 50") && !svg.contains("Bars"),
        "{svg}"
    );
}

#[test]
fn axes_take_their_scale_range_and_title_from_the_config() {
    let svg = sweep("y_scale = 'log'\ny_range = [1, 500]\nx_range = [0, 80]\ny_label = 'Effort'")
        .write()
        .text("p.svg");
    for part in [
        ">1<",
        ">10<",
        ">100<",
        ">80%<",
        ">Effort<",
        "beyond the axes",
    ] {
        assert!(svg.contains(part), "{part}: {svg}");
    }
    assert!(!svg.contains(">1K<"));
}

#[test]
fn pdflatex_includes_plots_and_pictures_as_they_are() {
    let picture = Some(Picture::draw(&Scene::default(), [Layer::EMPTY; 5]));
    let record = Record {
        artefacts: Some(Box::new(Artefacts {
            bounds: None,
            picture,
        })),
        ..solved(1)
    };
    let written = sweep("[[plots]]\nname = 'map'\nkind = 'picture'")
        .with("B", "(\\ 迷", [record])
        .write();
    written.assert_has("p.pdf", "/MediaBox [0 0 237.5 ");
    written.assert_has("p.pdf", "/FontFile2");
    written.assert_has("map-b.pdf", "/Subtype /Image");
    if Command::new("pdflatex").arg("--version").output().is_err() {
        writeln!(std::io::stderr(), "skipped: pdflatex is not installed").unwrap();
        return;
    }
    let paper = r"\documentclass[twocolumn]{article}\usepackage{graphicx}\setlength\textwidth{7in}\begin{document}
        \noindent\includegraphics{p}\par\noindent\includegraphics{map-b}\end{document}";
    std::fs::write(written.folder.path().join("paper.tex"), paper).unwrap();
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-halt-on-error", "-interaction=nonstopmode", "paper.tex"]);
    let output = pdflatex.current_dir(&written.folder).output().unwrap();
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && !log.contains("warning") && !log.contains("Overfull"),
        "{log}"
    );
    assert!(output.stderr.is_empty(), "{output:?}");
}
