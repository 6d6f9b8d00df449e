//! Recording the work in which the process crashes, as it does.
//!
//! An abort, a stack overflow or a failed allocation cannot be caught as a panic can. So a signal
//! handler appends a `crashed` line to the journal, and starts the command again if it may. The next
//! process gives that work its rows without trying it.
#![expect(
    unsafe_code,
    reason = "a signal handler, which can only call the C library"
)]

use std::cell::Cell;
use std::ffi::{CString, c_int, c_void};
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStringExt;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64};

use super::seal;
use crate::digest::Digest;

const SIGNALS: [c_int; 5] = [
    libc::SIGABRT,
    libc::SIGSEGV,
    libc::SIGBUS,
    libc::SIGILL,
    libc::SIGFPE,
];
const NO_FILE: c_int = -1;

static JOURNAL: AtomicI32 = AtomicI32::new(NO_FILE);
static MAY_RESTART: AtomicBool = AtomicBool::new(false);
/// The addresses of the command line's words as C strings, and then 0.
static COMMAND_LINE: OnceLock<Vec<usize>> = OnceLock::new();
/// How many pieces of work are under way, and the exclusive or of their keys: if one, its key.
static UNDER_WAY: [AtomicU64; 3] = [const { AtomicU64::new(0) }; 3];

thread_local! {
    static OWN_WORK: Cell<Option<Digest>> = const { Cell::new(None) };
}

/// Installs the signal handlers, and keeps the process's command line so that it can start again.
pub(crate) fn record_crashes() {
    let words = std::env::args_os().flat_map(|word| CString::new(word.into_vec()));
    let addresses = words.map(|word| word.into_raw().expose_provenance());
    COMMAND_LINE.get_or_init(|| addresses.chain([0]).collect());
    // SAFETY: zeros are a valid action, and the handler has the type that SA_SIGINFO needs.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = (on_crash as *const ()).expose_provenance();
        // A stack that has overflowed is of no use, and a blocked signal would outlive exec.
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_NODEFER;
        for signal in SIGNALS {
            libc::sigaction(signal, &raw const action, std::ptr::null_mut());
        }
    }
}

/// Has crashes written to a file until it is dropped.
pub(super) struct Recorder;

impl Recorder {
    pub(super) fn new(journal: &File, may_restart: bool) -> Self {
        MAY_RESTART.store(may_restart, Relaxed);
        JOURNAL.store(journal.as_raw_fd(), Relaxed);
        Self
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        JOURNAL.store(NO_FILE, Relaxed);
    }
}

/// Names the work of this thread until it is dropped.
pub(super) struct Blame {
    key: Digest,
    before: Option<Digest>,
}

impl Blame {
    pub(super) fn new(key: Digest) -> Self {
        count(key, 1);
        let before = OWN_WORK.replace(Some(key));
        Self { key, before }
    }
}

impl Drop for Blame {
    fn drop(&mut self) {
        OWN_WORK.set(self.before);
        count(self.key, 1_u64.wrapping_neg());
    }
}

fn count(key: Digest, change: u64) {
    UNDER_WAY[0].fetch_add(change, Relaxed);
    for (sum, word) in UNDER_WAY[1..].iter().zip(key.0) {
        sum.fetch_xor(word, Relaxed);
    }
}

/// It neither allocates nor locks.
extern "C" fn on_crash(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // The standard library aborts right after an allocation has failed.
    let lacked_memory =
        signal == libc::SIGABRT && io::Error::last_os_error().raw_os_error() == Some(libc::ENOMEM);
    // SAFETY: the kernel passes a valid pointer.
    let was_sent = unsafe { (*info).si_code } == libc::SI_USER;
    // A helper thread has no work of its own.
    let [pieces, high, low] = UNDER_WAY.each_ref().map(|each| each.load(Relaxed));
    let work = OWN_WORK
        .get()
        .or((pieces == 1).then_some(Digest([high, low])));
    if let Some(key) = work.filter(|_| !was_sent)
        && record(key, signal, lacked_memory)
    {
        let restart = COMMAND_LINE.get().filter(|_| MAY_RESTART.load(Relaxed));
        let message: &[u8] = match (signal == libc::SIGBUS, restart.is_some()) {
            (true, true) => {
                b"note: a mapped file was cut short or lost; the command starts again\n"
            }
            (true, false) => b"error: a mapped file was cut short or lost; `halfway run` resumes\n",
            (false, true) => {
                b"note: a run crashed; the command starts again, and goes on without it\n"
            }
            (false, false) => b"error: a run crashed; `halfway run` goes on without it\n",
        };
        write(2, message);
        if let Some(words) = restart {
            // SAFETY: the words are C strings that are never freed, and a null pointer ends them.
            unsafe { libc::execv(c"/proc/self/exe".as_ptr(), words.as_ptr().cast()) };
        }
    }
    // SAFETY: this ends the process as the signal would have.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// Appends a [`Line::Crashed`](super::Line::Crashed), and says whether that worked.
fn record(key: Digest, signal: c_int, lacked_memory: bool) -> bool {
    let mut line = io::Cursor::new([0; 160]);
    let _ = write!(
        line,
        r#"{{"crashed":{{"key":"{key}","signal":{signal},"lacked_memory":{lacked_memory}}}"#
    );
    let ending = seal::ending(&line.get_ref()[..line.position() as usize]);
    let _ = line.write_all(&ending).and_then(|()| line.write_all(b"\n"));
    write(
        JOURNAL.load(Relaxed),
        &line.get_ref()[..line.position() as usize],
    )
}

fn write(file: c_int, bytes: &[u8]) -> bool {
    // SAFETY: it reads only `bytes`, and fails harmlessly on `NO_FILE`.
    unsafe { libc::write(file, bytes.as_ptr().cast(), bytes.len()) == bytes.len() as isize }
}
