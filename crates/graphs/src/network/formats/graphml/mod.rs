//! GraphML, as osmnx, networkx, igraph, yEd and Cytoscape write it.

mod elements;

use std::borrow::Cow;

use halfway_text::{ByteStream, Line, ReadError, Text};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::{GraphFile, ReadOptions};
use elements::Elements;

/// The most text in one tag or value.
const MAX_PIECE_BYTES: usize = 16 << 20;
const MAX_DEPTH: usize = 64;

pub(super) fn read(text: Text<'_>, options: &ReadOptions) -> Result<GraphFile, ReadError> {
    let mut elements = Elements::new(&text, options)?;
    let mut xml = Reader::from_reader(ByteStream::new(text));
    xml.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth) = (Vec::new(), 0);
    loop {
        buffer.clear();
        xml.get_mut().allow(MAX_PIECE_BYTES);
        let event = xml.read_event_into(&mut buffer);
        let (stream, line) = (xml.get_ref(), xml.get_ref().text().last_line());
        let failure = |fault| stream.failure().unwrap_or_else(|| malformed(&line, fault));
        match event.map_err(failure)? {
            Event::Start(_) if depth == MAX_DEPTH => {
                return Err(line.error(format!(
                    "elements nest deeper than the limit of {MAX_DEPTH}"
                )));
            }
            Event::Start(element) => {
                depth += 1;
                let name = element.local_name();
                elements.start(
                    &line,
                    name.as_ref(),
                    &Attributes {
                        line,
                        element: &element,
                    },
                )?;
            }
            Event::End(element) => {
                depth -= 1;
                elements.end(&line, element.local_name().as_ref())?;
            }
            Event::Text(text) => elements.gather(&text),
            Event::CData(text) => elements.gather(&text),
            Event::GeneralRef(name) => {
                // An entity that is not XML's own stays as it is written.
                let reference = format!("&{};", String::from_utf8_lossy(&name));
                elements.gather(
                    unescape(&reference)
                        .unwrap_or(Cow::Borrowed(&reference))
                        .as_bytes(),
                );
            }
            Event::Eof if depth > 0 => return Err(line.error("the file ends before `</graphml>`")),
            Event::Eof => return elements.finish(stream.text()),
            _ => {}
        }
    }
}

fn malformed(line: &Line<'_>, fault: impl std::fmt::Display) -> ReadError {
    let fault = fault.to_string().replace(char::is_control, " ");
    let fault: String = fault.chars().take(200).collect();
    line.error(format!("the XML is malformed: {fault}"))
}

/// The XML attributes of an element.
struct Attributes<'a> {
    line: Line<'a>,
    element: &'a BytesStart<'a>,
}

impl Attributes<'_> {
    /// The values of those called `names`. Those that are missing are empty.
    fn get<const N: usize>(&self, names: [&str; N]) -> Result<[String; N], ReadError> {
        let mut values = [const { String::new() }; N];
        for attribute in self.element.attributes().with_checks(false) {
            let attribute = attribute.map_err(|fault| malformed(&self.line, fault))?;
            if let Some(at) = names
                .iter()
                .position(|name| name.as_bytes() == attribute.key.as_ref())
            {
                let escaped = String::from_utf8_lossy(&attribute.value);
                let value = unescape(&escaped).map_err(|fault| malformed(&self.line, fault))?;
                value.trim_ascii().clone_into(&mut values[at]);
            }
        }
        Ok(values)
    }
}
