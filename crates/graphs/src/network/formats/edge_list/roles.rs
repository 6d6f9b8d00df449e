//! Which column of an edge list serves for what.

use halfway_text::{Layout, listed, plain_name};

use super::direction::RowDirection;
use super::heading::Declared;
use crate::network::formats::columns::{self, Values};
use crate::network::formats::{Column, ColumnChoice, ReadOptions, Reading, Role, node_table};

/// Where in a row its cost is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CostAt {
    Nowhere,
    Column(usize),
    /// In the dictionary of the third cell.
    Attribute,
}

pub(super) struct Roles {
    pub(super) ends: [usize; 2],
    pub(super) cost: CostAt,
    pub(super) direction: RowDirection,
    /// Whether the columns are pgRouting's, where a negative cost is no arc.
    pub(super) is_pg_routing: bool,
    /// The most cells in a row.
    pub(super) width: usize,
}

impl Roles {
    pub(super) fn find(
        layout: &Layout,
        options: &ReadOptions,
        declared: &Declared,
    ) -> Result<Self, String> {
        let names = &layout.header;
        let cost_choice = match (&options.cost, &declared.konect) {
            (ColumnChoice::Usual, Some(konect)) if layout.width > 2 => konect,
            (given, _) => given,
        };
        // A few wide rows among narrow ones are faults of their own, and are refused as such.
        let usual_width = 3 + usize::from(layout.has_index);
        let wide = layout
            .rows
            .iter()
            .filter(|row| row.cells.len() > usual_width)
            .count();
        let is_narrow =
            names.is_empty() && *cost_choice == ColumnChoice::Usual && 2 * wide < layout.rows.len();
        let width = if is_narrow {
            layout.width.min(usual_width)
        } else {
            layout.width.max(2)
        };
        let ends = ends(layout, width, options, cost_choice)?;
        let mut roles = Self {
            ends,
            cost: CostAt::Nowhere,
            direction: RowDirection::Unstated,
            is_pg_routing: false,
            width,
        };
        if names.len() <= 3 && ends == [0, 1] && layout.cells(2).any(|cell| cell.starts_with('{')) {
            roles.cost = CostAt::Attribute;
            return Ok(roles);
        }
        let others = usize::from(layout.has_index)..width;
        let mut others: Vec<_> = others.filter(|column| !ends.contains(column)).collect();
        roles.direction = RowDirection::in_words(layout, &others, &options.direction)?;
        if let RowDirection::Word { column, .. } = roles.direction {
            others.retain(|&other| other != column);
        }
        let pairs =
            RowDirection::reverse_costs(names, if names.is_empty() { &[] } else { &others });
        others.retain(|&other| pairs.iter().all(|&[_, reverse]| reverse != other));
        let cost = cost(layout, &others, cost_choice)?;
        if cost.is_some_and(|column| ends.contains(&column)) {
            return Err("the cost is in the column of a node; give all three `columns`".into());
        }
        roles.cost = cost.map_or(CostAt::Nowhere, CostAt::Column);
        let pair = pairs
            .iter()
            .find(|pair| Some(pair[0]) == cost)
            .or(pairs.first());
        let is_reverse_asked = pairs.iter().any(|pair| Some(pair[1]) == cost);
        if let (Some(&[forward, reverse]), ColumnChoice::Usual, false) =
            (pair, &options.direction, is_reverse_asked)
        {
            roles.direction = RowDirection::ReverseCost { forward, reverse };
        }
        let has = |wanted: &str| names.iter().any(|name| plain_name(name) == wanted);
        roles.is_pg_routing =
            ["source", "target", "cost"].into_iter().all(has) && (has("id") || has("gid"));
        Ok(roles)
    }

