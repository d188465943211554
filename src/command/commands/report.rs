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
        print(format!("{}\n", report.path.display()))?;
        if report.shards_lacking > 0 {
            anyhow::bail!(
                "{} is incomplete, so the page leaves out {}; finish its run, or let `verify` say how",
                self.folder.display(),
                counted(report.shards_lacking, "missing shard")
            );
        }
        Ok(())
    }
}
