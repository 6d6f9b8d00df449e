//! Families: the algorithms, or the benchmarks, that differ only in the factors along which a table
//! or a plot is laid out. "WA* 1.5" and "WA* 2" are the family "WA*" along the weight.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::results::{Pair, Results};
use crate::model::factors::{resolve, short_name, varying};
use crate::{Factors, Level};

/// Some pairs, with their factors and the names of their families.
pub(crate) struct Families {
    pub factors: HashMap<Pair, Factors>,
    pub of_benchmark: HashMap<usize, String>,
    pub of_algorithm: HashMap<Pair, String>,
}

impl Results<'_> {
    /// The full name of the factor that a config calls `name`, if one of the `pairs` has it. Where
    /// several parts have that parameter, one that varies is meant.
    pub(crate) fn resolve(&self, name: &str, pairs: &[Pair]) -> Option<String> {
        let factors = || pairs.iter().map(|&pair| self.factors(pair));
        let varying = varying(factors());
        resolve(name, |name| varying.iter().any(|other| other == name)).or_else(|| {
            resolve(name, |name| {
                factors().any(|factors| factors.contains_key(name))
            })
        })
    }

    /// The families of `pairs` along these factors. With none, each is its own, under its label.
    pub(crate) fn families(&self, pairs: &[Pair], along: &[String]) -> Families {
        let factors = |&pair: &Pair| {
            let mut factors = if along.is_empty() {
                Factors::new()
            } else {
                self.factors(pair)
            };
            factors.retain(|name, _| along.contains(name));
            (pair, factors)
        };
        let mut by_benchmark: BTreeMap<usize, Vec<Pair>> = BTreeMap::new();
        for &pair in pairs {
            by_benchmark.entry(pair.benchmark).or_default().push(pair);
        }
        let benchmarks = by_benchmark.keys().map(|&at| self.benchmark(at));
        let members = benchmarks.map(|info| (&*info.label, move || info.factors(None)));
        let mut of_algorithm = HashMap::new();
        for pairs in by_benchmark.values() {
            let members = pairs
                .iter()
                .map(|&pair| (self.label(pair.algorithm), move || self.factors(pair)));
            of_algorithm.extend(pairs.iter().copied().zip(names(members, along)));
        }
        Families {
            factors: pairs.iter().map(factors).collect(),
            of_benchmark: by_benchmark
                .keys()
                .copied()
                .zip(names(members, along))
                .collect(),
            of_algorithm,
        }
    }
}

/// For each member, given by its label and its factors, the name of its family.
fn names<'a>(
    members: impl Iterator<Item = (&'a str, impl Fn() -> Factors)>,
    along: &[String],
) -> Vec<String> {
    if along.is_empty() {
        return members.map(|(label, _)| label.to_owned()).collect();
    }
    let (labels, factors): (Vec<_>, Vec<_>) =
        members.map(|(label, factors)| (label, factors())).unzip();
    let swept = varying(factors.iter().cloned());
    let split = |factors: Factors| {
        factors
            .into_iter()
            .partition(|(name, _)| along.contains(name))
    };
    let (places, rests): (Vec<Factors>, Vec<Factors>) = factors.into_iter().map(split).unzip();

    // Two with the same factors differ in something else, such as a limit, and are of two families.
    let mut repeats = BTreeMap::new();
    let mut families: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, (place, rest)) in places.iter().zip(&rests).enumerate() {
        let repeat = *repeats
            .entry((place, rest))
            .and_modify(|n| *n += 1)
            .or_insert(0);
        families
            .entry((rest, place.len(), repeat))
            .or_default()
            .push(index);
    }
    let mut by_name: BTreeMap<String, Vec<&[usize]>> = BTreeMap::new();
    for members in families.values() {
        let mut votes: BTreeMap<String, usize> = BTreeMap::new();
        for &member in members {
            let place = places[member]
                .iter()
                .filter(|(name, _)| swept.contains(name));
            let shorten = |stems: BTreeSet<String>, (name, level)| {
                stems
                    .iter()
                    .flat_map(|stem| without(stem, name, level))
                    .collect()
            };
            for stem in place
                .map(|(name, level)| (&**name, level))
                .fold(BTreeSet::from([labels[member].to_owned()]), shorten)
            {
                *votes.entry(stem).or_default() += 1;
            }
        }
        let (first, last) = (labels[members[0]], labels[members[members.len() - 1]]);
        let name = match votes.into_iter().max_by_key(|&(_, votes)| votes) {
            Some((stem, votes)) if !stem.is_empty() && (votes > 1 || members.len() == 1) => stem,
            _ if members.len() == 1 => first.to_owned(),
            _ => format!("{first} … {last}"),
        };
        by_name.entry(name).or_default().push(members);
    }
    let mut names = vec![String::new(); labels.len()];
    for (name, namesakes) in by_name {
        for members in &namesakes {
            let name = if namesakes.len() > 1 {
                format!("{name} (as {})", labels[members[0]])
            } else {
                name.clone()
            };
            members
                .iter()
                .for_each(|&member| names[member].clone_from(&name));
        }
    }
    names
}

