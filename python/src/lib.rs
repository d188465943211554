//! The native half of the Python package: a thin layer over the public library.

mod batch;
mod errors;
mod objects;
mod requested;
mod sink;
mod source;
mod stream;
mod threads;

use std::ffi::OsString;

use constacyclic::command::{self, Invocation};
use pyo3::prelude::*;

/// Runs the command, which the words of `program` start. Returns the exit status.
#[pyfunction]
fn run_command(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| command::run(Invocation { program: Some(program.clone()), called_as: program, arguments }))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::objects::{Code, Family, columns};
    #[pymodule_export]
    use super::run_command;
    #[pymodule_export]
    use super::source::{Source, read};
}
