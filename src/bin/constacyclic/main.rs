//! The `constacyclic` command: arguments, progress and printing. The library does the work.

mod command;

use std::process::ExitCode;

use command::{arguments, commands, job_file, meter, text};

fn main() -> ExitCode {
    command::run(std::env::current_exe().ok(), std::env::args_os().collect()).into()
}
