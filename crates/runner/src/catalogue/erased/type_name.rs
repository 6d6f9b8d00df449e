//! Types as values.

use std::any::{TypeId, type_name};

/// A type, and its name for messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Type {
    id: TypeId,
    path: &'static str,
}

impl Type {
    pub(crate) fn of<T: 'static>() -> Self {
        Self {
            id: TypeId::of::<T>(),
            path: type_name::<T>(),
        }
    }
}

/// As it is written where it is imported: `Pancake<Bytes>`.
impl std::fmt::Display for Type {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut parts = self.path.split_inclusive(['<', ' ']);
        parts.try_for_each(|part| formatter.write_str(part.rsplit("::").next().unwrap_or(part)))
    }
}
