//! Columns that give each row its own direction.

use halfway_text::{Layout, Line, ReadError, is_among, plain_name, quoted};

use crate::network::formats::collector::Ways;
use crate::network::formats::{ColumnChoice, columns};

/// Vocabulary that give a direction under any header.
const DIRECTED: &str = "directed";
const UNDIRECTED: &str = "undirected mutual";
const FORWARD: &str = "oneway forward ft ab unidirectional";
const BACKWARD: &str = "backward reverse reversed tf ba";
const BOTH: &str = "twoway both bothways bidirectional";

const REVERSE: &str = "reverse reversed rev r back backward return";

/// How the rows of an edge list say which ways they lead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowDirection {
    Unstated,
    Word {
        column: usize,
        words: Vocabulary,
    },
    /// Two columns have a cost for each way. A negative one is no arc, as in pgRouting.
    ReverseCost {
        forward: usize,
        reverse: usize,
    },
}

/// What yes and no mean in a column of directions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Vocabulary {
    /// OpenStreetMap's `oneway`, where -1 is backward and an empty cell is no.
    IsOneWay,
    IsDirected,
    IsTwoWay,
    /// `B`, `F` and `T` for both, forward and backward, as in Geofabrik's shapefiles.
    Letters,
    /// Nothing: the cells name the direction.
    Named,
}

/// Which way one row leads.
pub(super) enum Lead {
    Unstated,
    Forward(Ways),
    Backward,
}

impl RowDirection {
    /// The pairs of columns among `others` that are named like `cost` and `reverse_cost`.
    pub(super) fn reverse_costs(header: &[String], others: &[usize]) -> Vec<[usize; 2]> {
        let forward_name = |name: &str| {
            let mut words = columns::words(name);
            let count = words.len();
            words.retain(|word| !is_among(REVERSE, word));
            let joined = || {
                REVERSE
                    .split(' ')
                    .find_map(|word| Some(plain_name(name).strip_prefix(word)?.to_owned()))
            };
            if words.len() < count {
                Some(words.concat())
            } else {
                joined()
            }
        };
        let costs: Vec<_> = others
            .iter()
            .filter(|&&at| columns::is_cost(&header[at]))
            .collect();
        let pair = |&reverse: &usize| {
            let wanted = forward_name(&header[reverse])?;
            let forward = costs
                .iter()
                .find(|&&&at| columns::words(&header[at]).concat() == wanted)?;
            Some([**forward, reverse])
        };
        others.iter().filter_map(pair).collect()
    }

    /// The column of directions among `others`, if there is one.
    pub(super) fn in_words(
        layout: &Layout,
        others: &[usize],
        choice: &ColumnChoice,
    ) -> Result<Self, String> {
        let name = |column: usize| {
            layout
                .header
                .get(column)
                .map(|name| plain_name(name))
                .unwrap_or_default()
        };
        let by_name = |column: usize| match name(column).trim_start_matches("is") {
            "oneway" if layout.cells(column).any(|cell| cell == "B") => Some(Vocabulary::Letters),
            "oneway" | "onewaystreet" => Some(Vocabulary::IsOneWay),
            "directed" => Some(Vocabulary::IsDirected),
            "twoway" | "undirected" | "bidirectional" | "bidir" | "bothways" => {
                Some(Vocabulary::IsTwoWay)
            }
            _ => None,
        };
        let by_cells = |column: usize| {
            // Two letters may as well be the code of a region or a line.
            let shortest = if is_among("direction dir", &name(column)) {
                2
            } else {
                3
            };
            let is_direction = |cell: &&str| {
                cell.len() >= shortest
                    && matches!(
                        Vocabulary::Named.lead(cell),
                        Some(Lead::Forward(_) | Lead::Backward)
                    )
            };
            let count = layout.cells(column).filter(is_direction).count();
            (count > 0 && 2 * count >= layout.cells(column).count()).then_some(Vocabulary::Named)
        };
        let word = |column, words| Self::Word { column, words };
        let column = match choice {
            ColumnChoice::None => return Ok(Self::Unstated),
            ColumnChoice::Given(column) => {
                Some(columns::find(column, &layout.header, layout.width)?)
            }
            ColumnChoice::Usual => None,
        };
        if let Some(column) = column {
            return Ok(word(
                column,
                by_name(column).unwrap_or(Vocabulary::IsOneWay),
            ));
        }
        let found =
            |&column: &usize| Some(word(column, by_name(column).or_else(|| by_cells(column))?));
        let is_coded = |&&column: &&usize| {
            let is_code = |cell| Vocabulary::IsOneWay.lead(cell).is_some() || cell == "2";
            is_among("direction dir", &name(column))
                && layout.is_numeric(column)
                && layout.cells(column).all(is_code)
        };
        match (others.iter().find_map(found), others.iter().find(is_coded)) {
            (None, Some(&coded)) => Err(format!(
                "{} could give each row's direction, or something else; if 1 is one-way, 0 two-way \
                 and -1 backward, name it in columns.direction, and if not set that to false",
                quoted(&layout.header[coded])
            )),
            (found, _) => Ok(found.unwrap_or(Self::Unstated)),
        }
    }
}

impl Vocabulary {
    pub(super) fn read(self, line: &Line<'_>, cell: &str) -> Result<Lead, ReadError> {
        self.lead(cell).ok_or_else(|| {
            line.error(format!(
                "the direction is {}, which is none that is known, such as yes, no, directed or \
                 undirected; to ignore the column, set columns.direction = false",
                quoted(cell)
            ))
        })
    }

    fn lead(self, cell: &str) -> Option<Lead> {
        let mut word = cell.strip_suffix(".0").unwrap_or(cell).to_lowercase();
        word.retain(|letter| {
            !matches!(letter, ' ' | '_') && (letter != '-' || cell.starts_with('-'))
        });
        let is = |words| is_among(words, &word);
        let (is_yes, is_no) = (
            is("yes y true t 1 wahr vrai"),
            is("no n false f 0 falsch faux"),
        );
        let is_blank = word.is_empty() || is("na nan null none");
        Some(match self {
            _ if is(DIRECTED) => Lead::Forward(Ways::Directed),
            _ if is(UNDIRECTED) => Lead::Forward(Ways::Both),
            _ if is(FORWARD) => Lead::Forward(Ways::OneWay),
            _ if is(BACKWARD) => Lead::Backward,
            _ if is(BOTH) => Lead::Forward(Ways::BothUnlessListed),
            Self::Letters if word == "b" => Lead::Forward(Ways::BothUnlessListed),
            Self::Letters if word == "f" => Lead::Forward(Ways::OneWay),
            Self::Letters if word == "t" => Lead::Backward,
            Self::IsOneWay if word == "-1" => Lead::Backward,
            Self::IsOneWay if is_no || is_blank => Lead::Forward(Ways::BothUnlessListed),
            Self::IsOneWay | Self::IsDirected if is_yes => Lead::Forward(Ways::OneWay),
            Self::IsDirected if is_no => Lead::Forward(Ways::Both),
            Self::IsTwoWay if is_yes => Lead::Forward(Ways::BothUnlessListed),
            Self::IsTwoWay if is_no => Lead::Forward(Ways::OneWay),
            _ if is_blank => Lead::Unstated,
            _ => return None,
        })
    }
}
