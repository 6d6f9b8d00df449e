//! The scorecard's picture: each of our cells against its printed figure.

use plotters::style::RGBColor;

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Guide, Style};
use crate::analysis::scorecard::Score;
use crate::analysis::verdict::Verdict;
use crate::layout::figure::{Caption, Figure};
use crate::layout::page::{Look, Marker};
use crate::model::number::{Unit, counted};

const LOOKS: [(Verdict, &str, RGBColor, Marker); 6] = [
    (
        Verdict::Equal,
        "equal",
        RGBColor(0, 115, 82),
        Marker::Circle,
    ),
    (
        Verdict::Close,
        "close",
        RGBColor(0, 104, 163),
        Marker::Square,
    ),
    (
        Verdict::CloseInRatio,
        "close in ratio only",
        RGBColor(86, 180, 233),
        Marker::Diamond,
    ),
    (
        Verdict::Inconclusive,
        "within sampling",
        RGBColor(230, 159, 0),
        Marker::Triangle,
    ),
    (
        Verdict::Different,
        "different",
        RGBColor(200, 60, 0),
        Marker::Bow,
    ),
    (
        Verdict::NotComparable,
        "only seen, not comparable",
        RGBColor(185, 192, 199),
        Marker::Plus,
    ),
];

/// The axis reaches this factor to either side. Stand-ins can be thousands of times off, and would
/// squeeze the cells that can be compared into one line.
const REACH: f64 = 4.0;

/// A row for each paper. `None` if no cell has both a value and a printed number.
pub(crate) fn against_printed(scores: &[&Score]) -> Option<Figure> {
    let has_points = |score: &&&Score| score.cells.values().any(|cell| cell.over_printed.is_some());
    let scores: Vec<_> = scores.iter().filter(has_points).rev().collect();
    let mut chart = Chart {
        caption: Caption::new("Each of our cells against the paper's printed figure"),
        x: AxisSpec {
            range: Some([1.0 / REACH, REACH]),
            ..AxisSpec::new("Our value over the printed one", Unit::Times, Scale::Log)
        },
        y: AxisSpec::names("", scores.iter().map(|score| score.paper.clone()).collect()),
        guide: Some(Guide::Vertical(1.0)),
        is_wide: true,
        ..Chart::default()
    };
    chart.caption.note(
        "A point on the line is just as printed. Within a paper's row, the height only keeps points apart.",
    );
    for (verdict, label, colour, marker) in LOOKS {
        let mut dots = Vec::new();
        for (row, score) in scores.iter().enumerate() {
            let cells = score
                .cells
                .values()
                .enumerate()
                .filter(|(_, cell)| cell.finding.verdict == verdict);
            // Equal and close cells share the line, so each kind has half of the row.
            let (bottom, span) = match verdict {
                Verdict::Equal => (0.05, 0.35),
                Verdict::Close => (-0.4, 0.35),
                _ => (-0.4, 0.8),
            };
            // Multiples of the golden ratio spread evenly.
            let height =
                |index: usize| row as f64 + bottom + span * (index as f64 * 0.618_034).fract();
            dots.extend(
                cells.filter_map(|(index, cell)| Some((cell.over_printed?, height(index)))),
            );
        }
        chart.add(
            label.to_owned(),
            Look::solid(colour, marker),
            Style::Points,
            dots,
        );
    }
    let cells = scores.iter().flat_map(|score| score.cells.values());
    if let count @ 1.. = cells.filter(|cell| cell.over_printed.is_none()).count() {
        chart.caption.note(format!(
            "Not drawn: {} with no positive number on one side.",
            counted(count, "cell")
        ));
    }
    (!chart.is_empty()).then(|| chart.into_figure("scorecard".into(), false))
}
