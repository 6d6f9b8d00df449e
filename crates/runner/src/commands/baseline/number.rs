//! The numbers of a baseline. They are kept as decimal text, since a float would lose digits.

use halfway_graphs::Cost;

use crate::results::{cost_decimals, plain};

/// A number in its plainest form, however a spreadsheet grouped its digits and marked its fraction.
pub(super) fn number(
    cell: &str,
    may_have_fraction: bool,
    comma_is_free: bool,
) -> Result<String, &'static str> {
    let cell = cell.replace([' ', '\'', '’', '_', '\u{a0}', '\u{202f}'], "");
    if matches!(cell.as_str(), "" | "na" | "n/a" | "nan" | "null" | "-") {
        return Ok(String::new());
    }
    if let Some((mantissa, _)) = cell.split_once('e')
        && let Ok(value) = cell.replace(',', ".").parse::<f64>()
    {
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
        if value >= 10_f64.powi(digits.min(15) as i32) {
            return Err("which may have lost digits; save the column as plain numbers");
        }
        return number(&value.to_string(), may_have_fraction, comma_is_free);
    }
    let is_grouped = |text: &str, mark: char| {
        let mut groups = text.split(mark);
        let first = groups.next().unwrap_or_default();
        (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(|g| g.len() == 3)
    };
    let (whole, fraction) = match cell
        .rfind([',', '.'])
        .map(|at| (at, char::from(cell.as_bytes()[at])))
    {
        None => (&*cell, ""),
        Some((at, mark)) => {
            // In a cost, `1.234` has a fraction, and so has `1,234` where commas part no cells.
            let is_lone = cell.matches(mark).count() == 1;
            let marks_fraction = may_have_fraction && is_lone && (mark == '.' || comma_is_free);
            if is_grouped(&cell, mark) && !marks_fraction {
                (&*cell, "")
            } else {
                (&cell[..at], &cell[at + 1..])
            }
        }
    };
    let mut marks = whole.chars().filter(|c| matches!(c, ',' | '.'));
    let digits = whole.replace([',', '.'], "");
    let is_number = marks.all(|mark| is_grouped(whole, mark))
        && (digits.bytes().chain(fraction.bytes())).all(|byte| byte.is_ascii_digit());
    match digits.parse::<u64>() {
        Ok(whole) if is_number => match plain(&format!("{whole}.{fraction}")) {
            number if number.contains('.') && !may_have_fraction => Err("which is no whole number"),
            number => Ok(number),
        },
        _ => Err("which is no number"),
    }
}

/// Whether the plain number `text` is `cost / scale`, to all the decimals that it has or that
/// halfway writes.
pub(super) fn is_cost(text: &str, cost: Cost, scale: Cost) -> bool {
    /// Those of `runs.csv`.
    const MOST_DECIMALS: u32 = 12;
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let decimals = cost_decimals(scale).max(MOST_DECIMALS.min(fraction.len() as u32));
    let width = decimals as usize;
    let digits = format!("{whole}{fraction:0<width$.width$}").parse::<u128>();
    let (exact, scale) = (
        u128::from(cost) * 10_u128.pow(decimals),
        u128::from(scale.max(1)),
    );
    !whole.is_empty()
        && digits.is_ok_and(|digits| (exact / scale..=exact.div_ceil(scale)).contains(&digits))
}

#[cfg(test)]
mod tests {
    use super::{is_cost, number};

    #[test]
    fn numbers_survive_a_spreadsheet() {
        for count in [
            "12345",
            "12,345",
            "12.345",
            "12 345",
            "12345.0",
            "12.345,00",
        ] {
            assert_eq!(number(count, false, true).unwrap(), "12345", "{count}");
        }
        for cost in ["1369.5", "1369,5", "1.3695e+03", "1,369.50", "1.369,5"] {
            assert_eq!(number(cost, true, true).unwrap(), "1369.5", "{cost}");
        }
        assert_eq!(number("1,234", true, false).unwrap(), "1234");
        assert_eq!(number("1.234", true, false).unwrap(), "1.234");
        assert_eq!(number("100", true, false).unwrap(), "100");
        for bad in ["1.2e+11", "12.5", "1,23,4", "x", "-3", "1..2"] {
            assert!(number(bad, false, false).is_err(), "{bad}");
        }
    }

    #[test]
    fn a_cost_is_compared_to_its_last_digit() {
        assert!(is_cost("1.414214", 275_807, 195_025));
        assert!(is_cost("0.333333333333", 1, 3) && is_cost("0.333333", 1, 3));
        for (text, cost, scale) in [
            ("0.000001", 2, 1_000_000),
            ("0.0000001", 2, 10_000_000),
            ("5000000000.5", 10_000_000_009, 2),
            ("1.0000001", 1, 1),
            ("0.3333", 1, 3),
            ("", 0, 1),
        ] {
            assert!(!is_cost(text, cost, scale), "{text}");
        }
    }
}
