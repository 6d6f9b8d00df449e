//! Every command of halfway, with the algorithms and domains of this crate.

mod algorithm;
mod domain;

fn main() -> std::process::ExitCode {
    let catalogue = halfway::Catalogue::built_in()
        // Compiled for every built-in heuristic.
        .algorithm(algorithm::MINE)
        .domain(domain::KNIGHT)
        // Every built-in search is compiled for it.
        .heuristic::<domain::Heuristics>("knight", domain::LONGER_AXIS)
        // Our own search on our own heuristic.
        .combine::<algorithm::Mine, domain::Heuristics>();
    halfway::main(catalogue, halfway::source_digest!())
}
