//! Writing a report as CSV, Markdown, LaTeX, HTML and text for a terminal.

pub(crate) mod compare;
pub(crate) mod csv;
pub(crate) mod folder;
pub(crate) mod html;
pub(crate) mod latex;
pub(crate) mod markdown;
pub(crate) mod overview;
pub(crate) mod pdf;
pub(crate) mod terminal;
pub(crate) mod write;
