//! The CSV files. Figures in them are plain numbers, in seconds, bytes and the domain's units.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use super::escape::csv as text;
use crate::number::exact;
use crate::results::Results;
use crate::scorecard::{self, Score};
use crate::table::{Table, Value};
use crate::{Manifest, Metric, Run, Status};

struct Writer<W: Write> {
    csv: csv::Writer<W>,
    field: String,
}

impl<W: Write> Writer<W> {
    fn new(out: W, header: impl IntoIterator<Item: AsRef<[u8]>>) -> io::Result<Self> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(header)?;
        Ok(Self {
            csv,
            field: String::new(),
        })
    }

    fn texts<'a>(&mut self, fields: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
        Ok(fields
            .into_iter()
            .try_for_each(|field| self.csv.write_field(text(field).as_bytes()))?)
    }

    fn figures<T: Display>(
        &mut self,
        figures: impl IntoIterator<Item = Option<T>>,
    ) -> io::Result<()> {
        for figure in figures {
            self.field.clear();
            if let Some(figure) = figure {
                let _ = write!(self.field, "{figure}");
            }
            self.csv.write_field(&self.field)?;
        }
        Ok(())
    }

    /// As [`figures`](Self::figures), but quick enough for a row for each run.
    fn counts(&mut self, counts: impl IntoIterator<Item = Option<u64>>) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        for count in counts {
            self.csv
                .write_field(count.map_or("", |count| digits.format(count)))?;
        }
        Ok(())
    }

    fn end_row(&mut self) -> io::Result<()> {
        Ok(self.csv.write_record(None::<&[u8]>)?)
    }
}

const RUN_COLUMNS: &str = "benchmark algorithm instance status cost expanded necessary generated reopened \
    heuristic_calls seconds peak_bytes expanded_backward stored rejected_by_own_bound rejected_by_opposite_bound \
    incumbents expanded_at_first_incumbent first_incumbent optimal_cost alpha beta ceiling stand_in message";

pub(crate) fn runs(out: impl Write, manifest: &Manifest, runs: &[Run]) -> io::Result<()> {
    let mut out = Writer::new(out, RUN_COLUMNS.split(' '))?;
    for run in runs {
        let record = &run.record;
        let benchmark = &manifest.benchmarks[run.benchmark as usize];
        let algorithm = &manifest.algorithms[run.algorithm as usize];
        let cost = |cost: Option<u64>| cost.map(|cost| exact(cost, record.scale));
        out.texts([
            &benchmark.label,
            &algorithm.label,
            &run.instance_name(),
            record.status.name(),
        ])?;
        out.figures([cost(record.cost)])?;
        out.counts([Some(record.expanded), record.necessary])?;
        out.counts([record.generated, record.reopened, record.heuristic_calls].map(Some))?;
        out.figures([Some(exact(record.nanoseconds, 1_000_000_000))])?;
        out.counts([record.peak_bytes, record.expanded_backward, record.stored].map(Some))?;
        out.counts(
            [
                record.rejected_by_own_bound,
                record.rejected_by_opposite_bound,
                record.incumbents,
            ]
            .map(Some),
        )?;
        out.counts([record.expanded_at_first_incumbent])?;
        out.figures([record.first_incumbent, record.optimal_cost].map(cost))?;
        let (alpha, beta) = record
            .guarantee
            .map_or((1.0, 0), |promise| (promise.alpha, promise.beta));
        out.figures([record.cost.map(|_| alpha)])?;
        out.figures([cost(record.cost.map(|_| beta))])?;
        out.figures([Some(record.ceiling)])?;
        out.texts(
            [benchmark.stand_in.as_deref(), record.message.as_deref()]
                .map(Option::unwrap_or_default),
        )?;
        out.end_row()?;
    }
    out.csv.flush()
}

const STATUSES: [Status; 7] = [
    Status::Solved,
    Status::Unreachable,
    Status::Timeout,
    Status::OutOfMemory,
    Status::ExpansionLimit,
    Status::NotApplicable,
    Status::Error,
];
const WITH_SPREAD: [Metric; 3] = [Metric::Expanded, Metric::Necessary, Metric::Seconds];

/// To nine significant digits, which hides the noise of summing.
fn rounded(value: Option<f64>) -> Option<f64> {
    format!("{:.8e}", value?).parse().ok()
}

