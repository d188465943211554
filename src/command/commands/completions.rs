//! `constacyclic completions`.

use clap::{Args, Command};
use clap_complete::Shell;

use crate::command::output::print;

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "Example:\n  constacyclic completions bash > constacyclic.bash")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn execute(self, mut cli: Command) -> anyhow::Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli, "constacyclic", &mut script);
        print(script)
    }
}
