//! Decimal numbers, read without floating point.

use super::{Line, Occurrences, ReadError, quoted};

/// The most decimal places that are kept.
pub(crate) const MAX_PLACES: u32 = 6;

/// The number ±`digits` / 10^`places`, with as few places as will do. One that is too large has the
/// largest `digits`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub(crate) is_negative: bool,
    pub(crate) digits: u64,
    pub(crate) places: u32,
    pub(crate) is_rounded: bool,
}

impl Decimal {
    pub(crate) const ONE: Self = Self::whole(1);

    const fn whole(digits: u64) -> Self {
        Self {
            is_negative: false,
            digits,
            places: 0,
            is_rounded: false,
        }
    }

    /// Reads `7`, `-7.25`, `7,25`, `.5` or `7e-3`. Halves are rounded away from zero.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (number, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((number, exponent)) => (number, exponent.parse::<i16>().ok()?),
            None => (unsigned, 0),
        };
        let (whole, fraction) = number.split_once(['.', ',']).unwrap_or((number, ""));
        let figures = || whole.bytes().chain(fraction.bytes());
        if figures().next().is_none() || !figures().all(|figure| figure.is_ascii_digit()) {
            return None;
        }
        let written_places = fraction.len() as i64 - i64::from(exponent);
        let places = written_places.clamp(0, MAX_PLACES.into());
        // How many figures stand before the cut. There may be fewer, or none.
        let kept = whole.len() as i64 + i64::from(exponent) + places;
        let mut value = Self::whole(0);
        for (position, figure) in (0..).zip(figures().map(|figure| u64::from(figure - b'0'))) {
            if position < kept {
                value.digits = value.digits.saturating_mul(10).saturating_add(figure);
            } else {
                let rounds_up = position == kept && figure >= 5;
                value.digits = value.digits.saturating_add(rounds_up.into());
                value.is_rounded |= figure != 0;
            }
        }
        let zeros = (-written_places).max(0) as u32;
        value.digits = value.digits.saturating_mul(10_u64.saturating_pow(zeros));
        value.places = places as u32;
        while value.places > 0 && value.digits.is_multiple_of(10) {
            (value.digits, value.places) = (value.digits / 10, value.places - 1);
        }
        value.is_negative = text.starts_with('-') && (value.digits > 0 || value.is_rounded);
        Some(value)
    }

    /// Its size in units of 10^-`places`, rounded if it has more.
    #[inline]
    pub(crate) fn units(self, places: u32) -> u64 {
        if let Some(more) = places.checked_sub(self.places) {
            return self.digits.saturating_mul(10_u64.pow(more));
        }
        let unit = 10_u64.pow(self.places - places);
        self.digits.saturating_add(unit / 2) / unit
    }
}

pub(crate) fn is_number(text: &str) -> bool {
    Decimal::parse(text).is_some()
}

/// Reads the numbers of one file, and sees that they agree on what a comma means.
#[derive(Debug, Default)]
pub(crate) struct Decimals {
    /// The decimal mark, and the first line that has it.
    mark: Option<(char, u64)>,
    /// Whether some comma cannot be one that sets off thousands.
    has_sure_comma: bool,
    /// The refusal of the first that can.
    doubt: Option<ReadError>,
    pub(crate) rounded: Occurrences,
}

impl Decimals {
    /// `what` names the field in an error, as in "the cost".
    #[inline]
    pub(crate) fn read(
        &mut self,
        line: &Line<'_>,
        field: &str,
        what: &str,
    ) -> Result<Decimal, ReadError> {
        match super::line::short_digits(field) {
            Some(digits) => Ok(Decimal::whole(digits)),
            None => self.read_fraction(line, field, what),
        }
    }

    fn read_fraction(
        &mut self,
        line: &Line<'_>,
        field: &str,
        what: &str,
    ) -> Result<Decimal, ReadError> {
        let refusal = |cause: &str| line.error(format!("{what} is {}, {cause}", quoted(field)));
        let value = Decimal::parse(field).ok_or_else(|| refusal("which is not a number"))?;
        if value.is_rounded {
            self.rounded.add(line);
        }
        let Some(mark) = field.chars().find(|mark| matches!(mark, '.' | ',')) else {
            return Ok(value);
        };
        let (first_mark, its_line) = *self.mark.get_or_insert((mark, line.number()));
        if mark != first_mark {
            return Err(refusal(&format!(
                "but line {its_line} has `{first_mark}` in a number; write one decimal mark \
                 throughout, and none between thousands"
            )));
        }
        if mark == ',' && !self.has_sure_comma {
            self.has_sure_comma = !could_be_thousands(field);
            self.doubt.get_or_insert_with(|| {
                refusal("whose comma could mark decimals or thousands; write a point, or nothing")
            });
        }
        Ok(value)
    }

    /// Refuses a file in which every comma could set off thousands.
    pub(crate) fn finish(&mut self) -> Result<(), ReadError> {
        let doubt = self.doubt.take().filter(|_| !self.has_sure_comma);
        doubt.map_or(Ok(()), Err)
    }
}

fn could_be_thousands(field: &str) -> bool {
    let parts = field.trim_start_matches(['+', '-']).split_once(',');
    parts.is_some_and(|(high, low)| {
        (1..=3).contains(&high.len()) && !high.starts_with('0') && low.len() == 3
    })
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    #[test]
    fn numbers_are_exact_up_to_six_places() {
        for (text, digits, places, is_rounded) in [
            ("3.25", 325, 2, false),
            ("3,250000000", 325, 2, false),
            ("+.5", 5, 1, false),
            ("50.", 50, 0, false),
            ("1.5E+3", 1500, 0, false),
            ("125e-5", 125, 5, false),
            ("0.30000000000000004", 3, 1, true),
            ("0.9999995", 1, 0, true),
            ("5e-7", 1, 6, true),
            ("5e-8", 0, 0, true),
            ("0e999", 0, 0, false),
            ("1e999", u64::MAX, 0, false),
            ("-0.0", 0, 0, false),
        ] {
            let expected = Decimal {
                is_negative: false,
                digits,
                places,
                is_rounded,
            };
            assert_eq!(Decimal::parse(text), Some(expected), "{text}");
        }
        for text in ["", ".", "-", "e5", "1e", "1.2.3", "1,234.5", "nan", "--1"] {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
    }
}
