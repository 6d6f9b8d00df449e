//! Judging the claims that a config states.

use crate::number::{Unit, counted};
use crate::results::{Pair, Results, common_instances};
use crate::sheet::{Column, Entry, Row, Sheet};
use crate::spec::{CellSpec, ClaimSpec, Instances};
use crate::verdict::Verdict;
use crate::{Metric, PrintedFigure};

/// From best to worst: a claim on several benchmarks is as good as its worst part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ruling {
    Holds,
    Unjudged,
    Fails,
}

/// One side of a claim on one benchmark.
struct Side {
    /// The best of these counts.
    candidates: Vec<Pair>,
    metric: Metric,
}

/// A claim on one benchmark.
struct Part {
    ruling: Ruling,
    ours: String,
    theirs: Option<String>,
}

/// The table of claims, and the ruling on each.
pub(crate) fn judge(results: &Results) -> (Option<Sheet>, Vec<Ruling>) {
    let mut sheet = Sheet {
        name: "claims".into(),
        title: "Claims".into(),
        columns: ["Claim", "Verdict", "Test", "Ours", "Paper"]
            .map(Column::prose)
            .into(),
        ..Sheet::default()
    };
    let mut rulings = Vec::new();
    for claim in &results.manifest.report.claims {
        let (ruling, ours, theirs) = judge_one(results, claim);
        let (word, tone) = match ruling {
            Ruling::Holds => ("holds", Verdict::Equal),
            Ruling::Unjudged => ("cannot be judged", Verdict::NotComparable),
            Ruling::Fails => ("fails", Verdict::Different),
        };
        let mut verdict = Entry {
            bold: ruling != Ruling::Unjudged,
            tone: Some(tone),
            ..word.into()
        };
        if let Some(note) = &claim.note {
            sheet.footnote(&mut verdict, note);
        }
        let theirs = claim.paper.clone().unwrap_or(theirs);
        let entries = vec![
            claim.text.as_str().into(),
            verdict,
            test(claim).into(),
            ours.into(),
            theirs.into(),
        ];
        sheet.rows.push(Row {
            labels: Vec::new(),
            entries,
        });
        rulings.push(ruling);
    }
    if sheet.rows.iter().all(|row| row.entries[4].text.is_empty()) {
        sheet.columns.pop();
        sheet
            .rows
            .iter_mut()
            .for_each(|row| row.entries.truncate(4));
    }
    ((!rulings.is_empty()).then_some(sheet), rulings)
}

/// The ruling, our values and the paper's.
fn judge_one(results: &Results, claim: &ClaimSpec) -> (Ruling, String, String) {
    let named = claim
        .of
        .benchmark
        .as_ref()
        .map_or(&claim.benchmarks[..], std::slice::from_ref);
    let benchmarks = results.benchmarks(named);
    let (mut ruling, mut ours, mut theirs) = (Ruling::Holds, Vec::new(), Vec::new());
    for &benchmark in &benchmarks {
        let part = match sides(results, claim, benchmark) {
            Some(sides) => judge_part(results, claim, &sides),
            None if named.is_empty() => continue,
            None => unjudged("not run"),
        };
        let failing = if part.ruling == Ruling::Fails && benchmarks.len() > 1 {
            " (fails)"
        } else {
            ""
        };
        ruling = ruling.max(part.ruling);
        let mut place = results.benchmark_title(benchmark);
        let divisor = claim
            .over
            .as_ref()
            .and_then(|cell| results.find_benchmark(cell.benchmark.as_ref()?));
        if let Some(other) = divisor.filter(|&other| other != benchmark) {
            place = format!("{place} / {}", results.benchmark_title(other));
        }
        ours.push(format!("{place}: {}{failing}", part.ours));
        theirs.extend(part.theirs.map(|value| match benchmarks.len() {
            1 => value,
            _ => format!("{}: {value}", results.benchmark(benchmark).label),
        }));
    }
    let absent = named
        .iter()
        .filter(|label| results.find_benchmark(label).is_none());
    let judged = ours.len();
    ours.extend(absent.map(|label| format!("{label}: not run")));
    if ours.is_empty() {
        ours.push("not run".into());
    }
    if ours.len() > judged {
        ruling = ruling.max(Ruling::Unjudged);
    }
    (ruling, ours.join(";\n"), theirs.join(";\n"))
}

/// The claim's cell and its divisor, or `None` if one of them did not run.
fn sides(results: &Results, claim: &ClaimSpec, benchmark: usize) -> Option<Vec<Side>> {
    let side = |cell: &CellSpec| {
        let metric = cell.metric.or(claim.of.metric)?;
        let benchmark = cell
            .benchmark
            .as_ref()
            .map_or(Some(benchmark), |label| results.find_benchmark(label))?;
        if metric.is_preprocessing() {
            results.benchmark(benchmark).preprocessing?;
            return Some(Side {
                candidates: vec![Pair {
                    benchmark,
                    algorithm: 0,
                }],
                metric,
            });
        }
        let labels = if cell.algorithms().is_empty() {
            claim.of.algorithms()
        } else {
            cell.algorithms()
        };
        let pairs = results
            .algorithms(labels)
            .into_iter()
            .map(|algorithm| Pair {
                benchmark,
                algorithm,
            });
        let candidates: Vec<_> = pairs
            .filter(|&pair| {
                results
                    .group(pair)
                    .is_some_and(|group| !group.is_inapplicable())
            })
            .collect();
        (!candidates.is_empty()).then_some(Side { candidates, metric })
    };
    std::iter::once(&claim.of)
        .chain(&claim.over)
        .map(side)
        .collect()
}

