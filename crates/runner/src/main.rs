//! The `halfway` command.

fn main() {}
