//! What a crate writes to add an algorithm, a heuristic or a domain.

pub(super) mod domain;
pub(super) mod entry;
pub(super) mod export;
pub(super) mod family;
pub(super) mod instance_set;
pub(super) mod instance_source;
pub(super) mod load_notes;
pub(super) mod preparation;
pub(super) mod refusal;
pub(super) mod request;
pub(super) mod specialist;
