//! The `constacyclic` command: arguments, progress and printing. The library does the work.

mod arguments;
mod commands;
mod job_file;
mod meter;
mod text;

use std::ffi::OsString;
use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use constacyclic::Error;

use crate::commands::Cli;
use crate::meter::Console;

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<std::io::Error>());
    if causes.any(|cause| cause.kind() == ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    meter::say(&format!("error: {error:#}"));
    let bad_input = matches!(error.downcast_ref(), Some(Error::Input(_) | Error::NotChain(_)));
    ExitCode::from(if bad_input { 2 } else { 1 })
}

fn run() -> anyhow::Result<()> {
    let typed: Vec<OsString> = std::env::args_os().collect();
    let merged = job_file::merge(Cli::command(), &typed)?;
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
