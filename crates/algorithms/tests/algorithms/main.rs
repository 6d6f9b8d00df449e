//! Properties of every algorithm, on seeded random graphs.

mod alternating;
mod authors;
mod baseline;
mod best_first;
mod bounded;
mod buckets;
mod covers;
mod domains;
mod front_to_front;
mod hierarchies;
mod idastar;
mod jps;
mod kit;
mod kkadd;
mod kkadd_domains;
mod kkadd_rivals;
mod lanes;
mod open_engine;
mod reference;
mod rivals;
mod stopping;
mod suboptimal;
mod support;
mod ties;
mod wide_states;
