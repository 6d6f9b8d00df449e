//! The layer under every reader of text files, which takes them as people really save them.
//!
//! A [`Text`] unpacks gzip (known by its first bytes, whatever the file's name), decodes UTF-8,
//! UTF-16 and Windows-1252, drops a byte-order mark, and accepts LF, CRLF and CR. It streams, so
//! memory does not grow with the file. Readers take a `Text`, and so work on files and on bytes in
//! memory alike.
//!
//! ```
//! use halfway_graphs::text::Text;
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
//! # Ok::<(), halfway_graphs::text::ReadError>(())
//! ```

mod decimal;
mod decode;
mod error;
mod line;
mod notes;
mod reader;
mod stream;
mod table;

pub(crate) use decimal::{Decimal, Decimals, MAX_PLACES, is_number};
pub use error::ReadError;
pub use line::{Fields, Line, quoted};
pub(crate) use line::{is_broken_cell, is_comment};
pub use notes::Noted;
pub(crate) use notes::{Occurrences, listed};
pub(crate) use reader::Preview;
pub use reader::{Text, read_to_string};
pub(crate) use stream::ByteStream;
pub(crate) use table::{Cells, Sample, Table, plain_name};

/// The most text that a file may hold, unpacked, unless its reader sets a lower limit.
pub const MAX_TEXT_BYTES: u64 = 32 << 30;

/// The most text that is read into memory whole, as configs and baselines are.
pub const MAX_WHOLE_TEXT_BYTES: u64 = 64 << 20;

/// The longest line.
pub const MAX_LINE_BYTES: usize = 1 << 20;

/// A gzip stream may unpack to this much at any ratio.
const FREE_UNPACKED_BYTES: u64 = 64 << 20;

/// Beyond that, it may grow this many times. Road maps grow about 4 times, and grids about 50.
const MAX_UNPACKING_RATIO: u64 = 200;
