//! Lines of numbered nodes under a header that states their count, as in DIMACS.

use halfway_text::{Fields, Line, ReadError, Text, quoted};

/// Skips comments up to the `p` line, and has `parse` read all that follows the `p`.
pub(crate) fn read_header<T>(
    text: &mut Text<'_>,
    form: &str,
    parse: impl FnOnce(&Line<'_>, &mut Fields<'_>) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    while let Some(line) = text.next_line()? {
        if let Some(mut fields) = record(&line, form)? {
            let header = parse(&line, &mut fields)?;
            fields.end()?;
            return Ok(header);
        }
    }
    Err(text.error(format!("the header `{form}` is missing")))
}

/// The fields after the letter that opens `form`, or `None` for a comment.
#[inline(always)]
pub(crate) fn record<'a>(line: &Line<'a>, form: &str) -> Result<Option<Fields<'a>>, ReadError> {
    let mut fields = line.fields();
    match fields.next().map(str::as_bytes) {
        Some([letter]) if letter.eq_ignore_ascii_case(&form.as_bytes()[0]) => Ok(Some(fields)),
        Some([b'c' | b'C' | b'#', ..]) => Ok(None),
        _ => Err(line.error(format!("expected `{form}`, found {}", quoted(line.text())))),
    }
}

/// Takes the number of a node, from 1, and gives its id, from 0.
#[inline(always)]
pub(crate) fn node_id(
    line: &Line<'_>,
    fields: &mut Fields<'_>,
    nodes: u32,
    what: &str,
) -> Result<u32, ReadError> {
    match fields.unsigned(what)? {
        number if (1..=nodes.into()).contains(&number) => Ok(number as u32 - 1),
        number => Err(line.error(format!(
            "{what} is {number}, which is out of range: nodes are numbered from 1 to {nodes}"
        ))),
    }
}

/// Holds a file to the count that its header states.
#[derive(Clone)]
pub(crate) struct StatedCount {
    header_line: u64,
    stated: u64,
    found: u64,
    things: &'static str,
}

impl StatedCount {
    pub(crate) fn new(header: &Line<'_>, stated: u64, things: &'static str) -> Self {
        Self {
            header_line: header.number(),
            stated,
            found: 0,
            things,
        }
    }

    #[inline(always)]
    pub(crate) fn count(&mut self, line: &Line<'_>) -> Result<(), ReadError> {
        self.found += 1;
        if self.found <= self.stated {
            return Ok(());
        }
        Err(line.error(format!(
            "there are more {} than the {} that the header on line {} states",
            self.things, self.stated, self.header_line
        )))
    }

    pub(crate) fn finish(self, text: &Text<'_>) -> Result<(), ReadError> {
        let Self {
            header_line,
            stated,
            found,
            things,
        } = self;
        if found == stated {
            return Ok(());
        }
        let cause = format!("the header states {stated} {things}, but the file has {found}");
        Err(text.error_at(header_line, cause))
    }
}
