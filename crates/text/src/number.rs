//! Numbers with a decimal point or comma, marks between thousands, and perhaps a unit.

use crate::{Line, ReadError, is_among, quoted, short_digits};

/// Units of length, time and money.
pub(crate) const UNITS: &str = "km m cm mm mi mile miles ft yd metres meters kilometres \
    kilometers ms s sec secs seconds min mins minutes h hr hrs hours days $ € £ ¥ usd eur gbp chf";

/// What stands before a number's fraction. The other of the two may stand between thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// As in 1,250.5.
    Point,
    /// As in 1.250,5.
    Comma,
}

impl DecimalMark {
    /// The last point or comma in `text`.
    fn last_in(text: &str) -> Option<Self> {
        text.bytes().rev().find_map(|byte| match byte {
            b'.' => Some(Self::Point),
            b',' => Some(Self::Comma),
            _ => None,
        })
    }

    fn parse(self, text: &str) -> Option<f64> {
        // The standard library also takes `inf` and `nan`.
        let plain = |text: &str| {
            let is_numeral = text.ends_with(|last: char| last.is_ascii_digit() || last == '.');
            text.parse().ok().filter(|_| is_numeral)
        };
        let (mark, other) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let as_it_is = (self == Self::Point).then(|| plain(text)).flatten();
        as_it_is.or_else(|| {
            let (whole, fraction) = text.split_at(text.find(mark).unwrap_or(text.len()));
            let between = [other, ' ', '\'', '’'];
            let is_sound = !whole.contains(between) || is_grouped(whole, &between);
            let digits = whole.replace(between, "") + &fraction.replacen(mark, ".", 1);
            plain(&digits).filter(|_| is_sound)
        })
    }
}

/// Whether `text` is a whole number with `marks` between its thousands.
fn is_grouped(text: &str, marks: &[char]) -> bool {
    let mut groups = text.trim_start_matches(['+', '-']).split(marks);
    let first = groups.next().unwrap_or_default();
    let is_three_digits = |group: &str| group.len() == 3 && short_digits(group).is_some();
    (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(is_three_digits)
}

/// A cell without its unit, and the unit.
fn split_unit(cell: &str) -> (&str, &str) {
    let is_unit_letter = |letter: char| letter.is_alphabetic() || "$€£¥".contains(letter);
    if cell.starts_with(|first: char| first.is_ascii_digit()) {
        let number = cell.trim_end_matches(is_unit_letter);
        let unit = &cell[number.len()..];
        if !unit.is_empty() && is_among(UNITS, &unit.to_lowercase()) {
            return (number.trim_end(), unit);
        }
    }
    let number = cell.trim_start_matches(['$', '€', '£', '¥']);
    (number.trim_start(), &cell[..cell.len() - number.len()])
}

/// Whether `text` is a number under either decimal mark.
pub fn is_number(text: &str) -> bool {
    let parses = |mark: DecimalMark| mark.parse(text).is_some();
    !text.starts_with(char::is_alphabetic)
        && (parses(DecimalMark::Point) || parses(DecimalMark::Comma))
}

/// Whether `text` is `inf` or the like.
#[inline]
pub fn is_infinity(text: &str) -> bool {
    let words = ["inf", "+inf", "infinity", "∞"];
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether `text` is a number with a unit of length, time or money, as `40 km` is.
pub fn has_unit(text: &str) -> bool {
    let (number, unit) = split_unit(text);
    !unit.is_empty() && is_number(number)
}

/// Whether `text` is a number, with or without a unit, or infinity.
pub fn is_quantity(text: &str) -> bool {
    is_number(split_unit(text).0) || is_infinity(text)
}

/// A number of a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// Up to 18 digits and nothing else, read exactly.
    Whole(u64),
    /// Any other, to the 15 digits that a float holds.
    Real(f64),
}

impl Number {
    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Whole(value) => value as f64,
            Self::Real(value) => value,
        }
    }
}

