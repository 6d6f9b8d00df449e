//! Which row and which column each cell of a table stands in.

use std::collections::{BTreeMap, BTreeSet};

use crate::Level;
use crate::analysis::cells::{Cell, Cells};
use crate::analysis::results::Pair;
use crate::layout::sheet::Label;
use crate::model::factors;
use crate::model::number::grouped;
use crate::model::spec::Dimension;

/// One dimension of the rows or the columns.
pub(super) struct Axis {
    pub dimension: Dimension,
    pub heading: String,
    pub labels: Vec<Label>,
    /// For each cell, an index into the labels.
    places: Vec<usize>,
}

/// For each axis of the rows, or of the columns, an index into its labels.
pub(super) type Heading = Vec<usize>;

pub(super) struct Grid {
    pub rows: Vec<Axis>,
    pub columns: Vec<Axis>,
}

impl Grid {
    /// The `cells` come by benchmark, then by algorithm, in the table's order.
    pub(super) fn new(source: &Cells, cells: &[Cell], pairs: &[Pair]) -> Self {
        let (results, spec) = (source.results, source.spec);
        let resolved = |name: &str| {
            results
                .resolve(name, pairs)
                .unwrap_or_else(|| name.to_owned())
        };
        let along: Vec<_> = spec.factors().map(resolved).collect();
        let families = results.families(pairs, &along);
        let axis = |dimension: Dimension| {
            let (heading, labels, places) = match &dimension {
                Dimension::Benchmark => {
                    let name = |pair: Pair| &*families.of_benchmark[&pair.benchmark];
                    let (names, places) = by_name(pairs, cells, name);
                    let mut members = vec![BTreeSet::new(); names.len()];
                    for (cell, &place) in cells.iter().zip(&places) {
                        members[place].insert(cell.pair.benchmark);
                    }
                    let labels = names
                        .iter()
                        .zip(&members)
                        .map(|(name, members)| benchmark_label(source, name, members));
                    ("Benchmark".to_owned(), labels.collect(), places)
                }
                Dimension::Algorithm => {
                    let (names, places) =
                        by_name(pairs, cells, |pair| &families.of_algorithm[&pair]);
                    (
                        "Algorithm".to_owned(),
                        names.into_iter().map(Label::from).collect(),
                        places,
                    )
                }
                Dimension::Metric => {
                    let place = |cell: &Cell| {
                        spec.metrics
                            .iter()
                            .position(|&metric| metric == cell.metric)
                    };
                    let labels = spec
                        .metrics
                        .iter()
                        .map(|&metric| spec.heading(metric).into());
                    (
                        String::new(),
                        labels.collect(),
                        cells.iter().filter_map(place).collect(),
                    )
                }
                Dimension::Group => by_group(source, cells),
                Dimension::Factor(name) => {
                    let name = resolved(name);
                    let level = |cell: &Cell| families.factors[&cell.pair].get(&name);
                    let levels = Level::in_order(cells.iter().filter_map(level));
                    let indices: BTreeMap<_, _> = levels.iter().copied().zip(0..).collect();
                    let places = cells
                        .iter()
                        .map(|cell| level(cell).map_or(levels.len(), |level| indices[level]));
                    let labels = levels
                        .iter()
                        .map(ToString::to_string)
                        .chain([format!("no {}", factors::short_name(&name))]);
                    (
                        factors::heading(&name),
                        labels.map(Label::from).collect(),
                        places.collect(),
                    )
                }
            };
            Axis {
                dimension,
                heading,
                labels,
                places,
            }
        };
        let (rows, columns) = spec.layout();
        let [rows, columns] =
            [rows, columns].map(|dimensions| dimensions.into_iter().map(axis).collect());
        let mut grid = Self { rows, columns };
        // No two cells may share a place.
        for dimension in [Dimension::Algorithm, Dimension::Benchmark] {
            if !grid.shows(&dimension) {
                let needed = Some(axis(dimension))
                    .filter(|axis| axis.places.iter().any(|&at| at != axis.places[0]));
                grid.rows.splice(..0, needed);
            }
        }
        // A column has no heading beside it to say what its level is a level of.
        for axis in &mut grid.columns {
            if matches!(axis.dimension, Dimension::Group | Dimension::Factor(_)) {
                // A factor's last label, for the runs that lack it, names it already.
                let levels = axis.labels.len() - usize::from(axis.dimension != Dimension::Group);
                for label in &mut axis.labels[..levels] {
                    label.text = format!("{} {}", axis.heading, label.text);
                }
            }
        }
        grid
    }

