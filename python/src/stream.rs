//! The reading end of a stream, which Arrow readers call for one batch after another.

use std::sync::Arc;
use std::thread::ThreadId;

use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_schema::{ArrowError, SchemaRef};
use constacyclic::Progress;
use crossbeam_channel::{Receiver, RecvTimeoutError};
use pyo3::prelude::*;

use crate::sink::{self, Batch, Promise, WriteCsv, failure};
use crate::threads::TICK;

/// One pass over the rows of a source.
pub struct Stream {
    schema: SchemaRef,
    write: Arc<WriteCsv>,
    /// Work starts with the first batch, since some readers open a stream only for its schema.
    started: Option<Started>,
    signals: Signals,
}

/// The work behind a stream.
struct Started {
    promises: Receiver<Promise>,
    /// Kept while it is waited for, so that an interruption loses no rows.
    next: Option<Promise>,
    progress: Arc<Progress>,
    /// The process that has the threads.
    process: u32,
}

/// What it takes to run Python's signal handlers while waiting.
struct Signals {
    /// Only the thread that opened the stream takes the interpreter's lock: another might wait for it for ever.
    opener: ThreadId,
    /// An Arrow error cannot carry a handler's exception, so this function gets it.
    on_signal: Py<PyAny>,
}

impl Stream {
    pub fn new(schema: SchemaRef, write: Arc<WriteCsv>, on_signal: Py<PyAny>) -> Self {
        Self { schema, write, started: None, signals: Signals { opener: std::thread::current().id(), on_signal } }
    }

    /// `None` at the end.
    fn next_batch(&mut self) -> Result<Option<RecordBatch>, ArrowError> {
        let started = match &mut self.started {
            Some(started) => started,
            None => {
                let progress = Arc::new(Progress::new());
                let promises = sink::start(self.schema.clone(), self.write.clone(), progress.clone())?;
                self.started.insert(Started { promises, next: None, progress, process: std::process::id() })
            }
        };
        if started.process != std::process::id() {
            return Err(failure(
                "this stream was begun before a fork; give the new process the rows, and not a reader",
            ));
        }
        if started.next.is_none() {
            started.next = self.signals.wait_for(&started.promises)?;
        }
        let Some(promise) = &started.next else { return Ok(None) };
        let batch = self.signals.wait_for(promise)?;
        started.next = None;
        batch.unwrap_or_else(|| Err(failure("the stream failed"))).map(Some)
    }
}

impl Signals {
    /// `None` if the channel has closed.
    fn wait_for<T: Send>(&self, channel: &Receiver<T>) -> Result<Option<T>, ArrowError> {
        if std::thread::current().id() != self.opener {
            return Ok(channel.recv().ok());
        }
        Python::attach(|py| {
            loop {
                if let Err(exception) = py.check_signals() {
                    let message = format!("interrupted by {exception}");
                    // Should this fail, the reader still raises with the message.
                    let _ = self.on_signal.call1(py, (exception.into_value(py),));
                    return Err(failure(message));
                }
                match py.detach(|| channel.recv_timeout(TICK)) {
                    Err(RecvTimeoutError::Timeout) => {}
                    item => return Ok(item.ok()),
                }
            }
        })
    }
}

impl Iterator for Stream {
    type Item = Batch;

    fn next(&mut self) -> Option<Batch> {
        self.next_batch().transpose()
    }
}

impl RecordBatchReader for Stream {
    fn schema(&self) -> SchemaRef {
        self.schema.clone()
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        let Some(started) = self.started.take() else { return };
        if started.process == std::process::id() {
            started.progress.cancel();
        } else {
            // Closing the channels takes locks that the parent's threads may have held at the fork.
            std::mem::forget(started);
        }
    }
}
