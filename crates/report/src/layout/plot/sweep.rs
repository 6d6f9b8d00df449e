//! The families of a sweep: the algorithms, or benchmarks, that differ only in one parameter.
//!
//! A manifest has only their numeric parameters, so the labels tell the rest: "WA* 1.5" and "WA* 2"
//! are of the family "WA*".

use std::collections::{BTreeMap, BTreeSet};

/// An algorithm or a benchmark.
pub(super) struct Member<'a> {
    pub label: &'a str,
    /// Members of different kinds are never of one family.
    pub kind: &'a str,
    pub parameters: &'a BTreeMap<String, f64>,
}

/// The parameter that takes the most values within one kind, if any takes two.
pub(super) fn swept_parameter<'a>(members: &[Member<'a>]) -> Option<&'a str> {
    let mut values: BTreeMap<_, BTreeSet<u64>> = BTreeMap::new();
    for member in members {
        for (name, value) in member.parameters {
            values
                .entry((name.as_str(), member.kind))
                .or_default()
                .insert(value.to_bits());
        }
    }
    let swept = values.into_iter().filter(|(_, values)| values.len() > 1);
    swept
        .max_by_key(|(_, values)| values.len())
        .map(|((name, _), _)| name)
}

/// For each member, the label of its family along the `parameter`.
pub(super) fn families(members: &[Member], parameter: &str) -> Vec<String> {
    let candidates = |member: &Member| match member.parameters.get(parameter) {
        Some(&value) => without_value(member.label, value),
        None => vec![member.label.to_owned()],
    };
    let candidates: Vec<_> = members.iter().map(candidates).collect();
    let kin = |member: &Member, label: &String| {
        let others = members.iter().zip(&candidates);
        others
            .filter(|(other, labels)| other.kind == member.kind && labels.contains(label))
            .count()
    };
    let shared = |(member, labels): (&Member, &Vec<String>)| {
        let best = labels.iter().max_by_key(|label| kin(member, label));
        best.filter(|label| kin(member, label) > 1).cloned()
    };
    let shared: Vec<_> = members.iter().zip(&candidates).map(shared).collect();

    // Those whose labels share nothing, as "small" and "large", are a family if their values differ.
    let family = |(member, own): (&Member, &Option<String>)| {
        if let Some(label) = own {
            return if label.is_empty() {
                member.kind.to_owned()
            } else {
                label.clone()
            };
        }
        let others = members.iter().zip(&shared);
        let loose = others.filter(|(other, family)| other.kind == member.kind && family.is_none());
        let loose: Vec<_> = loose
            .filter_map(|(other, _)| Some((other.label, other.parameters.get(parameter)?)))
            .collect();
        let values: BTreeSet<_> = loose.iter().map(|(_, value)| value.to_bits()).collect();
        match loose[..] {
            [(first, _), .., (last, _)]
                if values.len() == loose.len() && member.parameters.contains_key(parameter) =>
            {
                format!("{first} … {last}")
            }
            _ => member.label.to_owned(),
        }
    };
    members.iter().zip(&shared).map(family).collect()
}

/// The label without a mention of the value, for each place where it has one.
fn without_value(label: &str, value: f64) -> Vec<String> {
    let is_numeric = |c: char| c.is_ascii_digit() || c == '.' || c == '_';
    let mut rests = Vec::new();
    for (start, _) in label.match_indices(|c: char| c.is_ascii_digit()) {
        let (before, from) = label.split_at(start);
        let after = from.trim_start_matches(is_numeric);
        let number = from[..from.len() - after.len()].replace('_', "");
        if before.ends_with(|c: char| c.is_ascii_digit() || c == '.') || number.parse() != Ok(value)
        {
            continue;
        }
        let before = match before.trim_end().strip_suffix('=') {
            Some(named) => named
                .trim_end()
                .trim_end_matches(|c: char| c.is_alphabetic() || c == '_'),
            None => before,
        };
        let tidy = [
            ("(, ", "("),
            (", )", ")"),
            (", ,", ","),
            (" ,", ","),
            ("()", ""),
            ("  ", " "),
        ];
        let rest = tidy
            .iter()
            .fold(format!("{before}{after}"), |rest, (from, to)| {
                rest.replace(from, to)
            });
        rests.push(rest.trim_matches([' ', ',', '-', '_']).to_owned());
    }
    rests
}

#[test]
fn labels_tell_the_families() {
    for (labels, expected) in [
        (["WA* 1.5", "WA* 2.0", "A*"], ["WA*", "WA*", "A*"]),
        (
            [
                "a(weight=1.5, lambda=2)",
                "a(weight=2, lambda=2)",
                "a(weight=3)",
            ],
            ["a(lambda=2)", "a(lambda=2)", "a(weight=3)"],
        ),
        (["W=1.5, λ=1", "W=2, λ=1", "W=3, λ=1"], ["λ=1"; 3]),
        (["low", "middle", "high"], ["low … high"; 3]),
    ] {
        let parameters =
            [1.5, 2.0, 3.0].map(|weight| BTreeMap::from([("weight".to_owned(), weight)]));
        let members = labels.iter().zip(&parameters);
        let members: Vec<_> = members
            .map(|(label, parameters)| Member {
                label,
                kind: "a",
                parameters,
            })
            .collect();
        assert_eq!(swept_parameter(&members), Some("weight"));
        assert_eq!(families(&members, "weight"), expected);
    }
}
