//! Reading a domain's own files, line by line or as a table.
//!
//! A [`Text`] unpacks gzip, decodes UTF-8, UTF-16 and Windows-1252, and accepts any line ends. Its
//! errors name the file and the line.

pub use halfway_text::{
    Cells, Contents, DecimalMark, Fields, Layout, Line, MAX_LINE_BYTES, MAX_TEXT_BYTES,
    MAX_WHOLE_TEXT_BYTES, NamedColumns, Noted, ReadError, Row, Table, Text, quoted, read_to_string,
};
