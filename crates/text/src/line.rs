//! A line, and the fields on it.

use std::fmt::Display;
use std::path::Path;

use crate::ReadError;

/// A line that is not blank, without the white space at its ends.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    file: &'a Path,
    number: u64,
    text: &'a str,
}

impl<'a> Line<'a> {
    #[inline]
    pub(crate) fn new(file: &'a Path, number: u64, text: &'a str) -> Self {
        Self { file, number, text }
    }

    /// What the line says.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Its number in the file, from 1, counting blank lines.
    #[inline]
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Its fields, which spaces or tabs separate.
    #[inline]
    pub fn fields(&self) -> Fields<'a> {
        Fields {
            line: *self,
            rest: self.text,
        }
    }

    /// A fault on this line.
    #[cold]
    pub fn error(&self, cause: impl Display) -> ReadError {
        ReadError::new(self.file, Some(self.number), cause)
    }

    /// A fault on another line of the same file.
    #[cold]
    pub fn error_at(&self, line: u64, cause: impl Display) -> ReadError {
        ReadError::new(self.file, Some(line), cause)
    }

    /// Reads `field` as a whole number from 0 up. `what` names it in an error, as in "the cost".
    ///
    /// # Errors
    /// If it is negative, too large, or no whole number.
    #[inline]
    pub fn unsigned(&self, field: &str, what: &str) -> Result<u64, ReadError> {
        match short_digits(field) {
            Some(value) => Ok(value),
            None => self.unusual_number(field, what),
        }
    }

    /// Reads `field` as a whole number with an optional sign.
    ///
    /// # Errors
    /// If it is too large, or no whole number.
    #[inline]
    pub fn signed(&self, field: &str, what: &str) -> Result<i64, ReadError> {
        let (sign, digits) = field
            .strip_prefix('-')
            .map_or((1, field), |rest| (-1, rest));
        match short_digits(digits) {
            Some(value) => Ok(sign * value as i64),
            None => self.unusual_number(field, what),
        }
    }

    /// Takes `+7` and `7.0`, and explains all else. `7.000` could be seven thousand.
    #[cold]
    fn unusual_number<T: TryFrom<i128>>(&self, field: &str, what: &str) -> Result<T, ReadError> {
        let whole = field.strip_suffix(".0").unwrap_or(field);
        let digits = whole.strip_prefix(['+', '-']).unwrap_or(whole);
        let fault = if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            "must be a whole number"
        } else if let Some(value) = whole
            .parse()
            .ok()
            .and_then(|wide: i128| wide.try_into().ok())
        {
            return Ok(value);
        } else if whole.starts_with('-') && T::try_from(-1).is_err() {
            "must not be negative"
        } else {
            "must fit in 64 bits"
        };
        Err(self.error(format!("{what} {fault}, but is {}", quoted(field))))
    }
}

/// The value of up to 18 digits, which cannot overflow, signed or not.
#[inline(always)]
pub fn short_digits(field: &str) -> Option<u64> {
    if !(1..=18).contains(&field.len()) {
        return None;
    }
    field.bytes().try_fold(0, |value, byte| {
        let digit = byte.wrapping_sub(b'0');
        (digit < 10).then(|| value * 10 + u64::from(digit))
    })
}

/// The fields of a line that have not been taken yet.
///
/// Each method's `what` names the field in an error, as in "the cost".
#[derive(Clone, Debug)]
pub struct Fields<'a> {
    line: Line<'a>,
    rest: &'a str,
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a str> {
        let rest = self.rest.trim_ascii_start();
        let length = rest.bytes().position(|byte| byte.is_ascii_whitespace());
        let field;
        (field, self.rest) = rest.split_at(length.unwrap_or(rest.len()));
        (!field.is_empty()).then_some(field)
    }
}

impl<'a> Fields<'a> {
    /// Takes the next field.
    ///
    /// # Errors
    /// If there is none.
    #[inline(always)]
    pub fn word(&mut self, what: &str) -> Result<&'a str, ReadError> {
        (self.next()).ok_or_else(|| self.line.error(format_args!("{what} is missing")))
    }

    /// Takes the next field, which must be `keyword` in upper or lower case.
    ///
    /// # Errors
    /// If it is not.
    pub fn keyword(&mut self, keyword: &str) -> Result<(), ReadError> {
        let found = match self.next() {
            Some(field) if field.eq_ignore_ascii_case(keyword) => return Ok(()),
            Some(field) => quoted(field),
            None => "the end of the line".into(),
        };
        Err(self
            .line
            .error(format!("expected `{keyword}`, found {found}")))
    }

    /// Takes the next field as a whole number from 0 up.
    ///
    /// # Errors
    /// If there is none, or as [`Line::unsigned`].
    #[inline]
    pub fn unsigned(&mut self, what: &str) -> Result<u64, ReadError> {
        let field = self.word(what)?;
        self.line.unsigned(field, what)
    }

    /// Takes the next field as a whole number from 0 to `limit`.
    ///
    /// # Errors
    /// If it is beyond the limit, or as [`unsigned`](Self::unsigned).
    #[inline]
    pub fn at_most(&mut self, limit: u64, what: &str) -> Result<u64, ReadError> {
        match self.unsigned(what)? {
            value if value <= limit => Ok(value),
            value => {
                Err((self.line).error(format!("{what} is {value}, above the limit of {limit}")))
            }
        }
    }

    /// Takes the next field as a whole number with an optional sign.
    ///
    /// # Errors
    /// If there is none, or as [`Line::signed`].
    #[inline]
    pub fn signed(&mut self, what: &str) -> Result<i64, ReadError> {
        let field = self.word(what)?;
        self.line.signed(field, what)
    }

    /// Checks that no field is left.
    ///
    /// # Errors
    /// If one is.
    #[inline]
    pub fn end(mut self) -> Result<(), ReadError> {
        match self.next() {
            None => Ok(()),
            Some(extra) => {
                let cause = format!("expected the end of the line, found {}", quoted(extra));
                Err(self.line.error(cause))
            }
        }
    }
}

/// Whether `text` begins with what a spreadsheet puts in a cell whose formula has failed.
pub fn is_broken_cell(text: &str) -> bool {
    const BROKEN: [&str; 7] = ["N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!"];
    (text.strip_prefix('#')).is_some_and(|rest| BROKEN.iter().any(|cell| rest.starts_with(cell)))
}

/// Whether `text` begins with `#`, and is no broken cell, whose row would silently be lost.
#[inline]
pub fn is_comment(text: &str) -> bool {
    text.starts_with('#') && !is_broken_cell(text)
}

/// Part of a file, fit for a message: in backticks, cut short, and with control characters escaped.
pub fn quoted(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    let mut shown = String::from("`");
    for (index, character) in text.chars().enumerate() {
        if index == MAX_CHARACTERS {
            shown.push('…');
            break;
        } else if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown + "`"
}
