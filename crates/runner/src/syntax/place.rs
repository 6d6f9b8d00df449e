//! Places in a config, and errors that show them.

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use halfway_text::suggestion;

use super::source::Source;
use crate::error::{Error, Result};

/// A stretch of a config's text.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(super) source: Arc<Source>,
    pub(super) span: Range<usize>,
}

impl Place {
    pub(super) fn new(source: &Arc<Source>, span: Range<usize>) -> Self {
        let source = Arc::clone(source);
        Self { source, span }
    }

    /// The folder to which the paths of its config are relative.
    pub(crate) fn folder(&self) -> Result<&Path> {
        let folder = self.source.folder.as_deref();
        folder.ok_or_else(|| self.error("a built-in experiment has no files; name a public `set`"))
    }

    /// An error that shows this place.
    pub(crate) fn error(&self, message: impl Display) -> Error {
        let (text, message) = (self.source.text.as_str(), message.to_string());
        let boundary = |at: usize| (0..=at).rev().find(|&i| text.is_char_boundary(i));
        let start = boundary(self.span.start).unwrap_or(0);
        let line_end = text[start..].find('\n').map_or(text.len(), |n| start + n);
        let end = boundary(self.span.end.clamp(start, line_end)).unwrap_or(start);
        let snippet = Snippet::source(text)
            .path(self.source.name.as_str())
            .annotation(AnnotationKind::Primary.span(start..end));
        let report = [Level::ERROR.primary_title(&message).element(snippet)];
        Error::Config(Renderer::plain().render(&report))
    }
}

/// Shows an error of the TOML library at its place, with a suggestion for an unknown name.
pub(crate) fn toml_error(source: &Arc<Source>, error: &toml::de::Error) -> Error {
    let place = Place::new(source, error.span().unwrap_or_default());
    let message = error.message();
    let mut quoted = message.split('`').skip(1).step_by(2);
    let kind = [("unknown field", "key"), ("unknown variant", "name")]
        .into_iter()
        .find(|(prefix, _)| message.starts_with(prefix));
    if let (Some((_, kind)), Some(word)) = (kind, quoted.next()) {
        let hint = suggestion(word, quoted);
        return place.error(format!("unknown {kind} `{word}`; {hint}"));
    }
    let from = source.text.get(place.span.start..).unwrap_or_default();
    let line = from.lines().next().unwrap_or_default();
    let hint = match line.chars().find(|c| "\u{a0}“”‘’".contains(*c)) {
        Some('\u{a0}') => "; this line has a no-break space, where TOML takes a plain one",
        Some(_) => "; this line has curly quotes, where TOML takes straight ones",
        None => "",
    };
    place.error(format!("{message}{hint}"))
}
