//! The closing table, and the clock that all measurements use.

use std::time::Duration;

/// What a figure should be.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    /// The figure is for information.
    None,
}

pub struct Figures {
    filter: Vec<String>,
    rows: Vec<String>,
}

impl Figures {
    pub fn new(filter: Vec<String>) -> Self {
        Self {
            filter,
            rows: Vec::new(),
        }
    }

    /// Whether the command line asks for the measurement `name`.
    pub fn wants(&self, name: &str) -> bool {
        self.filter.iter().all(|word| name.contains(word))
    }

    /// Whether it asks for a measurement that takes too long to be made unless `word` is given.
    pub fn wants_by_word(&self, name: &str, word: &str) -> bool {
        self.wants(name) && self.filter.iter().any(|given| given == word)
    }

    /// Adds a row that was not measured, and says how it can be.
    pub fn skip(&mut self, name: &str, how: &str) {
        self.rows.push(format!("| {name} | | | not run | {how} |"));
    }

    /// Adds a row. `detail` gives the raw figures behind `figure`.
    pub fn add(&mut self, name: &str, figure: f64, target: Target, detail: &str) {
        let (target, is_met) = match target {
            Target::AtLeast(least) => (format!("≥ {least}"), Some(figure >= least)),
            Target::AtMost(most) => (format!("≤ {most}"), Some(figure <= most)),
            Target::None => (String::new(), None),
        };
        let verdict = is_met.map_or("", |is_met| if is_met { "met" } else { "**missed**" });
        let row = format!("| {name} | {figure:.2} | {target} | {verdict} | {detail} |");
        eprintln!("{row}");
        self.rows.push(row);
    }

    pub fn print(&self) {
        println!("\n| what | measured | target | | detail |\n|---|--:|--:|---|---|");
        for row in &self.rows {
            println!("{row}");
        }
    }
}

/// The processor time of this thread, page faults included. Unlike the wall clock, it does not run
/// on while another program has the core.
pub fn thread_time() -> Duration {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Touches and frees a GiB. A virtual machine gives idle memory back to its host, and the next process
/// would pay up to a fifth of a search's time to fetch it again.
pub fn warm_memory() {
    std::hint::black_box(vec![1_u8; 1 << 30]);
}

/// The result of `work` and its least time in seconds, over up to five runs or about two seconds.
pub fn timed<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let began = thread_time();
    let mut least = Duration::MAX;
    let mut runs = 0;
    loop {
        let before = thread_time();
        let result = work();
        let after = thread_time();
        least = least.min(after.saturating_sub(before));
        runs += 1;
        if runs == 5 || after.saturating_sub(began) > Duration::from_secs(2) {
            return (result, least.as_secs_f64());
        }
    }
}
