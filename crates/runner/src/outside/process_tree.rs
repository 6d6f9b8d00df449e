//! A program and all that it has started: their memory, and their end.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};

use super::guard::Guard;

/// Kills them all when it is dropped.
pub(super) struct ProcessTree {
    root: Child,
    /// `None` once all are killed.
    guard: Option<Guard>,
    /// Those of the last refresh, each with the time of its start, since ids are used again.
    members: BTreeMap<Pid, u64>,
    /// Those of them that have left the guard's group, as `timeout` and `setsid` do.
    detached: Vec<u32>,
}

impl ProcessTree {
    pub(super) fn start(mut command: Command) -> io::Result<Self> {
        let guard = Guard::of_group(&mut command)?;
        Ok(Self {
            root: command.spawn()?,
            guard: Some(guard),
            members: BTreeMap::new(),
            detached: Vec::new(),
        })
    }

    /// How the program itself ended, if it has.
    pub(super) fn status(&mut self) -> Option<ExitStatus> {
        self.root.try_wait().ok().flatten()
    }

    /// The memory that they hold together.
    pub(super) fn resident_bytes(&mut self) -> u64 {
        let mut system = self.refresh();
        let ids: Vec<Pid> = self.members.keys().copied().collect();
        let memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&ids), true, memory);
        let members = ids.iter().filter_map(|&id| system.process(id));
        if ids.len() > 1 && Path::new("/proc/self/smaps_rollup").exists() {
            // A process that has just ended has no share, whatever it held a moment ago.
            return ids.iter().filter_map(|&id| proportional_bytes(id)).sum();
        }
        members.map(sysinfo::Process::memory).sum()
    }

    pub(super) fn kill(&mut self) {
        if self.guard.is_none() {
            return;
        }
        let system = self.refresh();
        for member in self.members.keys().filter_map(|&id| system.process(id)) {
            member.kill();
        }
        // The guard kills whatever they have started since that refresh.
        self.guard = None;
        let _ = self.root.kill().and_then(|()| self.root.wait());
    }

    /// Finds the members among all processes. One that is found stays known when its parent ends.
    pub(super) fn refresh(&mut self) -> System {
        let mut system = System::new();
        let root = (self.status().is_none()).then(|| Pid::from_u32(self.root.id()));
        let Some(guard) = &mut self.guard else {
            return system;
        };
        let least = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::All, true, least);
        let (mut children, mut found) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        for (&id, process) in system.processes() {
            children.entry(process.parent()).or_default().push(process);
            let is_known = self.members.get(&id) == Some(&process.start_time());
            if Some(id) == root || is_known || guard.covers(id.as_u32()) {
                found.push(process);
            }
        }
        self.members.clear();
        while let Some(process) = found.pop() {
            self.members.insert(process.pid(), process.start_time());
            found.extend(children.remove(&Some(process.pid())).unwrap_or_default());
        }
        let ids = self.members.keys().map(|id| id.as_u32());
        let detached: Vec<u32> = ids.filter(|&id| !guard.covers(id)).collect();
        if detached != self.detached {
            guard.also_kill(&detached);
            self.detached = detached;
        }
        system
    }
}

/// A process's resident memory, with each shared page divided among those that share it. Only Linux
/// tells this, and slowly.
fn proportional_bytes(id: Pid) -> Option<u64> {
    let totals = std::fs::read_to_string(format!("/proc/{id}/smaps_rollup")).ok()?;
    let value = totals.lines().find_map(|line| line.strip_prefix("Pss:"))?;
    Some(value.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

impl Drop for ProcessTree {
    fn drop(&mut self) {
        self.kill();
    }
}