fn unjudged(reason: impl Into<String>) -> Part {
    Part {
        ruling: Ruling::Unjudged,
        ours: reason.into(),
        theirs: None,
    }
}

impl Side {
    fn best(&self, value: impl Fn(Pair) -> Option<f64>) -> Option<f64> {
        let better = if self.metric.higher_is_better() {
            f64::max
        } else {
            f64::min
        };
        self.candidates
            .iter()
            .filter_map(|&pair| value(pair))
            .reduce(better)
    }
}

/// The first side's value, over the second's if there is one.
fn quotient(sides: &[Side], value: impl Fn(Pair, Metric) -> Option<f64>) -> Option<f64> {
    let values: Option<Vec<f64>> = sides
        .iter()
        .map(|side| side.best(|pair| value(pair, side.metric)))
        .collect();
    values?
        .into_iter()
        .reduce(|top, bottom| top / bottom)
        .filter(|value| !value.is_nan())
}

fn judge_part(results: &Results, claim: &ClaimSpec, sides: &[Side]) -> Part {
    let unit = if sides.len() > 1 {
        Unit::Times
    } else {
        sides[0].metric.unit()
    };
    let theirs = quotient(sides, |pair, metric| results.printed(pair, metric)?.value())
        .map(|value| unit.show(value));
    let as_printed = match sides {
        [Side { candidates, metric }] if candidates.len() == 1 => {
            results.printed(candidates[0], *metric)
        }
        _ => None,
    };
    let theirs = as_printed.map(PrintedFigure::shown).or(theirs);
    let part = match measure(results, claim, sides) {
        Err(reason) => unjudged(reason),
        Ok((value, remark)) => {
            let holds = claim.at_least.is_none_or(|bound| value >= bound)
                && claim.at_most.is_none_or(|bound| value <= bound)
                && claim.above.is_none_or(|bound| value > bound)
                && claim.below.is_none_or(|bound| value < bound);
            let ruling = if holds { Ruling::Holds } else { Ruling::Fails };
            Part {
                ruling,
                ours: unit.show(value) + &remark,
                theirs: None,
            }
        }
    };
    Part { theirs, ..part }
}

/// The claim's value and a remark on its instances, or why it has none.
fn measure(results: &Results, claim: &ClaimSpec, sides: &[Side]) -> Result<(f64, String), String> {
    let mut groups = Vec::new();
    let mut sizes = Vec::new();
    for side in sides.iter().filter(|side| !side.metric.is_preprocessing()) {
        for (pair, group) in side
            .candidates
            .iter()
            .filter_map(|&pair| Some((pair, results.group(pair)?)))
        {
            let label = &results.algorithm(pair.algorithm).label;
            if results.is_flattered(pair, side.metric) {
                return Err(format!("{label} ran with a ceiling"));
            }
            let tolerated = match side.metric {
                Metric::Solved => group.missing() == 0,
                _ => claim.instances == Instances::Common && group.finished() > 0,
            };
            if !group.is_complete() && !tolerated {
                return Err(format!("{label} did not finish ({})", group.setbacks()));
            }
            if side.metric != Metric::Solved {
                groups.push(group);
                sizes.push(results.benchmark(pair.benchmark));
            }
        }
    }
    // Benchmarks of different sizes cannot have the same instances, so they are not paired.
    let paired = sizes
        .windows(2)
        .all(|two| two[0].instances == two[1].instances);
    let common = common_instances(groups).filter(|_| paired);
    let value = quotient(sides, |pair, metric| {
        results.value(pair, metric, common.as_ref())
    })
    .ok_or("no value")?;
    let all = sizes
        .first()
        .map_or(0, |info| info.subset_of.unwrap_or(info.instances)) as usize;
    let fewer = common.filter(|common| common.len() < all);
    Ok((
        value,
        fewer
            .map(|common| format!(" on {}", counted(common.len(), "instance")))
            .unwrap_or_default(),
    ))
}

/// What is tested, as in "expanded: BAE* / A* < 1".
fn test(claim: &ClaimSpec) -> String {
    let metric = claim.of.metric;
    let over = claim.over.as_ref();
    let one_metric = over
        .and_then(|cell| cell.metric)
        .is_none_or(|other| Some(other) == metric);
    let two_benchmarks =
        over.is_some_and(|cell| cell.benchmark.is_some() && cell.benchmark != claim.of.benchmark);
    let describe = |cell: &CellSpec| {
        let algorithm = match if cell.algorithms().is_empty() {
            claim.of.algorithms()
        } else {
            cell.algorithms()
        } {
            [] => None,
            [one] => Some(one.clone()),
            several if several.len() > 4 => Some(format!("best of {} algorithms", several.len())),
            several => Some(format!("best of {}", several.join(", "))),
        };
        let benchmark = cell
            .benchmark
            .as_ref()
            .filter(|_| two_benchmarks)
            .map(|label| format!("on {label}"));
        let metric = cell
            .metric
            .filter(|_| !one_metric)
            .map(|metric| metric.heading().to_lowercase());
        [algorithm, metric, benchmark]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ")
    };
    let cells: Vec<_> = std::iter::once(&claim.of)
        .chain(over)
        .map(describe)
        .collect();
    let bounds = [
        ("≥", claim.at_least),
        (">", claim.above),
        ("≤", claim.at_most),
        ("<", claim.below),
    ];
    let bounds: Vec<_> = bounds
        .iter()
        .filter_map(|&(sign, bound)| Some(format!("{sign}\u{a0}{}", bound?)))
        .collect();
    let prefix = metric
        .filter(|_| one_metric)
        .map(|metric| format!("{}: ", metric.heading()))
        .unwrap_or_default();
    format!("{prefix}{} {}", cells.join(" / "), bounds.join(" and "))
}
