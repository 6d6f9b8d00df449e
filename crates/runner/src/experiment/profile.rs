//! Profiles: one config, at two sizes.

use crate::error::Result;
use crate::syntax::{Table, Value};

/// The size at which an experiment is run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Profile {
    /// Every table in a few minutes
    #[default]
    Quick,
    /// The papers' own sizes
    Full,
}

/// What a profile did to a table.
#[derive(Debug)]
pub(super) enum Applied {
    LeftOut,
    /// The keys in which the table now differs from the full experiment's.
    Reduced(Vec<String>),
}

impl Profile {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Full => "full",
        }
    }

    pub(super) fn other(self) -> Self {
        match self {
            Self::Quick => Self::Full,
            Self::Full => Self::Quick,
        }
    }

    /// Takes the profiles' keys out of `table`, and makes this profile's changes.
    pub(super) fn apply(self, table: &mut Table) -> Result<Applied> {
        let (own, other) = (table.take(self.name()), table.take(self.other().name()));
        let mut reduced = Vec::new();
        for item in [&own, &other].into_iter().flatten() {
            match &item.value {
                Value::Table(changes) if self == Self::Quick => {
                    reduced.extend(changes.entries.iter().map(|entry| entry.key.clone()));
                }
                Value::Table(_) | Value::Flag(_) => {}
                _ => return Err(item.expected("a table of changes, or false")),
            }
        }
        match own.map(|item| item.value) {
            Some(Value::Flag(false)) => return Ok(Applied::LeftOut),
            Some(Value::Table(changes)) => table.overlay(changes)?,
            _ => {}
        }
        Ok(Applied::Reduced(reduced))
    }
}
