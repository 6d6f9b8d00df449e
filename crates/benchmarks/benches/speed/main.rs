//! Measures every speed target, and ends with a table of figure against target.
//!
//! `cargo bench --bench speed -- WORD…` runs only the measurements whose names hold all the words.
//! The public data is read from `HALFWAY_DATA`; what needs it is skipped without.

mod command;
mod duel;
mod fresh;
mod front_to_front;
mod growth;
mod harness;
mod hierarchy;
mod memory;
mod peer;
mod rates;
mod regions;
mod released;
mod scoreboard;
mod workloads;

use scoreboard::Scoreboard;
use workloads::Workload;

fn main() {
    if fresh::serve_as_child() {
        return;
    }
    let words = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with("--"));
    let mut board = Scoreboard::new(words.collect());
    fresh::measure(&mut board);
    released::measure(&mut board);
    hierarchy::measure(&mut board);
    workloads::visit(&mut rates::Rates(&mut board), |_| true);
    workloads::visit(&mut memory::Memory(&mut board), |workload| {
        matches!(workload, Workload::Tiles | Workload::Pancakes)
    });
    regions::measure(&mut board);
    growth::measure(&mut board);
    harness::measure(&mut board);
    front_to_front::measure(&mut board);
    board.print();
}
