//! The command from its arguments to its exit status. The Python package compiles this in too.

#[path = "arguments.rs"]
pub mod arguments;
#[path = "commands/mod.rs"]
pub mod commands;
#[path = "job_file/mod.rs"]
pub mod job_file;
#[path = "meter.rs"]
pub mod meter;
#[path = "text.rs"]
pub mod text;

use std::ffi::OsString;
use std::io::ErrorKind;
use std::sync::OnceLock;

use clap::{CommandFactory, Parser};
use constacyclic::Error;

use crate::commands::Cli;
use crate::meter::Console;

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

pub fn run(invocation: Invocation) -> u8 {
    let invocation = INVOCATION.get_or_init(|| invocation);
    let typed = [&["constacyclic".into()], &invocation.arguments[..]].concat();
    let Err(error) = execute(&typed) else { return 0 };
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<std::io::Error>());
    if causes.any(|cause| cause.kind() == ErrorKind::BrokenPipe) {
        return 0;
    }
    crate::meter::say(&format!("error: {error:#}"));
    if matches!(error.downcast_ref(), Some(Error::Input(_) | Error::NotChain(_))) { 2 } else { 1 }
}

fn execute(typed: &[OsString]) -> anyhow::Result<()> {
    let merged = crate::job_file::merge(Cli::command(), typed)?;
    let cli = Cli::parse_from(merged.arguments);
    let console = Console::new(cli.quiet);
    if !merged.unused_keys.is_empty() {
        console.note(&format!("this command does not use the job's {}", merged.unused_keys.join(", ")));
    }
    // Threads beyond the cores only contend, and each takes memory.
    let cores = std::thread::available_parallelism().map_or(usize::MAX, usize::from);
    let threads = cli.threads.map_or(0, |threads| usize::from(threads).min(cores));
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
    cli.execute(console)
}
