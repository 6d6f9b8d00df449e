//! BAE* beside a program that does nothing else, which `HALFWAY_BARE_BAE` may name.
//!
//! It is given `tiles`, or `pancakes` and the k of GAP-k, and a start on each line of its input. The
//! last word of its output is the number of its expansions.

use std::fs::File;
use std::process::Command;
use std::time::Instant;

use crate::command::Build;
use crate::figures::{Figures, Target, warm_memory};

/// `rate` is ours on the instances of `config`, in million expansions a second.
pub fn measure(figures: &mut Figures, what: &str, rate: f64, config: &str, arguments: &[&str]) {
    let name = format!("{what}: rate / a bare program's");
    let Some(program) = std::env::var_os("HALFWAY_BARE_BAE") else {
        return figures.skip(&name, "`HALFWAY_BARE_BAE` names no such program");
    };
    let exported = Build::Current.export(config);
    let round = |_| {
        let starts = File::open(exported.path().join("files/timed/graph.txt")).unwrap();
        warm_memory();
        let started = Instant::now();
        let output = Command::new(&program)
            .args(arguments)
            .stdin(starts)
            .output()
            .unwrap();
        let said = String::from_utf8(output.stdout).unwrap();
        let expanded: f64 = said.split_whitespace().last().unwrap().parse().unwrap();
        expanded / started.elapsed().as_secs_f64() / 1e6
    };
    let other = (0..3).map(round).fold(0.0, f64::max);
    let detail = format!("{rate:.2} against {other:.2} million a second");
    figures.add(&name, rate / other, Target::None, &detail);
}
