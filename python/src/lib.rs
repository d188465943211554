//! The native half of the Python package: a thin layer over the public library.

mod batch;
#[path = "../../src/bin/constacyclic/command.rs"]
mod command;
mod objects;
mod stream;

use std::ffi::OsString;
use std::time::Duration;

// The command's modules find each other at the root of their crate.
use command::{arguments, commands, job_file, meter, text};
use constacyclic::{Error, Progress};
use crossbeam_channel::RecvTimeoutError;
use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError, PyValueError};
use pyo3::prelude::*;

/// How often a long call looks for Ctrl-C.
const TICK: Duration = Duration::from_millis(50);

fn to_exception(error: Error) -> PyErr {
    match error {
        Error::Interrupted => PyKeyboardInterrupt::new_err(()),
        Error::Io { .. } | Error::Damaged(_) => PyOSError::new_err(format!("{:#}", anyhow::Error::new(error))),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// Does `work` on a thread of its own, without the interpreter's lock. Ctrl-C cancels it and returns at once.
fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Progress) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (progress, (send, outcome)) = (std::sync::Arc::new(Progress::new()), crossbeam_channel::bounded(1));
    let shared = progress.clone();
    std::thread::spawn(move || drop(send.send(work(&shared))));
    loop {
        match py.detach(|| outcome.recv_timeout(TICK)) {
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| progress.cancel())?,
            outcome => return outcome.map_err(|_| PyOSError::new_err("the computation failed"))?.map_err(to_exception),
        }
    }
}

/// Runs the command, whose first argument is the path of its script. Returns the exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| command::run(arguments.first().map(Into::into), arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::objects::{Code, Family, columns};
    #[pymodule_export]
    use super::run_command;
    #[pymodule_export]
    use super::stream::{Source, read};
}
