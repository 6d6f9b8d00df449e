//! The events of a harness, on a terminal.

use std::sync::{Mutex, PoisonError};

use indicatif::ProgressBar;

use super::terminal;
use crate::Event;

/// A listener that prints notes, and shows a bar while runs are made.
pub(super) fn listener() -> impl Fn(Event<'_>) + Send + Sync {
    let bar = Mutex::new(ProgressBar::hidden());
    move |event| {
        let mut bar = bar.lock().unwrap_or_else(PoisonError::into_inner);
        match event {
            Event::Note(text) => bar.suspend(|| terminal::note(format_args!("note: {text}"))),
            Event::Started { experiment, runs } => {
                *bar = terminal::progress_bar(runs).with_prefix(experiment.to_owned());
            }
            Event::Searching(benchmark) => bar.set_message(benchmark.to_owned()),
            Event::Building {
                benchmark,
                tables,
                percent,
            } => {
                let filled = (percent / 10) as usize;
                let gauge = "█".repeat(filled) + &"░".repeat(10 - filled);
                bar.set_message(format!("{benchmark}: building {tables} {gauge} {percent}%"));
            }
            Event::RunMade => bar.inc(1),
            Event::Fetching { done, files } => {
                if bar.length() != Some(files) {
                    *bar = terminal::progress_bar(files).with_prefix("data");
                }
                bar.set_position(done);
            }
            Event::Finished => *bar = ProgressBar::hidden(),
        }
    }
}
