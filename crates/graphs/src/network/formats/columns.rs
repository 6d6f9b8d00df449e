//! What people call the columns of edge lists and the attributes of edges.

use halfway_text::{has_unit, is_among, is_quantity, listed, plain_name, quoted};

use super::Column;

const FROM: &str = "from source src start origin orig init tail u a s i o 1 v1 n1 von";
const TO: &str = "to target tgt trg dst dest destination end goal term head v b t j d 2 v2 n2 nach";

/// Words that may stand before or after those, as in `FromNodeId`.
const NODE: &str = "node vertex id name city town station stop place point airport zone";

const COST: &str = "cost costs weight w length len distance dist time traveltime duration value \
    km kilometres kilometers miles metres meters hours minutes mins seconds secs";

/// Numbers that only label an edge.
const LABEL: &str = "id key osmid link linkid edge edgeid index no nr unnamed0 timestamp unixts year \
    date gid fid suid objectid row";

/// Words that make a name no cost, even beside a word for one, as in `max_weight` and `km/h`.
const RATE_OR_LIMIT: &str = "speed velocity kph mph kmh kmph per capacity cap limit max maximum \
    maxspeed maxweight maxheight maxlength maxwidth speedlimit restriction allowed";

/// Numbers that describe an edge, and are not added up along a path.
const PROPERTY: &str = "lanes width height flow volume bandwidth class category type kind group \
    layer level line route color colour sign probability grade slope";

/// The words of a name such as `travel_time (min)` or `maxWeight`, in lower case.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut follows_lower) = (String::new(), false);
    for letter in name.replace("/h", " per h").chars() {
        if letter.is_uppercase() && follows_lower {
            spaced.push(' ');
        }
        follows_lower = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

fn has_word(name: &str, known: &str) -> bool {
    is_among(known, &plain_name(name)) || words(name).iter().any(|word| is_among(known, word))
}

/// 0 if `name` usually heads the nodes that arcs leave, and 1 for those that they enter.
fn end_named(name: &str) -> Option<usize> {
    let shorter = |name: &'_ str| -> Option<String> {
        let without = |word| name.strip_suffix(word).or(name.strip_prefix(word));
        NODE.split(' ').find_map(without).map(str::to_owned)
    };
    let mut forms = std::iter::successors(Some(plain_name(name)), |name| shorter(name)).take(4);
    forms.find_map(|form| [FROM, TO].iter().position(|words| is_among(words, &form)))
}

/// The columns whose names are usual for each end.
pub(super) fn usual_ends(header: &[String]) -> [Vec<usize>; 2] {
    let ends: Vec<_> = header.iter().map(|name| end_named(name)).collect();
    [0, 1].map(|end| {
        let mut found: Vec<_> = (0..ends.len())
            .filter(|&at| ends[at] == Some(end))
            .collect();
        // Beside another name for the end, `d` is a distance.
        if found.len() > 1 {
            found.retain(|&at| plain_name(&header[at]) != "d");
        }
        found
    })
}

pub(super) fn names_both_ends(header: &[String]) -> bool {
    usual_ends(header).iter().all(|end| !end.is_empty())
}

/// Whether two names differ only in a last `1` and `2` or the like, and so give no direction.
pub(super) fn are_alike(names: [&str; 2]) -> bool {
    let [one, other] = names.map(plain_name);
    let endings = [
        ("", ""),
        ("", "1"),
        ("", "2"),
        ("0", "1"),
        ("1", "2"),
        ("a", "b"),
        ("i", "j"),
        ("x", "y"),
    ];
    endings.into_iter().any(|(first, second)| {
        let stem = one.strip_suffix(first).filter(|stem| !stem.is_empty());
        stem.is_some() && stem == other.strip_suffix(second)
    })
}

fn is_rate_or_limit(name: &str) -> bool {
    has_word(name, RATE_OR_LIMIT) || words(name).ends_with(&["km".into(), "h".into()])
}

pub(super) fn is_cost(name: &str) -> bool {
    has_word(name, COST) && !is_rate_or_limit(name)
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

/// What a column holds, from the least to the most like a cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Values {
    Words,
    /// Such as `40 furlongs` or `1:30`, which may be costs but cannot be read.
    NumbersInText,
    Numbers,
    NumbersWithUnit,
}

impl Values {
    pub(super) fn of(cell: &str) -> Self {
        match cell {
            _ if has_unit(cell) => Self::NumbersWithUnit,
            _ if is_quantity(cell) => Self::Numbers,
            _ if cell.starts_with(|first: char| first.is_ascii_digit()) => Self::NumbersInText,
            _ => Self::Words,
        }
    }
}

/// A test of a column's name and values. Those that pass one are equally likely to be the cost.
type Tier<'a> = dyn Fn(&str, Values) -> bool + 'a;

/// Which of some columns or attributes holds the costs, if any does.
pub(super) fn usual_cost(candidates: &[(&str, Values)]) -> Result<Option<usize>, String> {
    let is_id = |name: &str| is_label(name) || has_word(name, "id name ref code");
    let tiers: [&Tier<'_>; 3] = [
        &|name, _| plain_name(name) == "cost",
        &|name, _| is_cost(name),
        &|name, values| values > Values::Words && !is_id(name),
    ];
    let of_tier = |tier: &Tier<'_>| -> Vec<usize> {
        (0..candidates.len())
            .filter(|&at| tier(candidates[at].0, candidates[at].1))
            .collect()
    };
    let Some(found) = tiers
        .into_iter()
        .map(of_tier)
        .find(|found| !found.is_empty())
    else {
        return Ok(None);
    };
    let (name, values) = candidates[found[0]];
    let doubt = match found[..] {
        [only] if is_cost(name) => return Ok(Some(only)),
        [_] if is_rate_or_limit(name) || has_word(name, PROPERTY) => {
            format!(
                "{} is named like a speed, a limit or a property, not a cost",
                quoted(name)
            )
        }
        [_] if values == Values::NumbersInText => {
            format!(
                "{} may hold the costs, but not as plain numbers",
                quoted(name)
            )
        }
        [only] => return Ok(Some(only)),
        _ => format!(
            "any of {} could be the cost",
            listed(found.iter().map(|&at| candidates[at].0))
        ),
    };
    Err(format!(
        "{doubt}; choose with columns = {{ cost = \"{}\" }}, or with columns.cost = false let every \
         arc cost 1",
        quoted(name).trim_matches('`')
    ))
}
