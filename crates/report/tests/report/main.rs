//! Reports made from invented runs, checked through the files that they write.

mod claims;
mod files;
mod folders;
mod kit;
mod labels;
mod marking;
mod papers;
mod plots;
mod printed;
mod reading;
mod statistics;
mod verdicts;