/// A row for each benchmark and algorithm.
pub(crate) fn summary(out: impl Write, results: &Results) -> io::Result<()> {
    let metrics =
        || Metric::all().filter(|metric| !matches!(metric, Metric::Solved | Metric::Guarantee));
    let spreads = WITH_SPREAD
        .map(|metric| ["median", "low", "high"].map(|part| format!("{}_{part}", metric.name())));
    let mut header = vec!["benchmark", "algorithm", "runs"];
    header.extend(STATUSES.map(Status::name));
    header.push("missing");
    for metric in metrics() {
        header.push(metric.name());
    }
    header.extend(spreads.iter().flatten().map(String::as_str));
    header.extend(["ceiling", "subset_of", "stand_in"]);
    let mut out = Writer::new(out, header)?;
    for (pair, group) in results.groups() {
        let benchmark = results.benchmark(pair.benchmark);
        let fair = |metric| !results.is_flattered(pair, metric);
        out.texts([&*benchmark.label, &results.algorithm(pair.algorithm).label])?;
        out.figures([Some(group.planned)])?;
        out.figures(STATUSES.map(|status| Some(group.count(status))))?;
        out.figures([Some(group.missing())])?;
        out.figures(
            metrics()
                .map(|metric| rounded(results.value(pair, metric, None).filter(|_| fair(metric)))),
        )?;
        for metric in WITH_SPREAD {
            let spread = results.spread(pair, metric, None).filter(|_| fair(metric));
            out.figures(
                [
                    spread.map(|s| s.median),
                    spread.map(|s| s.low),
                    spread.map(|s| s.high),
                ]
                .map(rounded),
            )?;
        }
        let all = benchmark.subset_of.unwrap_or(benchmark.instances) as usize;
        out.figures([Some(group.ceiling)])?;
        out.figures([(group.planned < all).then_some(all)])?;
        out.texts([benchmark.stand_in.as_deref().unwrap_or_default()])?;
        out.end_row()?;
    }
    out.csv.flush()
}

const CELL_COLUMNS: &str = "table benchmark algorithm metric shown flag runs value median low high ratio \
    printed_value printed_ratio deviation printed verdict reason stand_in";

/// A row for each cell of each table.
pub(crate) fn cells(out: impl Write, results: &Results, tables: &[Table]) -> io::Result<()> {
    let mut out = Writer::new(out, CELL_COLUMNS.split(' '))?;
    for (table, cell) in tables
        .iter()
        .flat_map(|table| table.cells.iter().map(move |cell| (table, cell)))
    {
        let benchmark = results.benchmark(cell.pair.benchmark);
        let algorithm = if cell.metric.is_preprocessing() {
            ""
        } else {
            &results.algorithm(cell.pair.algorithm).label
        };
        let (spread, finding) = (cell.spread, cell.finding.as_ref());
        out.texts([
            &table.sheet.name,
            &benchmark.label,
            algorithm,
            cell.metric.name(),
        ])?;
        out.texts([&*Value::shown(cell.value, cell.metric.unit()), &cell.flag])?;
        out.figures([Some(cell.runs)])?;
        out.figures(
            [
                cell.value.number(),
                spread.map(|s| s.median),
                spread.map(|s| s.low),
                spread.map(|s| s.high),
            ]
            .map(rounded),
        )?;
        let printed = cell.printed.and_then(crate::PrintedFigure::value);
        out.figures(
            [
                cell.ratio,
                printed,
                cell.printed_ratio,
                finding.and_then(|finding| finding.deviation),
            ]
            .map(rounded),
        )?;
        let words = [
            cell.printed.map(|figure| figure.printed.as_str()),
            finding.map(|finding| finding.verdict.name()),
            finding.and_then(|finding| finding.obstacle.as_deref()),
            benchmark.stand_in.as_deref(),
        ];
        out.texts(words.map(Option::unwrap_or_default))?;
        out.end_row()?;
    }
    out.csv.flush()
}

pub(crate) fn scorecard(out: impl Write, papers: &[Score]) -> io::Result<()> {
    let mut out = Writer::new(out, scorecard::COLUMNS)?;
    for paper in papers {
        out.texts([paper.paper.as_str()])?;
        out.figures(paper.counts().into_iter().map(Some))?;
        out.end_row()?;
    }
    out.csv.flush()
}
