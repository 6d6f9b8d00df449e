//! The parameters that an entry declares, and the checked values that a config gives them.

pub(super) mod argument;
pub(super) mod arguments;
pub(super) mod guarantee;
pub(super) mod parameter;
