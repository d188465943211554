//! `constacyclic list`.

use std::io::IsTerminal;

use clap::Args;

use crate::command::arguments::{FamilyArgs, SelectionArgs};
use crate::command::meter::Console;

/// Print the codes as plain CSV, in order
#[derive(Args)]
#[command(after_help = "Example:\n  constacyclic list --modulus 4 --length 7 --gamma 1 --self-dual --where 'd_lee>=6'")]
pub struct List {
    #[command(flatten)]
    family: FamilyArgs,
    #[command(flatten)]
    selection: SelectionArgs,
}

impl List {
    pub fn execute(self, console: Console) -> anyhow::Result<()> {
        let job = self.selection.job(&self.family.family(console)?, console)?;
        let out = std::io::stdout();
        // A bar would be drawn through rows that go to the same terminal.
        let console = if out.is_terminal() { console.in_lines() } else { console };
        Ok(console.watch(|progress| job.list(out, progress))?)
    }
}
