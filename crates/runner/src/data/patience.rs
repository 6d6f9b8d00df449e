//! When to ask a host again, and when to give it up.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

/// How long busy hosts are waited for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patience {
    /// The rest after a host's first refusal. It doubles with each further one in a row.
    pub(super) first_rest: Duration,
    /// The rests of all hosts together.
    pub(super) whole_wait: Duration,
}

impl Patience {
    pub(super) const USUAL: Self = Self {
        first_rest: Duration::from_millis(250),
        whole_wait: Duration::from_secs(120),
    };
}

/// How often one address is asked.
pub(super) const ATTEMPTS: u32 = 6;

/// A host is given up after so many rests in a row. One bad file alone cannot cause that many.
const MOST_RESTS: u32 = ATTEMPTS;

/// What the connections of one fetch know of the hosts. They all wait when one is told to.
pub(super) struct Hosts {
    first_rest: Duration,
    state: Mutex<State>,
}

struct State {
    wait_left: Duration,
    hosts: BTreeMap<String, Host>,
}

#[derive(Default)]
struct Host {
    resting_until: Option<Instant>,
    rests_in_a_row: u32,
    /// Why it is asked no more.
    given_up: Option<String>,
}

impl Hosts {
    pub(super) fn new(patience: Patience) -> Self {
        Self {
            first_rest: patience.first_rest,
            state: Mutex::new(State {
                wait_left: patience.whole_wait,
                hosts: BTreeMap::new(),
            }),
        }
    }

    /// Waits until `name` may be asked. Returns `false` if it has been given up.
    pub(super) fn await_turn(&self, name: &str) -> bool {
        loop {
            let rest = match self.lock().hosts.get(name) {
                Some(host) if host.given_up.is_some() => return false,
                host => host.and_then(|host| host.resting_until),
            };
            match rest.and_then(|until| until.checked_duration_since(Instant::now())) {
                Some(rest) => thread::sleep(rest),
                None => return true,
            }
        }
    }

    pub(super) fn answered(&self, name: &str) {
        if let Some(host) = self.lock().hosts.get_mut(name) {
            host.rests_in_a_row = 0;
        }
    }

    /// Gives a busy host a rest, at least as long as it has `asked` for, or else gives it up.
    pub(super) fn rest(&self, name: &str, cause: &str, asked: Option<Duration>) {
        let (mut state, now) = (self.lock(), Instant::now());
        let State { wait_left, hosts } = &mut *state;
        let host = hosts.entry(name.to_owned()).or_default();
        let resting = (host.resting_until).map_or(Duration::ZERO, |until| until - now);
        let mut rest = asked.unwrap_or_default();
        // Requests that were under way when the rest began tell nothing new.
        if resting.is_zero() {
            rest = rest.max(self.first_rest * (1 << host.rests_in_a_row.min(MOST_RESTS)));
            host.rests_in_a_row += 1;
        }
        let longer = rest.saturating_sub(resting);
        if host.rests_in_a_row > MOST_RESTS || longer > *wait_left {
            let advice = asked.map_or("later".into(), |rest| format!("in {} s", rest.as_secs()));
            (host.given_up).get_or_insert(format!("{name} is busy ({cause}); try again {advice}"));
        } else {
            *wait_left = wait_left.saturating_sub(longer);
            host.resting_until = Some(now + resting + longer);
        }
    }

    pub(super) fn give_up(&self, name: &str, why: String) {
        let mut state = self.lock();
        let host = state.hosts.entry(name.to_owned()).or_default();
        host.given_up.get_or_insert(why);
    }

    /// A sentence on each host that was given up.
    pub(super) fn given_up(&self) -> Vec<String> {
        let state = self.lock();
        let causes = state.hosts.values().map(|host| host.given_up.clone());
        causes.flatten().collect()
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().expect("nothing panics under it")
    }
}
