//! What a network's file calls its nodes.

use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use hashbrown::HashTable;

use super::limits::MAX_NODES;
use super::spelling::{composed, outline};
use crate::text::{Line, ReadError, quoted};

/// The longest name of a node, in bytes.
pub const MAX_NAME_BYTES: usize = 1024;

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
    fn push(&mut self, word: &str) {
        self.text.push_str(word);
        self.ends.push(self.text.len());
    }

    #[inline]
    pub(super) fn get(&self, id: u32) -> &str {
        let start = id.checked_sub(1).map_or(0, |last| self.ends[last as usize]);
        &self.text[start..self.ends[id as usize]]
    }

    fn count(&self) -> u32 {
        self.ends.len() as u32
    }

    pub(super) fn position(&self, word: &str) -> Option<u32> {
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

    fn bytes(&self) -> u64 {
        (self.text.len() + size_of_val(&self.ends[..])) as u64
    }
}

fn shortest_first(one: &str, other: &str) -> Ordering {
    (one.len(), one).cmp(&(other.len(), other))
}

/// Array libraries write the node 7 as `7.0` or `7.000e+00`.
pub(super) fn whole_number(name: &str) -> Option<u64> {
    let digits = name.strip_suffix(".0").unwrap_or(name);
    if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let is_padded = digits.len() > 1 && digits.starts_with('0');
        return digits.parse().ok().filter(|_| !is_padded);
    }
    // Fewer figures may be a long id that a spreadsheet has rounded.
    let (figures, _) = name.split_once("e+").filter(|_| name.len() > 20)?;
    let value: f64 = name.parse().ok().filter(|_| figures.contains('.'))?;
    ((0.0..1e15).contains(&value) && value.fract() == 0.0).then_some(value as u64)
}

impl Names {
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
        let (hasher, outline_of) = (RandomState::new(), |id| outline(words.get(id)));
        let hashed = (0..words.count()).map(|id| (hasher.hash_one(outline_of(id)), id));
        let mut hashed: Vec<_> = hashed.collect();
        hashed.sort_unstable();
        let pairs = hashed.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        let pairs = pairs.map(|pair| [pair[0].1, pair[1].1]);
        let pairs = pairs.filter(|&[one, other]| outline_of(one) == outline_of(other));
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

/// Gives each name an id as it is first met.
#[derive(Default)]
pub(super) struct Register {
    words: Words,
    /// Each id with half of its name's hash, which spares most looks at the name.
    ids: HashTable<(u32, u32)>,
    hasher: RandomState,
}

impl Register {
    /// `what` names the field in an error, as in "the tail".
    #[inline]
    pub(super) fn id(&mut self, line: &Line<'_>, name: &str, what: &str) -> Result<u32, ReadError> {
        let name = &*composed(name);
        let spread = |half: u32| u64::from(half) << 32 | u64::from(half);
        let half = self.hasher.hash_one(name) as u32;
        let is_it = |&(id, its_half): &(u32, u32)| its_half == half && self.words.get(id) == name;
        if let Some(&(id, _)) = self.ids.find(spread(half), is_it) {
            return Ok(id);
        }
        let id = self.count();
        check_name(name, id).map_err(|fault| line.error(format!("{what} {fault}")))?;
        self.words.push(name);
        (self.ids).insert_unique(spread(half), (id, half), |&(_, half)| spread(half));
        Ok(id)
    }

    pub(super) fn count(&self) -> u32 {
        self.words.count()
    }

    /// The most that it takes until it is [`sorted`](Self::sorted).
    pub(super) fn peak_bytes(&self) -> u64 {
        2 * self.words.bytes() + 32 * u64::from(self.count())
    }

    /// The names in an order that does not depend on that of the file's lines, how many there are,
    /// and the new id for each of the old.
    pub(super) fn sorted(self) -> (Names, u32, Vec<u32>) {
        let Self { words, ids, .. } = self;
        drop(ids);
        let old_ids = 0..words.count();
        let mut new_ids = vec![0; words.count() as usize];
        let mut sorted = Words::default();
        let numbers = (old_ids.clone()).map(|id| Some((whole_number(words.get(id))?, id)));
        if let Some(mut numbers) = numbers.collect::<Option<Vec<_>>>() {
            numbers.sort_unstable();
            let distinct = || numbers.chunk_by(|a, b| a.0 == b.0);
            for (new, same) in (0..).zip(distinct()) {
                for &(_, old) in same {
                    new_ids[old as usize] = new;
                }
            }
            let count = distinct().count() as u32;
            if let (Some(&(first, _)), Some(&(last, _))) = (numbers.first(), numbers.last())
                && last - first == u64::from(count - 1)
            {
                return (Names::From(first), count, new_ids);
            }
            distinct().for_each(|same| sorted.push(&same[0].0.to_string()));
        } else {
            let mut order: Vec<u32> = old_ids.collect();
            order.sort_unstable_by(|&a, &b| shortest_first(words.get(a), words.get(b)));
            for (new, old) in (0..).zip(order) {
                new_ids[old as usize] = new;
                sorted.push(words.get(old));
            }
        }
        let count = sorted.count();
        (Names::Sorted(sorted), count, new_ids)
    }
}

fn check_name(name: &str, id: u32) -> Result<(), String> {
    let is_rounded = name.contains("E+") && name.replace(',', ".").parse::<f64>().is_ok();
    let fault = if name.is_empty() {
        return Err("is missing".into());
    } else if id == MAX_NODES {
        format!("is one node more than the limit of {MAX_NODES}")
    } else if name.len() > MAX_NAME_BYTES {
        format!("is longer than the limit of {MAX_NAME_BYTES} bytes")
    } else if name.contains(char::is_control) {
        "holds a line break or another control character; is a quote left open?".into()
    } else if is_rounded || crate::text::is_broken_cell(name) {
        "looks like a name that a spreadsheet has spoilt".into()
    } else {
        return Ok(());
    };
    Err(format!("is {}, which {fault}", quoted(name)))
}
