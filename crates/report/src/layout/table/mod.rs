//! Tables of results: a cell for each benchmark, algorithm and metric, laid out as the spec says.

mod grid;
mod notes;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::sheet::{Column, Entry, Row, Sheet};
use crate::analysis::cells::{Cell, Cells, Value};
use crate::analysis::results::{Pair, Results};
use crate::analysis::statistics::WinLoss;
use crate::model::number::Unit;
use crate::model::spec::{Best, Dimension, Judge, Statistic, TableSpec};
use crate::{Count, Metric};
use grid::{Grid, Heading};

pub(crate) struct Table<'a> {
    pub sheet: Sheet,
    pub statistic: Statistic,
    /// The cells that are not empty, row by row.
    pub cells: Vec<Cell<'a>>,
}

/// The cells that compete for bold: those of a metric and a group on a benchmark, or on all.
type Contest = (Option<usize>, Option<u64>, Metric);

impl<'a> Table<'a> {
    /// `None` if it would have no cell.
    pub(crate) fn new(results: &'a Results<'a>, spec: &'a TableSpec) -> Option<Self> {
        let (rows, columns) = spec.layout();
        let shows = |dimension| rows.contains(&dimension) || columns.contains(&dimension);
        let is_of_heuristics = spec.is_of_preprocessing()
            && !shows(Dimension::Algorithm)
            && !spec
                .factors()
                .any(|factor| factor.starts_with("algorithm."));
        let (algorithms, mut pairs) = (results.algorithms(&spec.algorithms), Vec::new());
        for benchmark in results.benchmarks(&spec.benchmarks) {
            if is_of_heuristics {
                pairs.push(Pair::heuristic_of(benchmark));
            } else {
                pairs.extend(algorithms.iter().map(|&at| Pair::new(benchmark, at)));
            }
        }
        let source = Cells::new(results, spec, &pairs);
        let mut cells = Vec::new();
        for &pair in &pairs {
            let mut groups: Vec<_> = results.groups(pair.benchmark).map(Some).collect();
            if groups.is_empty() || !shows(Dimension::Group) {
                groups = vec![None];
            }
            for group in groups {
                cells.extend(
                    spec.metrics
                        .iter()
                        .filter_map(|&metric| source.cell(pair, metric, group)),
                );
            }
        }
        if spec.factors().next().is_some() {
            // What did not run has no factors.
            let ran = |pair: Pair| results.series(pair).is_some() || !pair.has_algorithm();
            pairs.retain(|&pair| ran(pair));
            cells.retain(|cell| ran(cell.pair));
        }
        (!cells.is_empty())
            .then(|| Self::laid_out(&source, &Grid::new(&source, &cells, &pairs), cells))
    }

    fn laid_out(source: &Cells<'a>, grid: &Grid, cells: Vec<Cell<'a>>) -> Self {
        let spec = source.spec;
        let ranking = Ranking::new(source, &cells);
        let mut sheet = Sheet {
            name: spec.name.clone(),
            title: spec.title.clone().unwrap_or_else(|| spec.name.clone()),
            stubs: grid.rows.iter().map(|axis| axis.heading.clone()).collect(),
            spread: spec.spread,
            ..Sheet::default()
        };
        notes::explain(&mut sheet, &ranking, grid, &cells);

        let mut rows: BTreeMap<Heading, BTreeMap<Heading, Cell>> = BTreeMap::new();
        for (index, cell) in cells.into_iter().enumerate() {
            let [row, column] = grid.place(index);
            rows.entry(row).or_default().insert(column, cell);
        }
        let columns: BTreeSet<_> = rows.values().flat_map(BTreeMap::keys).cloned().collect();
        let column = |heading| Column {
            labels: grid::labels(&grid.columns, heading),
            prose: false,
        };
        sheet.columns = columns.iter().map(column).collect();
        let mut rows = Vec::from_iter(rows);
        if let Some(metric) = spec.order_by {
            let outer = grid.rows.len() - 1;
            for block in rows.chunk_by_mut(|a, b| a.0[..outer] == b.0[..outer]) {
                block.sort_by_cached_key(|(_, cells)| ranking.standing(cells.values(), metric));
            }
        }
        for (heading, cells) in &rows {
            let entry = |column| {
                cells
                    .get(column)
                    .map(|cell| entry(cell, &ranking, &mut sheet))
            };
            let entries = columns
                .iter()
                .map(entry)
                .map(Option::unwrap_or_default)
                .collect();
            sheet.rows.push(Row {
                labels: grid::labels(&grid.rows, heading),
                entries,
            });
        }
        let cells = rows.into_iter().flat_map(|(_, cells)| cells.into_values());
        Self {
            sheet,
            statistic: spec.statistic,
            cells: cells.collect(),
        }
    }
}

/// Which cells are best, and in which order a league stands.
struct Ranking<'a> {
    source: &'a Cells<'a>,
    /// The benchmarks on which processor time is ranked in place of wall time.
    busy: BTreeSet<usize>,
    /// The best score of each contest that is not a tie of all.
    winners: HashMap<Contest, f64>,
}