    pub(super) fn describe(&self, layout: &Layout, reading: &mut Reading) {
        let mut used = vec![(Role::From, self.ends[0]), (Role::To, self.ends[1])];
        if let CostAt::Column(column) = self.cost {
            used.push((Role::Cost, column));
        }
        match self.direction {
            RowDirection::Unstated => {}
            RowDirection::Word { column, .. } => used.push((Role::Direction, column)),
            RowDirection::ReverseCost { forward, reverse }
                if self.cost == CostAt::Column(forward) =>
            {
                used.push((Role::ReverseCost, reverse));
            }
            RowDirection::ReverseCost { forward, reverse } => {
                used.extend([forward, reverse].map(|column| (Role::Direction, column)));
            }
        }
        let column = |at: usize| match layout.header.get(at) {
            Some(name) if !name.is_empty() => Column::Named(name.clone()),
            _ => Column::Numbered(at + 1),
        };
        let is_used = |at| {
            used.iter().any(|&(_, used)| used == at) || at == 2 && self.cost == CostAt::Attribute
        };
        reading.ignored = (0..self.width)
            .filter(|&at| !is_used(at))
            .map(column)
            .collect();
        reading.columns = used.iter().map(|&(role, at)| (role, column(at))).collect();
    }
}

fn unnamed(width: usize) -> String {
    format!(
        "the rows have up to {width} cells and no header; put names with spaces in double quotes, \
         or say what the cells are by their numbers, as in columns = {{ from = 1, to = 2, cost = 3 }}"
    )
}

fn cost(layout: &Layout, others: &[usize], choice: &ColumnChoice) -> Result<Option<usize>, String> {
    let names = &layout.header;
    match (choice, others) {
        (ColumnChoice::None, _) | (ColumnChoice::Usual, []) => Ok(None),
        (ColumnChoice::Given(column), _) => columns::find(column, names, layout.width).map(Some),
        (ColumnChoice::Usual, _) if !names.is_empty() => {
            let candidate = |&column: &usize| {
                let mut values: Vec<_> = layout.cells(column).map(Values::of).collect();
                values.sort_unstable();
                (
                    &*names[column],
                    values
                        .get(values.len() / 2)
                        .copied()
                        .unwrap_or(Values::Words),
                )
            };
            let candidates: Vec<_> = others.iter().map(candidate).collect();
            Ok(columns::usual_cost(&candidates)?.map(|found| others[found]))
        }
        (_, &[only]) if layout.is_numeric(only) => Ok(Some(only)),
        (_, &[only]) => Err(format!(
            "column {} holds no costs; if every arc costs 1, set columns = {{ cost = false }}, and \
             if names hold spaces, put them in double quotes",
            only + 1
        )),
        _ => Err(unnamed(layout.width)),
    }
}

fn ends(
    layout: &Layout,
    width: usize,
    options: &ReadOptions,
    cost: &ColumnChoice,
) -> Result<[usize; 2], String> {
    let (names, given) = (&layout.header, [&options.from, &options.to]);
    let mut found = columns::usual_ends(names);
    for (found, given) in found.iter_mut().zip(given) {
        if let Some(column) = given {
            *found = vec![columns::find(column, names, layout.width)?];
        }
    }
    match found.each_ref().map(Vec::as_slice) {
        [[from], [to]] if from == to => {
            return Err("`from` and `to` are the same column; give both in `columns`".into());
        }
        [&[from], &[to]] => return Ok([from, to]),
        _ if names.len() == 3 && node_table::axes(&names[1..]).is_some() => {
            return Err(
                "this looks like a table of nodes, which is given as `coordinates`; if it is \
                        a list of edges after all, set columns = { from = 1, to = 2, cost = 3 }"
                    .into(),
            );
        }
        _ => {}
    }
    // Without usual names, they are the only two columns that can be neither cost nor label.
    let cost_column = cost
        .given()
        .and_then(|column| columns::find(column, names, width).ok());
    let is_other = |name: &String| columns::is_cost(name) || columns::is_label(name);
    let could_be_end =
        |&at: &usize| Some(at) != cost_column && !names.get(at).is_some_and(is_other);
    let first = usize::from(layout.has_index);
    let plain: Vec<usize> = (first..width).filter(could_be_end).collect();
    let is_settled = width <= first + 3 || names.is_empty() && *cost != ColumnChoice::Usual;
    let ends = match plain[..] {
        [from, to] => Some([from, to]),
        [from, to, ..] if is_settled && to == first + 1 => Some([from, to]),
        _ => None,
    };
    let agrees =
        |ends: &[usize; 2]| (0..2).all(|end| given[end].is_none() || found[end] == [ends[end]]);
    ends.filter(agrees).ok_or_else(|| match &names[..] {
        [] => unnamed(width),
        _ => format!(
            "which of {} hold the ends of an arc? Say so with columns = {{ from = …, to = …, \
             cost = … }}",
            listed(names)
        ),
    })
}
