//! Measures every speed target, and ends with a table of figure against target.
//!
//! `cargo bench --bench speed -- WORD…` runs only the measurements whose names hold all the words.
//! The public data is read from `HALFWAY_DATA`; what needs it is skipped without.

mod bare;
mod command;
mod comparison;
mod figures;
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
mod workloads;

use figures::Figures;
use workloads::Workload;

fn main() {
    if fresh::serve_as_child() {
        return;
    }
    let words = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with("--"));
    let mut figures = Figures::new(words.collect());
    fresh::measure(&mut figures);
    released::measure(&mut figures);
    hierarchy::measure(&mut figures);
    workloads::visit(&mut rates::Rates(&mut figures), |_| true);
    workloads::visit(&mut memory::Memory(&mut figures), |workload| {
        matches!(workload, Workload::Tiles | Workload::Pancakes)
    });
    regions::measure(&mut figures);
    growth::measure(&mut figures);
    harness::measure(&mut figures);
    front_to_front::measure(&mut figures);
    figures.print();
}
