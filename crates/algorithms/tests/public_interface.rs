//! The suboptimal and anytime searches, compiled again as another crate would hold them. This only
//! builds while they use nothing but the public interface.
#![allow(
    dead_code,
    unused_imports,
    reason = "the other tests run the library's own copies"
)]

use halfway_algorithms::*;

#[path = "../src/anytime/mod.rs"]
mod anytime;
#[path = "../src/bounded/mod.rs"]
mod bounded;
#[path = "../src/greedy/mod.rs"]
mod greedy;
#[path = "../src/bidirectional/idbihs.rs"]
mod idbihs;
#[path = "../src/bidirectional/tlbae.rs"]
mod tlbae;
