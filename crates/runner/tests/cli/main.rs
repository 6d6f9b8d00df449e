//! The binary, end to end.

mod answers;
mod bad_input;
mod check;
mod commands;
mod configs;
mod data;
mod export;
mod extension;
mod limits;
mod memory;
mod new;
mod outside;
mod own_files;
mod playback;
mod preprocessing;
mod puzzles;
mod raised_limits;
mod released;
mod reports;
mod resume;
mod shards;
mod specialised;
mod store;
mod submit;
mod support;
mod sweeps;
