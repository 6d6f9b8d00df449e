//! Measures every speed target, and ends with a table of figure against target.
//!
//! `cargo bench --bench speed -- WORD…` runs only the measurements whose names hold all the words.
//! The public data is read from `HALFWAY_DATA`; what needs it is skipped without.

mod duel;
mod front_to_front;
mod growth;
mod harness;
mod memory;
mod peer;
mod rates;
mod regions;
mod scoreboard;
mod workloads;

use scoreboard::Scoreboard;

fn main() {
    let words = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with("--"));
    let mut board = Scoreboard::new(words.collect());
    workloads::visit_all(&mut rates::Rates(&mut board));
    workloads::visit_all(&mut memory::Memory(&mut board));
    regions::measure(&mut board);
    growth::measure(&mut board);
    harness::measure(&mut board);
    front_to_front::measure(&mut board);
    board.print();
}
