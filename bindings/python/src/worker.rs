//! Long work that Ctrl-C can stop.
//!
//! Python runs a signal's handler only between its own instructions, or when asked. So the work gets a thread of its
//! own, and the caller's thread wakes now and then to ask. Between those moments it does not hold Python's lock.

use crate::answer::Failure;
use phonc::{Cancellation, Settings};
use pyo3::prelude::*;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{iter, panic};

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
/// As the program's main thread has. Python's other threads may have far less.
const STACK_BYTES: usize = 8 << 20;
/// Taking the lock back from a busy thread costs milliseconds, so it is worth several parts.
const PARTS_AT_ONCE: usize = 8;

/// What the work is given. It may pass on parts of its result as they are ready.
pub struct Job<Part = ()> {
    pub settings: Settings,
    stop: Cancellation,
    parts: Sender<Part>,
}

impl<Part> Job<Part> {
    pub fn is_wanted(&self) -> bool {
        !self.stop.is_cancelled()
    }

    pub fn pass_on(&self, part: Part) {
        // Nobody waits for work that was interrupted.
        let _ = self.parts.send(part);
    }
}

/// Dropping it cancels the work, which then ends by itself without being waited for.
pub struct Worker<Part, T> {
    thread: JoinHandle<Result<T, Failure>>,
    parts: Receiver<Part>,
    _stop: CancelOnDrop,
}

struct CancelOnDrop(Cancellation);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl<Part: Send + 'static, T: Send + 'static> Worker<Part, T> {
    pub fn start(
        settings: &Settings,
        work: impl FnOnce(&Job<Part>) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<Self> {
        let (stop, (sender, parts)) = (Cancellation::default(), mpsc::channel());
        let job = Job { settings: settings.clone().cancellation(&stop), stop: stop.clone(), parts: sender };
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || work(&job))?;
        Ok(Worker { thread, parts, _stop: CancelOnDrop(stop) })
    }

    /// A few of the parts that are ready, without waiting for any.
    pub fn ready(&self) -> impl Iterator<Item = Part> {
        self.parts.try_iter().take(PARTS_AT_ONCE)
    }

    pub fn wait(mut self, py: Python, mut take: impl FnMut(Part) -> PyResult<()>) -> PyResult<T> {
        loop {
            let parts = &mut self.parts;
            match py.detach(move || parts.recv_timeout(BETWEEN_LOOKS)) {
                Ok(first) => iter::once(first).chain(self.ready()).try_for_each(&mut take)?,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Ok(self.thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic))?);
                }
            }
            py.check_signals()?;
        }
    }
}

pub fn interruptibly<T: Send + 'static>(
    py: Python,
    settings: &Settings,
    work: impl FnOnce(&Job) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    Worker::start(settings, work)?.wait(py, Ok)
}