impl<'a> Ranking<'a> {
    fn new(source: &'a Cells<'a>, cells: &[Cell]) -> Self {
        let (spec, results) = (source.spec, source.results);
        let ranks_time = spec.order_by == Some(Metric::Seconds)
            || (spec.best != Best::None && spec.metrics.contains(&Metric::Seconds));
        let mut busy: BTreeSet<_> = cells.iter().map(|cell| cell.pair.benchmark).collect();
        let was_busy = |pairs: &mut dyn Iterator<Item = Pair>| {
            results.fair_clock(Metric::Seconds, pairs) != Metric::Seconds
        };
        let is_all_busy =
            (spec.best == Best::Table).then(|| was_busy(&mut cells.iter().map(|cell| cell.pair)));
        busy.retain(|&at| {
            ranks_time
                && is_all_busy
                    .unwrap_or_else(|| was_busy(&mut source.samples.rivals(at).iter().copied()))
        });
        let mut ranking = Self {
            source,
            busy,
            winners: HashMap::new(),
        };
        let mut ranges = HashMap::new();
        for (contest, score) in cells.iter().filter_map(|cell| ranking.score(cell)) {
            let (best, worst) = ranges.entry(contest).or_insert((score, score));
            (*best, *worst) = (score.min(*best), score.max(*worst));
        }
        let decided = ranges.into_iter().filter(|(_, (best, worst))| best < worst);
        ranking.winners = decided
            .map(|(contest, (best, _))| (contest, best))
            .collect();
        ranking
    }

    /// The metric that stands in for `metric` in the ranking of a benchmark.
    fn clock(&self, benchmark: usize, metric: Metric) -> Metric {
        match metric {
            Metric::Seconds if self.busy.contains(&benchmark) => Metric::ProcessorSeconds,
            _ => metric,
        }
    }

    /// The cell's contest and its score, lower being better, if it can fairly compete.
    fn score(&self, cell: &Cell) -> Option<(Contest, f64)> {
        let Cell {
            pair,
            metric,
            group,
            ..
        } = *cell;
        let (results, spec) = (self.source.results, self.source.spec);
        let benchmark = match spec.best {
            Best::Benchmark => Some(pair.benchmark),
            Best::Table => None,
            Best::None => return None,
        };
        let is_fair = metric.is_ranked()
            && (cell.is_whole || self.source.samples.is_shared(metric))
            && (metric.is_preprocessing() || !results.algorithm(pair).lower_bound)
            && !results.is_flattered(pair, metric)
            && !results.counts_otherwise(pair, metric);
        // A search without a heuristic is not the most sparing of it.
        let is_blind = |value: f64| metric == Metric::Count(Count::HeuristicCalls) && value <= 0.0;
        let mut value = cell
            .value
            .number()
            .filter(|&value| is_fair && !is_blind(value))?;
        let clock = self.clock(pair.benchmark, metric);
        if clock != metric {
            value = self.source.value(pair, clock, group)?;
        }
        Some((
            (benchmark, group, metric),
            if metric.higher_is_better() {
                -value
            } else {
                value
            },
        ))
    }

    fn is_best(&self, cell: &Cell) -> bool {
        let wins = |(contest, score)| {
            self.winners
                .get(&contest)
                .is_some_and(|&best| score <= best)
        };
        self.score(cell).is_some_and(wins)
    }

    /// Where a row stands in a league, lower being better: those that finished more come first, so
    /// that a mean of the easy instances wins nothing.
    fn standing<'c>(
        &self,
        row: impl Iterator<Item = &'c Cell<'c>>,
        metric: Metric,
    ) -> (isize, crate::Level) {
        let (mut finished, mut total) = (0, 0.0);
        for (pair, group) in row
            .map(|cell| (cell.pair, cell.group))
            .collect::<BTreeSet<_>>()
        {
            let value = self
                .source
                .value(pair, self.clock(pair.benchmark, metric), group);
            if let Some((value, series)) = value.zip(self.source.results.series_in(pair, group)) {
                finished += series.finished() as isize;
                // Over several benchmarks, a factor weighs the same in each.
                total += value.ln();
            }
        }
        (
            -finished,
            crate::Level::Number(if metric.higher_is_better() {
                -total
            } else {
                total
            }),
        )
    }
}

fn entry(cell: &Cell, ranking: &Ranking, sheet: &mut Sheet) -> Entry {
    let unit = cell.metric.unit();
    let times = |ratio| Unit::Times.show(ratio);
    let ratio = cell.ratio.filter(|ratio| ratio.finite().is_some());
    let median = cell
        .spread
        .map(|spread| format!("median {}", unit.show(spread.median)));
    let win_loss = cell
        .ratio
        .and_then(|ratio| ratio.win_loss)
        .map(WinLoss::shown);
    let mut entry = Entry {
        text: if cell.value == Value::Blank {
            "–".into()
        } else {
            cell.value.shown(unit)
        },
        bold: ranking.is_best(cell),
        flag: cell.flag.clone(),
        ratio: ratio.map(|ratio| times(ratio.value)).unwrap_or_default(),
        interval: (cell
            .spread
            .and_then(|spread| Some(spread.interval?.shown(|end| unit.show(end)))))
        .unwrap_or_default(),
        ratio_interval: (ratio.and_then(|ratio| Some(ratio.interval?.shown(times))))
            .unwrap_or_default(),
        statistics: median
            .into_iter()
            .chain(win_loss)
            .collect::<Vec<_>>()
            .join("; "),
        ..Entry::default()
    };
    if let Some((printed, finding)) = cell.printed.zip(cell.finding.as_ref()) {
        entry.printed = printed.shown();
        let ratio = cell
            .printed_ratio
            .map(|ratio| format!(" · {}", times(ratio)));
        match ranking.source.spec.judge {
            Judge::Ratio => entry.printed.extend(ratio),
            Judge::Value | Judge::None => entry.printed_ratio.extend(ratio),
        }
        entry.finding = finding.shown();
        entry.tone = Some(finding.verdict);
    }
    for footnote in notes::footnotes(ranking.source.results, cell) {
        sheet.footnote(&mut entry, &footnote);
    }
    entry
}
