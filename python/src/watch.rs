//! Waiting for work on other threads, while Python's signal handlers run and a line shows the progress.

use std::time::{Duration, Instant};

use constacyclic::Progress;
use constacyclic::command::status;
use crossbeam_channel::{Receiver, RecvTimeoutError};
use pyo3::prelude::*;

/// How often a wait looks for signals.
const TICK: Duration = Duration::from_millis(50);
/// The line appears after so much waiting, and is then rewritten at these gaps.
const FIRST_LINE: Duration = Duration::from_millis(500);
const LINE_GAP: Duration = Duration::from_millis(250);

/// The waits for one call or one stream.
pub struct Watch {
    /// Whether the share that is done says how much time is left.
    has_forecast: bool,
    begun: Instant,
    /// A stream whose reader is the slower one is hardly waited for, and shows nothing.
    waited: Duration,
    next_line: Duration,
    /// A `ProgressLine` of `_progress.py`, once there is something to show.
    line: Option<Py<PyAny>>,
}

impl Watch {
    pub fn new(has_forecast: bool) -> Self {
        Self { has_forecast, begun: Instant::now(), waited: Duration::ZERO, next_line: FIRST_LINE, line: None }
    }

    /// The next item, or `None` if the channel has closed. An error is what a signal's handler has raised.
    pub fn wait_for<T: Send>(
        &mut self,
        py: Python<'_>,
        channel: &Receiver<T>,
        progress: &Progress,
    ) -> PyResult<Option<T>> {
        loop {
            py.check_signals()?;
            if self.waited >= self.next_line {
                self.next_line = self.waited + LINE_GAP;
                self.show(py, progress)?;
            }
            let start = Instant::now();
            let item = py.detach(|| channel.recv_timeout(TICK));
            self.waited += start.elapsed();
            if !matches!(item, Err(RecvTimeoutError::Timeout)) {
                return Ok(item.ok());
            }
        }
    }

    fn show(&mut self, py: Python<'_>, progress: &Progress) -> PyResult<()> {
        let line = match &self.line {
            Some(line) => line,
            None => self.line.insert(py.import("constacyclic._progress")?.call_method0("ProgressLine")?.unbind()),
        };
        line.call_method1(py, "show", (status(progress, self.begun.elapsed(), self.has_forecast),))?;
        Ok(())
    }

    pub fn has_line(&self) -> bool {
        self.line.is_some()
    }

    /// Takes the line away.
    pub fn clear(&mut self, py: Python<'_>) -> PyResult<()> {
        if let Some(line) = self.line.take() {
            line.call_method0(py, "clear")?;
        }
        Ok(())
    }
}
