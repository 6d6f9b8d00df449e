//! The binary, end to end.

mod answers;
mod bad_input;
mod check;
mod commands;
mod configs;
mod data;
mod limits;
mod preprocessing;
mod resume;
mod submit;
mod support;
