//! What a network's file calls its nodes.

use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use halfway_text::quoted;

use super::spelling::folded;

/// The name of each id.
#[derive(Clone, Debug)]
pub(super) enum Names {
    /// Id 0 is called by this number, and so on upwards.
    From(u64),
    /// In the order of [`shortest_first`], which for numbers is their own.
    Sorted(Words),
}

/// Many words in one allocation.
#[derive(Clone, Debug, Default)]
pub(super) struct Words {
    text: String,
    ends: Vec<usize>,
}

impl Words {
    pub(super) fn push(&mut self, word: &str) {
        self.text.push_str(word);
        self.ends.push(self.text.len());
    }

    #[inline]
    pub(super) fn get(&self, id: u32) -> &str {
        let start = id.checked_sub(1).map_or(0, |last| self.ends[last as usize]);
        &self.text[start..self.ends[id as usize]]
    }

    pub(super) fn count(&self) -> u32 {
        self.ends.len() as u32
    }

    fn position(&self, word: &str) -> Option<u32> {
        let (mut low, mut high) = (0, self.count());
        while low < high {
            let middle = low.midpoint(high);
            match shortest_first(self.get(middle), word) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Some(middle),
                Ordering::Greater => high = middle,
            }
        }
        None
    }

    pub(super) fn bytes(&self) -> u64 {
        (self.text.len() + size_of_val(&self.ends[..])) as u64
    }
}

pub(super) fn shortest_first(one: &str, other: &str) -> Ordering {
    (one.len(), one).cmp(&(other.len(), other))
}

/// Array libraries write the node 7 as `7.0` or `7.000e+00`, and R writes 100000 as `1e+05`.
pub(super) fn whole_number(name: &str) -> Option<u64> {
    let digits = name.strip_suffix(".0").unwrap_or(name);
    if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let is_padded = digits.len() > 1 && digits.starts_with('0');
        return digits.parse().ok().filter(|_| !is_padded);
    }
    let (figures, _) = name.split_once("e+")?;
    let value: f64 = name
        .parse()
        .ok()
        .filter(|value| (0.0..1e15).contains(value))?;
    let (figures, digits) = (
        figures.replace('.', "").len(),
        (value as u64).to_string().len(),
    );
    // R writes an exponent only where that is shorter and exact. C rounds to six figures.
    let is_exact = figures >= digits || figures < 6 && name.len() < digits;
    (is_exact && value.fract() == 0.0).then_some(value as u64)
}

impl Names {
    pub(super) fn get(&self, id: u32) -> String {
        match self {
            Self::From(first) => (first + u64::from(id)).to_string(),
            Self::Sorted(words) => words.get(id).to_owned(),
        }
    }

    /// The id of `name`, if there are `count` names.
    pub(super) fn position(&self, name: &str, count: u32) -> Option<u32> {
        match self {
            Self::From(first) => {
                let number = name.parse().ok().or_else(|| whole_number(name))?;
                number
                    .checked_sub(*first)?
                    .try_into()
                    .ok()
                    .filter(|&id| id < count)
            }
            Self::Sorted(words) => {
                let as_number = || words.position(&whole_number(name)?.to_string());
                words.position(name).or_else(as_number)
            }
        }
    }

    pub(super) fn bytes(&self) -> u64 {
        match self {
            Self::From(_) => 0,
            Self::Sorted(words) => words.bytes(),
        }
    }

    /// A note if some names look like one name that is written in two ways.
    pub(super) fn note_look_alikes(&self) -> Option<String> {
        let Self::Sorted(words) = self else {
            return None;
        };
        if (0..words.count()).all(|id| whole_number(words.get(id)).is_some()) {
            return None;
        }
        let (hasher, folded_of) = (RandomState::new(), |id| folded(words.get(id)));
        let hashed = (0..words.count()).map(|id| (hasher.hash_one(folded_of(id)), id));
        let mut hashed: Vec<_> = hashed.collect();
        hashed.sort_unstable();
        let pairs = hashed.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        let pairs = pairs.map(|pair| [pair[0].1, pair[1].1]);
        let pairs = pairs.filter(|&[one, other]| folded_of(one) == folded_of(other));
        let [one, other] = pairs.clone().min()?.map(|id| quoted(words.get(id)));
        let more = match pairs.count() - 1 {
            0 => String::new(),
            more => format!(" (and so with {more} more)"),
        };
        Some(format!(
            "{one} and {other} look alike, but are different nodes{more}"
        ))
    }
}

/// A second name for each node.
#[derive(Debug)]
pub(super) struct Aliases {
    names: Names,
    id_of_alias: Vec<u32>,
    alias_of_id: Vec<u32>,
    /// Whether results call the nodes so.
    pub(super) are_shown: bool,
}

impl Aliases {
    /// From each node's id and the position of its alias in `names`. It is `None` unless each of
    /// the `count` nodes has one of its own.
    pub(super) fn new(
        names: Names,
        pairs: impl Iterator<Item = [u32; 2]>,
        count: u32,
        are_shown: bool,
    ) -> Option<Self> {
        let [mut id_of_alias, mut alias_of_id] = [(); 2].map(|()| vec![u32::MAX; count as usize]);
        for [id, alias] in pairs {
            *id_of_alias.get_mut(alias as usize)? = id;
            alias_of_id[id as usize] = alias;
        }
        let is_one_to_one = (0..)
            .zip(&alias_of_id)
            .all(|(id, &alias)| id_of_alias.get(alias as usize) == Some(&id));
        is_one_to_one.then_some(Self {
            names,
            id_of_alias,
            alias_of_id,
            are_shown,
        })
    }

    pub(super) fn get(&self, id: u32) -> String {
        self.names.get(self.alias_of_id[id as usize])
    }

    pub(super) fn id(&self, name: &str) -> Option<u32> {
        let alias = self.names.position(name, self.id_of_alias.len() as u32)?;
        self.id_of_alias.get(alias as usize).copied()
    }

    pub(super) fn bytes(&self) -> u64 {
        self.names.bytes() + 2 * size_of_val(&self.id_of_alias[..]) as u64
    }
}
