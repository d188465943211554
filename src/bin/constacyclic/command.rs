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
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::{CommandFactory, Parser};
use constacyclic::Error;

use crate::commands::Cli;
use crate::meter::Console;

/// The path of the program, and the arguments as typed. Under Python the process has others.
pub static INVOCATION: OnceLock<(Option<PathBuf>, Vec<OsString>)> = OnceLock::new();

pub fn run(program: Option<PathBuf>, typed: Vec<OsString>) -> u8 {
    let Err(error) = execute(&INVOCATION.get_or_init(|| (program, typed)).1) else { return 0 };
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
