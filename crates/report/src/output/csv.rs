//! The CSV files. Figures in them are plain numbers, in seconds, bytes and the domain's units.

use std::collections::{BTreeSet, HashMap};
use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use crate::Count;
use crate::Run;
use crate::analysis::cells::Value;
use crate::analysis::claims::{Kind, Ruling};
use crate::analysis::estimate::Estimate;
use crate::analysis::results::{Pair, Results};
use crate::analysis::scorecard::{Score, TALLIES};
use crate::analysis::statistics::Spread;
use crate::layout::claims;
use crate::layout::comparison::Comparison;
use crate::layout::escape::csv as text;
use crate::layout::table::Table;
use crate::model::factors::varying;
use crate::model::number::exact;
use crate::model::spec::{Mean, Statistic};
use crate::{Level, Metric, Status};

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

    /// The median, and the ends of the mean's interval.
    fn spread(&mut self, spread: Option<Spread>) -> io::Result<()> {
        let interval = spread.and_then(|spread| spread.interval);
        let parts = [
            spread.map(|spread| spread.median),
            interval.map(|ends| ends.low),
            interval.map(|ends| ends.high),
        ];
        self.figures(parts.map(rounded))
    }

    /// The value, and the ends of its interval.
    fn estimate(&mut self, estimate: Option<Estimate>) -> io::Result<()> {
        let interval = estimate.and_then(|estimate| estimate.interval);
        let ends = interval.map(|interval| [interval.low, interval.high].map(Some));
        self.figures([rounded(estimate.map(|estimate| estimate.value))])?;
        self.figures(ends.unwrap_or_default().map(rounded))
    }

    /// The wins, ties and losses, and p.
    fn win_loss(&mut self, estimate: Option<Estimate>) -> io::Result<()> {
        let win_loss = estimate.and_then(|estimate| estimate.win_loss);
        self.figures(
            win_loss
                .map(|win_loss| [win_loss.wins, win_loss.ties, win_loss.losses].map(Some))
                .unwrap_or_default(),
        )?;
        // Without an exponent, a tiny p would take hundreds of digits.
        let p = rounded(win_loss.and_then(|win_loss| win_loss.p));
        self.figures([p.map(|p| {
            if p < 1e-6 {
                format!("{p:e}")
            } else {
                p.to_string()
            }
        })])
    }

    fn end_row(&mut self) -> io::Result<()> {
        Ok(self.csv.write_record(None::<&[u8]>)?)
    }
}

/// A row for each run.
pub(crate) fn runs(out: impl Write, results: &Results, runs: &[Run]) -> io::Result<()> {
    let manifest = results.manifest;
    let pairs = || results.all_series().map(|(pair, _)| pair);
    let factors = varying(pairs().map(|pair| results.factors(pair)));
    let levels = |pair| {
        let own = results.factors(pair);
        (
            pair,
            factors
                .iter()
                .map(|name| own.get(name).cloned())
                .collect::<Vec<_>>(),
        )
    };
    let levels: HashMap<_, _> = pairs().map(levels).collect();
    let further_counts =
        || (Count::ALL.iter().copied()).filter(|count| !Count::MAIN.contains(count));
    let header = ("benchmark algorithm instance status cost".split(' '))
        .chain(Count::MAIN.map(Count::name))
        .chain(["seconds", "peak_bytes"])
        .chain(further_counts().map(Count::name))
        .chain(
            "first_incumbent optimal_cost alpha beta ceiling stand_in message processor_seconds query_tables_seconds group best_cost"
                .split(' '),
        );
    let counters: BTreeSet<_> = results
        .records()
        .flat_map(|run| run.counters.keys())
        .collect();
    let header = (header.map(str::to_owned).chain(factors.iter().cloned()))
        .chain(counters.iter().map(|name| format!("count.{name}")));
    let mut out = Writer::new(out, header)?;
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
        out.counts(Count::MAIN.map(|count| record.counts[count]))?;
        out.figures([Some(seconds(record.nanoseconds))])?;
        out.counts([record.peak_bytes])?;
        out.counts(further_counts().map(|count| record.counts[count]))?;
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
        let times = [
            record.processor_nanoseconds,
            record.query_tables_nanoseconds,
        ];
        out.figures(times.map(|time| time.map(seconds)))?;
        out.counts([benchmark
            .identities
            .get(run.instance as usize)
            .and_then(|identity| identity.group)])?;
        out.figures([cost(record.best_cost())])?;
        for level in &levels[&Pair::of(run)] {
            match level {
                Some(Level::Text(text)) => out.texts([&**text])?,
                number => out.figures([number.as_ref()])?,
            }
        }
        out.figures(counters.iter().map(|&name| record.counters.get(name)))?;
        out.end_row()?;
    }
    out.csv.flush()
}

