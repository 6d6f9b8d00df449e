//! Giving ids to the names in a file.

use std::hash::{BuildHasher, RandomState};

use halfway_text::{Line, ReadError, is_broken_cell, quoted, short_digits};
use hashbrown::HashTable;

use crate::network::MAX_NODES;
use crate::network::names::{Names, Words, shortest_first, whole_number};
use crate::network::spelling::composed;

/// The longest name of a node, in bytes.
const MAX_NAME_BYTES: usize = 1024;

/// Numbers below this need no look-up: a bit says whether each was met.
const SMALL_NUMBERS: u64 = 1 << 26;

/// The id of a small number is the number plus this, which is above the id of any other name.
const NUMBER_TAG: u32 = 1 << 31;

/// The names of a file in an order that does not depend on that of its lines.
pub(super) struct Sorted {
    pub(super) names: Names,
    pub(super) count: u32,
    /// The new id for each id from [`Register::id`], and then for each small number in order.
    pub(super) new_ids: Vec<u32>,
    /// For each 64 small numbers: which were met, and where in `new_ids` the first of them is.
    numbers: Vec<(u64, u32)>,
}

impl Sorted {
    /// The new id for any id of the register.
    #[inline]
    pub(super) fn new_id(&self, id: u32) -> u32 {
        let index = id.checked_sub(NUMBER_TAG).map_or(id, |number| {
            let (bits, first) = self.numbers[number as usize / 64];
            first + (bits & ((1 << (number % 64)) - 1)).count_ones()
        });
        self.new_ids[index as usize]
    }
}

/// Gives each name an id as it is first met.
#[derive(Default)]
pub(super) struct Register {
    words: Words,
    /// Each id with half of its name's hash, which spares most looks at the name.
    ids: HashTable<(u32, u32)>,
    hasher: RandomState,
    /// A bit for each small number that was met.
    numbers: Vec<u64>,
    number_count: u32,
}

impl Register {
    /// An id for `name`, if it is a small number in its plainest form.
    #[inline]
    pub(super) fn id_of_number(&mut self, name: &str) -> Option<u32> {
        let is_padded = name.len() > 1 && name.starts_with('0');
        let number = short_digits(name).filter(|&number| number < SMALL_NUMBERS && !is_padded)?;
        let (word, bit) = (number as usize / 64, 1 << (number % 64));
        if word >= self.numbers.len() {
            self.numbers.resize(word + 1, 0);
        }
        self.number_count += u32::from(self.numbers[word] & bit == 0);
        self.numbers[word] |= bit;
        Some(NUMBER_TAG + number as u32)
    }

    /// The id of any name, counting from 0. `what` names the field in an error, as in "the tail".
    #[inline]
    pub(super) fn id(&mut self, line: &Line<'_>, name: &str, what: &str) -> Result<u32, ReadError> {
        let name = &*composed(name);
        let spread = |half: u32| u64::from(half) << 32 | u64::from(half);
        let half = self.hasher.hash_one(name) as u32;
        let is_it = |&(id, its_half): &(u32, u32)| its_half == half && self.words.get(id) == name;
        if let Some(&(id, _)) = self.ids.find(spread(half), is_it) {
            return Ok(id);
        }
        let id = self.words.count();
        check_name(name, self.count()).map_err(|fault| line.error(format!("{what} {fault}")))?;
        self.words.push(name);
        (self.ids).insert_unique(spread(half), (id, half), |&(_, half)| spread(half));
        Ok(id)
    }

    pub(super) fn count(&self) -> u32 {
        self.words.count() + self.number_count
    }

    /// The most that it takes until it is [`sorted`](Self::sorted).
    pub(super) fn peak_bytes(&self) -> u64 {
        2 * self.words.bytes() + 32 * u64::from(self.count()) + 24 * self.numbers.len() as u64
    }

    pub(super) fn sorted(self) -> Sorted {
        let Self {
            mut words,
            ids,
            numbers: bits,
            ..
        } = self;
        drop(ids);
        let mut next = words.count();
        let rank = |&bits: &u64| {
            next += bits.count_ones();
            (bits, next - bits.count_ones())
        };
        let ranks: Vec<_> = bits.iter().map(rank).collect();
        let met = (0..)
            .zip(&bits)
            .filter(|(_, bits)| **bits != 0)
            .flat_map(|(word, bits)| {
                (0..64)
                    .filter(move |bit| bits >> bit & 1 == 1)
                    .map(move |bit: u64| 64 * word + bit)
            });
        let numbers = (0..words.count()).map(|id| whole_number(words.get(id)));
        let (names, new_ids) = if let Some(numbers) = numbers.chain(met.clone().map(Some)).collect()
        {
            sort_numbers(numbers)
        } else {
            met.for_each(|number| words.push(&number.to_string()));
            sort_words(&words)
        };
        Sorted {
            names,
            count: new_ids.iter().max().map_or(0, |last| last + 1),
            new_ids,
            numbers: ranks,
        }
    }
}

/// The names, and the new id of each number. Equal numbers are one node.
fn sort_numbers(numbers: Vec<u64>) -> (Names, Vec<u32>) {
    let mut numbers: Vec<(u64, u32)> = numbers.into_iter().zip(0..).collect();
    numbers.sort_unstable();
    let mut new_ids = vec![0; numbers.len()];
    let distinct = || numbers.chunk_by(|a, b| a.0 == b.0);
    for (new, same) in (0..).zip(distinct()) {
        for &(_, old) in same {
            new_ids[old as usize] = new;
        }
    }
    if let (Some(&(first, _)), Some(&(last, old))) = (numbers.first(), numbers.last())
        && last - first == u64::from(new_ids[old as usize])
    {
        return (Names::From(first), new_ids);
    }
    let mut sorted = Words::default();
    distinct().for_each(|same| sorted.push(&same[0].0.to_string()));
    (Names::Sorted(sorted), new_ids)
}

fn sort_words(words: &Words) -> (Names, Vec<u32>) {
    let mut order: Vec<u32> = (0..words.count()).collect();
    order.sort_unstable_by(|&a, &b| shortest_first(words.get(a), words.get(b)));
    let (mut sorted, mut new_ids) = (Words::default(), vec![0; order.len()]);
    for (new, old) in (0..).zip(order) {
        new_ids[old as usize] = new;
        sorted.push(words.get(old));
    }
    (Names::Sorted(sorted), new_ids)
}

fn check_name(name: &str, id: u32) -> Result<(), String> {
    let has_exponent = name.contains("E+") || name.contains("e+") && whole_number(name).is_none();
    let is_rounded = has_exponent && name.replace(',', ".").parse::<f64>().is_ok();
    let fault = if name.is_empty() {
        return Err("is missing".into());
    } else if id >= MAX_NODES {
        format!("is one node more than the limit of {MAX_NODES}")
    } else if name.len() > MAX_NAME_BYTES {
        format!("is longer than the limit of {MAX_NAME_BYTES} bytes")
    } else if name.contains(char::is_control) {
        "holds a line break or another control character; is a quote left open?".into()
    } else if is_rounded || is_broken_cell(name) {
        "looks like a name that a spreadsheet has spoilt or rounded".into()
    } else {
        return Ok(());
    };
    Err(format!("is {}, which {fault}", quoted(name)))
}
