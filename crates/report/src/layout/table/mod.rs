//! Tables of results: a cell for each benchmark, algorithm and metric, laid out as the spec says.

mod notes;

use std::cmp::Ordering;
use std::collections::HashMap;

use crate::Count;
use crate::Metric;
use crate::analysis::cells::{Cell, Cells, Value};
use crate::analysis::results::Pair;
use crate::analysis::results::{Group, Results};
use crate::analysis::statistics::Duel;
use crate::layout::sheet::{Column, Entry, Label, Row, Sheet};
use crate::model::number::{Unit, grouped};
use crate::model::spec::{Best, Dimension, Judge, TableSpec};

pub(crate) struct Table<'a> {
    pub sheet: Sheet,
    /// The cells that are not empty, row by row.
    pub cells: Vec<Cell<'a>>,
}

/// For each dimension of the rows, or of the columns, an index among the table's members.
type Heading = Vec<(Dimension, usize)>;

struct Layout<'a> {
    results: &'a Results<'a>,
    spec: &'a TableSpec,
    cells: Cells<'a>,
    benchmarks: Vec<usize>,
    algorithms: Vec<usize>,
}

impl<'a> Table<'a> {
    /// `None` if it would have no cell.
    pub(crate) fn new(results: &'a Results<'a>, spec: &'a TableSpec) -> Option<Self> {
        let layout = Layout {
            results,
            spec,
            cells: Cells::new(results, spec),
            benchmarks: results.benchmarks(&spec.benchmarks),
            algorithms: results.algorithms(&spec.algorithms),
        };
        let (row_dimensions, column_dimensions) = spec.layout();
        let columns = layout.headings(&column_dimensions);
        let mut rows: Vec<(Heading, Vec<Option<Cell>>)> = Vec::new();
        for row in layout.headings(&row_dimensions) {
            let cells: Vec<_> = columns
                .iter()
                .map(|column| layout.cell(&row, column))
                .collect();
            if cells.iter().any(Option::is_some) {
                rows.push((row, cells));
            }
        }
        if let Some(metric) = spec.order_by {
            let outer = |heading: &Heading| heading[..heading.len() - 1].to_vec();
            for block in rows.chunk_by_mut(|a, b| outer(&a.0) == outer(&b.0)) {
                block.sort_by(|a, b| {
                    layout
                        .rank(&a.1, metric)
                        .partial_cmp(&layout.rank(&b.1, metric))
                        .unwrap_or(Ordering::Equal)
                });
            }
        }
        let used: Vec<_> = (0..columns.len())
            .filter(|&at| rows.iter().any(|row| row.1[at].is_some()))
            .collect();
        let cells: Vec<Cell> = rows
            .iter()
            .flat_map(|row| row.1.iter().flatten().cloned())
            .collect();

        let mut sheet = Sheet {
            name: spec.name.clone(),
            title: spec.title.clone().unwrap_or_else(|| spec.name.clone()),
            stubs: row_dimensions
                .iter()
                .map(|dimension| dimension.heading().to_owned())
                .collect(),
            columns: used
                .iter()
                .map(|&at| Column {
                    labels: layout.labels(&columns[at]),
                    prose: false,
                })
                .collect(),
            spread: spec.spread,
            ..Sheet::default()
        };
        let winners = layout.winners(&cells);
        notes::explain(&mut sheet, &layout, &cells, !winners.is_empty());
        for (heading, row) in &rows {
            let entry = |&at: &usize| {
                row[at].as_ref().map_or_else(Entry::default, |cell| {
                    layout.entry(cell, &winners, &mut sheet)
                })
            };
            let entries = used.iter().map(entry).collect();
            sheet.rows.push(Row {
                labels: layout.labels(heading),
                entries,
            });
        }
        (!cells.is_empty()).then_some(Self { sheet, cells })
    }
}

/// The cells that compete for bold: those of a metric on a benchmark, or on all.
type Contest = (Option<usize>, Metric);

impl<'a> Layout<'a> {
    fn headings(&self, dimensions: &[Dimension]) -> Vec<Heading> {
        dimensions
            .iter()
            .fold(vec![Vec::new()], |outer, &dimension| {
                let members = match dimension {
                    Dimension::Benchmark => self.benchmarks.len(),
                    Dimension::Algorithm => self.algorithms.len(),
                    Dimension::Metric => self.spec.metrics.len(),
                };
                let extend = |heading: Heading| {
                    (0..members).map(move |at| [&heading[..], &[(dimension, at)]].concat())
                };
                outer.into_iter().flat_map(extend).collect()
            })
    }

