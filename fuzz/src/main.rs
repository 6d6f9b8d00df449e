//! Feeds libFuzzer's inputs to the reader that `--reader=NAME` names. `run.sh` builds and runs it.

#![no_main]

#[path = "../../crates/graphs/tests/graphs/mutation/readers.rs"]
mod readers;

use std::sync::LazyLock;

use readers::{READERS, Reader};

// libFuzzer leaves arguments that begin with two dashes to the program.
static READER: LazyLock<Reader> = LazyLock::new(|| {
    let is_named = |name| std::env::args().any(|given| given == format!("--reader={name}"));
    let named = READERS.iter().find(|(name, _)| is_named(name));
    named.expect("--reader=NAME must name a reader").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    readers::check(*READER, bytes);
});
