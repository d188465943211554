//! How the command was started, for the command lines that it prints.

use std::ffi::OsString;
use std::sync::OnceLock;

/// How the command was started. Under Python, the arguments of the process do not tell.
pub struct Invocation {
    /// The words that start the program from any folder, if they are known: its path, or `/path/to/python -m constacyclic`.
    pub program: Option<Vec<OsString>>,
    /// The words that started it this time.
    pub called_as: Vec<OsString>,
    /// The words after those.
    pub arguments: Vec<OsString>,
}

pub static INVOCATION: OnceLock<Invocation> = OnceLock::new();
