//! Numbers as people read them.

/// What a number measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unit {
    #[default]
    Plain,
    Seconds,
    PerSecond,
    Bytes,
    Percent,
    /// A ratio whose interest lies in its later decimals.
    NearOne,
    /// A ratio.
    Times,
}

const TIMES: [(f64, &str); 4] = [(1e-9, " ns"), (1e-6, " µs"), (1e-3, " ms"), (1.0, " s")];
const COUNTS: [(f64, &str); 4] = [(1.0, ""), (1e3, "K"), (1e6, "M"), (1e9, "G")];
const BYTES: [(f64, &str); 4] = [(1.0, " B"), (1e3, " kB"), (1e6, " MB"), (1e9, " GB")];

impl Unit {
    /// `value` in a table: whole from 100 up, and with three significant digits below.
    pub(crate) fn show(self, value: f64) -> String {
        match self {
            Self::Plain => decimal(value),
            Self::Seconds => scaled(value, &TIMES, decimal),
            Self::PerSecond => scaled(value, &COUNTS, decimal) + "/s",
            Self::Bytes => scaled(value, &BYTES, decimal),
            Self::Percent => decimal(value) + "%",
            Self::NearOne => format!("{value:.4}"),
            Self::Times if value > 0.0 && value < 0.095 => {
                format!(
                    "{value:.decimals$}×",
                    decimals = (1.0 - value.log10().floor()) as usize
                )
            }
            Self::Times => decimal(value) + "×",
        }
    }

    /// `value` with three significant digits at most, for a cell of a heat map.
    pub(crate) fn brief(self, value: f64) -> String {
        match self {
            Self::Plain if value >= 1000.0 => scaled(value, &COUNTS, decimal),
            _ => self.show(value),
        }
    }

    /// A round `value` on an axis, as short as it can be.
    pub(crate) fn tick(self, value: f64) -> String {
        let short = |value: f64| {
            let text = format!("{value:.9}");
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        };
        match self {
            Self::Plain | Self::NearOne => scaled(value, &COUNTS, short),
            Self::Seconds => scaled(value, &TIMES, short),
            Self::PerSecond => scaled(value, &COUNTS, short) + "/s",
            Self::Bytes => scaled(value, &BYTES, short),
            Self::Percent => short(value) + "%",
            Self::Times => scaled(value, &COUNTS, short) + "×",
        }
    }
}

fn scaled(value: f64, units: &[(f64, &str)], digits: impl Fn(f64) -> String) -> String {
    if value == 0.0 {
        return "0".into();
    }
    // What rounds to 1,000 of a unit is one of the next.
    let fitting = units.iter().rfind(|(size, _)| value.abs() >= size * 0.9995);
    let (size, suffix) = fitting.unwrap_or(&units[0]);
    digits(value / size) + suffix
}

fn decimal(value: f64) -> String {
    if !value.is_finite() || value > 1e19 {
        return "∞".into();
    }
    if value.abs() >= 99.95 || value.fract() == 0.0 {
        return grouped(value.round() as u64);
    }
    let decimals = (2.0 - (value.abs() * 1.0005).log10().floor()).min(9.0) as usize;
    format!("{value:.decimals$}")
}

/// To 13 digits, so that the mean of six times 0.1 meets a bound of 0.1 exactly.
pub(crate) fn without_rounding_error(value: f64) -> f64 {
    format!("{value:.12e}").parse().unwrap_or(value)
}

/// With a capital at the start.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// With commas between the thousands.
pub(crate) fn grouped(value: u64) -> String {
    match value {
        0..1000 => value.to_string(),
        _ => format!("{},{:03}", grouped(value / 1000), value % 1000),
    }
}

/// "1 run", "2,000 runs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(count as u64))
}

/// "A", "A, B and C", or for more than four of them "7 nouns".
pub(crate) fn listed(names: &[impl AsRef<str>], noun: &str) -> String {
    let names: Vec<_> = names.iter().map(AsRef::as_ref).collect();
    if names.len() > 4 {
        counted(names.len(), noun)
    } else {
        joined(&names)
    }
}

/// "A", "A and B", "A, B and C".
pub(crate) fn joined(parts: &[impl AsRef<str>]) -> String {
    let parts: Vec<_> = parts.iter().map(AsRef::as_ref).collect();
    match parts.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => parts.concat(),
    }
}

/// `value / scale` by long division: exact if it ends within twelve decimals, or as many as the scale
/// has digits, and else cut there.
pub(crate) fn exact(value: u64, scale: u64) -> String {
    let scale = scale.max(1);
    let one = 10_u64.pow(scale.ilog10().clamp(12, 18));
    let mut digits = itoa::Buffer::new();
    let mut text = String::with_capacity(32);
    text.push_str(digits.format(value / scale));
    let decimals = (u128::from(value % scale) * u128::from(one) / u128::from(scale)) as u64;
    if decimals > 0 {
        // A leading one keeps the zeros after the point.
        text.push('.');
        text.push_str(digits.format(one + decimals)[1..].trim_end_matches('0'));
    }
    text
}

#[test]
fn numbers_read_well() {
    assert_eq!(Unit::Plain.show(1_925_731.6), "1,925,732");
    assert_eq!(Unit::Plain.show(46.04), "46.0");
    assert_eq!(Unit::Plain.show(9.999), "10.0");
    assert_eq!(Unit::Seconds.show(0.002_284), "2.28 ms");
    assert_eq!(Unit::Seconds.show(0.999_9), "1.00 s");
    assert_eq!(Unit::Bytes.show(1_500_000.0), "1.50 MB");
    assert_eq!(Unit::Seconds.tick(1e-5), "10 µs");
    assert_eq!(Unit::Plain.tick(200_000.0), "200K");
    assert_eq!(exact(739, 2), "369.5");
    assert_eq!(exact(u64::MAX, 2), "9223372036854775807.5");
    assert_eq!(exact(200, 2), "100");
    assert_eq!(exact(40_580, 1_000_000_000), "0.00004058");
    assert_eq!(exact(5, 10_u64.pow(18)), "0.000000000000000005");
    assert_eq!(exact(1, 3), "0.333333333333");
}
