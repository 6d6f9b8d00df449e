//! What people call the columns of edge lists and the attributes of edges.

use super::{Column, Costs};
use crate::text::{listed, plain_name, quoted};

const FROM: &str = "from source src start origin orig init tail u a s i 1 v1 n1";
const TO: &str = "to target tgt trg dst dest destination end goal term head v b t j 2 v2 n2";

/// Words that may stand before or after those, as in `FromNodeId`.
const NODE: &str = "node vertex id name city town station stop place point airport";

const COST: &str = "cost costs weight w length len distance dist time traveltime duration value \
    km kilometres kilometers miles metres meters hours minutes mins seconds secs";

/// Numbers that are surely no cost.
const LABEL: &str = "id key osmid link linkid edge edgeid index no unnamed0 timestamp unixts year";

pub(super) fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// 0 if `name` usually heads the nodes that arcs leave, and 1 for those that they enter.
fn end_named(name: &str) -> Option<usize> {
    let plain = plain_name(name);
    let shorter = |name: &'_ str| -> Option<String> {
        let without = |word| name.strip_suffix(word).or(name.strip_prefix(word));
        NODE.split(' ').find_map(without).map(str::to_owned)
    };
    let mut forms = std::iter::successors(Some(plain), |name| shorter(name)).take(4);
    forms.find_map(|form| [FROM, TO].iter().position(|words| is_among(words, &form)))
}

/// The columns whose names are usual for each end.
pub(super) fn usual_ends(header: &[String]) -> [Vec<usize>; 2] {
    let ends: Vec<_> = header.iter().map(|name| end_named(name)).collect();
    [0, 1].map(|end| {
        (0..ends.len())
            .filter(|&at| ends[at] == Some(end))
            .collect()
    })
}

pub(super) fn is_cost(name: &str) -> bool {
    let lower = name.to_lowercase();
    let words = || lower.split(|c: char| !c.is_alphanumeric());
    let is_speed = words().any(|word| is_among("speed h", word));
    !is_speed && (is_among(COST, &plain_name(name)) || words().any(|word| is_among(COST, word)))
}

pub(super) fn is_label(name: &str) -> bool {
    name.is_empty() || is_among(LABEL, &plain_name(name))
}

/// Where `column` is among `names`, which are empty if there is no header.
pub(super) fn find(column: &Column, names: &[String], width: usize) -> Result<usize, String> {
    let name = match column {
        Column::Numbered(number) if (1..=width).contains(number) => return Ok(number - 1),
        Column::Numbered(number) => {
            return Err(format!(
                "there is no column {number}: they are numbered from 1 to {width}"
            ));
        }
        Column::Named(name) => name,
    };
    let exact = |known: &String| known == name;
    if names.iter().filter(|known| exact(known)).count() > 1 {
        return Err(format!(
            "two columns are called {}; give its number in `columns`",
            quoted(name)
        ));
    }
    let alike = || {
        names
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name))
    };
    names.iter().position(exact).or_else(alike).ok_or_else(|| {
        let known = match names {
            [] => "none has a name, so give numbers in `columns`, from 1".to_owned(),
            _ => format!("the file has {}", listed(names)),
        };
        format!("there is no column {}: {known}", quoted(name))
    })
}

/// A column or attribute that may hold the costs.
pub(super) struct Candidate<'a> {
    pub(super) position: usize,
    pub(super) name: &'a str,
    pub(super) is_numeric: bool,
}

/// The position of the costs among `names`, if there are any. What is assumed goes into `notes`.
pub(super) fn choose_cost(
    costs: &Costs,
    names: &[String],
    candidates: &[Candidate<'_>],
    notes: &mut Vec<String>,
) -> Result<Option<usize>, String> {
    match costs {
        Costs::Unit => return Ok(None),
        Costs::In(column) => return find(column, names, names.len()).map(Some),
        Costs::Usual => {}
    }
    let tiers: [fn(&Candidate<'_>) -> bool; 3] = [
        |each| plain_name(each.name) == "cost",
        |each| is_cost(each.name),
        |each| each.is_numeric && !is_label(each.name),
    ];
    let of_tier = |tier: fn(&Candidate<'_>) -> bool| candidates.iter().filter(move |c| tier(c));
    let best = tiers
        .into_iter()
        .find(|&tier| of_tier(tier).next().is_some());
    let found: Vec<_> = best.into_iter().flat_map(of_tier).collect();
    match found[..] {
        [] if candidates.is_empty() => Ok(None),
        [] => {
            notes.push("every arc costs 1; name the costs with columns = { cost = … }".into());
            Ok(None)
        }
        [only] => {
            if !is_cost(only.name) || of_tier(tiers[2]).count() > 1 {
                notes.push(format!("the costs are taken from {}", quoted(only.name)));
            }
            Ok(Some(only.position))
        }
        [first, ..] => Err(format!(
            "any of {} could be the cost; choose with columns = {{ cost = \"{}\" }}, or with \
             cost = false let every arc cost 1",
            listed(found.iter().map(|each| each.name)),
            quoted(first.name).trim_matches('`')
        )),
    }
}
