//! The library's errors, as Python gets them.

use constacyclic::Error;
use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError, PyValueError};
use pyo3::prelude::*;

pub fn to_exception(error: Error) -> PyErr {
    match error {
        Error::Interrupted => PyKeyboardInterrupt::new_err(()),
        // With a number, Python chooses the subclass, such as PermissionError.
        Error::Io { ref source, .. } if let Some(number) = source.raw_os_error() => {
            PyOSError::new_err((number, with_causes(error)))
        }
        Error::Io { .. } | Error::Damaged(_) => PyOSError::new_err(with_causes(error)),
        _ => PyValueError::new_err(error.to_string()),
    }
}

pub fn with_causes(error: Error) -> String {
    format!("{:#}", anyhow::Error::new(error))
}
