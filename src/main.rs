//! The binary, which hands its arguments to the command.

use std::process::ExitCode;

use constacyclic::command::{self, Invocation};

fn main() -> ExitCode {
    let mut words = std::env::args_os();
    let program = std::env::current_exe().ok().map(|path| vec![path.into()]);
    let called_as = words.next().into_iter().collect();
    command::run(Invocation { program, called_as, arguments: words.collect() }).into()
}
