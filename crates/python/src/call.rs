//! Long calls: they run without the GIL, and Ctrl-C or an exception in a callback ends them.
//!
//! Only Python's main thread can handle a signal. So the work is done on another, while the caller's
//! thread waits and looks for signals.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use halfway::{CancelToken, Event, Harness};
use pyo3::prelude::*;

use crate::error;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// Work that has not ended so long after Ctrl-C, such as reading a file, is left to end by itself.
const LONGEST_FAREWELL: Duration = Duration::from_millis(500);

/// Only the part that is used takes memory.
pub(crate) const STACK_BYTES: usize = 64 << 20;

/// The work of one call, as its threads see it. Clones are the same call.
#[derive(Clone, Default)]
pub(crate) struct Call {
    pub(crate) cancel: CancelToken,
    failure: Arc<Mutex<Option<PyErr>>>,
}

impl Call {
    /// Runs Python code. An exception cancels the call, which then raises it.
    pub(crate) fn python<T>(&self, code: impl FnOnce(Python<'_>) -> PyResult<T>) -> Option<T> {
        self.cancel.check().ok()?;
        let result = Python::try_attach(code).unwrap_or_else(|| Err(error("Python has ended")));
        result.map_err(|failure| self.fail(failure)).ok()
    }

    pub(crate) fn fail(&self, failure: PyErr) {
        (self.failure.lock().unwrap_or_else(PoisonError::into_inner)).get_or_insert(failure);
        self.cancel.cancel();
    }

    /// The first exception of the call, if it had one.
    pub(crate) fn raise(&self) -> PyResult<()> {
        let failure = self
            .failure
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        failure.map_or(Ok(()), Err)
    }

    /// Hands a note to the logger `halfway`.
    pub(crate) fn log(&self, event: Event<'_>) {
        if let Event::Note(text) = event {
            self.python(|py| {
                let logger = py
                    .import("logging")?
                    .call_method1("getLogger", ("halfway",))?;
                logger.call_method1("warning", ("%s", text)).map(drop)
            });
        }
    }

    /// `harness`, with this call's token and logger.
    pub(crate) fn on(&self, harness: &Harness) -> Harness {
        let call = self.clone();
        harness
            .with_cancel(self.cancel.clone())
            .with_listener(move |event| call.log(event))
    }
}

/// Does `work` on a thread of its own.
pub(crate) fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Call) -> halfway::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (call, (sender, mut receiver)) = (Call::default(), mpsc::channel());
    let own = call.clone();
    let worker = thread::Builder::new().stack_size(STACK_BYTES);
    let worker = worker.spawn(move || drop(sender.send(work(&own))))?;
    let mut wait = |time| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match wait(BETWEEN_LOOKS) {
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| {
                call.cancel.cancel();
                drop(wait(LONGEST_FAREWELL));
            })?,
            ended => {
                // A thread that outlived its call would make a later `fork` unsafe.
                drop(py.detach(|| worker.join()));
                call.raise()?;
                return ended
                    .map_err(|_| error("the search panicked"))?
                    .map_err(error);
            }
        }
    }
}

/// The harness whose memory budget all graphs share.
pub(crate) fn common_harness() -> PyResult<&'static Harness> {
    static COMMON: OnceLock<Harness> = OnceLock::new();
    if let Some(harness) = COMMON.get() {
        return Ok(harness);
    }
    let builder = Harness::builder();
    let builder = builder.catalogue(crate::implicit::catalogue(), halfway::source_digest!());
    let harness = builder.build().map_err(error)?;
    Ok(COMMON.get_or_init(|| harness))
}