    /// A dimension that neither heading has is at its first member, and only one.
    fn cell(&self, row: &Heading, column: &Heading) -> Option<Cell<'a>> {
        let member = |wanted| {
            let place = row
                .iter()
                .chain(column)
                .find(|(dimension, _)| *dimension == wanted);
            place.map_or(0, |&(_, at)| at)
        };
        let benchmark = *self.benchmarks.get(member(Dimension::Benchmark))?;
        let mut pair = Pair::new(
            benchmark,
            *self.algorithms.get(member(Dimension::Algorithm))?,
        );
        let metric = *self.spec.metrics.get(member(Dimension::Metric))?;
        if self.spec.is_of_preprocessing() && !self.spec.shows(Dimension::Algorithm) {
            pair = Pair::heuristic_of(benchmark);
        } else if metric.is_preprocessing()
            && self.results.group(pair).is_none_or(Group::is_inapplicable)
        {
            return None;
        }
        let mut cell = self.cells.cell(pair, metric);
        cell.finding = self.cells.finding(&cell);
        (cell.value != Value::Blank || cell.printed.is_some() || !cell.flag.is_empty())
            .then_some(cell)
    }

    /// Where a row stands in a league, lower being better: those that finished more come first, so
    /// that a mean of the easy instances wins nothing.
    fn rank(&self, row: &[Option<Cell>], metric: Metric) -> (isize, f64) {
        let (mut finished, mut total) = (0, 0.0);
        let mut pairs: Vec<_> = row.iter().flatten().map(|cell| cell.pair).collect();
        pairs.sort_by_key(|pair| pair.benchmark);
        pairs.dedup();
        for pair in pairs {
            let common = self.cells.common.get(&pair.benchmark);
            let value = self.results.value(pair, metric, self.spec.mean, common);
            if let Some((value, group)) = value.zip(self.results.group(pair)) {
                finished += group.finished() as isize;
                // Over several benchmarks, a factor weighs the same in each.
                total += value.ln();
            }
        }
        (
            -finished,
            if metric.higher_is_better() {
                -total
            } else {
                total
            },
        )
    }

    fn labels(&self, heading: &Heading) -> Vec<Label> {
        let label = |&(dimension, at): &(Dimension, usize)| match dimension {
            Dimension::Benchmark => self.benchmark_label(self.benchmarks[at]),
            Dimension::Algorithm => self
                .results
                .algorithm(self.algorithms[at])
                .label
                .as_str()
                .into(),
            Dimension::Metric => self.metric_heading(self.spec.metrics[at]).into(),
        };
        heading.iter().map(label).collect()
    }

    fn metric_heading(&self, metric: Metric) -> &str {
        self.spec
            .headings
            .get(&metric)
            .map_or(metric.heading(), String::as_str)
    }

    fn benchmark_label(&self, benchmark: usize) -> Label {
        let info = self.results.benchmark(benchmark);
        let is_worth_saying =
            !self.spec.is_of_preprocessing() || self.results.unreachable(benchmark) > 0;
        let extent = is_worth_saying.then(|| self.results.extent(benchmark));
        let common = self
            .cells
            .common
            .get(&benchmark)
            .filter(|common| common.len() < info.instances as usize);
        let common = common.map(|common| format!("{} in common", grouped(common.len() as u64)));
        let remarks = [self.results.caveat(benchmark), extent, common];
        Label {
            text: info.label.clone(),
            remarks: remarks.into_iter().flatten().collect(),
        }
    }

    /// The cell's contest and its score, lower being better, if it can fairly compete.
    fn score(&self, cell: &Cell) -> Option<(Contest, f64)> {
        let Cell { pair, metric, .. } = *cell;
        let benchmark = match self.spec.best {
            Best::Benchmark => Some(pair.benchmark),
            Best::Table => None,
            Best::None => return None,
        };
        let search =
            metric.is_preprocessing() || !self.results.algorithm(pair.algorithm).lower_bound;
        let fair = search
            && cell.whole
            && metric.is_ranked()
            && !self.results.is_flattered(pair, metric)
            && (metric.is_preprocessing()
                || !self.results.counts_otherwise(pair.algorithm, metric));
        // A search without a heuristic is not the most sparing of it.
        let blind = |value: f64| metric == Metric::Count(Count::HeuristicCalls) && value <= 0.0;
        let value = cell.value.number().filter(|&value| fair && !blind(value))?;
        Some((
            (benchmark, metric),
            if metric.higher_is_better() {
                -value
            } else {
                value
            },
        ))
    }

    /// The best score of each contest that is not a tie of all.
    fn winners(&self, cells: &[Cell]) -> HashMap<Contest, f64> {
        let mut ranges = HashMap::new();
        for (contest, score) in cells.iter().filter_map(|cell| self.score(cell)) {
            let (best, worst) = ranges.entry(contest).or_insert((score, score));
            (*best, *worst) = (score.min(*best), score.max(*worst));
        }
        let decided = ranges.into_iter().filter(|(_, (best, worst))| best < worst);
        decided
            .map(|(contest, (best, _))| (contest, best))
            .collect()
    }

    fn entry(&self, cell: &Cell, winners: &HashMap<Contest, f64>, sheet: &mut Sheet) -> Entry {
        let unit = cell.metric.unit();
        let wins = |(contest, score)| winners.get(&contest).is_some_and(|&best| score <= best);
        let mut entry = Entry {
            text: if cell.value == Value::Blank {
                "–".into()
            } else {
                cell.value.shown(unit)
            },
            bold: self.score(cell).is_some_and(wins),
            flag: cell.flag.clone(),
            ratio: cell
                .ratio
                .map(|ratio| Unit::Times.show(ratio.value))
                .unwrap_or_default(),
            ..Entry::default()
        };
        let mut statistics = Vec::new();
        if let Some(spread) = cell.spread {
            entry.interval = spread.interval.shown(|end| unit.show(end));
            statistics.push(format!("median {}", unit.show(spread.median)));
        }
        if let Some(ratio) = cell.ratio {
            let interval = ratio
                .interval
                .map(|interval| interval.shown(|end| Unit::Times.show(end)));
            entry.ratio_interval = interval.unwrap_or_default();
            statistics.extend(ratio.duel.map(Duel::shown));
        }
        entry.statistics = statistics.join("; ");
        if let Some((printed, finding)) = cell.printed.zip(cell.finding.as_ref()) {
            entry.printed = printed.shown();
            let ratio = cell
                .printed_ratio
                .map(|ratio| format!(" · {}", Unit::Times.show(ratio)));
            match self.spec.judge {
                Judge::Ratio => entry.printed.extend(ratio),
                Judge::Value | Judge::None => entry.printed_ratio.extend(ratio),
            }
            entry.finding = finding.shown();
            entry.tone = Some(finding.verdict);
        }
        for footnote in notes::footnotes(self.results, cell) {
            sheet.footnote(&mut entry, &footnote);
        }
        entry
    }
}