    pub(super) fn shows(&self, dimension: &Dimension) -> bool {
        (self.rows.iter().chain(&self.columns)).any(|axis| axis.dimension == *dimension)
    }

    /// The row and the column of the cell at this index.
    pub(super) fn place(&self, cell: usize) -> [Heading; 2] {
        [&self.rows, &self.columns].map(|axes| axes.iter().map(|axis| axis.places[cell]).collect())
    }
}

pub(super) fn labels(axes: &[Axis], heading: &Heading) -> Vec<Label> {
    axes.iter()
        .zip(heading)
        .map(|(axis, &at)| axis.labels[at].clone())
        .collect()
}

/// The heading and the labels of the cells' groups, and the place of each cell among them.
fn by_group(source: &Cells, cells: &[Cell]) -> (String, Vec<Label>, Vec<usize>) {
    let results = source.results;
    let groups = Vec::from_iter(cells.iter().map(|cell| cell.group).collect::<BTreeSet<_>>());
    let kinds = cells
        .iter()
        .filter_map(|cell| results.benchmark(cell.pair.benchmark).grouped_by.as_deref());
    let kinds = Vec::from_iter(kinds.collect::<BTreeSet<_>>());
    let heading = if kinds.is_empty() {
        "Group".to_owned()
    } else {
        kinds.join(", or ")
    };
    let labels = groups
        .iter()
        .map(|group| group.map_or("all".into(), grouped).into());
    let places = cells
        .iter()
        .map(|cell| groups.partition_point(|&group| group < cell.group));
    (heading, labels.collect(), places.collect())
}

/// The distinct names in the order of the `pairs`, and the place of each cell among them.
fn by_name<'a>(
    pairs: &[Pair],
    cells: &[Cell],
    name: impl Fn(Pair) -> &'a str,
) -> (Vec<&'a str>, Vec<usize>) {
    let (mut names, mut places) = (Vec::new(), BTreeMap::new());
    for &pair in pairs {
        places.entry(name(pair)).or_insert_with(|| {
            names.push(name(pair));
            names.len() - 1
        });
    }
    (
        names,
        cells.iter().map(|cell| places[name(cell.pair)]).collect(),
    )
}

/// The label of some benchmarks that stand under one `name`, with all that must be said of them.
pub(super) fn benchmark_label(source: &Cells, name: &str, benchmarks: &BTreeSet<usize>) -> Label {
    let results = source.results;
    let mut label = Label::from(name);
    for &benchmark in benchmarks {
        let is_of_runs = !source.spec.is_of_preprocessing();
        let extent =
            (is_of_runs || results.unreachable(benchmark) > 0).then(|| results.extent(benchmark));
        let has_means = source
            .spec
            .metrics
            .iter()
            .any(|metric| metric.is_mean() || metric.is_pooled() || metric.is_maximum());
        let common = source
            .samples
            .narrowed_to(benchmark, None)
            .filter(|_| has_means);
        let common = common.map(|common| format!("{} in common", grouped(common as u64)));
        for remark in [results.caveat(benchmark), extent, common]
            .into_iter()
            .flatten()
        {
            if !label.remarks.contains(&remark) {
                label.remarks.push(remark);
            }
        }
    }
    label
}
