//! `constacyclic report`.

use std::path::PathBuf;

use clap::Args;

use crate::command::meter::Console;
use crate::command::output::print;
use crate::command::text::counted;

/// Summarise a catalogue as one HTML page, DIR/report.html
#[derive(Args)]
#[command(after_help = "Example:\n  constacyclic report catalogues/z8-n14-g3")]
pub struct Report {
    /// The folder of the catalogue
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Where to write the page instead
    #[arg(long, value_name = "FILE.html", value_parser = crate::command::arguments::path())]
    out: Option<PathBuf>,
}

impl Report {
    pub fn execute(self, console: Console) -> anyhow::Result<()> {
        let out = self.out.as_ref().unwrap_or(&self.folder);
        let report = console.watch_interruptibly(|progress| crate::report_to(&self.folder, out, progress))?;
        for (count, state) in [
            (report.shards_lacking - report.shards_damaged, "missing"),
            (report.shards_damaged, "truncated or corrupt"),
        ] {
            if count > 0 {
                console.note(&format!(
                    "the catalogue is incomplete: {} {state}; `verify` says how to repair it",
                    counted(count, "shard")
                ));
            }
        }
        print(format!("{}\n", report.path.display()))
    }
}