/// Reads the numbers of one file, and sees that they agree on their decimal mark and their unit.
#[derive(Debug, Default)]
pub struct Numbers {
    stated: Option<DecimalMark>,
    /// Spreadsheets that separate cells by semicolons write a point between thousands.
    point_may_group: bool,
    /// The first mark that was met, and its line.
    first_mark: Option<(DecimalMark, u64)>,
    /// Whether some mark cannot be one between thousands.
    is_mark_certain: bool,
    /// The refusal of the first mark that can.
    doubt: Option<ReadError>,
    /// The unit of the first number, which may be empty, and its line.
    first_unit: Option<(String, u64)>,
}

impl Numbers {
    /// For a file whose decimal mark may have been `stated`.
    pub fn new(stated: Option<DecimalMark>) -> Self {
        Self {
            stated,
            ..Self::default()
        }
    }

    /// For a table, some of whose `cells` may show which mark is which, as `1.250,5` does.
    pub(crate) fn of_table<'a>(
        stated: Option<DecimalMark>,
        has_semicolons: bool,
        cells: impl Iterator<Item = &'a str>,
    ) -> Self {
        let marks = [DecimalMark::Point, DecimalMark::Comma];
        let shown = cells
            .map(|cell| split_unit(cell).0)
            .filter(|cell| cell.matches(['.', ',']).count() > 1)
            .find_map(|cell| marks.into_iter().find(|mark| mark.parse(cell).is_some()));
        Self {
            point_may_group: has_semicolons,
            ..Self::new(stated.or(shown))
        }
    }

    /// Reads `field`. `what` names it in an error, as in "the cost".
    ///
    /// # Errors
    /// If it is no number, or has another mark or unit than an earlier one.
    #[inline]
    pub fn read(&mut self, line: &Line<'_>, field: &str, what: &str) -> Result<Number, ReadError> {
        match (short_digits(field), &self.first_unit) {
            (Some(whole), Some((unit, _))) if unit.is_empty() => Ok(Number::Whole(whole)),
            _ => self.read_any(line, field, what),
        }
    }

    fn read_any(&mut self, line: &Line<'_>, field: &str, what: &str) -> Result<Number, ReadError> {
        const KEY: &str = "set decimal = \".\" or decimal = \",\"";
        let refusal = |cause: &str| line.error(format!("{what} is {}, {cause}", quoted(field)));
        let (text, unit) = split_unit(field);
        let written = DecimalMark::last_in(text);
        let mark = self.stated.or(written).unwrap_or(DecimalMark::Point);
        let value = match mark.parse(text) {
            Some(value) => value,
            None if is_number(text) => {
                return Err(refusal(&format!("whose decimal mark is in doubt; {KEY}")));
            }
            None => return Err(refusal("which is not a number")),
        };
        let first_unit = self
            .first_unit
            .get_or_insert_with(|| (unit.into(), line.number()));
        if !unit.eq_ignore_ascii_case(&first_unit.0) {
            let its_line = first_unit.1;
            return Err(refusal(&format!("but line {its_line} is not in that unit")));
        }
        if self.stated.is_none() && written.is_some() {
            let (first_mark, its_line) = *self.first_mark.get_or_insert((mark, line.number()));
            if mark != first_mark {
                return Err(refusal(&format!(
                    "but line {its_line} has the other decimal mark; write one decimal mark \
                     throughout, or if the other stands between thousands, {KEY}"
                )));
            }
            let may_group = mark == DecimalMark::Comma || self.point_may_group;
            if self.is_mark_certain || !may_group || !is_grouped(text, &['.', ',']) {
                self.is_mark_certain = true;
            } else if self.doubt.is_none() {
                let cause = format!("whose mark could set off decimals or thousands; {KEY}");
                self.doubt = Some(refusal(&cause));
            }
        }
        Ok(short_digits(text).map_or(Number::Real(value), Number::Whole))
    }

    /// Ends the file.
    ///
    /// # Errors
    /// If every decimal mark could also stand between thousands.
    pub fn finish(&mut self) -> Result<(), ReadError> {
        let doubt = self.doubt.take().filter(|_| !self.is_mark_certain);
        doubt.map_or(Ok(()), Err)
    }
}
