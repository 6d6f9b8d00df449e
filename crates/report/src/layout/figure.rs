//! A finished plot or picture.

use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Figure {
    /// The stem of its files' names.
    pub name: String,
    pub title: String,
    /// What must be known to read it. It follows the title in the caption, and is not drawn.
    pub notes: String,
    pub svg: String,
    /// Whether it takes both columns of a paper.
    pub is_wide: bool,
}

/// A figure's title, and the sentences that follow it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Caption {
    pub title: String,
    pub notes: Vec<String>,
}

impl Caption {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            notes: Vec::new(),
        }
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}