/// A row for each better path of each run.
pub(crate) fn incumbents(out: impl Write, results: &Results, runs: &[Run]) -> io::Result<()> {
    let header = "benchmark instance algorithm expanded seconds cost";
    let mut out = Writer::new(out, header.split(' '))?;
    for run in runs {
        let (pair, instance) = (Pair::of(run), run.instance_name());
        for path in run.record.incumbents() {
            let benchmark = &results.benchmark(pair.benchmark).label;
            out.texts([benchmark, &instance, results.label(pair.algorithm)])?;
            out.counts([path.expanded])?;
            out.figures(
                [
                    seconds(path.nanoseconds),
                    exact(path.cost, run.record.scale),
                ]
                .map(Some),
            )?;
            out.end_row()?;
        }
    }
    out.csv.flush()
}

fn seconds(nanoseconds: u64) -> String {
    exact(nanoseconds, 1_000_000_000)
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
/// Their columns, and then `gave_up`, come after all others, which scripts may read by position.
const LAST: [Metric; 4] = [
    Metric::ProcessorSeconds,
    Metric::BestCost,
    Metric::Coverage,
    Metric::Quality,
];
const WITH_SPREAD: [Metric; 3] = [
    Metric::Count(Count::Expanded),
    Metric::Count(Count::Necessary),
    Metric::Seconds,
];

/// To nine significant digits, which hides the noise of summing.
fn rounded(value: Option<f64>) -> Option<f64> {
    format!("{:.8e}", value.filter(|value| value.is_finite())?)
        .parse()
        .ok()
}

/// A row for each benchmark and algorithm.
pub(crate) fn summary(out: impl Write, results: &Results) -> io::Result<()> {
    let metrics = || {
        Metric::all().filter(|metric| {
            !matches!(metric, Metric::Solved | Metric::Guarantee) && !LAST.contains(metric)
        })
    };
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
    header.extend(LAST.map(Metric::name));
    header.push(Status::GaveUp.name());
    let mut out = Writer::new(out, header)?;
    for (pair, series) in results.all_series() {
        let benchmark = results.benchmark(pair.benchmark);
        let fair = |metric| !results.is_flattered(pair, metric);
        out.texts([&*benchmark.label, results.label(pair.algorithm)])?;
        out.figures([Some(series.planned)])?;
        out.figures(STATUSES.map(|status| Some(series.count(status))))?;
        out.figures([Some(series.missing())])?;
        let sample = |metric| {
            fair(metric).then(|| results.sample(&[(pair, metric)], Mean::Arithmetic, None))
        };
        let mean = |metric| {
            rounded(results.value(pair, metric, Mean::Arithmetic.into(), &sample(metric)?))
        };
        out.figures(metrics().map(mean))?;
        for metric in WITH_SPREAD {
            out.spread(
                sample(metric)
                    .and_then(|sample| results.spread(pair, metric, Mean::Arithmetic, &sample)),
            )?;
        }
        let all = benchmark.subset_of.unwrap_or(benchmark.instances) as usize;
        out.figures([Some(series.ceiling)])?;
        out.figures([(series.planned < all).then_some(all)])?;
        out.texts([benchmark.stand_in.as_deref().unwrap_or_default()])?;
        out.figures(LAST.map(mean))?;
        out.figures([Some(series.count(Status::GaveUp))])?;
        out.end_row()?;
    }
    out.csv.flush()
}

const CELL_COLUMNS: &str = "table benchmark algorithm metric shown flag runs value median low high ratio \
    printed_value printed_ratio deviation printed verdict reason stand_in \
    cause unreachable ratio_low ratio_high wins ties losses p group statistic";

/// A row for each cell of each table.
pub(crate) fn cells(out: impl Write, results: &Results, tables: &[Table]) -> io::Result<()> {
    let mut out = Writer::new(out, CELL_COLUMNS.split(' '))?;
    for (table, cell) in tables
        .iter()
        .flat_map(|table| table.cells.iter().map(move |cell| (table, cell)))
    {
        let benchmark = results.benchmark(cell.pair.benchmark);
        let algorithm = results.label(cell.pair.algorithm);
        let finding = cell.finding.as_ref();
        out.texts([
            &table.sheet.name,
            &benchmark.label,
            algorithm,
            cell.metric.name(),
        ])?;
        out.texts([&*Value::shown(cell.value, cell.metric.unit()), &cell.flag])?;
        out.figures([Some(cell.runs)])?;
        out.figures([rounded(cell.value.number())])?;
        out.spread(cell.spread)?;
        let printed = cell.printed.and_then(crate::PrintedFigure::value);
        out.figures(
            [
                cell.ratio.map(|ratio| ratio.value),
                printed,
                cell.printed_ratio,
                finding.and_then(|finding| finding.deviation),
            ]
            .map(rounded),
        )?;
        let cause = finding.and_then(|finding| Some(finding.cause.as_ref()?.shown()));
        let words = [
            cell.printed.map(|figure| figure.printed.as_str()),
            finding.map(|finding| finding.verdict.name()),
            finding.and_then(|finding| finding.obstacle.as_deref()),
            benchmark.stand_in.as_deref(),
            cause.as_deref(),
        ];
        out.texts(words.map(Option::unwrap_or_default))?;
        out.figures([Some(results.unreachable(cell.pair.benchmark))])?;
        let interval = cell.ratio.and_then(|ratio| ratio.interval);
        out.figures(
            [
                interval.map(|ends| ends.low),
                interval.map(|ends| ends.high),
            ]
            .map(rounded),
        )?;
        out.win_loss(cell.ratio)?;
        out.counts([cell.group])?;
        out.texts([cell
            .metric
            .statistic(table.statistic)
            .map_or("", Statistic::name)])?;
        out.end_row()?;
    }
    out.csv.flush()
}

const CLAIM_COLUMNS: &str = "claim source benchmark verdict value low high wins ties losses p \
    instances printed_value printed_misses outcome where test stand_in remarks";

/// A row for each claim and benchmark.
pub(crate) fn claims(out: impl Write, rulings: &[Ruling]) -> io::Result<()> {
    let mut out = Writer::new(out, CLAIM_COLUMNS.split(' '))?;
    for ruling in rulings {
        let claim = &ruling.claim;
        let source = if ruling.kind == Kind::Ours {
            "ours"
        } else {
            "paper"
        };
        for part in &ruling.parts {
            out.texts([&claim.text, source, &part.benchmark, part.outcome.verdict()])?;
            out.estimate(part.estimate)?;
            out.win_loss(part.estimate)?;
            out.figures([part.estimate.map(|estimate| estimate.instances)])?;
            let printed = part.printed.as_ref();
            out.figures([rounded(printed.and_then(|printed| printed.value))])?;
            out.figures([printed.map(|printed| printed.misses)])?;
            let caveat = part.caveat.as_deref().unwrap_or_default();
            out.texts([
                part.outcome.name(),
                claim.place.as_deref().unwrap_or_default(),
                &claims::test(claim),
                caveat.trim_start_matches("stand-in: "),
                &part.remarks.join("; "),
            ])?;
            out.end_row()?;
        }
    }
    out.csv.flush()
}

const COMPARISON_COLUMNS: &str = "comparison benchmark first second metric pairs ratio low high \
    geometric_ratio geometric_low geometric_high wins ties losses p \
    only_first_finished only_second_finished neither_finished unreachable stand_in";

/// A row for each row of each comparison.
pub(crate) fn comparisons(
    out: impl Write,
    results: &Results,
    comparisons: &[Comparison],
) -> io::Result<()> {
    let mut out = Writer::new(out, COMPARISON_COLUMNS.split(' '))?;
    for comparison in comparisons {
        for row in &comparison.matches {
            let benchmark = results.benchmark(row.pairs[0].benchmark);
            let [first, second] = row.pairs.map(|pair| results.label(pair.algorithm));
            out.texts([
                &comparison.sheet.name,
                &benchmark.label,
                first,
                second,
                row.metric.name(),
            ])?;
            out.figures([Some(row.ratio.map_or(0, |ratio| ratio.instances))])?;
            out.estimate(row.ratio)?;
            out.estimate(row.geometric_ratio)?;
            out.win_loss(row.ratio)?;
            out.figures(row.unfinished.map(Some))?;
            out.figures([Some(results.unreachable(row.pairs[0].benchmark))])?;
            out.texts([benchmark.stand_in.as_deref().unwrap_or_default()])?;
            out.end_row()?;
        }
    }
    out.csv.flush()
}

pub(crate) fn scorecard(out: impl Write, papers: &[Score]) -> io::Result<()> {
    let mut out = Writer::new(
        out,
        std::iter::once("paper").chain(TALLIES.map(|(name, _)| name)),
    )?;
    for paper in papers {
        out.texts([paper.paper.as_str()])?;
        out.figures(TALLIES.map(|(_, tally)| Some(paper.count(tally))))?;
        out.end_row()?;
    }
    out.csv.flush()
}