/// The label without a mention of the level, for each place where it has one; else the label.
fn without(label: &str, factor: &str, level: &Level) -> Vec<String> {
    const TIDY: [(&str, &str); 6] = [
        ("(, ", "("),
        (", )", ")"),
        (", ,", ","),
        (" ,", ","),
        ("()", ""),
        ("  ", " "),
    ];
    let value = level.to_string();
    let keyed = format!("{}={value}", short_name(factor));
    let joins = |c: char| match level {
        Level::Number(_) => c.is_ascii_digit() || c == '.',
        Level::Text(_) => c.is_alphanumeric() || "/^".contains(c),
    };
    let rests = |mention: &str| {
        let sides = label
            .match_indices(mention)
            .map(|(at, _)| (&label[..at], &label[at + mention.len()..]));
        let sides =
            sides.filter(|(before, after)| !before.ends_with(joins) && !after.starts_with(joins));
        let rest = |(before, after): (&str, &str)| {
            let named = before.trim_end().strip_suffix('=').map(str::trim_end);
            let before = named.map_or(before, |named| {
                named.trim_end_matches(|c: char| c.is_alphabetic() || c == '_')
            });
            let rest = TIDY
                .iter()
                .fold(format!("{before}{after}"), |rest, (from, to)| {
                    rest.replace(from, to)
                });
            rest.trim_matches([' ', ',', '-', '_']).to_owned()
        };
        Some(sides.map(rest).collect::<Vec<_>>()).filter(|rests| !rests.is_empty())
    };
    rests(&keyed)
        .or_else(|| rests(&value))
        .unwrap_or_else(|| vec![label.to_owned()])
}

#[test]
fn factors_make_the_families_and_labels_only_name_them() {
    let named = |labels: [&'static str; 3], lambdas: [f64; 3]| {
        let members = (0..3).map(|at| {
            let factors = [
                ("algorithm.weight", [1.5, 2.0, 3.0][at]),
                ("algorithm.lambda", lambdas[at]),
            ];
            (labels[at], move || {
                Factors::from(factors.map(|(name, number)| (name.into(), Level::Number(number))))
            })
        });
        names(members, &["algorithm.weight".into()])
    };
    assert_eq!(named(["WA* 1.5", "WA* 2", "third"], [1.0; 3]), ["WA*"; 3]);
    assert_eq!(
        named(["W=1.5, λ=2", "W=2, λ=2", "W=3, λ=2"], [2.0; 3]),
        ["λ=2"; 3]
    );
    assert_eq!(
        named(["low", "middle", "high"], [1.0; 3]),
        ["low … high"; 3]
    );
    assert_eq!(
        named(
            [
                "a(weight=1.5, lambda=2)",
                "a(weight=2, lambda=2)",
                "a(weight=3)"
            ],
            [2.0, 2.0, 1.0]
        ),
        ["a(lambda=2)", "a(lambda=2)", "a"]
    );
    assert_eq!(
        named(["W 1.5", "W 2", "W 3"], [1.0, 1.0, 2.0]),
        ["W (as W 1.5)", "W (as W 1.5)", "W (as W 3)"]
    );
}
