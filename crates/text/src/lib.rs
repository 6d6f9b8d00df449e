//! Reads text files and tables as programs and spreadsheets save them.
//!
//! A [`Text`] gives a file's lines. It unpacks gzip (whatever the file's name), decodes UTF-8,
//! UTF-16 with a byte-order mark and Windows-1252, and accepts LF, CRLF and CR. It streams, so
//! memory does not grow with the file. Readers take a `Text`, and so work on files and on bytes in
//! memory alike. A [`Table`] splits those lines into rows and cells.
//!
//! ```
//! use halfway_text::Text;
//!
//! let mut text = Text::from_bytes("sizes.txt", b"\r\nSIZE\t14 \r\nsize x");
//! let line = text.next_line()?.unwrap();
//! let mut fields = line.fields();
//! fields.keyword("size")?;
//! assert_eq!(fields.unsigned("the size")?, 14);
//! fields.end()?;
//!
//! let line = text.next_line()?.unwrap();
//! assert_eq!(line.error("no size").to_string(), "sizes.txt, line 3: no size");
//! # Ok::<(), halfway_text::ReadError>(())
//! ```

#![warn(unreachable_pub)]

mod decode;
mod error;
mod line;
mod notes;
mod number;
mod reader;
mod stream;
mod suggestion;
mod table;

pub use error::ReadError;
pub use line::{Fields, Line, is_broken_cell, is_comment, quoted, short_digits};
pub use notes::{Noted, Occurrences, listed};
pub use number::{DecimalMark, Number, Numbers, has_unit, is_infinity, is_number, is_quantity};
pub use reader::{Preview, Text, read_to_string};
pub use stream::ByteStream;
pub use suggestion::suggestion;
pub use table::{
    Cells, Contents, Layout, NamedColumns, Row, Separator, Table, is_among, plain_name,
};

/// The most text that a file may hold, unpacked, unless its reader sets a lower limit.
pub const MAX_TEXT_BYTES: u64 = 32 << 30;

/// The most text that is read into memory whole, as configs are.
pub const MAX_WHOLE_TEXT_BYTES: u64 = 64 << 20;

/// The longest line.
pub const MAX_LINE_BYTES: usize = 1 << 20;
